//! Factoring an expanded polynomial, and putting factors into their printed form.

use std::collections::HashMap;

use super::bounded::bounded_factors;
use super::worklist::Factors;
use crate::arith::field::FieldSpec;
use crate::arith::{BigInt, Integer};
use crate::base::{Error, Result, deadline};
use crate::model::{Bounds, Factored, Polynomial};
use crate::modular::context::Context;
use crate::modular::{CoefficientRing, KnownFactors, with_ring};
use crate::poly::sparse::{Division, Poly, Support};

/// The factors of `f` that are within the bounds.
pub(crate) fn factor_expanded(
    field: &FieldSpec,
    f: Polynomial,
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factored> {
    let known = context.known.clone().filter(|known| known.serves(field, &f));
    let known = known.as_deref().map(|known| (known, known.likely_divisors(&f)));
    with_ring!(field, ring => decomposed(ring, f, &mut |f, context| match &known {
        Some((known, likely)) => beside_known(ring, f, known, likely, bounds, context),
        None => in_own_variables(ring, f, bounds, context),
    }, context))
}

/// Divides out the `likely` ones of the known factors, factors the rest, and makes its factors known.
fn beside_known<R: CoefficientRing>(
    ring: &R,
    mut f: Poly<R::Elem>,
    known: &KnownFactors,
    likely: &[&Polynomial],
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    // A factor may be known twice, and the rest may hold it again.
    let mut divided: HashMap<Poly<R::Elem>, u64> = HashMap::new();
    for &factor in likely {
        let (factor, mut times) = (ring.import(factor.clone())?.0, 0);
        // A longer quotient, as of `x^1000 - 1` by `x - 1`, can be harder to factor than the whole.
        while factor.total_degree() <= f.total_degree()
            && let Division::Exact(quotient) = ring.quotient(&f, &factor, f.len())
        {
            deadline::check();
            (f, times) = (quotient, times + 1);
        }
        if times > 0 {
            context.explain(|_| format!("a known factor with {} terms is divided out", factor.len()));
            *divided.entry(factor).or_default() += times;
        }
    }
    let mut factors = in_own_variables(ring, f, bounds, context)?;
    for (factor, times) in &mut factors {
        match divided.remove(factor) {
            Some(more) => *times += more,
            None if factor.len() > 1 => known.learn(ring.export(factor)),
            None => {}
        }
    }
    factors.extend(divided);
    factors.retain(|(factor, _)| bounds.admit(factor));
    Ok(factors)
}

/// Gives normalized, pairwise coprime divisors of a non-zero polynomial, with their multiplicities.
type Decompose<'a, C> = &'a mut dyn FnMut(Poly<C>, &mut Context) -> Result<Factors<C>>;

/// The divisors that `decompose` gives, in their printed form and with their unit.
pub(crate) fn decomposed<R: CoefficientRing>(
    ring: &R,
    f: Polynomial,
    decompose: Decompose<R::Elem>,
    context: &mut Context,
) -> Result<Factored> {
    let (f, denominator) = ring.import(f)?;
    let (variables, mut degree_left) = (f.variables(), sum_of_degrees(&f));
    let mut unit = f.coefficients().first().cloned().unwrap_or_else(|| ring.zero());
    let (factors, certainty) =
        context.with_certainty(|context| if f.is_zero() { Ok(Vec::new()) } else { decompose(f, context) });
    let factors = factors?;
    for (factor, multiplicity) in &factors {
        deadline::check();
        degree_left -= sum_of_degrees(factor) * u128::from(*multiplicity);
        let quotient = ring.divide(&unit, &ring.pow(&factor.coefficients()[0], *multiplicity));
        unit =
            quotient.ok_or_else(|| Error::internal("the factors' first terms do not divide the input's"))?;
    }
    let mut unit = ring.export_over(Poly::constant(ring, variables, unit), &denominator);
    if unit.denominator != Integer::ONE {
        unit = Polynomial::from_rational(&unit.to_rational());
    }
    Ok(Factored::new(
        unit,
        in_output_order(ring, factors.into_iter().map(|(factor, times)| (factor, times.into()))),
        degree_left == 0,
        certainty,
    ))
}

/// Of the degrees in each variable. It adds up in a product.
fn sum_of_degrees(f: &Support) -> u128 {
    let mut sum = 0;
    f.for_each_degree(|_, degree| sum += u128::from(degree));
    sum
}

/// A part of a problem with very many variables is factored without those that it lacks, unless an explanation
/// must name them.
fn in_own_variables<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    let (variables, mut own) = (f.variables(), Vec::new());
    if f.layout().is_wide() && context.explanation.is_none() {
        f.for_each_degree(|variable, _| own.push(variable));
    }
    if own.is_empty() || 2 * own.len() > variables {
        return bounded_factors(ring, f, bounds, context);
    }
    let narrow = f.renumbered(own.len(), |variable| own.partition_point(|&other| other < variable));
    let factors = bounded_factors(ring, narrow, bounds, context)?.into_iter();
    Ok(factors.map(|(factor, times)| (factor.renumbered(variables, |place| own[place]), times)).collect())
}

/// Sorts by total degree, then by number of terms, then by monomials (higher first), then by coefficients.
pub(crate) fn in_output_order<R: CoefficientRing>(
    ring: &R,
    factors: impl IntoIterator<Item = (Poly<R::Elem>, BigInt)>,
) -> Vec<(Polynomial, BigInt)> {
    let keyed = |(factor, times): (Poly<R::Elem>, BigInt)| {
        ((factor.total_degree(), factor.len()), ring.export_over(factor, &ring.one()), times)
    };
    let mut factors: Vec<_> = factors.into_iter().map(keyed).collect();
    factors.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| compare_terms(&a.1.numerator, &b.1.numerator)));
    factors.into_iter().map(|(_, factor, times)| (factor, times)).collect()
}

pub(crate) fn compare_terms(a: &Poly<Integer>, b: &Poly<Integer>) -> std::cmp::Ordering {
    b.compare_monomials(a).then_with(|| a.coefficients().cmp(b.coefficients()))
}
