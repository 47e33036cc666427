//! Comments, and the other lines that a system prints around an expression.

use super::lookahead::Lookahead;
use super::words::{WRAPPERS, is_among};

/// The starts of FORM's banner, instructions and closing times, and of Macaulay2's type of a result.
/// In these patterns a space stands for one or more, and `0` for a number.
const CHATTER: [&str; 9] = [
    "FORM 0",
    "TFORM 0",
    ".end",
    ".sort",
    ".store",
    ".global",
    "0 sec out of",
    "0 sec + 0 sec",
    TYPE_OF_RESULT,
];
const TYPE_OF_RESULT: &str = "o0 : ";

/// The instructions of FORM's preprocessor that choose or add text.
const INSTRUCTIONS: &str = "if ifdef ifndef elseif else switch case do include call";

pub(super) const MARKDOWN_FENCE: &[u8] = b"```";

/// FORM's statistics start like this, and fill three lines.
const STATISTICS: [&str; 2] = ["Time = 0 sec", "WTime = 0 sec"];

/// Looks no further than the text matches, so that it never waits for more than a problem's own text.
fn matches(input: &mut Lookahead, mut at: usize, pattern: &str) -> bool {
    pattern.bytes().all(|wanted| {
        let start = at;
        at = match wanted {
            b' ' => input.past_spaces(at).0,
            b'0' => input.find(at, |byte| !byte.is_ascii_digit() && byte != b'.'),
            _ => at + usize::from(input.peek(at) == Some(wanted)),
        };
        at > start
    })
}

/// The end of the lines at the start that hold no problem, if there are such.
pub(super) fn chatter_end(input: &mut Lookahead) -> Option<usize> {
    if CHATTER.iter().any(|pattern| matches(input, 0, pattern)) {
        return Some(input.line_end(0));
    }
    STATISTICS.iter().any(|pattern| matches(input, 0, pattern)).then_some(())?;
    let mut end = input.line_end(0);
    for words in [" Terms ", " Bytes used "] {
        let start = input.find(end, |byte| byte != b'\n' && byte != b'\r');
        let next_end = input.line_end(start);
        if memchr::memmem::find(&input.bytes()[start..next_end], words.as_bytes()).is_some() {
            end = next_end;
        }
    }
    Some(end)
}

pub(super) fn line_gives_type(input: &mut Lookahead, at: usize) -> bool {
    input.peek(at) == Some(b'o') && matches(input, at, TYPE_OF_RESULT)
}

#[derive(Clone, Copy, Default)]
pub(super) struct Comments {
    /// A block comment must end on its line.
    pub(super) lines: bool,
    /// One ran to the end of the stream, so searching again would be in vain.
    unclosed: bool,
    /// The same for comments within comments, which from then on do not count.
    flat: bool,
}

impl Comments {
    /// The end of the comment that starts at `at`, if one does. Since `%` and `//` are operators in
    /// some languages, they open a comment only where they are unlikely to be meant as one.
    pub(super) fn end(&mut self, input: &mut Lookahead, at: usize) -> Option<usize> {
        let byte = input.peek(at)?;
        let before = &input.bytes()[..at];
        let after_space = before.last().is_some_and(u8::is_ascii_whitespace);
        let opens_line = matches!(byte, b'%' | b'/') && opens_line(before);
        let to_line_end = match byte {
            b'#' => true,
            b'%' => opens_line && !input.peek(at + 1).is_some_and(|next| next.is_ascii_alphanumeric()),
            b'/' if input.has(at, b"//") => {
                if let Some(end) = postfix_wrapper_end(input, at + 2).filter(|_| after_space && !opens_line) {
                    return Some(end);
                }
                opens_line || after_space && !matches!(input.past_spaces(at + 2).1, Some(b'0'..=b'9' | b'('))
            }
            b'/' if input.has(at, b"/*") => return self.block_end(input, at + 2, b"*/"),
            b'(' if input.has(at, b"(*") => return self.block_end(input, at + 2, b"*)"),
            _ => false,
        };
        to_line_end.then(|| input.line_end(at))
    }

    /// Mathematica's comments nest. If they do not match, the first closer ends the comment.
    fn block_end(&mut self, input: &mut Lookahead, start: usize, closer: &[u8]) -> Option<usize> {
        let (mut at, mut depth, mut first_end) = (start, 1, None);
        while !self.unclosed {
            at = input.search(at, |bytes| memchr::memchr2(b'*', b'\n', bytes));
            match input.peek(at) {
                None if input.interruption.is_some() => break,
                None if first_end.is_some() => {
                    self.flat = true;
                    break;
                }
                None => self.unclosed = true,
                Some(b'\n') if self.lines => break,
                _ if input.has(at, closer) => {
                    (at, depth) = (at + closer.len(), depth - 1);
                    if depth == 0 {
                        return Some(at);
                    }
                    first_end = first_end.or(Some(at));
                }
                Some(b'*')
                    if closer == b"*)" && !self.flat && at > start && input.bytes()[at - 1] == b'(' =>
                {
                    (at, depth) = (at + 1, depth + 1);
                }
                _ => at += 1,
            }
        }
        first_end
    }
}

/// The end of the word in Mathematica's `f // Together,` where more of a list follows it.
fn postfix_wrapper_end(input: &mut Lookahead, at: usize) -> Option<usize> {
    let start = input.past_spaces(at).0;
    let end = input.find(start, |byte| !byte.is_ascii_alphabetic());
    let word = String::from_utf8_lossy(&input.bytes()[start..end]);
    let is_wrapper = word.starts_with(char::is_uppercase) && is_among(&word.to_lowercase(), WRAPPERS);
    (is_wrapper && input.past_spaces(end).1.is_some_and(|next| b",;}".contains(&next))).then_some(end)
}

/// A warning, if a line that starts with `#` is an instruction that changes what FORM reads.
pub(super) fn instruction_doubt(line: &[u8]) -> Option<&'static str> {
    let word = line[1..].split(|byte| !byte.is_ascii_alphabetic()).next()?;
    is_among(&String::from_utf8_lossy(word).to_lowercase(), INSTRUCTIONS).then_some(
        "an instruction of FORM's preprocessor is skipped: all branches are read, and nothing is included or repeated",
    )
}

fn opens_line(before: &[u8]) -> bool {
    before.iter().rfind(|byte| !b" \t".contains(byte)).is_none_or(|byte| b"\n\r".contains(byte))
}

/// A warning, if a comment after this part of an expression could be more of the expression.
pub(super) fn doubt(before: &[u8], comment: &[u8]) -> Option<&'static str> {
    let after_operand = || !b"+-*/^(=".contains(before.trim_ascii_end().last().unwrap_or(&b'('));
    match comment {
        [b'#', ..] if opens_line(before) => instruction_doubt(comment),
        _ if opens_line(before) => None,
        // Mathematica's `f // Factor` is `f`.
        [b'/', b'/', rest @ ..] if after_operand() => {
            let is_wrapper = is_among(&String::from_utf8_lossy(rest).trim().to_lowercase(), WRAPPERS);
            (!is_wrapper).then_some("`//` is read as the start of a comment; a division is written `/`")
        }
        [b'#', b'0'..=b'9' | b'^', ..] => Some("`#` is read as the start of a comment, not as a variable"),
        _ => None,
    }
}
