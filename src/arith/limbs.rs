//! Natural numbers as little-endian words. The loops unroll where a caller's length is constant.

use std::cmp::Ordering;

use num_bigint::BigUint;
use smallvec::{SmallVec, smallvec};

use crate::base::Random;

/// The vector kernels take numbers in pieces of this many bits, so four pieces fill three words.
pub const PIECE_BITS: usize = 48;

/// Gives `job` room for a number in the making. A short one stays on the stack.
#[inline(always)]
pub fn with_zeros<T>(len: usize, job: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut short, mut medium, mut long);
    job(if len <= 12 {
        short = [0; 12];
        &mut short[..len]
    } else if len <= 72 {
        medium = [0; 72];
        &mut medium[..len]
    } else {
        long = vec![0; len];
        &mut long
    })
}

/// Without its leading zeros.
#[inline]
pub fn trimmed(words: &[u64]) -> &[u64] {
    &words[..words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)]
}

/// The length of a trimmed number.
#[inline]
pub fn bits(words: &[u64]) -> u64 {
    words.last().map_or(0, |last| 64 * words.len() as u64 - u64::from(last.leading_zeros()))
}

/// Both numbers are trimmed.
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

pub fn to_big(words: &[u64]) -> BigUint {
    let mut halves: SmallVec<[u32; 64]> = smallvec![0; 2 * words.len()];
    for (pair, &word) in halves.as_chunks_mut().0.iter_mut().zip(words) {
        *pair = [word as u32, (word >> 32) as u32];
    }
    BigUint::from_slice(&halves)
}

/// The piece with this index, which is zero past the end.
#[inline]
pub fn piece(words: &[u64], index: usize) -> u64 {
    let (low, shift) = (index * PIECE_BITS / 64, index * PIECE_BITS % 64);
    let word = |i: usize| words.get(i).copied().unwrap_or(0);
    (joined(&[word(low), word(low + 1)]) >> shift) as u64 % (1 << PIECE_BITS)
}

/// How many pieces a trimmed number has.
#[inline]
pub fn piece_count(words: &[u64]) -> usize {
    (bits(words) as usize).div_ceil(PIECE_BITS)
}

/// Cuts a number into pieces, lowest first, as far as there is room for four at a time.
#[inline]
pub fn cut_pieces(words: &[u64], pieces: &mut [u64]) {
    const MASK: u64 = (1 << PIECE_BITS) - 1;
    let mut words = words.iter().copied();
    for four in pieces.as_chunks_mut().0 {
        let (a, b, c) = (words.next().unwrap_or(0), words.next().unwrap_or(0), words.next().unwrap_or(0));
        *four = [a & MASK, (a >> 48 | b << 16) & MASK, (b >> 32 | c << 32) & MASK, c >> 16];
    }
}

/// Turns each four sums of pieces into three words. The `carry` goes on from one call to the next.
#[inline]
pub fn carry_pieces(sums: &[u128], carry: &mut u128, words: &mut [u64]) {
    for (four, three) in sums.as_chunks::<4>().0.iter().zip(words.as_chunks_mut().0) {
        let [a, b, c, d] = four.map(|sum| {
            let total = sum + *carry;
            *carry = total >> PIECE_BITS;
            total as u64 % (1 << PIECE_BITS)
        });
        *three = [a | b << 48, b >> 16 | c << 32, c >> 32 | d << 16];
    }
}

/// A uniform number below a positive bound.
pub fn random_below(bound: &BigUint, random: &mut Random) -> BigUint {
    debug_assert!(bound.bits() > 0);
    loop {
        let words: Vec<u64> = bound.iter_u64_digits().map(|_| random.word()).collect();
        let candidate = to_big(&words) >> (64 * words.len() as u64 - bound.bits());
        if candidate < *bound {
            return candidate;
        }
    }
}

#[inline]
pub fn is_zero(a: &[u64]) -> bool {
    a.iter().all(|&word| word == 0)
}

/// The number in the first two words.
#[inline(always)]
pub fn joined(a: &[u64]) -> u128 {
    u128::from(a[1]) << 64 | u128::from(a[0])
}

#[inline(always)]
pub fn halves(a: u128) -> [u64; 2] {
    [a as u64, (a >> 64) as u64]
}

