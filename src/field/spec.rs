//! A field as data, and the step from that data to the type that computes in it.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::general::GeneralField;
use super::log_field::LogField;
use super::montgomery::WidePrime;
use super::packed::PackedExtension;
use super::{FiniteField, Integer, WordPrime};

/// The field of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FieldSpec {
    Rationals,
    Finite(FiniteSpec),
}

/// GF(p^k), as GF(p)[a] modulo a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FiniteSpec {
    pub(crate) characteristic: BigUint,
    /// Monic and irreducible, lowest coefficient first, each in `0..p`. A prime field has `a`.
    pub(crate) modulus: Vec<Integer>,
}

/// Generic code to run on a finite field that is known only at run time.
pub(crate) trait FiniteVisitor {
    type Output;
    fn visit<F: FiniteField>(self, field: F) -> Self::Output;
}

impl FieldSpec {
    /// Whether the field is a proper extension, whose elements are written with a generator.
    pub(crate) fn has_generator(&self) -> bool {
        matches!(self, Self::Finite(spec) if spec.degree() > 1)
    }
}

impl FiniteSpec {
    pub(crate) fn prime(characteristic: BigUint) -> Self {
        Self { characteristic, modulus: vec![Integer::ZERO, Integer::ONE] }
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// Calls the visitor with the fastest type for this field.
    pub(crate) fn visit<V: FiniteVisitor>(&self, visitor: V) -> V::Output {
        let (p, is_prime_field) = (&self.characteristic, self.degree() == 1);
        if is_prime_field && let Some(p) = p.to_u64() {
            visitor.visit(WordPrime::new(p))
        } else if const { option_env!("SPARSEFACTOR_WORD_PRIMES_ONLY").is_some() } {
            // Set at compile time, this skips four of the five copies of the generic code.
            panic!("this development build has only word-size prime fields")
        } else if is_prime_field && p.bits() <= 256 {
            visitor.visit(WidePrime::new(p))
        } else if let Some(field) = LogField::new(self) {
            visitor.visit(field)
        } else if let Some(field) = PackedExtension::new(self) {
            visitor.visit(field)
        } else {
            visitor.visit(GeneralField::new(self))
        }
    }
}
