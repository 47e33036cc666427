//! Recovering sparse polynomials from their values.

mod isolation;
mod power_sums;
mod rational;
mod ratios;
mod revival;
mod sparse;
mod stages;
mod vandermonde;

pub(crate) use isolation::Isolation;
pub(crate) use rational::rational_functions;
pub(crate) use ratios::from_ratios;
pub(crate) use sparse::Progression;
pub(crate) use stages::{Allowance, Kept, Wanted, reconstruct};
pub(crate) use vandermonde::Vandermonde;
