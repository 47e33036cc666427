//! GF(p^2) for a prime below 2^64, with a coordinate in each of two words.

use crate::arith::Integer;
use crate::arith::field::kernels::vector;
use crate::arith::field::representation::{Element, Representation};
use crate::arith::field::{Field, Ring, WordPrime};
use crate::arith::limbs::{halves, joined};

/// Below this, a word holds a product of three coordinates.
const TRIPLE_BELOW: u64 = 1 << 21;
/// Below this, a word holds a product of two.
const DOUBLE_BELOW: u64 = 1 << 32;

pub struct Quadratic {
    base: WordPrime,
    /// The coordinates of the generator's square.
    square: [u64; 2],
}

impl Quadratic {
    pub fn new(base: WordPrime, modulus: &[Integer]) -> Self {
        Self { base, square: [0, 1].map(|i| base.neg(&base.integer(&modulus[i]))) }
    }

    #[inline(always)]
    fn product(&self, a: &[u64], b: &[u64]) -> [u64; 2] {
        let (base, [s0, s1], [a0, a1, b0, b1]) = (&self.base, self.square, [a[0], a[1], b[0], b[1]]);
        if base.modulus() < TRIPLE_BELOW {
            let (top, middle) = (a1 * b1, a0 * b1 + a1 * b0);
            return [base.reduce_word(a0 * b0 + top * s0), base.reduce_word(middle + top * s1)];
        }
        let top = base.mul(&a1, &b1);
        let (low, high) = ([a0, top], [a0, a1, top]);
        [base.inner_product(low.iter().zip(&[b0, s0])), base.inner_product(high.iter().zip(&[b1, b0, s1]))]
    }
}

impl Representation for Quadratic {
    fn words(&self) -> usize {
        2
    }

    /// Below `DOUBLE_BELOW`, the three coefficients of a product in two words each. Otherwise an element.
    fn sum_words(&self) -> usize {
        6
    }

    fn kronecker_len(&self) -> usize {
        192
    }

    #[inline(always)]
    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.base.add(a, b));
    }

    #[inline(always)]
    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.base.sub(a, b));
    }

    #[inline(always)]
    fn mul_assign(&self, a: &mut [u64], b: &[u64], _: &mut [u64]) {
        [a[0], a[1]] = self.product(a, b);
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        if self.base.modulus() >= DOUBLE_BELOW {
            return self.add_assign(sum, &self.product(a, b));
        }
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let at = 2 * (i + j);
            [sum[at], sum[at + 1]] = halves(joined(&sum[at..]) + u128::from(a[i] * b[j]));
        }
    }

    #[inline(always)]
    fn reduce_sum(&self, sum: &mut [u64], result: &mut [u64]) {
        if self.base.modulus() >= DOUBLE_BELOW {
            return result.copy_from_slice(&sum[..2]);
        }
        let top = self.base.reduce_wide(joined(&sum[4..]));
        for i in 0..2 {
            result[i] = self.base.reduce_wide(joined(&sum[2 * i..]) + u128::from(top * self.square[i]));
        }
    }

    /// The conjugate over the norm.
    fn invert(&self, a: &mut [u64]) {
        let base = &self.base;
        let conjugate = [base.add(&a[0], &base.mul(&a[1], &self.square[1])), base.neg(&a[1])];
        let scale = base.inv(&self.product(a, &conjugate)[0]);
        [a[0], a[1]] = conjugate.map(|c| base.mul(&c, &scale));
    }

    fn encode(&self, coordinates: &[Integer], result: &mut [u64]) {
        result.iter_mut().zip(coordinates).for_each(|(word, c)| *word = self.base.integer(c));
    }

    fn decode(&self, a: &[u64]) -> Vec<Integer> {
        vec![a[0].into(), a[1].into()]
    }

    fn vector_progression(&self, values: &mut [Element], ratios: &[Element], sums: &mut [Element]) -> bool {
        let is_long = values.len() >= 4 && values.len() * sums.len() >= 32;
        let vectors = self.base.vectors_if(is_long && self.base.modulus() < vector::SMALL_BELOW);
        let Some(vectors) = vectors else { return false };
        vector::quadratic_progression_sums(vectors, &self.base, self.square, values, ratios, sums);
        true
    }
}
