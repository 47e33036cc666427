//! Sums of terms, in descending lexicographic order. They are the leaves of an expression, and nearly all its text.

use std::borrow::Cow;
use std::fmt::{self, Write as _};
use std::ops::Range;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::format::{Format, limited, too_long};
use super::name::as_operand;
use crate::arith::Integer;
use crate::arith::field::{FieldSpec, Integers, write_decimal};
use crate::base::{Result, deadline, limits, parallel};
use crate::model::{Coefficient, Elements, Header, NamedField, Polynomial};
use crate::poly::sparse::Poly;

/// The text of each power in a [`PowerTable`] is padded to this length.
const CELL_BYTES: usize = 16;

/// Text is passed on in pieces of about this length, which stay in the cache.
const PIECE_BYTES: usize = 1 << 14;

/// The pieces for each thread that are written at once.
const ROUND_PIECES: usize = 32;

/// How the variables and the constants of one ring are written in one format.
#[derive(Clone)]
pub(crate) struct Printer(pub(super) Arc<Symbols>);

pub(super) struct Symbols {
    pub(super) format: Format,
    pub(super) variables: Vec<String>,
    /// Its generator and its radicals are spelt for the format.
    pub(super) domain: NamedField,
}

impl Symbols {
    /// What stands before and after the digits of a coefficient, if those are hexadecimal. FORM has only decimal ones.
    #[inline]
    fn hexadecimal(&self) -> Option<[&'static str; 2]> {
        match (self.domain.elements, self.format) {
            (Elements::Hex, Format::Json | Format::Text) => Some(["0x", ""]),
            (Elements::Hex, Format::Latex) => Some([r"\mathtt{0x", "}"]),
            (Elements::Hex, Format::Mathematica) => Some(["16^^", ""]),
            _ => None,
        }
    }

    /// A coefficient 1 that no variable follows.
    fn one(&self, text: &mut String) {
        let [before, after] = self.hexadecimal().unwrap_or_default();
        text.extend([before, "1", after]);
    }
}

/// A polynomial with its printer, in the form of [`NamedField::written`].
#[derive(Clone)]
pub(super) struct Terms<'a> {
    pub(super) printer: Printer,
    pub(super) poly: Cow<'a, Polynomial>,
}

/// Every power in a long polynomial, written once as `*x^2`. Copying a cell of fixed length and
/// cutting off its padding is several times faster than writing the power again.
struct PowerTable {
    /// For each variable, the cell of its first power.
    first_cells: Vec<usize>,
    cells: String,
    lengths: Vec<usize>,
}

impl PowerTable {
    /// `None` if the table would not repay its making, or a power does not fit a cell.
    fn new(poly: &Poly<Integer>, symbols: &Symbols) -> Option<Self> {
        let degrees = (poly.len() >= 64).then(|| poly.degrees())?;
        let mut table = Self { first_cells: Vec::new(), cells: String::new(), lengths: Vec::new() };
        for (name, degree) in symbols.variables.iter().zip(degrees) {
            let first = table.lengths.len();
            if first as u64 + degree > poly.len() as u64 {
                return None;
            }
            table.first_cells.push(first);
            for exponent in 1..=degree {
                let start = table.cells.len();
                power(symbols.format, name, exponent, true, &mut table.cells);
                let length = table.cells.len() - start;
                table.cells.extend(std::iter::repeat_n(' ', CELL_BYTES.checked_sub(length)?));
                table.lengths.push(length);
            }
        }
        Some(table)
    }

    /// Writes the variables of a term after its coefficient.
    fn append(&self, poly: &Poly<Integer>, term: usize, text: &mut String) {
        poly.layout().for_each_power(poly.monomial(term), |variable, exponent| {
            if let Some(first) = self.first_cells.get(variable) {
                let cell = first + exponent as usize - 1;
                let end = text.len() + self.lengths[cell];
                text.push_str(&self.cells[cell * CELL_BYTES..][..CELL_BYTES]);
                text.truncate(end);
            }
        });
    }
}

impl Printer {
    /// For text and JSON, in which names stay as they are.
    pub(crate) fn new(header: &Header) -> Self {
        let variables = header.variables.iter().map(|name| as_operand(name)).collect();
        Self(Arc::new(Symbols { format: Format::Text, variables, domain: header.domain.clone() }))
    }

