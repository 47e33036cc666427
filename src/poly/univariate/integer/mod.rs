//! Factoring over Z.

mod collector;
mod cyclotomic;
mod deflation;
mod digits;
mod exact;
mod expansion;
mod hensel;
mod knapsack;
mod local;
mod recombination;
mod short_factors;
mod small_subsets;
#[cfg(test)]
mod tests;
mod traces;

pub(crate) use collector::small_integer_factors;
pub(crate) use local::subset_sums;
