//! Exact factorization of sparse multivariate polynomials.
//!
//! Read a [`Problem`], in any format that the `sparsefactor` command takes, and [`factor`] it:
//!
//! ```
//! use sparsefactor::{Options, Problem, factor};
//!
//! let problem: Problem = "2*x^3 - 8*x*y^2".parse()?;
//! let result = factor(problem, &Options::default())?;
//! assert_eq!(result.unit, "2");
//! let factors: Vec<&str> = result.factors.iter().map(|factor| factor.polynomial.as_str()).collect();
//! assert_eq!(factors, ["x", "x - 2*y", "x + 2*y"]);
//! # Ok::<(), sparsefactor::Error>(())
//! ```
//!
//! Or build a [`Polynomial`] from its terms, and get the terms of its factors from [`factor_as`].

// Only the command line reaches some algorithms and formats.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each layer uses only those listed above it.
mod base;

mod arith;

mod field;

mod univariate;

mod sparse;

mod model;

mod hitting_set;

mod context;

mod modular;

mod circuit;

mod lift;

mod interpolate;

mod divide;

mod split;

mod factor;

mod lowest_terms;

mod black_box;

mod solve;

mod gcd;

mod absolute;

mod collect;

mod candidates;

mod request;

mod roots;

mod fractions;

mod format;

#[cfg(feature = "cli")]
mod cli;

mod library;

#[cfg(test)]
mod samples;

pub use arith::BigInt;
pub use base::{Cancellation, Error, ErrorKind};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{command_line, command_line_with};
pub use library::{
    AbsoluteFactor, Factor, Factorization, Form, Gcd, Notation, Options, Problem, collect, factor, factor_as,
    gcd, latex,
};
pub use model::typed::{Gate, Polynomial, Term};
pub use model::{CandidateForm, PointSource, Strategy};
