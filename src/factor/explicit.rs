//! Factoring a polynomial that is written out, and putting factors into their printed form.

use num_bigint::BigInt;

use super::{Bounds, Certainty, Context, Domain, Factored, Factors, bounded_factors};
use crate::base::{Error, Result, deadline};
use crate::field::{FieldSpec, FiniteField, FiniteVisitor, Integer, Integers};
use crate::sparse::{Poly, Portable};

/// The factors of `f` that are within the bounds.
pub(super) fn factor_explicit(
    field: &FieldSpec,
    f: Portable,
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factored> {
    match field {
        FieldSpec::Finite(spec) => spec.visit(OverFinite { f, bounds, context }),
        FieldSpec::Rationals => {
            let mut factored = factor_in(&Integers, f.numerator, bounds, context)?;
            factored.unit = Portable::from_rational(
                &Portable { denominator: f.denominator, ..factored.unit }.to_rational(),
            );
            Ok(factored)
        }
    }
}

struct OverFinite<'a> {
    f: Portable,
    bounds: &'a Bounds,
    context: &'a mut Context,
}

impl FiniteVisitor for OverFinite<'_> {
    type Output = Result<Factored>;

    fn visit<F: FiniteField>(self, field: F) -> Result<Factored> {
        factor_in(&field, self.f.to_finite(&field)?, self.bounds, self.context)
    }
}

fn factor_in<D: Domain>(
    domain: &D,
    f: Poly<D::Elem>,
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factored> {
    let (variables, mut degree_left) = (f.variables(), sum_of_degrees(&f));
    let doubt = context.doubt;
    let mut unit = f.coefficients().first().cloned().unwrap_or_else(|| domain.zero());
    let factors = if f.is_zero() { Vec::new() } else { in_own_variables(domain, f, bounds, context)? };
    for (factor, multiplicity) in &factors {
        deadline::check();
        degree_left -= sum_of_degrees(factor) * u128::from(*multiplicity);
        let quotient = domain.divide(&unit, &domain.pow(&factor.coefficients()[0], *multiplicity));
        unit =
            quotient.ok_or_else(|| Error::internal("the factors' first terms do not divide the input's"))?;
    }
    Ok(Factored {
        unit: domain.export(&Poly::constant(domain, variables, unit)),
        factors: in_output_order(domain, factors.into_iter().map(|(factor, times)| (factor, times.into()))),
        complete: degree_left == 0,
        certainty: if context.doubt > doubt { Certainty::Probable(context.doubt) } else { Certainty::Proved },
        candidates: None,
    })
}

/// Of the degrees in each variable. It adds up in a product.
fn sum_of_degrees<C: Clone>(f: &Poly<C>) -> u128 {
    let mut sum = 0;
    f.for_each_degree(|_, degree| sum += u128::from(degree));
    sum
}

/// A part of a problem with very many variables is factored without those that it lacks, unless an explanation
/// must name them.
fn in_own_variables<D: Domain>(
    domain: &D,
    f: Poly<D::Elem>,
    bounds: &Bounds,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let (variables, mut own) = (f.variables(), Vec::new());
    if f.layout().is_wide() && context.explanation.is_none() {
        f.for_each_degree(|variable, _| own.push(variable));
    }
    if own.is_empty() || 2 * own.len() > variables {
        return bounded_factors(domain, f, bounds, context);
    }
    let narrow = f.renumbered(own.len(), |variable| own.partition_point(|&other| other < variable));
    let factors = bounded_factors(domain, narrow, bounds, context)?.into_iter();
    Ok(factors.map(|(factor, times)| (factor.renumbered(variables, |place| own[place]), times)).collect())
}

/// Sorts by total degree, then by number of terms, then by monomials (higher first), then by coefficients.
pub(super) fn in_output_order<D: Domain>(
    domain: &D,
    factors: impl IntoIterator<Item = (Poly<D::Elem>, BigInt)>,
) -> Vec<(Portable, BigInt)> {
    let keyed = |(factor, times): (Poly<D::Elem>, BigInt)| {
        ((factor.total_degree(), factor.len()), domain.export(&factor), times)
    };
    let mut factors: Vec<_> = factors.into_iter().map(keyed).collect();
    factors.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| compare_terms(&a.1.numerator, &b.1.numerator)));
    factors.into_iter().map(|(_, factor, times)| (factor, times)).collect()
}

pub(super) fn compare_terms(a: &Poly<Integer>, b: &Poly<Integer>) -> std::cmp::Ordering {
    b.compare_monomials(a).then_with(|| a.coefficients().cmp(b.coefficients()))
}
