//! The field Q. It is slow, so it serves only at the edges: constants of circuits and printed values.

use super::long::{self, product};
use super::{Field, Ring, convolution};
use crate::arith::{BigInt, BigRational, BigUint, Integer, One, Zero};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rationals;

/// The library's own fractions take a slow gcd after every operation, even of integers.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    Integer::from(a.clone()).gcd(&b.clone().into()).big()
}

/// `a / b`, for a divisor `b`.
fn over(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_one() { a.clone() } else { long::div_rem(a, b).0 }
}

impl Ring for Rationals {
    type Elem = BigRational;
    /// Not in lowest terms.
    type Sum = (BigInt, BigInt);
    const IS_FINITE: bool = false;

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn integer(&self, n: &Integer) -> BigRational {
        n.big().into()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() + b.numer()).into();
        }
        let shared = gcd(a.denom(), b.denom());
        let (a_part, b_part) = (over(a.denom(), &shared), over(b.denom(), &shared));
        let numerator = product(a.numer(), &b_part) + product(b.numer(), &a_part);
        let cancelled = gcd(&numerator, &shared);
        BigRational::new_raw(over(&numerator, &cancelled), product(&a_part, &over(b.denom(), &cancelled)))
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.add(a, &-b)
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return product(a.numer(), b.numer()).into();
        }
        // A square is in lowest terms as it is, so powers take no gcd of two long numbers.
        if std::ptr::eq(a, b) {
            return BigRational::new_raw(product(a.numer(), b.numer()), product(a.denom(), b.denom()));
        }
        let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
        BigRational::new_raw(
            product(&over(a.numer(), &first), &over(b.numer(), &second)),
            product(&over(a.denom(), &second), &over(b.denom(), &first)),
        )
    }

    fn divide(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        Some(self.mul(a, &b.recip()))
    }

    fn characteristic(&self) -> BigUint {
        BigUint::ZERO
    }

    fn bytes(&self, a: &BigRational) -> usize {
        size_of::<BigRational>() + (a.numer().bits() + a.denom().bits()).div_ceil(8) as usize
    }

    fn magnitude(&self, elements: &[BigRational]) -> f64 {
        elements.iter().map(|a| a.numer().bits().max(a.denom().bits()) - 1).max().unwrap_or(0) as f64
    }

    fn empty_sum(&self) -> Self::Sum {
        (BigInt::zero(), BigInt::one())
    }

    fn add_product(&self, (numerator, common): &mut Self::Sum, a: &BigRational, b: &BigRational) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let denominator = product(a.denom(), b.denom());
        let missing = over(&denominator, &gcd(common, &denominator));
        *common = product(common, &missing);
        let added = product(&product(a.numer(), b.numer()), &over(common, &denominator));
        *numerator = product(numerator, &missing) + added;
    }

    fn finish(&self, (numerator, denominator): Self::Sum) -> BigRational {
        let cancelled = gcd(&numerator, &denominator);
        BigRational::new_raw(over(&numerator, &cancelled), over(&denominator, &cancelled))
    }

    fn convolve(&self, a: &[BigRational], b: &[BigRational]) -> Vec<BigRational> {
        convolution::karatsuba(self, a, b, convolution::KARATSUBA)
    }
}

impl Field for Rationals {
    fn inv(&self, a: &BigRational) -> BigRational {
        a.recip()
    }
}
