//! The graph of a circuit: what each output needs, and its size and depth.

use super::{Circuit, Gate};
use crate::base::deadline;

impl Circuit {
    /// The same outputs without dead gates.
    pub(crate) fn pruned(mut self) -> Self {
        let mut live = self.live_gates().into_iter();
        let (mut places, mut kept) = (Vec::with_capacity(self.gates.len()), 0);
        self.gates.retain_mut(|gate| {
            match gate {
                Gate::Add(list) | Gate::Mul(list) | Gate::Determinant(list) => {
                    list.iter_mut().for_each(|argument| *argument = places[*argument]);
                }
                Gate::Sub(a, b) | Gate::Div(a, b) => (*a, *b) = (places[*a], places[*b]),
                Gate::Pow(base, _) => *base = places[*base],
                Gate::Variable(_) | Gate::Generator | Gate::Constant(_) | Gate::Polynomial(_) => {}
            }
            places.push(kept);
            let is_live = live.next() == Some(true);
            kept += usize::from(is_live);
            is_live
        });
        self.outputs.iter_mut().for_each(|output| *output = places[*output]);
        self
    }

    /// For each output, the most wires on a path from a leaf.
    pub(crate) fn depths(&self) -> Vec<usize> {
        let mut depths: Vec<usize> = Vec::with_capacity(self.gates.len());
        for gate in &self.gates {
            depths.push(gate.arguments().map(|argument| depths[argument] + 1).max().unwrap_or(0));
        }
        self.outputs.iter().map(|&output| depths[output]).collect()
    }

    /// For each output, the number of wires that it needs.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.outputs.len()];
        // One bit for each of 64 outputs that needs the gate.
        let mut readers = vec![0_u64; self.gates.len()];
        for (outputs, sizes) in self.outputs.chunks(64).zip(sizes.chunks_mut(64)) {
            deadline::check();
            outputs.iter().enumerate().for_each(|(bit, &output)| readers[output] |= 1 << bit);
            let mut credit = |mut mask: u64, wires: usize| {
                while mask != 0 {
                    sizes[mask.trailing_zeros() as usize] += wires;
                    mask &= mask - 1;
                }
            };
            // Neighbouring gates mostly serve the same outputs, so wires are counted in runs.
            let (mut run, mut wires) = (0, 0);
            for index in (0..=outputs.iter().copied().max().unwrap_or(0)).rev() {
                let mask = std::mem::take(&mut readers[index]);
                if mask == 0 {
                    continue;
                }
                if mask != run {
                    credit(std::mem::replace(&mut run, mask), std::mem::take(&mut wires));
                }
                for argument in self.gates[index].arguments() {
                    readers[argument] |= mask;
                    wires += 1;
                }
            }
            credit(run, wires);
        }
        sizes
    }
}
