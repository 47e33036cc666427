//! Arithmetic on the values of expressions, and the source that they end in.

mod context;
mod elements;
mod finish;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::document::quoted;
use super::field_text::FieldText;
use super::names::{FIRST_COLLECTED, Names};
use super::scan::Scanner;
use super::scope::Wrapper;
use super::terms::{SLOTTED_VARIABLES, Term, Terms, bounded_product};
use super::value::{Product, Ranges, Sum};
use crate::arith::field::{Integers, Ring};
use crate::arith::{BigInt, BigRational, Integer, ToPrimitive};
use crate::base::{Error, Result, deadline, limits};
use crate::format::dialect::Dialect;
use crate::model::{Gate, NamedField, Radical, Source};
use crate::poly::sparse::Layout;
use crate::rational::Eliminant;

/// A term is multiplied into a sum, as in `2*(x + y)`, only to this depth: Horner's form would take
/// quadratic time.
const DISTRIBUTED_DEPTH: u32 = 4;

type ReadField = fn(&FieldText) -> Result<NamedField>;

/// Collects the terms and gates of one problem.
pub(super) struct Builder {
    pub(super) names: Names,
    /// How many bases wait for an exponent. Exponents are integers in every field.
    pub(super) open_exponents: usize,
    /// No name but the generator may occur.
    pub(super) constants_only: bool,
    /// The declared variables are another problem's, so a new word is no product of them.
    pub(super) borrowed_variables: bool,
    /// Every call is a variable.
    pub(super) functions: bool,
    /// Every name is a variable, as it is written.
    pub(super) verbatim: bool,
    /// The system that the user has named.
    pub(super) dialect: Option<&'static Dialect>,
    /// The user's names for calls.
    pub(super) wrappers: Vec<(String, Wrapper)>,
    /// Another text of the problem raises `I` to a power.
    pub(super) raises_unit: bool,
    /// The text says that its coefficients are in Z.
    pub(super) integers: bool,
    /// The functions that have a call among the declared variables. FORM's `[s-t]` counts as a call of "".
    pub(super) declared_calls: HashSet<String>,
    /// The variables that were written with Mathematica's named characters, and how.
    pub(super) spellings: HashMap<String, String>,
    characteristic: Option<Integer>,
    /// The generator has occurred by its name, and not only as a digit of a number.
    writes_generator: bool,
    terms: Terms,
    gates: Vec<Gate>,
    /// The gates that become polynomials once the variables are in order.
    leaves: Vec<(usize, Ranges)>,
    eliminants: Vec<Eliminant>,
    /// Names that would make a number ambiguous if they were variables, each with what to say then.
    tails: Vec<(String, Error)>,
    noncommuting: HashSet<usize>,
    /// Whether the scanner may run. It would miss a plain name that does not commute.
    scans: bool,
    /// By the address of its text, the value of each assigned name, and whether that fails to commute.
    values: HashMap<(usize, bool), (Term, Option<usize>, bool)>,
    /// Absent within the text of a field, which therefore cannot state another.
    field: Option<(NamedField, ReadField)>,
    /// The last field that the text has asked for, and rightly.
    accepted_field: Option<FieldText>,
    /// The field that the text asks for, if it is another. It outlives the failed reading.
    pub(super) wanted_field: Rc<OnceCell<FieldText>>,
}

/// What a [`Builder`] has collected.
pub(super) struct Built {
    pub(super) variables: Vec<String>,
    pub(super) source: Source,
    /// Gates of the source only hold their places, until the field is known.
    pub(super) eliminants: Vec<Eliminant>,
    pub(super) mentions_generator: bool,
    /// Every mention of it is a digit of a number.
    pub(super) hides_generator: bool,
    pub(super) integers: bool,
    /// The last variables of its polynomials stand for these.
    pub(super) radicals: Vec<Radical>,
    pub(super) collected: Vec<bool>,
    pub(super) spellings: HashMap<String, String>,
}

