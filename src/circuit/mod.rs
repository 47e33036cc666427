//! Arithmetic circuits: polynomials and rational functions that are never written out.

mod gates;

pub(crate) use gates::{Circuit, Gate};
