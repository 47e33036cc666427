//! What a result repeats of its problem.

use crate::field::FieldSpec;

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
