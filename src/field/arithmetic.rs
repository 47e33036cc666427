//! The choice of the type that computes in a finite field.

use super::extension::log_field::LogField;
use super::{FiniteSpec, GeneralField, WordPrime};
use crate::arith::ToPrimitive;

/// The types for which generic code is compiled.
pub(crate) enum Arithmetic {
    Word(WordPrime),
    Log(LogField),
    General(GeneralField),
}

/// Evaluates `$body` with `$field` as the fastest type for a [`FiniteSpec`]. The body is compiled three
/// times; where speed does not need that, use a [`GeneralField`].
macro_rules! with_field {
    ($spec:expr, $field:ident => $body:expr) => {
        match &$spec.arithmetic() {
            $crate::field::Arithmetic::Word($field) => $body,
            $crate::field::Arithmetic::Log($field) => $body,
            $crate::field::Arithmetic::General($field) => $body,
        }
    };
}

pub(crate) use with_field;

impl FiniteSpec {
    /// The fastest type for this field.
    pub(crate) fn arithmetic(&self) -> Arithmetic {
        match self.characteristic.to_u64() {
            Some(p) if self.degree() == 1 => Arithmetic::Word(WordPrime::new(p)),
            _ => LogField::new(self)
                .map_or_else(|| Arithmetic::General(GeneralField::new(self)), Arithmetic::Log),
        }
    }
}
