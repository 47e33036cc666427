//! The driver: from a problem to its irreducible factors.

mod context;
mod options;
mod outcome;
mod solve;

pub(crate) use context::{Context, Stats};
pub(crate) use options::{Bounds, CandidateForm, Settings};
pub(crate) use outcome::{CandidateList, Candidates, Certainty, Factored};
pub(crate) use solve::{Source, solve};
