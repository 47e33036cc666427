//! The arithmetic of `WordPrime`, by the fastest kernel for each length.

use std::borrow::Cow;

use super::word::{WideSum, WordPrime};
use crate::arith::field::kernels::ifma::{self, Ifma, Left};
use crate::arith::field::kernels::{elimination, shoup, vector};
use crate::arith::field::representation::Representation;
use crate::arith::field::ring::{Pairs, portable};
use crate::arith::field::{Field, FiniteField, FiniteSpec, Multiplier, Ring, convolution};
use crate::arith::limbs::{halves, joined};
use crate::arith::{BigUint, Integer};
use crate::base::Random;

/// The lengths from which the kernels repay their setup.
const LONG_SLICE: usize = 4;
const LONG_PROGRESSION: usize = 8;
const LONG_DOT: usize = 32;

/// From this many rows on, sums of halves repay their longer reduction.
const IFMA_ROWS: usize = 3;

impl WordPrime {
    /// Modulo a small prime, doubles need only one instruction for a product.
    #[inline]
    fn ifma_for(&self, rows: usize) -> Option<Ifma> {
        Ifma::of(
            self.vectors_if((IFMA_ROWS..=ifma::MOST_ROWS).contains(&rows) && self.p >= vector::SMALL_BELOW),
        )
    }

    /// The work of one product in [`Self::combine_ragged_rows`], in operations on words.
    pub(crate) fn row_work(&self) -> f64 {
        match (self.ifma_for(IFMA_ROWS), self.vectors) {
            (Some(_), _) => 0.12,
            (None, Some(_)) => 0.4,
            (None, None) => 2.5,
        }
    }

    /// `target` becomes the sum of multiples of so many rows, each given with its scalar. No row is longer than the one
    /// before, and a short one counts as filled up with zeros.
    #[inline]
    pub(crate) fn combine_ragged_rows<'a>(
        &self,
        target: &mut [u64],
        rows: usize,
        row: impl Fn(usize) -> (u64, &'a [u64]),
    ) {
        if let Some(ifma) = self.ifma_for(rows) {
            return ifma.reduce_columns(self, target, rows, |index| {
                let (scalar, row) = row(index);
                (Left::Scalar(scalar), row)
            });
        }
        target.fill(0);
        (0..rows).map(row).for_each(|(scalar, row)| self.add_multiple(target, &scalar, row));
    }
}

impl Ring for WordPrime {
    type Elem = u64;
    type Sum = WideSum;
    const IS_FINITE: bool = true;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn integer(&self, n: &Integer) -> u64 {
        let append = |high, word| self.append_word(high, word);
        let (magnitude, negative) = match n {
            Integer::Small(n) if n.unsigned_abs() < self.p => (n.unsigned_abs(), *n < 0),
            Integer::Small(n) => (self.append_word(0, n.unsigned_abs()), *n < 0),
            Integer::Large(long) => (long.words().iter().copied().rfold(0, append), n.is_negative()),
        };
        std::hint::select_unpredictable(negative, self.neg(&magnitude), magnitude)
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.p - b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce_shifted(u128::from(*a) * u128::from(b << self.shift))
    }

    fn divide(&self, a: &u64, b: &u64) -> Option<u64> {
        Some(self.mul(a, &self.inv(b)))
    }

    fn characteristic(&self) -> BigUint {
        self.p.into()
    }

    #[inline]
    fn word_characteristic(&self) -> Option<u64> {
        Some(self.p)
    }

    #[inline]
    fn as_word(&self, a: &u64) -> Option<i64> {
        i64::try_from(*a).ok()
    }

