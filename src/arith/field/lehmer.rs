//! Lehmer's form of Euclid's algorithm on large integers, and the half-gcd above it.

use dashu_int::UBig;
use dashu_int::ops::Gcd;

use super::long;
use crate::arith::{BigInt, Integer, Sign, Signed, ToPrimitive, Zero, limbs};
use crate::base::deadline;

/// The fewest bits that are worth removing from two remainders by recursion on their leading parts.
const RECURSIVE_BITS: u64 = 8192;

/// Up to this length dashu's quadratic gcd is faster than the half-gcd, and ends too soon to matter to a deadline.
const QUADRATIC_BITS: u64 = 1 << 18;

pub(crate) type Pair = [BigInt; 2];

/// The steps that the leading bits of two descending remainders determine, if any. They stop short of `bound`.
fn leading_steps(remainders: &Pair, bound: &BigInt) -> Option<[[i64; 2]; 2]> {
    let shift = remainders[0].bits().saturating_sub(124);
    let [mut a, mut b, floor] =
        [&remainders[0], &remainders[1], bound].map(|n| (n >> shift).to_i128().unwrap_or(i128::MAX));
    let (mut above, mut below) = ([1, 0], [0, 1]);
    while b > floor {
        let quotient = a / b;
        let (rest, next) = (a - quotient * b, [0, 1].map(|i| above[i] - quotient * below[i]));
        // Jebelean's condition: the dropped bits cannot change this quotient.
        let is_sure = shift == 0 || rest - next[1].abs() > floor && b - rest >= (next[1] - below[1]).abs();
        if !is_sure || i64::try_from(next[1]).is_err() {
            break;
        }
        (a, b, above, below) = (b, rest, below, next);
    }
    (above[1] != 0).then(|| [above, below].map(|row| row.map(|entry| entry as i64)))
}

/// Advances two descending remainders until the second is at most `bound`, and their cofactors with them.
pub(crate) fn descend(remainders: &mut Pair, cofactors: &mut [Pair], bound: &BigInt) {
    while remainders[1] > *bound {
        deadline::check();
        if let Some(steps) = leading_steps(remainders, bound) {
            for pair in cofactors.iter_mut().chain([&mut *remainders]) {
                *pair = steps.map(|[u, v]| &pair[0] * u + &pair[1] * v);
            }
        } else {
            divide_once(remainders, cofactors);
        }
    }
}

/// One step of Euclid's algorithm.
fn divide_once(remainders: &mut Pair, cofactors: &mut [Pair]) {
    let (quotient, rest) = long::div_rem(&remainders[0], &remainders[1]);
    remainders[0] = std::mem::replace(&mut remainders[1], rest);
    for pair in cofactors {
        pair.swap(0, 1);
        let multiple = long::product(&quotient, &pair[0]);
        pair[1] -= multiple;
    }
}

/// Like [`descend`] to a length in bits, in nearly linear time. The steps keep the gcd, but the last few of
/// each recursion need not be Euclid's.
fn shorten(remainders: &mut Pair, cofactors: &mut [Pair], bits: u64) {
    while remainders[1].bits() > bits {
        let length = remainders[0].bits();
        let gain = (length - bits).min(length / 4);
        if gain < RECURSIVE_BITS {
            return descend(remainders, cofactors, &((BigInt::from(1) << bits) - 1));
        }
        let mut leading = remainders.each_ref().map(|n| n >> (length - 2 * gain));
        let mut steps = [[1, 0], [0, 1]].map(|column| column.map(BigInt::from));
        shorten(&mut leading, &mut steps, gain + 64);
        for pair in cofactors.iter_mut().chain([&mut *remainders]) {
            *pair =
                [0, 1].map(|i| long::product(&steps[0][i], &pair[0]) + long::product(&steps[1][i], &pair[1]));
        }
        let negative = remainders.each_ref().map(Signed::is_negative);
        let ascending = remainders[0].magnitude() < remainders[1].magnitude();
        for pair in cofactors.iter_mut().chain([&mut *remainders]) {
            (0..2).filter(|&i| negative[i]).for_each(|i| pair[i] = -std::mem::take(&mut pair[i]));
            pair.swap(0, usize::from(ascending));
        }
        if remainders[1].bits() > bits {
            divide_once(remainders, cofactors);
        }
    }
}

/// The non-negative greatest common divisor.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let mut remainders = [a.abs(), b.abs()];
    let is_ascending = remainders[0] < remainders[1];
    remainders.swap(0, usize::from(is_ascending));
    // In the search for a content, one number mostly divides the other.
    if !remainders[1].is_zero() {
        divide_once(&mut remainders, &mut []);
    }
    shorten(&mut remainders, &mut [], QUADRATIC_BITS);
    if remainders[0].bits() > QUADRATIC_BITS && !remainders[1].is_zero() {
        divide_once(&mut remainders, &mut []);
    }
    if remainders[1].is_zero() {
        return std::mem::take(&mut remainders[0]);
    }
    let [a, b] = remainders.map(|n| n.magnitude().to_u64_digits());
    quadratic_gcd(&a, &b).big()
}

/// The same for the trimmed words of positive numbers.
pub(super) fn natural_gcd(a: &[u64], b: &[u64]) -> Integer {
    let (short, long) = if limbs::compare(a, b).is_lt() { (a, b) } else { (b, a) };
    if limbs::bits(long) > QUADRATIC_BITS {
        gcd(&limbs::to_big(a).into(), &limbs::to_big(b).into()).into()
    } else if long::exact_quotient(long, short, false).is_some() {
        Integer::from_words(false, short)
    } else {
        quadratic_gcd(a, b)
    }
}

fn quadratic_gcd(a: &[u64], b: &[u64]) -> Integer {
    long::check_deadline(limbs::bits(a));
    let bytes = |n: &[u64]| Vec::from_iter(n.iter().map(|word| word.to_le_bytes()));
    let [a, b] = [a, b].map(|n| UBig::from_le_bytes(bytes(n).as_flattened()));
    BigInt::from_bytes_le(Sign::Plus, &a.gcd(b).to_le_bytes()).into()
}
