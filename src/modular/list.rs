//! A list of polynomials up to one common scalar, from its images.

use super::search::{Outcome, Search, Unknowns};
use super::{CoefficientRing, ResidueField, Residues};
use crate::arith::Integer;
use crate::base::{Attempt, Error, Random, Result, Unlucky, limits};
use crate::field::{FieldSpec, FiniteSpec, GeneralField, Integers, Ring};
use crate::model::Polynomial;
use crate::sparse::Poly;

/// Vector kernels serve primes of this size.
const PRIME_BITS: u32 = 50;

/// Gives the list in a field, up to one common scalar. The first polynomial is not zero.
type Image<'a> = &'a mut dyn FnMut(&ResidueField, &mut Random) -> Result<Option<Vec<Polynomial>>>;
type Check<'a> = &'a mut dyn FnMut(&[Polynomial], &mut Random) -> Result<bool>;

/// The list with coprime integer coefficients, the very first positive, as soon as `check` takes a guess
/// at it. An image that is missing ends the search.
pub(crate) fn list_from_images(
    random: &mut Random,
    image: Image,
    check: Check,
) -> Result<Option<Vec<Polynomial>>> {
    let mut list = List { extensions: None, random, image, check, guess: Vec::new(), is_missing: false };
    // One wrong image spoils all later guesses, so the search starts afresh with ever more primes.
    let mut most_fields = 8;
    while (Search { most_fields, ..Search::new(&Integers) }).run(&mut list)? != Outcome::Solved {
        let limit = limits::RECONSTRUCTED_BITS;
        if list.is_missing {
            return Ok(None);
        } else if most_fields as u64 * u64::from(PRIME_BITS - 1) > 2 * limit {
            return Err(Error::limit(format!(
                "a coefficient of the answer passes the limit of {limit} bits"
            )));
        }
        most_fields *= 4;
    }
    Ok(Some(list.guess))
}

/// The same over a finite field, from one of at most that many `attempts`. Each is made in an extension
/// with `2^bits(attempt)` elements.
pub(crate) fn list_from_extensions(
    spec: &FiniteSpec,
    bits: &dyn Fn(usize) -> u64,
    attempts: usize,
    random: &mut Random,
    image: Image,
    check: Check,
) -> Result<Option<Vec<Polynomial>>> {
    let (ring, field) = (&GeneralField::new(spec), &FieldSpec::Finite(spec.clone()));
    let mut list =
        List { extensions: Some((field, bits)), random, image, check, guess: Vec::new(), is_missing: false };
    let outcome =
        Search { most_fields: attempts, patience: attempts - 1, ..Search::new(ring) }.run(&mut list)?;
    Ok((outcome == Outcome::Solved).then_some(list.guess))
}

/// The list as one unknown, with a new first variable whose exponent falls along it.
struct List<'a, 'b, 'c> {
    extensions: Option<(&'a FieldSpec, &'a dyn Fn(usize) -> u64)>,
    random: &'a mut Random,
    image: Image<'b>,
    check: Check<'c>,
    guess: Vec<Polynomial>,
    is_missing: bool,
}

impl Unknowns for List<'_, '_, '_> {
    fn field(&mut self, tried: usize) -> Result<ResidueField> {
        match self.extensions {
            Some((field, bits)) => ResidueField::with_bits(field, bits(tried), self.random),
            None => Ok(ResidueField::random_prime(PRIME_BITS.into(), self.random)),
        }
    }

    fn images(&mut self, field: &ResidueField, _: Residues) -> Attempt<Vec<Polynomial>> {
        let list = if self.is_missing { None } else { (self.image)(field, self.random)? };
        self.is_missing = list.is_none() && self.extensions.is_none();
        let list = list.ok_or(Unlucky)?;
        let terms = list.iter().rev().zip(0..).flat_map(|(poly, place)| {
            poly.numerator.terms().map(move |(exponents, c)| ([&[place], &exponents[..]].concat(), c.clone()))
        });
        let stack = Poly::from_terms(&Integers, list[0].numerator.variables() + 1, terms);
        if self.extensions.is_some() {
            return Ok(vec![stack.into()]);
        }
        let field = &field.word_prime();
        Ok(vec![field.export(&stack.map(field, |c| field.integer(c)).monic(field))])
    }

    fn accept(&mut self, guesses: &[Option<Polynomial>]) -> Result<Vec<bool>> {
        let Some(Polynomial { numerator: stack, .. }) = &guesses[0] else { return Ok(vec![false]) };
        let entry = |place| {
            let entry: Poly<Integer> = stack.coefficient_of(0, place);
            let drop_first = |old: &[u64], new: &mut [u64]| new.copy_from_slice(&old[1..]);
            entry
                .map_exponents(&Integers, stack.variables() - 1, entry.individual_degree(), drop_first)
                .into()
        };
        self.guess = (0..=stack.degree(0)).rev().map(entry).collect();
        Ok(vec![(self.check)(&self.guess, self.random)?])
    }
}
