//! The coefficients of the series: homogeneous polynomials, perhaps over the field of a minimal polynomial.

use std::cell::OnceCell;

use num_rational::BigRational;

use crate::base::{Error, Random, Result, limits};
use crate::circuit::{Algebra, Graded};
use crate::field::{Field, FiniteField, GeneralField, Integer, Integers, Rationals, Ring};
use crate::sparse::{Poly, Portable};
use crate::univariate;

/// Q, or any finite field. One type serves all of the latter, since series are short beside factoring.
pub(super) trait Ground: Field {
    fn import(&self, poly: &Portable) -> Result<Poly<Self::Elem>>;
    fn portable(&self, poly: &Poly<Self::Elem>) -> Portable;
    /// The distinct monic irreducible factors of a non-zero polynomial.
    fn classes(&self, poly: &[Self::Elem], random: &mut Random) -> Result<Vec<Vec<Self::Elem>>>;
    /// A uniform element, or over Q an integer of absolute value at most `range`.
    fn draw(&self, range: u64, random: &mut Random) -> Self::Elem;
    fn product(&self, a: &Poly<Self::Elem>, b: &Poly<Self::Elem>) -> Result<Poly<Self::Elem>>;
    /// The bits that each further power of an element adds.
    fn growth(&self, a: &Self::Elem) -> u64;

    /// The value of a constant.
    fn scalar(&self, constant: &Portable) -> Result<Self::Elem> {
        Ok(self.import(constant)?.coefficients().first().cloned().unwrap_or_else(|| self.zero()))
    }
}

impl Ground for Rationals {
    fn import(&self, poly: &Portable) -> Result<Poly<BigRational>> {
        Ok(poly.to_rational())
    }

    fn portable(&self, poly: &Poly<BigRational>) -> Portable {
        Portable::from_rational(poly)
    }

    fn classes(&self, poly: &[BigRational], random: &mut Random) -> Result<Vec<Vec<BigRational>>> {
        let whole = self.portable(&Poly::from_dense(self, 1, 0, poly)).numerator;
        let factors =
            univariate::factor_integer(&whole.collect_dense(&Integers, 0, whole.coefficients()), random)?;
        let monic = |factor: &[Integer]| {
            univariate::monic(self, &factor.iter().map(|c| self.integer(c)).collect::<Vec<_>>())
        };
        Ok(factors.iter().map(|(factor, _)| monic(factor)).collect())
    }

    fn draw(&self, range: u64, random: &mut Random) -> BigRational {
        self.small(random.below(2 * range + 1) as i64 - range as i64)
    }

    /// Over Z, which spares a gcd for each pair of terms.
    fn product(&self, a: &Poly<BigRational>, b: &Poly<BigRational>) -> Result<Poly<BigRational>> {
        if a.len() == 1 || b.len() == 1 {
            return a.mul(self, b);
        }
        let (a, b) = (self.portable(a), self.portable(b));
        let denominator = Integers.mul(&a.denominator, &b.denominator);
        Ok(Portable { numerator: a.numerator.mul(&Integers, &b.numerator)?, denominator }.to_rational())
    }

    fn growth(&self, a: &BigRational) -> u64 {
        a.numer().bits().max(a.denom().bits()) - 1
    }
}

impl Ground for GeneralField {
    fn import(&self, poly: &Portable) -> Result<Poly<Self::Elem>> {
        poly.to_finite(self)
    }

    fn portable(&self, poly: &Poly<Self::Elem>) -> Portable {
        Portable::from_finite(self, poly)
    }

    fn classes(&self, poly: &[Self::Elem], random: &mut Random) -> Result<Vec<Vec<Self::Elem>>> {
        Ok(univariate::factor_finite(self, poly, random).into_iter().map(|(factor, _)| factor).collect())
    }

    fn draw(&self, _: u64, random: &mut Random) -> Self::Elem {
        self.random(random)
    }

    fn product(&self, a: &Poly<Self::Elem>, b: &Poly<Self::Elem>) -> Result<Poly<Self::Elem>> {
        a.mul(self, b)
    }

    fn growth(&self, _: &Self::Elem) -> u64 {
        0
    }
}

/// A power series in many variables, as its homogeneous parts.
pub(super) type Parts<F> = Vec<Poly<<F as Ring>::Elem>>;

/// Polynomials in the offsets from the point. The place of the variable that is solved for holds a root of
/// a minimal polynomial instead.
pub(super) struct Polynomials<'a, F: Field> {
    field: &'a F,
    variables: usize,
    solved: usize,
    minimal: &'a [F::Elem],
    /// The first limit that was passed. Every product after it is zero.
    failure: OnceCell<Error>,
}

impl<'a, F: Ground> Polynomials<'a, F> {
    /// `minimal` is monic and irreducible, or empty if no root is needed.
    pub(super) fn new(field: &'a F, variables: usize, solved: usize, minimal: &'a [F::Elem]) -> Self {
        Self { field, variables, solved, minimal, failure: OnceCell::new() }
    }

    /// A result computed in this algebra, unless a limit was passed on the way.
    pub(super) fn checked<T>(&self, result: T) -> Result<T> {
        self.failure.get().map_or(Ok(result), |error| Err(error.clone()))
    }

    pub(super) fn root(&self) -> Poly<F::Elem> {
        self.reduced(Poly::variable(self.field, self.variables, self.solved))
    }

