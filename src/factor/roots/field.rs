//! What series need from the field of their coefficients.

use num_rational::BigRational;

use crate::base::{Random, Result};
use crate::factor::ground::Ground;
use crate::field::{FiniteField, GeneralField, Integers, Rationals, Ring};
use crate::sparse::{Poly, Portable};

/// Q, or any finite field. One type serves all of the latter, since series are short beside factoring.
pub(super) trait RootField: Ground {
    fn import(&self, poly: &Portable) -> Result<Poly<Self::Elem>>;
    /// A uniform element, or over Q an integer of absolute value at most `range`.
    fn draw(&self, range: u64, random: &mut Random) -> Self::Elem;
    fn product(&self, a: &Poly<Self::Elem>, b: &Poly<Self::Elem>) -> Result<Poly<Self::Elem>>;
    /// The bits that each further power of an element adds.
    fn growth(&self, a: &Self::Elem) -> u64;

    /// The distinct monic irreducible factors of a non-zero polynomial.
    fn classes(&self, poly: &[Self::Elem], random: &mut Random) -> Result<Vec<Vec<Self::Elem>>> {
        Ok(self.seeds(poly, random)?.into_iter().map(|seed| seed.factor).collect())
    }

    /// The value of a constant.
    fn scalar(&self, constant: &Portable) -> Result<Self::Elem> {
        Ok(self.import(constant)?.coefficients().first().cloned().unwrap_or_else(|| self.zero()))
    }
}

impl RootField for Rationals {
    fn import(&self, poly: &Portable) -> Result<Poly<BigRational>> {
        Ok(poly.to_rational())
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

impl RootField for GeneralField {
    fn import(&self, poly: &Portable) -> Result<Poly<Self::Elem>> {
        poly.to_finite(self)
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
