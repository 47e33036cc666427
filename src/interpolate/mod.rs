//! Recovering sparse polynomials from their values.

mod isolation;
mod power_sums;
mod rational;
mod rational_list;
mod recurrence;
mod remaindering;
mod revival;
mod stages;
mod vandermonde;

pub(crate) use isolation::Isolation;
pub(crate) use rational::rational_functions;
pub(crate) use rational_list::list_from_images;
use recurrence::recurrence;
pub(crate) use remaindering::Remaindering;
pub(crate) use stages::{Allowance, Kept, Wanted, reconstruct, reconstruct_within};
pub(crate) use vandermonde::Vandermonde;
