//! The tokens of an expression, in the spellings of the common algebra systems and of LaTeX.
//!
//! Names are read in `lexer/name.rs`, numbers in `lexer/number.rs`, and what lies between tokens in `lexer/gap.rs`.

mod gap;
mod name;
mod number;

use std::borrow::Cow;
use std::ops::Range;

use super::document::{Text, quoted};
use super::terms::Term;
use super::words::{GREEK, is_among, names_a_letter};
use crate::arith::Integer;
use crate::base::{Error, Result};

#[derive(Debug)]
pub(super) enum Token<'a> {
    Number(Term),
    Name(Cow<'a, str>),
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    /// A whole exponent in superscript characters.
    Superscript(Integer),
    /// With the bracket that will close it.
    Open(char),
    Close(char),
    Comma,
    /// LaTeX's `\frac`.
    Fraction,
    /// `√` or `\sqrt`, with its index.
    Root(u32),
    End,
}

/// The strongest separator that was skipped before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    /// A character of no width.
    Invisible,
    Space,
    /// LaTeX's `\quad`.
    Wide,
    /// The start or the end of a formula in LaTeX.
    Formula,
    Line,
}

#[derive(Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) token: Token<'a>,
    pub(super) start: usize,
    pub(super) gap: Gap,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn starts_name(character: char) -> bool {
    // Modifier letters such as `ⁿ` and `ˆ` are alphabetic, but are meant as powers.
    let raised = matches!(character, 'ª' | 'º' | 'ⁿ' | 'ⁱ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d61}');
    character == '_' || character.is_alphabetic() && !raised
}

fn continues_name(character: char) -> bool {
    starts_name(character) || matches!(character, '0'..='9' | '₀'..='₉')
}

