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

impl Source {
    /// Fails for an outside program.
    pub(crate) fn into_circuit(self, field: &FieldSpec) -> Result<Circuit> {
        match self {
            Self::Explicit(poly) => Ok(Circuit::of_polynomials(field, vec![poly])),
            Self::Circuit(circuit) => Ok(circuit),
            Self::Program { .. } => Err(Error::input("an outside program has no gates to work on")),
        }
    }
}

pub(crate) fn solve(
    field: &FieldSpec,
    source: Source,
    settings: &Settings,
    context: &mut Context,
) -> Result<Factored> {
    if let Some(form) = settings.candidates {
        return super::candidates::solve_with_candidates(field, source, form, settings, context);
    }
    match source {
        Source::Circuit(circuit) => Problem { field, variables: circuit.variables, bounds: settings.bounds }
            .circuit(&circuit, context),
        Source::Explicit(f) => super::explicit::factor_explicit(field, f, &settings.bounds, context),
        Source::Program { command, variables } => {
            Problem { field, variables, bounds: settings.bounds }.program(&command, context)
        }
    }
}