    /// The series of each variable: its coordinate plus its offset. The solved one is 1.
    pub(super) fn around(&self, point: &[F::Elem], precision: usize) -> Vec<Parts<F>> {
        let graded = Graded { base: self, precision };
        let series = |(variable, coordinate)| match variable == self.solved {
            true => graded.one(),
            false => graded
                .starting([self.constant(coordinate), Poly::variable(self.field, self.variables, variable)]),
        };
        point.iter().enumerate().map(series).collect()
    }

    fn reduced(&self, poly: Poly<F::Elem>) -> Poly<F::Elem> {
        let (field, solved) = (self.field, self.solved);
        if self.minimal.is_empty() || poly.degree(solved) + 1 < self.minimal.len() as u64 {
            return poly;
        }
        let mut terms = Vec::new();
        // With the root's exponent last, the terms of each coefficient are neighbours.
        let last = poly.map_exponents(field, self.variables + 1, poly.individual_degree(), |old, new| {
            new[..old.len()].copy_from_slice(old);
            new.swap(solved, old.len());
        });
        let all: Vec<_> = last.terms().collect();
        for group in all.chunk_by(|a, b| a.0[..self.variables] == b.0[..self.variables]) {
            let mut dense = vec![field.zero(); group[0].0[self.variables] as usize + 1];
            group.iter().for_each(|(exponents, c)| dense[exponents[self.variables] as usize] = (*c).clone());
            for (c, power) in univariate::rem(field, &dense, self.minimal).into_iter().zip(0..) {
                let mut exponents = group[0].0[..self.variables].to_vec();
                exponents[solved] = power;
                terms.push((exponents, c));
            }
        }
        Poly::from_terms(field, self.variables, terms)
    }

    /// `sum + a * b`, not reduced.
    fn add_product(&self, sum: Poly<F::Elem>, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        if a.is_zero() || b.is_zero() {
            return sum;
        }
        let limit = limits::SERIES_TERMS;
        if sum.len() > limit || a.len().saturating_mul(b.len()) > 100 * limit {
            let message =
                format!("the series passes the limit of {limit} terms of one degree; lower --order");
            self.failure.get_or_init(|| Error::limit(message));
        }
        if self.failure.get().is_none() {
            match self.field.product(a, b) {
                Ok(product) if sum.is_zero() => return product,
                Ok(product) => return sum.add(self.field, &product),
                Err(error) => drop(self.failure.set(error)),
            }
        }
        self.zero()
    }
}

impl<F: Ground> Algebra for Polynomials<'_, F> {
    type Field = F;
    type Value = Poly<F::Elem>;

    fn field(&self) -> &F {
        self.field
    }

    fn zero(&self) -> Self::Value {
        Poly::zero(self.variables)
    }

    fn constant(&self, value: &F::Elem) -> Self::Value {
        Poly::constant(self.field, self.variables, value.clone())
    }

    fn is_zero(&self, a: &Self::Value) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        a.add(self.field, b)
    }

    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        a.sub(self.field, b)
    }

    fn scale(&self, a: &Self::Value, scalar: &F::Elem) -> Self::Value {
        a.scale(self.field, scalar)
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.reduced(self.add_product(self.zero(), a, b))
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Value, &'a Self::Value)>) -> Self::Value
    where
        Self::Value: 'a,
    {
        self.reduced(pairs.fold(self.zero(), |sum, (a, b)| self.add_product(sum, a, b)))
    }

    /// Only the parts of degree 0 are ever inverted.
    fn inverse(&self, a: &Self::Value) -> Option<Self::Value> {
        let inverse = match &a.collect_dense(self.field, self.solved, a.coefficients())[..] {
            [] => return None,
            [constant] => vec![self.field.inv(constant)],
            dense => univariate::inverse_mod(self.field, dense, self.minimal)?,
        };
        Some(Poly::from_dense(self.field, self.variables, self.solved, &inverse))
    }
}

/// A polynomial in the solved variable whose coefficients are series, by descending exponent.
pub(super) struct Equation<F: Ring>(pub(super) Vec<(u64, Parts<F>)>);

impl<F: Ground> Equation<F> {
    /// The value and the derivative at `y`, by Horner's rule.
    pub(super) fn tangent(&self, graded: &Graded<Polynomials<F>>, y: &Parts<F>) -> [Parts<F>; 2] {
        let (mut value, mut slope) = (graded.zero(), graded.zero());
        let lower = self.0.iter().skip(1).map(|(exponent, _)| *exponent).chain([0]);
        for ((exponent, coefficient), lower) in self.0.iter().zip(lower) {
            value = graded.add(&value, coefficient);
            if let Some(below) = (exponent - lower).checked_sub(1) {
                let gap = graded.field().integer(&(below + 1).into());
                slope = graded.add(&graded.mul(&slope, y), &graded.scale(&value, &gap));
                value = graded.mul(&value, y);
                if below > 0 {
                    let power = graded.pow(y, &below.into());
                    (value, slope) = (graded.mul(&value, &power), graded.mul(&slope, &power));
                }
            }
        }
        [value, slope]
    }

    /// From the coefficients of every power, lowest first.
    pub(super) fn dense(coefficients: Vec<Parts<F>>) -> Self {
        Self(coefficients.into_iter().enumerate().rev().map(|(power, parts)| (power as u64, parts)).collect())
    }
}
