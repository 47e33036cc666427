//! A circuit as it is read and printed: one type for every field.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::sparse::Portable;

/// Arguments are indices of earlier gates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    Variable(usize),
    /// The generator of an extension field.
    Generator,
    Constant(BigRational),
    /// An expanded part of an expression.
    Polynomial(Box<Portable>),
    Add(Vec<usize>),
    Sub(usize, usize),
    Mul(Vec<usize>),
    Div(usize, usize),
    /// The exponent may be negative.
    Pow(usize, BigInt),
    /// The entries of a square matrix, row by row.
    Determinant(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Circuit {
    /// The number of variables, without the generator.
    pub(crate) variables: usize,
    pub(crate) gates: Vec<Gate>,
    pub(crate) outputs: Vec<usize>,
}
