//! Division for monomials of one word, by adding each product straight into the remainder.
//!
//! The remainder starts as the dividend, whose terms are already in order, so only the monomials that
//! the dividend lacks need a heap. A product then costs one look-up, however many fall together.

use std::collections::BinaryHeap;

use super::{Division, Quotient};
use crate::base::deadline;
use crate::field::Ring;
use crate::sparse::Poly;

const EMPTY: u32 = u32::MAX;

/// The positions of monomials in a list, by open addressing.
struct Index {
    monomials: Vec<u64>,
    slots: Vec<u32>,
    shift: u32,
}

impl Index {
    fn new(monomials: Vec<u64>) -> Self {
        let size = (3 * monomials.len() + 8).next_power_of_two();
        let mut index = Self { monomials, slots: vec![EMPTY; size], shift: 64 - size.ilog2() };
        for position in 0..index.monomials.len() {
            let slot = index.slot(index.monomials[position]);
            index.slots[slot] = position as u32;
        }
        index
    }

    /// The slot that holds a monomial, or else the empty one where it belongs.
    #[inline]
    fn slot(&self, monomial: u64) -> usize {
        let mut slot =
            ((monomial ^ monomial >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize;
        while self.slots[slot] != EMPTY && self.monomials[self.slots[slot] as usize] != monomial {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// The position of a monomial, which is appended if it is new.
    #[inline]
    fn position(&mut self, monomial: u64) -> usize {
        let slot = self.slot(monomial);
        if self.slots[slot] != EMPTY {
            return self.slots[slot] as usize;
        }
        self.slots[slot] = self.monomials.len() as u32;
        self.monomials.push(monomial);
        if 2 * self.monomials.len() > self.slots.len() {
            *self = Self::new(std::mem::take(&mut self.monomials));
        }
        self.monomials.len() - 1
    }
}

/// `None` if the remainder passes `most_cells` monomials: the heap needs no such memory.
pub(super) fn divide<R: Ring>(
    ring: &R,
    dividend: &Poly<R::Elem>,
    divisor: &Poly<R::Elem>,
    mut quotient: Quotient<R>,
    most_cells: usize,
) -> Option<Division<R::Elem>> {
    let mut index = Index::new(dividend.monomials.clone());
    let mut taken = vec![ring.empty_sum(); dividend.len()];
    let mut others: BinaryHeap<(u64, u32)> = BinaryHeap::new();
    // In dense input, neighbouring terms of the quotient, or of the divisor, hit neighbouring cells.
    let mut expected = vec![0_u32; divisor.len() - 1];
    let (mut term, zero) = (0, ring.zero());
    loop {
        let position = match (dividend.monomials.get(term), others.peek()) {
            (None, None) => return Some(Division::Exact(quotient.poly)),
            (given, Some((other, _))) if given < Some(other) => others.pop()?.1 as usize,
            _ => {
                term += 1;
                term - 1
            }
        };
        let given = dividend.coefficients.get(position).unwrap_or(&zero);
        let sum = ring.finish(std::mem::replace(&mut taken[position], ring.empty_sum()));
        if *given == sum {
            continue;
        }
        let mut monomial = [index.monomials[position]];
        let coefficient = match quotient.push(&mut monomial, given, &sum) {
            Ok(coefficient) => coefficient,
            Err(failure) => return Some(failure),
        };
        let tail = divisor.monomials[1..].iter().zip(&divisor.coefficients[1..]);
        let mut after_last = position + 1;
        for ((other, factor), expected) in tail.zip(&mut expected) {
            let (product, mut position) = (other + monomial[0], *expected as usize);
            if index.monomials.get(position) != Some(&product) {
                position = after_last;
                if index.monomials.get(position) != Some(&product) {
                    position = index.position(product);
                    if position == taken.len() {
                        taken.push(ring.empty_sum());
                        others.push((product, position as u32));
                    }
                }
            }
            after_last = position + 1;
            *expected = after_last as u32;
            ring.add_product(&mut taken[position], factor, coefficient);
        }
        if taken.len() > most_cells {
            return None;
        }
        if divisor.len() > 64 || quotient.poly.len().is_multiple_of(64) {
            deadline::check();
        }
    }
}
