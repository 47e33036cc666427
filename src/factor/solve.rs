//! The driver's entrance: picks the method for a source and a field.

use super::boxes::Problem;
use super::{Context, Factored, Settings};
use crate::base::{Error, Result};
use crate::circuit::Circuit;
use crate::field::FieldSpec;
use crate::sparse::Portable;

/// What there is to factor.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Explicit(Portable),
    /// Gates, a determinant, or an expression that is not a plain sum of terms.
    Circuit(Circuit),
    /// An outside program, run by the shell.
    Program {
        command: String,
        variables: usize,
    },
}

pub(crate) fn solve(
    field: &FieldSpec,
    source: Source,
    settings: &Settings,
    context: &mut Context,
) -> Result<Factored> {
    match source {
        Source::Circuit(circuit) => Problem { field, variables: circuit.variables, bounds: settings.bounds }
            .circuit(&circuit, context),
        Source::Explicit(f) => super::explicit::factor_explicit(field, f, &settings.bounds, context),
        _ => Err(Error::internal("factoring is not implemented")),
    }
}
