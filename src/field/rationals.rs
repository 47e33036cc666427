//! The field Q. It is slow, so it serves only at the edges: constants of circuits and printed values.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{Field, Integer, Ring};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rationals;

/// The library's own fractions take a slow gcd after every operation, even of integers.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    Integer::from(a.clone()).gcd(&b.clone().into()).big().into_owned()
}

impl Ring for Rationals {
    type Elem = BigRational;
    /// Not in lowest terms.
    type Sum = (BigInt, BigInt);

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn integer(&self, n: &Integer) -> BigRational {
        n.big().into_owned().into()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() + b.numer()).into();
        }
        let shared = gcd(a.denom(), b.denom());
        let (a_part, b_part) = (a.denom() / &shared, b.denom() / &shared);
        let numerator = a.numer() * b_part + b.numer() * &a_part;
        let cancelled = gcd(&numerator, &shared);
        BigRational::new_raw(numerator / &cancelled, a_part * (b.denom() / cancelled))
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.add(a, &-b)
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() * b.numer()).into();
        }
        let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
        BigRational::new_raw(
            (a.numer() / &first) * (b.numer() / &second),
            (a.denom() / second) * (b.denom() / first),
        )
    }

    fn divide(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        Some(self.mul(a, &b.recip()))
    }

    fn characteristic(&self) -> BigUint {
        BigUint::ZERO
    }

    fn empty_sum(&self) -> Self::Sum {
        (BigInt::zero(), BigInt::one())
    }

    fn add_product(&self, (numerator, common): &mut Self::Sum, a: &BigRational, b: &BigRational) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let denominator = a.denom() * b.denom();
        let missing = &denominator / gcd(common, &denominator);
        *common *= &missing;
        *numerator = &*numerator * missing + a.numer() * b.numer() * (&*common / denominator);
    }

    fn finish(&self, (numerator, denominator): Self::Sum) -> BigRational {
        let cancelled = gcd(&numerator, &denominator);
        BigRational::new_raw(numerator / &cancelled, denominator / cancelled)
    }
}

impl Field for Rationals {
    fn inv(&self, a: &BigRational) -> BigRational {
        a.recip()
    }
}
