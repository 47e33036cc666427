//! Steps that need no bivariate image: one variable, and few terms of high degree.

use num_integer::Integer as _;

use super::recursion::factor;
use super::{Context, Domain, End, Factors, copies, inflation};
use crate::base::{Result, limits};
use crate::sparse::lattice::{self, ExponentMap};
use crate::sparse::{Poly, polytope};

/// With fewer coefficients than this, a bivariate image is too cheap to try anything else first.
const SMALL_IMAGE: u64 = 36;

/// A polynomial counts as few terms of high degree when an image has more coefficients than this, and
/// than the polynomial itself.
const LARGE_IMAGE: usize = 400;

/// With more variables than this, no search for a change of variables is made at low degrees.
const SEARCHED_VARIABLES: usize = 16;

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
    if f.len() == 2 && variables > SEARCHED_VARIABLES {
        return Ok(Some(Shortcut::Factored(binomial(domain, f, end.main.index, context)?)));
    }
    let image_size = end.degree.saturating_mul(other_degree);
    // Factoring an image modulo a prime of several words costs about the cube of their number.
    let words = domain.characteristic().bits().div_ceil(64).max(1);
    let image_cost = image_size.saturating_mul(words.pow(3));
    let few_terms = image_cost > f.len().max(LARGE_IMAGE) as u64;
    if polytope::has_simplex_support(f) {
        return Ok(Some(irreducible(f, "the Newton polytope", context)));
    }
    // A lift is cubic in the degrees.
    let lift_cost = image_cost.saturating_mul(image_size.isqrt());
    if few_terms && let Some(shortcut) = by_few_terms(domain, f, lift_cost, context)? {
        return Ok(Some(shortcut));
    }
    if let Some((variable, affine)) = f.dehomogenized() {
        context.explain(|names| format!("{} terms, homogeneous: {} is set to 1", f.len(), names[variable]));
        let factors = factor(domain, affine, context)?.into_iter();
        return Ok(Some(Shortcut::Factored(
            factors.map(|(g, times)| (g.homogenized(domain, variable), times)).collect(),
        )));
    }
    // Elsewhere the change of variables costs as much as the one stage that it saves.
    let may_reduce = few_terms || f.len() == 2 || (variables <= 3 && image_size > SMALL_IMAGE);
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
    lift_cost: u64,
    context: &mut Context,
) -> Result<Option<Shortcut<D::Elem>>> {
    if polytope::is_indecomposable(f, context.points.random()) {
        return Ok(Some(irreducible(f, "the Newton polytope", context)));
    }
    if let Some(split) = copies::search(domain, f, lift_cost, context) {
        return Ok(Some(split));
    }
    let Some((root, power)) = f.perfect_power(domain)? else { return Ok(None) };
    context.explain(|_| format!("{} terms are power {power} of {}", f.len(), root.len()));
    Ok(Some(Shortcut::Split { parts: vec![(root, power)], deflate: true }))
}

/// `a * M^k + b * N^k` has the factors of `a * t^k + b` at `t = M / N`, if `k` is as high as it can be.
fn binomial<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    t: usize,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let k = f.strides().into_iter().fold(0, |k, stride| stride.gcd(&k));
    let [first, second] = [0, 1].map(|term| f.layout().unpacked(f.monomial(term)));
    context.explain(|_| format!("2 terms: a binomial of degree {k} in one monomial"));
    let in_one =
        f.map_exponents(domain, f.variables(), k, |old, new| new[t] = if old == first { k } else { 0 });
    let restored = |(g, times): (Poly<D::Elem>, u64)| {
        let degree = g.degree(t);
        let substitute = |old: &[u64], new: &mut [u64]| {
            for (new, (m, n)) in new.iter_mut().zip(first.iter().zip(&second)) {
                *new = m / k * old[t] + n / k * (degree - old[t]);
            }
        };
        (g.map_exponents(domain, f.variables(), f.individual_degree(), substitute), times)
    };
    Ok(factor(domain, in_one, context)?.into_iter().map(restored).collect())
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
