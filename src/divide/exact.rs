//! Exact division: the only way for a candidate to become a factor.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::base::{Random, Result, limits};
use crate::context::Context;
use crate::field::{FiniteField, with_field};
use crate::modular::{CoefficientRing, FieldSize};
use crate::sparse::{Division, Poly};
use crate::univariate;

/// Divides, up to a quotient of `most_terms`.
///
/// A wrong quotient can be enormous, so one that outgrows `f` must first pass a test on an image.
fn screened_division<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    g: &Poly<R::Elem>,
    most_terms: usize,
    context: &mut Context,
) -> Division<R::Elem> {
    match f.divide(ring, g, 2 * f.len() + 1000) {
        Division::TooLong if may_divide(ring, f, g, context) => f.divide(ring, g, most_terms),
        Division::TooLong => Division::Inexact,
        settled => settled,
    }
}

/// Divides `f` by `g` as often as it can, up to `most` times. Returns how often, and the last quotient.
pub(crate) fn divide_out<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    g: &Poly<R::Elem>,
    most: u64,
    most_terms: usize,
    context: &mut Context,
) -> Result<(u64, Option<Poly<R::Elem>>)> {
    // A power of the characteristic leaves `g` as short as it is, and skips dense quotients.
    let mut powers = vec![(1_u64, Cow::Borrowed(g))];
    while let Some(p) = ring.word_characteristic()
        && let Some((exponent, power)) = powers.last().filter(|(exponent, _)| *exponent <= most / p)
        && let Some(highest) =
            power.individual_degree().checked_mul(p).filter(|&degree| degree <= limits::EXPONENT)
    {
        let spread =
            |old: &[u64], new: &mut [u64]| new.iter_mut().zip(old).for_each(|(new, old)| *new = old * p);
        let next = power.map_exponents(ring, g.variables(), highest, spread).map(ring, |c| ring.pow(c, p));
        powers.push((exponent * p, Cow::Owned(next)));
    }
    let (mut times, mut left) = (0, None);
    for (exponent, power) in powers.iter().rev() {
        while times + exponent <= most {
            match screened_division(ring, left.as_ref().unwrap_or(f), power, most_terms, context) {
                Division::Exact(quotient) => (times, left) = (times + exponent, Some(quotient)),
                Division::Inexact => break,
                Division::TooLong => return Err(limits::too_many_terms()),
            }
        }
    }
    Ok((times, left))
}

/// False only if `g` does not divide `f`.
pub(super) fn may_divide<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    g: &Poly<R::Elem>,
    context: &mut Context,
) -> bool {
    let (size, random) =
        (FieldSize { prime_bits: context.prime_bits, extension_bits: 30 }, context.points.random());
    let residue = &ring.residue_field(size, random);
    with_field!(residue.spec, field => may_divide_in(field, &ring.image(residue, field, f), &ring.image(residue, field, g), random))
}

/// The same by one univariate image in a field that is large enough.
pub(crate) fn may_divide_in<F: FiniteField>(
    field: &F,
    f: &Poly<F::Elem>,
    g: &Poly<F::Elem>,
    random: &mut Random,
) -> bool {
    let in_both = f.degrees().into_iter().zip(g.degrees()).enumerate().filter(|(_, (_, in_g))| *in_g > 0);
    let feasible = in_both.filter(|(_, (_, in_g))| limits::dense_degree(*in_g).is_ok());
    let Some((variable, (in_f, _))) = feasible.min_by_key(|(_, (in_f, _))| *in_f) else { return true };
    let mut point = (0..f.variables()).map(|_| field.random_nonzero(random)).collect::<Vec<_>>();
    point[variable] = field.one();
    let divisor = g.univariate_image(field, variable, &point);
    if divisor.len() < 2 {
        return true;
    }
    if limits::dense_degree(in_f).is_ok() && in_f / 64 <= (f.len() * divisor.len()) as u64 {
        return univariate::rem(field, &f.univariate_image(field, variable, &point), &divisor).is_empty();
    }
    let (mut values, mut terms) = (f.coefficients().to_vec(), BTreeMap::new());
    f.scale_by_monomials(field, &point, &mut values);
    for (exponent, value) in f.exponents_of(variable).zip(values) {
        terms.entry(exponent).and_modify(|sum| *sum = field.add(sum, &value)).or_insert(value);
    }
    univariate::sparse_rem(field, &terms, &divisor).is_empty()
}
