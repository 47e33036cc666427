//! A slab of a sparse remainder: a hash table of the monomials that occur.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::slab::{GivenTerms, Slab};
use crate::arith::field::Ring;
use crate::poly::sparse::Poly;
use crate::poly::sparse::blocks::{index, probe};

/// The dividend's monomials come first, already in order, so only the others need a heap.
pub(super) struct HashedSlab<'a, R: Ring> {
    divisor: &'a Poly<R::Elem>,
    ring: &'a R,
    monomials: Vec<u64>,
    taken: Vec<R::Sum>,
    /// The cells, by open addressing; mostly empty, so that a probe rarely goes on.
    slots: Vec<u32>,
    given: Range<usize>,
    others: BinaryHeap<(u64, u32)>,
}

impl<'a, R: Ring> HashedSlab<'a, R> {
    pub(super) fn new(ring: &'a R, divisor: &'a Poly<R::Elem>) -> Self {
        let (monomials, taken, slots) = (Vec::new(), Vec::new(), Vec::new());
        Self { divisor, ring, monomials, taken, slots, given: 0..0, others: BinaryHeap::new() }
    }

    /// Takes away one term times several.
    #[inline]
    fn take_multiple(&mut self, monomial: u64, coefficient: &R::Elem, others: &[u64], factors: &[R::Elem]) {
        let mut done = 0;
        while done < others.len() {
            let (slots, known, taken) = (&self.slots[..], &self.monomials[..], &mut self.taken[..]);
            let mut missing = None;
            for (other, factor) in others[done..].iter().zip(&factors[done..]) {
                let (slot, cell) = probe(slots, known, monomial + other);
                let Some(sum) = taken.get_mut(cell as usize) else {
                    missing = Some((slot, monomial + other));
                    break;
                };
                self.ring.add_product(sum, factor, coefficient);
                done += 1;
            }
            if let Some((slot, monomial)) = missing {
                self.insert(slot, monomial);
            }
        }
    }

    fn insert(&mut self, slot: usize, monomial: u64) {
        self.slots[slot] = self.monomials.len() as u32;
        self.others.push((monomial, self.slots[slot]));
        self.monomials.push(monomial);
        self.taken.push(self.ring.empty_sum());
        if 6 * self.monomials.len() > self.slots.len() {
            index(&mut self.slots, &self.monomials);
        }
    }
}

impl<R: Ring> Slab<R> for HashedSlab<'_, R> {
    fn start(&mut self, _: u64, monomials: &[u64]) {
        self.given = 0..monomials.len();
        self.monomials.clear();
        self.monomials.extend_from_slice(monomials);
        self.taken.clear();
        self.taken.resize(monomials.len(), self.ring.empty_sum());
        index(&mut self.slots, &self.monomials);
    }

    fn take(&mut self, quotient: &Poly<R::Elem>, terms: Range<usize>, divisor_terms: Range<usize>) {
        let (monomials, factors) =
            (&self.divisor.monomials[divisor_terms.clone()], &self.divisor.coefficients[divisor_terms]);
        for term in terms {
            self.take_multiple(quotient.monomials[term], &quotient.coefficients[term], monomials, factors);
        }
    }

    #[inline]
    fn next_remainder(&mut self, given: &mut GivenTerms<R::Elem>) -> Option<(u64, R::Elem)> {
        loop {
            let cell = match self.others.peek() {
                Some((other, _)) if self.monomials[self.given.clone()].first() < Some(other) => {
                    self.others.pop()?.1 as usize
                }
                _ => self.given.next()?,
            };
            let (monomial, sum) =
                (self.monomials[cell], std::mem::replace(&mut self.taken[cell], self.ring.empty_sum()));
            let left = self.ring.minus_sum(given.take(monomial), sum);
            if !self.ring.is_zero(&left) {
                return Some((monomial, left));
            }
        }
    }
}
