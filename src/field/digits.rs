//! GF(p^k) for a small odd `p`, with the coordinates in equal bit fields of two words.

use super::WordPrime;
use super::quotient::Quotient;
use super::roomy::Roomy;

/// Three bits for each coordinate, which characteristic 3 needs, allow this many.
const MOST_DIGITS: usize = 128 / 3;

#[derive(Clone, Debug)]
pub(super) struct Digits {
    degree: usize,
    base: WordPrime,
    /// Bits per coordinate. The top one is clear.
    width: u32,
    /// The lowest bit of every field, and `p` in every field.
    ones: u128,
    moduli: u128,
    /// Bits that hold a coefficient of an unreduced product, and how many such lanes fit a word.
    lane: u32,
    lanes: usize,
    /// The non-zero coordinates of the generator's power `k`, with their positions.
    overflow: Vec<(usize, u64)>,
    roomy: Option<Roomy>,
}

impl Digits {
    /// Whether coordinates fit their fields, and coefficients of products a word.
    pub(super) fn holds(p: u64, degree: usize) -> bool {
        p.ilog2() as usize + 2 <= 128 / degree && u128::from(p).pow(2) * (2 * degree as u128 - 1) < 1 << 64
    }

    pub(super) fn new(field: &Quotient<WordPrime>) -> Self {
        let (p, degree) = (field.base.modulus(), field.degree());
        let width = 128 / degree as u32;
        let ones = (0..degree).fold(0, |ones, _| ones << width | 1);
        let lane = ((p - 1).pow(2) * degree as u64).ilog2() + 1;
        let overflow = field.overflow.iter().copied().enumerate().filter(|&(_, c)| c != 0).collect();
        let (moduli, lanes) = (ones * u128::from(p), (64 / lane) as usize);
        Self {
            degree,
            base: field.base,
            width,
            ones,
            moduli,
            lane,
            lanes,
            overflow,
            roomy: Roomy::new(field, width),
        }
    }

    /// Reduces fields that are below `2p`.
    #[inline]
    fn settle(&self, sum: u128) -> u128 {
        let guards = self.ones << (self.width - 1);
        let reached = ((sum + (guards - self.moduli)) & guards) >> (self.width - 1);
        sum - reached * u128::from(self.base.modulus())
    }

    #[inline]
    pub(super) fn add(&self, a: u128, b: u128) -> u128 {
        self.settle(a + b)
    }

    #[inline]
    pub(super) fn sub(&self, a: u128, b: u128) -> u128 {
        self.settle(a + (self.moduli - b))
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

    pub(super) fn is_roomy(&self) -> bool {
        self.roomy.is_some()
    }

    pub(super) fn mul(&self, a: u128, b: u128) -> u128 {
        let Some(roomy) = &self.roomy else { return self.cramped_mul(a, b) };
        let mut sum = [0; 3];
        roomy.add_product(&mut sum, a, b);
        roomy.finish(sum)
    }

    /// A sum starts as zeros.
    #[inline]
    pub(super) fn add_product(&self, sum: &mut [u128; 3], a: u128, b: u128) {
        match &self.roomy {
            Some(roomy) => roomy.add_product(sum, a, b),
            None => sum[0] = self.add(sum[0], self.cramped_mul(a, b)),
        }
    }

    #[inline]
    pub(super) fn finish(&self, sum: [u128; 3]) -> u128 {
        self.roomy.as_ref().map_or(sum[0], |roomy| roomy.finish(sum))
    }

    /// The product when the fields have no room for it.
    fn cramped_mul(&self, a: u128, b: u128) -> u128 {
        match self.degree {
            3 => self.mul_unrolled::<3>(a, b),
            4 => self.mul_unrolled::<4>(a, b),
            5 => self.mul_unrolled::<5>(a, b),
            6 => self.mul_unrolled::<6>(a, b),
            7 => self.mul_unrolled::<7>(a, b),
            8 => self.mul_unrolled::<8>(a, b),
            _ => self.mul_in_lanes(a, b),
        }
    }

    #[inline(never)]
    fn mul_unrolled<const K: usize>(&self, a: u128, b: u128) -> u128 {
        let coordinate = |a: u128, i: usize| (a >> (128 / K * i)) as u64 & ((1 << (128 / K)) - 1);
        let mut halves = [[0; K]; 2];
        let product = halves.as_flattened_mut();
        for i in 0..K {
            (0..K).for_each(|j| product[i + j] += coordinate(a, i) * coordinate(b, j));
        }
        self.remainder(product, K)
    }

    /// One product of words multiplies as many coordinates as a word has lanes.
    #[inline(never)]
    fn mul_in_lanes(&self, a: u128, b: u128) -> u128 {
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
        self.remainder(&mut product, self.degree)
    }

    /// Reduces and packs a product. The degree is a parameter so that it can be a constant.
    #[inline(always)]
    fn remainder(&self, product: &mut [u64], degree: usize) -> u128 {
        for low in (0..degree - 1).rev() {
            let top = self.base.reduce_word(product[low + degree]);
            self.overflow.iter().for_each(|&(position, c)| product[low + position] += top * c);
        }
        let width = (128 / degree as u32) & 63;
        product[..degree]
            .iter()
            .rev()
            .fold(0, |packed, &c| packed << width | u128::from(self.base.reduce_word(c)))
    }
}
