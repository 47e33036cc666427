//! Finds where a problem in plain text ends, and whether it is a rule or opens a list.
//!
//! Brackets at the start of a value open a list if a comma or a rule stands directly in them. Otherwise they
//! group, as in `[x + 1]*y`.

use super::printed;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::comments::{self, Comments, MARKDOWN_FENCE};
use super::json_end::line_starts_problem;
use super::labels::{is_call, label_of};
use super::landmarks::{LEFT_BYTES, first_special, first_structural};
use super::lookahead::Lookahead;
use super::statements::{line_starts_definition, line_starts_rule, starts_kira_term};

/// Each level of a list reads its first element again, so deeper brackets only group.
const LIST_DEPTH: usize = 64;

const NAMED_ARROW: &[u8] = b"\\[Rule]";

/// What the text before a problem says about it.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// How many lists are open, and what closes the innermost.
    pub(super) depth: usize,
    pub(super) closer: &'static str,
    /// It starts like a rule of FORM.
    pub(super) statement: bool,
    /// It stands in a FORM program, where square brackets hold names.
    pub(super) in_program: bool,
    /// Its start has been dropped, so its brackets mean nothing.
    pub(super) headless: bool,
    /// Earlier lines were whole results.
    pub(super) printed_lines: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Stop {
    /// The problem ends, and so does every list.
    #[default]
    Terminator,
    /// The problem ends, and its list or table may go on.
    Separator,
    /// No problem, but the start of a list.
    Opener(&'static str),
}

#[derive(Default)]
pub(super) struct Boundary {
    pub(super) end: usize,
    pub(super) stop: Stop,
    /// The `->`, `:>`, `=` or `:=` after a left side.
    pub(super) sign: Option<Range<usize>>,
    /// Its lines are the terms of one of Kira's equations.
    pub(super) summed_lines: bool,
    /// It is a whole result on one line, and so is the next.
    pub(super) printed_line: bool,
    pub(super) fault: Option<&'static str>,
    /// The first comment that could be meant otherwise.
    pub(super) doubt: Option<(usize, &'static str)>,
}

struct Bracket {
    at: usize,
    closer: u8,
    /// Only such brackets stand before it in its value, so it may open a list.
    leading: bool,
    /// It follows no name, so it holds no comma.
    groups: bool,
    last_comma: Option<usize>,
}

struct Search<'a> {
    input: &'a mut Lookahead,
    comments: &'a mut Comments,
    around: Surroundings,
    found: Boundary,
    open: Vec<Bracket>,
    /// Where a value starts, unless more than its leading brackets have been seen.
    value: Option<usize>,
    has_arrow: bool,
    /// A bracket closed that was never opened.
    unbalanced: bool,
    /// The last line break outside brackets that a new rule could follow.
    last_break: Option<usize>,
    /// It is neither a list nor a rule, so only its end is looked for.
    plain: bool,
    kira: bool,
    /// A second line of the expression has begun.
    is_wrapped: bool,
}

/// Where to go on, or where the search ends.
type Step = ControlFlow<(usize, Stop), usize>;

/// The boundary of the text at the start. Its comments are overwritten with spaces.
pub(super) fn find(input: &mut Lookahead, comments: &mut Comments, around: Surroundings) -> Boundary {
    let kira = around.depth == 0 && starts_kira_term(input, 0);
    let mut search = Search {
        input,
        comments,
        around,
        found: Boundary::default(),
        open: Vec::new(),
        value: Some(0),
        has_arrow: false,
        unbalanced: false,
        last_break: None,
        plain: around.headless,
        kira,
        is_wrapped: around.headless || around.depth > 0 || around.in_program,
    };
    let mut at = 0;
    loop {
        match search.step(at) {
            Continue(next) => at = next,
            Break((end, stop)) => return Boundary { end, stop, ..search.found },
        }
    }
}

impl Search<'_> {
    fn is_statement(&self) -> bool {
        self.around.statement && self.found.sign.is_some()
    }

    fn may_be_list(&self) -> bool {
        self.open.first().is_some_and(|bracket| bracket.leading)
    }

    /// Whether a comma can end the problem.
    fn is_element(&self) -> bool {
        self.around.depth > 0 || self.has_arrow || self.may_be_list()
    }

    fn before(&self, at: usize) -> Option<u8> {
        self.input.bytes()[..at].last().copied()
    }

    fn step(&mut self, at: usize) -> Step {
        self.plain |= at > LEFT_BYTES && !self.is_element();
        let at = self.input.search(at, if self.plain { first_special } else { first_structural });
        let Some(byte) = self.input.peek(at) else { return Break((at, Stop::Terminator)) };
        match byte {
            // Mathematica's condition, `/;`.
            b';' if self.is_element() && self.before(at) == Some(b'/') => Continue(at + 1),
            b';' => Break((at, Stop::Terminator)),
            b':' if matches!(self.input.past_spaces(at + 1).1, None | Some(b'\n' | b'\r' | b'#')) => {
                Break((at, Stop::Terminator))
            }
            b'\\' if !self.plain && self.input.has(at, NAMED_ARROW) => self.arrow(at..at + NAMED_ARROW.len()),
            b'\\' => Continue(self.escape_end(at)),
            b'\n' | b'\r' => self.line_break(at, byte),
            _ => match self.comments.end(self.input, at) {
                // The end of this comment is not known yet.
                Some(_) if self.input.interruption.is_some() => Break((at, Stop::Terminator)),
                Some(end) => {
                    let (before, comment) = self.input.bytes()[..end].split_at(at);
                    let doubt = || Some((at, comments::doubt(before, comment)?));
                    self.found.doubt = self.found.doubt.or_else(doubt);
                    self.input.blank(at..end);
                    Continue(end)
                }
                None if self.plain => Continue(at + 1),
                None => self.structure(at, byte),
            },
        }
    }

    /// The end of `\,`, of `\[Alpha]` or of a joined line.
    fn escape_end(&mut self, at: usize) -> usize {
        if self.input.has(at + 1, b"[") {
            let end = self.input.find(at + 2, |byte| !byte.is_ascii_alphabetic());
            return end + usize::from(self.input.has(end, b"]"));
        }
        at + 2 + usize::from(self.input.has(at + 1, b"\r\n"))
    }

    fn line_break(&mut self, at: usize, byte: u8) -> Step {
        let (is_statement, next) = (self.is_statement(), at + 1);
        let input = &mut *self.input;
        if self.comments.lines
            || line_starts_problem(input, next, 0)
            || input.has(next, b"{\"error\"")
            || byte == b'\n' && (input.has(next, MARKDOWN_FENCE) || comments::line_gives_type(input, next))
            || is_statement && (line_starts_rule(input, next) || input.has(next, b".sort"))
        {
            return Break((at, Stop::Terminator));
        }
        let is_definition = self.found.sign.is_some() && !self.has_arrow && self.around.depth == 0;
        if is_definition && !is_statement && line_starts_definition(input, next) {
            return Break((at, Stop::Terminator));
        }
        if (is_statement || is_definition && self.around.in_program) && input.has(next, b"*") {
            let end = input.line_end(next);
            if input.interruption.is_none() {
                input.blank(next..end);
            }
            return Continue(end);
        }
        let starts_line = byte == b'\n' && !matches!(input.peek(next), None | Some(b'#' | b'\n' | b'\r'));
        if starts_line && !std::mem::replace(&mut self.is_wrapped, true) {
            let seen = self.around.printed_lines;
            if (seen || !(self.kira && starts_kira_term(input, next))) && printed::ends_at(input, at, seen) {
                self.found.printed_line = true;
                return Break((at, Stop::Terminator));
            }
        }
        if self.kira && self.found.sign.is_none() && byte == b'\n' && starts_kira_term(input, next) {
            let term = input.bytes()[..at].trim_ascii_end();
            if term.ends_with(b")") {
                self.found.summed_lines = true;
                if input.bytes()[term.len()..at].contains(&b'\n') {
                    return Break((at, Stop::Separator));
                }
            }
        }
        if self.has_arrow && self.open.is_empty() && input.past_spaces(next).1.is_some_and(starts_word) {
            self.last_break = Some(at);
        }
        Continue(next)
    }

    fn structure(&mut self, at: usize, byte: u8) -> Step {
        match (self.before(at), byte) {
            (_, b'(' | b'[' | b'{') => self.opening(at, byte),
            (_, b')' | b']' | b'}') => self.closing(at, byte),
            (Some(b'<'), b'|') if self.open.is_empty() && self.value_before(at) == Some(b"<") => {
                Break((at - 1, Stop::Opener("<|")))
            }
            (_, b'|') if self.around.closer == "|>" && self.input.has(at, b"|>") => self.list_end(at),
            (_, b',') => self.comma(at),
            (Some(b'-' | b':'), b'>') if !self.around.statement => self.arrow(at - 1..at + 1),
            (Some(b'<' | b'>' | b'!' | b'='), b'=') => Continue(at + 1),
            (_, b'=') if !self.input.has(at + 1, b"=") => self.equals(at),
            (_, b'"') => {
                let mut end = at;
                loop {
                    end = self.input.find(end + 1, |byte| byte == b'"' || byte == b'\n');
                    match self.input.peek(end) {
                        Some(b'"') => return Continue(end + 1),
                        Some(_) if self.input.bytes()[..end].trim_ascii_end().ends_with(b"\\") => {}
                        _ => return Continue(at + 1),
                    }
                }
            }
            _ => Continue(at + 1),
        }
    }

    /// What the current value has before `at`, if that is its first bracket.
    fn value_before(&self, at: usize) -> Option<&[u8]> {
        let text = self.input.bytes()[self.value?..at].trim_ascii();
        Some(text.strip_prefix(b"\\").filter(|rest| !rest.starts_with(b"[")).unwrap_or(text).trim_ascii())
    }

    fn opening(&mut self, at: usize, byte: u8) -> Step {
        let has_room = self.around.depth + self.open.len() < LIST_DEPTH && !self.around.statement;
        let before = self.value_before(at).filter(|_| has_room);
        for opener in ["Dispatch[", "Association["] {
            if byte == b'[' && self.open.is_empty() && before == opener.as_bytes().strip_suffix(b"[") {
                return Break((at + 1 - opener.len(), Stop::Opener(opener)));
            }
        }
        let leading =
            before.is_some_and(<[u8]>::is_empty) && (byte == b'{' || byte == b'[' && !self.around.in_program);
        let last = self.input.bytes()[..at].trim_ascii_end().last();
        let groups = byte == b'(' && last.is_none_or(|last| b"+-*/^([{,>=".contains(last));
        let closer = if byte == b'(' { b')' } else { byte + 2 };
        self.open.push(Bracket { at, closer, leading, groups, last_comma: None });
        self.value = leading.then_some(at + 1);
        Continue(at + 1)
    }

    fn closing(&mut self, at: usize, byte: u8) -> Step {
        self.value = None;
        let nearest = self.open.iter().rev().take(LIST_DEPTH).position(|bracket| bracket.closer == byte);
        let Some(index) = nearest.map(|inner| self.open.len() - 1 - inner) else {
            if self.around.closer.as_bytes() == [byte] {
                return self.list_end(at);
            }
            self.unbalanced = true;
            return Continue(at + 1);
        };
        // Braces around a whole value are a list of one element, or of none.
        if index == 0 && self.may_be_list() && (byte == b'}' || self.around.closer == "]") {
            let follows: &[u8] = if self.around.depth > 0 { b",}]|" } else { b";" };
            if self.next_token(at + 1).0.is_none_or(|next| follows.contains(&next)) {
                return self.separator(at);
            }
        }
        self.unbalanced |= index + 1 < self.open.len();
        self.open.truncate(index);
        Continue(at + 1)
    }

    /// The first byte from `at` outside blanks and comments, and whether it is on a later line.
    fn next_token(&mut self, mut at: usize) -> (Option<u8>, bool) {
        let mut later = false;
        loop {
            match self.input.peek(at) {
                Some(b'\n' | b'\r') if self.comments.lines => return (None, true),
                Some(byte) if byte.is_ascii_whitespace() => (at, later) = (at + 1, later || byte == b'\n'),
                byte => match self.comments.end(self.input, at) {
                    Some(end) => at = end,
                    None => return (byte, later),
                },
            }
        }
    }

    /// The list ends at `at` only if what follows allows it. Otherwise its last element would be misread.
    fn list_end(&mut self, at: usize) -> Step {
        let ends = match self.next_token(at + self.around.closer.len()) {
            (None | Some(b';' | b':' | b'$'), _) => true,
            (Some(next), _) if self.around.depth > 1 => b",{}]|".contains(&next),
            (Some(next), later) => later && !b"+-/^,)]}".contains(&next),
        };
        if ends {
            return Break((at, Stop::Separator));
        }
        self.found.fault.get_or_insert(
            "text follows a bracket that would close the list: \
             either the bracket is one too many, or this is an operation on a list, which is not supported",
        );
        self.unbalanced = true;
        Continue(at + 1)
    }

    /// A comma at `at` ends an element, and so shows that a leading bracket opens a list.
    fn separator(&self, at: usize) -> Step {
        match self.open.first() {
            Some(first) if first.leading => {
                Break((first.at, Stop::Opener(if first.closer == b'}' { "{" } else { "[" })))
            }
            _ => Break((at, Stop::Separator)),
        }
    }

    fn comma(&mut self, at: usize) -> Step {
        let is_element = self.is_element();
        match self.open.last_mut() {
            Some(inner) if !inner.leading && !inner.groups => inner.last_comma = Some(at),
            _ if is_element => return self.separator(at),
            _ => {}
        }
        Continue(at + 1)
    }

    /// A broken left side makes no rule, so that it is never written back.
    fn ends_left_side(&self, at: usize) -> bool {
        let last = self.input.bytes()[..at].trim_ascii_end().last();
        !self.unbalanced && last.is_some_and(|last| !b"+-*/^".contains(last))
    }

    fn arrow(&mut self, sign: Range<usize>) -> Step {
        let (at, end) = (sign.start, sign.end);
        match self.open.last() {
            Some(inner) if inner.leading => return self.separator(at),
            // Unless this is an option, a call was never closed and the next rule has begun.
            Some(&Bracket { last_comma: Some(comma), .. }) if self.is_element() => {
                let left = self.input.bytes()[comma + 1..at].trim_ascii();
                let is_option =
                    matches!(left, [b'A'..=b'Z', rest @ ..] if rest.iter().all(u8::is_ascii_alphabetic));
                if !is_option && left.first().copied().is_some_and(starts_word) {
                    return self.separator(comma);
                }
            }
            Some(_) => {}
            None if self.found.sign.is_none() && self.ends_left_side(at) => {
                (self.found.sign, self.value, self.has_arrow) = (Some(sign), Some(end), true);
            }
            None => {
                if let Some(end) = self.last_break {
                    if self.around.depth > 0 {
                        self.found.fault.get_or_insert("the `,` after this rule is missing");
                    }
                    return Break((end, Stop::Separator));
                }
            }
        }
        Continue(end)
    }

    fn equals(&mut self, at: usize) -> Step {
        if self.open.last().is_some_and(|inner| inner.leading) {
            return self.separator(at);
        }
        if self.open.is_empty() && self.found.sign.is_none() && self.ends_left_side(at) && at <= LEFT_BYTES {
            let (head, start) = (self.input.bytes(), at - usize::from(self.before(at) == Some(b':')));
            let is_label = || self.around.depth == 0 && label_of(&head[..=at]).is_some();
            if self.around.statement || is_call(&head[..start], self.around.depth > 0) || is_label() {
                (self.found.sign, self.value) = (Some(start..at + 1), Some(at + 1));
            }
        }
        Continue(at + 1)
    }
}

fn starts_word(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii() || byte == b'\\' || byte == b'"'
}
