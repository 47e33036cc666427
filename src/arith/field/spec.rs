//! A field as data.

use std::sync::Arc;

use crate::arith::{BigUint, Euclid, Integer};

/// The field of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FieldSpec {
    Rationals,
    Number(NumberSpec),
    Finite(FiniteSpec),
}

/// Q[a] modulo a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NumberSpec {
    /// Irreducible and primitive, lowest coefficient first. The last is positive.
    pub(crate) modulus: Arc<[Integer]>,
}

/// GF(p^k), as GF(p)[a] modulo a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FiniteSpec {
    pub(crate) characteristic: BigUint,
    /// Monic and irreducible, lowest coefficient first, each in `0..p`. A prime field has `a`.
    pub(crate) modulus: Arc<[Integer]>,
}

impl FieldSpec {
    /// Whether elements are written with a generator.
    pub(crate) fn has_generator(&self) -> bool {
        self.modulus().is_some()
    }

    /// The minimal polynomial of the generator, if there is one.
    pub(crate) fn modulus(&self) -> Option<&[Integer]> {
        match self {
            Self::Number(spec) => Some(&spec.modulus),
            Self::Finite(spec) if spec.degree() > 1 => Some(&spec.modulus),
            _ => None,
        }
    }

    /// If it is positive.
    pub(crate) fn characteristic(&self) -> Option<Integer> {
        let Self::Finite(spec) = self else { return None };
        Some(spec.characteristic.clone().into())
    }

    pub(crate) fn is_finite(&self) -> bool {
        matches!(self, Self::Finite(_))
    }

    /// How many times longer than a polynomial's coordinates, of at least a word, the norm of a coefficient
    /// or the coordinates of a monic factor can be.
    pub(crate) fn height_factor(&self) -> u64 {
        let Self::Number(spec) = self else { return 1 };
        let degree = spec.degree() as u64;
        degree * (1 + degree * (Integer::height(&spec.modulus) + u64::from(degree.ilog2()) + 2) / 32)
    }
}

impl NumberSpec {
    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }
}

impl FiniteSpec {
    pub(crate) fn prime(characteristic: BigUint) -> Self {
        Self { characteristic, modulus: Arc::new([Integer::ZERO, Integer::ONE]) }
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The coordinates of an element in an order that passes each once. Read as digits, they advance by the
    /// golden section of the field's order, so that neighbours share no subfield.
    pub(crate) fn enumerated(&self, index: u128) -> Vec<Integer> {
        let (p, order) = (&self.characteristic, self.order());
        let section = ((&order * &order * 5_u8).sqrt() - &order) >> 1_u8;
        let stride = if section.is_multiple_of(p) { section + 1_u8 } else { section };
        let quotients = std::iter::successors(Some(stride * (index + 1)), |n| Some(n / p));
        quotients.take(self.degree()).map(|n| (n % p).into()).collect()
    }

    pub(crate) fn order(&self) -> BigUint {
        self.characteristic.pow(self.degree() as u32)
    }
}
