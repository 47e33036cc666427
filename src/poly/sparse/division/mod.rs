//! Exact division that fails early.

mod choice;
mod direct;
mod hashed;
mod merge;
mod quotient;
mod scan;
mod slab;
mod slabs;
mod values;

pub(crate) use quotient::Division;
use quotient::Quotient;
pub(crate) use values::DivisionByValues;