    fn as_integers<'a>(&self, elements: &'a [u64]) -> Option<Cow<'a, [Integer]>> {
        Some(elements.iter().map(|&a| Integer::from(a)).collect())
    }

    /// Each power known so far gives another, so that the products run in vectors.
    fn powers(&self, base: &u64, count: usize) -> Vec<u64> {
        let mut powers = Vec::with_capacity(count);
        powers.extend(std::iter::successors(Some(1), |power| Some(self.mul(power, base))).take(count.min(8)));
        while powers.len() < count {
            let known = powers.len();
            let step = self.mul(&powers[known - 1], base);
            powers.resize(count.min(2 * known), 0);
            let (old, new) = powers.split_at_mut(known);
            self.add_multiple(new, &step, old);
        }
        powers
    }

    #[inline]
    fn empty_sum(&self) -> WideSum {
        WideSum::default()
    }

    #[inline]
    fn add_product(&self, sum: &mut WideSum, a: &u64, b: &u64) {
        let (low, carry) = sum.low.overflowing_add(u128::from(*a) * u128::from(*b));
        *sum = WideSum { low, carries: sum.carries + u64::from(carry) };
    }

    #[inline(always)]
    fn finish(&self, sum: WideSum) -> u64 {
        let mut high = (sum.low >> 64) as u64;
        if sum.carries != 0 || high >= self.p {
            high = self.append_word(self.append_word(0, sum.carries), high);
        }
        self.append_word(high, sum.low as u64)
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        match self.vectors_if(a.len() >= LONG_DOT) {
            Some(vectors) => vector::dot(vectors, self, a, b),
            None => self.short_dot(a.iter().zip(b)),
        }
    }

    #[inline]
    fn dot_reversed(&self, a: &[u64], b: &[u64]) -> u64 {
        match self.vectors_if(a.len() >= LONG_DOT) {
            Some(vectors) => vector::dot_reversed(vectors, self, a, b),
            None => self.short_dot(a.iter().zip(b.iter().rev())),
        }
    }

    #[inline]
    fn add_multiple(&self, target: &mut [u64], scalar: &u64, source: &[u64]) {
        let is_long = target.len().min(source.len()) >= LONG_SLICE;
        match self.vectors_if(is_long) {
            Some(vectors) => vector::add_multiple(vectors, self, target, *scalar, source),
            None if is_long && self.p < shoup::BELOW => shoup::add_multiple(self, target, *scalar, source),
            None => portable::add_multiple(self, target, scalar, source),
        }
    }

    #[inline]
    fn mul_each(&self, target: &mut [u64], source: &[u64]) {
        match self.vectors_if(target.len() >= LONG_SLICE) {
            Some(vectors) => vector::mul_each(vectors, self, target, source),
            None => portable::mul_each(self, target, source),
        }
    }

    #[inline]
    fn add_products(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        match self.vectors_if(target.len() >= LONG_SLICE) {
            Some(vectors) => vector::add_products(vectors, self, target, a, b),
            None => portable::add_products(self, target, a, b),
        }
    }

    fn combine_rows(&self, target: &mut [u64], scalars: &[u64], matrix: &[u64]) {
        let width = target.len();
        if let Some(ifma) = self.ifma_for(scalars.len()) {
            let row = |row: usize| (Left::Scalar(scalars[row]), &matrix[row * width..]);
            return ifma.reduce_columns(self, target, scalars.len(), row);
        }
        match self.vectors_if(target.len() >= vector::FEWEST_COLUMNS) {
            Some(vectors) => vector::combine_rows(vectors, self, target, scalars, matrix),
            None => portable::combine_rows(self, target, scalars, matrix),
        }
    }

    fn sum_row_products(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        let (width, rows) = (target.len(), a.len().checked_div(target.len()).unwrap_or(0));
        if let Some(ifma) = self.ifma_for(rows) {
            let row = |row: usize| (Left::Row(&a[(rows - 1 - row) * width..]), &b[row * width..]);
            return ifma.reduce_columns(self, target, rows, row);
        }
        match self.vectors_if(target.len() >= vector::FEWEST_COLUMNS) {
            Some(vectors) => vector::sum_row_products(vectors, self, target, a, b),
            None => portable::sum_row_products(self, target, a, b),
        }
    }

    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        convolution::words(self, a, b)
    }

    fn multiplier(&self, b: Vec<u64>, len: usize) -> Multiplier<'_, Self> {
        convolution::word_multiplier(self, b, len)
    }
}

impl Field for WordPrime {
    fn inv(&self, a: &u64) -> u64 {
        // Euclid's cofactors alternate in sign, so only their magnitudes are kept.
        let (mut r0, mut r1, mut t0, mut t1, mut negative) = (self.p, *a, 0_u64, 1_u64, false);
        while r1 > 1 {
            (r0, r1, t0, t1, negative) = (r1, r0 % r1, t1, t0 + r0 / r1 * t1, !negative);
        }
        assert!(r1 == 1, "only a unit has an inverse");
        if negative { self.p - t1 } else { t1 }
    }

