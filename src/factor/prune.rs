//! Exact division: the only way for a candidate to become a factor.

use std::borrow::Cow;
use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::domain::ImageJob;
use super::split::Task;
use super::{Certainty, Context, Domain, End, Factors};
use crate::base::{Result, limits};
use crate::field::FiniteField;
use crate::sparse::{Division, Poly};
use crate::univariate;

/// A search within bounds follows a quotient to this many terms, and then turns to identity tests.
const UNWANTED_QUOTIENT: usize = 500_000;

/// Divides, up to a quotient of `most_terms`.
///
/// A wrong quotient can be enormous, so one that outgrows `f` must first pass a test on an image.
fn screened_division<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    g: &Poly<D::Elem>,
    most_terms: usize,
    context: &mut Context,
) -> Division<D::Elem> {
    match f.divide(domain, g, 2 * f.len() + 1000) {
        Division::TooLong if domain.on_images(&[f, g], 30, MayDivide, context) => {
            f.divide(domain, g, most_terms)
        }
        Division::TooLong => Division::Inexact,
        settled => settled,
    }
}

/// Divides `f` by `g` as often as it can, up to `most` times. Returns how often, and the last quotient.
fn divide_out<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    g: &Poly<D::Elem>,
    most: u64,
    most_terms: usize,
    context: &mut Context,
) -> Result<(u64, Option<Poly<D::Elem>>)> {
    // A power of the characteristic leaves `g` as short as it is, and skips dense quotients.
    let mut powers = vec![(1_u64, Cow::Borrowed(g))];
    while let Some(p) = domain.word_characteristic()
        && let Some((exponent, power)) = powers.last().filter(|(exponent, _)| *exponent <= most / p)
        && let Some(highest) =
            power.individual_degree().checked_mul(p).filter(|&degree| degree <= limits::EXPONENT)
    {
        let spread =
            |old: &[u64], new: &mut [u64]| new.iter_mut().zip(old).for_each(|(new, old)| *new = old * p);
        let next =
            power.map_exponents(domain, g.variables(), highest, spread).map(domain, |c| domain.pow(c, p));
        powers.push((exponent * p, Cow::Owned(next)));
    }
    let (mut times, mut left) = (0, None);
    for (exponent, power) in powers.iter().rev() {
        while times + exponent <= most {
            match screened_division(domain, left.as_ref().unwrap_or(f), power, most_terms, context) {
                Division::Exact(quotient) => (times, left) = (times + exponent, Some(quotient)),
                Division::Inexact => break,
                Division::TooLong => return Err(limits::too_many_terms()),
            }
        }
    }
    Ok((times, left))
}

/// The multiplicity of an irreducible `g` in `f`, which is known to be at most `most`. If the cofactor is
/// too large to write, the answer rests on identity tests, and the context notes their error.
pub(super) fn multiplicity_in<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    g: &Poly<D::Elem>,
    most: u64,
    context: &mut Context,
) -> Result<u64> {
    if let Ok((times, _)) = divide_out(domain, f, g, most, UNWANTED_QUOTIENT.max(4 * f.len()), context) {
        return Ok(times);
    }
    let answer = super::divides::explicit(domain, domain.normalize(g.clone()), f.clone(), context)?;
    if let Certainty::Probable(error) = answer.certainty {
        context.doubt += error;
    }
    Ok(answer.multiplicity.and_then(|times| times.to_u64()).map_or(most, |times| times.min(most)))
}

/// False only if the second polynomial does not divide the first.
pub(super) struct MayDivide;

impl ImageJob for MayDivide {
    type Output = bool;

    fn run<F: FiniteField>(self, field: &F, images: &[&Poly<F::Elem>], context: &mut Context) -> bool {
        let (f, g) = (images[0], images[1]);
        let in_both = f.degrees().into_iter().zip(g.degrees()).enumerate().filter(|(_, (_, in_g))| *in_g > 0);
        let feasible = in_both.filter(|(_, (_, in_g))| limits::dense_degree(*in_g).is_ok());
        let Some((variable, (in_f, _))) = feasible.min_by_key(|(_, (in_f, _))| *in_f) else { return true };
        let mut point = context.points.next(field, f.variables(), 0);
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
}

/// Divides out, and returns, the factors of the end coefficient that divide `f`. What is left of `f` is
/// primitive in the main variable, and `end_factors` are then those of its end.
pub(super) fn remove_content<D: Domain>(
    domain: &D,
    f: &mut Poly<D::Elem>,
    end: &End,
    end_factors: &mut Factors<D::Elem>,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let mut content = Vec::new();
    end_factors.retain(|(factor, _)| factor.len() > 1);
    if end_factors.is_empty() {
        return Ok(content);
    }
    // The other end is a cheap screen.
    let opposite = end.opposite(f);
    // The last ones found share a variable. Taking them together keeps the quotients from growing for long.
    for (factor, multiplicity) in end_factors.iter_mut().rev() {
        if !matches!(opposite.divide(domain, factor, 8), Division::Inexact) {
            let (times, left) = divide_out(domain, f, factor, *multiplicity, limits::TERMS, context)?;
            if let Some(left) = left {
                *f = left;
            }
            *multiplicity -= times;
            content.extend((times > 0).then(|| (factor.clone(), times)));
        }
    }
    end_factors.retain(|(_, multiplicity)| *multiplicity > 0);
    Ok(content)
}

/// The outcome of one attempt to split a polynomial.
pub(crate) struct Parts<C> {
    pub(super) found: Factors<C>,
    /// The polynomial over the factors found, if there are any.
    pub(super) cofactor: Option<Poly<C>>,
    /// Whether what is left is proved irreducible.
    pub(super) irreducible: bool,
    pub(super) search: Search,
}

/// How far a search for the factors within reach has come.
pub(super) enum Search {
    Open,
    /// There is provably no other that depends on the main variable.
    Complete,
    /// There is no other, unless the point was unlucky or the characteristic kept a piece from being lifted.
    RepeatedPiecesLeft {
        unliftable: bool,
    },
}

impl<C: Clone + Eq> Parts<C> {
    pub(super) fn nothing() -> Self {
        Self { found: Vec::new(), cofactor: None, irreducible: false, search: Search::Open }
    }

    /// Accepts a candidate if that power of it divides what is left of the task's polynomial. A search within
    /// reach leaves the polynomial whole.
    pub(super) fn offer<D: Domain<Elem = C>>(
        &mut self,
        domain: &D,
        task: &Task<C>,
        candidate: Poly<C>,
        multiplicity: usize,
        context: &mut Context,
    ) -> Result<bool> {
        if task.reach.is_some() {
            if multiplicity_in(domain, task.f, &candidate, multiplicity as u64, context)?
                < multiplicity as u64
            {
                return Ok(false);
            }
        } else {
            match divide_out(
                domain,
                self.cofactor.as_ref().unwrap_or(task.f),
                &candidate,
                multiplicity as u64,
                limits::TERMS,
                context,
            )? {
                (times, left) if times == multiplicity as u64 => self.cofactor = left,
                _ => return Ok(false),
            }
        }
        self.found.push((candidate, multiplicity as u64));
        Ok(true)
    }
}
