//! Results as Python's tuples, dicts and integers.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use sparsefactor::{BigInt, Factor, Factorization, Form, Gcd, Polynomial, Term};

use crate::sources::TERMS_BETWEEN_SIGNALS;

type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub(crate) trait ToPython: Form + Send + 'static {
    fn into_python(self, py: Python<'_>) -> Object<'_>;
}

impl ToPython for String {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        self.into_bound_py_any(py)
    }
}

fn integer(n: BigInt, py: Python<'_>) -> Object<'_> {
    i64::try_from(&n).map_or_else(|_| n.into_bound_py_any(py), |small| small.into_bound_py_any(py))
}

/// The symbols, and a dict from their exponents to integers and fractions.
impl ToPython for Polynomial {
    fn into_python(self, py: Python<'_>) -> Object<'_> {
        let (rows, one, mut exponents) = (PyDict::new(py), BigInt::from(1), vec![0; self.symbols.len()]);
        for (index, Term { numerator, denominator, powers }) in self.terms.into_iter().enumerate() {
            if index % TERMS_BETWEEN_SIGNALS == 0 {
                py.check_signals()?;
            }
            exponents.fill(0);
            powers.into_iter().for_each(|(symbol, exponent)| exponents[symbol] = exponent);
            let coefficient = match denominator == one {
                true => integer(numerator, py)?,
                false => py.import("fractions")?.call_method1("Fraction", (numerator, denominator))?,
            };
            rows.set_item(PyTuple::new(py, &exponents)?, coefficient)?;
        }
        (self.symbols, rows).into_bound_py_any(py)
    }
}

/// A monomial, and its coefficient.
type Coefficient<P> = (Vec<(usize, u64)>, Factorization<P>);

pub(crate) enum Solution<P> {
    Factored(Factorization<P>),
    Collected(Vec<Coefficient<P>>),
    Gcd(Gcd<P>),
}

fn each<'py, T>(items: Vec<T>, py: Python<'py>, convert: impl Fn(T) -> Object<'py>) -> Object<'py> {
    items.into_iter().map(convert).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
}

impl<P: ToPython> Solution<P> {
    pub(crate) fn into_python(self, py: Python<'_>) -> Object<'_> {
        match self {
            Self::Factored(Factorization {
                unit,
                factors,
                complete,
                error_bound,
                assumed_degree,
                candidates,
                ..
            }) => {
                let factors = each(factors, py, |factor| factor_tuple(factor, py))?;
                (unit.into_python(py)?, factors, complete, error_bound, assumed_degree, candidates)
                    .into_bound_py_any(py)
            }
            Self::Collected(coefficients) => each(coefficients, py, |(monomial, coefficient)| {
                (monomial, Self::Factored(coefficient).into_python(py)?).into_bound_py_any(py)
            }),
            Self::Gcd(Gcd { gcd, denominator, cofactors, .. }) => {
                let denominator = denominator.map(|polynomial| polynomial.into_python(py)).transpose()?;
                let cofactors = each(cofactors, py, |polynomial| polynomial.into_python(py))?;
                (gcd.into_python(py)?, denominator, cofactors).into_bound_py_any(py)
            }
        }
    }
}

fn factor_tuple<P: ToPython>(
    Factor { polynomial, multiplicity, absolute, .. }: Factor<P>,
    py: Python<'_>,
) -> Object<'_> {
    let absolute = match absolute {
        Some(own) => Some((
            own.conjugates,
            own.generator,
            own.modulus.into_python(py)?,
            own.polynomial.into_python(py)?,
        )),
        None => None,
    };
    (polynomial.into_python(py)?, integer(multiplicity, py)?, absolute).into_bound_py_any(py)
}
