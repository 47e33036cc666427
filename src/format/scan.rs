//! The fast path of reading: runs of plain terms such as `-3/2*x^2*y`, straight into packed form.
//!
//! The scanner never fails. It stops before a term that has anything unusual in it, a new variable
//! included, and the parser reads that term.

use super::names::Names;
use super::numbers::{EACH_BYTE, TOP_BITS, digits_end, integer, leading_digits, window, window_value};
use super::terms::Terms;
use crate::base::{Result, deadline, parallel};
use crate::field::Integer;

/// The text of one job, and of the work between two looks at the clock.
const BLOCK_BYTES: usize = 1 << 18;

pub(super) struct Scanner<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) names: &'a Names,
    /// The characteristic if it is positive and fits a word, and otherwise `u64::MAX`.
    pub(super) characteristic: u64,
}

/// How far a block got.
#[derive(Clone, Copy)]
struct Progress {
    /// The end of the last term read.
    end: Option<usize>,
    /// The sign at which the block stopped because its text was used up.
    resume: Option<usize>,
}

/// How many bytes at the start of a window come before an operator or a space.
#[inline(always)]
fn name_length(window: u64) -> usize {
    let below = |word: u64, bound: u64| word.wrapping_sub(bound * EACH_BYTE) & !word;
    let ends = below(window, 0x30) | below(window ^ (u64::from(b'^') * EACH_BYTE), 1);
    (ends & TOP_BITS).trailing_zeros() as usize / 8
}

