//! The lists and rules of a plain text, as it is cut into problems.

use super::boundary::{self, Boundary, Stop, Surroundings};
use super::comments::Comments;
use super::document::{Piece, printable};
use super::labels::{is_call, label_of};
use super::lookahead::Lookahead;
use super::printed;
use super::statements::{Statement, starts_kira_term, statement, words_and_left_side};
use crate::base::Error;
use crate::format::place::{Binding, Left, Mark, closer_of};
use crate::format::spelling::on_one_line;

const REMEMBERED_LABELS: usize = 32;

/// A label is looked for in so many bytes at the start of a problem.
const LABEL_BYTES: usize = 256;

struct List {
    closer: &'static str,
    /// The name of the rule that it is the value of, or a part of the value of.
    name: Option<String>,
    elements: usize,
}

#[derive(Default)]
pub(super) struct Tables {
    lists: Vec<List>,
    /// The lists have ended without their closing brackets.
    cut_off: bool,
    /// The text has shown itself to be a FORM program.
    pub(super) in_program: bool,
    /// The text has shown itself to have one result on each line.
    pub(super) printed_lines: bool,
    /// The last problem was a rule outside all lists, so a comma may follow.
    pub(super) after_rule: bool,
    /// One of Kira's equations has been seen.
    has_equations: bool,
    /// The names that the last few expressions were given.
    labels: Vec<String>,
    /// Warnings about what was skipped since the last problem.
    skipped: Vec<&'static str>,
}

/// What stands at the start of a plain text.
pub(super) enum Ahead {
    /// So many bytes that hold no problem, perhaps with a warning.
    Declaration(usize, Option<&'static str>),
    Closer,
    Text(Boundary, Surroundings),
}

impl Tables {
    pub(super) fn in_list(&self) -> bool {
        !self.lists.is_empty()
    }

    pub(super) fn cut_off(&mut self) {
        self.cut_off = self.in_list();
    }

    /// Keeps a warning for the next problem.
    pub(super) fn note(&mut self, doubt: Option<&'static str>) {
        self.skipped.extend(doubt.filter(|doubt| !self.skipped.contains(doubt)));
    }

    /// The end of a list that was cut off.
    pub(super) fn overdue_mark(&mut self) -> Option<Mark> {
        self.cut_off.then(|| self.lists.pop())?;
        self.cut_off = self.in_list();
        Some(Mark::Close)
    }

    /// Consumes nothing.
    pub(super) fn look(&self, input: &mut Lookahead, comments: &mut Comments) -> Ahead {
        let kind = if self.in_list() { None } else { statement(input, self.in_program, comments.lines) };
        if let Some(Statement::Skipped(end, doubt)) = kind {
            return Ahead::Declaration(end, doubt);
        }
        let around = Surroundings {
            depth: self.lists.len(),
            closer: self.lists.last().map_or("", |list| list.closer),
            statement: matches!(kind, Some(Statement::Rule)),
            in_program: self.in_program || matches!(kind, Some(Statement::Expression)),
            headless: false,
            printed_lines: self.printed_lines,
        };
        let mut found = boundary::find(input, comments, around);
        if matches!(kind, Some(Statement::Unsupported)) {
            found.fault =
                Some("this statement of FORM is not carried out; only rules and expressions are read");
        }
        if found.end == 0 && found.stop == Stop::Separator {
            Ahead::Closer
        } else {
            Ahead::Text(found, around)
        }
    }

    pub(super) fn close(&mut self, input: &mut Lookahead) -> Mark {
        input.skip(self.lists.pop().map_or(1, |list| list.closer.len()));
        Mark::Close
    }

    pub(super) fn open(&mut self, input: &mut Lookahead, found: &Boundary, opener: &'static str) -> Mark {
        let left = self.left_side(input.bytes(), found, false);
        let name = self.next_name(left.as_ref().filter(|left| left.binding != Binding::Label));
        self.lists.push(List { closer: closer_of(opener), name, elements: 0 });
        input.skip(found.end + opener.len());
        Mark::Open { left, opener }
    }

    /// Counts an element, and gives its name.
    fn next_name(&mut self, left: Option<&Left>) -> Option<String> {
        let position = self.lists.last_mut().and_then(|list| {
            list.elements += 1;
            Some(format!("{}[[{}]]", list.name.as_ref()?, list.elements))
        });
        left.map(|left| left.text.clone()).or(position)
    }

