//! Prime fields, and the transforms that multiply polynomials over them.

pub(super) mod montgomery;
pub(super) mod multimodular;
pub(super) mod ntt;
pub(super) mod word;
mod word_field;
