//! The steps that need no bivariate image. Each is exact, and can be called alone.

use super::worklist::{Factors, Recurse, Recursion, Step};
use super::{End, copies, degree_patterns, inflation, lacunary, linear};
use crate::arith::Euclid;
use crate::base::{Result, limits};
use crate::factor::divide::common_degree;
use crate::model::Method;
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::lattice::{self, ExponentMap};
use crate::poly::sparse::{Poly, polytope};

/// With more terms than this, a polynomial is screened before its root is looked for, in a field of that many bits.
const SCREENED_TERMS: u64 = 200;
const SCREEN_BITS: u64 = 15;

/// The step of one method, if it finds any. `f` is primitive, has no monomial factor and is not a `p`-th
/// power. Shifted copies are looked for in that many monomial `orders`.
pub(super) fn apply<R: CoefficientRing>(
    method: Method,
    ring: &R,
    f: &Poly<R::Elem>,
    orders: usize,
    recursion @ &Recursion { recurse, .. }: &Recursion<R>,
    context: &mut Context,
) -> Result<Option<Step<R::Elem>>> {
    let irreducible = |reason: &str, context: &mut Context| {
        context.explain(|_| format!("{} terms: irreducible by {reason}", f.len()));
        Step::factored(vec![(f.clone(), 1)])
    };
    let through = |map: ExponentMap, why: &str, context: &mut Context| -> Result<Factors<R::Elem>> {
        context.explain(|_| format!("{} terms: {why}", f.len()));
        let factors = recurse(ring, map.apply(ring, f), context)?;
        Ok(factors.iter().map(|(factor, times)| (map.undo(ring, factor), *times)).collect())
    };
    Ok(match method {
        Method::Binomial if f.len() == 2 => Some(Step::factored(binomial(ring, f, recurse, context)?)),
        Method::Binomial => None,
        Method::DegreePatterns | Method::LinearFactors if !R::IS_FINITE => None,
        Method::ShiftedCopies => copies::split(ring, f, [orders; 2], usize::MAX, context),
        Method::Simplex => {
            polytope::has_simplex_support(f).then(|| irreducible("the Newton polytope", context))
        }
        Method::Polytope => polytope::is_indecomposable(f, context.points.random())
            .then(|| irreducible("the Newton polytope", context)),
        Method::PerfectPower => perfect_power(ring, f, context)?.map(|(root, power)| {
            context.explain(|_| format!("{} terms are power {power} of {}", f.len(), root.len()));
            Step::split(vec![(root, power)])
        }),
        Method::FewTerms => lacunary::step(ring, f, recursion, context)?,
        Method::DegreePatterns => degree_patterns::proves_irreducible(ring, f, context.points.random())?
            .then(|| irreducible("the Newton polygon and the degrees of images' factors", context)),
        Method::LinearFactors => linear::split(ring, f, context)?,
        Method::Dehomogenization => {
            let Some((variable, affine)) = f.dehomogenized() else { return Ok(None) };
            context
                .explain(|names| format!("{} terms, homogeneous: {} is set to 1", f.len(), names[variable]));
            let factors = recurse(ring, affine, context)?.into_iter();
            Some(Step::factored(factors.map(|(g, times)| (g.homogenized(ring, variable), times)).collect()))
        }
        Method::ChangeOfVariables => {
            let Some(map) = ExponentMap::reducing(f) else { return Ok(None) };
            Some(Step::factored(through(map, "a monomial change of variables lowers the degrees", context)?))
        }
        Method::Deflation => {
            let Some(map) = lattice::deflation(f) else { return Ok(None) };
            let parts = through(map, "first on the coarser lattice of the exponents", context)?;
            (!matches!(parts[..], [(_, 1)])).then(|| Step { is_deflated: true, ..Step::split(parts) })
        }
        Method::Capelli => context
            .quietly(|context| inflation::proves_irreducible(ring, f, recurse, context))?
            .then(|| irreducible("Capelli's theorem", context)),
    })
}

