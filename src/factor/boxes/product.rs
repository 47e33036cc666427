//! The factorization of a product of powers, from those of its parts.

use std::collections::HashMap;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::Problem;
use crate::base::{Result, deadline, limits};
use crate::factor::explicit::in_output_order;
use crate::factor::{Certainty, Factored};
use crate::field::{Field, FieldSpec, FiniteField, FiniteVisitor, Integers, Rationals};
use crate::sparse::{Poly, Portable};

/// Polynomials with exponents of any size and sign.
pub(super) type Powers = Vec<(Portable, BigInt)>;

impl Problem<'_> {
    /// No part is zero.
    pub(super) fn product(&self, parts: Vec<(Factored, BigInt)>) -> Result<Factored> {
        let (mut units, mut factors) = (Vec::new(), HashMap::<Portable, BigInt>::new());
        let (mut complete, mut doubt) = (true, 0.0);
        for (part, exponent) in parts {
            deadline::check();
            for (factor, times) in part.factors {
                *factors.entry(factor).or_default() += times * &exponent;
            }
            complete &= part.complete || exponent.is_zero();
            doubt += part.certainty.error();
            units.push((part.unit, exponent));
        }
        let factors = factors.into_iter().filter(|(_, times)| !times.is_zero()).collect();
        let assembly = Assembly { variables: self.variables, units, factors };
        let (unit, factors) = match self.field {
            FieldSpec::Rationals => assembly.over_rationals(complete)?,
            FieldSpec::Finite(spec) => spec.visit(assembly)?,
        };
        let certainty = Certainty::with_error(doubt);
        Ok(Factored { unit, factors, complete, certainty, candidates: None })
    }
}

/// Multiplies the units and sorts the factors.
struct Assembly {
    variables: usize,
    units: Powers,
    factors: Powers,
}

impl Assembly {
    /// The unit of an incomplete result comes from factors that are left out, so it need not be written.
    fn over_rationals(mut self, complete: bool) -> Result<(Portable, Powers)> {
        let bits = |(unit, exponent): &(Portable, BigInt)| {
            let longest = unit.numerator.coefficients()[0].bits().max(unit.denominator.bits());
            exponent.magnitude() * (longest - 1)
        };
        if self.units.iter().map(bits).sum::<BigUint>() > limits::CONSTANT_BITS.into() {
            if complete {
                return Err(limits::constant_too_large());
            }
            self.units.clear();
        }
        let unit = self.unit(&Rationals, |unit| Ok(unit.to_rational()))?;
        let factors = self.factors.into_iter().map(|(factor, times)| (factor.numerator, times));
        Ok((Portable::from_rational(&unit), in_output_order(&Integers, factors)))
    }

    fn unit<F: Field>(
        &self,
        field: &F,
        import: impl Fn(&Portable) -> Result<Poly<F::Elem>>,
    ) -> Result<Poly<F::Elem>> {
        let mut product = field.one();
        for (unit, exponent) in &self.units {
            deadline::check();
            product = field.mul(&product, &signed_power(field, &import(unit)?.coefficients()[0], exponent));
        }
        Ok(Poly::constant(field, self.variables, product))
    }
}

impl FiniteVisitor for Assembly {
    type Output = Result<(Portable, Powers)>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        let unit = self.unit(&field, |unit| unit.to_finite(&field))?;
        let factors = self.factors.into_iter().map(|(factor, times)| Ok((factor.to_finite(&field)?, times)));
        let factors: Vec<_> = factors.collect::<Result<_>>()?;
        Ok((Portable::from_finite(&field, &unit), in_output_order(&field, factors)))
    }
}

/// `base` is not zero.
pub(super) fn signed_power<F: Field>(field: &F, base: &F::Elem, exponent: &BigInt) -> F::Elem {
    let base = if exponent.is_negative() { field.inv(base) } else { base.clone() };
    field.pow_big(&base, exponent.magnitude())
}
