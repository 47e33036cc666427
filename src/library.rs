//! What the library offers to other crates.

use std::io::Cursor;
use std::str::FromStr;

use crate::base::{Error, deadline};
use crate::context::Context;
use crate::format::{self, Printer, Reading, Splitter};
use crate::model::{Bounds, Certainty, Factor, Factorization, Options, Settings};
use crate::solve::solve;

/// The phrases of messages that name the command's flags, each with what the library says instead.
const WITHOUT_FLAGS: &[(&str, &str)] = &[
    ("give --field and --modulus", "give the keys `field` and `modulus`"),
    ("give --field 'Q(i)'", "give the field Q(i)"),
    ("give --field", "give the key `field`"),
    (", and --field", ", and the key `field`"),
    ("give --generator z", "give the key `generator` as z"),
    ("give --generator", "give the key `generator`"),
    ("give --modulus conway", "give the key `modulus` as conway"),
    (" --modulus conway", " and `modulus` as conway"),
    (", end the expression with `;`, or give --lines if each line is a problem", ""),
    ("end the last one with `;` or give --lines", "parse it alone"),
    ("; give --lines if each is a problem", ""),
    ("write brackets and give --functions to take each call as a variable, or", "give the call a name, or"),
    ("give --functions to take each call as a variable, or", "give the call a name, or"),
    ("--functions takes a scalar product as a variable", "give the scalar product a name"),
    ("the --timeout of", "the timeout of"),
    ("and --timeout allows", "and a timeout allows"),
    ("change --seed", "change the seed"),
    ("--candidates=circuits gives factors as circuits, and --max-degree", "`max_degree` gives"),
];

fn without_flags(error: Error) -> Error {
    error.reworded(WITHOUT_FLAGS)
}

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
        let read = deadline::within(None, || format::Problem::only(pieces, &Reading::default()));
        let mut problem = read.map_err(without_flags)?;
        problem.warnings = problem.warnings.into_iter().map(without_flags).collect();
        Ok(Self(problem))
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

/// Factors a problem. Called inside a rayon thread pool, it shares the work among that pool's threads.
///
/// # Errors
///
/// The problem is meaningless, such as a quotient by zero, it passes a limit or the timeout, or it is cancelled.
pub fn factor(problem: Problem, options: &Options) -> Result<Factorization, Error> {
    let format::Problem { header, source, .. } = problem.0;
    let bounds = Bounds {
        degree: options.max_degree,
        individual_degree: options.max_individual_degree,
        terms: options.max_terms,
    };
    let settings = Settings { seed: options.seed, points: options.points, bounds, ..Settings::default() };
    let job = || {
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
    };
    deadline::within(options.timeout, || deadline::cancellable(options.cancellation.clone(), job))
        .map_err(without_flags)
}
