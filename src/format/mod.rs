//! Problems and results as text.

mod read;
mod write;

pub(crate) use read::*;
pub(crate) use write::*;
