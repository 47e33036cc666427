//! The shortest linear recurrence of a sequence.

use crate::field::Field;
use crate::univariate;

/// The monic characteristic polynomial of the shortest recurrence that `sequence` satisfies, if its
/// degree is at most half the length. For a sum of geometric progressions, its roots are their ratios.
pub(crate) fn recurrence<F: Field>(field: &F, sequence: &[F::Elem]) -> Option<Vec<F::Elem>> {
    if sequence.iter().all(|term| field.is_zero(term)) {
        return Some(vec![field.one()]);
    }
    let most = sequence.len() / 2;
    let (numerator, mut denominator) =
        univariate::pade(field, sequence, sequence.len(), most.checked_sub(1)?)?;
    denominator.resize(denominator.len().max(numerator.len() + 1), field.zero());
    denominator.reverse();
    (denominator.len() <= most + 1).then_some(denominator)
}
