//! What the library offers to other crates.

use std::io::Cursor;
use std::str::FromStr;
use std::time::Duration;

use crate::arith::BigInt;
use crate::base::{Error, deadline};
use crate::context::Context;
use crate::format::{self, Printer, Reading, Splitter};
use crate::model::{Bounds, Certainty, PointSource, Settings};
use crate::solve::solve;

/// A polynomial, determinant, circuit or rational function, with its field and variables.
///
/// It is parsed from one expression or one JSON object:
///
/// ```
/// let problem: sparsefactor::Problem = r#"{"field": "GF(7)", "polynomial": "x10 + x2"}"#.parse()?;
/// assert_eq!(problem.variables(), ["x2", "x10"]);
/// # Ok::<(), sparsefactor::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem(format::Problem);

impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let pieces = Splitter::new(Box::new(Cursor::new(text.to_owned())), false);
        deadline::within(None, || format::Problem::only(pieces, &Reading::default())).map(Self)
    }
}

impl Problem {
    /// The variables, in the order that sorts the terms of a result.
    pub fn variables(&self) -> &[String] {
        &self.0.header.variables
    }

    /// The places where the text might have been meant in another way than it was read.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.0.warnings.iter().map(Error::message)
    }
}

/// How to factor. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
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
}

/// An irreducible factor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Its terms in descending lexicographic order, written with `*` and `^`.
    pub polynomial: String,
    /// Negative for a factor of a denominator.
    pub multiplicity: BigInt,
}

/// The result of [`factor`].
#[derive(Clone, Debug, PartialEq)]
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

/// Factors a problem. Called inside a rayon thread pool, it shares the work among that pool's threads.
///
/// # Errors
///
/// The problem is meaningless, such as a quotient by zero, or it passes a limit or the timeout.
pub fn factor(problem: Problem, options: &Options) -> Result<Factorization, Error> {
    let format::Problem { header, source, .. } = problem.0;
    let bounds = Bounds {
        degree: options.max_degree,
        individual_degree: options.max_individual_degree,
        terms: options.max_terms,
    };
    let settings = Settings { seed: options.seed, points: options.points, bounds, ..Settings::default() };
    deadline::within(options.timeout, || {
        let mut context = Context::new(&settings, &header.variables);
        let factored = solve(&header.domain.spec, format::single_function(source)?, bounds, &mut context)?;
        let printer = Printer::new(&header);
        let factors = factored.factors.into_iter().map(|(factor, multiplicity)| {
            Ok(Factor { polynomial: printer.polynomial(&factor)?, multiplicity })
        });
        Ok(Factorization {
            unit: printer.polynomial(&factored.unit)?,
            factors: factors.collect::<Result<_, Error>>()?,
            complete: factored.complete,
            error_bound: if let Certainty::Probable(bound) = factored.certainty { Some(bound) } else { None },
        })
    })
}
