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

// Each layer uses only those listed above it.
mod base;

mod field;

mod univariate;

mod sparse;

mod circuit;

mod points;

mod lift;

mod interpolate;

mod factor;

mod format;

mod cli;

mod library;

pub use base::{Error, ErrorKind};
#[doc(hidden)]
pub use cli::command_line;
pub use library::{Factor, Factorization, Options, Problem, factor};
pub use points::PointSource;
