//! Exact division: the only way for a candidate to become a factor.

use super::domain::ImageJob;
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

/// False only if the second polynomial does not divide the first.
struct MayDivide;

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
            let mut times = 0;
            while times < *multiplicity
                && let Some(quotient) = exact_quotient(domain, f, factor, context)?
            {
                (*f, times) = (quotient, times + 1);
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
}

impl<C: Clone + Eq> Parts<C> {
    pub(super) fn nothing() -> Self {
        Self { found: Vec::new(), cofactor: None, irreducible: false }
    }

    /// Accepts a candidate if that power of it divides what is left of `f`.
    pub(super) fn offer<D: Domain<Elem = C>>(
        &mut self,
        domain: &D,
        f: &Poly<C>,
        candidate: Poly<C>,
        multiplicity: usize,
        context: &mut Context,
    ) -> Result<bool> {
        let mut left = None;
        for _ in 0..multiplicity {
            left = exact_quotient(
                domain,
                left.as_ref().or(self.cofactor.as_ref()).unwrap_or(f),
                &candidate,
                context,
            )?;
            if left.is_none() {
                return Ok(false);
            }
        }
        self.cofactor = left;
        self.found.push((candidate, multiplicity as u64));
        Ok(true)
    }
}
