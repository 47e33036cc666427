//! Sums of products down the columns of a matrix, by the integer multiply-add of AVX-512 (IFMA).
//!
//! It adds the low or the high 52 bits of eight products in one instruction, where doubles take four or more.
//! Operands are below 2^50. A row that is shorter than the sums counts as filled up with zeros. No row is
//! longer than the one before.

use super::Vectors;
use crate::arith::field::WordPrime;

/// The sums of the halves of this many products fit a word.
pub const MOST_ROWS: usize = 4095;

/// The left operands of one row.
#[derive(Clone, Copy)]
pub enum Left<'a> {
    Scalar(u64),
    Row(&'a [u64]),
}

/// Proof that the processor has these instructions.
#[derive(Clone, Copy)]
pub struct Ifma(());

#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables, reason = "there is no such proof"))]
impl Ifma {
    #[inline]
    pub fn of(vectors: Option<Vectors>) -> Option<Self> {
        vectors.is_some_and(Vectors::has_ifma).then_some(Self(()))
    }

    /// Adds the products in column `j` to `sums[j]`.
    #[inline]
    pub fn add_columns<'a>(
        self,
        sums: &mut [u128],
        rows: usize,
        row: impl Fn(usize) -> (Left<'a>, &'a [u64]),
    ) {
        // SAFETY: `self` exists only if the features were detected.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            x86::add_columns(sums, rows, row);
        }
    }

    /// `target[j]` becomes the sum of the products in column `j`, for a modulus from 2^24 to 2^50.
    #[inline]
    pub fn reduce_columns<'a>(
        self,
        field: &WordPrime,
        target: &mut [u64],
        rows: usize,
        row: impl Fn(usize) -> (Left<'a>, &'a [u64]),
    ) {
        // SAFETY: `self` exists only if the features were detected.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            x86::reduce_columns(field, target, rows, row);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Left, MOST_ROWS};
    use crate::arith::field::{Ring, WordPrime};

    const LANES: usize = 8;
    /// The sums of four vectors, in two halves each, keep both multipliers busy.
    const TILE: usize = 4 * LANES;

    /// The entries of `N` vectors from `start` on, with zeros past the end.
    #[target_feature(enable = "avx512f")]
    #[inline]
    fn load<const N: usize>(row: &[u64], start: usize) -> [__m512i; N] {
        let (first, len) = (row.as_ptr().wrapping_add(start), row.len().saturating_sub(start));
        let mut vectors = [_mm512_setzero_si512(); N];
        if len >= N * LANES {
            for (index, vector) in vectors.iter_mut().enumerate() {
                // SAFETY: the row has all these entries.
                *vector = unsafe { _mm512_loadu_epi64(first.add(index * LANES).cast()) };
            }
        } else {
            for (index, vector) in vectors.iter_mut().enumerate() {
                let mask = (((1_u64 << len) - 1) >> (index * LANES)) as u8;
                // SAFETY: the mask has only entries of the row, and no others are read.
                *vector = unsafe { _mm512_maskz_loadu_epi64(mask, first.wrapping_add(index * LANES).cast()) };
            }
        }
        vectors
    }

    /// Writes as many lanes as there is room for.
    #[target_feature(enable = "avx512f")]
    #[inline]
    fn store(target: &mut [u64], vector: __m512i) {
        let mask = ((1_u32 << target.len().min(LANES)) - 1) as u8;
        // SAFETY: the mask has only entries of the target, and no others are written.
        unsafe { _mm512_mask_storeu_epi64(target.as_mut_ptr().cast(), mask, vector) };
    }

    /// For the columns of `N` vectors from `start` on, the sums of the low and of the high halves. The others are zero.
    #[target_feature(enable = "avx512f,avx512ifma")]
    #[inline]
    fn halves<'a, const N: usize>(
        start: usize,
        rows: usize,
        row: &impl Fn(usize) -> (Left<'a>, &'a [u64]),
    ) -> [[__m512i; 2]; 4] {
        let mut sums = [[_mm512_setzero_si512(); 2]; 4];
        for index in 0..rows {
            let (left, right) = row(index);
            if right.len() <= start {
                break;
            }
            let left = match left {
                Left::Scalar(scalar) => [_mm512_set1_epi64(scalar as i64); N],
                Left::Row(row) => load(row, start),
            };
            let right = load::<N>(right, start);
            for i in 0..N {
                let [low, high] = sums[i];
                sums[i] = [
                    _mm512_madd52lo_epu64(low, left[i], right[i]),
                    _mm512_madd52hi_epu64(high, left[i], right[i]),
                ];
            }
        }
        sums
    }

    /// The same for a tile of `width` columns.
    #[target_feature(enable = "avx512f,avx512ifma")]
    #[inline]
    fn tile<'a>(
        start: usize,
        width: usize,
        rows: usize,
        row: &impl Fn(usize) -> (Left<'a>, &'a [u64]),
    ) -> [[__m512i; 2]; 4] {
        debug_assert!(
            rows <= MOST_ROWS && (start > 0 || (0..rows).map(|index| row(index).1.len()).rev().is_sorted())
        );
        match width.div_ceil(LANES) {
            1 => halves::<1>(start, rows, row),
            2 => halves::<2>(start, rows, row),
            _ => halves::<4>(start, rows, row),
        }
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn add_columns<'a>(
        sums: &mut [u128],
        rows: usize,
        row: impl Fn(usize) -> (Left<'a>, &'a [u64]),
    ) {
        for (index, sums) in sums.chunks_mut(TILE).enumerate() {
            let halves = tile(index * TILE, sums.len(), rows, &row);
            for (sums, halves) in sums.chunks_mut(LANES).zip(halves) {
                // SAFETY: any bits are valid words.
                let [low, high]: [[u64; LANES]; 2] = unsafe { std::mem::transmute(halves) };
                for (lane, sum) in sums.iter_mut().enumerate() {
                    *sum += (u128::from(high[lane]) << 52) + u128::from(low[lane]);
                }
            }
        }
    }

    /// A sum is three digits of 52 bits. Each is multiplied by its power of 2^52 with Shoup's method, which leaves less
    /// than twice the prime.
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn reduce_columns<'a>(
        field: &WordPrime,
        target: &mut [u64],
        rows: usize,
        row: impl Fn(usize) -> (Left<'a>, &'a [u64]),
    ) {
        let radix = field.reduce_word(1 << 52);
        let weights =
            [1, radix, field.mul(&radix, &radix)].map(|weight| [weight, field.fraction(weight) >> 12]);
        let all = |word: u64| _mm512_set1_epi64(word as i64);
        let (zero, digit, p, minus_p) =
            (all(0), all((1 << 52) - 1), field.modulus(), field.modulus().wrapping_neg());
        for (index, target) in target.chunks_mut(TILE).enumerate() {
            let halves = tile(index * TILE, target.len(), rows, &row);
            for (target, [low, high]) in target.chunks_mut(LANES).zip(halves) {
                let high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low));
                let mut sum = zero;
                // The instructions ignore all but the lowest 52 bits of a factor.
                for (x, [weight, ratio]) in
                    [low, high, _mm512_srli_epi64::<52>(high)].into_iter().zip(weights)
                {
                    let quotient = _mm512_madd52hi_epu64(zero, x, all(ratio));
                    let rest = _mm512_madd52lo_epu64(
                        _mm512_madd52lo_epu64(zero, x, all(weight)),
                        quotient,
                        all(minus_p),
                    );
                    sum = _mm512_add_epi64(sum, _mm512_and_si512(rest, digit));
                }
                for multiple in [4 * p, 2 * p, p] {
                    sum = _mm512_min_epu64(sum, _mm512_sub_epi64(sum, all(multiple)));
                }
                store(target, sum);
            }
        }
    }
}
