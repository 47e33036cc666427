//! Division by a few terms with monomials of one word: a scan of the rows beats a heap.

use super::{Division, Quotient};
use crate::base::deadline;
use crate::field::Ring;

/// The longest divisor that a scan serves best.
pub(super) const MOST_TERMS: usize = 12;

pub(super) fn divide<R: Ring>(ring: &R, mut quotient: Quotient<R>) -> Division<R::Elem> {
    let (dividend, divisor) = (quotient.dividend, quotient.divisor);
    // Monomials are held plus one, so that zero can stand for a row that waits for the quotient.
    let (mut heads, mut columns) = ([0_u64; MOST_TERMS], [0_usize; MOST_TERMS]);
    let (monomials, coefficients) = (&divisor.monomials[1..], &divisor.coefficients[1..]);
    let heads = &mut heads[..monomials.len()];
    let (mut term, zero) = (0, ring.zero());
    loop {
        let next = dividend.monomials.get(term).map_or(0, |monomial| monomial + 1);
        let highest = heads.iter().copied().fold(next, u64::max);
        if highest == 0 {
            return Division::Exact(quotient.poly);
        }
        let given = if next == highest { &dividend.coefficients[term] } else { &zero };
        term += usize::from(next == highest);
        let mut sum = ring.empty_sum();
        let mut rows = heads.iter().rev().fold(0_u32, |rows, &head| 2 * rows + u32::from(head == highest));
        while rows != 0 {
            let row = rows.trailing_zeros() as usize;
            rows &= rows - 1;
            ring.add_product(&mut sum, &coefficients[row], &quotient.poly.coefficients[columns[row]]);
            columns[row] += 1;
            heads[row] =
                quotient.poly.monomials.get(columns[row]).map_or(0, |monomial| monomial + monomials[row] + 1);
        }
        let taken = ring.finish(sum);
        if *given != taken {
            let mut monomial = [highest - 1];
            if let Err(failure) = quotient.push(&mut monomial, given, &taken) {
                return failure;
            }
            for (head, other) in heads.iter_mut().zip(monomials) {
                *head = if *head == 0 { monomial[0] + other + 1 } else { *head };
            }
            if quotient.poly.len().is_multiple_of(256) {
                deadline::check();
            }
        }
    }
}
