//! Exact division and multiplicity.

mod by_identity;
mod divisibility;
mod exact;
mod lines;
mod remainder;
#[cfg(test)]
mod tests;

pub(crate) use by_identity::{Factorizer, is_division_free, multiplicity};
pub(crate) use divisibility::{divides_expanded, multiplicity_in};
pub(crate) use exact::{divide_at_once, divide_out, repays_one_division};
pub(crate) use lines::{common_degree, common_degrees, may_divide, may_divide_in, multiplicity_bounds};
pub(crate) use remainder::Dividend;
