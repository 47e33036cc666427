//! Exact division: the only way for a candidate to become a factor.

use std::borrow::Cow;

use super::lines::may_divide;
use crate::base::{Result, limits};
use crate::modular::context::Context;
use crate::modular::{CoefficientRing, DivisorPowers, ends_divide};
use crate::poly::sparse::{Division, Poly, Support};

/// From this many terms on, one division by a product is tried in place of one for each of its factors.
const JOINT_TERMS: usize = 300;

/// From this density of the dividend on, that product has all of them. In a sparser one, most products of its terms with
/// the quotient's may cancel outside the support. There only short factors are joined, up to this many terms.
const JOINT_DENSITY: f64 = 1.0 / 16.0;
const GROUP_TERMS: usize = 12;

/// That division may take this many products for each term of the dividend and each division that it saves.
const JOINT_PRODUCTS: usize = 4;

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
    let most_terms = most_terms.min(context.quotient_terms);
    match ring.quotient(f, g, 2 * f.len() + 1000) {
        Division::TooLong if may_divide(ring, f, &[g], context)[0] => ring.quotient(f, g, most_terms),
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
    while R::IS_FINITE
        && let Some(p) = ring.word_characteristic()
        && let Some((exponent, power)) = powers.last().filter(|(exponent, _)| *exponent <= most / p)
        && power.individual_degree() <= limits::EXPONENT / p
    {
        powers.push((exponent * p, Cow::Owned(power.termwise_power(ring, p))));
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

/// Whether [`divide_at_once`] may save time on `f`, for divisors with these powers.
pub(crate) fn repays_one_division(f: &Support, powers: impl Iterator<Item = u64>) -> bool {
    f.len() >= JOINT_TERMS && powers.fold(0, u64::saturating_add) > 1
}

/// `f` over a product of powers, in one division or a few. That spares most of the quotients on the way.
/// `None` proves nothing: the product may only be too long.
pub(crate) fn divide_at_once<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    powers: DivisorPowers<R::Elem>,
    context: &Context,
) -> Option<Poly<R::Elem>> {
    let count = powers.iter().fold(0, |count, own| own.1.saturating_add(count));
    if count > f.len() as u64 || !ends_divide(ring, f, powers) {
        return None;
    }
    let exact = |division| if let Division::Exact(quotient) = division { Some(quotient) } else { None };
    if let Some(division) = ring.dense_quotient(f, powers, 0) {
        return exact(division);
    }
    let (is_dense, mut groups) = (f.density() >= JOINT_DENSITY, Vec::<Poly<R::Elem>>::new());
    for g in powers.iter().flat_map(|&(g, power)| std::iter::repeat_n(g, power as usize)) {
        let joined = groups.last().and_then(|last| {
            let most_terms = if is_dense { f.len() / 2 } else { GROUP_TERMS.min(last.len() + g.len()) };
            let is_cheap = last.len() * g.len() <= 2 * JOINT_PRODUCTS * most_terms;
            is_cheap.then(|| last.mul(ring, g).ok())?.filter(|product| product.len() <= most_terms)
        });
        match (joined, groups.last_mut()) {
            (Some(product), Some(last)) => *last = product,
            _ => groups.push(g.clone()),
        }
    }
    (groups.len() < count as usize).then_some(())?;
    let divided = |left: &Poly<R::Elem>, group: &Poly<R::Elem>| {
        let most_terms = (JOINT_PRODUCTS * count as usize * left.len() / group.len()).min(4 * left.len());
        exact(ring.quotient(left, group, most_terms.min(context.quotient_terms)))
    };
    groups[1..].iter().try_fold(divided(f, &groups[0])?, |left, group| divided(&left, group))
}
