//! Klivans and Spielman's hitting set for sparse polynomials.
//!
//! Its points are `(z^(k^i mod q))_i`. For a prime `q` large against the number of terms, most `k` keep
//! the terms apart, and then few `z` are roots. The number of terms is not known here, so `q` grows along
//! the sequence, and `k` and `z` follow a fixed enumeration.

use crate::base::Random;
use crate::field::{FiniteField, is_word_prime};

/// Point number `position` of the sequence, from 1. No coordinate is zero.
pub(super) fn point<F: FiniteField>(field: &F, variables: usize, position: u64) -> Vec<F::Elem> {
    let mut enumeration = Random::new(position);
    let exponents = exponents(variables, position, &mut enumeration);
    let z = field.random_nonzero(&mut enumeration);
    exponents.into_iter().map(|exponent| field.pow(&z, exponent)).collect()
}

fn exponents(variables: usize, position: u64, enumeration: &mut Random) -> Vec<u64> {
    let lowest = (variables as u64 + 16).pow(2) * (position + 64);
    let q = (lowest..).find(|&n| is_word_prime(n)).expect("there is always a larger prime");
    let k = 2 + enumeration.below(q - 2);
    let next = |&power: &u64| Some((u128::from(power) * u128::from(k) % u128::from(q)) as u64);
    std::iter::successors(Some(1), next).take(variables).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Ring, WordPrime};

    #[test]
    fn points_lie_on_curves_that_keep_terms_apart() {
        let field = WordPrime::new(1_000_003);
        for position in 1..20 {
            let (point, weights) =
                (point(&field, 3, position), exponents(3, position, &mut Random::new(position)));
            assert_eq!(point, weights.iter().map(|&weight| field.pow(&point[0], weight)).collect::<Vec<_>>());
            let degree = |subset: usize| (0..3).map(|i| weights[i] * (subset >> i & 1) as u64).sum();
            assert_eq!((0..8).map(degree).collect::<std::collections::BTreeSet<u64>>().len(), 8);
        }
    }
}
