//! Divisors that show in the support.
//!
//! When no two terms of a product `g * h` fall on one monomial, it is a union of shifted and scaled
//! copies of `h`. The first two terms then differ by a step inside one factor, say `g`, and the terms
//! that repeat after that step are one copy of `h`.

use super::Poly;
use crate::field::Ring;

impl<C: Clone + PartialEq> Poly<C> {
    /// The terms `t` for which `t` times the ratio of the terms `to` and `from` is a term too. Of a chain
    /// of such steps, which a square gives in characteristic 3, only the first term counts.
    pub(crate) fn repeating_terms<R: Ring<Elem = C>>(&self, ring: &R, from: usize, to: usize) -> Self {
        // The guard bits leave room for the sum of two monomials.
        let sum = |a: usize, b: usize| self.monomial(a).iter().zip(self.monomial(b)).map(|(a, b)| a + b);
        let product = |a: usize, b: usize| ring.mul(&self.coefficients[a], &self.coefficients[b]);
        let (mut repeating, mut partner) = (Self::empty(self.layout), 0);
        let mut reached = vec![false; self.len()];
        for term in 0..self.len() {
            while partner < self.len() && sum(partner, from).gt(sum(term, to)) {
                partner += 1;
            }
            if partner < self.len()
                && sum(partner, from).eq(sum(term, to))
                && product(partner, from) == product(term, to)
            {
                reached[partner] = true;
                if !reached[term] {
                    repeating.push(self.monomial(term), self.coefficients[term].clone());
                }
            }
        }
        repeating
    }
}
