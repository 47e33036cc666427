//! The factorization of a product of powers, from those of its parts.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Problem;
use crate::base::{Result, deadline, limits};
use crate::factor::explicit::in_output_order;
use crate::factor::{Certainty, Factored};
use crate::field::{Field, FieldSpec, FiniteField, FiniteVisitor, Integer, Integers, Rationals, Ring};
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
        if passes_limit(&self.units) {
            self.units = coprime(&self.units, self.variables);
        }
        if passes_limit(&self.units) {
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

/// The numerators and denominators of powers of constants, each with the exponent that it has in the product.
fn integer_powers(units: &Powers) -> impl Iterator<Item = (Integer, BigInt)> {
    units.iter().flat_map(|(unit, exponent)| {
        [(unit.numerator.coefficients()[0].clone(), exponent.clone()), (unit.denominator.clone(), -exponent)]
    })
}

/// Whether the product's numerator or denominator is too long, unless something cancels.
fn passes_limit(units: &Powers) -> bool {
    let mut bits = [0.0; 2];
    for (base, exponent) in integer_powers(units).filter(|(base, _)| base.bits() > 1) {
        let times = exponent.magnitude().to_f64().unwrap_or(f64::INFINITY);
        bits[usize::from(exponent.is_negative())] += base.magnitude() * times;
    }
    bits.iter().any(|&bits| bits > limits::CONSTANT_BITS as f64)
}

/// The same product from powers of coprime integers, in which nothing is left to cancel.
fn coprime(units: &Powers, variables: usize) -> Powers {
    let (mut open, mut done): (Vec<_>, Vec<(Integer, BigInt)>) =
        (integer_powers(units).collect(), Vec::new());
    while let Some((base, exponent)) = open.pop() {
        deadline::check();
        if base == Integer::ONE || exponent.is_zero() {
            continue;
        }
        let mut gcds = done.iter().map(|(other, _)| other.gcd(&base)).enumerate();
        let Some((index, common)) = gcds.find(|(_, common)| *common != Integer::ONE) else {
            done.push((base, exponent));
            continue;
        };
        let mut shared = BigInt::ZERO;
        for (base, exponent) in [(base, exponent), done.swap_remove(index)] {
            let (rest, times) = without_powers(base, &common);
            shared += &exponent * times;
            open.push((rest, exponent));
        }
        open.push((common, shared));
    }
    done.into_iter()
        .map(|(base, exponent)| (Poly::constant(&Integers, variables, base).into(), exponent))
        .collect()
}

/// `n` over the highest power of `divisor` that divides it, and that power's exponent.
fn without_powers(n: Integer, divisor: &Integer) -> (Integer, u64) {
    let Some(quotient) = Integers.divide(&n, divisor) else { return (n, 0) };
    let (rest, squares) = without_powers(quotient, &Integers.mul(divisor, divisor));
    Integers.divide(&rest, divisor).map_or((rest, 2 * squares + 1), |rest| (rest, 2 * squares + 2))
}

/// `base` is not zero.
pub(super) fn signed_power<F: Field>(field: &F, base: &F::Elem, exponent: &BigInt) -> F::Elem {
    let base = if exponent.is_negative() { field.inv(base) } else { base.clone() };
    field.pow_big(&base, exponent.magnitude())
}
