//! Dense products and quotients by Kronecker's substitution. They take a place in memory for every monomial
//! that the degrees allow.

use super::{Division, Layout, Poly};
use crate::arith::field::{FiniteField, Ring};
use crate::poly::univariate;

/// A division by transforms costs about this many products of two terms for each place.
const PRODUCTS_PER_PLACE: f64 = 200.0;

/// From this many terms on, a dense divisor in one variable gains from dot products, even without transforms.
const ROW_TERMS: usize = 24;

/// Numbers the monomials up to some degrees in mixed radix.
struct Places {
    degrees: Vec<u64>,
    strides: Vec<u64>,
}

impl Places {
    fn new(degrees: Vec<u64>) -> Self {
        let mut strides = vec![1; degrees.len()];
        for v in (1..degrees.len()).rev() {
            strides[v - 1] = strides[v] * (degrees[v] + 1);
        }
        Self { degrees, strides }
    }

    /// `poly` is not zero.
    fn packed<R: Ring>(&self, ring: &R, poly: &Poly<R::Elem>) -> Vec<R::Elem> {
        let place = |monomial| poly.layout.sum_powers(monomial, |v, e| self.strides[v] * e) as usize;
        let mut dense = vec![ring.zero(); place(poly.monomial(0)) + 1];
        for (term, c) in poly.monomials().zip(&poly.coefficients) {
            dense[place(term)] = c.clone();
        }
        dense
    }

    fn unpacked<R: Ring>(&self, ring: &R, dense: Vec<R::Elem>) -> Poly<R::Elem> {
        let Self { degrees, strides } = self;
        let layout = Layout::new(degrees.len(), degrees.iter().copied().max().unwrap_or(0));
        let used: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        let (mut poly, mut monomial) = (Poly::empty(layout), vec![0; layout.words()]);
        poly.reserve(dense.iter().filter(|c| !ring.is_zero(c)).count());
        // The places of a row differ only in the last variable.
        let (last, mut row) = (layout.slot(used.last().copied().unwrap_or(0)), u64::MAX);
        for (place, c) in dense.into_iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)) {
            let place = place as u64;
            if place < row {
                used.iter()
                    .for_each(|&v| layout.slot(v).set(&mut monomial, place / strides[v] % (degrees[v] + 1)));
                row = place - last.get(&monomial);
            }
            last.set(&mut monomial, place - row);
            poly.push(&monomial, c);
        }
        poly
    }
}

impl<C: Clone> Poly<C> {
    /// The product of non-zero polynomials.
    pub(super) fn mul_dense<R: Ring<Elem = C>>(&self, ring: &R, other: &Self) -> Self {
        debug_assert!(!self.is_zero() && !other.is_zero());
        let places = Places::new(self.degrees().iter().zip(other.degrees()).map(|(a, b)| a + b).collect());
        places.unpacked(ring, ring.convolve(&places.packed(ring, self), &places.packed(ring, other)))
    }

    /// [`Self::divide`], if both are dense enough for this to be faster.
    pub(crate) fn divide_dense<F: FiniteField<Elem = C>>(
        &self,
        field: &F,
        divisor: &Self,
        most_terms: usize,
    ) -> Option<Division<C>> {
        if divisor.len() < ROW_TERMS || field.degree() > 1 {
            return None;
        }
        let (degrees, own) = (self.degrees(), divisor.degrees());
        let left: Vec<u64> =
            degrees.iter().zip(own).map(|(all, own)| all.checked_sub(own)).collect::<Option<_>>()?;
        let count = |degrees: &[u64]| degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>();
        // The quotient is taken to be as dense as the dividend.
        let products = divisor.len() as f64 * count(&left) * self.len() as f64 / count(&degrees);
        let is_univariate = degrees.iter().filter(|&&degree| degree > 0).count() == 1;
        let is_row = is_univariate && count(&degrees) - count(&left) <= 4.0 * divisor.len() as f64;
        if count(&degrees) > 8.0 * self.len() as f64
            || !is_row && products < PRODUCTS_PER_PLACE * count(&degrees)
        {
            return None;
        }
        let places = Places::new(degrees);
        let (quotient, remainder) =
            univariate::div_rem(field, &places.packed(field, self), &places.packed(field, divisor));
        let quotient = places.unpacked(field, quotient);
        // Within those degrees, no product carries from one variable into the next.
        let is_exact = remainder.is_empty() && quotient.degrees() == left;
        Some(match is_exact {
            true if quotient.len() > most_terms => Division::TooLong,
            true => Division::Exact(quotient),
            false => Division::Inexact,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::WordPrime;
    use crate::base::Random;

    #[test]
    fn dense_products_are_undone_and_carries_refused() {
        let (field, random) = (&WordPrime::new(32003), &mut Random::new(1));
        let [g, h] = [(); 2].map(|()| {
            let terms = (0..1600).map(|n: u64| (vec![n / 40, n % 40], field.random_nonzero(random)));
            Poly::from_terms(field, 2, terms.collect::<Vec<_>>())
        });
        let f = g.mul(field, &h).unwrap();
        assert_eq!(g.mul_dense(field, &h), f);
        assert_eq!(f.divide_dense(field, &g, h.len()), Some(Division::Exact(h.clone())));
        assert_eq!(f.divide_dense(field, &g, h.len() - 1), Some(Division::TooLong));
        let spoiled = f.add(field, &Poly::one(field, 2));
        assert_eq!(spoiled.divide_dense(field, &g, usize::MAX), Some(Division::Inexact));

        // Packed, this is a multiple of `g` too.
        let places = Places::new(f.degrees());
        let carried = Poly::from_terms(field, 2, [(vec![0, 60], 1)]).add(field, &h);
        let packed = field.convolve(&places.packed(field, &g), &places.packed(field, &carried));
        assert_eq!(
            places.unpacked(field, packed).divide_dense(field, &g, usize::MAX),
            Some(Division::Inexact)
        );
    }
}
