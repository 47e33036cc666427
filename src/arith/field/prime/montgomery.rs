//! GF(p) for primes of several words, in Montgomery form.

use crate::arith::field::representation::{Element, Representation, Sum};
use crate::arith::limbs;
use crate::arith::{BigUint, Integer};

/// Residues of `N` words, in unrolled loops, or of as many as `p` has if `N` is 0.
///
/// A residue `a` is held as `a * R mod p`, where `R` is `2^(64 * (words + 1))`. With that extra word, one
/// reduction serves a sum of up to 2^64 products.
pub struct Montgomery<const N: usize> {
    words: usize,
    p: Element,
    /// `-1 / p` modulo 2^64.
    minus_inverse: u64,
    r_squared: Element,
}

/// Calls `work` with `words`, as a constant for the common lengths, so that its loops unroll.
#[inline(always)]
fn unrolled(words: usize, mut work: impl FnMut(usize)) {
    match words {
        4 => work(4),
        5 => work(5),
        6 => work(6),
        7 => work(7),
        8 => work(8),
        9 => work(9),
        _ => work(words),
    }
}

#[inline(always)]
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], n: usize) {
    let (sum, mut carry) = (&mut sum[..2 * n + 1], false);
    for (i, &multiplier) in a[..n].iter().enumerate() {
        let high = limbs::add_row(&mut sum[i..i + n], &b[..n], multiplier);
        (sum[i + n], carry) = limbs::add_words(sum[i + n], high, carry);
    }
    sum[2 * n] += u64::from(carry);
}

/// Out of line, since it holds a copy for each length.
fn add_long_product(sum: &mut [u64], a: &[u64], b: &[u64], words: usize) {
    unrolled(
        words,
        #[inline(always)]
        |n| add_product(sum, a, b, n),
    );
}

impl<const N: usize> Montgomery<N> {
    /// `p` is odd. All but inversion also works if it is composite.
    pub fn new(p: &BigUint) -> Self {
        debug_assert!(p.bit(0), "Montgomery's form needs an odd modulus");
        let digits = p.to_u64_digits();
        let (words, low) = (digits.len().max(N), digits[0]);
        let r_squared = (BigUint::from(1_u8) << (128 * (words + 1))) % p;
        let [p, r_squared] = [digits, r_squared.to_u64_digits()].map(|digits| Element::new(&digits, words));
        Self { words, p, minus_inverse: limbs::word_inverse(low).wrapping_neg(), r_squared }
    }

    #[inline(always)]
    fn p(&self) -> &[u64] {
        self.p.get(self.words())
    }

    /// Reduces a number below `2p`, whose bit beyond the last word is `carry`.
    #[inline(always)]
    fn reduce_once(&self, a: &mut [u64], carry: bool) {
        let borrow = limbs::subtract(a, self.p());
        limbs::add_if(a, self.p(), borrow && !carry);
    }

    /// Divides a sum by `2^(64 * steps)`, which leaves it below `2p`. `n` is the number of words.
    #[inline(always)]
    fn divide_by_words(&self, sum: &mut [u64], result: &mut [u64], n: usize, steps: usize) {
        let (sum, result, p, mut carry) = (&mut sum[..n + steps], &mut result[..n], &self.p()[..n], false);
        for i in 0..steps {
            let multiplier = sum[i].wrapping_mul(self.minus_inverse);
            let high = limbs::add_row(&mut sum[i..i + n], p, multiplier);
            (sum[i + n], carry) = limbs::add_words(sum[i + n], high, carry);
        }
        result.copy_from_slice(&sum[steps..]);
        self.reduce_once(result, carry);
    }

    /// Divides a number below `2^128 * p`, with two words more than `p`, by `2^128`.
    pub(super) fn reduce_short(&self, sum: &mut [u64], result: &mut [u64]) {
        unrolled(
            self.words(),
            #[inline(always)]
            |n| self.divide_by_words(sum, result, n, 2),
        );
    }
}

impl<const N: usize> Representation for Montgomery<N> {
    #[inline(always)]
    fn words(&self) -> usize {
        if N == 0 { self.words } else { N }
    }

    #[inline(always)]
    fn sum_words(&self) -> usize {
        2 * self.words() + 1
    }

    fn kronecker_len(&self) -> usize {
        (96 / self.words()).max(10)
    }

    #[inline(always)]
    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        let carry = limbs::add_if(a, b, true);
        self.reduce_once(a, carry);
    }

    #[inline(always)]
    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        let borrow = limbs::subtract(a, b);
        limbs::add_if(a, self.p(), borrow);
    }

    /// One of the operands may be unreduced.
    #[inline(always)]
    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        if N == 0 { add_long_product(sum, a, b, self.words) } else { add_product(sum, a, b, N) }
    }

    /// Divides by `R`.
    #[inline]
    fn reduce_sum(&self, sum: &mut [u64], result: &mut [u64]) {
        unrolled(
            self.words(),
            #[inline(always)]
            |n| self.divide_by_words(sum, result, n, n + 1),
        );
    }

    /// The binary Euclidean algorithm. Each cofactor is its number times `R^2 / a`.
    fn invert(&self, a: &mut [u64]) {
        let n = self.words();
        let mut rows = [self.p(), &[], a, self.r_squared.get(n)].map(|words| Element::new(words, n));
        let [mut odd, mut odd_cofactor, mut other, mut cofactor] = rows.each_mut().map(|row| row.get_mut(n));
        while !limbs::is_zero(other) {
            while other[0] & 1 == 0 {
                let shift = other[0].trailing_zeros().min(63);
                let multiplier = cofactor[0].wrapping_mul(self.minus_inverse) & ((1 << shift) - 1);
                let high = limbs::add_row(&mut cofactor[..n], self.p(), multiplier);
                limbs::shift_down(&mut cofactor[..n], high, shift);
                limbs::shift_down(&mut other[..n], 0, shift);
            }
            if other[..n].iter().rev().lt(odd[..n].iter().rev()) {
                (odd, odd_cofactor, other, cofactor) = (other, cofactor, odd, odd_cofactor);
            }
            limbs::subtract(&mut other[..n], &odd[..n]);
            self.sub_assign(&mut cofactor[..n], &odd_cofactor[..n]);
        }
        a.copy_from_slice(odd_cofactor);
    }

    fn encode(&self, coordinates: &[Integer], result: &mut [u64]) {
        let (Some(c), n, m) = (coordinates.first(), self.words(), self.sum_words()) else { return };
        let mut magnitude = match &*c.words() {
            words if words.len() <= n => Element::new(words, n),
            words => Element::new(&(limbs::to_big(words) % limbs::to_big(self.p())).to_u64_digits(), n),
        };
        let residue = magnitude.get_mut(n);
        self.mul_assign(residue, self.r_squared.get(n), Sum::zero(m).get_mut(m));
        if c.is_negative() { self.sub_assign(result, residue) } else { result.copy_from_slice(residue) }
    }

    fn decode(&self, a: &[u64]) -> Vec<Integer> {
        let (mut residue, m) = (Element::zero(a.len()), self.sum_words());
        self.reduce_sum(Sum::new(a, m).get_mut(m), residue.get_mut(a.len()));
        vec![Integer::from_words(false, residue.get(a.len()))]
    }
}
