//! Spells the names of one answer for a format, and records them, so that no two share a spelling.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use super::format::Format;
use super::name::{Part, any_part, is_operand, parts_of};
use super::print::{Printer, Symbols};
use super::{form, latex, mathematica};
use crate::arith::One;
use crate::base::{Error, Result, deadline};
use crate::format::place::{Binding, Left};
use crate::format::spelling::plain_spelling;
use crate::format::words::is_among;
use crate::model::{Header, Radical, RadicalNames};

/// A name in the output, and the plain spelling of the name that it stands for.
pub(super) struct Spelling {
    spelt: String,
    meant: String,
}

impl Spelling {
    /// Fails for another system's symbol that Mathematica would take for its constant. From Mathematica it is that constant.
    pub(super) fn refuse_constant(&self) -> Result<()> {
        match is_among(&self.spelt, "E Degree Catalan EulerGamma GoldenRatio Glaisher Khinchin") {
            true => Err(Error::input(format!(
                "the symbol `{}` is a number in Mathematica; rename it",
                self.spelt
            ))),
            false => Ok(()),
        }
    }
}

pub(super) struct Speller<'a> {
    pub(super) format: Format,
    /// The variables that came with Mathematica's named characters, and how.
    written: Option<&'a HashMap<String, String>>,
    used: RefCell<Vec<Spelling>>,
}

/// The left side of a rule or a label, as a format writes it.
pub(super) struct LeftSide {
    pub(super) text: String,
    /// It has no arguments, so FORM can give it to an expression.
    pub(super) is_symbol: bool,
}

fn clash(format: Format, spelt: &str) -> Error {
    let spelt: String = spelt.chars().take(90).collect();
    Error::input(format!(
        "two names would both be written `{spelt}` in {}; rename one",
        format.dialect().title
    ))
}

impl<'a> Speller<'a> {
    pub(super) fn new(format: Format, written: Option<&'a HashMap<String, String>>) -> Self {
        Self { format, written, used: RefCell::default() }
    }

    pub(super) fn into_spellings(self) -> Vec<Spelling> {
        self.used.into_inner()
    }

    pub(super) fn printer(&self, header: &Header) -> Result<Printer> {
        let format = self.format;
        if matches!(format, Format::Json | Format::Text) {
            return Ok(Printer::new(header));
        }
        let variables =
            header.variables.iter().map(|name| self.variable(name)).collect::<Result<Vec<_>>>()?;
        let mut domain = header.domain.clone();
        domain.generator = domain.generator.map(|name| self.variable(&name)).transpose()?;
        domain.radicals = domain.radicals.map(|names| {
            let product = |factors: &Vec<Radical>| {
                Vec::from_iter(factors.iter().map(|own| radical(format, own)))
                    .join(&format.times().to_string())
            };
            RadicalNames { basis: names.field.basis.iter().map(product).collect(), field: names.field }
        });
        let mut seen: HashSet<&String> =
            domain.radicals.iter().flat_map(|names| names.basis.iter()).collect();
        if let Some(name) = variables.iter().chain(&domain.generator).find(|&name| !seen.insert(name)) {
            return Err(clash(format, name));
        }
        Ok(Printer(Arc::new(Symbols { format, variables, domain })))
    }

    /// A name that a power can follow.
    fn variable(&self, name: &str) -> Result<String> {
        deadline::check();
        let written = self.written.and_then(|written| written.get(name)).map_or(name, String::as_str);
        let parts = parts_of(written)?;
        let spelt = self.spell(written, &parts);
        // Only FORM binds a scalar product tighter than a power.
        let has_dot = self.format != Format::Form && parts.iter().any(|part| matches!(part, Part::Sign('.')));
        let [open, close] = self.format.brackets();
        Ok(if has_dot || !is_operand(&parts) { format!("{open}{spelt}{close}") } else { spelt })
    }

