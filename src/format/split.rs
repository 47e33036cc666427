//! Cuts a stream into the texts of single problems, without parsing them.

use super::encoding::Stream;
use super::lookahead::Lookahead;
use super::problem::PROBLEM_KEYS;
use crate::base::{Error, Result, parallel};

/// The text of one problem, not yet decoded.
pub(crate) struct Piece {
    pub(super) bytes: Vec<u8>,
    pub(super) json: bool,
    pub(crate) line: usize,
    pub(super) column: usize,
}

impl Piece {
    pub(crate) fn len(&self) -> usize {
        self.bytes.len()
    }
}

/// Yields each problem as soon as its end has been read, and resumes after a broken one.
pub(crate) struct Splitter {
    input: Lookahead,
    /// In plain text, a line break ends a problem.
    lines: bool,
    in_array: bool,
    seen_json: bool,
    /// The last JSON value filled one line, so the stream looks like JSON Lines.
    one_per_line: bool,
    /// A block comment ran to the end of the stream, so searching again would be in vain.
    unclosed_comment: bool,
    anything: bool,
}

/// What may stand between problems: byte-order marks, invisible spaces and record separators.
const FILLERS: [&[u8]; 6] = [b"\xef\xbb\xbf", b"\xc2\xa0", b"\xe2\x80\x8b", b"\xa0", b"\x1a", b"\x1e"];

const MARKDOWN_FENCE: &[u8] = b"```";

impl Iterator for Splitter {
    type Item = Result<Piece>;

    fn next(&mut self) -> Option<Result<Piece>> {
        let Some(first) = self.skip_to_problem() else { return self.last_words().map(Err) };
        let json = self.seen_json || self.starts_json(first);
        let end = match first {
            b'{' | b'[' | b'"' if json => self.json_end(),
            _ if self.in_array => self.input.find(1, |byte| b",]\n".contains(&byte)),
            _ if json => self.line_end(0),
            _ => self.text_end(),
        };
        (self.seen_json, self.anything) = (json, true);
        let (line, column) = (self.input.line, self.input.column);
        let bytes = self.input.take(end);
        Some(self.input.failure.take().map_or(Ok(Piece { bytes, json, line, column }), Err))
    }
}

impl Splitter {
    pub(crate) fn new(stream: Stream, lines: bool) -> Self {
        Self {
            input: Lookahead::new(stream),
            lines,
            in_array: false,
            seen_json: false,
            one_per_line: false,
            unclosed_comment: false,
            anything: false,
        }
    }

    /// Says how long the stream is, which spares copies of a large problem.
    pub(crate) fn expecting(mut self, bytes: u64) -> Self {
        self.input.expected = bytes.try_into().unwrap_or(usize::MAX);
        self
    }

    /// What is wrong with a stream that ends here.
    fn last_words(&mut self) -> Option<Error> {
        let empty = !std::mem::replace(&mut self.anything, true);
        let unclosed = std::mem::take(&mut self.in_array);
        let fault = match (empty, unclosed) {
            (_, true) => Some("the input ends before the `]` of its array of problems"),
            (true, _) => Some("the input is empty: it holds no problem"),
            _ => None,
        };
        self.input.failure.take().or(fault.map(Error::input))
    }

    /// Consumes spaces, comments and separators, and returns the first byte of the next problem.
    fn skip_to_problem(&mut self) -> Option<u8> {
        loop {
            let byte = self.input.peek(0)?;
            let skipped = match byte {
                b' ' | b'\t' | b'\n' | b'\r' | b'\x0c' | b';' | b':' => 1,
                b',' if self.seen_json => 1,
                b'[' if !self.in_array && self.starts_json(byte) => {
                    (self.in_array, self.seen_json, self.anything) = (true, true, true);
                    1
                }
                b']' if self.in_array => {
                    self.in_array = false;
                    1
                }
                b'`' if self.input.has(0, MARKDOWN_FENCE) => self.line_end(0),
                // A comment of FORM.
                b'*' if self.input.column == 1 && !self.lines && self.input.has(1, b" ") => self.line_end(0),
                _ => match FILLERS.iter().find(|filler| self.input.has(0, filler)) {
                    Some(filler) => filler.len(),
                    None => match self.comment_end(0) {
                        Some(end) => end,
                        None => return Some(byte),
                    },
                },
            };
            self.input.skip(skipped);
            self.input.column -= usize::from(byte == 0xef && self.input.column > 1);
        }
    }

