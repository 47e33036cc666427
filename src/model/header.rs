//! The field and the variables of a problem, which its result repeats.

use crate::arith::{BigUint, Integer};
use crate::base::Result;
use crate::field::FieldSpec;
use crate::univariate;

impl FieldSpec {
    /// GF(p^k) with the default modulus.
    pub(crate) fn finite(p: &BigUint, k: usize) -> Self {
        Self::Finite(univariate::default_modulus(p, k))
    }

    /// GF(p^k) with its Conway polynomial, unless that is too costly to compute.
    pub(crate) fn conway(p: &BigUint, k: usize) -> Result<Self> {
        univariate::conway_modulus(p, k).map(Self::Finite)
    }

    /// GF(p) with a root of a polynomial, given from its lowest coefficient. Fails unless that is irreducible.
    pub(crate) fn with_modulus(p: &BigUint, modulus: &[Integer]) -> Result<Self> {
        univariate::checked_modulus(p, modulus).map(Self::Finite)
    }
}

/// A field with the name of its generator.
#[derive(Clone, Debug)]
pub(crate) struct NamedField {
    pub(crate) spec: FieldSpec,
    /// Only a proper extension has one.
    pub(crate) generator: Option<String>,
}

impl NamedField {
    /// `Q`, `GF(7)` or `GF(2^8)`.
    pub(crate) fn name(&self) -> String {
        match &self.spec {
            FieldSpec::Rationals => "Q".to_owned(),
            FieldSpec::Finite(spec) if spec.degree() == 1 => format!("GF({})", spec.characteristic),
            FieldSpec::Finite(spec) => format!("GF({}^{})", spec.characteristic, spec.degree()),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// JSON text on one line.
    pub(crate) id: Option<String>,
    pub(crate) domain: NamedField,
    pub(crate) variables: Vec<String>,
}
