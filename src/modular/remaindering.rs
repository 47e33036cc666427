//! From residues modulo many primes to integers, and to a polynomial over Z up to a scalar.

use std::collections::HashSet;

use crate::arith::field::{
    ChineseRemainders, Integers, Ring, WordPrime, denominator_below, is_word_prime, rational_reconstruction,
};
use crate::arith::{BigInt, Euclid, Integer, ToPrimitive};
use crate::base::deadline;
use crate::poly::sparse::Poly;

/// A residue this many bits shorter than the modulus is taken for an integer.
const MARGIN: u64 = 12;

/// A prime, and a polynomial whose coefficients are residues modulo it.
type Image<'a> = (WordPrime, &'a Poly<Integer>);

/// The longest primes that the vector kernels take have this many bits.
const PRIME_BITS: u64 = 50;

/// Those primes, in descending order.
pub(super) fn descending_primes() -> impl Iterator<Item = WordPrime> {
    (1..1 << PRIME_BITS).rev().filter(|&n| is_word_prime(n)).map(WordPrime::new)
}

/// How many of them determine an integer of so many bits, with its sign.
pub(super) fn prime_count(bits: u64) -> usize {
    (bits + 1).div_ceil(PRIME_BITS - 1) as usize
}

/// Primes that determine an integer of so many bits.
pub(crate) fn primes_for(bits: u64) -> Vec<WordPrime> {
    descending_primes().inspect(|_| deadline::check()).take(prime_count(bits)).collect()
}

/// A guess at the primitive polynomial, if the images look like those of fractions with one denominator
/// and the last `confirmations` of them agree with it. No image is zero.
pub(super) fn reconstruct(images: &[Image], confirmations: usize) -> Option<Poly<Integer>> {
    let (images, further) = images.split_at(images.len().checked_sub(confirmations)?);
    // An unlucky prime lowers the first monomial or hides a term.
    let fullest = images.iter().map(|(_, image)| image.support());
    let support =
        fullest.max_by_key(|support| (support.layout().unpacked(support.monomial(0)), support.len()))?;
    let mut seen = HashSet::new();
    let is_usable = |(field, image): &&Image| image.support() == support && seen.insert(field.modulus());
    let (primes, images): (Vec<WordPrime>, Vec<&[Integer]>) =
        images.iter().filter(is_usable).map(|(field, image)| (*field, image.coefficients())).unzip();
    let remainders = ChineseRemainders::new(&primes);
    let residues = (0..support.len()).map(|term| {
        if primes.len() > 1 {
            deadline::check();
        }
        remainders.number(|prime| primes[prime].integer(&images[prime][term]))
    });
    let guess = support.with_coefficients(cleared(residues, remainders.modulus())?).primitive();
    let agrees = |(field, image): &Image| {
        let [ours, theirs] = [&guess, *image].map(|poly| poly.map(field, |c| field.integer(c)));
        ours.monic(field) == theirs.monic(field)
    };
    further.iter().all(agrees).then_some(guess)
}

/// The numerators of fractions with these residues over one short denominator, if there are such. It reads
/// no further than the first residue that rules them out.
fn cleared(residues: impl Iterator<Item = Integer>, modulus: &BigInt) -> Option<Vec<Integer>> {
    let (mut denominator, mut numerators) = (Integer::ONE, Vec::new());
    let scaled = |residue: &Integer, scale: &Integer| Integers.mul(residue, scale).balanced(modulus);
    for residue in residues {
        let numerator = if denominator == Integer::ONE { residue } else { scaled(&residue, &denominator) };
        let is_long = numerator.bits() + MARGIN > modulus.bits();
        let missing = if is_long {
            denominator_of(&numerator.big().mod_floor(modulus), modulus)?.into()
        } else {
            Integer::ONE
        };
        numerators.push(numerator);
        if missing != Integer::ONE {
            denominator = Integers.mul(&denominator, &missing);
            if denominator.bits() > modulus.bits() / 2 + 1 {
                return None;
            }
            deadline::check();
            numerators.iter_mut().for_each(|numerator| *numerator = scaled(numerator, &missing));
        }
    }
    // With a denominator that is a unit, the guess has the given images: irreducibility rests on that.
    (denominator.gcd(&modulus.clone().into()) == Integer::ONE).then_some(numerators)
}

/// The denominator of a likely fraction with this non-negative residue.
fn denominator_of(residue: &BigInt, modulus: &BigInt) -> Option<BigInt> {
    if modulus.bits() <= 64 {
        return Some(rational_reconstruction(residue, modulus)?.1);
    }
    // Most residues are those of some fraction. With a few bits to spare, a wrong guess ends at its first.
    short_denominator(residue, modulus)
        .or_else(|| denominator_below(residue, modulus, modulus.bits() / 2 - MARGIN / 4))
}

/// The denominator of a long fraction with this residue, if it has at most 51 bits. Such a fraction shows with half
/// the primes that one of unknown proportions needs, and in the leading bits alone.
fn short_denominator(residue: &BigInt, modulus: &BigInt) -> Option<BigInt> {
    let cut = modulus.bits().checked_sub(127)?;
    let (mut previous, mut current) =
        (((modulus >> cut).to_u128()?, 0), ((residue >> cut).to_u128()?, 1_u128));
    while current.1 >> 51 == 0 {
        // The dropped bits change a remainder by less than its cofactor.
        if u64::from(current.0.max(current.1).ilog2() + current.1.ilog2()) + 2 * MARGIN <= 125 {
            return Some(current.1.into());
        }
        let quotient = previous.0 / current.0;
        let next = (previous.0 - quotient * current.0, previous.1 + quotient * current.1);
        previous = std::mem::replace(&mut current, next);
    }
    None
}
