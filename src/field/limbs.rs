//! Natural numbers as little-endian words. On arrays the loops unroll; on vectors they take any length.

use std::fmt::Debug;
use std::hash::Hash;

use num_bigint::BigUint;

/// Storage for a number of several words.
pub(super) trait Limbs:
    AsRef<[u64]> + AsMut<[u64]> + Clone + Eq + Hash + Debug + Send + Sync + 'static
{
    /// Twice the words and one more: room for a sum of products.
    type Wide: AsMut<[u64]> + Clone;

    /// Zero, in at least `length` words.
    fn zeroed(length: usize) -> Self;
    fn zeroed_wide(length: usize) -> Self::Wide;
}

impl Limbs for [u64; 4] {
    type Wide = [u64; 9];

    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        [0; 4]
    }

    #[inline(always)]
    fn zeroed_wide(_: usize) -> [u64; 9] {
        [0; 9]
    }
}

impl Limbs for Vec<u64> {
    type Wide = Self;

    fn zeroed(length: usize) -> Self {
        vec![0; length]
    }

    fn zeroed_wide(length: usize) -> Self {
        vec![0; 2 * length + 1]
    }
}

pub(super) fn from_big<L: Limbs>(n: &BigUint, length: usize) -> L {
    let mut words = L::zeroed(length);
    words.as_mut().iter_mut().zip(n.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
    words
}

pub(super) fn to_big(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

#[inline(always)]
pub(super) fn is_below(a: &[u64], b: &[u64]) -> bool {
    a.iter().rev().lt(b.iter().rev())
}

#[inline(always)]
pub(super) fn add_words(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

/// Adds `b` to `a` if `wanted`, without a branch, and returns the carry.
#[inline(always)]
pub(super) fn add_if(a: &mut [u64], b: &[u64], wanted: bool) -> bool {
    let (mask, mut carry) = (u64::from(wanted).wrapping_neg(), false);
    for (a, b) in a.iter_mut().zip(b) {
        (*a, carry) = add_words(*a, b & mask, carry);
    }
    carry
}

/// Subtracts `b` from `a`, and returns the borrow.
#[inline(always)]
pub(super) fn subtract(a: &mut [u64], b: &[u64]) -> bool {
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
pub(super) fn add_row(a: &mut [u64], b: &[u64], multiplier: u64) -> u64 {
    let mut carry = 0;
    for (a, b) in a.iter_mut().zip(b) {
        let wide = u128::from(*b) * u128::from(multiplier) + u128::from(*a) + u128::from(carry);
        (*a, carry) = (wide as u64, (wide >> 64) as u64);
    }
    carry
}

#[inline(always)]
pub(super) fn product<L: Limbs>(a: &L, b: &L) -> L::Wide {
    let n = a.as_ref().len();
    let mut wide = L::zeroed_wide(n);
    let words = wide.as_mut();
    for (i, &multiplier) in a.as_ref().iter().enumerate() {
        words[i + n] = add_row(&mut words[i..i + n], b.as_ref(), multiplier);
    }
    wide
}

/// Shifts `a`, with the word `high` above it, down by 1 to 63 bits.
#[inline(always)]
pub(super) fn shift_down(a: &mut [u64], mut high: u64, shift: u32) {
    for word in a.iter_mut().rev() {
        (*word, high) = (*word >> shift | high << (64 - shift), *word);
    }
}
