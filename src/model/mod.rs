//! Problems, options and results as plain data, in types that serve every field.

mod circuit;
mod factorization;
mod header;
mod polynomial;
mod public;
mod radicals;
mod series;
mod settings;
mod source;

pub(crate) use circuit::{Circuit, Gate};
pub(crate) use factorization::{
    Absolute, CandidateList, Candidates, Certainty, CircuitCandidate, Coefficient, Collected, Constructions,
    Divisibility, ExtensionField, Factored, Gcd, Paper, Unfolded,
};
pub(crate) use header::{Header, NamedField, RadicalNames};
pub(crate) use polynomial::{Polynomial, reciprocal};
pub use public::{Factor, Factorization, Options};
pub(crate) use radicals::{Radical, Radicals};
pub(crate) use series::{Root, RootRequest, Roots};
pub(crate) use settings::{Bounds, CandidateForm, MaxDegrees, Method, Settings};
pub use settings::{PointSource, Strategy};
pub(crate) use source::Source;
