//! Sums of fractions, added exactly over denominators that are factored once. No gcd is needed: once the
//! divisors are irreducible, trial division finds every common factor.

mod cancel;
mod letters;

pub(crate) use cancel::{cancelled, in_lowest_terms};
pub(crate) use letters::{Factoring, over_letters};
