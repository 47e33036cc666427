//! Division for monomials of one word, by adding each product straight into the remainder.
//!
//! The remainder is held one *slab* at a time: the monomials that agree in the first few variables, few
//! enough to stay in the first-level cache. A product then costs one look-up, however many fall together.

use std::ops::Range;

use super::direct::DirectSlab;
use super::hashed::HashedSlab;
use super::slab::{GivenTerms, Slab};
use super::{Division, Quotient};
use crate::arith::field::Ring;
use crate::base::deadline;
use crate::poly::sparse::Support;
use crate::poly::sparse::blocks::Blocks;
use crate::poly::sparse::products::Products;

/// An average slab should have this many terms of the dividend.
const SLAB_TERMS: Range<usize> = 12..300;
/// With a divisor of this many terms, the products outweigh the empty cells of an array, and its slabs may be so large.
const LONG_DIVISOR: usize = 200;
const ARRAY_TERMS: usize = 1000;

pub(super) fn divide<R: Ring>(ring: &R, quotient: Quotient<R>) -> Division<R::Elem> {
    let (dividend, divisor) = (quotient.dividend, quotient.divisor);
    let counts = dividend.block_counts();
    let leading = leading_variables(dividend, &counts, ARRAY_TERMS);
    if divisor.len() >= LONG_DIVISOR
        && let Some(slab) = DirectSlab::new(&quotient, leading, counts[leading])
    {
        return by_slabs(quotient, leading, slab);
    }
    let leading = leading_variables(dividend, &counts, SLAB_TERMS.end);
    match DirectSlab::new(&quotient, leading, counts[leading]) {
        Some(slab) => by_slabs(quotient, leading, slab),
        None => by_slabs(quotient, leading, HashedSlab::new(ring, divisor)),
    }
}

fn by_slabs<R: Ring>(mut quotient: Quotient<R>, leading: usize, mut slab: impl Slab<R>) -> Division<R::Elem> {
    let (dividend, rows) = (quotient.dividend, Blocks::of(quotient.divisor, leading));
    let mask = dividend.layout.leading_bits(leading);
    let (mut columns, mut products) = (Blocks::default(), Products::new(&rows.prefixes[1..], 1));
    let (mut pairs, zero) = (Vec::new(), &quotient.ring.zero());
    let mut given = GivenTerms { monomials: &dividend.monomials, coefficients: &dividend.coefficients, zero };
    while let Some(prefix) =
        given.monomials.first().map(|next| next & mask).max(products.peek().map(|next| next[0]))
    {
        deadline::check();
        slab.start(
            prefix,
            &given.monomials[..given.monomials.partition_point(|monomial| monomial & mask == prefix)],
        );
        if products.peek() == Some(&[prefix]) {
            products.take(&columns.prefixes, &mut pairs);
            for &(row, column) in &pairs {
                let (terms, divisor_terms) =
                    (columns.ranges[column as usize].clone(), rows.ranges[row as usize + 1].clone());
                if terms.len() * divisor_terms.len() > 4096 {
                    deadline::check();
                }
                slab.take(&quotient.poly, terms, divisor_terms);
            }
        }
        let first = quotient.poly.len();
        while let Some((monomial, left)) = slab.next_remainder(&mut given) {
            if !slab.admits_last() {
                return Division::Inexact;
            } else if let Err(failure) = quotient.push(&mut [monomial], left) {
                return failure;
            }
            let length = quotient.poly.len();
            slab.take(&quotient.poly, length - 1..length, 1..rows.ranges[0].end);
            if length.is_multiple_of(256) {
                deadline::check();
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

/// How many variables cut the dividend into slabs of about `most_terms`. `counts` are its numbers of slabs.
fn leading_variables(dividend: &Support, counts: &[usize], most_terms: usize) -> usize {
    let enough = |&leading: &usize| {
        counts[leading] * most_terms >= dividend.len()
            || counts[leading + 1] * SLAB_TERMS.start > dividend.len()
    };
    (0..dividend.variables()).find(enough).unwrap_or(0)
}