    fn line_end(&mut self, at: usize) -> usize {
        self.input.search(at, |bytes| memchr::memchr2(b'\n', b'\r', bytes))
    }

    /// The first offset from `at` that holds no space or tab, and the byte there.
    fn past_spaces(&mut self, at: usize) -> (usize, Option<u8>) {
        let at = self.input.find(at, |byte| byte != b' ' && byte != b'\t');
        (at, self.input.peek(at))
    }

    /// Braces and square brackets also group in LaTeX, where no quote or colon follows them.
    fn starts_json(&mut self, first: u8) -> bool {
        match first {
            b'"' => true,
            b'[' => {
                let next = self.input.find(1, |byte| !byte.is_ascii_whitespace());
                matches!(self.input.peek(next), None | Some(b'{' | b'[' | b']' | b'"'))
            }
            b'{' => {
                let next = self.input.find(1, |byte| b"\"':}+-*^".contains(&byte));
                next == 1 && self.input.has(1, b"}")
                    || matches!(self.input.peek(next), None | Some(b'"' | b'\'' | b':'))
            }
            _ => false,
        }
    }

    /// Whether the line at `at` opens an object with a key of a problem, after `indent` spaces or fewer.
    fn line_starts_problem(&mut self, at: usize, indent: usize) -> bool {
        let (brace, byte) = self.past_spaces(at);
        if byte != Some(b'{') || brace - at > indent {
            return false;
        }
        let quote = self.input.find(brace + 1, |byte| !byte.is_ascii_whitespace());
        PROBLEM_KEYS.iter().any(|key| self.input.has(quote, format!("\"{key}\"").as_bytes()))
    }

    /// The offset of the closing quote, or else of the end of the line.
    fn string_end(&mut self, mut at: usize) -> usize {
        loop {
            at = self.input.search(at, string_stop);
            if self.input.peek(at) != Some(b'\\') {
                return at;
            }
            at += if matches!(self.input.peek(at + 1), Some(b'"' | b'\\')) { 2 } else { 1 };
        }
    }

