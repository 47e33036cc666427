//! The fast path of reading: runs of plain terms such as `-3/2*x^2*y`, straight into packed form.
//!
//! The scanner never fails. It stops before a term that has anything unusual in it, a new variable
//! included, and the parser reads that term.

use super::memo::{Power, Prefix};
use super::names::Names;
use super::numbers::{EACH_BYTE, TOP_BITS, leading_digits, leading_integer, window, window_value};
use super::terms::Terms;
use crate::arith::Integer;
use crate::base::{Result, deadline, parallel};

/// The text of one job, and of the work between two looks at the clock.
const BLOCK_BYTES: usize = 1 << 18;

/// The most terms that room is made for before any is read.
const FIRST_TERMS: usize = 32;

/// The blocks for each thread that are read at once.
const ROUND_BLOCKS: usize = 8;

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

/// Sets the top bit of the first byte of `word` that is below `bound`, and of none before it.
#[inline(always)]
fn first_below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(u64::from(bound) * EACH_BYTE) & !word & TOP_BITS
}

/// How many bytes at the start of a window come before an operator or a space.
fn name_length(window: u64) -> usize {
    let ends = first_below(window, b'0') | first_below(window ^ (u64::from(b'^') * EACH_BYTE), 1);
    ends.trailing_zeros() as usize / 8
}

