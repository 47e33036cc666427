//! What is asked of the driver.

use crate::points::PointSource;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) seed: u64,
    pub(crate) points: PointSource,
    pub(crate) bounds: Bounds,
    pub(crate) candidates: Option<CandidateForm>,
    /// Record the recursion in the context.
    pub(crate) explain: bool,
}

/// Only the irreducible factors within all given bounds are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) degree: Option<u64>,
    pub(crate) individual_degree: Option<u64>,
    pub(crate) terms: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CandidateForm {
    Polynomials,
    Circuits,
    ConstantDepth,
}
