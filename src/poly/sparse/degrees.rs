//! The degrees of a support, and its largest monomial divisor.

use super::Support;
use crate::arith::Euclid;
use crate::arith::field::Row;
use crate::base::{deadline, limits};

/// The number of monomials of degree at most `degree` in `variables` variables.
pub(super) fn simplex(variables: f64, degree: f64) -> f64 {
    let (few, many) = (variables.min(degree), variables.max(degree));
    if few > 600.0 { f64::INFINITY } else { (1..=few as u32).map(|i| many / f64::from(i) + 1.0).product() }
}

impl Support {
    /// The degrees, packed.
    pub(super) fn highest_words(&self) -> Row {
        self.layout.fields().maxima(&self.monomials, self.layout.words())
    }

    /// The degree in each variable.
    pub(crate) fn degrees(&self) -> Vec<u64> {
        self.layout.unpacked(&self.highest_words())
    }

    /// Calls `visit(variable, degree)` for the variables that occur.
    pub(crate) fn for_each_degree(&self, visit: impl FnMut(usize, u64)) {
        self.layout.for_each_power(&self.highest_words(), visit);
    }

    /// The gcd of each variable's exponents: zero if it does not occur.
    pub(crate) fn strides(&self) -> Vec<u64> {
        let (mut strides, mut open) = (vec![0; self.variables()], self.occurring_variables());
        // The fields of the variables whose stride may still be above 1.
        let (mut mask, mut masked) =
            (Row::from_elem(u64::MAX, self.layout.words()), Row::from_elem(0, self.layout.words()));
        // The first variable changes slowest, so it is quickest to start from its lowest powers.
        for (count, monomial) in self.monomials().rev().enumerate() {
            if open == 0 {
                break;
            } else if count % 256 == 255 {
                deadline::check();
            }
            masked
                .iter_mut()
                .zip(monomial.iter().zip(&mask))
                .for_each(|(masked, (word, mask))| *masked = word & mask);
            self.layout.for_each_power(&masked, |variable, exponent| {
                let stride = &mut strides[variable];
                if !exponent.is_multiple_of(*stride) {
                    *stride = exponent.gcd(stride);
                    if *stride == 1 {
                        self.layout.slot(variable).set(&mut mask, 0);
                        open -= 1;
                    }
                }
            });
        }
        strides
    }

    /// How many variables occur.
    pub(crate) fn occurring_variables(&self) -> usize {
        let mut count = 0;
        self.for_each_degree(|_, _| count += 1);
        count
    }

    /// Changes the exponents of one variable by a function that keeps their order, and stays within the layout.
    pub(crate) fn map_exponents_of(&mut self, variable: usize, change: impl Fn(u64) -> u64) {
        let slot = self.layout.slot(variable);
        self.monomials
            .chunks_exact_mut(self.layout.words())
            .for_each(|monomial| slot.set(monomial, change(slot.get(monomial))));
    }

    /// The exponents of the largest monomial that divides the polynomial.
    pub(crate) fn lowest_degrees(&self) -> Vec<u64> {
        if self.monomials().next_back().is_some_and(|last| last.iter().all(|&word| word == 0)) {
            return vec![0; self.variables()];
        }
        self.layout.unpacked(&self.layout.fields().minima(&self.monomials, self.layout.words()))
    }

    pub(crate) fn degree(&self, variable: usize) -> u64 {
        self.exponents_of(variable).max().unwrap_or(0)
    }

    /// The highest degree in any one variable.
    pub(crate) fn individual_degree(&self) -> u64 {
        let mut highest = 0;
        self.for_each_degree(|_, degree| highest = highest.max(degree));
        highest
    }

    /// Saturates at `u64::MAX`.
    pub(crate) fn total_degree(&self) -> u64 {
        match self.layout.words() == 1 && self.monomials.len() > 32 {
            true => self.layout.fields().highest_sum(&self.monomials),
            false => self.term_degrees().max().unwrap_or(0),
        }
    }

    /// About the share that it has of the monomials in its variables up to its total degree. It judges by some terms.
    pub(crate) fn density(&self) -> f64 {
        let (words, degree) = (self.layout.words(), self.layout.total_degree());
        let (mut union, mut highest) = (Row::from_elem(0, words), 0);
        for monomial in self.monomials().step_by(self.len() / 128 + 1) {
            union.iter_mut().zip(monomial).for_each(|(union, word)| *union |= word);
            highest = degree(monomial).max(highest);
        }
        self.len() as f64 / simplex(self.layout.sum_powers(&union, |_, _| 1.0), highest as f64)
    }

    /// Each term's total degree, saturating.
    fn term_degrees(&self) -> impl Iterator<Item = u64> {
        self.monomials().map(self.layout.total_degree())
    }

    /// One variable's exponent in each term.
    #[inline]
    pub(crate) fn exponents_of(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> {
        self.exponents_from(variable, 0)
    }

    /// The same, from one term on.
    #[inline]
    pub(crate) fn exponents_from(&self, variable: usize, first: usize) -> impl ExactSizeIterator<Item = u64> {
        let (slot, words) = (self.layout.slot(variable), self.layout.words());
        self.monomials[first * words..].chunks_exact(words).map(move |monomial| slot.get(monomial))
    }

    /// Splits off the largest monomial divisor, and returns its exponents.
    pub(crate) fn strip_monomial(&mut self) -> Vec<u64> {
        let lowest = self.lowest_degrees();
        if lowest.iter().any(|&exponent| exponent > 0) {
            let mut packed = Vec::new();
            self.layout.pack(&lowest, &mut packed);
            self.monomials.iter_mut().zip(packed.iter().cycle()).for_each(|(word, low)| *word -= low);
        }
        lowest
    }

    /// Removes a variable that plays no part in the order of the terms.
    pub(super) fn clear(&mut self, variable: usize) {
        self.map_exponents_of(variable, |_| 0);
    }

    /// Whether there are terms, and all have one total degree that is a valid exponent.
    pub(super) fn is_homogeneous(&self) -> bool {
        let mut degrees = self.term_degrees();
        degrees.next().is_some_and(|first| first <= limits::EXPONENT && degrees.all(|degree| degree == first))
    }
}
