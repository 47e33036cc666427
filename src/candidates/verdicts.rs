//! The verdicts on a list of circuits. They are taken from the finished circuit, which checks its construction.

use std::collections::HashMap;

use super::probe::{OnLine, probe, with_probe};
use crate::base::{Random, Result, StableSort};
use crate::field::FieldSpec;
use crate::model::{CandidateList, Circuit, CircuitCandidate};

/// Tests are repeated until the chance of a wrong verdict is below this, or for `ROUNDS` rounds.
const ERROR: f64 = 1e-10;
const ROUNDS: usize = 8;

/// What identity tests say about each candidate.
pub(super) struct Verdicts {
    pub(super) images: Vec<OnLine>,
    /// Bounds the chance that any of it is wrong.
    pub(super) error: f64,
}

/// Tests the outputs of `candidates` against `f`. None has more than the given degree.
pub(super) fn judge(
    field: &FieldSpec,
    f: &Circuit,
    candidates: &Circuit,
    degree: usize,
    random: &mut Random,
) -> Result<Verdicts> {
    let over_q = *field == FieldSpec::Rationals;
    let bits = if over_q { f.coefficient_bits() + candidates.coefficient_bits() } else { 0.0 };
    // One question for each candidate and for each pair. An answer is wrong only if every round misses.
    let count = candidates.outputs.len();
    let mut error = count as f64 * (count as f64 + 1.0) / 2.0;
    let mut images = vec![OnLine { degree: None, first: 0, divides: true }; count];
    for _ in 0..ROUNDS {
        let probe = probe(field, random);
        let (mut firsts, new) =
            (HashMap::new(), with_probe!(&probe, test => test.compare(f, candidates, degree, random))?);
        for (index, (image, new)) in images.iter_mut().zip(new).enumerate() {
            image.degree = image.degree.max(new.degree);
            image.first = *firsts.entry((image.first, new.first)).or_insert(index);
            image.divides &= new.divides || new.degree.is_none();
        }
        error *= probe.miss(degree, bits).min(1.0);
        if error <= ERROR {
            break;
        }
    }
    Ok(Verdicts { images, error })
}

/// The list without constants and scalar multiples, by ascending degree.
pub(super) fn pruned_list(mut circuit: Circuit, images: &[OnLine]) -> CandidateList {
    let is_new = |&index: &usize| images[index].degree > Some(0) && images[index].first == index;
    let mut kept: Vec<usize> = (0..images.len()).filter(is_new).collect();
    kept.order_by_key(|&index| images[index].degree);
    circuit.outputs = kept.iter().map(|&index| circuit.outputs[index]).collect();
    let circuit = circuit.pruned();
    let entries = kept.iter().map(|&index| images[index].divides).zip(circuit.sizes()).zip(circuit.depths());
    let entries = entries.map(|((divides, size), depth)| CircuitCandidate { size, depth, divides });
    CandidateList::Circuits { entries: entries.collect(), circuit }
}
