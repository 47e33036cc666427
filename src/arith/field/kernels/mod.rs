//! Operations on slices, and the instructions that only some processors have, chosen at run time.
//! Every kernel returns exact residues, so results do not depend on the processor.

mod bit_fields;
mod butterflies;
pub(crate) mod carryless;
mod dispatch;
pub(super) mod elimination;
pub(super) mod exact_rows;
pub(super) mod ifma;
pub(super) mod in_place;
pub(super) mod shoup;
pub(super) mod vector;

pub(crate) use bit_fields::{BitFields, Row};
pub(super) use butterflies::Roots;
pub(super) use carryless::Carryless;
pub(super) use dispatch::Vectors;
