//! Splits a product in which few terms collide, without any image.

use super::worklist::Step;
use crate::context::Context;
use crate::modular::CoefficientRing;
use crate::sparse::{Division, Order, Poly};

/// Looks for a divisor whose quotient has at most `most_terms`. It tries the first number of monomial orders, or
/// the second once a guess has accounted for most terms. `f` is normalized, and has no monomial factor.
pub(super) fn split<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    orders: [usize; 2],
    most_terms: usize,
    context: &mut Context,
) -> Option<Step<R::Elem>> {
    if f.len() < 4 {
        return None;
    }
    let normalized = |mut guess: Poly<R::Elem>| {
        guess.strip_monomial();
        ring.normalize(guess)
    };
    let look = |index: usize, came_close: &mut bool, context: &mut Context| {
        let order =
            if index == 0 { Order::lexicographic(f) } else { Order::weighted(f, context.points.random()) };
        // Two factors may share the first step from every vertex.
        let (copy, divisors) = f.shifted_copies(ring, &order, 1 + index / 4 % 3)?;
        let is_close =
            divisors.iter().any(|divisor| (divisor.len() * copy.len()).abs_diff(f.len()) < f.len() / 4);
        *came_close |= is_close;
        // A collision that spoils the steps may spare the copy.
        divisors.into_iter().chain(is_close.then(|| copy.clone())).map(normalized).find_map(|divisor| {
            let products = divisor.len() * copy.len();
            let cofactor = (f.len()..2 * f.len()).contains(&products).then(|| normalized(copy.clone()));
            if let Some(cofactor) = cofactor.filter(|cofactor| f.shows_as_product(ring, &divisor, cofactor)) {
                return Some((divisor, cofactor));
            }
            // The bound keeps the cost of a wrong guess linear in the terms of `f`.
            match f.divide(ring, &divisor, most_terms.min(6 * f.len() / divisor.len() + 16)) {
                Division::Exact(quotient) => Some((divisor, quotient)),
                Division::Inexact | Division::TooLong => None,
            }
        })
    };
    let (mut index, mut came_close) = (0, false);
    let (divisor, quotient) = loop {
        if let Some(found) = look(index, &mut came_close, context) {
            break found;
        }
        index += 1;
        (index < orders[usize::from(came_close)]).then_some(())?;
    };
    context.explain(|_| format!("{} terms are shifted copies of a divisor with {}", f.len(), divisor.len()));
    Some(Step::split(vec![(divisor, 1), (quotient, 1)]))
}