    fn left_side(&self, bytes: &[u8], found: &Boundary, statement: bool) -> Option<Left> {
        let sign = found.sign.clone()?;
        let head = printable(&on_one_line(&String::from_utf8_lossy(&bytes[..sign.start])));
        let (text, binding) = match &bytes[sign.clone()] {
            b":>" => (head, Binding::Arrow(":>")),
            _ if !bytes[sign.clone()].ends_with(b"=") || self.in_list() => (head, Binding::Arrow("->")),
            _ if statement => {
                let (words, left) = words_and_left_side(&head);
                (left.to_owned(), Binding::Statement(words.to_owned()))
            }
            _ if head.starts_with("Out[") || head.starts_with("In[") => return None,
            _ if is_call(head.as_bytes(), true) => (head, Binding::Label),
            _ => match label_of(&bytes[..sign.end]) {
                Some(label) => (label.starts_with(char::is_alphabetic).then_some(label)?, Binding::Label),
                None => (head.split_once(' ')?.1.trim().to_owned(), Binding::Label),
            },
        };
        Some(Left { text, binding })
    }

    /// Fills in what the text of a problem does not say itself. Returns the length of its left side and sign,
    /// which are no part of that text.
    pub(super) fn describe(
        &mut self,
        piece: &mut Piece,
        input: &mut Lookahead,
        found: &Boundary,
        around: Surroundings,
    ) -> usize {
        let left = self.left_side(input.bytes(), found, around.statement);
        let is_label = left.as_ref().is_none_or(|left| left.binding == Binding::Label);
        // The parser skips a common label itself.
        let label_end = found.sign.as_ref().map_or(found.end.min(LABEL_BYTES), |sign| sign.end);
        let label = label_of(&input.bytes()[..label_end]).filter(|_| is_label && !self.in_list());
        let start = found.sign.as_ref().filter(|_| label.is_none()).map_or(0, |sign| sign.end);
        let is_statement = around.statement && start > 0;
        self.in_program = around.in_program || is_statement;
        self.after_rule = !is_label && !self.in_list();
        self.has_equations |= found.summed_lines;

        piece.place.name = self.next_name(left.as_ref().filter(|_| start > 0));
        piece.place.left = left;
        let is_equation = self.has_equations && starts_kira_term(input, 0);
        piece.place.in_table = start > 0 || self.in_list() || is_equation;
        piece.place.quoted = self.in_list() && blank_quotes(input, start, found.end);
        (piece.bracketed_names, piece.summed_lines) = (self.in_program, found.summed_lines);
        piece.doubts.extend(self.skipped.drain(..).map(|doubt| (0, doubt)));
        piece.doubts.extend(found.doubt.map(|(at, doubt)| (at.saturating_sub(start), doubt)));
        if found.printed_line && !std::mem::replace(&mut self.printed_lines, true) {
            piece.doubts.push((0, printed::DOUBT));
        }
        if found.summed_lines {
            piece.doubts.push((0, KIRA));
        } else if is_statement && input.peek(found.end) != Some(b';') {
            piece.doubts.push((0, "no `;` ends this statement, so it may be cut short"));
        }
        let unclosed = self.in_list() && found.stop == Stop::Terminator;
        let fault = unclosed.then_some("the list is never closed, so its last element may be cut short");
        piece.failure = found.fault.or(fault).map(Error::input);
        if !piece.place.in_table {
            piece.earlier_labels.clone_from(&self.labels);
        }
        if let Some(label) = label.filter(|label| !self.labels.contains(label)) {
            self.labels.truncate(REMEMBERED_LABELS - 1);
            self.labels.insert(0, label);
        }
        start
    }
}

const KIRA: &str =
    "the lines up to an empty one are added, as in Kira's equations; give --lines if each is a problem";

/// If the text from `start` to `end` is one string, overwrites its quotes with spaces.
fn blank_quotes(input: &mut Lookahead, start: usize, end: usize) -> bool {
    let text = &input.bytes()[start..end];
    if !matches!(text.trim_ascii(), [b'"', inner @ .., b'"'] if !inner.contains(&b'"')) {
        return false;
    }
    let quotes = [end - text.trim_ascii_start().len(), start + text.trim_ascii_end().len() - 1];
    quotes.into_iter().for_each(|at| input.blank(at..at + 1));
    true
}
