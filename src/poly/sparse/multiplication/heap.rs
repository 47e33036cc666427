//! Products that merge the rows `term * columns`, and so give their terms in order.

use std::ops::Add;

use super::accumulator::{Accumulator, RingSum, as_words};
use crate::arith::field::Ring;
use crate::base::limits::{self, Budget};
use crate::base::{Result, deadline};
use crate::poly::sparse::Poly;
use crate::poly::sparse::products::Products;

/// Johnson's method. Both polynomials are in one layout that holds the product.
pub(super) fn by_heap<R: Ring>(
    ring: &R,
    rows: &Poly<R::Elem>,
    columns: &Poly<R::Elem>,
) -> Result<Poly<R::Elem>> {
    let mut products = Products::new(&rows.monomials, rows.layout.words());
    products.extend(&columns.monomials);
    let (mut product, budget) = (Poly::empty(rows.layout), &mut Budget::default());
    let (mut pairs, mut monomial) = (Vec::new(), vec![0; rows.layout.words()]);
    for step in 0_usize.. {
        let Some(next) = products.peek() else { break };
        monomial.copy_from_slice(next);
        products.take(&columns.monomials, &mut pairs);
        let coefficient = sum_of_pairs(ring, &rows.coefficients, &columns.coefficients, &pairs);
        if !ring.is_zero(&coefficient) {
            product.try_push(ring, &monomial, coefficient, budget)?;
        }
        if step % 256 == 0 {
            deadline::check();
        }
    }
    Ok(product)
}

/// The terms that a scan makes between two looks at the limits.
const SCANNED_RUN: usize = 256;

/// From this many terms in the long factor, it pays to see whether all sums fit a word.
const WORD_COLUMNS: usize = 32;

/// A monomial of one or two words, as one number. Its top bit is clear.
trait Key: Copy + Ord + Add<Output = Self> {
    const ZERO: Self;
    /// Its sum with any monomial is negative.
    const END: Self;
    fn of(monomial: &[u64]) -> Self;
    fn append_to(self, monomials: &mut Vec<u64>);
}

impl Key for i64 {
    const ZERO: Self = 0;
    const END: Self = Self::MIN;

    #[inline(always)]
    fn of(monomial: &[u64]) -> Self {
        monomial[0] as Self
    }

    #[inline(always)]
    fn append_to(self, monomials: &mut Vec<u64>) {
        monomials.push(self as u64);
    }
}

impl Key for i128 {
    const ZERO: Self = 0;
    const END: Self = Self::MIN;

    #[inline(always)]
    fn of(monomial: &[u64]) -> Self {
        Self::from(monomial[0]) << 64 | Self::from(monomial[1])
    }

    #[inline(always)]
    fn append_to(self, monomials: &mut Vec<u64>) {
        monomials.push((self >> 64) as u64);
        monomials.push(self as u64);
    }
}

/// A term of the short factor, and how far it has come along the long one.
struct Row<'a, K, C> {
    /// The monomial of its next product.
    head: K,
    column: usize,
    /// Its own monomial and coefficient.
    offset: K,
    factor: &'a C,
}

/// The product with a few terms, in one layout of at most two words that holds it.
pub(super) fn by_scan<R: Ring>(
    ring: &R,
    rows: &Poly<R::Elem>,
    columns: &Poly<R::Elem>,
) -> Result<Poly<R::Elem>> {
    let (factors, own) = ([rows, columns], [&rows.coefficients[..], &columns.coefficients]);
    let words = (rows.len() > 1 && columns.len() >= WORD_COLUMNS).then(|| as_words(ring, own)).flatten();
    match (words.filter(|&(_, bound)| i64::try_from(bound).is_ok()), rows.layout.words()) {
        (Some(([a, b], _)), 1) => scan::<R, i64, i64>(ring, factors, [&a, &b]),
        (Some(([a, b], _)), _) => scan::<R, i128, i64>(ring, factors, [&a, &b]),
        (None, 1) => scan::<R, i64, RingSum<R>>(ring, factors, own),
        (None, _) => scan::<R, i128, RingSum<R>>(ring, factors, own),
    }
}

fn scan<R: Ring, K: Key, A: Accumulator<R>>(
    ring: &R,
    [rows, columns]: [&Poly<R::Elem>; 2],
    [row_factors, column_factors]: [&[A::Factor]; 2],
) -> Result<Poly<R::Elem>> {
    let (words, budget) = (rows.layout.words(), &mut Budget::default());
    let keys: Vec<K> = columns.monomials().map(K::of).chain([K::END]).collect();
    let row = |(offset, factor): (K, _)| Row { head: offset + keys[0], column: 0, offset, factor };
    let mut heads: Vec<_> = rows.monomials().map(K::of).zip(row_factors).map(row).collect();
    let (mut product, mut highest) = (Poly::empty(rows.layout), heads.first().map_or(K::END, |row| row.head));
    product.reserve((rows.len() * columns.len()).min(2 * columns.len() + 64));
    while highest >= K::ZERO {
        // The inner loop is the hot path of sums of fractions, so the limits are looked at between its runs.
        let known = product.len();
        for _ in 0..SCANNED_RUN {
            let (mut sum, mut next) = (A::empty(ring), K::END);
            for row in &mut heads {
                let counts = row.head == highest;
                sum.add_product_if(ring, counts, row.factor, column_factors, row.column);
                row.column += usize::from(counts);
                row.head = row.offset + keys[row.column];
                next = next.max(row.head);
            }
            if let Some(coefficient) = sum.total(ring) {
                highest.append_to(&mut product.monomials);
                product.coefficients.push(coefficient);
            }
            highest = next;
            if highest < K::ZERO {
                break;
            }
        }
        deadline::check();
        budget.spend(product.coefficients[known..].iter().map(|c| 8 * words + ring.bytes(c)).sum())?;
        if product.len() > limits::TERMS {
            return Err(limits::too_many_terms());
        }
    }
    Ok(product)
}

#[inline]
pub(crate) fn sum_of_pairs<R: Ring>(
    ring: &R,
    rows: &[R::Elem],
    columns: &[R::Elem],
    pairs: &[(u32, u32)],
) -> R::Elem {
    let mut sum = ring.empty_sum();
    for &(row, column) in pairs {
        ring.add_product(&mut sum, &rows[row as usize], &columns[column as usize]);
    }
    ring.finish(sum)
}
