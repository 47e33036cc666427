//! A list of polynomials over Q, from its images modulo random primes.

use super::Remaindering;
use crate::base::{Error, Random, Result, limits};
use crate::field::{FiniteField, FiniteSpec, Integer, Integers, Ring, random_prime};
use crate::sparse::{Poly, Portable};

/// Vector kernels serve primes of this size.
const PRIME_BITS: u32 = 50;

/// Gives the list modulo a prime, up to one common scalar. The first polynomial is not zero.
type Image<'a> = &'a mut dyn FnMut(&FiniteSpec, &mut Random) -> Result<Option<Vec<Portable>>>;

/// The list with coprime integer coefficients, the very first positive, as soon as `accept` takes a guess
/// at it. An image that is missing ends the search.
pub(crate) fn list_from_images(
    random: &mut Random,
    image: Image,
    accept: &mut dyn FnMut(&[Portable], &mut Random) -> Result<bool>,
) -> Result<Option<Vec<Portable>>> {
    // One wrong image spoils all later guesses, so the search starts afresh with ever more primes.
    let mut budget = 8;
    loop {
        let (mut combined, mut next_guess): (Option<Remaindering>, _) = (None, 1);
        for primes in 1..=budget {
            let field = random_prime(PRIME_BITS, random);
            let Some(list) = image(&field.spec(), random)? else { return Ok(None) };
            let residues = stacked(&list).map(&field, |c| field.integer(c));
            combined.iter_mut().for_each(|combined| combined.add(&field, &residues));
            let combined = combined.get_or_insert_with(|| Remaindering::new(&field, &residues));
            if primes == next_guess || primes == budget {
                next_guess += 1 + primes / 8;
                let guess = combined.guess().map(|guess| unstacked(&guess, list.len()));
                if let Some(guess) = guess
                    && accept(&guess, random)?
                {
                    return Ok(Some(guess));
                }
            }
        }
        if budget * u64::from(PRIME_BITS - 1) > 2 * limits::RECONSTRUCTED_BITS {
            let limit = limits::RECONSTRUCTED_BITS;
            return Err(Error::limit(format!(
                "a coefficient of the answer passes the limit of {limit} bits"
            )));
        }
        budget *= 4;
    }
}

/// One polynomial, with a new first variable whose exponent falls along the list.
fn stacked(list: &[Portable]) -> Poly<Integer> {
    let terms = list.iter().zip((0..list.len() as u64).rev()).flat_map(|(poly, place)| {
        poly.numerator.terms().map(move |(exponents, c)| ([&[place], &exponents[..]].concat(), c.clone()))
    });
    Poly::from_terms(&Integers, list[0].numerator.variables() + 1, terms)
}

fn unstacked(stack: &Poly<Integer>, count: usize) -> Vec<Portable> {
    let mut lists = vec![Vec::new(); count];
    stack
        .terms()
        .for_each(|(exponents, c)| lists[exponents[0] as usize].push((exponents[1..].to_vec(), c.clone())));
    lists
        .into_iter()
        .rev()
        .map(|terms| Poly::from_terms(&Integers, stack.variables() - 1, terms).into())
        .collect()
}
