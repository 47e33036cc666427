//! The driver: from a problem to its irreducible factors.

mod bounded;
mod boxes;
mod candidates;
mod claim;
mod combine;
mod context;
mod copies;
mod divides;
mod domain;
mod end;
mod explicit;
mod fractions;
mod ground;
mod image_field;
mod inflation;
mod more_primes;
mod options;
mod outcome;
mod over_finite;
mod over_integers;
mod prune;
mod recursion;
mod roots;
#[cfg(test)]
mod samples;
mod shortcuts;
mod solve;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use bounded::bounded_factors;
pub(crate) use context::Context;
pub(crate) use divides::divides;
pub(crate) use domain::Domain;
pub(crate) use end::End;
pub(crate) use fractions::interpolate;
pub(crate) use options::{Bounds, CandidateForm, Settings};
pub(crate) use outcome::{CandidateList, Candidates, Certainty, CircuitCandidate, Factored, Paper};
pub(crate) use recursion::{Factors, irreducible_factors};
pub(crate) use roots::{RootRequest, Roots, roots};
pub(crate) use solve::{Source, solve};