impl Builder {
    pub(super) fn new(names: Names, characteristic: Option<Integer>) -> Self {
        Self {
            terms: Terms::new(Layout::new(names.len().min(SLOTTED_VARIABLES), 0)),
            names,
            open_exponents: 0,
            constants_only: false,
            borrowed_variables: false,
            functions: false,
            verbatim: false,
            dialect: None,
            wrappers: Vec::new(),
            raises_unit: false,
            integers: false,
            declared_calls: HashSet::new(),
            spellings: HashMap::new(),
            characteristic,
            writes_generator: false,
            gates: Vec::new(),
            leaves: Vec::new(),
            eliminants: Vec::new(),
            tails: Vec::new(),
            noncommuting: HashSet::new(),
            scans: true,
            values: HashMap::new(),
            field: None,
            accepted_field: None,
            wanted_field: Rc::default(),
        }
    }

    /// For expressions in which the field's generator or its imaginary unit may stand beside the `names`.
    /// `read_field` reads a field that such an expression states.
    pub(super) fn over(field: &NamedField, mut names: Names, read_field: ReadField) -> Result<Self> {
        if let Some(generator) = &field.generator {
            names.generator = Some(names.add(generator)?);
        } else if field.radicals.is_some() && field.given_radicals().contains(&Radical::imaginary_unit()) {
            names.add_imaginary_unit()?;
        }
        Ok(Self { field: Some((field.clone(), read_field)), ..Self::new(names, field.spec.characteristic()) })
    }

    /// Adds the run of plain terms at `at` to `sum`, and returns its end.
    pub(super) fn scan(
        &mut self,
        bytes: &[u8],
        at: usize,
        negative: bool,
        sum: &mut Sum,
    ) -> Result<Option<usize>> {
        if self.constants_only || !self.scans || self.numbered_field().is_some() {
            return Ok(None);
        }
        let characteristic =
            if let Some(Integer::Small(p)) = self.characteristic { p as u64 } else { u64::MAX };
        let first = self.terms.len();
        let end = Scanner { bytes, names: &self.names, characteristic }.run(at, negative, &mut self.terms)?;
        if end.is_some() {
            sum.extend(first..self.terms.len());
        }
        Ok(end)
    }

    /// Whether a root of a number can extend the field.
    pub(super) fn takes_radicals(&self) -> bool {
        self.characteristic.is_none() && self.names.generator.is_none() && self.open_exponents == 0
    }

    /// The modulus of the constants being read.
    fn modulus(&self) -> Option<&Integer> {
        self.characteristic.as_ref().filter(|_| self.open_exponents == 0)
    }

    fn check_divisor(&self, divisor: &Integer) -> Result<()> {
        match self.modulus() {
            _ if *divisor == Integer::ZERO => Err(Error::division_by_zero()),
            Some(p) if Integers.divide(divisor, p).is_some() => {
                Err(Error::division_by_zero().with_remark(&format!("a denominator is a multiple of {p}")))
            }
            _ => Ok(()),
        }
    }

    fn refuse_if_constants_only(&self, name: &str) -> Result<()> {
        if self.constants_only && self.names.find(name).is_none_or(|known| !self.names.is_constant(known)) {
            return Err(Error::input(format!("expected a constant, but found the name {}", quoted(name))));
        }
        Ok(())
    }

    pub(super) fn variable(&mut self, name: &str) -> Result<Product> {
        self.refuse_if_constants_only(name)?;
        let (variable, mut value) = (self.names.occurrence(name)?, Product::one());
        self.raise(&mut value, variable, 1);
        Ok(value)
    }

    /// Multiplies by a power whose exponent is positive and within the limit.
    pub(super) fn raise(&mut self, value: &mut Product, variable: usize, exponent: u64) {
        self.writes_generator |= self.names.generator == Some(variable);
        if variable < FIRST_COLLECTED {
            return value.term.powers.push((variable, exponent));
        }
        let base = self.push(Gate::Variable(variable));
        value.gates.push(if exponent == 1 { base } else { self.push(Gate::Pow(base, exponent.into())) });
    }

    /// The same for any exponent.
    pub(super) fn times_power(
        &mut self,
        mut value: Product,
        variable: usize,
        exponent: &Integer,
    ) -> Result<Product> {
        match *exponent {
            Integer::Small(0) => {}
            Integer::Small(power) if (1..=limits::EXPONENT as i64).contains(&power) => {
                self.raise(&mut value, variable, power as u64)
            }
            _ => {
                let mut base = Product::one();
                self.raise(&mut base, variable, 1);
                let power = self.power(base, exponent)?;
                return self.product(value, power);
            }
        }
        Ok(value)
    }

