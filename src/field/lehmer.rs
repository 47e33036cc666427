//! Lehmer's form of Euclid's algorithm on large integers.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::base::deadline;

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
        if rest - next[1].abs() <= floor || b - rest < (next[1] - below[1]).abs() {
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
            let quotient = &remainders[0] / &remainders[1];
            for pair in cofactors.iter_mut().chain([&mut *remainders]) {
                pair.swap(0, 1);
                let multiple = &quotient * &pair[0];
                pair[1] -= multiple;
            }
        }
    }
}

/// The non-negative greatest common divisor.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let mut remainders = [a.abs(), b.abs()];
    remainders.sort_by(|a, b| b.cmp(a));
    descend(&mut remainders, &mut [], &u64::MAX.into());
    let [a, b] = remainders;
    if b.is_zero() { a } else { (a % &b).gcd(&b) }
}
