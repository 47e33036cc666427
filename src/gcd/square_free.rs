//! Square-free decomposition. The repeated parts of an image are lifted whole, so nothing is factored.

use super::pair::{Common, gcd, without_content};
use crate::arith::BigInt;
use crate::base::{Error, Gather, Result, StableSort, or_else};
use crate::context::Context;
use crate::factor::{End, Factors, Step, decomposed, exhaust, factor, in_output_order, step_without_images};
use crate::field::FieldSpec;
use crate::model::{Bounds, Factored, Source};
use crate::modular::{CoefficientRing, with_ring};
use crate::solve::solve;
use crate::sparse::Poly;
use crate::split::{Goal, Task};

/// One normalized square-free factor for each multiplicity. What is not written out is factored completely
/// first, since that is how its parts are found.
pub(crate) fn square_free(field: &FieldSpec, source: Source, context: &mut Context) -> Result<Factored> {
    let factored = match source {
        Source::Written(f) => {
            with_ring!(field, ring => decomposed(ring, f, &mut |f, context| parts(ring, f, context), context))
        }
        other => solve(field, other, Bounds::default(), context),
    }?;
    with_ring!(field, ring => by_multiplicity(ring, factored))
}

#[inline(never)]
fn by_multiplicity<R: CoefficientRing>(ring: &R, mut factored: Factored) -> Result<Factored> {
    let mut products: Vec<(Poly<R::Elem>, BigInt)> = Vec::new();
    factored.factors.order_by(|a, b| a.1.cmp(&b.1));
    for (factor, times) in factored.factors {
        let factor = ring.import(factor)?.0;
        match products.last_mut().filter(|(_, known)| *known == times) {
            Some((product, _)) => *product = product.mul(ring, &factor)?,
            None => products.push((factor, times)),
        }
    }
    let factors = in_output_order(ring, products);
    Ok(Factored { factors, ..factored })
}

/// Normalized, square-free and pairwise coprime polynomials, with their multiplicities in a non-zero `f`.
pub(super) fn parts<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    // Only a guessed divisor can share a factor with its quotient.
    let mut are_coprime = true;
    let parts = exhaust(ring, f, &mut |f, _| {
        if let Some(step) = step_without_images(ring, &f, context)? {
            are_coprime &= step.parts.len() < 2;
            return Ok(step);
        }
        let step = by_images(ring, &f, context);
        or_else(step, || factor(ring, f, context).map(Step::factored))
    })?;
    if are_coprime { Ok(parts) } else { made_coprime(ring, parts, context) }
}

/// A step whose `irreducible` polynomials are only square-free. `f` is not a `p`-th power.
#[inline(never)]
fn by_images<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    context: &mut Context,
) -> Result<Step<R::Elem>> {
    let end = End::choose(ring, f).ok_or_else(|| Error::internal("a power has no root"))?;
    match without_content(ring, f, end.main.index, context)? {
        Some(step) => Ok(step),
        None if end.degree == 1 => Ok(Step::factored(vec![(f.clone(), 1)])),
        None => {
            let (irreducible, cofactor) = Task::new(ring, f, end.main, Goal::SquareFree).persist(context)?;
            Ok(Step {
                irreducible,
                ..Step::split(cofactor.into_iter().map(|cofactor| (cofactor, 1)).gather())
            })
        }
    }
}

/// The same product of powers, from square-free polynomials that are pairwise coprime.
#[inline(never)]
fn made_coprime<R: CoefficientRing>(
    ring: &R,
    parts: Factors<R::Elem>,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    let (mut variables, parts): (Vec<_>, Vec<_>) = parts.into_iter().partition(|(part, _)| part.len() == 1);
    let mut coprime: Factors<R::Elem> = Vec::new();
    for (mut part, power) in parts {
        for (known, times) in std::mem::take(&mut coprime) {
            let Common { divisor, cofactors: [only_known, only_new] } = gcd(ring, [known, part], context)?;
            coprime.extend([(only_known, times), (divisor, times + power)]);
            part = only_new;
        }
        coprime.push((part, power));
        coprime.retain(|(part, _)| !part.is_constant());
    }
    variables.extend(coprime.into_iter().map(|(part, times)| (ring.normalize(part), times)));
    Ok(variables)
}