    /// The same field with other variables, which are spelt already.
    pub(super) fn with_variables(&self, variables: Vec<String>) -> Self {
        Self(Arc::new(Symbols { format: self.0.format, variables, domain: self.0.domain.clone() }))
    }

    /// The same with only the variables of a coefficient.
    pub(super) fn of_coefficient<T>(&self, coefficient: &Coefficient<T>) -> Self {
        self.with_variables(coefficient.variables.iter().map(|&own| self.0.variables[own].clone()).collect())
    }

    pub(crate) fn polynomial(&self, poly: &Polynomial) -> Result<String> {
        limited(self.terms(poly)?)
    }

    /// The modulus, if the field is given by one.
    pub(crate) fn modulus(&self) -> Option<String> {
        let modulus = self.0.domain.spec.modulus().filter(|_| self.0.domain.generator.is_some())?;
        // As an element the modulus is zero, so it is always written with powers.
        let poly = Cow::Owned(Poly::from_dense(&Integers, 1, 0, modulus).into());
        let domain = NamedField { elements: Elements::Powers, ..self.0.domain.clone() };
        limited(Terms {
            printer: Self(Arc::new(Symbols { format: self.0.format, variables: Vec::new(), domain })),
            poly,
        })
        .ok()
    }

    /// Fails at once if the digits of the coefficients alone pass the limit on an answer.
    pub(super) fn terms<'a>(&self, poly: &'a Polynomial) -> Result<Terms<'a>> {
        let terms = Terms { printer: self.clone(), poly: self.0.domain.written(poly)? };
        if terms.fewest_digits() > limits::TEXT_BYTES as u64 { Err(too_long()) } else { Ok(terms) }
    }

    pub(super) fn all_terms<'a>(&self, polys: &'a [Polynomial]) -> Result<Vec<Terms<'a>>> {
        polys.iter().map(|poly| self.terms(poly)).collect()
    }
}

