//! Equal-degree factoring by random traces (Cantor and Zassenhaus; von zur Gathen and Shoup).

use super::distinct_degree::Part;
use super::frobenius::Frobenius;
use super::modulus::Modulus;
use super::quadratic::quadratic_factors;
use crate::base::{Random, deadline};
use crate::field::FiniteField;
use crate::univariate::arithmetic::trimmed;
use crate::univariate::{Dense, add, gcd, quotient, recurrence, rem, scale, sub};

/// Up to this degree a trace is summed term by term, and beyond it by doubling.
const SHORT_TRACE: usize = 16;

/// The irreducible factors of a part.
pub(in crate::univariate) fn equal_degree<F: FiniteField>(
    field: &F,
    part: Part<F>,
    random: &mut Random,
) -> Vec<Dense<F>> {
    let Part { poly, degree, image } = part;
    // Each piece comes with a residue that is a constant modulo every irreducible factor.
    let first = if degree == 1 { vec![field.zero(), field.one()] } else { Vec::new() };
    let (mut pending, mut factors) = (vec![(poly, first)], Vec::new());
    while let Some((piece, separator)) = pending.pop() {
        deadline::check();
        let count = (piece.len() - 1) / degree;
        if count == 1 {
            factors.push(piece);
            continue;
        }
        if let Some(linear) = quadratic_factors(field, &piece, random) {
            factors.extend(linear);
            continue;
        }
        let modulus = Modulus::new(field, &piece);
        let mut separator = modulus.reduce(&separator);
        while separator.len() <= 1 {
            separator = random_trace(&modulus, &modulus.reduce(&image), degree, random);
        }
        let divisors = if degree > 1 && 2 * (count as u64) < field.order().bits() {
            by_values(&modulus, &separator, count, random)
        } else {
            vec![by_character(&modulus, &separator, random)]
        };
        let rest = divisors.iter().fold(piece, |rest, divisor| quotient(field, &rest, divisor));
        let pieces = divisors.into_iter().chain([rest]).filter(|piece| piece.len() > 1);
        pending.extend(pieces.map(|piece| (piece, separator.clone())));
    }
    factors
}

fn random_residue<F: FiniteField>(modulus: &Modulus<F>, random: &mut Random) -> Dense<F> {
    trimmed(modulus.field, (0..modulus.degree()).map(|_| modulus.field.random(random)).collect())
}

/// The sum of the `degree` conjugates of a random residue. `image` is `x^q`.
fn random_trace<F: FiniteField>(
    modulus: &Modulus<F>,
    image: &[F::Elem],
    degree: usize,
    random: &mut Random,
) -> Dense<F> {
    let (field, a) = (modulus.field, random_residue(modulus, random));
    let frobenius = Frobenius::new(modulus, image, 1, degree.min(SHORT_TRACE) - 1);
    let extended = |trace: Dense<F>| add(field, &a, &frobenius.apply(modulus, &trace));
    if degree <= SHORT_TRACE {
        return (1..degree).fold(a.clone(), |trace, _| extended(trace));
    }
    let (mut trace, mut image) = (a.clone(), image.to_vec());
    for bit in (0..degree.ilog2()).rev() {
        let leap = Frobenius::new(modulus, &image, degree >> (bit + 1), 2);
        (trace, image) = (add(field, &trace, &leap.apply(modulus, &trace)), leap.apply(modulus, &image));
        if degree >> bit & 1 == 1 {
            (trace, image) = (extended(trace), frobenius.apply(modulus, &image));
        }
    }
    trace
}

/// A divisor that holds each value of the separator with probability about one half.
fn by_character<F: FiniteField>(
    modulus: &Modulus<F>,
    separator: &[F::Elem],
    random: &mut Random,
) -> Dense<F> {
    let field = modulus.field;
    let test = if field.word_characteristic() == Some(2) {
        let a = scale(field, separator, &field.random_nonzero(random));
        (1..field.degree()).fold(a.clone(), |trace, _| add(field, &a, &modulus.mul(&trace, &trace)))
    } else {
        let a = add(field, separator, &[field.random(random)]);
        sub(field, &modulus.pow(&a, &(field.order() >> 1)), &[field.one()])
    };
    gcd(field, &modulus.poly, &test)
}

/// One divisor for each value of the separator, bar an unlucky few. The values are the roots of its
/// minimal polynomial, whose degree is at most `count`, so the costly powers are taken modulo that.
fn by_values<F: FiniteField>(
    modulus: &Modulus<F>,
    separator: &[F::Elem],
    count: usize,
    random: &mut Random,
) -> Vec<Dense<F>> {
    let (field, projection) = (modulus.field, random_residue(modulus, random));
    let powers = std::iter::successors(Some(vec![field.one()]), |power| Some(modulus.mul(power, separator)));
    let sequence: Vec<_> = powers.take(2 * count).map(|power| field.dot(&power, &projection)).collect();
    let minimal = recurrence(field, &sequence).expect("the sequence is recurrent");
    if minimal.len() == 1 {
        return Vec::new();
    }
    let values = equal_degree(field, Part { poly: minimal, degree: 1, image: Vec::new() }, random);
    let mut rest = modulus.poly.clone();
    let divisor = |linear: &Dense<F>| {
        let divisor = gcd(field, &rest, &add(field, &rem(field, separator, &rest), &linear[..1]));
        rest = quotient(field, &rest, &divisor);
        divisor
    };
    values.iter().map(divisor).collect()
}
