//! Products and quotients of long integers, in nearly linear time and under the deadline.

use super::kernels::Vectors;
use super::kernels::exact_rows::{COLUMNS, add_strided_rows};
use super::prime::ntt;
use crate::arith::limbs::{self, PIECE_BITS, to_big};
use crate::arith::{BigInt, BigUint, Euclid, Integer, Zero};
use crate::base::deadline;

/// An operation on fewer bits than this is over too soon to look at the clock.
const CHECKED_BITS: u64 = 4096;
/// The lengths in words from which vector instructions, and then transforms, multiply faster than words do.
const INTEGER_VECTORS: usize = 20;
const INTEGER_TRANSFORM: usize = 256;
/// The same on a processor that multiplies integers in vectors.
const WITH_IFMA: [usize; 2] = [14, 640];
/// The length of both divisor and quotient from which division by transforms beats the library's.
const RECURSIVE_DIVISION_BITS: u64 = 1 << 16;

/// Looks at the deadline before an operation on numbers of this length.
#[inline]
pub(super) fn check_deadline(bits: u64) {
    if bits >= CHECKED_BITS {
        deadline::check();
    }
}

/// The schoolbook product on pieces, a tile of columns at a time. `short` has fewer pieces than the kernel has rows.
fn product_of_pieces(vectors: Vectors, short: &[u64], long: &[u64]) -> Vec<u64> {
    let (m, n) = (limbs::piece_count(short), limbs::piece_count(long));
    // The pieces of `long` lie between zeros, and those of `short` follow in reverse.
    let mut pieces = vec![0; n + 2 * COLUMNS + m.next_multiple_of(4)];
    let (padded, reversed) = pieces.split_at_mut(n + 2 * COLUMNS);
    limbs::cut_pieces(long, &mut padded[COLUMNS - 1..][..n.next_multiple_of(4)]);
    limbs::cut_pieces(short, reversed);
    reversed[..m].reverse();
    let (mut words, mut carry) = (vec![0; (m + n).next_multiple_of(COLUMNS) * PIECE_BITS / 64], 0);
    for first in (0..m + n).step_by(COLUMNS) {
        // The pieces of `short` that reach these columns.
        let (start, end, mut sums) = ((first + 1).saturating_sub(n), m.min(first + COLUMNS), [0; COLUMNS]);
        let entries = &padded[first + COLUMNS - end..];
        add_strided_rows(Some(vectors), &mut sums, &reversed[m - end..m - start], entries, 1);
        limbs::carry_pieces(&sums, &mut carry, &mut words[first * PIECE_BITS / 64..]);
    }
    words
}

/// Gives `job` the words of the product of two trimmed numbers, perhaps with zeros at the end.
#[inline(always)]
pub(super) fn with_product<T>(a: &[u64], b: &[u64], job: impl FnOnce(&[u64]) -> T) -> T {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    check_deadline(64 * long.len() as u64);
    if short.len() >= WITH_IFMA[0]
        && let Some(product) = long_product(short, long)
    {
        return job(&product);
    }
    limbs::with_zeros(short.len() + long.len(), |words| {
        for (row, &multiplier) in short.iter().enumerate() {
            words[row + long.len()] = limbs::add_row(&mut words[row..], long, multiplier);
        }
        job(words)
    })
}

/// `None` if the schoolbook product on words is the fastest.
fn long_product(short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
    let vectors = Vectors::detect();
    let [in_vectors, by_transforms] =
        if vectors.is_some_and(Vectors::has_ifma) { WITH_IFMA } else { [INTEGER_VECTORS, INTEGER_TRANSFORM] };
    if short.len() < in_vectors {
        return None;
    } else if short.len() < by_transforms {
        let by_library = || (to_big(short) * to_big(long)).to_u64_digits();
        return Some(vectors.map_or_else(by_library, |vectors| product_of_pieces(vectors, short, long)));
    } else if short.len() >= ntt::MOST_TERMS {
        let (low, high) = short.split_at(short.len() / 2);
        let [below, above] = [limbs::trimmed(low), high].map(|part| with_product(part, long, to_big));
        return Some((below + (above << (64 * low.len()))).to_u64_digits());
    }
    // The product needs one more word for the last carry.
    let transforms = ntt::transforms(149);
    let rows = ntt::product(transforms, &[short, &[0]].concat(), long);
    let radix = |i: usize| u128::from(transforms[i].field.modulus());
    let mut carry = 0;
    let word = |k: usize| {
        let upper = u128::from(rows[2][k]) * radix(1) + u128::from(rows[1][k]);
        let low = u128::from(upper as u64) * radix(0) + u128::from(rows[0][k]) + carry;
        carry = (upper >> 64) * radix(0) + (low >> 64);
        low as u64
    };
    Some((0..rows[0].len()).map(word).collect())
}

