//! The recursion of Bhattacharjee, Kothary, Rai and Saraf, pruned at every level.

use super::End;
use super::method::{self, Choice};
use super::shortcuts::univariate;
use super::worklist::{Factors, Recurse, Recursion, Step, exhaust};
use crate::base::{Error, Result, or_else};
use crate::factor::split::{Goal, Task};
use crate::modular::context::Context;
use crate::modular::{CoefficientRing, with_ring};
use crate::poly::sparse::Poly;

/// The normalized irreducible factors of a non-zero polynomial, variables included.
pub(crate) fn factor<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    debug_assert!(!f.is_zero());
    // 1. Strip the largest monomial and the scalar content.
    exhaust(ring, f, &mut |f, is_deflated| step(ring, f, is_deflated, context))
}

/// One step towards all factors of a primitive polynomial of several terms without monomial factor.
pub(super) fn step<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    is_deflated: bool,
    context: &mut Context,
) -> Result<Step<R::Elem>> {
    // 2. Choose a variable and its sparser end, unless a step without images serves.
    match method::choose(ring, &f, is_deflated, true, &recursion(factor), context)? {
        Choice::Taken(step) => {
            f.discard();
            Ok(step)
        }
        Choice::Univariate(variable) => {
            Ok(Step::factored(univariate(ring, &f, variable, usize::MAX, context)?))
        }
        Choice::Images(end) => by_end(ring, f, &end, context),
    }
}

/// What the steps call back into.
pub(super) fn recursion<R: CoefficientRing>(recurse: Recurse<R>) -> Recursion<R> {
    let factor_over = |field: &_, f, context: &mut Context| {
        with_ring!(field, ring => {
            let factors = factor(ring, ring.import(f)?.0, context)?;
            Ok(factors.iter().map(|(g, times)| (ring.export(g), *times)).collect())
        })
    };
    Recursion { recurse, factor, factor_over }
}

fn by_end<R: CoefficientRing>(
    ring: &R,
    mut f: Poly<R::Elem>,
    end: &End,
    context: &mut Context,
) -> Result<Step<R::Elem>> {
    context.cite("BKRS Algorithm 3", |names| end.describe(f.len(), names));

    // 3. Recurse on the end. Its factors that divide f are all those free of the variable.
    let terms = f.len();
    let end_factors = context.deeper(|context| factor(ring, end.without_monomial(&f), context))?;
    let (content, end_factors) = end.remove_content(ring, &mut f, end_factors, context)?;
    let mut step = Step::factored(content);
    if end.degree == 1 {
        context.cite("BKRS Algorithm 3", |names| {
            format!("linear in {}: {} terms, irreducible", names[end.main.index], f.len())
        });
        step.irreducible.push((f, 1));
        return Ok(step);
    }
    if !step.irreducible.is_empty() && method::deserves_new_choice(&f, terms) {
        step.parts.push((f, 1));
        return Ok(step);
    }

    // 4-8. Split an image, combine, reconstruct, lift to Q, prune.
    let task = Task { end_factors: &end_factors, ..Task::new(ring, &f, end.main, Goal::Irreducible) };
    let (mut found, cofactor) = task.retry_until_split(context)?;
    found.extend(found.is_empty().then_some((f, 1)));
    step.parts.extend(cofactor.map(|cofactor| (cofactor, 1)));
    context.cite("Hensel lifting and Zippel's interpolation", |_| {
        let sizes: Vec<String> = found.iter().map(|(factor, _)| factor.len().to_string()).collect();
        format!("images give irreducible factors with {} terms", sizes.join(", "))
    });
    step.irreducible.extend(found);
    Ok(step)
}

/// The same choice for work that does not want all factors. A change of exponents leads to the whole
/// factorization, so it counts only if that is cheap.
pub(super) fn choose_cheaply<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    is_deflated: bool,
    context: &mut Context,
) -> Result<Choice<R::Elem>> {
    let if_cheap = |ring: &R, f: Poly<R::Elem>, context: &mut Context| match method::is_cheap(&f) {
        true => factor(ring, f, context),
        false => Err(Error::unable("too costly to factor completely")),
    };
    let by_images =
        || End::choose(ring, f).map(Choice::Images).ok_or_else(|| Error::internal("a power has no end"));
    or_else(method::choose(ring, f, is_deflated, false, &recursion(if_cheap), context), by_images)
}

/// The step of a method that needs no images, if one serves cheaply. There always is one for a `p`-th
/// power. `f` is primitive, has several terms and no monomial factor.
pub(crate) fn step_without_images<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    context: &mut Context,
) -> Result<Option<Step<R::Elem>>> {
    Ok(if let Choice::Taken(step) = choose_cheaply(ring, f, false, context)? { Some(step) } else { None })
}
