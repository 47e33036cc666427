//! The field Q. It is slow, so it serves only at the edges: constants of circuits and printed values.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Field, Integer, Ring};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rationals;

impl Ring for Rationals {
    type Elem = BigRational;
    type Sum = BigRational;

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
        a + b
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a - b
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a * b
    }

    fn divide(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        Some(a / b)
    }

    fn characteristic(&self) -> BigUint {
        BigUint::ZERO
    }

    fn empty_sum(&self) -> BigRational {
        BigRational::zero()
    }

    fn add_product(&self, sum: &mut BigRational, a: &BigRational, b: &BigRational) {
        *sum += a * b;
    }

    fn finish(&self, sum: BigRational) -> BigRational {
        sum
    }
}

impl Field for Rationals {
    fn inv(&self, a: &BigRational) -> BigRational {
        a.recip()
    }
}
