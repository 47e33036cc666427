//! Roots of perfect powers with few terms, one term at a time.

use num_integer::Integer as _;

use super::Poly;
use crate::base::Result;
use crate::field::Ring;

/// Each term of the root costs a power, so the search ends at this many.
const MOST_TERMS: usize = 40;

impl<C: Clone + PartialEq> Poly<C> {
    /// A polynomial and a small prime such that its power is a scalar multiple of this one, which has no
    /// monomial factor and is not constant. `None` proves nothing.
    pub(crate) fn perfect_power<R: Ring<Elem = C>>(&self, ring: &R) -> Result<Option<(Self, u64)>> {
        let extremes =
            [self.monomial(0), self.monomial(self.len() - 1)].map(|monomial| self.layout.unpacked(monomial));
        let common = extremes
            .iter()
            .flatten()
            .chain(&self.degrees())
            .fold(0, |common, exponent| exponent.gcd(&common));
        for prime in [2, 3, 5, 7, 11, 13] {
            if common % prime == 0
                && ring.word_characteristic() != Some(prime)
                && let Some(root) = self.root(ring, prime)?
            {
                return Ok(Some((root, prime)));
            }
        }
        Ok(None)
    }

    /// The root is scaled to have this polynomial's first coefficient, so no root of a scalar is needed.
    fn root<R: Ring<Elem = C>>(&self, ring: &R, degree: u64) -> Result<Option<Self>> {
        let scale = ring.pow(&self.coefficients[0], degree - 1);
        let (target, slope) = (self.scale(ring, &scale), ring.mul(&scale, &ring.small(degree as i64)));
        let first: Vec<u64> =
            self.layout.unpacked(self.monomial(0)).iter().map(|exponent| exponent / degree).collect();
        let degrees = self.degrees();
        let mut terms = vec![(first.clone(), self.coefficients[0].clone())];
        while terms.len() <= MOST_TERMS {
            let root = Self::from_terms(ring, self.variables(), terms.iter().cloned());
            let power = root.pow(ring, degree)?;
            let error = target.sub(ring, &power);
            let Some((exponents, coefficient)) = error.terms().next() else { return Ok(Some(root)) };
            // The first term of the error is the root's next term times the derivative of the power.
            let next = (exponents.iter().zip(&first).zip(&degrees)).map(|((exponent, first), most)| {
                exponent.checked_sub((degree - 1) * first).filter(|&e| e <= most / degree)
            });
            match (next.collect(), ring.divide(coefficient, &slope)) {
                (Some(exponents), Some(coefficient)) if power.len() <= 2 * self.len() => {
                    terms.push((exponents, coefficient))
                }
                _ => break,
            }
        }
        Ok(None)
    }
}
