//! What a result repeats of its problem.

use super::NamedField;

#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// JSON text on one line.
    pub(crate) id: Option<String>,
    pub(crate) domain: NamedField,
    pub(crate) variables: Vec<String>,
}
