//! Powers, and how a finished factor joins its term.

use super::adjacent::Divisor;
use super::{Base, Parser, State};
use crate::arith::BigRational;
use crate::arith::field::{Integers, Ring};
use crate::base::{Error, Result, Setting};
use crate::format::dialect::{SINGULAR, Tower};
use crate::format::habits::short_form;
use crate::format::read::opaque::power_name;
use crate::format::read::radicals;
use crate::format::read::scope::Meaning;
use crate::format::read::value::Product;
use crate::format::spelling::in_word;

impl Parser<'_> {
    /// Makes the value wait for its exponent.
    pub(super) fn raise(&mut self, mut value: Product) -> Result<State> {
        self.refuse_noncommuting(true)?;
        let (caret, dialect) = (self.source.lexer.mark, self.source.lexer.dialect);
        match dialect.tower {
            Tower::Left => value = self.fold_tower(value)?,
            Tower::Refused if !self.frame.tower.is_empty() => {
                return Err(Error::input(format!(
                    "{} has no power of a power without brackets",
                    dialect.title
                )));
            }
            _ => {}
        }
        self.builder.open_exponents += 1;
        let (start, exponent) = (self.frame.operand, self.source.lexer.at);
        self.frame.tower.push(Base { value, start, caret, exponent, negative_exponent: false });
        Ok(State::Operand)
    }

    /// Raises the bases that wait, the last to this exponent.
    fn fold_tower(&mut self, mut value: Product) -> Result<Product> {
        while let Some(base) = self.frame.tower.pop() {
            self.builder.open_exponents -= 1;
            if base.negative_exponent {
                value.negate();
            }
            let (caret, start) = (base.caret, base.start);
            let power = self.power(base, value);
            (value, self.frame.operand) = (self.at(caret, power)?, start);
        }
        Ok(value)
    }

    /// A power that is neither a polynomial nor the root of a number is a variable, like a call.
    fn power(&mut self, base: Base, exponent: Product) -> Result<Product> {
        let is_integer = || Integers.divide(&exponent.term.numerator, &exponent.term.denominator).is_some();
        if exponent.is_number() && (is_integer() || base.value.is_number()) {
            return radicals::power(self.builder, base.value, exponent);
        }
        let (text, end) = (self.source.lexer.source, self.source.lexer.mark);
        let texts = text.get(base.start..base.caret).zip(text.get(base.exponent..end));
        // A fraction has one spelling, however it was written.
        let (above, below) = (exponent.term.numerator.big(), exponent.term.denominator.big());
        let fraction = exponent.is_number().then(|| BigRational::new(above, below).to_string());
        let name =
            texts.and_then(|(base, exponent)| power_name(base, fraction.as_deref().unwrap_or(exponent)));
        let names = &mut self.builder.names;
        match name {
            Some(name) if self.builder.functions || names.find(&name).is_some() => {
                let is_declared = std::mem::take(&mut names.declared);
                let value = self.builder.variable(&name);
                self.builder.names.declared = is_declared;
                value
            }
            Some(_) if !self.builder.constants_only => radicals::power(self.builder, base.value, exponent)
                .map_err(|error| error.advise("to take the power as a variable", Setting::Functions)),
            _ => radicals::power(self.builder, base.value, exponent),
        }
    }

    /// Refuses a factor that does not commute if the term has another, or if it `is_raised`.
    pub(super) fn refuse_noncommuting(&self, is_raised: bool) -> Result<()> {
        let [term, factor] = self.frame.noncommuting;
        if self.noncommuting > factor && (is_raised || factor > term) {
            return Err(Error::input(
                "this is a product of objects that do not commute, so it is no polynomial",
            ));
        }
        Ok(())
    }

    /// Singular drops the remainder of a division by a polynomial in its ring's variables.
    fn refuse_remainder(&self, slash: usize) -> Result<()> {
        let lexer = &self.source.lexer;
        let is_variable = |name: &str| matches!(self.meaning(name), Some((_, Meaning::RingVariable)));
        let has_variable = |word: &str| {
            let word = word.trim_start_matches(char::is_numeric);
            is_variable(word) || short_form(word).into_iter().flatten().any(|(letter, _)| is_variable(letter))
        };
        if lexer.dialect == SINGULAR
            && self.with_values(&lexer.before()[slash..]).split(|next| !in_word(next)).any(has_variable)
        {
            return Err(Error::input(
                "Singular's division with remainder is not carried out; write the quotient",
            ));
        }
        Ok(())
    }

    /// Multiplies or divides the current term by the finished operand at `offset`, and says what divisor that was.
    pub(super) fn take_factor(&mut self, value: Product, offset: usize) -> Result<Option<Divisor>> {
        let value = self.fold_tower(value)?;
        let commutes = self.refuse_noncommuting(false);
        self.at(offset, commutes)?;
        self.frame.noncommuting[1] = self.noncommuting;
        let (term, slash) = (self.frame.term.take(), self.frame.slash.take());
        let divisor = slash.and(term.as_ref()).map(|term| Divisor::of(term, &value));
        self.frame.term = Some(match (term, slash) {
            (Some(term), Some(slash)) => {
                let exact = self.refuse_remainder(slash);
                self.at(slash, exact)?;
                let quotient = self.builder.quotient(term, value);
                self.at(slash, quotient)?
            }
            (Some(term), None) => self.builder.product(term, value)?,
            (None, _) => value,
        });
        Ok(divisor)
    }
}
