//! The three steps in turn, and the questions that need only some of them.

use std::collections::BTreeMap;

use super::frobenius::{Frobenius, image_of_x};
use super::modulus::Modulus;
use super::{distinct_degree, equal_degree, quadratic, square_free};
use crate::base::Random;
use crate::field::FiniteField;
use crate::univariate::{Dense, Powers, add, gcd, monic, mul, quotient, scale, sub};

/// Beyond this degree, a search for small factors saves gcds by first separating their product.
const HUGE_DEGREE: usize = 1000;

/// The monic irreducible factors of a non-zero `f`, with multiplicities.
pub(crate) fn factor_finite<F: FiniteField>(field: &F, f: &[F::Elem], random: &mut Random) -> Powers<F> {
    small_factors(field, f, f.len(), random)
}

/// The factors of degree at most `max_degree`. The rest of `f` is not factored.
pub(crate) fn small_factors<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    max_degree: usize,
    random: &mut Random,
) -> Powers<F> {
    let parts = match max_degree {
        0 => Vec::new(),
        1..=32 if f.len() > HUGE_DEGREE => {
            square_free(field, &smooth_part(field, &monic(field, f), max_degree))
        }
        _ => square_free(field, f),
    };
    let mut factors = Vec::new();
    for (radical, times) in parts {
        if let Some(found) = quadratic::quadratic_factors(field, &radical, random) {
            let small = found.into_iter().filter(|factor| factor.len() - 1 <= max_degree);
            factors.extend(small.map(|factor| (factor, times)));
            continue;
        }
        for part in distinct_degree(field, &radical, max_degree, false) {
            factors.extend(equal_degree(field, part, random).into_iter().map(|factor| (factor, times)));
        }
    }
    factors
}

/// The largest divisor of a monic `f` with no irreducible factor above `max_degree`, by one large gcd.
fn smooth_part<F: FiniteField>(field: &F, f: &[F::Elem], max_degree: usize) -> Dense<F> {
    let modulus = Modulus::new(field, f);
    let (x, mut image) = ([field.zero(), field.one()], image_of_x(&modulus));
    let frobenius = (max_degree > 1).then(|| Frobenius::new(&modulus, &image, 1, max_degree - 1));
    let mut product = vec![field.one()];
    for degree in 1..=max_degree {
        if let Some(frobenius) = frobenius.as_ref().filter(|_| degree > 1) {
            image = frobenius.apply(&modulus, &image);
        }
        // Every smaller degree divides one of the upper half.
        if 2 * degree > max_degree {
            product = modulus.mul(&product, &sub(field, &image, &x));
        }
    }
    let mut smooth = gcd(field, f, &product);
    loop {
        let more = gcd(field, &quotient(field, f, &smooth), &smooth);
        if more.len() == 1 {
            return smooth;
        }
        smooth = mul(field, &smooth, &more);
    }
}

/// Whether `f` is irreducible. A constant is not.
pub(crate) fn is_irreducible<F: FiniteField>(field: &F, f: &[F::Elem]) -> bool {
    f.len() > 1 && distinct_degree(field, &monic(field, f), f.len(), true)[0].degree == f.len() - 1
}

/// The sum of `(exponent, coefficient)` terms of any degree, modulo a polynomial of positive degree.
pub(crate) fn sparse_rem<F: FiniteField>(
    field: &F,
    terms: &BTreeMap<u64, F::Elem>,
    modulus: &[F::Elem],
) -> Dense<F> {
    let modulus = Modulus::new(field, &monic(field, modulus));
    let x = modulus.reduce(&[field.zero(), field.one()]);
    terms.iter().fold(Vec::new(), |sum, (&exponent, coefficient)| {
        crate::base::deadline::check();
        add(field, &sum, &scale(field, &modulus.pow(&x, &exponent.into()), coefficient))
    })
}
