//! Narrowing down which sets of p-adic factors can be true factors: by subset search if they are few,
//! and otherwise by van Hoeij's lattice method.

use std::collections::BTreeMap;

use super::lattice::Lattice;
use super::traces::{GUARD_BITS, Window};
use crate::base::{Error, Result, limits};

/// The most pieces whose subsets are listed.
const SUBSET_SEARCH: usize = 9;

/// The weight of a piece in the lattice. It matches the slack of a window.
const WEIGHT: f64 = (1 << GUARD_BITS) as f64;

/// A reduced basis has an entry this large only when rounding errors have taken over.
const RUNAWAY: f64 = WEIGHT * (1 << 24) as f64;

/// Always includes every set of pieces that is a true factor.
pub(super) struct Knapsack {
    pieces: usize,
    candidates: Candidates,
}

enum Candidates {
    /// Bit masks.
    Subsets(Vec<u32>),
    /// A true factor is a vector with `WEIGHT` at its pieces, then its sums in the windows so far. The
    /// square of its length is at most `square_bound`.
    Span { lattice: Lattice, square_bound: f64 },
}

impl Knapsack {
    pub(super) fn new(pieces: usize) -> Result<Self> {
        limits::modular_factors(pieces)?;
        let candidates = if pieces <= SUBSET_SEARCH {
            Candidates::Subsets((0..1 << pieces).collect())
        } else {
            Candidates::Span {
                lattice: Lattice::new(pieces, WEIGHT),
                square_bound: pieces as f64 * WEIGHT * WEIGHT,
            }
        };
        Ok(Self { pieces, candidates })
    }

    /// Imposes a condition. False if all candidates met it already.
    pub(super) fn impose(&mut self, window: &Window) -> Result<bool> {
        match &mut self.candidates {
            Candidates::Subsets(subsets) => {
                let before = subsets.len();
                subsets.retain(|subset| {
                    let sum = window
                        .values
                        .iter()
                        .enumerate()
                        .map(|(i, value)| value * i64::from(subset >> i & 1))
                        .sum();
                    window.balanced(sum).abs() <= window.slack
                });
                Ok(subsets.len() < before)
            }
            Candidates::Span { lattice, square_bound } => {
                let (mut column, mut informative) = (Vec::new(), false);
                for row in lattice.basis() {
                    let (mut sum, mut weight) = (0_i64, 0_i64);
                    for (&entry, &value) in row.iter().zip(&window.values) {
                        let coefficient = entry as i64 >> GUARD_BITS;
                        (sum, weight) =
                            (sum.wrapping_add(coefficient.wrapping_mul(value)), weight + coefficient.abs());
                    }
                    column.push(window.balanced(sum));
                    informative |= window.balanced(sum).abs() > weight.saturating_mul(window.slack);
                }
                if informative {
                    *square_bound += (window.slack * window.slack) as f64;
                    lattice.constrain(&column, 1 << window.bits, square_bound.sqrt() + 1.0);
                    if lattice.basis().flatten().any(|entry| entry.abs() > RUNAWAY) {
                        return Err(Error::limit(format!(
                            "the problem needs to combine {} modular factors, which passes the precision of the lattice reduction",
                            self.pieces
                        )));
                    }
                }
                Ok(informative)
            }
        }
    }

    /// The sets of pieces that no candidate separates, leaving out the pieces in no candidate. Every
    /// true factor is a union of these. None while there are too few candidates for all to be factors.
    pub(super) fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let (rank, rows): (usize, Vec<Vec<i64>>) = match &self.candidates {
            Candidates::Subsets(subsets) => {
                let row = |subset: &u32| (0..self.pieces).map(|i| i64::from(subset >> i & 1)).collect();
                (subsets.len().ilog2() as usize, subsets.iter().map(row).collect())
            }
            Candidates::Span { lattice, .. } => {
                let row = |row: &[f64]| row[..self.pieces].iter().map(|&entry| entry as i64).collect();
                (lattice.basis().len(), lattice.basis().map(row).collect())
            }
        };
        let mut classes = BTreeMap::<Vec<i64>, Vec<usize>>::new();
        for piece in (0..self.pieces).filter(|&piece| rows.iter().any(|row| row[piece] != 0)) {
            classes.entry(rows.iter().map(|row| row[piece]).collect()).or_default().push(piece);
        }
        (classes.len() <= rank).then(|| classes.into_values().collect())
    }
}
