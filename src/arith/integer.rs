//! Integers of any size, held inline while they fit a word.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use super::limbs;

/// `Large` never holds a value that fits `Small`: build one with `From` or [`Self::from_words`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Integer {
    Small(i64),
    Large(Long),
}

use Integer::{Large, Small};

/// In one allocation: 1 for a negative number and otherwise 0, and then the trimmed words of the absolute value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Long(Box<[u64]>);

impl Long {
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        &self.0[1..]
    }
}

/// The words of an absolute value, lowest first. Zero has one.
pub(crate) enum Words<'a> {
    One([u64; 1]),
    Several(&'a [u64]),
}

impl Deref for Words<'_> {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::One(word) => word,
            Self::Several(words) => words,
        }
    }
}

impl Integer {
    /// The length in bits of the largest of the numbers, or 0 if there is none.
    pub(crate) fn height(numbers: &[Self]) -> u64 {
        let (mut union, mut longest) = (0, 0);
        for number in numbers {
            match number {
                Small(n) => union |= n.unsigned_abs(),
                Large(_) => longest = number.bits().max(longest),
            }
        }
        limbs::bits(&[union]).max(longest)
    }

    pub(crate) const ZERO: Self = Small(0);
    pub(crate) const ONE: Self = Small(1);

    /// From the words of the absolute value, which may end in zeros.
    #[inline]
    pub(crate) fn from_words(is_negative: bool, words: &[u64]) -> Self {
        match *limbs::trimmed(words) {
            [] => Self::ZERO,
            [word] if word < 1 << 63 || is_negative && word == 1 << 63 => {
                Small(if is_negative { word.wrapping_neg() } else { word } as i64)
            }
            [low, high] => Large(Long(Box::new([is_negative.into(), low, high]))),
            [low, middle, high] => Large(Long(Box::new([is_negative.into(), low, middle, high]))),
            ref words => {
                let mut all = Vec::with_capacity(1 + words.len());
                all.push(is_negative.into());
                all.extend_from_slice(words);
                Large(Long(all.into()))
            }
        }
    }

    /// The same from two's complement. The words are overwritten.
    #[inline]
    pub(crate) fn from_signed_words(words: &mut [u64]) -> Self {
        let is_negative = words.last().is_some_and(|top| top >> 63 == 1);
        if is_negative {
            limbs::negate(words);
        }
        Self::from_words(is_negative, words)
    }

    #[inline(always)]
    pub(crate) fn words(&self) -> Words<'_> {
        match self {
            Small(n) => Words::One([n.unsigned_abs()]),
            Large(n) => Words::Several(n.words()),
        }
    }

    /// A copy for the library's arithmetic.
    pub(crate) fn big(&self) -> BigInt {
        match self {
            Small(n) => BigInt::from(*n),
            Large(n) => {
                let sign = if self.is_negative() { Sign::Minus } else { Sign::Plus };
                BigInt::from_biguint(sign, limbs::to_big(n.words()))
            }
        }
    }

    /// Arithmetic on two words needs no allocation but the result's.
    #[inline]
    pub(crate) fn double_word(&self) -> Option<i128> {
        let magnitude = match self {
            Small(n) => return Some(i128::from(*n)),
            Large(n) => match *n.words() {
                [word] => word.into(),
                [low, high] => limbs::joined(&[low, high]),
                _ => return None,
            },
        };
        if self.is_negative() { 0_i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Small(n) => *n < 0,
            Large(n) => n.0[0] == 1,
        }
    }

    /// The residue of least absolute value.
    pub(crate) fn balanced(&self, modulus: &BigInt) -> Self {
        if self.bits() + 1 < modulus.bits() {
            return self.clone();
        } else if let Some((n, modulus)) = self.double_word().zip(modulus.to_i128()) {
            let residue = n.rem_euclid(modulus);
            return if residue > modulus / 2 { residue - modulus } else { residue }.into();
        }
        let residue = self.big().mod_floor(modulus);
        let negative = &residue - modulus;
        if negative.magnitude() < residue.magnitude() { negative } else { residue }.into()
    }

    /// The length of the absolute value in bits.
    #[inline(always)]
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Large(n) => limbs::bits(n.words()),
        }
    }

    /// The logarithm of the absolute value to the base 2, and zero for zero. Past a word it is rounded up.
    pub(crate) fn magnitude(&self) -> f64 {
        match self {
            Small(n) => (*n as f64).abs().max(1.0).log2(),
            Large(_) => self.bits() as f64,
        }
    }
}

impl From<i64> for Integer {
    fn from(n: i64) -> Self {
        Small(n)
    }
}

impl From<u64> for Integer {
    fn from(n: u64) -> Self {
        i128::from(n).into()
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(n: i128) -> Self {
        i64::try_from(n).map_or_else(|_| Self::from_words(n < 0, &limbs::halves(n.unsigned_abs())), Small)
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        let all = || std::iter::once(n.is_negative().into()).chain(n.iter_u64_digits());
        n.to_i64().map_or_else(|| Large(Long(all().collect())), Small)
    }
}

impl From<BigUint> for Integer {
    fn from(n: BigUint) -> Self {
        BigInt::from(n).into()
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => match (self.is_negative(), other.is_negative()) {
                (false, false) => limbs::compare(&self.words(), &other.words()),
                (true, true) => limbs::compare(&other.words(), &self.words()),
                (own, theirs) => theirs.cmp(&own),
            },
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(n) => fmt::Display::fmt(n, f),
            Large(_) => fmt::Display::fmt(&self.big(), f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[test]
fn double_words_end_where_i128_does() {
    for (bits, offset, sign) in (0..27 * 6).map(|case| (5 * (case / 6) + 2, case % 3 - 1, case % 2 * 2 - 1)) {
        let n: BigInt = ((BigInt::from(1) << bits) + offset) * sign;
        assert_eq!(Integer::from(n.clone()).double_word(), n.to_i128());
    }
}