fn starts_with_digit(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_digit)
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub(super) text: &'a Text<'a>,
    source: &'a str,
    pub(super) at: usize,
    /// The tail of the last number, if it could also be a variable: `e3` of `2e3`, or `e` of `2e-3`.
    pub(super) doubtful_exponent: Option<&'a str>,
    /// How else the last number could have been meant.
    pub(super) number_doubt: Option<String>,
    /// Where a `$` has opened a formula that is not yet closed.
    pub(super) open_dollar: Option<usize>,
    /// The `_{1}` of `x^{2}_{1}`, which has been read with its name.
    late_index: Range<usize>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a Text<'a>) -> Self {
        Self {
            text,
            source: &text.value,
            at: 0,
            doubtful_exponent: None,
            number_doubt: None,
            open_dollar: None,
            late_index: 0..0,
        }
    }

    pub(super) fn blame(&self, offset: usize, error: Error) -> Error {
        self.text.blame(offset, error)
    }

    /// The text from `start` up to here.
    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.source[start..self.at]
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub(super) fn eat_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !accept(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// A backslash at the end of a line joins it to the next.
    fn eat_continuation(&mut self) -> bool {
        self.rest().starts_with('\\') && (self.eat("\\\n") || self.eat("\\\r\n") || self.eat("\\\r"))
    }

    /// The `Alpha` of Mathematica's `\[Alpha]`, if that stands here.
    fn named_character(&self) -> Option<&'a str> {
        let inner = self.rest().strip_prefix("\\[")?;
        let (word, after) = inner.split_at(inner.bytes().take_while(u8::is_ascii_alphabetic).count());
        (!word.is_empty() && after.starts_with(']')).then_some(word)
    }

    /// The letters after the backslash that stands here.
    fn command_word(&self) -> Option<&'a str> {
        let command = self.rest().strip_prefix('\\')?;
        Some(&command[..command.bytes().take_while(u8::is_ascii_alphabetic).count()])
    }

    pub(super) fn next(&mut self) -> Result<Lexeme<'a>> {
        let gap = self.skip_blanks();
        let start = self.at;
        let token = self.token().map_err(|error| self.text.blame(start, error))?;
        Ok(Lexeme { token, start, gap })
    }

    fn token(&mut self) -> Result<Token<'a>> {
        let Some(first) = self.rest().chars().next() else { return Ok(Token::End) };
        let after = &self.rest()[first.len_utf8()..];
        let before = &self.source[..self.at];
        let token = match first {
            '0'..='9' => return self.number(),
            '.' if starts_with_digit(after) && !before.ends_with(starts_name) => return self.number(),
            // A method of Sage or SymPy that keeps the value.
            '.' if matches!(after.trim_end(), "factor()" | "expand()") => Token::End,
            '\\' => return self.command(),
            '*' if self.eat("**") => return Ok(Token::Caret),
            // Julia writes a rational number as `1//2`.
            '/' if self.eat("//") => {
                let rational =
                    before.ends_with(|last: char| last.is_ascii_digit()) && starts_with_digit(self.rest());
                let fault = || Error::input("`//` could be a division or a comment; write `/` or `#`");
                return rational.then_some(Token::Divide).ok_or_else(fault);
            }
            '+' | '＋' => Token::Plus,
            '-' if !after.starts_with('>') => Token::Minus,
            '−' | '–' | '‐' | '‑' | '－' => Token::Minus,
            '*' | '·' | '×' | '⋅' | '∙' | '∗' | '\u{2062}' => Token::Times,
            '/' | '÷' | '∕' | '⁄' => Token::Divide,
            '^' | 'ˆ' => Token::Caret,
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(first),
            ',' => Token::Comma,
            '√' => Token::Root(2),
            '%' if after.starts_with('i') && !after[1..].starts_with(continues_name) => {
                self.at += 1;
                Token::Name("%i".into())
            }
            ';' if after.trim_start().is_empty() => Token::End,
            _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => return self.superscript(),
            _ if starts_name(first) => return self.name(self.at).map(Token::Name),
            _ => return Err(self.unexpected(self.at)),
        };
        self.at += first.len_utf8();
        Ok(token)
    }

    fn command(&mut self) -> Result<Token<'a>> {
        if let Some(word) = self.named_character() {
            if names_a_letter(word) {
                return self.name(self.at).map(Token::Name);
            }
            self.at += word.len() + 3;
            return match word {
                "Times" | "InvisibleTimes" => Ok(Token::Times),
                "Divide" => Ok(Token::Divide),
                _ => Err(Error::input(format!(
                    "Mathematica's character {} is neither a letter nor an operator of a polynomial",
                    quoted(&format!("\\[{word}]"))
                ))),
            };
        }
        self.at += 1;
        let start = self.at;
        match self.eat_while(|character| character.is_ascii_alphabetic()) {
            "cdot" | "times" | "ast" => Ok(Token::Times),
            "div" => Ok(Token::Divide),
            "sqrt" if self.eat("[") => {
                let index = self
                    .eat_while(|digit| digit.is_ascii_digit())
                    .parse()
                    .ok()
                    .filter(|&index| index > 1 && self.eat("]"));
                index
                    .map(Token::Root)
                    .ok_or_else(|| Error::input("the index of `\\sqrt` must be an integer above 1"))
            }
            "sqrt" => Ok(Token::Root(2)),
            "frac" | "dfrac" | "tfrac" => Ok(Token::Fraction),
            "" if self.eat("{") => Ok(Token::Open('}')),
            "" if self.eat("}") => Ok(Token::Close('}')),
            word if is_among(word, GREEK) && self.rest().starts_with('_') => {
                self.name(start).map(Token::Name)
            }
            word if is_among(word, GREEK) => Ok(Token::Name(self.with_late_index(word.into()))),
            word => {
                Err(Error::input(format!("{} has no meaning in a polynomial", quoted(&format!("\\{word}")))))
            }
        }
    }

    /// The text from `start` through a run of accepted characters, which may go on over joined lines.
    fn wrapped_run(&mut self, start: usize, accept: fn(char) -> bool) -> Cow<'a, str> {
        self.eat_while(accept);
        let mut run = Cow::Borrowed(&self.source[start..self.at]);
        loop {
            let end = self.at;
            if self.eat_continuation() {
                // FORM indents the rest of a long number.
                if !accept('x') {
                    self.eat_while(|character| character == ' ');
                }
                let more = self.eat_while(accept);
                if !more.is_empty() {
                    run.to_mut().push_str(more);
                    continue;
                }
            }
            self.at = end;
            return run;
        }
    }

    /// The error for the character at an offset, with what it most likely means.
    pub(super) fn unexpected(&self, at: usize) -> Error {
        let (before, rest) = self.source.split_at(at);
        let (character, after) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
        let word = &after[..after.find(|next| !continues_name(next)).unwrap_or(after.len())];
        let between_digits = before.ends_with(|last: char| last.is_ascii_digit()) && starts_with_digit(after);
        let after_operand = before.trim_end().ends_with(|last| continues_name(last) || ")]}".contains(last));
        let advice = match character {
            "%" if is_among(word, "e pi gamma phi") => {
                let constant = quoted(&format!("%{word}"));
                return Error::input(format!(
                    "{constant} is a constant of Maxima that is not a rational number"
                ));
            }
            "%" if after_operand => ": to work modulo a prime, give --field",
            "%" => ": it stands for an earlier result, which has to be written out",
            "," if between_digits => ": a decimal is written with a point, and a number has no separators",
            "," => ": end each expression with `;`, or put braces around the list",
            "=" => ": for an equation, give the difference of its sides",
            ";" => ": only one expression can stand here",
            "-" => return Error::input("`->` makes a rule, which can stand only alone or in a list"),
            "`" if before.ends_with(|last: char| last.is_ascii_digit() || last == '.') => {
                ": a number with a precision is not exact"
            }
            "`" => ": a variable of FORM's preprocessor has to be written out",
            "?" if after_operand && before.ends_with(continues_name) => {
                ": a pattern can stand only on the left of a rule"
            }
            "." if before.ends_with('/') => ": rules are not applied, so apply them first",
            "." if after_operand && after.starts_with(char::is_alphabetic) => {
                ": --functions takes a scalar product as a variable"
            }
            "$" if after.starts_with('.') => ": give Magma's generators names, as in `P<x, y> := ...`",
            "." if starts_with_digit(after) => {
                ": give a generator such as `R.1` a name, as in `R<x, y> := ...`"
            }
            "$" => ": it may enclose a formula of LaTeX, but cannot be part of a name",
            "\u{1b}" => ": the text has a terminal's colour codes, so save it without them",
            "\0" => ": the input is not text in UTF-8, UTF-16 or Windows-1252",
            _ => "",
        };
        Error::input(format!("unexpected character {}{advice}", quoted(character)))
    }
}
