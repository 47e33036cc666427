//! Degrees, and a polynomial seen in one of its variables.

use std::collections::BTreeMap;

use super::Poly;
use crate::arith::{Euclid, Integer};
use crate::base::{Result, limits};
use crate::field::Ring;

impl<C: Clone> Poly<C> {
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

    /// If the polynomial is homogeneous and not constant: its last variable, and its value with that set to 1.
    pub(crate) fn dehomogenized(&self) -> Option<(usize, Self)> {
        let mut degrees = self.term_degrees();
        let first = degrees.next().filter(|&degree| degree <= limits::EXPONENT)?;
        if !degrees.all(|degree| degree == first) {
            return None;
        }
        // The earlier exponents determine the last, so the terms stay distinct and in order.
        let (last, mut affine) = (self.degrees().iter().rposition(|&degree| degree > 0)?, self.clone());
        affine.clear(last);
        Some((last, affine))
    }

    /// Makes the polynomial homogeneous with a variable that it is free of.
    pub(crate) fn homogenized<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Self {
        let degree = self.total_degree();
        self.map_exponents(ring, self.variables(), degree, |old, new| {
            new.copy_from_slice(old);
            new[variable] = degree - old.iter().sum::<u64>();
        })
    }

    /// One variable's exponent in each term.
    pub(crate) fn exponents_of(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> {
        self.exponents_from(variable, 0)
    }

    /// The same, from one term on.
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

    /// Splits off the largest monomial divisor, and returns its variables with their exponents.
    pub(crate) fn strip_variables<R: Ring<Elem = C>>(&mut self, ring: &R) -> Result<Vec<(Self, u64)>> {
        let (lowest, variables) = (self.strip_monomial(), self.variables());
        let powers = || lowest.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0);
        limits::held_bytes(powers().count() * 8 * super::Layout::new(variables, 1).words())?;
        Ok(powers().map(|(index, exponent)| (Self::variable(ring, variables, index), exponent)).collect())
    }

    /// The coefficient of `variable^exponent`, a polynomial free of that variable.
    pub(crate) fn coefficient_of(&self, variable: usize, exponent: u64) -> Self {
        let slot = self.layout.slot(variable);
        let mut coefficient = Self::empty(self.layout);
        for (monomial, value) in self.monomials().zip(&self.coefficients) {
            if slot.get(monomial) == exponent {
                coefficient.push(monomial, value.clone());
            }
        }
        coefficient.clear(variable);
        coefficient
    }

    /// The non-zero coefficients in `variable`, by exponent.
    pub(crate) fn coefficients_in(&self, variable: usize) -> BTreeMap<u64, Self> {
        let slot = self.layout.slot(variable);
        let mut coefficients = BTreeMap::new();
        for (monomial, value) in self.monomials().zip(&self.coefficients) {
            let coefficient =
                coefficients.entry(slot.get(monomial)).or_insert_with(|| Self::empty(self.layout));
            coefficient.push(monomial, value.clone());
        }
        coefficients.values_mut().for_each(|coefficient| coefficient.clear(variable));
        coefficients
    }

    /// Removes a variable that plays no part in the order of the terms.
    fn clear(&mut self, variable: usize) {
        let slot = self.layout.slot(variable);
        self.monomials.chunks_exact_mut(self.layout.words()).for_each(|monomial| slot.set(monomial, 0));
    }

    /// Exchanges the two ends in `variable`: `Y^d * f(1/Y)`, for the degree `d`.
    pub(crate) fn reversed<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Self {
        let (slot, degree) = (self.layout.slot(variable), self.degree(variable));
        let mut monomials = self.monomials.clone();
        for monomial in monomials.chunks_exact_mut(self.layout.words()) {
            slot.set(monomial, degree - slot.get(monomial));
        }
        Self::from_packed(ring, self.layout, monomials, self.coefficients.clone())
    }

    pub(crate) fn derivative<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Self {
        let slot = self.layout.slot(variable);
        let mut derivative = Self::empty(self.layout);
        let mut lowered = vec![0; self.layout.words()];
        for (monomial, value) in self.monomials().zip(&self.coefficients) {
            let exponent = slot.get(monomial);
            let value = ring.mul(value, &ring.integer(&Integer::from(exponent)));
            if !ring.is_zero(&value) {
                lowered.copy_from_slice(monomial);
                slot.set(&mut lowered, exponent - 1);
                derivative.push(&lowered, value);
            }
        }
        derivative
    }

    /// The polynomial in one variable that has these dense coefficients, lowest first.
    pub(crate) fn from_dense<R: Ring<Elem = C>>(
        ring: &R,
        variables: usize,
        variable: usize,
        dense: &[C],
    ) -> Self {
        let mut sparse = Self::empty(super::Layout::new(variables, dense.len() as u64));
        let (slot, mut monomial) = (sparse.layout.slot(variable), vec![0; sparse.layout.words()]);
        for (exponent, value) in dense.iter().enumerate().rev().filter(|(_, value)| !ring.is_zero(value)) {
            slot.set(&mut monomial, exponent as u64);
            sparse.push(&monomial, value.clone());
        }
        sparse
    }

    /// The dense coefficients in `variable`, with any other variable set to 1.
    pub(crate) fn to_dense<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Vec<C> {
        self.collect_dense(ring, variable, &self.coefficients)
    }

    /// Adds up one value per term by the exponent of `variable`, whose degree is within the dense limit.
    /// The result is trimmed.
    pub(crate) fn collect_dense<R: Ring>(
        &self,
        ring: &R,
        variable: usize,
        values: &[R::Elem],
    ) -> Vec<R::Elem> {
        let mut dense = vec![ring.zero(); self.degree(variable) as usize + 1];
        for (exponent, value) in self.exponents_of(variable).zip(values) {
            dense[exponent as usize] = ring.add(&dense[exponent as usize], value);
        }
        dense.truncate(dense.iter().rposition(|value| !ring.is_zero(value)).map_or(0, |top| top + 1));
        dense
    }
}
