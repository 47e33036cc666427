//! Exact division that fails early.

use std::cmp::Ordering;

use super::Poly;
use super::arithmetic::sum_of_pairs;
use super::products::Products;
use crate::base::deadline;
use crate::field::Ring;

#[derive(Debug, PartialEq)]
pub(crate) enum Division<C: Clone> {
    Exact(Poly<C>),
    Inexact,
    /// The quotient passed the given number of terms before the question was settled.
    TooLong,
}

/// What every monomial of an exact quotient satisfies.
struct QuotientBounds {
    highest: Vec<u64>,
    last: Vec<u64>,
    guards: u64,
}

impl QuotientBounds {
    /// Both polynomials are non-zero and in one layout.
    fn new<C: Clone>(dividend: &Poly<C>, divisor: &Poly<C>) -> Option<Self> {
        let guards = dividend.layout.guard_bits();
        let (mut highest, mut divisor_highest) = (Vec::new(), Vec::new());
        dividend.layout.pack(&dividend.degrees(), &mut highest);
        dividend.layout.pack(&divisor.degrees(), &mut divisor_highest);
        let mut last = dividend.monomial(dividend.len() - 1).to_vec();
        (divide_monomial(&mut highest, &divisor_highest, guards)
            && divide_monomial(&mut last, divisor.monomial(divisor.len() - 1), guards))
        .then_some(Self { highest, last, guards })
    }

    fn allow(&self, monomial: &[u64]) -> bool {
        monomial >= &self.last[..]
            && self
                .highest
                .iter()
                .zip(monomial)
                .all(|(high, word)| high.wrapping_sub(*word) & self.guards == 0)
    }
}

/// Divides in place, and returns whether that was possible.
#[inline]
fn divide_monomial(monomial: &mut [u64], divisor: &[u64], guards: u64) -> bool {
    monomial.iter_mut().zip(divisor).all(|(word, divisor)| {
        *word = word.wrapping_sub(*divisor);
        *word & guards == 0
    })
}

impl<C: Clone + PartialEq> Poly<C> {
    /// Divides by a non-zero polynomial, giving up when the quotient passes `most_terms`.
    pub(crate) fn divide<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        divisor: &Self,
        most_terms: usize,
    ) -> Division<C> {
        if self.is_zero() {
            return Division::Exact(self.clone());
        }
        let layout = self.common_layout(divisor);
        let (dividend, divisor) = (self.in_layout(layout), divisor.in_layout(layout));
        let Some(bounds) = QuotientBounds::new(&dividend, &divisor) else { return Division::Inexact };
        let (lead, tail) = (&divisor.coefficients[0], &divisor.coefficients[1..]);
        let lead_inverse = ring.unit_inverse(lead);
        let mut products = Products::new(&divisor.monomials[layout.words()..], layout.words());
        let (mut quotient, mut pairs, mut monomial) =
            (Self::empty(layout), Vec::new(), vec![0; layout.words()]);
        let mut term = 0;
        for step in 0_usize.. {
            let next = (term < dividend.len()).then(|| dividend.monomial(term));
            let order = next.cmp(&products.peek());
            let Some(highest) = (if order.is_ge() { next } else { products.peek() }) else { break };
            monomial.iter_mut().zip(highest).for_each(|(word, high)| *word = *high);
            term += usize::from(order.is_ge());
            if step % 256 == 0 {
                deadline::check();
            }
            let left = if order == Ordering::Greater {
                dividend.coefficients[term - 1].clone()
            } else {
                products.take(&quotient.monomials, &mut pairs);
                let taken = sum_of_pairs(ring, tail, &quotient.coefficients, &pairs);
                let given = if order.is_eq() { &dividend.coefficients[term - 1] } else { &ring.zero() };
                if *given == taken {
                    continue;
                }
                ring.sub(given, &taken)
            };
            if !divide_monomial(&mut monomial, divisor.monomial(0), bounds.guards) || !bounds.allow(&monomial)
            {
                return Division::Inexact;
            }
            let coefficient = match &lead_inverse {
                Some(inverse) => Some(ring.mul(&left, inverse)),
                None => ring.divide(&left, lead),
            };
            let Some(coefficient) = coefficient else { return Division::Inexact };
            if quotient.len() >= most_terms {
                return Division::TooLong;
            }
            quotient.push(&monomial, coefficient);
            products.extend(&quotient.monomials);
        }
        Division::Exact(quotient)
    }
}
