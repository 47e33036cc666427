//! Splits a product in which few terms collide, without any image.

use super::shortcuts::Shortcut;
use super::{Context, Domain};
use crate::sparse::{Division, Order, Poly};

/// From this many terms on, one look costs next to nothing beside even cheap images.
const MANY_TERMS: usize = 64;
/// The most monomial orders that are tried, in a look and in a search.
const MOST_ORDERS: [usize; 2] = [8, 48];
/// About the word operations per term of the search in one order.
const ORDER_COST: u64 = 40;

/// A quick look, for any polynomial without monomial factor that is normalized.
pub(super) fn look<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    context: &mut Context,
) -> Option<Shortcut<D::Elem>> {
    // Every word of the coefficients would take its own images.
    let orders = domain.length(&f.coefficients()[f.len() / 2]).min(MOST_ORDERS[0]);
    // Other characteristics need an extension field, or arithmetic on several words.
    let images_are_cheap = orders == 1 && matches!(domain.characteristic().bits(), 0 | 10..=64);
    if f.len() < MANY_TERMS && images_are_cheap {
        return None;
    }
    split(domain, f, orders, 3 * f.len() / 4, context)
}

/// A search that may cost a share of what images would. Its quotient may be longer than `f`.
pub(super) fn search<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    images_cost: u64,
    context: &mut Context,
) -> Option<Shortcut<D::Elem>> {
    let orders = (images_cost / (ORDER_COST * f.len() as u64)).clamp(2, MOST_ORDERS[1] as u64);
    split(domain, f, orders as usize, usize::MAX, context)
}

fn split<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    orders: usize,
    most_terms: usize,
    context: &mut Context,
) -> Option<Shortcut<D::Elem>> {
    if f.len() < 4 || !context.guesses_divisors {
        return None;
    }
    let normalized = |mut guess: Poly<D::Elem>| {
        guess.strip_monomial();
        domain.normalize(guess)
    };
    let (divisor, quotient) = (0..orders).find_map(|index| {
        let order =
            if index == 0 { Order::lexicographic(f) } else { Order::weighted(f, context.points.random()) };
        // Two factors may share the first step from every vertex.
        let (copy, divisors) = f.shifted_copies(domain, &order, 1 + index / 4 % 3)?;
        divisors.into_iter().map(normalized).find_map(|divisor| {
            let products = divisor.len() * copy.len();
            let cofactor = (f.len()..2 * f.len()).contains(&products).then(|| normalized(copy.clone()));
            if let Some(cofactor) = cofactor.filter(|cofactor| f.shows_as_product(domain, &divisor, cofactor))
            {
                return Some((divisor, cofactor));
            }
            // The bound keeps the cost of a wrong guess linear in the terms of `f`.
            match f.divide(domain, &divisor, most_terms.min(6 * f.len() / divisor.len() + 16)) {
                Division::Exact(quotient) => Some((divisor, quotient)),
                Division::Inexact | Division::TooLong => None,
            }
        })
    })?;
    context.explain(|_| format!("{} terms are shifted copies of a divisor with {}", f.len(), divisor.len()));
    Some(Shortcut::Split { parts: vec![(divisor, 1), (quotient, 1)], deflate: true })
}
