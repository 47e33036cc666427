//! Remainder trees and Chinese remaindering, for many primes of one word.

use std::ops::Range;

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::ToPrimitive;

use crate::base::deadline;

/// The product of some primes, over the products of their two halves.
pub(crate) struct ProductTree {
    product: BigUint,
    /// The places of its primes in the whole list.
    primes: Range<usize>,
    halves: Option<Box<[Self; 2]>>,
}

impl ProductTree {
    /// There is at least one prime.
    pub(crate) fn new(primes: &[u64]) -> Self {
        Self::over(primes, 0..primes.len())
    }

    fn over(all: &[u64], primes: Range<usize>) -> Self {
        if primes.len() == 1 {
            return Self { product: all[primes.start].into(), primes, halves: None };
        }
        let middle = primes.start.midpoint(primes.end);
        let halves = [primes.start..middle, middle..primes.end].map(|half| Self::over(all, half));
        Self { product: &halves[0].product * &halves[1].product, primes, halves: Some(Box::new(halves)) }
    }

    /// Cuts the primes into runs, and gives `leaf` each run with a number of at most `bits` bits that is
    /// congruent to `n` modulo its primes. `bits` is at least 64.
    pub(crate) fn remainders(&self, n: &BigUint, bits: u64, leaf: &mut dyn FnMut(Range<usize>, &BigUint)) {
        if n.bits() <= bits {
            return leaf(self.primes.clone(), n);
        }
        deadline::check();
        let remainder = n % &self.product;
        match &self.halves {
            Some(halves) => halves.iter().for_each(|half| half.remainders(&remainder, bits, leaf)),
            None => leaf(self.primes.clone(), &remainder),
        }
    }

    /// Appends, for each prime, `outside` times all other primes of this tree, modulo that prime.
    fn cofactors(&self, outside: &BigUint, cofactors: &mut Vec<u64>) {
        deadline::check();
        let Some([low, high]) = self.halves.as_deref() else {
            return cofactors.extend(outside.to_u64());
        };
        for (half, other) in [(low, high), (high, low)] {
            half.cofactors(&(outside % &half.product * &other.product % &half.product), cofactors);
        }
    }

    /// The sum over the primes of a weight times all other primes.
    fn weighted_cofactors(&self, weight: &dyn Fn(usize) -> u64) -> BigUint {
        match self.halves.as_deref() {
            Some([low, high]) => {
                low.weighted_cofactors(weight) * &high.product
                    + high.weighted_cofactors(weight) * &low.product
            }
            None => weight(self.primes.start).into(),
        }
    }
}

/// Distinct primes, prepared to combine many lists of residues.
pub(crate) struct ChineseRemainders<'a> {
    primes: &'a [u64],
    tree: ProductTree,
    /// Modulo each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
}

impl<'a> ChineseRemainders<'a> {
    pub(crate) fn new(primes: &'a [u64]) -> Self {
        let (tree, mut inverses) = (ProductTree::new(primes), Vec::new());
        tree.cofactors(&1_u8.into(), &mut inverses);
        for (inverse, &p) in inverses.iter_mut().zip(primes) {
            *inverse = i128::from(*inverse).extended_gcd(&p.into()).x.rem_euclid(p.into()) as u64;
        }
        Self { primes, tree, inverses }
    }

    pub(crate) fn modulus(&self) -> &BigUint {
        &self.tree.product
    }

    /// The number below the modulus that is `residue(i)` modulo prime number `i`.
    pub(crate) fn combine(&self, residue: &dyn Fn(usize) -> u64) -> BigUint {
        let weight =
            |i| (u128::from(residue(i)) * u128::from(self.inverses[i]) % u128::from(self.primes[i])) as u64;
        self.tree.weighted_cofactors(&weight) % self.modulus()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remainders_combine_to_the_number() {
        let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !u64::is_multiple_of(*n, divisor));
        for count in [1, 2, 3, 100] {
            let primes: Vec<u64> = ((1 << 20)..).filter(is_prime).take(count).collect();
            let (n, mut residues) = (BigUint::from(7_u8).pow(900), Vec::new());
            ProductTree::new(&primes).remainders(&n, 128, &mut |run, remainder| {
                assert!(remainder.bits() <= 128 && run.start == residues.len());
                residues.extend(primes[run].iter().flat_map(|&p| (remainder % p).to_u64()));
            });
            let remainders = ChineseRemainders::new(&primes);
            assert_eq!(remainders.combine(&|i| residues[i]), n % primes.iter().product::<BigUint>());
        }
    }
}
