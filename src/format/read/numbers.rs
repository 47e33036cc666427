//! Digits to integers: decimal ones eight at a time.

use crate::arith::field::{GROUP_DIGITS, from_groups};
use crate::arith::{BigUint, Integer};
use crate::base::{Result, limits};

pub(super) const EACH_BYTE: u64 = u64::MAX / 0xff;
pub(super) const TOP_BITS: u64 = 0x80 * EACH_BYTE;

/// The eight bytes from `at`, the first lowest, with zeros past the end.
#[inline(always)]
pub(super) fn window(bytes: &[u8], at: usize) -> u64 {
    #[cold]
    fn padded(rest: &[u8]) -> u64 {
        rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
    }
    match bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        Some(chunk) => u64::from_le_bytes(*chunk),
        None => padded(bytes.get(at..).unwrap_or_default()),
    }
}

/// How many bytes at the start of a window are digits.
#[inline(always)]
pub(super) fn leading_digits(window: u64) -> usize {
    let outside = window.wrapping_sub(0x30 * EACH_BYTE) | window.wrapping_add(0x46 * EACH_BYTE);
    (outside & TOP_BITS).trailing_zeros() as usize / 8
}

/// The value of the first `count` bytes of a window, which are at most 8 digits.
#[inline(always)]
pub(super) fn window_value(window: u64, count: usize) -> u64 {
    let digits = (window << (32 - 4 * count) << (32 - 4 * count)) & (0x0f * EACH_BYTE);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The end of the digits that start at `at`.
#[inline]
pub(super) fn digits_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        let count = leading_digits(window(bytes, at));
        at += count;
        if count < 8 {
            return at;
        }
    }
}

/// The value of `count` digits from `at`, at most 19.
#[inline(always)]
fn word_value(bytes: &[u8], at: usize, count: usize) -> u64 {
    let head = count % 8;
    let mut value = window_value(window(bytes, at), head);
    for i in 0..count / 8 {
        value = value * 100_000_000 + window_value(window(bytes, at + head + 8 * i), 8);
    }
    value
}

/// The value of the digits `bytes[at..end]`. The bytes after them only make the loads cheaper.
#[inline]
pub(super) fn integer(bytes: &[u8], at: usize, end: usize, negative: bool) -> Result<Integer> {
    if end - at > 18 {
        return long_integer(&bytes[at..end], negative);
    }
    let value = word_value(bytes, at, end - at) as i64;
    Ok(Integer::Small(if negative { -value } else { value }))
}

/// The value and the end of the digits at `at`, unless they pass the limit. Up to 15 digits take no
/// branch on their number, which is too random to predict.
#[inline(always)]
pub(super) fn leading_integer(bytes: &[u8], at: usize, negative: bool) -> Option<(Integer, usize)> {
    const POWERS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    let (high, low) = (window(bytes, at), window(bytes, at + 8));
    let high_count = leading_digits(high);
    let low_count = leading_digits(low) * (high_count / 8);
    let Some(scale) = POWERS.get(low_count) else {
        let end = digits_end(bytes, at);
        return Some((integer(bytes, at, end, negative).ok()?, end));
    };
    let value = (window_value(high, high_count) * scale + window_value(low, low_count)) as i64;
    Some((Integer::Small(value * (1 - 2 * i64::from(negative))), at + high_count + low_count))
}

/// The marks of the other bases: those of C and Python, and Mathematica's.
const BASES: [(&str, u32); 7] =
    [("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2), ("16^^", 16), ("8^^", 8), ("2^^", 2)];

/// The base and the digits of the `0x1f`, `0o17`, `0b11` or `16^^1f` that starts the text, and its whole length.
pub(super) fn other_base(text: &str) -> Option<(u32, &str, usize)> {
    let (mark, radix) = BASES.into_iter().find(|(mark, _)| text.starts_with(mark))?;
    let rest = &text[mark.len()..];
    let count = rest.find(|next: char| !next.is_digit(radix)).unwrap_or(rest.len());
    (count > 0).then(|| (radix, &rest[..count], mark.len() + count))
}

/// The value of a text that is one natural number, in any base, and no longer than a field's order.
pub(super) fn lone_natural(text: &str) -> Option<Integer> {
    let (radix, digits, length) = other_base(text).unwrap_or((10, text, digits_end(text.as_bytes(), 0)));
    let is_lone = length == text.len() && length as u64 <= 2 * limits::ORDER_BITS;
    is_lone.then(|| BigUint::parse_bytes(digits.as_bytes(), radix)).flatten().map(Into::into)
}

fn long_integer(digits: &[u8], negative: bool) -> Result<Integer> {
    // Two words hold twice 19 digits.
    if let Some(head @ ..=19) = digits.len().checked_sub(19) {
        let [high, low] = [word_value(digits, 0, head), word_value(digits, head, 19)].map(i128::from);
        let magnitude = high * 10_i128.pow(19) + low;
        return Ok(if negative { -magnitude } else { magnitude }.into());
    }
    if digits.len() as f64 * std::f64::consts::LOG2_10 > limits::CONSTANT_BITS as f64 {
        return Err(limits::constant_too_large());
    }
    let group = |end: usize| match end.checked_sub(GROUP_DIGITS) {
        Some(start) => {
            window_value(window(digits, start), 7) * 100_000_000 + window_value(window(digits, end - 8), 8)
        }
        None => word_value(digits, 0, end),
    };
    Ok(from_groups(negative, digits.len().div_ceil(GROUP_DIGITS), |index| {
        group(digits.len() - index * GROUP_DIGITS)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn digits_of_every_length_agree_with_the_library() {
        let mut random = Random::new(1);
        for length in (1..80).chain([3999, 4000, 4001, 9001]) {
            let digits: String = (0..length).map(|_| char::from(b'0' + random.below(10) as u8)).collect();
            let text = format!("+{digits}/7");
            let expected: num_bigint::BigInt = digits.parse().unwrap();
            assert_eq!(leading_integer(text.as_bytes(), 1, true), Some(((-expected).into(), length + 1)));
        }
    }
}
