//! What polynomials can have in common, by their images on the axes through one random point.
//!
//! A common factor keeps its degree on a line where one of its multiples does. So the bounds are exact
//! facts, and only their sharpness depends on the point.

use std::collections::HashMap;

use crate::arith::field::{FiniteField, with_field};
use crate::base::{Random, deadline, limits};
use crate::modular::context::Context;
use crate::modular::hitting_set::generic_point;
use crate::modular::{CoefficientRing, DivisorPowers, FieldSize, Reduced, ResidueField};
use crate::poly::sparse::{Poly, Support};
use crate::poly::univariate;

/// A finite field is extended to this many bits for a test of divisibility.
const SCREEN_BITS: u64 = 30;

/// Asks what a power of a polynomial shares with another.
struct Query<P> {
    poly: P,
    power: u64,
    /// Some of its variables, with its degrees in them.
    axes: Vec<(usize, u64)>,
}

impl<P> Query<P> {
    fn new(poly: P, axes: Vec<(usize, u64)>) -> Self {
        Self { poly, power: 1, axes }
    }
}

/// For each `g`, false only if it does not divide `f`.
pub(crate) fn may_divide<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    gs: &[&Poly<R::Elem>],
    context: &mut Context,
) -> Vec<bool> {
    multiplicity_bounds(ring, f, &Vec::from_iter(gs.iter().map(|&g| (g, 1))), context)
        .iter()
        .map(|&times| times > 0)
        .collect()
}

/// For each power, a bound on the highest exponent up to its own with which it divides `f`.
pub(crate) fn multiplicity_bounds<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    powers: DivisorPowers<R::Elem>,
    context: &mut Context,
) -> Vec<u64> {
    let degrees = f.degrees();
    let queries: Vec<_> = powers
        .iter()
        .map(|&(g, power)| Query { power, ..Query::new(g, cheapest_variable(&degrees, g)) })
        .collect();
    let shared = shared_degrees(ring, f, &queries, SCREEN_BITS, context);
    let times = |(query, shared): (&Query<_>, Vec<u64>)| {
        query.axes.first().map_or(query.power, |axis| shared[0] / axis.1)
    };
    queries.iter().zip(shared).map(times).collect()
}

/// [`may_divide`] for one polynomial, in a field that is large enough.
pub(crate) fn may_divide_in<F: FiniteField>(
    field: &F,
    f: &Poly<F::Elem>,
    g: &Poly<F::Elem>,
    random: &mut Random,
) -> bool {
    let query = [Query::new(g.clone(), cheapest_variable(&f.degrees(), g))];
    shared_degrees_in(field, f, &query, random)[0].iter().eq(query[0].axes.iter().map(|own| &own.1))
}

/// For each variable, a bound on the degree of the greatest common divisor of non-zero polynomials. A
/// finite field is extended to the given number of bits.
pub(crate) fn common_degrees<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    g: &Poly<R::Elem>,
    bits: u64,
    context: &mut Context,
) -> Vec<u64> {
    debug_assert!(!f.is_zero() && !g.is_zero());
    let (own, mut bounds) = (g.degrees(), f.degrees());
    let in_both: Vec<_> =
        own.iter().copied().enumerate().filter(|&(v, degree)| degree.min(bounds[v]) > 0).collect();
    for (bound, own) in bounds.iter_mut().zip(own) {
        *bound = own.min(*bound);
    }
    let shared = shared_degrees(ring, f, &[Query::new(g, in_both.clone())], bits, context).remove(0);
    in_both
        .into_iter()
        .zip(shared)
        .for_each(|((variable, _), shared)| bounds[variable] = shared.min(bounds[variable]));
    bounds
}

/// The same bound for one variable, which occurs in `g`.
pub(crate) fn common_degree<R: CoefficientRing>(
    ring: &R,
    [f, g]: [&Poly<R::Elem>; 2],
    variable: usize,
    bits: u64,
    context: &mut Context,
) -> u64 {
    shared_degrees(ring, f, &[Query::new(g, vec![(variable, g.degree(variable))])], bits, context)[0][0]
}

