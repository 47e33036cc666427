//! Division for monomials of one word, by adding each product straight into the remainder.
//!
//! The remainder is held one *slab* at a time: the monomials that agree in the first few variables, few
//! enough to stay in the first-level cache. A product then costs one look-up, however many fall together.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Division, Quotient};
use crate::base::deadline;
use crate::field::Ring;
use crate::sparse::Poly;
use crate::sparse::products::Products;

/// The most terms of the dividend in an average slab.
const SLAB_TERMS: usize = 300;
const EMPTY: u32 = u32::MAX;

pub(super) fn divide<R: Ring>(
    ring: &R,
    dividend: &Poly<R::Elem>,
    divisor: &Poly<R::Elem>,
    mut quotient: Quotient<R>,
) -> Division<R::Elem> {
    let mask = slab_mask(dividend);
    let (rows, mut given) =
        (Blocks::of(&divisor.monomials, mask), Blocks::of(&dividend.monomials, mask).runs().peekable());
    let (mut columns, mut products) = (Blocks::default(), Products::new(&rows.prefixes[1..], 1));
    let (mut slab, mut pairs, zero) = (Slab::new(ring), Vec::new(), ring.zero());
    let terms_of = |range: Range<usize>| (&divisor.monomials[range.clone()], &divisor.coefficients[range]);
    while let Some(prefix) = given.peek().map(|next| next.0).max(products.peek().map(|next| next[0])) {
        let terms = given.next_if(|next| next.0 == prefix).map_or(0..0, |next| next.1);
        slab.start(&dividend.monomials[terms.clone()]);
        if products.peek() == Some(&[prefix]) {
            products.take(&columns.prefixes, &mut pairs);
            for &(row, column) in &pairs {
                deadline::check();
                let (monomials, coefficients) = terms_of(rows.ranges[row as usize + 1].clone());
                for term in columns.ranges[column as usize].clone() {
                    slab.take(
                        quotient.poly.monomials[term],
                        &quotient.poly.coefficients[term],
                        monomials,
                        coefficients,
                    );
                }
            }
        }
        let (first, (monomials, coefficients)) = (quotient.poly.len(), terms_of(1..rows.ranges[0].end));
        while let Some((cell, monomial, taken)) = slab.next_cell() {
            let given = dividend.coefficients[terms.clone()].get(cell).unwrap_or(&zero);
            if *given != taken {
                let mut monomial = [monomial];
                match quotient.push(&mut monomial, given, &taken) {
                    Ok(coefficient) => slab.take(monomial[0], coefficient, monomials, coefficients),
                    Err(failure) => return failure,
                }
                if quotient.poly.len().is_multiple_of(64) {
                    deadline::check();
                }
            }
        }
        if quotient.poly.len() > first {
            columns.prefixes.push(quotient.poly.monomials[first] & mask);
            columns.ranges.push(first..quotient.poly.len());
            products.extend(&columns.prefixes);
        }
    }
    Division::Exact(quotient.poly)
}

/// The bits of as few leading variables as cut the dividend into small slabs.
fn slab_mask<C: Clone>(dividend: &Poly<C>) -> u64 {
    let mut first_changes = [0; 65];
    dividend
        .monomials
        .windows(2)
        .for_each(|pair| first_changes[(pair[0] ^ pair[1]).leading_zeros() as usize] += 1);
    let field = dividend.layout.capacity().count_ones() as usize + 1;
    let enough =
        |&bits: &usize| (1 + first_changes[..bits].iter().sum::<usize>()) * SLAB_TERMS >= dividend.len();
    let bits = (0..=64).step_by(field).find(enough).unwrap_or(64);
    !u64::MAX.unbounded_shr(bits as u32)
}

/// Runs of terms that lie in one slab.
#[derive(Default)]
struct Blocks {
    prefixes: Vec<u64>,
    ranges: Vec<Range<usize>>,
}

impl Blocks {
    fn of(monomials: &[u64], mask: u64) -> Self {
        let (mut blocks, mut start) = (Self::default(), 0);
        for run in monomials.chunk_by(|a, b| (a ^ b) & mask == 0) {
            blocks.prefixes.push(run[0] & mask);
            blocks.ranges.push(start..start + run.len());
            start += run.len();
        }
        blocks
    }

    fn runs(self) -> impl Iterator<Item = (u64, Range<usize>)> {
        self.prefixes.into_iter().zip(self.ranges)
    }
}

/// What has been taken from each monomial of a slab. The dividend's come first, already in order, so only
/// the others need a heap.
struct Slab<'a, R: Ring> {
    ring: &'a R,
    monomials: Vec<u64>,
    taken: Vec<R::Sum>,
    /// The cells, by open addressing; mostly empty, so that a probe rarely goes on.
    slots: Vec<u32>,
    given: Range<usize>,
    others: BinaryHeap<(u64, u32)>,
}

impl<'a, R: Ring> Slab<'a, R> {
    fn new(ring: &'a R) -> Self {
        Self {
            ring,
            monomials: Vec::new(),
            taken: Vec::new(),
            slots: Vec::new(),
            given: 0..0,
            others: BinaryHeap::new(),
        }
    }

    fn start(&mut self, monomials: &[u64]) {
        self.given = 0..monomials.len();
        self.monomials.clear();
        self.monomials.extend_from_slice(monomials);
        self.taken.clear();
        self.taken.resize(monomials.len(), self.ring.empty_sum());
        self.index();
    }

    fn index(&mut self) {
        self.slots.clear();
        self.slots.resize((8 * self.monomials.len() + 64).next_power_of_two(), EMPTY);
        for (cell, &monomial) in self.monomials.iter().enumerate() {
            let slot = probe(&self.slots, &self.monomials, monomial).0;
            self.slots[slot] = cell as u32;
        }
    }

    /// Takes away one term times several.
    #[inline]
    fn take(&mut self, monomial: u64, coefficient: &R::Elem, monomials: &[u64], coefficients: &[R::Elem]) {
        let mut done = 0;
        while done < monomials.len() {
            let (slots, known, taken) = (&self.slots[..], &self.monomials[..], &mut self.taken[..]);
            let mut missing = None;
            for (other, factor) in monomials[done..].iter().zip(&coefficients[done..]) {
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
            self.index();
        }
    }

    /// The highest cell not yet visited, with its monomial and what was taken from it.
    #[inline]
    fn next_cell(&mut self) -> Option<(usize, u64, R::Elem)> {
        let cell = match self.others.peek() {
            Some((other, _)) if self.monomials[self.given.clone()].first() < Some(other) => {
                self.others.pop()?.1 as usize
            }
            _ => self.given.next()?,
        };
        let sum = std::mem::replace(&mut self.taken[cell], self.ring.empty_sum());
        Some((cell, self.monomials[cell], self.ring.finish(sum)))
    }
}

/// The slot and the cell of a monomial, or else the empty slot where it belongs and `EMPTY`.
#[inline(always)]
fn probe(slots: &[u32], monomials: &[u64], monomial: u64) -> (usize, u32) {
    let mut slot =
        (monomial.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - slots.len().trailing_zeros())) as usize;
    loop {
        slot &= slots.len() - 1;
        if monomials.get(slots[slot] as usize).is_none_or(|&known| known == monomial) {
            return (slot, slots[slot]);
        }
        slot += 1;
    }
}
