//! The decimal digits of long integers, in *groups* of 15.
//!
//! One table has the powers of 2^48 in the base 10^15, and another the powers of 10^15 in the base 2^48. So a number
//! in the other base is one combination of rows, which runs in vectors, and one pass of carries. A longer number is
//! first split by a power of ten.

use std::sync::OnceLock;

use super::Ring;
use super::integers::Integers;
use super::kernels::Vectors;
use super::kernels::exact_rows::{COLUMNS, add_strided_rows};
use super::long::{check_deadline, natural_div_rem};
use crate::arith::Integer;
use crate::arith::limbs::{self, PIECE_BITS, WordDivisor, to_big};

/// The digits of a group. That is the highest power of ten that the vector kernels take.
pub(crate) const GROUP_DIGITS: usize = 15;
const BASE: u64 = 10_u64.pow(GROUP_DIGITS as u32);
const BY_BASE: WordDivisor = WordDivisor::new(BASE);
/// Each table has twice the rows of the one before, and the largest has this many.
const TABLES: usize = 4;
const MOST_ROWS: usize = COLUMNS << (TABLES - 1);
/// Up to this many groups, Horner's scheme is faster than a table.
const HORNER_GROUPS: usize = 20;
/// The groups of the least power of ten that splits a number.
const SPLIT_GROUPS: usize = 64;

type Tables = [OnceLock<Vec<u64>>; TABLES];

/// The number with so many groups of digits, which are numbered from the lowest.
#[inline]
pub(crate) fn from_groups(is_negative: bool, count: usize, group: impl Fn(usize) -> u64) -> Integer {
    limbs::with_zeros(count, |groups| {
        groups.iter_mut().enumerate().for_each(|(index, own)| *own = group(index));
        joined_groups(is_negative, groups)
    })
}

fn joined_groups(is_negative: bool, groups: &[u64]) -> Integer {
    if groups.len() <= HORNER_GROUPS {
        let (mut words, mut used) = ([0; HORNER_GROUPS], 0);
        for &group in groups.iter().rev() {
            let mut carry = group;
            for word in &mut words[..used] {
                let wide = u128::from(*word) * u128::from(BASE) + u128::from(carry);
                (*word, carry) = (wide as u64, (wide >> 64) as u64);
            }
            (words[used], used) = (carry, used + usize::from(carry != 0));
        }
        return Integer::from_words(is_negative, &words[..used]);
    } else if groups.len() > MOST_ROWS {
        let level = (2 * groups.len() / 3 / SPLIT_GROUPS).ilog2() as usize;
        let (low, high) = groups.split_at(SPLIT_GROUPS << level);
        let scaled = Integers.mul(&joined_groups(is_negative, high), power_of_ten(level));
        return Integers.add(&scaled, &joined_groups(is_negative, low));
    }
    static ALL: Tables = [const { OnceLock::new() }; TABLES];
    let times_base = |piece: u64, carry: u64| {
        let wide = u128::from(piece) * u128::from(BASE) + u128::from(carry);
        ((wide >> PIECE_BITS) as u64, wide as u64 % (1 << PIECE_BITS))
    };
    let (matrix, stride) = table(&ALL, groups.len(), times_base);
    // A group has under 50 bits, so row `i` ends before column `(i + 1) * 25 / 24`.
    let count = (groups.len() * 25).div_ceil(24).next_multiple_of(4);
    let (mut words, mut carry) = (vec![0; count * PIECE_BITS / 64], 0);
    check_deadline(64 * words.len() as u64);
    for first in (0..count).step_by(COLUMNS) {
        let (sums, row) =
            (&mut [0; COLUMNS][..COLUMNS.min(count - first)], (first * 24 / 25).saturating_sub(1));
        add_strided_rows(Vectors::detect(), sums, &groups[row..], &matrix[row * stride + first..], stride);
        limbs::carry_pieces(sums, &mut carry, &mut words[first * PIECE_BITS / 64..]);
    }
    Integer::from_words(is_negative, &words)
}

/// Appends the decimal digits of a positive number, given by its trimmed words.
pub(crate) fn write_decimal(words: &[u64], text: &mut String) {
    debug_assert!(limbs::bits(words) > 0);
    write_padded(words, 1, text);
}

/// Appends at least `width` digits.
fn write_padded(words: &[u64], width: usize, text: &mut String) {
    let count = limbs::piece_count(words);
    if count > MOST_ROWS {
        let level = (2 * count / 3 / SPLIT_GROUPS).ilog2() as usize;
        let (high, low) = natural_div_rem(&to_big(words), &to_big(&power_of_ten(level).words()));
        let cut = (GROUP_DIGITS * SPLIT_GROUPS) << level;
        write_padded(&high.to_u64_digits(), width.saturating_sub(cut), text);
        return write_padded(&low.to_u64_digits(), cut, text);
    }
    check_deadline(64 * words.len() as u64);
    limbs::with_zeros(2 * count.next_multiple_of(4), |room| {
        let (groups, pieces) = room.split_at_mut(count.next_multiple_of(4));
        match *words {
            [word] => (groups[1], groups[0]) = (word / BASE, word % BASE),
            [low, high] if high < BASE => {
                let above;
                (above, groups[0]) = BY_BASE.div_rem(limbs::joined(&[low, high]));
                (groups[2], groups[1]) = (above / BASE, above % BASE);
            }
            _ => {
                limbs::cut_pieces(words, pieces);
                to_groups(&pieces[..count], groups);
            }
        }
        write_groups(limbs::trimmed(groups), width, text);
    });
}

