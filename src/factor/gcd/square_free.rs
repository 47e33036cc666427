//! Square-free decomposition. The repeated parts of an image are lifted whole, so nothing is factored.

use super::pair::{Common, gcd, without_content};
use crate::base::{Error, Result, limits, or_else};
use crate::factor::lacunary::is_lacunary;
use crate::factor::split::{Goal, Task};
use crate::factor::{End, Factors, Step, exhaust, factor, step_without_images};
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::Poly;

/// Up to this degree, the dense form in one variable costs less than a look at few terms.
const QUICK_DEGREE: u64 = 2000;

/// Normalized, square-free and pairwise coprime polynomials, with their multiplicities in a non-zero `f`.
pub(crate) fn square_free_parts<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    debug_assert!(!f.is_zero());
    // Only a guessed divisor can share a factor with its quotient.
    let mut are_coprime = true;
    let parts = exhaust(ring, f, &mut |f, _| {
        let variable = dense_variable::<R>(&f);
        if (variable.is_none() || is_lacunary(&f) && f.individual_degree() > QUICK_DEGREE)
            && let Some(step) = step_without_images(ring, &f, context)?
        {
            are_coprime &= step.parts.len() < 2;
            return Ok(step);
        }
        if let Some(variable) = variable {
            return in_one_variable(ring, &f, variable);
        }
        let step = by_images(ring, &f, context);
        or_else(step, || factor(ring, f, context).map(Step::factored))
    })?;
    if are_coprime { Ok(parts) } else { made_coprime(ring, parts, context) }
}

/// The only variable that occurs, if the field is finite and the dense form is within the limit.
fn dense_variable<R: CoefficientRing>(f: &Poly<R::Elem>) -> Option<usize> {
    let mut degrees = Vec::new();
    f.for_each_degree(|variable, degree| degrees.push((variable, degree)));
    let [(variable, degree)] = degrees[..] else { return None };
    (R::IS_FINITE && degree <= limits::DENSE_DEGREE).then_some(variable)
}

/// All square-free parts over a finite field, by Yun's method.
fn in_one_variable<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    variable: usize,
) -> Result<Step<R::Elem>> {
    limits::dense_bytes(f.degree(variable) + 1, ring.bytes(&ring.zero()))?;
    let parts = ring.square_free_dense(&f.to_dense(ring, variable)).expect("the field is finite");
    let sparse = |(part, times): (Vec<_>, usize)| {
        (Poly::from_dense(ring, f.variables(), variable, &part), times as u64)
    };
    Ok(Step::factored(parts.into_iter().map(sparse).collect()))
}

/// A step whose `irreducible` polynomials are only square-free. `f` is not a `p`-th power.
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
            let (mut irreducible, cofactor) =
                Task::new(ring, f, end.main, Goal::SquareFree).retry_until_split(context)?;
            irreducible.extend(irreducible.is_empty().then(|| (f.clone(), 1)));
            Ok(Step {
                irreducible,
                ..Step::split(cofactor.into_iter().map(|cofactor| (cofactor, 1)).collect())
            })
        }
    }
}

/// The same product of powers, from square-free polynomials that are pairwise coprime.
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
