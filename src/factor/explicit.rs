//! Factoring a polynomial that is written out, and putting factors into their printed form.

use num_bigint::BigInt;

use super::{Bounds, Certainty, Context, Domain, Factored, bounded_factors};
use crate::base::{Error, Result};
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
    let (variables, mut degrees_left) = (f.variables(), f.degrees());
    let doubt = context.doubt;
    let mut unit = f.coefficients().first().cloned().unwrap_or_else(|| domain.zero());
    let factors = if f.is_zero() { Vec::new() } else { bounded_factors(domain, f, bounds, context)? };
    for (factor, multiplicity) in &factors {
        degrees_left
            .iter_mut()
            .zip(factor.degrees())
            .for_each(|(left, degree)| *left -= degree * multiplicity);
        let quotient = domain.divide(&unit, &domain.pow(&factor.coefficients()[0], *multiplicity));
        unit =
            quotient.ok_or_else(|| Error::internal("the factors' first terms do not divide the input's"))?;
    }
    Ok(Factored {
        unit: domain.export(&Poly::constant(domain, variables, unit)),
        factors: in_output_order(domain, factors.into_iter().map(|(factor, times)| (factor, times.into()))),
        complete: degrees_left.iter().all(|&degree| degree == 0),
        certainty: if context.doubt > doubt { Certainty::Probable(context.doubt) } else { Certainty::Proved },
        candidates: None,
    })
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
    let monomials = |poly| Poly::terms(poly).map(|(exponents, _)| exponents);
    monomials(b).cmp(monomials(a)).then_with(|| a.coefficients().cmp(b.coefficients()))
}