/// `a / b` with the given sign, if that is a whole number. Both are trimmed and not zero.
pub(super) fn exact_quotient(a: &[u64], b: &[u64], is_negative: bool) -> Option<Integer> {
    check_deadline(limbs::bits(a));
    if 64 * (a.len().saturating_sub(b.len()).min(b.len()) as u64) < RECURSIVE_DIVISION_BITS {
        return limbs::with_zeros(a.len(), |words| {
            words.iter_mut().zip(a).for_each(|(word, own)| *word = *own);
            limbs::divide_exactly(words, b).then(|| Integer::from_words(is_negative, words))
        });
    }
    let (quotient, rest) = natural_div_rem(&to_big(a), &to_big(b));
    rest.is_zero().then(|| Integer::from_words(is_negative, &quotient.to_u64_digits()))
}

pub(super) fn times(a: &BigUint, b: &BigUint) -> BigUint {
    check_deadline(a.bits() + b.bits());
    if a.bits().min(b.bits()) < 64 * INTEGER_VECTORS as u64 {
        return a * b;
    }
    with_product(&a.to_u64_digits(), &b.to_u64_digits(), to_big)
}

pub(super) fn product(a: &BigInt, b: &BigInt) -> BigInt {
    BigInt::from_biguint(a.sign() * b.sign(), times(a.magnitude(), b.magnitude()))
}

/// The bits from `cut` on, and those below.
fn split(n: &BigUint, cut: u64) -> (BigUint, BigUint) {
    let high = n >> cut;
    let low = n - (&high << cut);
    (high, low)
}

pub(super) fn natural_div_rem(a: &BigUint, b: &BigUint) -> (BigUint, BigUint) {
    let quotient_bits = a.bits().saturating_sub(b.bits());
    if quotient_bits.min(b.bits()) < RECURSIVE_DIVISION_BITS {
        check_deadline(a.bits());
        return a.div_rem(b);
    }
    if b.bits() <= quotient_bits + 128 {
        let cut = quotient_bits / 2;
        let (a_high, a_low) = split(a, cut);
        let (high, rest) = natural_div_rem(&a_high, b);
        let (low, rest) = natural_div_rem(&((rest << cut) + a_low), b);
        return ((high << cut) + low, rest);
    }
    // The leading bits give the quotient, or one more.
    let cut = b.bits() - quotient_bits - 64;
    let ((a_high, a_low), (b_high, b_low)) = (split(a, cut), split(b, cut));
    let (quotient, rest) = natural_div_rem(&a_high, &b_high);
    let (rest, taken) = ((rest << cut) + a_low, times(&quotient, &b_low));
    if rest < taken { (quotient - 1_u8, rest + b - taken) } else { (quotient, rest - taken) }
}

/// The quotient, rounded toward zero, and the remainder.
pub(super) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let (quotient, rest) = natural_div_rem(a.magnitude(), b.magnitude());
    (BigInt::from_biguint(a.sign() * b.sign(), quotient), BigInt::from_biguint(a.sign(), rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::lehmer;
    use crate::base::Random;

    /// Runs of zeros and ones make carries and corrections likely.
    fn number(words: usize, random: &mut Random) -> BigInt {
        let word = |_| [0, u64::MAX, random.word()][random.below(3) as usize];
        BigInt::from(to_big(&(0..words).map(word).collect::<Vec<_>>())) + 1
    }

    #[test]
    fn quotients_undo_products() {
        let random = &mut Random::new(1);
        for (long, short) in [
            (3, 2),
            (21, 21),
            (24, 25),
            (47, 48),
            (30, 700),
            (255, 255),
            (639, 700),
            (1100, 1100),
            (5000, 1200),
            (1200, 5000),
            (2500, 2502),
        ] {
            let (quotient, divisor) = (-number(long, random), number(short, random));
            for rest in [BigInt::ZERO, 1 - &divisor, -(&divisor >> 70_u8)] {
                let dividend = product(&quotient, &divisor) + &rest;
                assert!(dividend == &quotient * &divisor + &rest);
                assert!(div_rem(&dividend, &divisor) == (quotient.clone(), rest));
            }
        }
    }

    #[test]
    fn long_gcds_are_the_planted_ones() {
        let random = &mut Random::new(3);
        for (threes, sevens, words) in
            [(90, 50, 1), (120_000, 68_000, 3), (150_000, 40_000, 1500), (200_000, 110_000, 2)]
        {
            let common = number(words, random);
            let [a, b] = [BigInt::from(3).pow(threes), -BigInt::from(7).pow(sevens)].map(|n| n * &common);
            assert!(lehmer::gcd(&a, &b) == common);
        }
    }
}
