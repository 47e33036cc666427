//! Prime ideals of a number field, and the way back from all those above one prime.
//!
//! Only primes that keep the modulus square-free and of full degree are used. There Z[a] is the whole ring of
//! integers, so Gauss's lemma holds, and the ideals are the factors of the modulus.

use std::collections::BTreeMap;

use crate::arith::Integer;
use crate::arith::field::{FiniteField, FiniteSpec, Integers, NumberSpec, Ring, WordPrime, with_field};
use crate::base::{Random, deadline};
use crate::model::Polynomial;
use crate::poly::sparse::Poly;
use crate::poly::univariate;

/// At least one prime in `d` has an ideal of degree 1. One is sought among this many times `d` primes.
pub(super) const TRIALS_PER_DEGREE: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Ideal {
    pub(super) field: NumberSpec,
    /// The prime, with the monic factor of the modulus even if that is linear.
    pub(super) factor: FiniteSpec,
}

impl Ideal {
    /// An ideal of the lowest degree above one of the `primes`. Vector kernels serve only those of degree 1, so
    /// about `work` word operations are spent on finding a prime that has many. `primes` learns how many were
    /// unusable, since every prime of one length may divide the discriminant.
    pub(super) fn draw(
        field: &NumberSpec,
        primes: &dyn Fn(u64, &mut Random) -> FiniteSpec,
        work: usize,
        random: &mut Random,
    ) -> Self {
        let (degree, mut best, mut trials) = (field.degree(), None::<(usize, FiniteSpec)>, 0);
        // Past degree 6, only a small Galois group has enough primes that split, and there one root brings many.
        let affordable = if degree <= 6 { work / (20_000 + 400 * degree * degree) } else { 0 };
        let mut unusable = 0;
        loop {
            deadline::check();
            let prime = primes(unusable, random);
            let Some(roots) = with_field!(prime, prime => image(prime, field).map(|modulus| univariate::count_roots(prime, &modulus)))
            else {
                unusable += 1;
                continue;
            };
            let (roots, prime) =
                best.insert(best.clone().filter(|best| best.0 >= roots).unwrap_or((roots, prime)));
            trials += 1;
            if *roots == degree
                || trials >= affordable && (*roots > 0 || trials >= TRIALS_PER_DEGREE * degree)
            {
                return Self::above(field, prime, if *roots > 0 { 1 } else { degree }).swap_remove(0);
            }
        }
    }

    /// The ideals above a usable prime that have at most the given degree, by ascending degree.
    pub(super) fn above(field: &NumberSpec, prime: &FiniteSpec, max_degree: usize) -> Vec<Self> {
        let random = &mut Random::in_order();
        let mut factors: Vec<Vec<Integer>> = with_field!(prime, prime => {
            let factors = univariate::small_factors(prime, &image(prime, field).unwrap_or_default(), max_degree, random);
            factors.iter().map(|(factor, _)| factor.iter().flat_map(|c| prime.coordinates(c)).collect()).collect()
        });
        factors.sort_by_key(Vec::len);
        let characteristic = &prime.characteristic;
        let ideal = |modulus: Vec<Integer>| Self {
            field: field.clone(),
            factor: FiniteSpec { characteristic: characteristic.clone(), modulus: modulus.into() },
        };
        factors.into_iter().map(ideal).collect()
    }

    /// The image of the generator in the residue field.
    pub(super) fn root<F: FiniteField>(&self, field: &F) -> F::Elem {
        match &self.factor.modulus[..] {
            [constant, _] => field.neg(&field.integer(constant)),
            _ => field.element(&[Integer::ZERO, Integer::ONE]),
        }
    }
}

/// The monic modulus, if the prime is usable.
fn image<F: FiniteField>(prime: &F, field: &NumberSpec) -> Option<Vec<F::Elem>> {
    let modulus: Vec<_> = field.modulus.iter().map(|c| prime.integer(c)).collect();
    univariate::is_separable(prime, &modulus).then(|| univariate::monic(prime, &modulus))
}

/// Chinese remaindering over all the ideals above one prime.
pub(super) struct Coordinates {
    prime: WordPrime,
    /// By ideal and by power of its root, the element that has this image there and vanishes at the others.
    bases: Vec<Vec<Vec<u64>>>,
}

impl Coordinates {
    pub(super) fn new(prime: WordPrime, ideals: &[&Ideal]) -> Self {
        let (field, modulus) = (&prime, image(&prime, &ideals[0].field).unwrap_or_default());
        let basis = |ideal: &&Ideal| {
            deadline::check();
            let factor: Vec<_> = ideal.factor.modulus.iter().map(|c| field.integer(c)).collect();
            let others = univariate::quotient(field, &modulus, &factor);
            let inverse =
                univariate::inverse_mod(field, &others, &factor).expect("the modulus is square-free");
            let times_root = |c: &Vec<u64>| Some(univariate::rem(field, &[&[0], &c[..]].concat(), &modulus));
            std::iter::successors(Some(univariate::mul(field, &others, &inverse)), times_root)
                .take(factor.len() - 1)
                .collect()
        };
        Self { prime, bases: ideals.iter().map(basis).collect() }
    }

    /// The polynomial over the number field, modulo the prime, that has one given image at each ideal.
    pub(super) fn of(&self, images: &[&Polynomial]) -> Polynomial {
        let (mut sums, degree) =
            (BTreeMap::<Vec<u64>, Vec<u64>>::new(), self.bases.iter().map(Vec::len).sum());
        for (image, basis) in images.iter().zip(&self.bases) {
            for (mut exponents, c) in image.numerator.terms() {
                deadline::check();
                let power = if basis.len() > 1 { exponents.pop().unwrap_or(0) } else { 0 };
                let sum = sums.entry(exponents).or_insert_with(|| vec![0; degree]);
                self.prime.add_multiple(sum, &self.prime.integer(c), &basis[power as usize]);
            }
        }
        let variables = images[0].numerator.variables() - usize::from(self.bases[0].len() > 1);
        let support =
            Poly::from_terms(&Integers, variables, sums.keys().rev().map(|key| (key.clone(), Integer::ONE)));
        let sums: Vec<_> = sums.into_values().rev().collect();
        Polynomial::with_generator(&support.support(), degree, &|term| {
            sums[term].iter().map(|&c| c.into()).collect()
        })
        .into()
    }
}

/// The discriminant is the product of all primes of 6 bits.
#[test]
fn an_ideal_is_found_if_every_prime_of_its_length_is_ramified() {
    let product: i64 = [37, 41, 43, 47, 53, 59, 61].iter().product();
    let field = NumberSpec { modulus: [(-product).into(), Integer::ZERO, Integer::ONE].into() };
    for mut random in [Random::new(1), Random::in_order()] {
        assert!(super::ResidueField::random_ideal(&field, 6, 0, &mut random).spec.characteristic.bits() > 6);
    }
}