impl Terms<'_> {
    /// A lower bound on the length of the text. However p/q cancels, it keeps |log p - log q| digits.
    pub(super) fn fewest_digits(&self) -> u64 {
        let below = self.poly.denominator.bits();
        let bits = |c: &Integer| {
            if below > 1 || matches!(c, Integer::Large(_)) { c.bits().abs_diff(below) } else { 0 }
        };
        self.poly.numerator.coefficients().iter().map(bits).sum::<u64>() * 3 / 10
    }

    pub(super) fn len(&self) -> usize {
        self.poly.numerator.len()
    }

    /// Whether the text starts with a minus sign.
    pub(super) fn is_negative(&self) -> bool {
        self.poly.numerator.coefficients().first().is_some_and(Integer::is_negative)
            && self.coefficient_length(0) == 1
    }

    /// Its numerator and denominator in lowest terms, if it is a rational number other than zero, in decimal digits.
    pub(super) fn rational(&self) -> Option<[Integer; 2]> {
        let Polynomial { numerator, denominator } = &*self.poly;
        let [only] = numerator.coefficients() else { return None };
        let is_decimal = self.printer.0.hexadecimal().is_none() || *only == Integer::ONE;
        (is_decimal && numerator.total_degree() == 0).then(|| {
            let common = only.gcd(denominator);
            [only.over(&common), denominator.over(&common)]
        })
    }

    /// Powers that are shorter to write: the rational content, the variables that divide every term, and the rest.
    pub(super) fn split_content(self) -> Vec<(Self, u64)> {
        let (Polynomial { numerator, denominator }, symbols) = (&*self.poly, &*self.printer.0);
        if symbols.domain.spec != FieldSpec::Rationals {
            return vec![(self, 1)];
        }
        let mut rest = numerator.clone().primitive();
        let content = numerator.coefficients()[0].over(&rest.coefficients()[0]);
        let content = Poly::constant(&Integers, rest.variables(), content);
        let mut powers = vec![(Polynomial { numerator: content, denominator: denominator.clone() }, 1)];
        for (variable, exponent) in rest.strip_monomial().into_iter().enumerate().filter(|own| own.1 > 0) {
            powers.push((Poly::variable(&Integers, rest.variables(), variable).into(), exponent));
        }
        let terms =
            |(poly, exponent)| (Self { printer: self.printer.clone(), poly: Cow::Owned(poly) }, exponent);
        powers.into_iter().chain([(rest.into(), 1)]).map(terms).collect()
    }

    /// Its name, if it is one variable.
    pub(super) fn variable(&self) -> Option<&str> {
        let Polynomial { numerator, denominator } = &*self.poly;
        (matches!(numerator.coefficients(), [only] if only == denominator) && numerator.total_degree() == 1)
            .then_some(())?;
        let variable = numerator.degrees().iter().position(|&degree| degree == 1)?;
        self.printer.0.variables.get(variable).map(String::as_str)
    }

    /// The terms that each monomial has. There are several if they differ only in the generator.
    pub(super) fn monomials(&self) -> impl Iterator<Item = Range<usize>> {
        self.runs(0..self.len(), 1)
    }

    /// Cuts some terms into runs of at least `length`, but for the last. No cut parts the terms of one monomial.
    #[inline]
    fn runs(
        &self,
        Range { mut start, end }: Range<usize>,
        length: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        std::iter::from_fn(move || {
            let last = (start < end).then(|| end.min(start + length) - 1)?;
            Some(std::mem::replace(&mut start, last + self.coefficient_length(last))..start)
        })
    }

    /// If it `continues` a sum, it starts with ` + ` or ` - `.
    pub(super) fn write(&self, continues: bool, out: &mut dyn fmt::Write) -> fmt::Result {
        let poly = &self.poly.numerator;
        let Some(middle) = poly.coefficients().get(poly.len() / 2) else {
            return out.write_str(if continues { "" } else { "0" });
        };
        let table = PowerTable::new(poly, &self.printer.0);
        let names: usize = self.printer.0.variables.iter().map(|name| name.len() + 2).sum();
        // A term seldom has every name, but may.
        let term_bytes = 16 + names + (middle.bits() + self.poly.denominator.bits()) as usize / 3;
        let text = |terms: Range<usize>| {
            self.text(
                terms.clone(),
                (terms.len() * term_bytes).min(2 * PIECE_BYTES),
                continues,
                table.as_ref(),
            )
        };
        let threads = parallel::threads_for(poly.len() * term_bytes);
        let mut pieces = self.runs(0..poly.len(), PIECE_BYTES / term_bytes + 1);
        if threads == 1 {
            return pieces.try_for_each(|terms| out.write_str(&text(terms)));
        }
        for round in Vec::from_iter(pieces).chunks(ROUND_PIECES * threads) {
            let texts =
                parallel::map(round.len(), round.len() * PIECE_BYTES, |index| text(round[index].clone()));
            texts.iter().try_for_each(|text| out.write_str(text))?;
        }
        Ok(())
    }

    /// Some terms of the sum, which take about so many `bytes`.
    fn text(&self, terms: Range<usize>, bytes: usize, continues: bool, table: Option<&PowerTable>) -> String {
        deadline::check();
        let (mut text, [open, close]) = (String::with_capacity(bytes), self.printer.0.format.brackets());
        for terms in self.runs(terms, 1) {
            let (term, first) = (terms.start, terms.start == 0 && !continues);
            let written = terms.len() > 1 || self.coefficient(term, first, &mut text);
            if terms.len() > 1 {
                text.extend([if first { "" } else { " + " }, open]);
                self.whole_coefficient(terms, &mut text);
                text.push_str(close);
            }
            match table {
                Some(table) if written => table.append(&self.poly.numerator, term, &mut text),
                _ => self.variables(term, written, &mut text),
            }
        }
        text
    }

    /// How many terms from `first` differ only in the generator, and so share one pair of brackets.
    #[inline]
    fn coefficient_length(&self, first: usize) -> usize {
        let (poly, variables) = (&self.poly.numerator, self.printer.0.variables.len());
        if poly.variables() == variables {
            return 1;
        }
        let monomial = |term| {
            let mut monomial = poly.monomial(term).to_vec();
            poly.layout().slot(variables).set(&mut monomial, 0);
            monomial
        };
        let shared = monomial(first);
        if shared.iter().all(|&word| word == 0) {
            return 1;
        }
        (first..poly.len()).take_while(|&term| monomial(term) == shared).count()
    }

    /// The power of the generator in a term, or its place in the basis of radicals.
    #[inline]
    fn constant_exponent(&self, term: usize) -> u64 {
        let (poly, variables) = (&self.poly.numerator, self.printer.0.variables.len());
        if poly.variables() > variables { poly.layout().slot(variables).get(poly.monomial(term)) } else { 0 }
    }

    /// Writes the sum of these terms without their variables.
    pub(super) fn whole_coefficient(&self, terms: Range<usize>, text: &mut String) {
        for term in terms.clone() {
            if !self.coefficient(term, term == terms.start, text) {
                self.printer.0.one(text);
            }
        }
    }

    /// Writes the sign, the number and the power of the generator, but not a lone 1. Returns whether
    /// that was more than the sign.
    #[inline(always)]
    fn coefficient(&self, term: usize, first: bool, text: &mut String) -> bool {
        let Symbols { format, domain, .. } = &*self.printer.0;
        let (numerator, denominator) = (&self.poly.numerator.coefficients()[term], &self.poly.denominator);
        // Each branch copies a text of known length, which takes no call.
        match first {
            true => text.push_str(sign(numerator.is_negative(), true)),
            false => text.push_str(sign(numerator.is_negative(), false)),
        }
        let start = text.len();
        if let Some([before, after]) = self.printer.0.hexadecimal().filter(|_| *numerator != Integer::ONE) {
            write!(text, "{before}{:x}{after}", numerator.big()).expect("a string takes any text");
        } else if *denominator == Integer::ONE {
            coefficient(*format, numerator, denominator, text);
        } else {
            let common = numerator.gcd(denominator);
            coefficient(*format, &numerator.over(&common), &denominator.over(&common), text);
        }
        match (self.constant_exponent(term), &domain.generator, &domain.radicals) {
            (0, ..) | (_, None, None) => {}
            (exponent, Some(generator), _) => power(*format, generator, exponent, text.len() > start, text),
            (place, _, Some(radicals)) => {
                power(*format, &radicals.basis[place as usize], 1, text.len() > start, text)
            }
        }
        text.len() > start
    }

    /// A term with neither a coefficient nor a variable is 1.
    fn variables(&self, term: usize, mut after_factor: bool, text: &mut String) {
        let (poly, symbols) = (&self.poly.numerator, &*self.printer.0);
        poly.layout().for_each_power(poly.monomial(term), |variable, exponent| {
            if let Some(name) = symbols.variables.get(variable) {
                power(symbols.format, name, exponent, std::mem::replace(&mut after_factor, true), text);
            }
        });
        if !after_factor {
            symbols.one(text);
        }
    }
}

