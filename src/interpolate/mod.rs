//! Recovering sparse polynomials from their values.

mod isolation;
mod remaindering;
mod stages;
mod vandermonde;

pub(crate) use isolation::Isolation;
pub(crate) use remaindering::Remaindering;
pub(crate) use stages::{Wanted, reconstruct};
pub(crate) use vandermonde::Vandermonde;
