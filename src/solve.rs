//! Factors a function in whichever form it is given.

use crate::base::Result;
use crate::black_box::BoxProblem;
use crate::context::Context;
use crate::factor::factor_written;
use crate::field::FieldSpec;
use crate::model::{Bounds, Factored, Source};

/// The irreducible factors that are within the bounds.
pub(crate) fn solve(
    field: &FieldSpec,
    source: Source,
    bounds: Bounds,
    context: &mut Context,
) -> Result<Factored> {
    match source {
        Source::Written(f) => factor_written(field, f, &bounds, context),
        Source::Circuit(circuit) => {
            BoxProblem { field, variables: circuit.variables, bounds }.circuit(&circuit, context)
        }
        Source::Program { outside, variables } => {
            BoxProblem { field, variables, bounds }.program(outside, context)
        }
    }
}