    pub(super) fn push(&mut self, gate: Gate) -> usize {
        self.gates.push(gate);
        self.gates.len() - 1
    }

    fn leaf(&mut self, ranges: Ranges) -> usize {
        self.leaves.push((self.gates.len(), ranges));
        self.push(Gate::Generator)
    }

    fn combined(&mut self, arguments: Vec<usize>, combine: fn(Vec<usize>) -> Gate) -> usize {
        if let [single] = arguments[..] { single } else { self.push(combine(arguments)) }
    }

    fn term_gate(&mut self, term: Term) -> Result<usize> {
        Ok(match term.powers[..] {
            [] => {
                let Term { numerator, denominator, .. } = term.in_lowest_terms();
                let value = BigRational::new_raw(numerator.big(), denominator.big());
                self.push(Gate::Constant(value))
            }
            [(variable, 1)] if term.numerator == term.denominator && !self.names.is_radical(variable) => {
                self.push(Gate::Variable(variable))
            }
            _ => {
                self.terms.push(&term)?;
                self.leaf(std::iter::once(self.terms.len() - 1..self.terms.len()).collect())
            }
        })
    }

    /// The gate that computes `value`.
    pub(super) fn gate(&mut self, value: Product) -> Result<usize> {
        let mut factors = value.gates;
        factors.extend(value.sum.map(|sum| self.leaf(sum.ranges)));
        if factors.is_empty() || !value.term.is_one() {
            factors.push(self.term_gate(value.term)?);
        }
        let numerator = self.combined(factors, Gate::Mul);
        if value.divisors.is_empty() {
            return Ok(numerator);
        }
        let denominator = self.combined(value.divisors, Gate::Mul);
        Ok(self.push(Gate::Div(numerator, denominator)))
    }

    pub(super) fn determinant(&mut self, rows: Vec<Vec<Product>>) -> Result<Product> {
        if rows.iter().any(|row| row.len() != rows.len()) {
            return Err(Error::input(format!(
                "the matrix is not square: it has {} rows, and a row of another length",
                rows.len()
            )));
        }
        let entries = rows.into_iter().flatten().map(|entry| self.gate(entry)).collect::<Result<_>>()?;
        Ok(Product::of_gate(self.push(Gate::Determinant(entries))))
    }

    /// The resultant of two values, or the discriminant of one.
    pub(super) fn eliminant(
        &mut self,
        first: Product,
        second: Option<Product>,
        variable: Option<Product>,
    ) -> Result<Product> {
        if self.constants_only || self.open_exponents > 0 {
            return Err(Error::input("expected a number, but found a resultant or a discriminant"));
        }
        let first = self.gate(first)?;
        let second = second.map(|value| self.gate(value)).transpose()?;
        let variable = variable.map(|value| self.gate(value)).transpose()?;
        let place = self.push(Gate::Add(Vec::new()));
        self.eliminants.push(Eliminant { place, first, second, variable });
        Ok(Product::of_gate(place))
    }

    pub(super) fn product(&mut self, mut a: Product, b: Product) -> Result<Product> {
        a.term.multiply(&b.term)?;
        if let Some(sum) = b.sum {
            let earlier = a.sum.replace(sum);
            a.gates.extend(earlier.map(|sum| self.leaf(sum.ranges)));
        }
        a.gates.extend(b.gates);
        a.divisors.extend(b.divisors);
        Ok(a)
    }

    pub(super) fn quotient(&mut self, mut a: Product, b: Product) -> Result<Product> {
        if b.is_number() {
            self.check_divisor(&b.term.numerator)?;
            let Term { numerator, denominator, .. } = b.term;
            let signed =
                |part| if numerator.is_negative() { Integers.neg(part) } else { Integer::clone(part) };
            a.term.multiply(&Term::constant(signed(&denominator), signed(&numerator)))?;
        } else {
            a.divisors.push(self.gate(b)?);
        }
        Ok(a)
    }