/// A number has no more groups than pieces.
#[inline]
fn to_groups(pieces: &[u64], groups: &mut [u64]) {
    static ALL: Tables = [const { OnceLock::new() }; TABLES];
    let shifted = |group, carry| BY_BASE.div_rem((u128::from(group) << PIECE_BITS) + u128::from(carry));
    let ((matrix, stride), mut carry) = (table(&ALL, pieces.len(), shifted), 0);
    // No row reaches past the diagonal.
    for first in (0..pieces.len()).step_by(COLUMNS) {
        let sums = &mut [0; COLUMNS][..COLUMNS.min(pieces.len() - first)];
        add_strided_rows(
            Vectors::detect(),
            sums,
            &pieces[first..],
            &matrix[first * stride + first..],
            stride,
        );
        for (group, sum) in groups[first..].iter_mut().zip(sums) {
            (carry, *group) = BY_BASE.div_rem(*sum + u128::from(carry));
        }
    }
}

/// Appends the digits of trimmed groups, after as many zeros as make them `width`.
#[inline]
fn write_groups(groups: &[u64], width: usize, text: &mut String) {
    const RUN: usize = 16;
    let top = groups.last().map_or(0, |top| GROUP_DIGITS - 1 - top.ilog10() as usize);
    if let Some(zeros @ 1..) = width.checked_sub(groups.len() * GROUP_DIGITS - top) {
        text.push_str(&"0".repeat(zeros));
    }
    // The last byte of each entry of the table is overwritten by the next.
    let (mut bytes, mut skipped) = ([0; RUN * GROUP_DIGITS + 1], top);
    for run in groups.rchunks(RUN) {
        for (index, &group) in run.iter().rev().enumerate() {
            let (high, low) = ((group / 1_000_000_000) as u32, (group % 1_000_000_000) as u32);
            let place = &mut bytes[index * GROUP_DIGITS..][..=GROUP_DIGITS];
            for (at, triple) in [high / 1000, high % 1000, low / 1_000_000, low / 1000 % 1000, low % 1000]
                .into_iter()
                .enumerate()
            {
                place[3 * at..][..4].copy_from_slice(&TRIPLES[triple as usize % 1024]);
            }
        }
        let digits = &bytes[std::mem::take(&mut skipped)..run.len() * GROUP_DIGITS];
        text.push_str(str::from_utf8(digits).expect("digits are ASCII"));
    }
}

/// The three digits of each number below 1,000.
static TRIPLES: [[u8; 4]; 1024] = {
    let (mut all, mut n) = ([[0; 4]; 1024], 0);
    while n < 1000 {
        all[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, 0];
        n += 1;
    }
    all
};

/// The power of ten with `SPLIT_GROUPS << level` groups of zeros.
fn power_of_ten(level: usize) -> &'static Integer {
    static ALL: [OnceLock<Integer>; 64] = [const { OnceLock::new() }; 64];
    ALL[level].get().unwrap_or_else(|| {
        // A product may share its work among threads, so it must not run under the cell's lock.
        let power = match level.checked_sub(1).map(power_of_ten) {
            Some(root) => Integers.mul(root, root),
            None => Integers.pow(&BASE.into(), SPLIT_GROUPS as u64),
        };
        ALL[level].get_or_init(|| power)
    })
}

/// A matrix with at least so many `rows`, and its width. Each row is a power of one base in the digits of the other,
/// lowest first. `step` multiplies a digit by the first base and adds a carry, and gives the next carry and the digit.
#[inline]
fn table(
    all: &'static Tables,
    rows: usize,
    step: impl Fn(u64, u64) -> (u64, u64),
) -> (&'static [u64], usize) {
    let size = rows.next_power_of_two().max(COLUMNS);
    let width = size + COLUMNS;
    let build = || {
        let mut matrix = vec![0; size * width];
        matrix[0] = 1;
        for row in 1..size {
            let mut carry = 0;
            for place in row * width..=row * width + row + row / 24 + 1 {
                (carry, matrix[place]) = step(matrix[place - width], carry);
            }
        }
        matrix
    };
    (all[(size / COLUMNS).ilog2() as usize].get_or_init(build), width)
}

#[test]
fn digits_agree_with_the_library_both_ways() {
    use crate::arith::BigInt;

    let random = &mut crate::base::Random::new(2);
    let lengths = (1..620).chain([959, 960, 961, 1920, 1921, 3698, 3839, 3840, 3841, 5760, 7681, 50_000]);
    for length in lengths {
        let digit = |_| char::from(b'0' + random.below(10) as u8);
        let drawn = format!("7{}", String::from_iter((1..length).map(digit)));
        for digits in
            [drawn, "9".repeat(length), format!("1{}", "0".repeat(length)), format!("1{:0length$}", 1)]
        {
            let groups = Vec::from_iter(digits.as_bytes().rchunks(GROUP_DIGITS));
            let n = from_groups(true, groups.len(), |index| {
                str::from_utf8(groups[index]).unwrap().parse().unwrap()
            });
            assert!(n.big() == -digits.parse::<BigInt>().unwrap(), "{length} digits");
            let mut text = String::new();
            write_decimal(&n.words(), &mut text);
            assert!(text == digits, "{length} digits");
        }
    }
}
