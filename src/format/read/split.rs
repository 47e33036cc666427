//! Cuts a stream into the texts of single problems, without parsing them.

use std::time::{Duration, Instant};

use super::comments::{self, Comments};
use super::document::{Piece, Text};
use super::encoding::Stream;
use super::json_end::{JsonEnd, JsonScan, line_starts_problem};
use super::labels::skip_label;
use super::lexer::Lexer;
use super::lookahead::{Interruption, Lookahead};
use crate::base::{Error, Result, limits};

/// Yields each problem as soon as its end has been read, and resumes after a broken one.
pub(crate) struct Splitter {
    input: Lookahead,
    /// In plain text, a line break ends a problem.
    lines: bool,
    comments: Comments,
    in_array: bool,
    seen_json: bool,
    /// The last JSON value filled one line, so the stream looks like JSON Lines.
    one_per_line: bool,
    /// A JSON value never closed, and to follow each later one that far would take quadratic time.
    unclosed_value: bool,
    anything: bool,
    timeout: Option<Duration>,
    /// When the first byte of the current problem was seen.
    started: Instant,
    /// How to find the end of a problem that has been given up.
    abandoned: Option<Scan>,
    /// The first comment of the current problem that could be meant otherwise.
    doubt: Option<(usize, &'static str)>,
    /// The names that the last few expressions were given.
    labels: Vec<String>,
}

/// The ways to find the end of a problem.
#[derive(Clone, Copy)]
enum Scan {
    Json(JsonScan),
    /// Something other than an object or a string in an array of problems.
    Item,
    Line,
    Text,
}

/// What may stand between problems: byte-order marks, invisible spaces and record separators.
const FILLERS: [&[u8]; 6] = [b"\xef\xbb\xbf", b"\xc2\xa0", b"\xe2\x80\x8b", b"\xa0", b"\x1a", b"\x1e"];

const MARKDOWN_FENCE: &[u8] = b"```";

/// A label or an `id` is looked for in so many bytes at the start of a problem.
const HEAD_BYTES: usize = 256;

const REMEMBERED_LABELS: usize = 32;

impl Iterator for Splitter {
    type Item = Result<Piece>;

    fn next(&mut self) -> Option<Result<Piece>> {
        self.drop_abandoned();
        let Some(first) = self.skip_to_problem() else { return self.last_words().map(Err) };
        let json = self.seen_json || self.starts_json(first);
        let fresh = match first {
            b'{' | b'[' | b'"' if json => {
                let mut scan = JsonScan::default();
                scan.indent = if self.in_array { self.input.column - 1 } else { 0 };
                (scan.one_per_line, scan.eager) = (self.one_per_line, self.unclosed_value);
                Scan::Json(scan)
            }
            _ if self.in_array => Scan::Item,
            _ if json => Scan::Line,
            _ => Scan::Text,
        };
        (self.seen_json, self.anything) = (json, true);
        let mut piece = Piece { json, line: self.input.line, column: self.input.column, ..Piece::default() };
        let mut scan = fresh;
        let end = self.end(&mut scan);
        piece.doubt = self.doubt.take();
        piece.bytes = match self.input.interruption.take() {
            None => self.input.take(end),
            Some(interruption) => {
                let head = self.input.bytes()[..end.min(HEAD_BYTES)].to_vec();
                piece.failure = Some(self.abandon(interruption, fresh, scan, end));
                head
            }
        };
        if !json {
            piece.earlier_labels.clone_from(&self.labels);
            self.remember_label(&piece.bytes);
        }
        piece.waited = self.timeout.map_or(Duration::ZERO, |_| self.started.elapsed());
        Some(self.input.failure.take().map_or(Ok(piece), Err))
    }
}

impl Splitter {
    pub(crate) fn new(stream: Stream, lines: bool) -> Self {
        let mut comments = Comments::default();
        comments.lines = lines;
        Self {
            input: Lookahead::new(stream),
            lines,
            comments,
            in_array: false,
            seen_json: false,
            one_per_line: false,
            unclosed_value: false,
            anything: false,
            timeout: None,
            started: Instant::now(),
            abandoned: None,
            doubt: None,
            labels: Vec::new(),
        }
    }

