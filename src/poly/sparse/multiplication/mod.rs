//! Products of polynomials. `choice` picks the method that the sizes make cheapest, and refuses a result that
//! would pass a limit.

mod accumulator;
mod choice;
mod heap;
mod many;
mod slabs;
#[cfg(test)]
mod tests;
mod values;

pub(super) use heap::sum_of_pairs;