#[inline(always)]
pub fn add_words(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

/// Adds `b` to `a` if `wanted`, without a branch, and returns the carry.
#[inline(always)]
pub fn add_if(a: &mut [u64], b: &[u64], wanted: bool) -> bool {
    let (mask, mut carry) = (u64::from(wanted).wrapping_neg(), false);
    for (a, b) in a.iter_mut().zip(b) {
        (*a, carry) = add_words(*a, b & mask, carry);
    }
    carry
}

/// Subtracts `b` from `a`, and returns the borrow.
#[inline(always)]
pub fn subtract(a: &mut [u64], b: &[u64]) -> bool {
    let mut borrow = false;
    for (a, b) in a.iter_mut().zip(b) {
        let (difference, first) = a.overflowing_sub(*b);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (*a, borrow) = (difference, first | second);
    }
    borrow
}

/// Adds `multiplier * b` to `a`, and returns the word that is carried out.
#[inline(always)]
pub fn add_row(a: &mut [u64], b: &[u64], multiplier: u64) -> u64 {
    let mut carry = 0;
    for (a, b) in a.iter_mut().zip(b) {
        let wide = u128::from(*b) * u128::from(multiplier) + u128::from(*a) + u128::from(carry);
        (*a, carry) = (wide as u64, (wide >> 64) as u64);
    }
    carry
}

/// Shifts `a`, with the word `high` above it, down by 1 to 63 bits.
#[inline(always)]
pub fn shift_down(a: &mut [u64], mut high: u64, shift: u32) {
    for word in a.iter_mut().rev() {
        (*word, high) = (*word >> shift | high << (64 - shift), *word);
    }
}

/// Replaces a number in two's complement by its negative.
#[inline]
pub fn negate(a: &mut [u64]) {
    let mut carry = true;
    a.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
}

/// Subtracts a word, and returns the borrow.
#[inline]
pub fn subtract_word(a: &mut [u64], mut borrow: u64) -> bool {
    for word in a {
        if borrow == 0 {
            break;
        }
        let (difference, is_below) = word.overflowing_sub(borrow);
        (*word, borrow) = (difference, is_below.into());
    }
    borrow != 0
}

/// The reciprocal of an odd word modulo 2^64, by Newton's iteration from five right bits.
#[inline]
pub fn word_inverse(odd: u64) -> u64 {
    (0..4).fold(odd.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// Replaces `a` by `a / b` if that is a whole number, and otherwise spoils it. Both are trimmed and not zero. This is
/// Jebelean's method: once `b` is odd, the lowest word of what is left gives the next word of the quotient.
pub fn divide_exactly(a: &mut [u64], b: &[u64]) -> bool {
    let zeros = b.iter().take_while(|&&word| word == 0).count();
    let (shift, b) = (b[zeros].trailing_zeros(), &b[zeros..]);
    if a.len() < zeros + b.len() || !is_zero(&a[..zeros]) || a[zeros].trailing_zeros() < shift {
        return false;
    } else if zeros > 0 {
        a.rotate_left(zeros);
    }
    if shift == 0 {
        return divide_by_odd(a, b);
    }
    shift_down(a, 0, shift);
    with_zeros(b.len(), |odd| {
        odd.copy_from_slice(b);
        shift_down(odd, 0, shift);
        divide_by_odd(a, trimmed(odd))
    })
}

fn divide_by_odd(a: &mut [u64], b: &[u64]) -> bool {
    let (inverse, len) = (word_inverse(b[0]), a.len() - b.len() + 1);
    for place in 0..len {
        let (digit, mut borrow) = (a[place].wrapping_mul(inverse), 0);
        let (low, high) = a[place..].split_at_mut(b.len());
        for (word, &factor) in low.iter_mut().zip(b) {
            let product = u128::from(factor) * u128::from(digit) + u128::from(borrow);
            let (difference, is_below) = word.overflowing_sub(product as u64);
            (*word, borrow) = (difference, (product >> 64) as u64 + u64::from(is_below));
        }
        if subtract_word(high, borrow) {
            return false;
        }
        // That word has become zero, and so has room for the quotient's.
        a[place] = digit;
    }
    is_zero(&a[len..])
}

/// A positive word with its reciprocal (Möller and Granlund, "Improved division by invariant integers").
#[derive(Clone, Copy)]
pub struct WordDivisor {
    shift: u32,
    /// Its top bit is set.
    shifted: u64,
    reciprocal: u64,
}

impl WordDivisor {
    pub const fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        Self { shift, shifted: divisor << shift, reciprocal: (u128::MAX / (divisor << shift) as u128) as u64 }
    }

    /// Quotient and remainder. The quotient fits a word.
    #[inline(always)]
    pub fn div_rem(self, n: u128) -> (u64, u64) {
        let (n, divisor) = (n << (self.shift & 63), self.shifted);
        let guess = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let quotient = ((guess >> 64) as u64).wrapping_add(1);
        let rest = (n as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let lowered = (quotient.wrapping_sub(1), rest.wrapping_add(divisor));
        let (quotient, rest) =
            std::hint::select_unpredictable(rest > guess as u64, lowered, (quotient, rest));
        if rest >= divisor {
            (quotient + 1, (rest - divisor) >> self.shift)
        } else {
            (quotient, rest >> self.shift)
        }
    }
}