/// A root and its degree. The search passes over `f` many times, so a long polynomial
/// must first share half of its degree with its derivative in an image, as every power does.
fn perfect_power<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    context: &mut Context,
) -> Result<Option<(Poly<R::Elem>, u64)>> {
    let degrees = f.root_degrees(ring);
    if !degrees.is_empty()
        && f.len() as u64 > f.individual_degree().max(SCREENED_TERMS)
        && let Some(end) = End::choose(ring, f)
        && let (main, slope) = (end.main.index, f.derivative(ring, end.main.index))
        && (slope.degree(main) == 0
            || 2 * common_degree(ring, [f, &slope], main, SCREEN_BITS, context) < end.degree)
    {
        return Ok(None);
    }
    for (guess, degree) in f.guessed_roots(ring).filter(|(guess, _)| guess.len() > 1) {
        let root = ring.primitive_part(guess);
        // The last terms are a cheap screen, since the guess rests on the first.
        let ends = |poly: &Poly<R::Elem>| [0, poly.len() - 1].map(|term| poly.coefficients()[term].clone());
        let ([first, last], [own_first, own_last]) = (ends(f), ends(&root).map(|c| ring.pow(&c, degree)));
        if ring.may_have_equal_products([&first, &own_last], [&last, &own_first])
            && root.pow(ring, degree).is_ok_and(|power| ring.normalize(power) == ring.normalize(f.clone()))
        {
            return Ok(Some((root, degree)));
        }
    }
    degrees
        .into_iter()
        .find_map(|degree| f.root(ring, degree).map(|root| Some((root?, degree))).transpose())
        .transpose()
}

/// `a * M^k + b * N^k` has the factors of `a * t^k + b` at `t = M / N`, if `k` is as high as it can be.
fn binomial<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    recurse: Recurse<R>,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    let k = f.strides().into_iter().fold(0, |k, stride| stride.gcd(&k));
    let [first, second] = [0, 1].map(|term| f.layout().unpacked(f.monomial(term)));
    let t = first.iter().take_while(|&&exponent| exponent == 0).count();
    context.explain(|_| format!("2 terms: a binomial of degree {k} in one monomial"));
    let in_one =
        f.map_exponents(ring, f.variables(), k, |old, new| new[t] = if old == first { k } else { 0 });
    let restored = |(g, times): (Poly<R::Elem>, u64)| {
        let degree = g.degree(t);
        let substitute = |old: &[u64], new: &mut [u64]| {
            for (new, (m, n)) in new.iter_mut().zip(first.iter().zip(&second)) {
                *new = m / k * old[t] + n / k * (degree - old[t]);
            }
        };
        (g.map_exponents(ring, f.variables(), f.individual_degree(), substitute), times)
    };
    Ok(recurse(ring, in_one, context)?.into_iter().map(restored).collect())
}

/// The step for a non-constant polynomial whose derivatives are all zero.
pub(super) fn pth_root<R: CoefficientRing>(ring: &R, f: &Poly<R::Elem>) -> Step<R::Elem> {
    debug_assert!(!f.is_constant());
    let p = ring.word_characteristic().expect("only in positive characteristic can all derivatives vanish");
    let root = f.map_powers(f.individual_degree() / p, |exponent| exponent / p);
    Step::split(vec![(root.map(ring, |c| ring.coefficient_root(c)), p)])
}

/// The factors up to a degree of a polynomial in one variable.
pub(super) fn univariate<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    variable: usize,
    max_degree: usize,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    let degree = limits::dense_degree(f.degree(variable))?;
    limits::dense_bytes(degree as u64 + 1, ring.bytes(&ring.zero()))?;
    let dense = f.collect_dense(ring, variable, f.coefficients());
    let factors = ring.factor_dense(&dense, max_degree.min(dense.len()), context.points.random())?;
    context.cite("BKRS Algorithm 3", |names| {
        format!("univariate of degree {degree} in {}: {} factors", names[variable], factors.len())
    });
    let sparse = |(dense, times): (Vec<R::Elem>, usize)| {
        (Poly::from_dense(ring, f.variables(), variable, &dense), times as u64)
    };
    Ok(factors.into_iter().map(sparse).collect())
}
