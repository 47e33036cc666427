//! Integers of any size, held inline while they fit a word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Ring, convolution, lehmer, long};

/// `Large` never holds a value that fits `Small`: build one with `From`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Integer {
    Small(i64),
    Large(Box<BigInt>),
}

use Integer::{Large, Small};

impl Integer {
    /// The length in bits of the largest of the numbers, or 0 if there is none.
    pub(crate) fn height(numbers: &[Self]) -> u64 {
        numbers.iter().map(Self::bits).max().unwrap_or(0)
    }

    pub(crate) const ZERO: Self = Small(0);
    pub(crate) const ONE: Self = Small(1);

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Large(n) => Cow::Borrowed(n),
        }
    }

    /// Arithmetic on two words needs no allocation but the result's.
    fn double_word(&self) -> Option<i128> {
        match self {
            Small(n) => Some(i128::from(*n)),
            Large(n) => n.to_i128(),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Small(n) => *n < 0,
            Large(n) => n.is_negative(),
        }
    }

    /// The length of the absolute value in bits.
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Large(n) => n.bits(),
        }
    }

    /// The logarithm of the absolute value to the base 2, and zero for zero. Past a word it is rounded up.
    pub(crate) fn magnitude(&self) -> f64 {
        match self {
            Small(n) => (*n as f64).abs().max(1.0).log2(),
            Large(n) => n.bits() as f64,
        }
    }

    /// The non-negative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => a.unsigned_abs().gcd(&b.unsigned_abs()).into(),
            (Small(0), Large(a)) | (Large(a), Small(0)) => a.abs().into(),
            (Small(a), Large(b)) | (Large(b), Small(a)) => {
                long::check_deadline(b.bits());
                Self::from(&**b % *a).gcd(&Small(*a))
            }
            (Large(a), Large(b)) => lehmer::gcd(a, b).into(),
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
        i64::try_from(n).map_or_else(|_| Large(Box::new(n.into())), Small)
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or_else(|| Large(Box::new(n)), Small)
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
            _ => self.big().cmp(&other.big()),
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
            Small(n) => n.fmt(f),
            Large(n) => n.fmt(f),
        }
    }
}

/// The ring Z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integers;

/// A sum that stays out of the heap until it passes two words.
#[derive(Clone, Default)]
pub(crate) struct IntegerSum {
    low: i128,
    overflow: Option<Box<BigInt>>,
}

impl IntegerSum {
    fn into_large(self) -> Integer {
        self.overflow.map_or_else(|| self.low.into(), |overflow| (*overflow + self.low).into())
    }

    #[cold]
    fn add_large(&mut self, a: &Integer, b: &Integer) {
        if let Some(low) = (|| self.low.checked_add(a.double_word()?.checked_mul(b.double_word()?)?))() {
            self.low = low;
            return;
        }
        match &mut self.overflow {
            Some(sum) => **sum += large_product(a, b),
            None => self.overflow = Some(Box::new(large_product(a, b))),
        }
    }
}

/// An operation on words if they hold its result, and otherwise, out of line, on large integers.
#[inline(always)]
fn either(
    a: &Integer,
    b: &Integer,
    on_words: impl Fn(i64, i64) -> Option<i64>,
    on_large: fn(&Integer, &Integer) -> BigInt,
) -> Integer {
    #[inline(never)]
    fn slowly(a: &Integer, b: &Integer, on_large: fn(&Integer, &Integer) -> BigInt) -> Integer {
        on_large(a, b).into()
    }
    if let (&Small(a), &Small(b)) = (a, b)
        && let Some(word) = on_words(a, b)
    {
        return Small(word);
    }
    slowly(a, b, on_large)
}

fn large_product(a: &Integer, b: &Integer) -> BigInt {
    match (a, b) {
        (Small(a), Small(b)) => BigInt::from(i128::from(*a) * i128::from(*b)),
        (Small(a), Large(b)) | (Large(b), Small(a)) => {
            long::check_deadline(b.bits());
            &**b * *a
        }
        (Large(a), Large(b)) => long::product(a, b),
    }
}

impl Ring for Integers {
    type Elem = Integer;
    type Sum = IntegerSum;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    #[inline]
    fn is_zero(&self, a: &Integer) -> bool {
        matches!(a, Small(0))
    }

    fn integer(&self, n: &Integer) -> Integer {
        n.clone()
    }

    #[inline(always)]
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        either(a, b, i64::checked_add, |a, b| &*a.big() + &*b.big())
    }

    #[inline(always)]
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        either(a, b, i64::checked_sub, |a, b| &*a.big() - &*b.big())
    }

    #[inline(always)]
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        either(a, b, i64::checked_mul, large_product)
    }

    fn divide(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        match (a, b) {
            (_, Small(-1)) => Some(self.neg(a)),
            (Small(a), Small(b)) => (a % b == 0).then(|| Small(a / b)),
            _ => {
                if let (Some(a), Some(b)) = (a.double_word(), b.double_word()) {
                    return (a % b == 0).then(|| (a / b).into());
                }
                let (quotient, remainder) = long::div_rem(&a.big(), &b.big());
                remainder.is_zero().then(|| quotient.into())
            }
        }
    }

    #[inline]
    fn length(&self, a: &Integer) -> usize {
        match a {
            Small(_) => 1,
            Large(n) => n.iter_u64_digits().len(),
        }
    }

    /// Compares them modulo 2^64, so the length of the numbers does not matter.
    fn may_have_equal_products(&self, first: [&Integer; 2], second: [&Integer; 2]) -> bool {
        let low_word =
            |n: &Integer| match n {
                Small(n) => *n,
                Large(n) => (n.iter_u64_digits().next().unwrap_or(0) as i64)
                    .wrapping_mul(if n.is_negative() { -1 } else { 1 }),
            };
        let product = |[a, b]: [&Integer; 2]| low_word(a).wrapping_mul(low_word(b));
        product(first) == product(second)
    }

    fn characteristic(&self) -> BigUint {
        BigUint::ZERO
    }

    #[inline]
    fn empty_sum(&self) -> IntegerSum {
        IntegerSum::default()
    }

    #[inline]
    fn add_product(&self, sum: &mut IntegerSum, a: &Integer, b: &Integer) {
        if let (Small(a), Small(b)) = (a, b)
            && let Some(low) = sum.low.checked_add(i128::from(*a) * i128::from(*b))
        {
            sum.low = low;
        } else {
            sum.add_large(a, b);
        }
    }

    #[inline(always)]
    fn finish(&self, sum: IntegerSum) -> Integer {
        match i64::try_from(sum.low) {
            Ok(word) if sum.overflow.is_none() => Small(word),
            _ => sum.into_large(),
        }
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        convolution::integers(a, b)
    }
}
