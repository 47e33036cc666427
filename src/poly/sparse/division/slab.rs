//! What division by slabs needs of the store for one slab.

use std::ops::Range;

use crate::arith::field::Ring;
use crate::poly::sparse::Poly;

/// What has been taken from each monomial of one slab.
pub(super) trait Slab<R: Ring> {
    /// Begins a slab, in which the dividend has these monomials.
    fn start(&mut self, prefix: u64, given: &[u64]);
    /// Takes away the products of some terms of the quotient and some of the divisor.
    fn take(&mut self, quotient: &Poly<R::Elem>, terms: Range<usize>, divisor_terms: Range<usize>);
    /// Whether the monomial last visited may give the quotient a term. If not, the division is inexact.
    fn admits_last(&self) -> bool {
        true
    }
    /// Visits the monomials from the highest down, as far as one at which something is left of the dividend.
    fn next_remainder(&mut self, given: &mut GivenTerms<R::Elem>) -> Option<(u64, R::Elem)>;
}

/// The terms of the dividend that have not been visited.
pub(super) struct GivenTerms<'a, C> {
    pub(super) monomials: &'a [u64],
    pub(super) coefficients: &'a [C],
    pub(super) zero: &'a C,
}

impl<'a, C> GivenTerms<'a, C> {
    /// The coefficient of the monomial that is visited next.
    #[inline(always)]
    pub(super) fn take(&mut self, monomial: u64) -> &'a C {
        match (self.monomials.split_first(), self.coefficients.split_first()) {
            (Some((&first, monomials)), Some((coefficient, coefficients))) if first == monomial => {
                (self.monomials, self.coefficients) = (monomials, coefficients);
                coefficient
            }
            _ => self.zero,
        }
    }
}
