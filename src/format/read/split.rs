//! Cuts a stream into the texts of single problems, without parsing them.

use std::time::{Duration, Instant};

use super::boundary::{self, Stop, Surroundings};
use super::comments::{self, Comments, MARKDOWN_FENCE};
use super::document::Piece;
use super::encoding::Stream;
use super::json_end::{JsonEnd, JsonScan, starts_json};
use super::lookahead::{Interruption, Lookahead};
use super::tables::{Ahead, Tables};
use crate::base::{Error, Result, limits};
use crate::format::Mark;

pub(crate) enum Entry {
    Problem(Box<Piece>),
    Mark(Mark),
}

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
    tables: Tables,
}

/// The ways to find the end of a problem.
#[derive(Clone, Copy)]
enum Scan {
    Json(JsonScan),
    /// Something other than an object or a string in an array of problems.
    Item,
    Line,
    Text,
    /// Plain text whose start has been dropped.
    Rest,
}

/// What may stand between problems: byte-order marks, invisible spaces and record separators.
const FILLERS: [&[u8]; 6] = [b"\xef\xbb\xbf", b"\xc2\xa0", b"\xe2\x80\x8b", b"\xa0", b"\x1a", b"\x1e"];

/// An `id` is looked for in so many bytes at the start of a problem that is given up.
const HEAD_BYTES: usize = 256;

/// A longer JSON value is not the error of an earlier run.
const ERROR_BYTES: usize = 1 << 12;

impl Iterator for Splitter {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Result<Entry>> {
        self.drop_abandoned();
        if let Some(mark) = self.tables.overdue_mark() {
            return Some(Ok(Entry::Mark(mark)));
        }
        let entry = loop {
            let first = self.skip_to_problem();
            if first.is_none() && !self.tables.in_list() {
                return self.last_words().map(Err);
            }
            let json = first.filter(|&first| {
                !self.tables.in_list() && (self.seen_json || starts_json(&mut self.input, first))
            });
            if let Some(entry) = json.map(|first| self.json_entry(first)).or_else(|| self.text_entry()) {
                break entry;
            }
        };
        self.anything = true;
        Some(self.input.failure.take().map_or(Ok(entry), Err))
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
            tables: Tables::default(),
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

    /// The problems alone, without the marks of their lists.
    pub(crate) fn pieces(self) -> impl Iterator<Item = Result<Piece>> {
        self.filter_map(|entry| match entry {
            Ok(Entry::Problem(piece)) => Some(Ok(*piece)),
            Ok(Entry::Mark(_)) => None,
            Err(error) => Some(Err(error)),
        })
    }

