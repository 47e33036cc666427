//! From images to factors: steps 4 to 7 of the recursion, for expanded polynomials and boxes alike.
//!
//! A [`Splitter`] finds candidates in one finite field. [`find_factors`] takes them back to the problem's
//! ring and has its [`ImageSource`] confirm them. `expanded` makes a polynomial such a source.

mod expanded;
mod image_source;
mod leading_coefficients;
mod peeling;
mod projection;
mod pruning;
mod reduction;
mod splitter;

pub(crate) use expanded::{Task, coefficient_bound};
pub(crate) use image_source::{ImageSource, find_factors};
pub(crate) use projection::Projection;
pub(crate) use reduction::Goal;
pub(crate) use splitter::{Candidate, KnownLocalFactor, Lifted, Splitter, image_factors};