impl Scanner<'_> {
    /// Appends the plain terms from `at`, where a term starts whose sign has been read. Returns the
    /// end of the last one, which a sign, a closing bracket or the end of the text follows.
    pub(super) fn run(&self, at: usize, negative: bool, terms: &mut Terms) -> Result<Option<usize>> {
        let mut progress = self.block(at, negative, at + BLOCK_BYTES, terms);
        let mut end = progress.end;
        while let Some(sign) = progress.resume {
            deadline::check();
            progress = match parallel::threads_for(self.bytes.len() - sign) {
                1 => self.block_from_sign(sign, sign + BLOCK_BYTES, terms),
                threads => self.shared_blocks(sign, 4 * threads, terms)?,
            };
            end = progress.end.or(end);
        }
        Ok(end)
    }

    /// Guesses that every sign separates two plain terms. A block counts only if the one before it
    /// ended exactly at its start.
    fn shared_blocks(&self, sign: usize, count: usize, terms: &mut Terms) -> Result<Progress> {
        let next_sign = |&sign: &usize| {
            let rest = self.bytes.get(sign + BLOCK_BYTES..)?;
            memchr::memchr2(b'+', b'-', rest).map(|found| sign + BLOCK_BYTES + found)
        };
        let starts: Vec<usize> = std::iter::successors(Some(sign), next_sign).take(count).collect();
        let layout = terms.layout;
        let blocks = parallel::map(starts.len(), starts.len() * BLOCK_BYTES, |index| {
            let mut own = Terms::new(layout);
            (self.block_from_sign(starts[index], starts[index] + BLOCK_BYTES, &mut own), own)
        });
        let mut total = Progress { end: None, resume: Some(sign) };
        for (start, (progress, own)) in starts.into_iter().zip(blocks) {
            if total.resume != Some(start) {
                break;
            }
            terms.append(own)?;
            total = Progress { end: progress.end.or(total.end), resume: progress.resume };
        }
        Ok(total)
    }

    fn block_from_sign(&self, sign: usize, stop: usize, terms: &mut Terms) -> Progress {
        self.block(sign + 1, self.byte(sign) == b'-', stop, terms)
    }

    /// Reads terms up to the first sign at or after `stop`.
    fn block(&self, mut at: usize, mut negative: bool, stop: usize, terms: &mut Terms) -> Progress {
        let (mut progress, words) = (Progress { end: None, resume: None }, terms.layout.words());
        for _ in terms.len()..Terms::room(terms.layout) {
            let base = terms.monomials.len();
            terms.monomials.extend(std::iter::repeat_n(0, words));
            let Some((end, next)) = self.term(self.past_blanks(at), negative, base, terms) else {
                terms.monomials.truncate(base);
                break;
            };
            progress.end = Some(end);
            negative = self.byte(next) == b'-';
            // The parser warns of a line that starts with a minus sign.
            if !matches!(self.byte(next), b'+' | b'-') || (self.byte(next - 1) < b' ') & negative {
                break;
            }
            if next >= stop {
                progress.resume = Some(next);
                break;
            }
            at = next + 1;
        }
        progress
    }

    /// Zero past the end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn past_spaces(&self, mut at: usize) -> usize {
        while self.byte(at) == b' ' {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn past_blanks(&self, mut at: usize) -> usize {
        while matches!(self.byte(at), b' ' | b'\n' | b'\r' | b'\t') {
            at += 1;
        }
        at
    }

    /// Completes the term whose monomial starts at word `base`. Returns its end, and the offset of
    /// what follows it.
    #[inline(always)]
    fn term(&self, mut at: usize, negative: bool, base: usize, terms: &mut Terms) -> Option<(usize, usize)> {
        let (mut numerator, mut denominator) = (Integer::Small(1 - 2 * i64::from(negative)), 1);
        let mut next_name = Some(at);
        if self.byte(at).is_ascii_digit() {
            let end = digits_end(self.bytes, at);
            numerator = integer(self.bytes, at, end, negative).ok()?;
            at = self.divisor(end, &mut denominator)?;
            next_name = self.after_times(at);
        }
        if next_name.is_some() {
            let (monomial, capacity) = (&mut terms.monomials[base..], terms.layout.capacity());
            while let Some(name) = next_name {
                let (variable, name_end) = self.variable(name)?;
                let (exponent, end) = self.exponent(name_end)?;
                let slot = terms.slots.get(variable)?;
                let total = slot.get(monomial) + exponent;
                if total > capacity {
                    return None;
                }
                slot.set(monomial, total);
                (at, next_name) = (end, self.after_times(end));
            }
            if denominator == 1 {
                at = self.divisor(at, &mut denominator)?;
            }
        }
        let next = self.past_blanks(at);
        if !matches!(self.byte(next), b'+' | b'-' | b')') && next < self.bytes.len() {
            return None;
        }
        if denominator != 1 {
            terms.set_denominator(terms.len(), Integer::Small(denominator));
        }
        terms.numerators.push(numerator);
        Some((at, next))
    }

    /// Reads `/3` if it stands at `at`, and returns the offset after it.
    #[inline(always)]
    fn divisor(&self, at: usize, denominator: &mut i64) -> Option<usize> {
        if self.byte(at) != b'/' {
            return Some(at);
        }
        let end = digits_end(self.bytes, at + 1);
        let Ok(Integer::Small(value)) = integer(self.bytes, at + 1, end, false) else { return None };
        *denominator = value;
        (!(value as u64).is_multiple_of(self.characteristic)).then_some(end)
    }

    /// Where the next factor starts, if `*` or a space and a letter stand at `at`.
    #[inline(always)]
    fn after_times(&self, at: usize) -> Option<usize> {
        let [first, second, ..] = window(self.bytes, at).to_le_bytes();
        if first == b'*' && second != b' ' {
            return Some(at + 1);
        }
        let next = self.past_spaces(at);
        match self.byte(next) {
            b'*' => Some(self.past_spaces(next + 1)),
            letter if letter.is_ascii_alphabetic() && next > at => Some(next),
            _ => None,
        }
    }

    #[inline(always)]
    fn variable(&self, at: usize) -> Option<(usize, usize)> {
        let head = window(self.bytes, at);
        let length = name_length(head);
        if length < 8 {
            return Some((self.names.find_short(head & !(u64::MAX << (8 * length)))?, at + length));
        }
        let mut end = at;
        while let 8 = name_length(window(self.bytes, end)) {
            end += 8;
        }
        end += name_length(window(self.bytes, end));
        Some((self.names.find_spelling(&self.bytes[at..end])?, end))
    }

    /// Reads `^5` or `**5` if it stands at `at`, and returns the exponent and the offset after it.
    #[inline(always)]
    fn exponent(&self, at: usize) -> Option<(u64, usize)> {
        let head = window(self.bytes, at);
        let [first, second, third, fourth, ..] = head.to_le_bytes();
        let (caret, stars) = (first == b'^', (first == b'*') & (second == b'*'));
        if stars | caret & (!second.is_ascii_digit() | third.is_ascii_digit() & fourth.is_ascii_digit()) {
            let start = at + 1 + usize::from(stars);
            let digits = window(self.bytes, start);
            let count = leading_digits(digits);
            return (1..8).contains(&count).then(|| (window_value(digits, count), start + count));
        }
        // Whether there are no, one or two digits is too random to branch on.
        let two = caret & third.is_ascii_digit();
        let (high, low) = (u64::from(second & 0x0f), u64::from(third & 0x0f));
        let written = std::hint::select_unpredictable(two, 10 * high + low, high);
        Some((
            std::hint::select_unpredictable(caret, written, 1),
            at + 2 * usize::from(caret) + usize::from(two),
        ))
    }
}
