//! A candidate list beside the factors that it is pruned to.

use super::{list, monomial, variables_of};
use crate::base::{ErrorKind, Result, limits};
use crate::factor::{CandidateForm, Certainty, Context, Factored, Settings, Source, solve};
use crate::field::FieldSpec;

/// The list comes first, so that its refusals come at once. Circuits stand even if the factors cannot be
/// written: the result is then incomplete.
pub(in crate::factor) fn solve_with_candidates(
    field: &FieldSpec,
    source: Source,
    form: CandidateForm,
    settings: &Settings,
    context: &mut Context,
) -> Result<Factored> {
    let (candidates, verdicts) = list(field, &source, form, &settings.bounds, context)?;
    let one = monomial(field, vec![0; variables_of(field, &source)]);
    let mut settings = Settings { candidates: None, ..settings.clone() };
    if form == CandidateForm::Circuits && matches!(source, Source::Circuit(_)) {
        settings.bounds.terms.get_or_insert(limits::TERMS_BESIDE_CIRCUITS);
    }
    let factored = match solve(field, source, &settings, context) {
        Err(error) if error.kind() == ErrorKind::Limit && form == CandidateForm::Circuits => {
            context.explain(|_| format!("the factors are not written out: {error}"));
            Factored {
                unit: one,
                factors: Vec::new(),
                complete: false,
                certainty: Certainty::Proved,
                candidates: None,
            }
        }
        result => result?,
    };
    let certainty = Certainty::with_error(factored.certainty.error() + verdicts.error());
    Ok(Factored { certainty, candidates: Some(candidates), ..factored })
}
