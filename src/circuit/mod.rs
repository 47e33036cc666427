//! Arithmetic circuits: polynomials and rational functions that are never written out.

mod algebra;
mod batch;
mod black_box;
mod cost;
mod degree;
mod determinant;
mod evaluate;
mod expand;
mod fraction;
mod gates;
mod program;
mod size;
mod symbolic_determinant;
#[cfg(test)]
mod tests;

pub(crate) use algebra::{Algebra, Lanes, Scalar, Scalars, Series};
pub(crate) use black_box::{BATCH, BlackBox, Oracle, Values};
pub(crate) use degree::DegreeBound;
pub(crate) use evaluate::Evaluator;
pub(crate) use expand::Expansion;
pub(crate) use gates::{Circuit, Gate};
pub(crate) use program::Program;
