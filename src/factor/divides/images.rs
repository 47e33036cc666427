//! Divisibility by identity tests at a uniform point of a large field.
//!
//! If a power of the divisor divides a polynomial, it does so in every image. So an image can show too
//! high a multiplicity but never too low a one, and "no" is a proof.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Divisibility, is_division_free, zero_divisor};
use crate::base::{Error, Random, Result, deadline, limits};
use crate::circuit::{Circuit, Evaluator, Scalars, Series, polynomial_over, zero_denominator};
use crate::factor::image_field::{ImageField, TEST_ERROR, weight};
use crate::factor::{Certainty, Context, Settings, Source, solve};
use crate::field::{FieldSpec, FiniteField, FiniteVisitor};
use crate::lift::vanishing_order;
use crate::sparse::Portable;
use crate::univariate;

/// Up to this total degree, images on a line are written out.
const LINE_DEGREE: usize = 2048;

pub(super) fn multiplicity(
    field: &FieldSpec,
    divisor: Source,
    f: &Circuit,
    context: &mut Context,
) -> Result<Divisibility> {
    let (gates, random) = (&divisor.clone().into_circuit(field)?, &mut context.points.random().fork());
    // This covers a resultant of two factors, and the remainder of a pseudo-quotient.
    let size = ((weight(field, f) + weight(field, gates)) * (f.variables + 2)).pow(2) * 16_u8;
    let image = &ImageField::for_test(field, &size, random)?;
    let mut ask = |question| image.spec.visit(Test { image, f, question, random });
    if ask(Question::Vanishes(gates))?.is_none() {
        return Err(zero_divisor());
    }
    let (mut error, mut multiplicity) = (2.0 * TEST_ERROR, None);
    let degree = |circuit: &Circuit| {
        let degree = circuit.total_degree_bounds()[0].numerator.to_usize();
        degree.filter(|&degree| degree <= LINE_DEGREE && is_division_free(circuit))
    };
    if ask(Question::Vanishes(f))?.is_none() {
        // Every power divides zero.
    } else if let Some((ours, theirs)) = degree(f).zip(degree(gates)) {
        multiplicity = ask(Question::PseudoQuotients { divisor: gates, degree: ours.max(theirs) })?;
    } else {
        let factored = solve(field, divisor, &Settings::default(), context)?;
        if factored.factors.iter().any(|(_, times)| times.is_negative()) {
            return Err(Error::input("the divisor is not a polynomial"));
        }
        for (factor, times) in &factored.factors {
            let order = ask(Question::Derivatives(factor))?.ok_or_else(too_much_cancellation)?;
            let fits = order.max(BigInt::ZERO) / times;
            error += TEST_ERROR;
            let least = multiplicity.take().into_iter().fold(fits, BigInt::min);
            if multiplicity.insert(least).is_zero() {
                break;
            }
        }
        if let Certainty::Probable(more) = factored.certainty {
            return Ok(Divisibility { multiplicity, certainty: Certainty::Probable(error + more) });
        }
    }
    let refuted = multiplicity.as_ref().is_some_and(BigInt::is_zero) && is_division_free(f);
    Ok(Divisibility {
        multiplicity,
        certainty: if refuted { Certainty::Proved } else { Certainty::Probable(error) },
    })
}

fn too_much_cancellation() -> Error {
    Error::limit(format!(
        "a sum hides the multiplicity: its cancelling derivatives pass the limit of {}",
        limits::CANCELLED_DERIVATIVES
    ))
}

enum Question<'a> {
    /// `None` if this circuit is zero.
    Vanishes(&'a Circuit),
    /// The multiplicity of a divisor, where neither polynomial passes the degree. `None` for a constant.
    PseudoQuotients { divisor: &'a Circuit, degree: usize },
    /// The multiplicity of an irreducible polynomial, unless too many derivatives cancel.
    Derivatives(&'a Portable),
}

struct Test<'a, 'b> {
    image: &'a ImageField,
    f: &'a Circuit,
    question: Question<'a>,
    random: &'b mut Random,
}

impl FiniteVisitor for Test<'_, '_> {
    type Output = Result<Option<BigInt>>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        let (field, variables, generator) = (&field, self.f.variables, self.image.generator(&field));
        let evaluator = |circuit| Evaluator::new(field, circuit, generator.as_ref());
        let mut point = || (0..variables).map(|_| field.random(self.random)).collect::<Vec<_>>();
        match self.question {
            Question::Vanishes(circuit) => {
                let values =
                    evaluator(circuit)?.run(&Scalars(field), &point()).ok_or_else(zero_denominator)?;
                Ok((!field.is_zero(&values[0])).then_some(BigInt::ZERO))
            }
            Question::PseudoQuotients { divisor, degree } => {
                let series = Series { field, precision: degree + 1 };
                let line: Vec<_> =
                    point().into_iter().zip(point()).map(|(a, b)| series.starting(&[a, b])).collect();
                let on_line = |circuit| {
                    let mut poly =
                        evaluator(circuit)?.run(&series, &line).ok_or_else(zero_denominator)?.swap_remove(0);
                    univariate::trim(field, &mut poly);
                    Ok(poly)
                };
                Ok(pseudo_quotients(field, on_line(self.f)?, &on_line(divisor)?).map(BigInt::from))
            }
            Question::Derivatives(factor) => {
                let factor = polynomial_over(field, factor, variables, generator.as_ref())?;
                let separable =
                    (0..variables).filter(|&variable| !factor.derivative(field, variable).is_zero());
                let variable = separable.min_by_key(|&variable| factor.degree(variable));
                let variable =
                    variable.ok_or_else(|| Error::internal("an irreducible polynomial is a power"))?;
                let degree = limits::dense_degree(factor.degree(variable))?;
                let (f, point) = (evaluator(self.f)?, point());
                let modulus = univariate::monic(field, &factor.univariate_image(field, variable, &point));
                let slope = univariate::derivative(field, &modulus);
                if modulus.len() <= degree || univariate::gcd(field, &modulus, &slope).len() > 1 {
                    return Err(Error::internal(
                        "a point of probability below 2^-64 was drawn; change --seed",
                    ));
                }
                let mut precisions =
                    (1..=limits::CANCELLED_DERIVATIVES.ilog2()).map(|doublings| 1 << doublings);
                Ok(precisions.find_map(|precision| {
                    vanishing_order(field, &f, (&point, variable), &modulus, precision)
                }))
            }
        }
    }
}

/// Forbes's test, for as long as it holds: `g` divides `f` if and only if `f` is `g` times the power series
/// `f / g` cut off at the difference of their degrees. `None` if `f` is zero or `g` is constant.
fn pseudo_quotients<F: FiniteField>(field: &F, mut f: Vec<F::Elem>, g: &[F::Elem]) -> Option<usize> {
    if f.is_empty() || g.len() < 2 || field.is_zero(&g[0]) {
        return None;
    }
    let (inverse, mut times) = (univariate::series_inverse(field, g, f.len()), 0);
    while f.len() >= g.len() {
        deadline::check();
        let quotient = univariate::mul_truncated(field, &f, &inverse, f.len() - g.len() + 1);
        if univariate::mul(field, &quotient, g) != f {
            break;
        }
        (f, times) = (quotient, times + 1);
    }
    Some(times)
}
