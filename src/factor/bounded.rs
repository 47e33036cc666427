//! Only the factors of bounded degree, without factoring the rest.
//!
//! It is the same recursion. A factor free of the main variable divides the end coefficient; any other
//! shows among the small factors of an image. Nothing is divided out, since the cofactor may be dense.

use super::prune::{Search, multiplicity_in};
use super::recursion::{factor, pth_root};
use super::split::Task;
use super::{Bounds, Context, Domain, End, Factors};
use crate::base::{Result, limits};
use crate::lift::{MainVariable, Reach};
use crate::sparse::Poly;

/// After this many failed attempts, the polynomial is factored completely.
const ATTEMPTS: usize = 8;

/// A repeated small factor of an image may come from a large repeated factor, or be a small factor at an
/// unlucky point. It is put down to the former once the chance of the latter is below 2 to minus this.
const CONFIDENCE_BITS: u32 = 60;

impl Bounds {
    pub(crate) fn admit<C: Clone>(&self, factor: &Poly<C>) -> bool {
        self.terms.is_none_or(|terms| factor.len() <= terms)
            && self.individual_degree.is_none_or(|degree| factor.individual_degree() <= degree)
            && self.degree.is_none_or(|degree| factor.total_degree() <= degree)
    }

    /// The degree bounds, if there are any. Past the dense limit they spare no work.
    pub(crate) fn reach(&self) -> Option<Reach> {
        let dense = |bound: Option<u64>| limits::dense_degree(bound?).ok();
        let total = dense(self.degree);
        Some(Reach { individual: dense(self.individual_degree).into_iter().chain(total).min()?, total })
    }
}

/// The normalized irreducible factors of a non-zero polynomial that are within the bounds.
pub(crate) fn bounded_factors<D: Domain>(
    domain: &D,
    f: Poly<D::Elem>,
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let mut factors = match bounds.reach() {
        Some(Reach { individual: 0, .. }) => Vec::new(),
        Some(reach) => within_reach(domain, f, reach, context)?,
        None => factor(domain, f, context)?,
    };
    factors.retain(|(factor, _)| bounds.admit(factor));
    Ok(factors)
}

/// Irreducible factors with their exact multiplicities: all those within reach, and maybe others.
fn within_reach<D: Domain>(
    domain: &D,
    mut f: Poly<D::Elem>,
    reach: Reach,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let variables = f.strip_monomial().into_iter().enumerate().filter(|(_, exponent)| *exponent > 0);
    let mut found: Factors<D::Elem> =
        variables.map(|(i, times)| (Poly::variable(domain, f.variables(), i), times)).collect();
    let f = domain.normalize(f);
    if f.individual_degree() <= reach.individual as u64
        && reach.total.is_none_or(|total| f.total_degree() <= total as u64)
    {
        found.extend(factor(domain, f, context)?);
    } else if let Some(end) = End::choose(domain, &f) {
        found.extend(by_end(domain, &f, &end, reach, context)?);
    } else {
        let (root, p) = pth_root(domain, &f);
        found.extend(
            within_reach(domain, root, reach, context)?
                .into_iter()
                .map(|(factor, times)| (factor, times * p)),
        );
    }
    Ok(found)
}

fn by_end<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    end: &End,
    reach: Reach,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let main = end.main.index;
    if f.degrees().iter().filter(|&&degree| degree > 0).count() == 1 {
        return super::shortcuts::univariate(domain, f, main, Some(reach.individual), context);
    }
    context.explain(|names| end.describe(f.len(), names));
    let Some((mut found, unliftable)) = from_images(domain, f, main, reach, context)? else {
        return factor(domain, f.clone(), context);
    };
    let mut multiples = vec![end.coefficient(f)];
    multiples.extend(unliftable.then(|| inseparable_part(domain, f, main)));
    for multiple in multiples {
        for (candidate, most) in context.deeper(|context| within_reach(domain, multiple, reach, context))? {
            if candidate.len() > 1 && !found.iter().any(|(known, _)| *known == candidate) {
                let times = multiplicity_in(domain, f, &candidate, most, context)?;
                found.extend((times > 0).then_some((candidate, times)));
            }
        }
    }
    Ok(found)
}

/// The factors that depend on `main`, and whether the characteristic kept some pieces from being lifted.
/// `None` if no attempt settled the question.
fn from_images<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    main: usize,
    reach: Reach,
    context: &mut Context,
) -> Result<Option<(Factors<D::Elem>, bool)>> {
    let (mut found, mut any_unliftable): (Factors<D::Elem>, _) = (Vec::new(), false);
    let main = MainVariable { index: main, reversed: false };
    // A factor's image is square-free and coprime to its cofactor's outside the zeros of a resultant.
    let resultant_bits = f.total_degree().ilog2() + (reach.individual * f.variables()).ilog2() + 3;
    let confirming_bits = match domain.word_characteristic() {
        // Many images in an extension with tables cost less than a few in a larger one.
        Some(..64) if resultant_bits <= 15 => 18,
        _ => (resultant_bits + CONFIDENCE_BITS / 3).min(49),
    };
    let (mut attempt, mut point_bits, mut confidence) = (0, 0, 0);
    while attempt < ATTEMPTS {
        let task = Task { f, main, end_factors: &Vec::new(), attempt, point_bits, reach: Some(reach) };
        let parts = domain.split(&task, context)?;
        for (factor, times) in parts.found {
            let factor = domain.normalize(factor);
            if !found.iter().any(|(known, _)| *known == factor) {
                found.push((factor, times));
            }
        }
        match parts.search {
            Search::Open => (attempt, context.stats.retries) = (attempt + 1, context.stats.retries + 1),
            Search::Complete => return Ok(Some((found, false))),
            Search::RepeatedPiecesLeft { unliftable } => {
                confidence += point_bits.saturating_sub(resultant_bits);
                attempt += usize::from(confirming_bits <= resultant_bits);
                (point_bits, any_unliftable) = (confirming_bits, any_unliftable | unliftable);
            }
        }
        if confidence >= CONFIDENCE_BITS {
            return Ok(Some((found, any_unliftable)));
        }
    }
    Ok(None)
}

/// The fewest terms of `f` whose exponents of `main` agree modulo the characteristic `p`.
///
/// A divisor of `f` that is a polynomial in `Y^p` divides each such part. That covers the factors whose
/// pieces cannot be lifted: the inseparable ones, and those with a multiplicity that `p` divides.
fn inseparable_part<D: Domain>(domain: &D, f: &Poly<D::Elem>, main: usize) -> Poly<D::Elem> {
    let p = domain.word_characteristic().unwrap_or(u64::MAX);
    let mut parts = std::collections::BTreeMap::new();
    for (term, exponent) in f.exponents_of(main).enumerate() {
        let part = parts.entry(exponent % p).or_insert_with(|| Poly::empty(f.layout()));
        part.push(f.monomial(term), f.coefficients()[term].clone());
    }
    parts.into_values().min_by_key(Poly::len).expect("f has terms")
}