    fn json_entry(&mut self, first: u8) -> Entry {
        let fresh = match first {
            b'{' | b'[' | b'"' => {
                let mut scan = JsonScan::default();
                scan.indent = if self.in_array { self.input.column - 1 } else { 0 };
                (scan.one_per_line, scan.eager) = (self.one_per_line, self.unclosed_value);
                Scan::Json(scan)
            }
            _ if self.in_array => Scan::Item,
            _ => Scan::Line,
        };
        let mut scan = fresh;
        let end = self.end(&mut scan);
        // Among results in text, a failed problem has left its error as JSON.
        let is_error = !self.seen_json
            && end < ERROR_BYTES
            && memchr::memmem::find(&self.input.bytes()[..end], br#""error": {"kind""#).is_some();
        self.tables.printed_lines |= is_error;
        self.seen_json = !is_error;
        self.problem(Piece { json: true, ..Piece::default() }, end, fresh, scan)
    }

    /// `None` after a declaration.
    fn text_entry(&mut self) -> Option<Entry> {
        let (ahead, mut piece) = (self.tables.look(&mut self.input, &mut self.comments), Piece::default());
        let is_whole = self.input.interruption.is_none();
        let end = match ahead {
            Ahead::Declaration(end, doubt) => {
                self.tables.note(doubt);
                self.tables.in_program = true;
                self.input.skip(end);
                return None;
            }
            Ahead::Closer => {
                // The list is whole, so a wait for what follows it does not count.
                self.input.interruption = None;
                return Some(Entry::Mark(self.tables.close(&mut self.input)));
            }
            Ahead::Text(found, around) => {
                if let (Stop::Opener(opener), true) = (found.stop, is_whole) {
                    return Some(Entry::Mark(self.tables.open(&mut self.input, &found, opener)));
                }
                let start = self.tables.describe(&mut piece, &mut self.input, &found, around);
                if !is_whole {
                    return Some(self.problem(piece, found.end, Scan::Text, Scan::Rest));
                }
                if found.stop == Stop::Terminator {
                    self.tables.cut_off();
                }
                self.input.skip(start);
                found.end - start
            }
        };
        Some(self.problem(piece, end, Scan::Text, Scan::Rest))
    }

    /// Takes the problem whose scan went from `fresh` to `advanced` and stopped at `end`.
    fn problem(&mut self, mut piece: Piece, end: usize, fresh: Scan, advanced: Scan) -> Entry {
        (piece.line, piece.column) = (self.input.line, self.input.column);
        piece.bytes = match self.input.interruption.take() {
            None => self.input.take(end),
            Some(interruption) => {
                let head = self.input.bytes()[..end.min(HEAD_BYTES)].to_vec();
                piece.failure = Some(self.abandon(interruption, fresh, advanced, end));
                head
            }
        };
        piece.waited = self.timeout.map_or(Duration::ZERO, |_| self.started.elapsed());
        Entry::Problem(Box::new(piece))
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
                self.tables.cut_off();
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
            if matches!(scan, Scan::Text) {
                scan = Scan::Rest;
                self.tables.cut_off();
            }
            end = self.end(&mut scan);
        }
        self.input.take(end);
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
            b'\n' | b'\r' if self.lines && self.tables.in_list() => None,
            b' ' | b'\t' | b'\n' | b'\r' | b'\x0c' => Some(1),
            b',' if self.seen_json || self.tables.in_list() || self.tables.after_rule => Some(1),
            b'\\' if self.input.has(1, b"\n") || self.input.has(1, b"\r") => Some(1),
            _ if self.tables.in_list() => self.comments.end(&mut self.input, 0),
            b';' | b':' => Some(1),
            b'$' if self.input.column > 1 && matches!(self.input.peek(1), None | Some(b'\n' | b'\r')) => {
                Some(1)
            }
            b'[' if !self.in_array && starts_json(&mut self.input, byte) => Some(1),
            b']' if self.in_array => Some(1),
            b'`' if self.input.has(0, MARKDOWN_FENCE) => Some(self.input.line_end(0)),
            // A comment of FORM.
            b'*' if !self.lines && self.starts_form_comment() => Some(self.input.line_end(0)),
            b'#' => {
                let end = self.input.line_end(0);
                self.tables.note(comments::instruction_doubt(&self.input.bytes()[..end]));
                Some(end)
            }
            _ => (FILLERS.iter().find(|filler| self.input.has(0, filler)).map(|filler| filler.len()))
                .or_else(|| self.comments.end(&mut self.input, 0))
                .or_else(|| comments::chatter_end(&mut self.input)),
        }
    }

    /// After an expression, `*x` is more likely a stray part of it.
    fn starts_form_comment(&mut self) -> bool {
        let starts_operand = |next: u8| next.is_ascii_alphanumeric() || next == b'(';
        self.tables.in_program
            || self.input.column == 1 && (!self.anything || !self.input.peek(1).is_some_and(starts_operand))
    }

    fn end(&mut self, scan: &mut Scan) -> usize {
        match scan {
            Scan::Json(scan) => self.json_end(scan),
            Scan::Item => self.input.find(1, |byte| b",]\n".contains(&byte)),
            Scan::Line => self.input.line_end(0),
            Scan::Text => match self.tables.look(&mut self.input, &mut self.comments) {
                Ahead::Declaration(end, _) => end,
                // A list that turns out to start here is read as any other.
                Ahead::Text(found, _) if !matches!(found.stop, Stop::Opener(_)) => found.end,
                _ => 0,
            },
            Scan::Rest => {
                let around = Surroundings { headless: true, ..Surroundings::default() };
                boundary::find(&mut self.input, &mut self.comments, around).end
            }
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
            let pieces: Vec<Piece> = splitter.pieces().collect::<Result<_>>().unwrap();
            assert_eq!(pieces.len(), 2);
            assert!(pieces[0].failure.as_ref().unwrap().message().contains("limit"));
            assert_eq!((&pieces[1].bytes[..], &pieces[1].failure), (next.as_bytes(), &None));
        }
    }
}
