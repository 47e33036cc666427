//! The recursion of Bhattacharjee, Kothary, Rai and Saraf, pruned at every level.

use super::End;
use super::method::{self, Choice};
use super::shortcuts::univariate;
use super::worklist::{Factors, Step, exhaust};
use crate::base::{Result, limits};
use crate::context::Context;
use crate::divide::divide_out;
use crate::modular::CoefficientRing;
use crate::sparse::Poly;
use crate::split::Task;

/// The normalized irreducible factors of a non-zero polynomial, variables included.
pub(crate) fn factor<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    // 1. Strip the largest monomial and the scalar content.
    exhaust(ring, f, &mut |f, is_deflated| {
        // 2. Choose a variable and its sparser end, unless a step without images serves.
        match method::choose(ring, &f, is_deflated, factor, context)? {
            Choice::Taken(step) => {
                f.discard();
                Ok(step)
            }
            Choice::Univariate(variable) => {
                Ok(Step::factored(univariate(ring, &f, variable, usize::MAX, context)?))
            }
            Choice::Images(end) => by_end(ring, f, &end, context),
        }
    })
}

fn by_end<R: CoefficientRing>(
    ring: &R,
    mut f: Poly<R::Elem>,
    end: &End,
    context: &mut Context,
) -> Result<Step<R::Elem>> {
    context.explain(|names| end.describe(f.len(), names));

    // 3. Recurse on the end. Its factors that divide f are all those free of the variable.
    let terms = f.len();
    let end_factors = context.deeper(|context| factor(ring, end.without_monomial(&f), context))?;
    let (content, end_factors) = end.remove_content(ring, &mut f, end_factors, context)?;
    let mut step = Step::factored(content);
    if end.degree == 1 {
        context
            .explain(|names| format!("linear in {}: {} terms, irreducible", names[end.main.index], f.len()));
        step.irreducible.push((f, 1));
        return Ok(step);
    }
    if !step.irreducible.is_empty() && method::deserves_new_choice(&f, terms) {
        step.parts.push((f, 1));
        return Ok(step);
    }

    // 4-7. Split an image, combine, reconstruct, lift to Q.
    let (mut found, mut cofactor) = (Vec::new(), None);
    let mut task = Task {
        ring,
        f: &f,
        main: end.main,
        end_factors: &end_factors,
        bound: None,
        attempt: 0,
        uniform_bits: None,
    };
    let is_irreducible = loop {
        // 8. Prune: only what divides exactly is a factor.
        let divides = &mut |candidate, power, context: &mut Context| {
            let (times, left) =
                divide_out(ring, cofactor.as_ref().unwrap_or(&f), &candidate, power, limits::TERMS, context)?;
            if times == power {
                cofactor = left;
                found.push((candidate, power));
            }
            Ok(times == power)
        };
        let rest = task.split(divides, context)?;
        // The cofactor is irreducible if its image is the class of the one piece that was not lifted.
        let left = cofactor.as_ref().unwrap_or(&f).degree(end.main.index) as usize;
        let is_irreducible =
            left > 0 && rest.is_some_and(|rest| rest.is_square_free() && rest.simple_degree == left);
        if is_irreducible || !found.is_empty() {
            break is_irreducible;
        }
        (task.attempt, context.stats.retries) = (task.attempt + 1, context.stats.retries + 1);
    };
    if is_irreducible { &mut found } else { &mut step.parts }.push((cofactor.unwrap_or(f), 1));
    context.explain(|_| {
        let sizes: Vec<String> = found.iter().map(|(factor, _)| factor.len().to_string()).collect();
        format!("images give irreducible factors with {} terms", sizes.join(", "))
    });
    step.irreducible.extend(found);
    Ok(step)
}
