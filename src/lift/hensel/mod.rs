//! Hensel lifting: from a factor of a univariate image to a factor over the power series.

mod grid;
mod lifter;
mod relaxed;

pub(crate) use lifter::{Lifted, Lifter};