    /// Says how long the stream is, which spares copies of a large problem, and how long one problem may
    /// take from its first byte. A stream of unknown length is one that may stall.
    pub(crate) fn expecting(mut self, bytes: Option<u64>, timeout: Option<Duration>) -> Self {
        self.input.expected = bytes.unwrap_or(0).try_into().unwrap_or(usize::MAX);
        self.timeout = timeout;
        if timeout.is_some() && bytes.is_none() {
            self.input.relay();
        }
        self
    }

    fn start_clock(&mut self) {
        if let Some(timeout) = self.timeout {
            self.started = Instant::now();
            self.input.deadline = self.started.checked_add(timeout);
        }
    }

    /// Gives up a problem whose scan went from `fresh` to `advanced` and stopped at `end`.
    fn abandon(&mut self, interruption: Interruption, fresh: Scan, advanced: Scan, end: usize) -> Error {
        match interruption {
            // A stall may come between any two bytes, so only a new scan is sure to find the right end.
            Interruption::Late => {
                self.abandoned = Some(fresh);
                let seconds = self.timeout.unwrap_or_default().as_secs_f64();
                Error::limit(format!(
                    "the end of this problem was not read within the --timeout of {seconds} s"
                ))
            }
            Interruption::Full => {
                self.abandoned = Some(advanced);
                self.input.make_room(end);
                Error::limit(format!("a problem passes the limit of {} bytes", limits::TEXT_BYTES))
            }
        }
    }

    /// Consumes the rest of a problem that has had its error, however long that takes.
    fn drop_abandoned(&mut self) {
        self.input.deadline = None;
        let Some(mut scan) = self.abandoned.take() else { return };
        let mut end = self.end(&mut scan);
        while self.input.interruption.take().is_some() {
            self.input.make_room(end);
            end = self.end(&mut scan);
        }
        self.input.take(end);
        self.doubt = None;
    }

