//! Everything that `factor` can be asked of one function.

use crate::absolute::add_absolute;
use crate::base::Result;
use crate::candidates::solve_with_candidates;
use crate::context::Context;
use crate::field::FieldSpec;
use crate::gcd::square_free;
use crate::model::{Factored, Settings, Source};
use crate::solve::solve;

pub(crate) fn answer(
    field: &FieldSpec,
    source: Source,
    settings: &Settings,
    context: &mut Context,
) -> Result<Factored> {
    let mut factored = match settings.candidates {
        Some(form) => solve_with_candidates(field, source, form, settings.bounds, context),
        None if settings.square_free => square_free(field, source, context),
        None => solve(field, source, settings.bounds, context),
    }?;
    if settings.absolute {
        add_absolute(field, &mut factored, context)?;
    }
    Ok(factored)
}
