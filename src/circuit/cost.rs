//! What a circuit costs to evaluate, and sharing of equal gates.

use std::collections::HashMap;

use super::{Circuit, Gate};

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

    /// The circuit of some gates alone, in which equal gates are one.
    pub(crate) fn cone(&self, outputs: &[usize]) -> Self {
        let (mut reached, mut open) = (HashMap::new(), outputs.to_vec());
        while let Some(index) = open.pop() {
            if reached.insert(index, 0).is_none() {
                open.extend(self.gates[index].arguments());
            }
        }
        let mut order: Vec<usize> = reached.keys().copied().collect();
        order.sort_unstable();
        let mut places = HashMap::new();
        for index in order {
            let all = |list: &[usize]| list.iter().map(|argument| reached[argument]).collect();
            let gate = match &self.gates[index] {
                Gate::Add(list) => Gate::Add(all(list)),
                Gate::Mul(list) => Gate::Mul(all(list)),
                Gate::Determinant(list) => Gate::Determinant(all(list)),
                Gate::Sub(a, b) => Gate::Sub(reached[a], reached[b]),
                Gate::Div(a, b) => Gate::Div(reached[a], reached[b]),
                Gate::Pow(base, exponent) => Gate::Pow(reached[base], exponent.clone()),
                leaf => leaf.clone(),
            };
            let next = places.len();
            reached.insert(index, *places.entry(gate).or_insert(next));
        }
        let mut gates: Vec<(Gate, usize)> = places.into_iter().collect();
        gates.sort_unstable_by_key(|&(_, place)| place);
        Self {
            variables: self.variables,
            gates: gates.into_iter().map(|(gate, _)| gate).collect(),
            outputs: outputs.iter().map(|output| reached[output]).collect(),
        }
    }
}