impl Scanner<'_> {
    /// Appends the plain terms from `at`, where a term starts whose sign has been read. Returns the
    /// end of the last one, which a sign, a closing bracket or the end of the text follows.
    pub(super) fn run(&self, at: usize, negative: bool, terms: &mut Terms) -> Result<Option<usize>> {
        let known = terms.len();
        terms.reserve(((self.bytes.len() - at) / 4).min(FIRST_TERMS));
        let mut progress = self.block(at, negative, at + BLOCK_BYTES, terms);
        if progress.resume.is_some() {
            // The rest is likely much like the first block, and room costs nothing until it is written.
            terms
                .reserve((terms.len() - known).saturating_mul((self.bytes.len() - at) / BLOCK_BYTES) / 4 * 5);
        }
        let mut end = progress.end;
        let (mut waiting, mut spare) = (Vec::new(), Vec::new());
        while let Some(sign) = progress.resume {
            deadline::check();
            let threads = parallel::threads_for(self.bytes.len() - sign);
            if threads == 1 && waiting.is_empty() {
                progress = self.block_from_sign(sign, sign + BLOCK_BYTES, terms);
            } else {
                // The last round's terms are appended while the next are read.
                spare.resize_with(ROUND_BLOCKS * threads, || Terms::new(terms.layout));
                let appended;
                (appended, progress) = parallel::join(
                    || waiting.iter_mut().try_for_each(|block| terms.append(block)),
                    || self.shared_blocks(sign, &mut spare),
                );
                appended?;
                std::mem::swap(&mut waiting, &mut spare);
            }
            end = progress.end.or(end);
        }
        waiting.iter_mut().try_for_each(|block| terms.append(block))?;
        Ok(end)
    }

    /// Fills empty blocks, guessing that every sign separates two plain terms. A block is kept only if the
    /// one before it ended exactly at its start.
    fn shared_blocks(&self, sign: usize, blocks: &mut Vec<Terms>) -> Progress {
        let next_sign = |&sign: &usize| {
            let rest = self.bytes.get(sign + BLOCK_BYTES..)?;
            memchr::memchr2(b'+', b'-', rest).map(|found| sign + BLOCK_BYTES + found)
        };
        let starts: Vec<usize> = std::iter::successors(Some(sign), next_sign).take(blocks.len()).collect();
        let read =
            parallel::map_mut(&mut blocks[..starts.len()], starts.len() * BLOCK_BYTES, |index, block| {
                self.block_from_sign(starts[index], starts[index] + BLOCK_BYTES, block)
            });
        let (mut total, mut kept) = (Progress { end: None, resume: Some(sign) }, 0);
        while total.resume.is_some() && total.resume == starts.get(kept).copied() {
            total = Progress { end: read[kept].end.or(total.end), resume: read[kept].resume };
            kept += 1;
        }
        blocks.truncate(kept);
        total
    }

    fn block_from_sign(&self, sign: usize, stop: usize, terms: &mut Terms) -> Progress {
        self.block(sign + 1, self.byte(sign) == b'-', stop, terms)
    }

    /// Reads terms up to the first sign at or after `stop`.
    fn block(&self, mut at: usize, mut negative: bool, stop: usize, terms: &mut Terms) -> Progress {
        let (mut progress, words) = (Progress { end: None, resume: None }, terms.layout.words());
        terms.memo.prepare(self.bytes.len() - at);
        let prefix = &mut (words == 1 && self.names.len() > 2).then(Prefix::new);
        for _ in terms.len()..Terms::room(terms.layout) {
            let base = terms.monomials.len();
            match words {
                1 => terms.monomials.push(0),
                _ => terms.monomials.resize(base + words, 0),
            }
            let Some((end, next)) = self.term(self.past_blanks(at), negative, base, terms, prefix) else {
                terms.monomials.truncate(base);
                break;
            };
            progress.end = Some(end);
            negative = self.byte(next) == b'-';
            // `--` may start a comment.
            if !matches!(self.byte(next), b'+' | b'-') || (self.byte(next + 1) == b'-') & negative {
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
    fn term(
        &self,
        mut at: usize,
        negative: bool,
        base: usize,
        terms: &mut Terms,
        prefix: &mut Option<Prefix>,
    ) -> Option<(usize, usize)> {
        let (mut numerator, mut denominator) = (Integer::Small(1 - 2 * i64::from(negative)), 1);
        let mut next_name = Some(at);
        if self.byte(at).is_ascii_digit() {
            let end;
            (numerator, end) = leading_integer(self.bytes, at, negative)?;
            at = self.divisor(end, &mut denominator)?;
            next_name = self.after_times(at);
        }
        if let Some(name) = next_name {
            at = self.monomial(name, base, terms, prefix)?;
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

    /// Multiplies the powers from `at` into the monomial at word `base`, and returns their end.
    #[inline(always)]
    fn monomial(
        &self,
        mut at: usize,
        base: usize,
        terms: &mut Terms,
        prefix: &mut Option<Prefix>,
    ) -> Option<usize> {
        let (monomial, guards) = (&mut terms.monomials[base..], terms.guards);
        if let Some(prefix) = prefix {
            let length;
            (length, monomial[0]) = prefix.shared(self.bytes, at);
            at += length;
        }
        loop {
            let head = window(self.bytes, at);
            let ends = first_below(head, b'0');
            let (key, mut end) =
                (head & ((ends ^ ends.wrapping_sub(1)) >> 8), at + ends.trailing_zeros() as usize / 8);
            let entry = terms.memo.entry(key);
            let mut power = *entry;
            if power.key != key || ends == 0 || window(self.bytes, end) as u16 == u16::from_le_bytes(*b"**") {
                let (variable, exponent, true_end) = self.power(at)?;
                let slot = terms.slots.get(variable).filter(|_| exponent <= terms.layout.capacity())?;
                (power.word, power.increment) = slot.placed(exponent);
                if true_end == end && ends != 0 {
                    *entry = Power { key, ..power };
                }
                end = true_end;
            }
            monomial[power.word] += power.increment;
            if monomial[power.word] & guards != 0 {
                return None;
            }
            let Some(next) = self.after_times(end) else { return Some(end) };
            at = next;
            if let Some(prefix) = prefix {
                prefix.note(at, monomial[0]);
            }
        }
    }

    /// Reads `/3` if it stands at `at`, and returns the offset after it.
    #[inline(always)]
    fn divisor(&self, at: usize, denominator: &mut i64) -> Option<usize> {
        if self.byte(at) != b'/' {
            return Some(at);
        }
        let (Integer::Small(value), end) = leading_integer(self.bytes, at + 1, false)? else { return None };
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

    /// The variable and the exponent of `x`, `x^5` or `x**5` at `at`, and the offset after them.
    fn power(&self, at: usize) -> Option<(usize, u64, usize)> {
        let head = window(self.bytes, at);
        let mut end = at + name_length(head);
        let variable = if end < at + 8 {
            self.names.find_short(head & !(u64::MAX << (8 * (end - at))))?
        } else {
            while let length @ 1.. = name_length(window(self.bytes, end)) {
                end += length;
            }
            self.names.find_spelling(&self.bytes[at..end])?
        };
        let start = match window(self.bytes, end).to_le_bytes() {
            [b'^', ..] => end + 1,
            [b'*', b'*', ..] => end + 2,
            _ => return Some((variable, 1, end)),
        };
        let digits = window(self.bytes, start);
        let count = leading_digits(digits);
        (1..8).contains(&count).then(|| (variable, window_value(digits, count), start + count))
    }
}
