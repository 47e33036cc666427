//! The driver of `interpolate`: chooses fields, retries unlucky points, and checks the answer.

mod lowest_terms;
#[cfg(test)]
mod tests;

use self::lowest_terms::are_coprime;
use super::claim::{Claim, Verdict};
use super::image_field::{ImageField, TEST_ERROR, weight};
use super::{Certainty, Source};
use crate::base::{Error, Random, Result};
use crate::circuit::{BlackBox, Circuit, Program, zero_denominator};
use crate::field::{FieldSpec, FiniteField, FiniteSpec, FiniteVisitor};
use crate::interpolate::{list_from_images, rational_functions};
use crate::points::Points;
use crate::sparse::Portable;

/// Attempts in a field that is too large for bad luck to repeat, or that grows with each.
const ATTEMPTS: usize = 6;

/// Attempts for a program over GF(p), whose field cannot grow.
const FIXED_FIELD_ATTEMPTS: usize = 100;

/// A circuit that is undefined at this many points of large fields is taken to be undefined everywhere.
const POLES: usize = 4;

/// Functions over their least common denominator.
#[derive(Clone, Debug)]
pub(crate) struct Fractions {
    /// Monic over a finite field. Over Q all coefficients are coprime integers, and its first is positive.
    pub(crate) denominator: Portable,
    pub(crate) numerators: Vec<Portable>,
    pub(crate) certainty: Certainty,
    /// What the error bound assumes of an outside program.
    pub(crate) assumed_degree: Option<u64>,
}

/// Recovers the outputs of a source from their values alone.
pub(crate) fn interpolate(field: &FieldSpec, source: Source, points: &mut Points) -> Result<Fractions> {
    match source {
        Source::Explicit(poly) => {
            solve(field, BlackBox::Circuit(&Circuit::of_polynomials(field, vec![poly])), points)
        }
        Source::Circuit(circuit) if circuit.outputs.is_empty() => {
            Err(Error::input("the circuit has no outputs"))
        }
        Source::Circuit(circuit) => solve(field, BlackBox::Circuit(&circuit), points),
        Source::Program { command, variables } => {
            solve(field, BlackBox::Program(&Program::start(&command, variables)?), points)
        }
    }
}

fn solve(field: &FieldSpec, black_box: BlackBox, points: &mut Points) -> Result<Fractions> {
    let (random, mut error) = (&mut points.random().fork(), TEST_ERROR);
    let mut assumed_degree = None;
    let mut accept = |guess: &[Portable], random: &mut Random| {
        if !are_coprime(field, guess, black_box.variables(), random)? {
            return Ok(false);
        }
        // Every wrong guess has its chance.
        error += TEST_ERROR;
        if let BlackBox::Circuit(circuit) = black_box {
            return agrees(field, circuit, guess, random);
        }
        let claim = Claim(guess.iter().map(|poly| vec![(poly, 1)]).collect());
        if let Verdict::Holds { assumed_degree: degree } = claim.test(field, black_box, random)? {
            assumed_degree = Some(degree);
        }
        Ok(assumed_degree.is_some())
    };
    let mut attempt =
        |image: &ImageField, number| image.spec.visit(Attempt { image, black_box, points, number });
    let mut found = None;
    match field {
        FieldSpec::Rationals => {
            let mut image = |prime: &FiniteSpec, _: &mut Random| {
                let mut attempts = (0..ATTEMPTS).map(|number| attempt(&ImageField::of(prime), number));
                attempts.find_map(Result::transpose).transpose()
            };
            found = list_from_images(random, &mut image, &mut accept)?;
        }
        FieldSpec::Finite(spec) => {
            let fixed = matches!(black_box, BlackBox::Program(_));
            for number in 0..if fixed { FIXED_FIELD_ATTEMPTS } else { ATTEMPTS } {
                let bits = if fixed { 0 } else { 20 + 10 * number as u64 };
                if let Some(guess) = attempt(&ImageField::with_bits(field, bits, random)?, number)?
                    && accept(&guess, random)?
                {
                    found = Some(guess);
                    break;
                }
            }
            if fixed && found.is_none() && spec.characteristic.bits() < 40 {
                return Err(too_few_points(spec));
            }
        }
    }
    let mut numerators = found.ok_or_else(|| match black_box {
        BlackBox::Circuit(_) => zero_denominator(),
        BlackBox::Program(_) => {
            Error::input("the black box is undefined nearly everywhere, or not a rational function")
        }
    })?;
    Ok(Fractions {
        denominator: numerators.remove(0),
        numerators,
        certainty: Certainty::Probable(error),
        assumed_degree,
    })
}

fn too_few_points(spec: &FiniteSpec) -> Error {
    Error::input(format!(
        "GF({}) has too few points at which the black box is defined to determine functions of its degree, \
         and an outside program cannot be asked in an extension field; give them as `functions` or a `circuit`",
        spec.characteristic
    ))
}

struct Attempt<'a> {
    image: &'a ImageField,
    black_box: BlackBox<'a>,
    points: &'a mut Points,
    number: usize,
}

impl FiniteVisitor for Attempt<'_> {
    type Output = Result<Option<Vec<Portable>>>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        let oracle = self.black_box.over(&field, self.image.generator(&field).as_ref())?;
        let found = rational_functions(&oracle, self.points, self.number)?;
        Ok(found.and_then(|polys| polys.iter().map(|poly| self.image.export(&field, poly)).collect()))
    }
}

/// Whether a circuit agrees with a denominator and numerators. A wrong guess passes with probability below
/// `TEST_ERROR`.
fn agrees(field: &FieldSpec, circuit: &Circuit, guess: &[Portable], random: &mut Random) -> Result<bool> {
    let (black_box, guess) = (BlackBox::Circuit(circuit), &Circuit::of_polynomials(field, guess.to_vec()));
    let size = weight(field, circuit) + weight(field, guess);
    for _ in 0..POLES {
        let image = &ImageField::for_test(field, &size, random)?;
        if let Some(agrees) = image.spec.visit(Comparison { image, black_box, guess, random })? {
            return Ok(agrees);
        }
    }
    Ok(false)
}

/// Compares at one uniform point, unless the box is undefined there.
struct Comparison<'a> {
    image: &'a ImageField,
    black_box: BlackBox<'a>,
    guess: &'a Circuit,
    random: &'a mut Random,
}

impl FiniteVisitor for Comparison<'_> {
    type Output = Result<Option<bool>>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        let point: Vec<_> = (0..self.guess.variables).map(|_| field.random(self.random)).collect();
        let at =
            |black_box: BlackBox| black_box.over(&field, self.image.generator(&field).as_ref())?.at(&point);
        let (given, guessed) = (at(self.black_box)?, at(BlackBox::Circuit(self.guess))?);
        Ok(given.zip(guessed).map(|(given, guessed)| {
            given.iter().map(|value| field.mul(value, &guessed[0])).eq(guessed[1..].iter().cloned())
        }))
    }
}
