//! Sparse polynomials in many variables, with packed exponents.

mod arithmetic;
mod division;
mod evaluation;
mod layout;
mod poly;
mod portable;
mod products;
mod structure;

pub(crate) use division::Division;
pub(crate) use layout::{Layout, Slot};
pub(crate) use poly::Poly;
pub(crate) use portable::Portable;