    fn remember_label(&mut self, text: &[u8]) {
        let head = &text[..text.len().min(HEAD_BYTES)];
        if memchr::memchr2(b'=', b':', head).is_some()
            && let Some(label) = skip_label(&mut Lexer::new(&Text::bare(&String::from_utf8_lossy(head))))
            && !self.labels.contains(&label)
        {
            self.labels.truncate(REMEMBERED_LABELS - 1);
            self.labels.insert(0, label);
        }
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

    /// Consumes spaces, comments and separators, and returns the first byte of the next problem, whose
    /// clock then runs.
    fn skip_to_problem(&mut self) -> Option<u8> {
        let mut patient = false;
        loop {
            self.input.deadline = None;
            let byte = self.input.peek(0)?;
            if !patient {
                self.start_clock();
            }
            let Some(skipped) = self.filler_end(byte) else {
                if patient {
                    self.start_clock();
                }
                return Some(byte);
            };
            // A pause in a comment is no problem's, so the comment is read again without a deadline.
            patient = self.input.interruption.take_if(|cause| *cause == Interruption::Late).is_some();
            if self.input.interruption.is_some() {
                return Some(byte);
            }
            if !patient {
                if byte == b'[' {
                    (self.in_array, self.seen_json, self.anything) = (true, true, true);
                }
                self.in_array &= byte != b']';
                self.input.skip(skipped);
                self.input.column -= usize::from(byte == 0xef && self.input.column > 1);
            }
        }
    }

    /// The end of what starts with `byte`, unless that is a problem.
    fn filler_end(&mut self, byte: u8) -> Option<usize> {
        match byte {
            b' ' | b'\t' | b'\n' | b'\r' | b'\x0c' | b';' | b':' => Some(1),
            b',' if self.seen_json => Some(1),
            b'[' if !self.in_array && self.starts_json(byte) => Some(1),
            b']' if self.in_array => Some(1),
            b'`' if self.input.has(0, MARKDOWN_FENCE) => Some(self.input.line_end(0)),
            // A comment of FORM.
            b'*' if self.input.column == 1 && !self.lines && self.input.has(1, b" ") => {
                Some(self.input.line_end(0))
            }
            _ => (FILLERS.iter().find(|filler| self.input.has(0, filler)).map(|filler| filler.len()))
                .or_else(|| self.comments.end(&mut self.input, 0))
                .or_else(|| comments::chatter_end(&mut self.input)),
        }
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

    fn end(&mut self, scan: &mut Scan) -> usize {
        match scan {
            Scan::Json(scan) => self.json_end(scan),
            Scan::Item => self.input.find(1, |byte| b",]\n".contains(&byte)),
            Scan::Line => self.input.line_end(0),
            Scan::Text => self.text_end(),
        }
    }

    fn json_end(&mut self, scan: &mut JsonScan) -> usize {
        match scan.run(&mut self.input) {
            JsonEnd::Closed(end) => {
                self.one_per_line = !scan.several_lines && !self.in_array;
                self.input.unbroken = if scan.several_lines { 0 } else { end };
                if self.in_array { end } else { self.with_trailing_junk(end) }
            }
            JsonEnd::Cut(end) => end,
            JsonEnd::Open { suspect: Some(end), .. }
                if self.input.interruption != Some(Interruption::Late) =>
            {
                (self.unclosed_value, self.input.interruption) = (true, None);
                end
            }
            JsonEnd::Open { end, .. } => {
                // A broken last value takes the array's bracket with it, and one error is enough.
                self.in_array &= self.input.interruption.is_some();
                end
            }
        }
    }

    /// Junk after a value belongs to it, so that a bad line gives one error and not two.
    fn with_trailing_junk(&mut self, end: usize) -> usize {
        let next = self.input.find(end, |byte| !b" \t,;".contains(&byte));
        let end = match self.input.peek(next) {
            None | Some(b'\n' | b'\r' | b'{' | b'#' | b'/' | 0x1a | 0xef) => end,
            _ => self.input.line_end(next),
        };
        // The value is whole, so a wait for the end of its line does not count.
        if self.input.interruption.take().is_some() {
            self.start_clock();
        }
        end
    }

    /// Where the expression at the start ends. Its comments are overwritten with spaces.
    fn text_end(&mut self) -> usize {
        let (input, mut at) = (&mut self.input, 0);
        loop {
            at = input.search(at, first_special);
            let Some(byte) = input.peek(at) else { return at };
            match byte {
                b';' => return at,
                b':' if matches!(input.past_spaces(at + 1).1, None | Some(b'\n' | b'\r' | b'#')) => {
                    return at;
                }
                b'\\' if input.has(at + 1, b"\r\n") => at += 3,
                b'\\' => at += 2,
                b'\n' | b'\r' if self.lines || line_starts_problem(input, at + 1, 0) => return at,
                b'\n' if input.has(at + 1, MARKDOWN_FENCE) || comments::line_gives_type(input, at + 1) => {
                    return at;
                }
                _ => match self.comments.end(input, at) {
                    // The end of this comment is not known yet.
                    Some(_) if input.interruption.is_some() => return at,
                    Some(end) => {
                        let (before, comment) = input.bytes()[..end].split_at(at);
                        self.doubt = self.doubt.or_else(|| Some((at, comments::doubt(before, comment)?)));
                        input.blank(at..end);
                        at = end;
                    }
                    None => at += 1,
                },
            }
        }
    }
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

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    #[test]
    fn the_batch_goes_on_after_a_problem_that_is_too_long() {
        let long = "x + ".repeat(150_000);
        let json = format!("{{\"id\": [[\"]\"]], \"polynomial\": \"{long}\"}}");
        for (text, lines, next) in [
            (format!("{long}1; y"), false, "y"),
            (format!("{long}1\ny"), true, "y"),
            (format!("{json}\n\"y\""), false, "\"y\""),
            (format!("[{json}, \"y\"]"), false, "\"y\""),
        ] {
            let mut splitter = Splitter::new(Box::new(Cursor::new(text)), lines);
            splitter.input.capacity = 100_000;
            let pieces: Vec<Piece> = splitter.collect::<Result<_>>().unwrap();
            assert_eq!(pieces.len(), 2);
            assert!(pieces[0].failure.as_ref().unwrap().message().contains("limit"));
            assert_eq!((&pieces[1].bytes[..], &pieces[1].failure), (next.as_bytes(), &None));
        }
    }
}
