//! The degrees of a support, and its largest monomial divisor.

use super::Support;
use crate::arith::Euclid;
use crate::base::limits;

impl Support {
    /// Folds the monomials word by word, starting from the first. Zero gives zeros.
    fn fold_words(&self, combine: impl Fn(u64, u64) -> u64) -> Vec<u64> {
        let words = self.layout.words();
        if words == 1 {
            // Four chains, since each step waits for the one before it.
            let (blocks, rest) = self.monomials.as_chunks::<4>();
            let lanes = blocks.iter().copied().reduce(|a, b| std::array::from_fn(|i| combine(a[i], b[i])));
            return vec![lanes.iter().flatten().chain(rest).copied().reduce(combine).unwrap_or(0)];
        }
        let mut folded = self.monomials.get(..words).map_or(vec![0; words], <[u64]>::to_vec);
        for monomial in self.monomials() {
            folded.iter_mut().zip(monomial).for_each(|(a, b)| *a = combine(*a, *b));
        }
        folded
    }

    /// The degrees, packed.
    pub(super) fn highest_words(&self) -> Vec<u64> {
        let guards = self.layout.guard_bits();
        self.fold_words(|a, b| self.layout.larger_fields(a, b, guards))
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
        let mut strides = vec![0; self.variables()];
        for monomial in self.paced_monomials() {
            self.layout.for_each_power(monomial, |variable, exponent| {
                if strides[variable] != 1 {
                    strides[variable] = exponent.gcd(&strides[variable]);
                }
            });
        }
        strides
    }

    /// The exponents of the largest monomial that divides the polynomial.
    pub(crate) fn lowest_degrees(&self) -> Vec<u64> {
        let guards = self.layout.guard_bits();
        self.layout.unpacked(&self.fold_words(|a, b| a ^ b ^ self.layout.larger_fields(a, b, guards)))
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
        self.term_degrees().max().unwrap_or(0)
    }

    /// Each term's total degree, saturating.
    fn term_degrees(&self) -> impl Iterator<Item = u64> {
        let slots = (self.variables() <= 16).then(|| self.layout.slots());
        self.monomials().map(move |monomial| {
            if let Some(slots) = &slots {
                return slots.iter().fold(0_u64, |total, slot| total.saturating_add(slot.get(monomial)));
            }
            self.layout.sum_powers(monomial, |_, exponent| std::num::Saturating(exponent)).0
        })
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
        let slot = self.layout.slot(variable);
        self.monomials.chunks_exact_mut(self.layout.words()).for_each(|monomial| slot.set(monomial, 0));
    }

    /// Whether there are terms, and all have one total degree that is a valid exponent.
    pub(super) fn is_homogeneous(&self) -> bool {
        let mut degrees = self.term_degrees();
        degrees.next().is_some_and(|first| first <= limits::EXPONENT && degrees.all(|degree| degree == first))
    }
}
