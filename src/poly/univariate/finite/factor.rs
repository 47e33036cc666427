//! The three steps in turn, and the questions that need only some of them.

use super::binary::{OverTwo, packed, unpacked};
use super::bits::Bits;
use super::modulus::Modulus;
use super::polynomials::{Length, Polynomials, Residues};
use super::square_free::square_free_parts;
use super::{Over, Part, distinct_degree, equal_degree};
use crate::arith::field::FiniteField;
use crate::base::{Random, parallel};
use crate::poly::univariate::{Dense, Powers, add, monic, scale};

/// Beyond this degree, a search for small factors saves gcds by first separating their product.
const HUGE_DEGREE: usize = 1000;

/// The monic irreducible factors of a non-zero `f`, with multiplicities.
pub(crate) fn factor_finite<F: FiniteField>(field: &F, f: &[F::Elem], random: &mut Random) -> Powers<F> {
    debug_assert!(!f.is_empty());
    small_factors(field, f, f.len(), random)
}

/// The factors of degree at most `max_degree`. The rest of `f` is not factored.
pub(crate) fn small_factors<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    max_degree: usize,
    random: &mut Random,
) -> Powers<F> {
    match packed(field, f) {
        Some(bits) => all_unpacked(field, &factors_up_to(OverTwo, &bits, max_degree, random)),
        None => factors_up_to(Over(field), &monic(field, f), max_degree, random),
    }
}

/// Monic, square-free, pairwise coprime polynomials with their multiplicities in a non-zero `f`.
pub(crate) fn square_free<F: FiniteField>(field: &F, f: &[F::Elem]) -> Powers<F> {
    match packed(field, f) {
        Some(bits) => all_unpacked(field, &square_free_parts(OverTwo, &bits)),
        None => square_free_parts(Over(field), &monic(field, f)),
    }
}

/// The monic gcd of two non-zero polynomials, then their quotients by it.
pub(crate) fn gcd_and_cofactors<F: FiniteField>(field: &F, f: &Dense<F>, g: &Dense<F>) -> [Dense<F>; 3] {
    fn parts<R: Polynomials>(ring: R, f: &R::Poly, g: &R::Poly) -> [R::Poly; 3] {
        let common = ring.gcd(f, g);
        let cofactor = |h: &R::Poly| if common.len() == 1 { h.clone() } else { ring.quotient(h, &common) };
        let (f, g) = parallel::join_if(50 * common.len(), || cofactor(f), || cofactor(g));
        [common, f, g]
    }
    match packed(field, f).zip(packed(field, g)) {
        Some((f, g)) => parts(OverTwo, &f, &g).map(|bits| unpacked(field, &bits)),
        None => parts(Over(field), f, g),
    }
}

/// The number of roots of a monic, square-free `f` of positive degree.
pub(crate) fn count_roots<F: FiniteField>(field: &F, f: &[F::Elem]) -> usize {
    debug_assert!(f.len() > 1 && field.is_one(&f[f.len() - 1]));
    let parts = distinct_degree(Over(field), &f.to_vec(), 1);
    parts.iter().filter(|part| part.degree == 1).map(Part::count).sum()
}

fn all_unpacked<F: FiniteField>(field: &F, powers: &[(Bits, usize)]) -> Powers<F> {
    powers.iter().map(|(bits, times)| (unpacked(field, bits), *times)).collect()
}

/// [`small_factors`] of a monic `f`.
fn factors_up_to<R: Polynomials>(
    ring: R,
    f: &R::Poly,
    max_degree: usize,
    random: &mut Random,
) -> Vec<(R::Poly, usize)> {
    let parts = match max_degree {
        0 => Vec::new(),
        1..=32 if f.len() > HUGE_DEGREE => square_free_parts(ring, &smooth_part(ring, f, max_degree)),
        _ => square_free_parts(ring, f),
    };
    let mut factors = Vec::new();
    for (radical, times) in parts {
        if let Some(found) = ring.by_formula(&radical, random) {
            let small = found.into_iter().filter(|factor| factor.len() - 1 <= max_degree);
            factors.extend(small.map(|factor| (factor, times)));
            continue;
        }
        for part in distinct_degree(ring, &radical, max_degree) {
            factors.extend(equal_degree(ring, part, random).into_iter().map(|factor| (factor, times)));
        }
    }
    factors
}

/// The largest divisor of a monic `f` with no irreducible factor above `max_degree`, by one large gcd.
fn smooth_part<R: Polynomials>(ring: R, f: &R::Poly, max_degree: usize) -> R::Poly {
    let modulus = ring.modulus(f);
    let mut image = modulus.image_of_x();
    let mut product = ring.sub(&image, &ring.x());
    if max_degree > 1 {
        let frobenius = modulus.frobenius(&image, 1, max_degree - 1);
        for degree in 2..=max_degree {
            image = modulus.apply(&frobenius, &image);
            // Every smaller degree divides one of the upper half.
            if 2 * degree > max_degree {
                product = modulus.mul(&product, &ring.sub(&image, &ring.x()));
            }
        }
    }
    let mut smooth = ring.gcd(f, &product);
    loop {
        let more = ring.gcd(&ring.quotient(f, &smooth), &smooth);
        if more.len() == 1 {
            return smooth;
        }
        smooth = ring.mul(&smooth, &more);
    }
}

/// The sum of `(exponent, coefficient)` terms of any degree, modulo a polynomial of positive degree.
pub(crate) fn sparse_rem<F: FiniteField>(
    field: &F,
    terms: &[(u64, F::Elem)],
    modulus: &[F::Elem],
) -> Dense<F> {
    debug_assert!(modulus.len() > 1);
    let modulus = Modulus::new(field, &monic(field, modulus));
    let x = modulus.reduce(&[field.zero(), field.one()]);
    terms.iter().fold(Vec::new(), |sum, &(exponent, ref coefficient)| {
        crate::base::deadline::check();
        add(field, &sum, &scale(field, &modulus.pow(&x, &exponent.into()), coefficient))
    })
}
