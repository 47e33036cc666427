//! Polynomials as they are read and printed: one type for every field.

use num_rational::BigRational;

use super::Poly;
use crate::base::{Error, Result};
use crate::field::{FiniteField, Integer, Integers, Rationals};

/// A polynomial over Q. Over a finite field it stands for its reduction, and over a proper extension
/// it has one more variable, the last, for the generator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Portable {
    pub(crate) numerator: Poly<Integer>,
    /// Positive, and not always in lowest terms.
    pub(crate) denominator: Integer,
}

impl From<Poly<Integer>> for Portable {
    fn from(numerator: Poly<Integer>) -> Self {
        Self { numerator, denominator: Integer::ONE }
    }
}

impl Portable {
    pub(crate) fn from_rational(poly: &Poly<BigRational>) -> Self {
        let denominators = poly.coefficients().iter().map(BigRational::denom);
        let common = denominators.fold(1.into(), |common, next| num_integer::lcm(common, next.clone()));
        let numerator = poly.map(&Integers, |c| (c.numer() * (&common / c.denom())).into());
        Self { numerator, denominator: common.into() }
    }

    pub(crate) fn to_rational(&self) -> Poly<BigRational> {
        let denominator = self.denominator.big().into_owned();
        self.numerator.map(&Rationals, |c| BigRational::new(c.big().into_owned(), denominator.clone()))
    }

    /// The canonical form: coefficients in `0..p`, and powers of the generator below the field's degree.
    pub(crate) fn from_finite<F: FiniteField>(field: &F, poly: &Poly<F::Elem>) -> Self {
        if field.degree() == 1 {
            return poly.map(&Integers, |c| field.coordinates(c).swap_remove(0)).into();
        }
        let terms = poly.terms().flat_map(|(exponents, c)| {
            let coordinates = field.coordinates(c).into_iter().zip(0..);
            coordinates.map(move |(coordinate, power)| ([&exponents[..], &[power]].concat(), coordinate))
        });
        Poly::from_terms(&Integers, poly.variables() + 1, terms).into()
    }

    pub(crate) fn to_finite<F: FiniteField>(&self, field: &F) -> Result<Poly<F::Elem>> {
        let Some(scale) = field.unit_inverse(&field.integer(&self.denominator)) else {
            let p = field.characteristic();
            return Err(Error::input(format!("division by zero: a denominator is a multiple of {p}")));
        };
        let reduced = self.numerator.map(field, |c| field.mul(&field.integer(c), &scale));
        if field.degree() == 1 {
            return Ok(reduced);
        }
        let variables = reduced.variables() - 1;
        let generator = field.element(&[Integer::ZERO, Integer::ONE]);
        let terms = reduced.terms().map(|(exponents, c)| {
            (exponents[..variables].to_vec(), field.mul(c, &field.pow(&generator, exponents[variables])))
        });
        Ok(Poly::from_terms(field, variables, terms))
    }
}
