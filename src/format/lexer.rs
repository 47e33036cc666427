//! The tokens of an expression, in the spellings of the common algebra systems and of LaTeX.

use std::borrow::Cow;

use super::document::{Text, quoted};
use super::numbers::{digits_end, integer};
use super::terms::{Term, bounded_product};
use crate::base::{Error, Result, limits};
use crate::field::{Integer, Integers, Ring};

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
    /// LaTeX's `\frac`.
    Fraction,
    End,
}

#[derive(Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) token: Token<'a>,
    pub(super) start: usize,
    /// A line break stands between the previous token and this one.
    pub(super) on_new_line: bool,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

const LATEX_SPACING: &str =
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad displaystyle";

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi \
    rho varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell";

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

fn starts_name(character: char) -> bool {
    // Modifier letters such as `ⁿ` and `ˆ` are alphabetic, but are meant as powers.
    let raised = matches!(character, 'ª' | 'º' | 'ⁿ' | 'ⁱ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d61}');
    character == '_' || character.is_alphabetic() && !raised
}

fn continues_name(character: char) -> bool {
    starts_name(character) || matches!(character, '0'..='9' | '₀'..='₉')
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a Text<'a>,
    source: &'a str,
    pub(super) at: usize,
    /// The tail of the last number, if it could also be a variable: `e3` of `2e3`, or `e` of `2e-3`.
    pub(super) doubtful_exponent: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a Text<'a>) -> Self {
        Self { text, source: &text.value, at: 0, doubtful_exponent: None }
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

    /// Skips what means nothing, and returns whether that held a line break.
    pub(super) fn skip_blanks(&mut self) -> bool {
        let mut broken = false;
        while let Some(character) = self.rest().chars().next() {
            match character {
                '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => broken = true,
                '$' | '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => {}
                '\\' if self.eat_continuation() || self.eat_latex_spacing() => continue,
                '\\' if self.eat("\\\\") => {
                    broken = true;
                    self.eat_while(|character| character.is_whitespace() || character == '&');
                    continue;
                }
                _ if character.is_whitespace() => {}
                _ => break,
            }
            self.at += character.len_utf8();
        }
        broken
    }

    fn eat_latex_spacing(&mut self) -> bool {
        let command = &self.rest()[1..];
        let word = &command[..command.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let symbol = command.starts_with([',', ';', ':', '!', ' ', '(', ')', '[', ']'])
            && self.named_character().is_none();
        let found = symbol || is_among(word, LATEX_SPACING);
        self.at += if found { 1 + word.len().max(1) } else { 0 };
        found
    }

    /// The `Alpha` of Mathematica's `\[Alpha]`, if that stands here.
    fn named_character(&self) -> Option<&'a str> {
        let inner = self.rest().strip_prefix("\\[")?;
        let (word, after) = inner.split_at(inner.bytes().take_while(u8::is_ascii_alphabetic).count());
        (!word.is_empty() && after.starts_with(']')).then_some(word)
    }

    pub(super) fn next(&mut self) -> Result<Lexeme<'a>> {
        let on_new_line = self.skip_blanks();
        let start = self.at;
        let token = self.token().map_err(|error| self.text.blame(start, error))?;
        Ok(Lexeme { token, start, on_new_line })
    }

    fn token(&mut self) -> Result<Token<'a>> {
        let mut characters = self.rest().chars();
        let Some(first) = characters.next() else { return Ok(Token::End) };
        let digit_follows = characters.next().is_some_and(|next| next.is_ascii_digit());
        let after_digit = self.source[..self.at].ends_with(|last: char| last.is_ascii_digit());
        let token = match first {
            '0'..='9' => return self.number(),
            '.' if digit_follows => return self.number(),
            '\\' => return self.command(),
            '*' if self.eat("**") => return Ok(Token::Caret),
            // Julia writes a rational number as `1//2`.
            '/' if self.eat("//") => {
                let rational = after_digit && self.rest().starts_with(|next: char| next.is_ascii_digit());
                let fault = || Error::input("`//` could be a division or a comment; write `/` or `#`");
                return rational.then_some(Token::Divide).ok_or_else(fault);
            }
            '+' | '＋' => Token::Plus,
            '-' | '−' | '–' | '‐' | '‑' | '－' => Token::Minus,
            '*' | '·' | '×' | '⋅' | '∙' | '∗' | '\u{2062}' => Token::Times,
            '/' | '÷' | '∕' | '⁄' => Token::Divide,
            '^' | 'ˆ' => Token::Caret,
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(first),
            ';' if self.rest()[1..].trim_start().is_empty() => Token::End,
            _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => return self.superscript(),
            _ if starts_name(first) => return self.name(self.at).map(Token::Name),
            _ => return Err(Error::input(unexpected(first, after_digit && digit_follows))),
        };
        self.at += first.len_utf8();
        Ok(token)
    }

    fn command(&mut self) -> Result<Token<'a>> {
        if let Some(word) = self.named_character().filter(|word| is_among(&word.to_lowercase(), GREEK)) {
            self.at += word.len() + 3;
            return Ok(Token::Name(word.into()));
        }
        self.at += 1;
        let start = self.at;
        match self.eat_while(|character| character.is_ascii_alphabetic()) {
            "cdot" | "times" | "ast" => Ok(Token::Times),
            "div" => Ok(Token::Divide),
            "frac" | "dfrac" | "tfrac" => Ok(Token::Fraction),
            "" if self.eat("{") => Ok(Token::Open('}')),
            "" if self.eat("}") => Ok(Token::Close('}')),
            word if is_among(word, GREEK) && self.rest().starts_with('_') => {
                self.name(start).map(Token::Name)
            }
            word if is_among(word, GREEK) => Ok(Token::Name(word.into())),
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

    /// A word with any indices: `x_{1,2}`, `x[1][2]`.
    fn name(&mut self, start: usize) -> Result<Cow<'a, str>> {
        let mut name = self.wrapped_run(start, continues_name);
        if name.ends_with('_') && self.eat("{") {
            let index = self.eat_while(|character| continues_name(character) || ", ".contains(character));
            if index.trim().is_empty() || !self.eat("}") {
                return Err(Error::input("an index in braces holds only letters, digits and commas"));
            }
            name.to_mut().push_str(&format!("{{{}}}", index.replace(' ', "")));
        }
        while let Some(index) = self.numeric_index('[', ']') {
            self.at += index.len();
            name.to_mut().push_str(&index.replace(' ', ""));
        }
        Ok(name)
    }

    /// The `[1, 2]` that stands here, if one does.
    pub(super) fn numeric_index(&self, open: char, close: char) -> Option<&'a str> {
        let inner = self.rest().strip_prefix(open)?;
        let (list, after) =
            inner.split_at(inner.bytes().take_while(|byte| b"0123456789-, ".contains(byte)).count());
        let whole =
            after.starts_with(close) && list.split(',').all(|index| index.trim().parse::<i64>().is_ok());
        whole.then(|| &self.rest()[..list.len() + 2])
    }

    fn superscript(&mut self) -> Result<Token<'a>> {
        let negative = self.eat("⁻");
        let raised = self.eat_while(|character| SUPERSCRIPTS.contains(&character)).chars();
        let values = raised.filter_map(|digit| SUPERSCRIPTS.iter().position(|&known| known == digit));
        let digits: Vec<u8> = values.map(|value| b'0' + value as u8).collect();
        if digits.is_empty() {
            return Err(Error::input("a raised minus sign needs raised digits after it"));
        }
        integer(&digits, 0, digits.len(), negative).map(Token::Superscript)
    }

    /// An integer or an exact decimal, perhaps with a power of ten.
    fn number(&mut self) -> Result<Token<'a>> {
        let is_digit = |character: char| character.is_ascii_digit();
        let mut digits = self.wrapped_run(self.at, is_digit);
        let mut scale = 0;
        let has_point = self.eat(".");
        if has_point {
            let fraction = self.wrapped_run(self.at, is_digit);
            digits.to_mut().push_str(&fraction);
            scale -= fraction.len() as i64;
        }
        scale = scale.saturating_add(self.decimal_exponent(has_point));
        if let Some(b'_' | b'.') = self.rest().bytes().next() {
            return Err(Error::input("a number has at most one `.`, and no separators between its digits"));
        }
        let value = integer(digits.as_bytes(), 0, digits.len(), false)?;
        if scale.unsigned_abs() as f64 * std::f64::consts::LOG2_10 > limits::CONSTANT_BITS as f64 {
            return Err(limits::constant_too_large());
        }
        let power = Integers.pow(&Integer::Small(10), scale.unsigned_abs());
        Ok(Token::Number(match scale {
            0.. => Term::constant(bounded_product(&value, &power)?, Integer::ONE),
            _ => Term::constant(value, power).in_lowest_terms(),
        }))
    }

    /// Reads `e-5`, or Mathematica's `*^-5`. Without either the exponent is 0.
    fn decimal_exponent(&mut self, has_point: bool) -> i64 {
        let rest = self.rest();
        let Some(signed) = rest.strip_prefix(['e', 'E']).or(rest.strip_prefix("*^")) else { return 0 };
        let sign = usize::from(signed.starts_with(['+', '-']));
        let end = digits_end(signed.as_bytes(), sign);
        if end == sign {
            return 0;
        }
        if !has_point && !rest.starts_with('*') {
            self.doubtful_exponent = Some(&rest[..if sign == 1 { 1 } else { 1 + end }]);
        }
        self.at += rest.len() - signed.len() + end;
        signed[..end].parse().unwrap_or(i64::MAX)
    }
}

fn unexpected(character: char, between_digits: bool) -> String {
    let advice = match character {
        ',' if between_digits => ": a decimal is written with a point, and a number has no separators",
        ',' => ": end each expression with `;`",
        '=' => ": for an equation, give the difference of its sides",
        ';' => ": only one expression can stand here",
        '%' => ": to work modulo a prime, give --field",
        '\0' => ": the input is not text in UTF-8, UTF-16 or Windows-1252",
        _ => "",
    };
    format!("unexpected character {}{advice}", quoted(&character.to_string()))
}