    /// Where the JSON value at the start ends. A broken one ends before the next line that starts a problem.
    fn json_end(&mut self) -> usize {
        let indent = if self.in_array { self.input.column - 1 } else { 0 };
        let (mut at, mut depth, mut first_line, mut last) = (0, 0_usize, true, b' ');
        let mut broken = false;
        while let Some(byte) = self.input.peek(at) {
            match byte {
                b'\n' => {
                    let cut_short = broken || self.one_per_line && !b"{[,:".contains(&last);
                    if first_line && cut_short || self.line_starts_problem(at + 1, indent) {
                        return at;
                    }
                    first_line = false;
                }
                _ if broken => {}
                b'"' => {
                    at = self.string_end(at + 1);
                    broken = self.input.peek(at) != Some(b'"');
                    if broken {
                        continue;
                    }
                }
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            if !byte.is_ascii_whitespace() {
                last = byte;
            }
            at += 1;
            if depth == 0 && !broken {
                self.one_per_line = first_line && !self.in_array;
                self.input.unbroken = if first_line { at } else { 0 };
                return if self.in_array { at } else { self.with_trailing_junk(at) };
            }
        }
        // A broken last value takes the array's bracket with it, and one error is enough.
        self.in_array = false;
        at
    }

    /// Junk after a value belongs to it, so that a bad line gives one error and not two.
    fn with_trailing_junk(&mut self, end: usize) -> usize {
        let next = self.input.find(end, |byte| !b" \t,;".contains(&byte));
        match self.input.peek(next) {
            None | Some(b'\n' | b'\r' | b'{' | b'#' | b'/' | 0x1a | 0xef) => end,
            _ => self.line_end(next),
        }
    }

    /// Where the expression at the start ends. Its comments are overwritten with spaces.
    fn text_end(&mut self) -> usize {
        let mut at = 0;
        loop {
            at = self.input.search(at, first_special);
            let Some(byte) = self.input.peek(at) else { return at };
            match byte {
                b';' => return at,
                b':' if matches!(self.past_spaces(at + 1).1, None | Some(b'\n' | b'\r' | b'#')) => return at,
                b'\\' if self.input.has(at + 1, b"\r\n") => at += 3,
                b'\\' => at += 2,
                b'\n' if !self.lines && self.input.has(at + 1, MARKDOWN_FENCE) => return at,
                b'\n' | b'\r' if self.lines || self.line_starts_problem(at + 1, 0) => return at,
                _ => match self.comment_end(at) {
                    Some(end) => {
                        self.input.blank(at..end);
                        at = end;
                    }
                    None => at += 1,
                },
            }
        }
    }

    /// The end of the comment that starts at `at`, if one does. Since `%` and `//` are operators in
    /// some languages, they open a comment only where they cannot be meant as one.
    fn comment_end(&mut self, at: usize) -> Option<usize> {
        let byte = self.input.peek(at)?;
        let before = &self.input.bytes()[..at];
        let after_space = before.last().is_some_and(u8::is_ascii_whitespace);
        let opens_line =
            || before.iter().rfind(|byte| !b" \t".contains(byte)).is_none_or(|b| b"\n\r".contains(b));
        let opens_line = matches!(byte, b'%' | b'/') && opens_line();
        let to_line_end = match byte {
            b'#' => true,
            b'%' => opens_line && !self.input.peek(at + 1).is_some_and(|next| next.is_ascii_alphanumeric()),
            b'/' if self.input.has(at, b"//") => {
                opens_line || after_space && !matches!(self.past_spaces(at + 2).1, Some(b'0'..=b'9' | b'('))
            }
            b'/' if self.input.has(at, b"/*") => return self.block_end(at + 2, b"*/"),
            b'(' if self.input.has(at, b"(*") => return self.block_end(at + 2, b"*)"),
            _ => false,
        };
        to_line_end.then(|| self.line_end(at))
    }

    fn block_end(&mut self, mut at: usize, closer: &[u8]) -> Option<usize> {
        while !self.unclosed_comment {
            at = self.input.search(at, |bytes| memchr::memchr2(b'*', b'\n', bytes));
            match self.input.peek(at) {
                None => self.unclosed_comment = true,
                Some(b'\n') if self.lines => break,
                _ if self.input.has(at, closer) => return Some(at + closer.len()),
                _ => at += 1,
            }
        }
        None
    }
}

/// The first quote, backslash or line break. Most of a large problem is one string without any.
pub(super) fn string_stop(bytes: &[u8]) -> Option<usize> {
    parallel::position(bytes, |bytes| memchr::memchr3(b'"', b'\\', b'\n', bytes))
}

/// The first byte that may end an expression or start a comment.
fn first_special(bytes: &[u8]) -> Option<usize> {
    let special = |&byte: &u8| b";:\\\n\r#%/(".iter().fold(false, |any, &special| any | (byte == special));
    // Without early exits, the test of a block compiles to vector instructions.
    let blocks = bytes.as_chunks::<32>().0.iter();
    let plain =
        32 * blocks.take_while(|block| !block.iter().fold(false, |any, byte| any | special(byte))).count();
    bytes[plain..].iter().position(special).map(|found| plain + found)
}
