//! The driver of `divides`: exact division while the quotients are short, and identity tests beyond.

mod images;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::prune::MayDivide;
use super::{Certainty, Context, Domain, Settings, Source};
use crate::base::{Error, Result};
use crate::circuit::{Circuit, Gate};
use crate::field::{FieldSpec, FiniteField, FiniteVisitor, Integer, Integers};
use crate::sparse::{Division, Poly, Portable};

/// A quotient is followed to this many terms, or twice the dividend's, before an image is asked.
const SHORT_QUOTIENT: usize = 1000;

/// Once an image says that it exists, a quotient is followed to this many terms, word products and bits.
const LONG_QUOTIENT: [usize; 3] = [2_000_000, 50_000_000, 1 << 31];

/// A circuit is multiplied out if that takes at most this many word operations.
const CHEAP_EXPANSION: f64 = 5e7;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Divisibility {
    /// The highest power of the divisor that divides, or `None` if every power does.
    pub(crate) multiplicity: Option<BigInt>,
    pub(crate) certainty: Certainty,
}

impl Divisibility {
    fn proved(multiplicity: Option<BigInt>) -> Self {
        Self { multiplicity, certainty: Certainty::Proved }
    }

    pub(crate) fn divides(&self) -> bool {
        self.multiplicity.as_ref().is_none_or(BigInt::is_positive)
    }
}

/// How often `divisor` divides `f`, or its numerator in lowest terms. Both have the same variables and
/// one output.
pub(crate) fn divides(
    field: &FieldSpec,
    divisor: Source,
    f: Source,
    settings: &Settings,
) -> Result<Divisibility> {
    let context = &mut Context::new(settings, &[]);
    match (expanded_if_cheap(field, divisor)?, expanded_if_cheap(field, f)?) {
        (Source::Explicit(divisor), Source::Explicit(f)) => match field {
            FieldSpec::Finite(spec) => spec.visit(OverFinite { divisor, f, context }),
            FieldSpec::Rationals => {
                let primitive = |poly: Poly<Integer>| if poly.is_zero() { poly } else { poly.primitive() };
                explicit(&Integers, primitive(divisor.numerator), f.numerator, context)
            }
        },
        (divisor, f) => images::multiplicity(field, divisor, &f.into_circuit(field)?, context),
    }
}

/// A circuit without divisions becomes explicit when that costs little, so that the answer can be proved.
pub(super) fn expanded_if_cheap(field: &FieldSpec, source: Source) -> Result<Source> {
    match &source {
        Source::Circuit(circuit)
            if is_division_free(circuit) && circuit.expansion_estimate(field).is_within(CHEAP_EXPANSION) =>
        {
            Ok(Source::Explicit(circuit.expand(field)?.swap_remove(0).numerator))
        }
        _ => Ok(source),
    }
}

fn is_division_free(circuit: &Circuit) -> bool {
    circuit.total_degree_bounds()[0].denominator.is_zero()
}

fn zero_divisor() -> Error {
    Error::input("the divisor is zero")
}

struct OverFinite<'a> {
    divisor: Portable,
    f: Portable,
    context: &'a mut Context,
}

impl FiniteVisitor for OverFinite<'_> {
    type Output = Result<Divisibility>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        let (divisor, f) = (self.divisor.to_finite(&field)?, self.f.to_finite(&field)?);
        explicit(&field, divisor, f, self.context)
    }
}

/// Over Z the divisor is primitive.
pub(super) fn explicit<D: Domain>(
    domain: &D,
    mut divisor: Poly<D::Elem>,
    mut f: Poly<D::Elem>,
    context: &mut Context,
) -> Result<Divisibility> {
    if divisor.is_zero() {
        return Err(zero_divisor());
    }
    if f.is_zero() {
        return Ok(Divisibility::proved(None));
    }
    let exponents = f.strip_monomial().into_iter().zip(divisor.strip_monomial());
    let by_monomials = exponents.filter_map(|(in_f, in_divisor)| in_f.checked_div(in_divisor)).min();
    if divisor.is_constant() {
        return Ok(Divisibility::proved(by_monomials.map(BigInt::from)));
    }
    let (most, mut times) = (by_monomials.unwrap_or(u64::MAX), 0);
    while times < most {
        // Following a wrong quotient through a long dividend can build enormous coefficients.
        if f.len() > SHORT_QUOTIENT && !domain.on_images(&[&f, &divisor], 30, MayDivide, context) {
            break;
        }
        match f.divide(domain, &divisor, SHORT_QUOTIENT + 2 * f.len()) {
            Division::Exact(quotient) => (f, times) = (quotient, times + 1),
            Division::Inexact => break,
            Division::TooLong => {
                let mut rest = long_quotient(domain, &domain.field(), &divisor, f, context)?;
                rest.multiplicity = rest.multiplicity.map(|more| (more + times).min(most.into()));
                return Ok(rest);
            }
        }
    }
    Ok(Divisibility::proved(Some(times.into())))
}

/// An image never shows too low a multiplicity, so dividing as often as it says proves it.
fn long_quotient<D: Domain>(
    domain: &D,
    field: &FieldSpec,
    divisor: &Poly<D::Elem>,
    mut f: Poly<D::Elem>,
    context: &mut Context,
) -> Result<Divisibility> {
    // A sum such as `x^(2^40) + 1` hides a power of the characteristic, which a gate can show.
    let circuit = if let Some(p) = domain.word_characteristic() {
        let common = f.strides().into_iter().fold(0, num_integer::gcd);
        let steps = (1..).take_while(|&k| p.checked_pow(k).is_some_and(|power| common % power == 0)).count();
        let (power, highest) = (p.pow(steps as u32), f.individual_degree());
        let lowered = f.map_powers(highest, |exponent| exponent / power);
        let root = lowered.map(domain, |c| (0..steps).fold(c.clone(), |c, _| domain.coefficient_root(&c)));
        let mut circuit = Circuit::of_polynomials(field, vec![domain.export(&root)]);
        circuit.gates.push(Gate::Pow(0, power.into()));
        Circuit { outputs: vec![1], ..circuit }
    } else {
        Circuit::of_polynomials(field, vec![domain.export(&f)])
    };
    let exported = domain.export(divisor);
    let mut answer = images::multiplicity(field, Source::Explicit(exported), &circuit, context)?;
    let bits = Integer::height(domain.export(&f).numerator.coefficients());
    let [terms, products, all_bits] = LONG_QUOTIENT;
    let mut budget = terms.min(products / divisor.len()).min(all_bits / (bits as usize + 64));
    let Some(times) = answer.multiplicity.as_ref().and_then(BigInt::to_u64) else { return Ok(answer) };
    for _ in 0..times {
        let Division::Exact(quotient) = f.divide(domain, divisor, budget) else { return Ok(answer) };
        (budget, f) = (budget - quotient.len(), quotient);
    }
    answer.certainty = Certainty::Proved;
    Ok(answer)
}
