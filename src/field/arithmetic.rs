//! The choice of the type that computes in a finite field.

use num_traits::ToPrimitive;

use super::extension::log_field::LogField;
use super::{FiniteField, FiniteSpec, GeneralField, WordPrime};

/// The types for which generic code is compiled.
pub(crate) enum Arithmetic {
    Word(WordPrime),
    Log(LogField),
    General(GeneralField),
}

/// Generic code to run on a finite field that is known only at run time.
pub(crate) trait FiniteVisitor {
    type Output;
    fn visit<F: FiniteField>(self, field: F) -> Self::Output;
}

impl FiniteSpec {
    /// The fastest type for this field.
    pub(crate) fn arithmetic(&self) -> Arithmetic {
        match self.characteristic.to_u64() {
            Some(p) if self.degree() == 1 => Arithmetic::Word(WordPrime::new(p)),
            _ => LogField::new(self)
                .map_or_else(|| Arithmetic::General(GeneralField::new(self)), Arithmetic::Log),
        }
    }

    pub(crate) fn visit<V: FiniteVisitor>(&self, visitor: V) -> V::Output {
        match self.arithmetic() {
            Arithmetic::Word(field) => visitor.visit(field),
            Arithmetic::Log(field) => visitor.visit(field),
            Arithmetic::General(field) => visitor.visit(field),
        }
    }
}
