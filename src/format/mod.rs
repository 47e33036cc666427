//! Problems and results as text.

mod lines;
mod place;
mod read;
mod spelling;
mod write;

pub(crate) use lines::Lines;
pub(crate) use place::{Mark, Place};
pub(crate) use read::*;
pub(crate) use write::*;
