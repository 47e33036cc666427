//! GF(p^k) for a small odd `p`, with the coordinates in equal bit fields of two words.

use super::kronecker::Kronecker;
use super::quotient::Quotient;
use crate::arith::Integer;
use crate::arith::field::representation::Representation;
use crate::arith::field::{Ring, WordPrime};
use crate::arith::limbs::{halves, joined};

/// Three bits for each coordinate, which characteristic 3 needs, allow this many.
const MOST_DIGITS: usize = 128 / 3;

pub struct Packed {
    /// The same field with a word for each coordinate.
    unpacked: Quotient<WordPrime>,
    /// Bits per coordinate. The top one is clear.
    width: u32,
    /// The lowest bit of every field, and `p` in every field.
    ones: u128,
    moduli: u128,
    /// Bits that hold a coefficient of an unreduced product, and how many such lanes fit a word.
    lane: u32,
    lanes: usize,
    kronecker: Option<Kronecker>,
}

impl Packed {
    /// Whether coordinates fit their fields, and coefficients of products a word.
    pub fn holds(p: u64, degree: usize) -> bool {
        p.ilog2() as usize + 2 <= 128 / degree && u128::from(p).pow(2) * (2 * degree as u128 - 1) < 1 << 64
    }

    pub fn new(base: WordPrime, modulus: &[Integer]) -> Self {
        let (p, degree, unpacked) = (base.modulus(), modulus.len() - 1, Quotient::new(base, modulus));
        let width = 128 / degree as u32;
        let ones = (0..degree).fold(0, |ones, _| ones << width | 1);
        let lane = ((p - 1).pow(2) * degree as u64).ilog2() + 1;
        let (moduli, lanes, kronecker) =
            (ones * u128::from(p), (64 / lane) as usize, Kronecker::new(&unpacked, width));
        Self { unpacked, width, ones, moduli, lane, lanes, kronecker }
    }

    fn pack(&self, coordinates: impl DoubleEndedIterator<Item = u64>) -> [u64; 2] {
        halves(coordinates.rfold(0, |packed, c| packed << (self.width & 63) | u128::from(c)))
    }

    fn unpack(&self, a: u128) -> impl Iterator<Item = u64> {
        (0..self.unpacked.degree as u32)
            .map(move |i| (a >> (i * self.width)) as u64 & ((1 << self.width) - 1))
    }

    /// Reduces fields that are below `2p`.
    #[inline]
    fn reduce_once(&self, sum: u128) -> [u64; 2] {
        let guards = self.ones << (self.width - 1);
        let reached = ((sum + (guards - self.moduli)) & guards) >> (self.width - 1);
        halves(sum - reached * u128::from(self.unpacked.base.modulus()))
    }

    /// Moves the coordinates into lanes, and returns the number of words that they take.
    #[inline]
    fn spread(&self, mut a: u128, words: &mut [u64; MOST_DIGITS]) -> usize {
        let mut used = 0;
        while a != 0 {
            for lane in 0..self.lanes as u32 {
                words[used] |= (a as u64 & ((1 << self.width) - 1)) << (lane * self.lane);
                a >>= self.width & 63;
            }
            used += 1;
        }
        used
    }

    /// The product when the bit fields are too narrow for Kronecker substitution.
    fn schoolbook(&self, a: u128, b: u128) -> [u64; 2] {
        match self.unpacked.degree {
            3 => self.mul_unrolled::<3>(a, b),
            4 => self.mul_unrolled::<4>(a, b),
            5 => self.mul_unrolled::<5>(a, b),
            6 => self.mul_unrolled::<6>(a, b),
            7 => self.mul_unrolled::<7>(a, b),
            8 => self.mul_unrolled::<8>(a, b),
            _ => self.mul_in_lanes(a, b),
        }
    }

    fn mul_unrolled<const K: usize>(&self, a: u128, b: u128) -> [u64; 2] {
        let coordinate = |a: u128, i: usize| (a >> (128 / K * i)) as u64 & ((1 << (128 / K)) - 1);
        let mut rows = [[0; K]; 2];
        let product = rows.as_flattened_mut();
        for i in 0..K {
            (0..K).for_each(|j| product[i + j] += coordinate(a, i) * coordinate(b, j));
        }
        self.remainder(product, K)
    }

    /// One product of words multiplies as many coordinates as a word has lanes.
    fn mul_in_lanes(&self, a: u128, b: u128) -> [u64; 2] {
        let (mut left, mut right) = ([0; MOST_DIGITS], [0; MOST_DIGITS]);
        let (left_used, right_used) = (self.spread(a, &mut left), self.spread(b, &mut right));
        let mut product = [0_u64; 2 * MOST_DIGITS];
        for column in 0..(left_used + right_used).saturating_sub(1) {
            let rows = (column + 1).saturating_sub(right_used)..left_used.min(column + 1);
            let mut sum: u128 = rows.map(|i| u128::from(left[i]) * u128::from(right[column - i])).sum();
            let mut position = column * self.lanes;
            while sum != 0 {
                product[position] += sum as u64 & u64::MAX >> (64 - self.lane);
                (sum, position) = (sum >> self.lane, position + 1);
            }
        }
        self.remainder(&mut product, self.unpacked.degree)
    }

    /// Reduces and packs a product. The degree is a parameter so that it can be a constant.
    #[inline(always)]
    fn remainder(&self, product: &mut [u64], degree: usize) -> [u64; 2] {
        let Quotient { base, leading_power, .. } = &self.unpacked;
        for low in (0..degree - 1).rev() {
            let top = base.reduce_word(product[low + degree]);
            leading_power.iter().for_each(|(position, c)| product[low + position] += top * c[0]);
        }
        self.pack(product[..degree].iter().map(|&c| base.reduce_word(c)))
    }
}

impl Representation for Packed {
    fn words(&self) -> usize {
        2
    }

    /// A sum of [`Kronecker`], or else an element.
    fn sum_words(&self) -> usize {
        5
    }

    fn kronecker_len(&self) -> usize {
        if self.kronecker.is_some() { 24 * self.unpacked.degree } else { 32 }
    }

    #[inline(always)]
    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        [a[0], a[1]] = self.reduce_once(joined(a) + joined(b));
    }

    #[inline(always)]
    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        [a[0], a[1]] = self.reduce_once(joined(a) + (self.moduli - joined(b)));
    }

    #[inline(always)]
    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        match &self.kronecker {
            Some(kronecker) => kronecker.accumulate(sum, joined(a), joined(b)),
            None => self.add_assign(sum, &self.schoolbook(joined(a), joined(b))),
        }
    }

    #[inline(always)]
    fn reduce_sum(&self, sum: &mut [u64], result: &mut [u64]) {
        let (low, high) = (joined(sum), joined(&sum[2..]));
        [result[0], result[1]] =
            halves(self.kronecker.as_ref().map_or(low, |kronecker| kronecker.reduce((low, high))));
    }

    fn invert(&self, a: &mut [u64]) {
        let mut coordinates: Vec<u64> = self.unpack(joined(a)).collect();
        self.unpacked.invert(&mut coordinates);
        [a[0], a[1]] = self.pack(coordinates.into_iter());
    }

    fn encode(&self, coordinates: &[Integer], result: &mut [u64]) {
        [result[0], result[1]] = self.pack(coordinates.iter().map(|c| self.unpacked.base.integer(c)));
    }

    fn decode(&self, a: &[u64]) -> Vec<Integer> {
        self.unpack(joined(a)).map(Integer::from).collect()
    }
}
