//! Evaluation points. Every search for a point that avoids the zeros of a polynomial draws from here.

use crate::base::Random;
use crate::field::{FiniteField, is_word_prime};

/// Where evaluation points come from. Points affect the time taken, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointSource {
    /// A seeded generator, with the Klivans-Spielman hitting set as the fallback of a search.
    #[default]
    Seeded,
    /// The Klivans-Spielman hitting set from the start.
    KlivansSpielman,
}

/// A seeded search draws this many points before every other one comes from the hitting set.
const SEEDED_ATTEMPTS: usize = 4;

/// The points of one problem.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    source: PointSource,
    random: Random,
    /// How many points of the hitting set have been used.
    position: u64,
}

impl Points {
    pub(crate) fn new(source: PointSource, seed: u64) -> Self {
        Self { source, random: Random::new(seed), position: 0 }
    }

    /// For choices that are not points: primes, splitting polynomials, identity tests with an error bound.
    pub(crate) fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// The next point, with no zero coordinate, for a search that has already failed `attempt` times.
    pub(crate) fn next<F: FiniteField>(
        &mut self,
        field: &F,
        variables: usize,
        attempt: usize,
    ) -> Vec<F::Elem> {
        if self.uses_hitting_set(attempt) {
            return self.hitting_point(field, variables);
        }
        (0..variables).map(|_| field.random_nonzero(&mut self.random)).collect()
    }

    /// Like `next`, for a point that is also used over Z: seeded coordinates are at most `2^bits`.
    pub(crate) fn next_small(
        &mut self,
        field: &crate::field::WordPrime,
        variables: usize,
        attempt: usize,
        bits: u32,
    ) -> Vec<u64> {
        if self.uses_hitting_set(attempt) {
            return self.hitting_point(field, variables);
        }
        let bound = (field.modulus() - 1).min(1 << bits.min(63));
        (0..variables).map(|_| 1 + self.random.below(bound)).collect()
    }

    fn uses_hitting_set(&self, attempt: usize) -> bool {
        self.source == PointSource::KlivansSpielman || (attempt >= SEEDED_ATTEMPTS && attempt % 2 == 1)
    }

    /// Klivans and Spielman's points are `(z^(k^i mod q))_i`. For a prime `q` large against the number
    /// of terms, most `k` keep the terms apart, and then few `z` are roots. The number of terms is not
    /// known here, so `q` grows along the sequence, and `k` and `z` follow a fixed enumeration.
    fn hitting_point<F: FiniteField>(&mut self, field: &F, variables: usize) -> Vec<F::Elem> {
        self.position += 1;
        let lowest = (variables as u64 + 16).pow(2) * (self.position + 64);
        let q = (lowest..).find(|&n| is_word_prime(n)).expect("there is always a larger prime");
        let mut enumeration = Random::new(self.position);
        let (k, z) = (2 + enumeration.below(q - 2), field.random_nonzero(&mut enumeration));
        let next = |&power: &u64| Some((u128::from(power) * u128::from(k) % u128::from(q)) as u64);
        std::iter::successors(Some(1), next).take(variables).map(|power| field.pow(&z, power)).collect()
    }
}