/// The variable of `g` in which a polynomial of the given degrees has the shortest image, if it has any.
fn cheapest_variable(degrees: &[u64], g: &Support) -> Vec<(usize, u64)> {
    let own =
        g.degrees().into_iter().enumerate().filter(|(_, degree)| (1..=limits::DENSE_DEGREE).contains(degree));
    own.min_by_key(|&(variable, _)| degrees[variable]).into_iter().collect()
}

fn shared_degrees<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    queries: &[Query<&Poly<R::Elem>>],
    extension_bits: u64,
    context: &mut Context,
) -> Vec<Vec<u64>> {
    // In one variable, a polynomial is its own image, so a small field has all the points that are needed.
    let used = |poly: &Support| poly.degrees().iter().map(|&degree| degree > 0).collect::<Vec<_>>();
    let is_univariate = R::IS_FINITE
        && f.occurring_variables() == 1
        && queries.iter().all(|query| used(query.poly) == used(f));
    let extension_bits = if is_univariate { 0 } else { extension_bits };
    let (size, random) =
        (FieldSize { prime_bits: context.prime_bits, extension_bits, work: 0 }, context.points.random());
    let residue = &ring.field_for_products(size, random);
    let images = queries.iter().map(|Query { poly, power, axes }| Query {
        poly: ring.image(residue, poly),
        power: *power,
        axes: axes.clone(),
    });
    of_reductions(residue, ring.image(residue, f), images.collect(), random)
}

fn of_reductions(
    residue: &ResidueField,
    f: Reduced,
    queries: Vec<Query<Reduced>>,
    random: &mut Random,
) -> Vec<Vec<u64>> {
    with_field!(residue.spec, field => {
        let in_field = |Query { poly, power, axes }: Query<Reduced>| Query { poly: poly.in_field(field), power, axes };
        let images: Vec<_> = queries.into_iter().map(in_field).collect();
        shared_degrees_in(field, &f.in_field(field), &images, random)
    })
}

/// For each variable of each query, a bound on the degree of what that polynomial shares with `f`.
fn shared_degrees_in<F: FiniteField>(
    field: &F,
    f: &Poly<F::Elem>,
    queries: &[Query<Poly<F::Elem>>],
    random: &mut Random,
) -> Vec<Vec<u64>> {
    // Each variable is measured in units of its coordinate, so all axes share the values of the terms.
    let point = generic_point(field, f.variables(), random);
    let at_point = |poly: &Poly<F::Elem>| {
        let mut values = poly.coefficients().to_vec();
        poly.scale_by_monomials(field, &point, &mut values);
        values
    };
    let (values, degrees, mut images) = (at_point(f), f.degrees(), HashMap::new());
    let mut remainder = |variable: usize, divisor: &[F::Elem]| {
        if degrees[variable] <= limits::DENSE_DEGREE
            && degrees[variable] / 64 <= (f.len() * divisor.len()) as u64
        {
            let image = images.entry(variable).or_insert_with(|| f.collect_dense(field, variable, &values));
            return univariate::rem(field, image, divisor);
        }
        let sum = |terms: Vec<usize>| {
            terms.into_iter().fold(field.zero(), |sum, term| field.add(&sum, &values[term]))
        };
        let terms: Vec<_> = f
            .terms_by_exponent(variable)
            .into_iter()
            .map(|(exponent, terms)| (exponent, sum(terms)))
            .collect();
        univariate::sparse_rem(field, &terms, divisor)
    };
    let mut answers = Vec::new();
    for Query { poly: g, power, axes } in queries {
        let values = at_point(g);
        let shared = |&(variable, degree): &(usize, u64)| {
            deadline::check();
            let image = (degree.saturating_mul(*power) <= limits::DENSE_DEGREE)
                .then(|| g.collect_dense(field, variable, &values));
            let Some(image) = image.filter(|image| image.len() as u64 == degree + 1) else {
                return degree.saturating_mul(*power);
            };
            let image = if *power > 1 { univariate::pow(field, &image, *power) } else { image };
            univariate::gcd(field, &image, &remainder(variable, &image)).len() as u64 - 1
        };
        answers.push(axes.iter().map(shared).collect());
    }
    answers
}
