//! Instructions that only some processors have, chosen at run time. All `unsafe` code is here.

mod carryless;
pub(super) mod portable;

pub(super) use carryless::Carryless;