    fn spell(&self, written: &str, parts: &[Part<'_>]) -> String {
        let spelt = match self.format {
            Format::Json | Format::Text => return written.to_owned(),
            Format::Latex => latex::name(parts),
            Format::Mathematica => mathematica::name(written, parts),
            Format::Form => form::name(written, parts),
        };
        if let [Part::Word(word)] = parts {
            self.record(spelt.clone(), word.plain());
        } else {
            self.record(spelt.replace(' ', ""), plain_spelling(written));
            // A word in a call is the variable of that name. LaTeX is only read by people.
            any_part(parts, &|part| {
                match (part, self.format) {
                    (Part::Word(word), Format::Form) => self.record(form::word(word, None), word.plain()),
                    (Part::Word(word), Format::Mathematica) => {
                        self.record(mathematica::word(word), word.plain())
                    }
                    _ => {}
                }
                false
            });
        }
        spelt
    }

    fn record(&self, spelt: String, meant: String) {
        self.used.borrow_mut().push(Spelling { spelt, meant });
    }

    /// A left side with a pattern can only go back to the system that it came from.
    pub(super) fn left_side(&self, Left { text, binding }: &Left) -> Result<LeftSide> {
        let (parts, from_form) = (parts_of(text)?, matches!(binding, Binding::Statement(_)));
        let is_symbol = matches!(parts[..], [Part::Word(_) | Part::Bracketed(_)]);
        let is_pattern = |part: &Part<'_>| match part {
            Part::Sign(sign) => "?;$".contains(*sign),
            // The blanks of `n_`, `_` and `n_Integer`.
            Part::Word(word) => {
                let has_head = word.index.len() > 1 && word.index.starts_with(char::is_uppercase);
                !from_form
                    && (word.written.ends_with('_')
                        || word.written.starts_with('_')
                        || has_head && !is_symbol)
            }
            _ => false,
        };
        let has_pattern = any_part(&parts, &is_pattern);
        let is_product = || {
            matches!(parts.first(), Some(Part::Word(_) | Part::Bracketed(_) | Part::Quoted(_)))
                && form::is_expression(&parts)
                && !parts.iter().any(|part| matches!(part, Part::Sign('+' | '-' | ',') | Part::List(_)))
        };
        let text = match self.format {
            Format::Form if from_form => {
                self.record(text.replace(' ', ""), plain_spelling(text));
                text.clone()
            }
            Format::Form if *binding == Binding::Label && form::unnamed_number(text).is_some() => {
                text.clone()
            }
            Format::Mathematica if has_pattern && !from_form => text.clone(),
            Format::Mathematica | Format::Form
                if has_pattern || self.format == Format::Form && !is_product() =>
            {
                let system = self.format.dialect().title;
                return Err(Error::input(format!(
                    "the left side `{text}` cannot be translated for {system}"
                )));
            }
            Format::Mathematica if is_symbol && *binding == Binding::Label => {
                self.spell(text, &parts);
                mathematica::label(text, &parts)
            }
            _ => self.spell(text, &parts),
        };
        Ok(LeftSide { text, is_symbol })
    }
}

fn radical(format: Format, radical: &Radical) -> String {
    if *radical == Radical::imaginary_unit() {
        return format.dialect().imaginary_units.split(' ').take(1).collect();
    }
    let (base, exponent) = radical.as_power();
    let (power, index) = (exponent.numer(), exponent.denom());
    match (format, *index == 2.into()) {
        (Format::Form, true) => format!("sqrt_({base})"),
        (Format::Mathematica, true) => format!("Sqrt[{base}]"),
        (Format::Latex, true) => format!(r"\sqrt{{{base}}}"),
        (Format::Latex, false) if power.is_one() => format!(r"\sqrt[{index}]{{{base}}}"),
        (Format::Latex, false) => format!(r"\sqrt[{index}]{{{base}^{{{power}}}}}"),
        _ => radical.text(),
    }
}

/// What each name of a whole output stands for. A table has millions, so only their hashes are kept.
#[derive(Default)]
pub(super) struct Register {
    meanings: HashMap<u128, u64>,
    hashers: [RandomState; 2],
}

impl Register {
    /// Fails if a spelling has been given to another name.
    pub(super) fn admit(&mut self, format: Format, spellings: &[Spelling]) -> Result<()> {
        for Spelling { spelt, meant } in spellings {
            let [high, low] = self.hashers.each_ref().map(|hasher| u128::from(hasher.hash_one(spelt)));
            let meant = self.hashers[0].hash_one(meant);
            if *self.meanings.entry(high << 64 | low).or_insert(meant) != meant {
                return Err(clash(format, spelt));
            }
        }
        Ok(())
    }
}
