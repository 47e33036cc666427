//! The options and results of the library.

use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::PointSource;
use crate::arith::BigInt;
use crate::base::Cancellation;

/// How to factor. Start from the default and set fields.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Only the irreducible factors of at most this total degree.
    pub max_degree: Option<u64>,
    /// Only the irreducible factors of at most this degree in each variable.
    pub max_individual_degree: Option<u64>,
    /// Only the irreducible factors with at most this many terms.
    pub max_terms: Option<usize>,
    /// Where evaluation points come from.
    pub points: PointSource,
    /// The seed of all random choices.
    pub seed: u64,
    /// Give up after this long, with an error of kind [`Limit`](crate::ErrorKind::Limit).
    pub timeout: Option<Duration>,
    /// Lets another thread stop the call. It is not serialized.
    #[serde(skip)]
    pub cancellation: Option<Cancellation>,
}

/// An irreducible factor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Factor {
    /// Its terms in descending lexicographic order, written with `*` and `^`.
    pub polynomial: String,
    /// Negative for a factor of a denominator. It is serialized as a string of digits, so that it stays exact.
    #[serde(serialize_with = "to_digits", deserialize_with = "from_digits")]
    pub multiplicity: BigInt,
}

/// The result of [`factor`](crate::factor()).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Factorization {
    /// The constant factor.
    pub unit: String,
    /// The distinct irreducible factors, by total degree and then by number of terms.
    pub factors: Vec<Factor>,
    /// Whether the unit times the factors equals the input, which a bound in the options can prevent.
    pub complete: bool,
    /// `None` if the result is proved, and otherwise the most that its chance of being wrong can be.
    pub error_bound: Option<f64>,
}

fn to_digits<S: Serializer>(n: &BigInt, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(n)
}

fn from_digits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BigInt, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
}
