//! What a circuit costs to evaluate.

use crate::model::{Circuit, Gate};

impl Circuit {
    /// About how many multiplications one evaluation takes.
    pub(crate) fn multiplications(&self) -> usize {
        let cost = |gate: &Gate| match gate {
            Gate::Polynomial(poly) => 4 * poly.numerator.len(),
            Gate::Pow(_, exponent) => 2 * exponent.bits() as usize,
            Gate::Determinant(entries) => entries.len() * (1 + entries.len().isqrt() / 3),
            _ => gate.arguments().count(),
        };
        self.gates.iter().zip(self.live_gates()).filter(|&(_, live)| live).map(|(gate, _)| cost(gate)).sum()
    }
}
