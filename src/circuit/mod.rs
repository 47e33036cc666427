//! Arithmetic circuits: polynomials and rational functions that are never written out.

mod algebra;
mod degree;
mod determinant;
mod evaluate;
mod gates;
#[cfg(test)]
mod tests;

pub(crate) use algebra::{Algebra, Lanes, Scalar, Scalars, Series};
pub(crate) use degree::DegreeBound;
pub(crate) use evaluate::Evaluator;
pub(crate) use gates::{Circuit, Gate};
