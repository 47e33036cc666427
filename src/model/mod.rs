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
    Absolute, CandidateList, Candidates, Certainty, CircuitCandidate, Coefficient, Collected, Divisibility,
    Factored, Gcd, Paper,
};
pub(crate) use header::{Header, NamedField, RadicalNames};
pub(crate) use polynomial::{Polynomial, reciprocal};
pub use public::{Factor, Factorization, Options};
pub(crate) use radicals::{Radical, Radicals};
pub(crate) use series::{Root, RootRequest, Roots};
pub use settings::PointSource;
pub(crate) use settings::{Bounds, CandidateForm, MaxDegrees, Method, Settings};
pub(crate) use source::Source;