impl fmt::Display for Terms<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(false, formatter)
    }
}

impl Serialize for Terms<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// What stands before a term of a sum.
#[inline(always)]
pub(super) fn sign(is_negative: bool, is_first: bool) -> &'static str {
    match (is_negative, is_first) {
        (false, true) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (true, false) => " - ",
    }
}

/// Writes a fraction in lowest terms without its sign, unless that is 1.
#[inline(always)]
pub(super) fn coefficient(format: Format, numerator: &Integer, denominator: &Integer, text: &mut String) {
    if *denominator != Integer::ONE {
        let [before, between, after] =
            if format == Format::Latex { [r"\frac{", "}{", "}"] } else { ["", "/", ""] };
        text.push_str(before);
        magnitude(numerator, text);
        text.push_str(between);
        magnitude(denominator, text);
        text.push_str(after);
    } else if !matches!(numerator, Integer::Small(1 | -1)) {
        magnitude(numerator, text);
    }
}

#[inline(always)]
fn power(format: Format, name: &str, exponent: u64, after_factor: bool, text: &mut String) {
    if after_factor {
        text.push(format.times());
    }
    text.push_str(name);
    if exponent > 1 {
        text.push('^');
        text.extend((format == Format::Latex).then_some('{'));
        digits(exponent, text);
        text.extend((format == Format::Latex).then_some('}'));
    }
}

#[inline(always)]
fn digits(value: u64, text: &mut String) {
    match value {
        0..10 => text.push(char::from(b'0' | value as u8 & 0x0f)),
        10..100 => text.extend([value / 10, value % 10].map(|digit| char::from(b'0' | digit as u8 & 0x0f))),
        _ => text.push_str(itoa::Buffer::new().format(value)),
    }
}

#[inline(always)]
fn magnitude(value: &Integer, text: &mut String) {
    match value {
        Integer::Small(small) => digits(small.unsigned_abs(), text),
        Integer::Large(large) => write_decimal(large.words(), text),
    }
}