    /// Many elements are the rows of a matrix, so that the products down its columns run in vectors.
    fn invert_all(&self, elements: &mut [u64]) {
        const WIDTH: usize = 64;
        if elements.len() < 4 * WIDTH {
            return portable::invert_all(self, elements);
        }
        let (mut products, mut before) = ([1; WIDTH], Vec::with_capacity(elements.len()));
        for row in elements.chunks(WIDTH) {
            before.extend_from_slice(&products[..row.len()]);
            self.mul_each(&mut products, row);
        }
        portable::invert_all(self, &mut products);
        for (row, before) in elements.chunks_mut(WIDTH).zip(before.chunks_mut(WIDTH)).rev() {
            self.mul_each(before, &products);
            self.mul_each(&mut products, row);
            row.copy_from_slice(before);
        }
    }

    #[inline]
    fn euclid_step(&self, target: &mut [u64], weights: &[u64; 3], source: &[u64]) {
        match self.vectors_if(target.len() >= LONG_SLICE) {
            Some(vectors) => vector::euclid_step(vectors, self, target, weights, source),
            None => portable::euclid_step(self, target, weights, source),
        }
    }

    fn half_gcd_len(&self) -> Option<usize> {
        Some(convolution::word_half_gcd_len(self))
    }

    fn matrix_product(&self, rows: Pairs<u64>, columns: Pairs<u64>) -> Vec<Vec<u64>> {
        convolution::word_matrix_product(self, rows, columns)
    }
}

impl FiniteField for WordPrime {
    fn spec(&self) -> FiniteSpec {
        FiniteSpec::prime(self.p.into())
    }

    fn degree(&self) -> usize {
        1
    }

    fn uniform(&self, random: &mut Random) -> u64 {
        random.below(self.p)
    }

    fn coordinates(&self, a: &u64) -> Vec<Integer> {
        vec![(*a).into()]
    }

    #[inline]
    fn first_coordinate(&self, a: &u64) -> Integer {
        (*a).into()
    }

    fn element(&self, coordinates: &[Integer]) -> u64 {
        coordinates.first().map_or(0, |n| self.integer(n))
    }

    fn progression_sums(&self, values: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        let ratios = &ratios[..values.len()];
        match self.vectors_if(values.len() >= LONG_PROGRESSION) {
            Some(vectors) => vector::progression_sums(vectors, self, values, ratios, sums),
            None if sums.len() > 2 && self.p < shoup::BELOW => {
                shoup::progression_sums(self, values, ratios, sums)
            }
            None => portable::progression_sums(self, values, ratios, sums),
        }
    }

    fn pivot_products(&self, entries: &[&[u64]], products: &mut [u64]) {
        match self.vectors {
            Some(vectors) => elimination::vector(vectors, self, entries, products),
            None => portable::pivot_products(self, entries, products),
        }
    }
}

impl Representation for WordPrime {
    fn words(&self) -> usize {
        1
    }

    fn sum_words(&self) -> usize {
        3
    }

    fn kronecker_len(&self) -> usize {
        32
    }

    #[inline]
    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        a[0] = self.add(&a[0], &b[0]);
    }

    #[inline]
    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        a[0] = self.sub(&a[0], &b[0]);
    }

    #[inline]
    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        let (low, carry) = joined(sum).overflowing_add(u128::from(a[0]) * u128::from(b[0]));
        ([sum[0], sum[1]], sum[2]) = (halves(low), sum[2] + u64::from(carry));
    }

    #[inline]
    fn reduce_sum(&self, sum: &mut [u64], result: &mut [u64]) {
        result[0] = self.finish(WideSum { low: joined(sum), carries: sum[2] });
    }

    fn invert(&self, a: &mut [u64]) {
        a[0] = self.inv(&a[0]);
    }

    fn encode(&self, coordinates: &[Integer], result: &mut [u64]) {
        result[0] = self.element(coordinates);
    }

    fn decode(&self, a: &[u64]) -> Vec<Integer> {
        self.coordinates(&a[0])
    }
}
