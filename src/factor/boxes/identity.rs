//! Identity tests on a box, and the error bounds of results that rest on them.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::images::Method;
use super::line::Reading;
use super::product::Powers;
use super::shape::Shape;
use super::subject::{ASSUMED_SIZE, Subject, too_few_points};
use super::view::Ratio;
use crate::base::{Error, Random, Result, deadline};
use crate::circuit::zero_denominator;
use crate::field::{FieldSpec, Integer};
use crate::sparse::Portable;

/// A false identity passes a test with probability at most 2 to the minus this.
const TEST_BITS: f64 = 80.0;

/// The bound that is printed. It leaves room for 100,000 tests on one box, far more than a search makes.
pub(super) const ERROR_BOUND: f64 = 9.9e-20;

/// The points of a bounded search come from a set of at least this many bits, where the field allows.
pub(super) const BOUNDED_BITS: u32 = 48;

/// How many undefined points in a row, for each trial that a test needs, show a zero denominator.
const POLES: usize = 4;

impl Subject<'_> {
    /// Whether the box is zero. Fails if it is undefined everywhere.
    pub(super) fn vanishes(&self, random: &mut Random) -> Result<bool> {
        self.always(&Vec::new(), |ratio| ratio.numerator.is_zero(), random)?.ok_or_else(|| {
            match self.degree {
                Some(_) => zero_denominator(),
                None => Error::input("the black box answered `undefined` at every point"),
            }
        })
    }

    /// Whether the box is the product of `powers`.
    pub(super) fn equals(&self, powers: &Powers, random: &mut Random) -> Result<bool> {
        let is_one = |ratio: &Portable| {
            ratio.numerator.is_constant() && ratio.numerator.coefficients() == [Integer::ONE]
        };
        Ok(self.always(powers, is_one, random)? == Some(true))
    }

    /// Whether the box over a product has a property at random points, or `None` if it is never defined.
    ///
    /// Clearing denominators gives a polynomial identity within `size`. A false one holds at a share
    /// `size / q` of the points of a field with `q` elements. Over Q it may also hold modulo the prime, but
    /// only for `size / bits` of the more than `2^(bits - 1) / bits` primes that have `bits` bits.
    fn always(
        &self,
        powers: &Powers,
        holds: fn(&Portable) -> bool,
        random: &mut Random,
    ) -> Result<Option<bool>> {
        let over_q = *self.problem.field == FieldSpec::Rationals;
        let part = |(factor, times): &(Portable, num_bigint::BigInt)| {
            let longest = Integer::height(factor.numerator.coefficients());
            let height =
                longest + u64::from(factor.numerator.len().max(1).ilog2()) + factor.denominator.bits();
            times.magnitude() * (factor.numerator.total_degree() + if over_q { height } else { 0 })
        };
        let size = powers.iter().map(part).sum::<BigUint>() + &self.size + 1_u8;
        let bits = match size.bits() {
            short @ ..=40 if over_q || self.degree.is_none() => 62.max(short),
            short @ ..=40 => short + 16,
            long => long + TEST_BITS as u64 + 8,
        };
        let (mut view, mut certainty, mut poles) = (self.view(bits, random)?, 0.0, 0.0);
        // The factor 2 allows for the points at which the box is undefined, and the other for the prime.
        let choices = if over_q { bits as f64 - 2.0 } else { logarithm(&view.order()) };
        let gain = choices - logarithm(&size) - 1.0;
        if let (FieldSpec::Finite(spec), true) = (self.problem.field, gain < 0.25) {
            return Err(too_few_points(spec));
        }
        loop {
            deadline::check();
            match view.ratio(powers, random)? {
                Ratio::Undefined => poles += gain,
                Ratio::Constant(ratio) if holds(&ratio) => (certainty, poles) = (certainty + gain, 0.0),
                _ => return Ok(Some(false)),
            }
            if certainty >= TEST_BITS || poles >= POLES as f64 * TEST_BITS {
                return Ok((certainty >= TEST_BITS).then_some(true));
            }
            if over_q {
                view = self.view(bits, random)?;
            }
        }
    }

    /// The error bound of a search that left factors out, which no identity can confirm.
    ///
    /// A factor is missed or miscounted only if a line meets the discriminant or a leading coefficient,
    /// or if the prime divides them. For a main variable of degree `d`, they are within `2 * d * size`,
    /// and three lines matter: those of the probe, of the base point and of the multiplicities.
    pub(super) fn bounded_error(&self, shape: &Shape, attempts: usize, prime_bits: u32) -> f64 {
        let degrees: usize = shape.degrees.iter().map(|degrees| Method::Reduced.degree(degrees)).sum();
        let (height, order) = match self.problem.field {
            FieldSpec::Rationals if shape.reading == Reading::Logarithmic => (ASSUMED_SIZE.into(), None),
            FieldSpec::Rationals => (self.size.clone(), None),
            FieldSpec::Finite(spec) => (BigUint::ZERO, self.degree.is_none().then_some(&spec.characteristic)),
        };
        let bits = order.map_or(f64::from(BOUNDED_BITS.min(prime_bits) - 1), logarithm);
        let size = degrees as f64 + height.to_f64().unwrap_or(f64::INFINITY);
        let bound = attempts as f64 * 8.0 * degrees as f64 * size / bits.exp2();
        bound.clamp(ERROR_BOUND, 1.0)
    }
}

/// To base 2, at most an eighth too low.
fn logarithm(n: &BigUint) -> f64 {
    (n.pow(8).bits().max(1) - 1) as f64 / 8.0
}
