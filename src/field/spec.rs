//! A field as data.

use crate::arith::{BigUint, Integer};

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

    pub(crate) fn order(&self) -> BigUint {
        self.characteristic.pow(self.degree() as u32)
    }
}
