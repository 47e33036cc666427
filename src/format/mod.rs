//! Problems and results as text.

mod place;
mod read;
mod spelling;
mod write;

pub(crate) use place::{Mark, Place};
pub(crate) use read::*;
pub(crate) use write::*;