    pub(super) fn power(&mut self, mut base: Product, exponent: &Integer) -> Result<Product> {
        if *exponent == Integer::ONE {
            return Ok(base);
        }
        if base.is_number() && exponent.is_negative() {
            let inverse = self.quotient(Product::one(), base)?;
            return self.power(inverse, &Integers.neg(exponent));
        }
        let small = if let Integer::Small(small) = *exponent { u64::try_from(small).ok() } else { None };
        let raised = |power: u64| small?.checked_mul(power).filter(|&raised| raised <= limits::EXPONENT);
        if base.is_term() && base.term.powers.iter().all(|&(_, power)| raised(power).is_some()) {
            let term = &mut base.term;
            term.powers.retain(|(_, power)| {
                *power = raised(*power).unwrap_or(0);
                *power > 0
            });
            term.numerator = self.constant_power(&term.numerator, exponent)?;
            term.denominator = self.constant_power(&term.denominator, exponent)?;
            return Ok(base);
        }
        let base = self.gate(base)?;
        Ok(Product::of_gate(self.push(Gate::Pow(base, gate_exponent(exponent)?))))
    }

    /// The exponent is not negative.
    fn constant_power(&self, base: &Integer, exponent: &Integer) -> Result<Integer> {
        if base.bits() <= 1 {
            let same_parity =
                if *exponent == Integer::ZERO { 0 } else { 2 + u64::from(exponent.big().bit(0)) };
            return Ok(Integers.pow(base, same_parity));
        }
        if let Some(p) = self.modulus() {
            return Ok(base.big().modpow(&gate_exponent(exponent)?, &p.big()).into());
        }
        let base_bits =
            if let Integer::Small(small) = base { (*small as f64).abs().log2() } else { base.bits() as f64 };
        let small = exponent
            .big()
            .to_u32()
            .filter(|&small| f64::from(small) * base_bits < limits::CONSTANT_BITS as f64);
        Ok(Integers.pow(base, small.ok_or_else(limits::constant_too_large)?.into()))
    }

    pub(super) fn add(&mut self, sum: &mut Sum, mut value: Product) -> Result<()> {
        let plain = value.gates.is_empty() && value.divisors.is_empty();
        let (one, term) = (value.term.is_one(), &value.term);
        let short = term.numerator.bits() + term.denominator.bits() <= 128;
        if value.is_term() {
            self.terms.push(term)?;
            sum.extend(self.terms.len() - 1..self.terms.len());
        } else if let Some(inner) =
            value.sum.take_if(|inner| plain && (one || short && inner.distributed < DISTRIBUTED_DEPTH))
        {
            sum.distributed = sum.distributed.max(inner.distributed + u32::from(!one));
            for range in inner.ranges {
                if !one {
                    for index in range.clone() {
                        if index % 1024 == 0 {
                            deadline::check();
                        }
                        self.terms.multiply(index, term)?;
                    }
                }
                sum.extend(range);
            }
        } else {
            sum.gates.push(self.gate(value)?);
        }
        Ok(())
    }

    /// The value of a finished sum. One term, or a sum of numbers, is taken out of the store again.
    pub(super) fn close(&mut self, mut sum: Sum) -> Result<Product> {
        if !sum.gates.is_empty() {
            if !sum.ranges.is_empty() {
                sum.gates.push(self.leaf(sum.ranges));
            }
            return Ok(Product::of_gate(self.combined(sum.gates, Gate::Add)));
        }
        match &sum.ranges[..] {
            [] => Ok(Term::constant(Integer::ZERO, Integer::ONE).into()),
            [last]
                if last.end == self.terms.len()
                    && (last.len() == 1 || self.terms.are_constants(last.clone())) =>
            {
                let mut total = self.terms.pop();
                while self.terms.len() > last.start {
                    deadline::check();
                    let Term { numerator, denominator, .. } = self.terms.pop();
                    let left = bounded_product(&total.numerator, &denominator)?;
                    let numerator = Integers.add(&left, &bounded_product(&numerator, &total.denominator)?);
                    total = Term::constant(numerator, bounded_product(&total.denominator, &denominator)?)
                        .in_lowest_terms();
                }
                Ok(total.into())
            }
            _ => Ok(Product { sum: Some(Box::new(sum)), ..Product::one() }),
        }
    }
}

/// The exponent of a power that is not multiplied out.
pub(super) fn gate_exponent(exponent: &Integer) -> Result<BigInt> {
    if exponent.bits() > limits::POWER_BITS {
        return Err(Error::limit(format!("an exponent passes the limit of {} bits", limits::POWER_BITS)));
    }
    Ok(exponent.big())
}
