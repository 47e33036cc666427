//! Steps that need no bivariate image: one variable, and few terms of high degree.

use super::prune::exact_quotient;
use super::recursion::factor;
use super::{Context, Domain, End, Factors, inflation};
use crate::base::{Result, limits};
use crate::sparse::lattice::{self, ExponentMap};
use crate::sparse::{Poly, polytope};

/// With fewer coefficients than this, a bivariate image is too cheap to try anything else first.
const SMALL_IMAGE: u64 = 36;

/// From this many variables on, a look at the support costs next to nothing beside their stages.
const MANY_STAGES: usize = 16;

/// A polynomial counts as few terms of high degree when an image has more coefficients than this, and
/// than the polynomial itself.
const LARGE_IMAGE: usize = 400;

pub(super) enum Shortcut<C> {
    /// The irreducible factors.
    Factored(Factors<C>),
    /// Divisors, with powers, whose product is the polynomial.
    Split { parts: Factors<C>, deflate: bool },
}

/// `f` has no monomial factor and is not a `p`-th power.
pub(super) fn find<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    end: &End,
    deflate: bool,
    context: &mut Context,
) -> Result<Option<Shortcut<D::Elem>>> {
    if end.degree == 1 {
        return Ok(None);
    }
    let mut degrees = f.degrees();
    degrees.remove(end.main.index);
    let variables = 1 + degrees.iter().filter(|&&degree| degree > 0).count();
    let Some(other_degree) = degrees.into_iter().max().filter(|&degree| degree > 0) else {
        return Ok(Some(Shortcut::Factored(univariate(domain, f, end.main.index, None, context)?)));
    };
    let image_size = end.degree.saturating_mul(other_degree);
    // Factoring an image modulo a prime of several words costs about the cube of their number.
    let words = domain.characteristic().bits().div_ceil(64).max(1);
    let few_terms = image_size.saturating_mul(words.pow(3)) > f.len().max(LARGE_IMAGE) as u64;
    let from_support = match few_terms {
        true => by_few_terms(domain, f, context)?,
        false if variables >= MANY_STAGES => by_translation(domain, f, context)?,
        false => None,
    };
    if from_support.is_some() {
        return Ok(from_support);
    }
    if let Some((variable, affine)) = f.dehomogenized() {
        context.explain(|names| format!("{} terms, homogeneous: {} is set to 1", f.len(), names[variable]));
        let factors = factor(domain, affine, context)?.into_iter();
        return Ok(Some(Shortcut::Factored(
            factors.map(|(g, times)| (g.homogenized(domain, variable), times)).collect(),
        )));
    }
    // Elsewhere the change of variables costs as much as the one stage that it saves.
    let may_reduce = few_terms || (variables <= 3 && image_size > SMALL_IMAGE);
    if may_reduce && let Some(map) = ExponentMap::reducing(f) {
        context.explain(|_| format!("{} terms: a monomial change of variables lowers the degrees", f.len()));
        return Ok(Some(Shortcut::Factored(through(domain, &map, f, context)?)));
    }
    if deflate
        && image_size > SMALL_IMAGE
        && let Some(map) = lattice::deflation(f)
    {
        context.explain(|_| format!("{} terms: first on the coarser lattice of the exponents", f.len()));
        let parts = through(domain, &map, f, context)?;
        if !matches!(parts[..], [(_, 1)]) {
            return Ok(Some(Shortcut::Split { parts, deflate: false }));
        }
    }
    let inflated =
        few_terms && context.quietly(|context| inflation::proves_irreducible(domain, f, context))?;
    Ok(inflated.then(|| irreducible(f, "Capelli's theorem", context)))
}

fn irreducible<C: Clone>(f: &Poly<C>, reason: &str, context: &mut Context) -> Shortcut<C> {
    context.explain(|_| format!("{} terms: irreducible by {reason}", f.len()));
    Shortcut::Factored(vec![(f.clone(), 1)])
}

fn by_few_terms<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    context: &mut Context,
) -> Result<Option<Shortcut<D::Elem>>> {
    if polytope::has_simplex_support(f) || polytope::is_indecomposable(f, context.points.random()) {
        return Ok(Some(irreducible(f, "the Newton polytope", context)));
    }
    if let Some(split) = by_translation(domain, f, context)? {
        return Ok(Some(split));
    }
    let Some((root, power)) = f.perfect_power(domain)? else { return Ok(None) };
    context.explain(|_| format!("{} terms are power {power} of {}", f.len(), root.len()));
    Ok(Some(Shortcut::Split { parts: vec![(root, power)], deflate: true }))
}

/// Factors `f` in other variables, and maps the factors back.
fn through<D: Domain>(
    domain: &D,
    map: &ExponentMap,
    f: &Poly<D::Elem>,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let factors = factor(domain, map.apply(domain, f), context)?;
    Ok(factors.iter().map(|(factor, times)| (map.undo(domain, factor), *times)).collect())
}

/// The factors of a polynomial in one variable; only up to a degree, if `most` is given.
pub(super) fn univariate<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    variable: usize,
    most: Option<usize>,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let degree = limits::dense_degree(f.degree(variable))?;
    let factors = domain.factor_dense(
        &f.collect_dense(domain, variable, f.coefficients()),
        most,
        context.points.random(),
    )?;
    context.explain(|names| {
        format!("univariate of degree {degree} in {}: {} factors", names[variable], factors.len())
    });
    let sparse = |(dense, times): (Vec<D::Elem>, usize)| {
        (Poly::from_dense(domain, f.variables(), variable, &dense), times as u64)
    };
    Ok(factors.into_iter().map(sparse).collect())
}

/// Looks for a divisor of which `f` is a union of shifted copies, from either end of its terms.
fn by_translation<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    context: &mut Context,
) -> Result<Option<Shortcut<D::Elem>>> {
    for (from, to) in [(0, 1), (f.len() - 1, f.len() - 2)] {
        let mut divisor = f.repeating_terms(domain, from, to);
        if divisor.len() > 1 {
            divisor.strip_monomial();
            let divisor = domain.normalize(divisor);
            if let Some(quotient) = exact_quotient(domain, f, &divisor, context)? {
                context.explain(|_| {
                    format!("{} terms are shifted copies of a divisor with {}", f.len(), divisor.len())
                });
                return Ok(Some(Shortcut::Split { parts: vec![(divisor, 1), (quotient, 1)], deflate: true }));
            }
        }
    }
    Ok(None)
}
