//! Roots of perfect powers with few terms, one term at a time.

use super::Poly;
use crate::arith::Euclid;
use crate::base::Result;
use crate::field::Ring;

/// Each term of the root costs a pass over the input, so the search ends at this many.
const MOST_TERMS: usize = 100;

impl<C: Clone + PartialEq> Poly<C> {
    /// The small primes that a root could have as its degree, by the extreme exponents. This polynomial has no
    /// monomial factor and is not constant.
    pub(crate) fn root_degrees<R: Ring<Elem = C>>(&self, ring: &R) -> Vec<u64> {
        let extremes =
            [self.monomial(0), self.monomial(self.len() - 1)].map(|monomial| self.layout.unpacked(monomial));
        let common = extremes
            .iter()
            .flatten()
            .chain(&self.degrees())
            .fold(0, |common, exponent| exponent.gcd(&common));
        let fits = |&prime: &u64| common % prime == 0 && ring.word_characteristic() != Some(prime);
        [2, 3, 5, 7, 11, 13].into_iter().filter(fits).collect()
    }

    /// A polynomial whose power of one of the `root_degrees` is a scalar multiple of this one. `None` proves
    /// nothing. The root has this polynomial's first coefficient, so no root of a scalar is needed.
    pub(crate) fn root<R: Ring<Elem = C>>(&self, ring: &R, degree: u64) -> Result<Option<Self>> {
        let scale = ring.pow(&self.coefficients[0], degree - 1);
        let (mut error, slope) = (self.scale(ring, &scale), ring.mul(&scale, &ring.small(degree as i64)));
        let first: Vec<u64> =
            self.layout.unpacked(self.monomial(0)).iter().map(|exponent| exponent / degree).collect();
        let degrees = self.degrees();
        let mut next = (first.clone(), self.coefficients[0].clone());
        // The root so far, and its powers below the degree.
        let mut powers = vec![Self::zero(self.variables()); degree as usize - 1];
        while powers[0].len() < MOST_TERMS {
            let term = Self::from_terms(ring, self.variables(), [next]);
            let (root, mut growth) = (powers[0].add(ring, &term), term.clone());
            for power in &mut powers {
                let higher = growth.mul(ring, &root)?.add(ring, &power.mul(ring, &term)?);
                *power = power.add(ring, &std::mem::replace(&mut growth, higher));
            }
            error = error.sub(ring, &growth);
            let Some((exponents, coefficient)) = error.terms().next() else { return Ok(Some(root)) };
            // The first term of the error is the root's next term times the derivative of the power.
            let quotient = (exponents.iter().zip(&first).zip(&degrees)).map(|((exponent, first), most)| {
                exponent.checked_sub((degree - 1) * first).filter(|&e| e <= most / degree)
            });
            match (quotient.collect(), ring.divide(coefficient, &slope)) {
                (Some(exponents), Some(coefficient)) if error.len() <= 2 * self.len() => {
                    next = (exponents, coefficient)
                }
                _ => break,
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::field::Integers;
    use crate::samples::random_poly;

    #[test]
    fn finds_roots_and_refuses_near_misses() {
        let random = &mut Random::new(1);
        for (degree, terms) in [(2, 60), (3, 9), (5, 4), (13, 2)] {
            let root = random_poly(&Integers, (3, terms, 39), |random| 2 + random.below(9) as i64, random);
            let mut root = root.primitive();
            root.strip_monomial();
            let power = root.pow(&Integers, degree).unwrap();
            assert_eq!(power.root(&Integers, degree).unwrap().map(Poly::primitive), Some(root));
            assert_eq!(power.add(&Integers, &Poly::one(&Integers, 3)).root(&Integers, degree).unwrap(), None);
        }
    }
}
