//! Sums and scalar multiples.

use std::cmp::Ordering;

use super::Poly;
use crate::arith::field::Ring;
use crate::base::{Result, deadline, limits};

impl<C: Clone> Poly<C> {
    pub(crate) fn scale<R: Ring<Elem = C>>(&self, ring: &R, scalar: &C) -> Self {
        self.map(ring, |coefficient| ring.mul(coefficient, scalar))
    }

    pub(crate) fn neg<R: Ring<Elem = C>>(&self, ring: &R) -> Self {
        self.map(ring, |coefficient| ring.neg(coefficient))
    }

    pub(crate) fn add<R: Ring<Elem = C>>(&self, ring: &R, other: &Self) -> Self {
        let layout = self.common_layout(other);
        let (a, b) = (self.in_layout(layout), other.in_layout(layout));
        let (mut sum, mut i, mut j) = (Self::empty(layout), 0, 0);
        sum.reserve(a.len() + b.len());
        while i < a.len() && j < b.len() {
            let order = match (a.monomial(i), b.monomial(j)) {
                ([a], [b]) => a.cmp(b),
                (a, b) => a.cmp(b),
            };
            match order {
                Ordering::Greater => sum.push(a.monomial(i), a.coefficients[i].clone()),
                Ordering::Less => sum.push(b.monomial(j), b.coefficients[j].clone()),
                Ordering::Equal => {
                    let total = ring.add(&a.coefficients[i], &b.coefficients[j]);
                    if !ring.is_zero(&total) {
                        sum.push(a.monomial(i), total);
                    }
                }
            }
            (i, j) = (i + usize::from(order.is_ge()), j + usize::from(order.is_le()));
        }
        for (rest, from) in [(&a, i), (&b, j)] {
            sum.monomials.extend_from_slice(&rest.monomials[from * layout.words()..]);
            sum.coefficients.extend_from_slice(&rest.coefficients[from..]);
        }
        sum
    }

    pub(crate) fn sub<R: Ring<Elem = C>>(&self, ring: &R, other: &Self) -> Self {
        self.add(ring, &other.neg(ring))
    }

    /// The sum of many polynomials, by merging in a balanced tree.
    pub(crate) fn sum<R: Ring<Elem = C>>(ring: &R, variables: usize, mut parts: Vec<Self>) -> Result<Self> {
        while parts.len() > 1 {
            let mut pending = std::mem::take(&mut parts).into_iter();
            while let Some(first) = pending.next() {
                deadline::check();
                let total = if let Some(second) = pending.next() { first.add(ring, &second) } else { first };
                if total.len() > limits::TERMS {
                    return Err(limits::too_many_terms());
                }
                parts.push(total);
            }
        }
        Ok(parts.pop().unwrap_or_else(|| Self::zero(variables)))
    }
}
