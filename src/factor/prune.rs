//! Exact division: the only way for a candidate to become a factor.

use super::domain::ImageJob;
use super::split::Task;
use super::{Context, Domain, End, Factors};
use crate::base::{Result, limits};
use crate::field::FiniteField;
use crate::sparse::{Division, Poly};
use crate::univariate;

/// `f / g` if the division is exact.
///
/// A wrong quotient can be enormous, so one that outgrows `f` must first pass a test on an image.
pub(crate) fn exact_quotient<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    g: &Poly<D::Elem>,
    context: &mut Context,
) -> Result<Option<Poly<D::Elem>>> {
    let division = match f.divide(domain, g, 2 * f.len() + 1000) {
        Division::TooLong if domain.on_images(&[f, g], 30, MayDivide, context) => {
            f.divide(domain, g, limits::TERMS)
        }
        Division::TooLong => Division::Inexact,
        settled => settled,
    };
    match division {
        Division::Exact(quotient) => Ok(Some(quotient)),
        Division::Inexact => Ok(None),
        Division::TooLong => Err(limits::too_many_terms()),
    }
}

/// Divides `f` by `g` as often as it can, up to `most` times. Returns how often, and the last quotient.
fn divide_out<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    g: &Poly<D::Elem>,
    most: u64,
    context: &mut Context,
) -> Result<(u64, Option<Poly<D::Elem>>)> {
    let (mut times, mut left) = (0, None);
    while times < most
        && let Some(quotient) = exact_quotient(domain, left.as_ref().unwrap_or(f), g, context)?
    {
        (times, left) = (times + 1, Some(quotient));
    }
    Ok((times, left))
}

/// The multiplicity of an irreducible `g` in `f`, which is known to be at most `most`.
pub(super) fn multiplicity_in<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    g: &Poly<D::Elem>,
    most: u64,
    context: &mut Context,
) -> Result<u64> {
    Ok(divide_out(domain, f, g, most, context)?.0)
}

/// False only if the second polynomial does not divide the first.
pub(super) struct MayDivide;

impl ImageJob for MayDivide {
    type Output = bool;

    fn run<F: FiniteField>(self, field: &F, images: &[&Poly<F::Elem>], context: &mut Context) -> bool {
        let (f, g) = (images[0], images[1]);
        let in_both = f.degrees().into_iter().zip(g.degrees()).enumerate().filter(|(_, (_, in_g))| *in_g > 0);
        let Some((variable, (in_f, in_g))) = in_both.min_by_key(|(_, (in_f, _))| *in_f) else { return true };
        if limits::dense_degree(in_f.max(in_g)).is_err() {
            return true;
        }
        let point = context.points.next(field, f.variables(), 0);
        let divisor = g.univariate_image(field, variable, &point);
        divisor.is_empty()
            || univariate::rem(field, &f.univariate_image(field, variable, &point), &divisor).is_empty()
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
    for (factor, multiplicity) in end_factors.iter_mut() {
        if !matches!(opposite.divide(domain, factor, 8), Division::Inexact) {
            let (times, left) = divide_out(domain, f, factor, *multiplicity, context)?;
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
