//! The grammar of expressions. Open brackets are kept on a list, so nesting never reaches the stack.

use super::builder::{Builder, Product, Sum};
use super::document::{Text, quoted};
use super::lexer::{Lexeme, Lexer, Token, is_among};
use crate::base::{Error, Result, deadline, limits};

/// Words that would pass for variables in `sin x`, `Sqrt[2]` or `x mod 7`.
const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln sqrt \
    cbrt abs det mod modulo zeta gamma factorial binomial rational power root";

/// Words that may come before the name in `poly f = ...`.
const DECLARATIONS: &str = "poly Local local L Global G let var def";

#[derive(Default)]
enum Role {
    #[default]
    Group,
    /// The first argument of `\frac`.
    Numerator,
    /// The second, with the value of the first.
    Denominator(Box<Product>),
}

/// A base that waits for its exponent.
struct Base {
    value: Product,
    caret: usize,
    negative_exponent: bool,
}

/// The whole expression, or an open bracket.
#[derive(Default)]
struct Frame {
    /// The bracket that closes it, and the offset of the one that opened it.
    bracket: Option<(char, usize)>,
    role: Role,
    sum: Sum,
    negative: bool,
    /// The factors so far of the current term.
    term: Option<Product>,
    /// The offset of the `/` before the current factor.
    slash: Option<usize>,
    tower: Vec<Base>,
}

enum State {
    /// An operand must come.
    Operand,
    /// An operand has been read, or with `None` a run of whole terms.
    Operator(Option<Product>),
    Done(Product),
}

struct Parser<'a> {
    text: &'a Text<'a>,
    lexer: Lexer<'a>,
    builder: &'a mut Builder,
    frame: Frame,
    outer: Vec<Frame>,
}

/// Reads one expression, perhaps with `name =` before it.
pub(super) fn parse(builder: &mut Builder, text: &Text<'_>) -> Result<Product> {
    let mut lexer = Lexer::new(text);
    let label = skip_label(&mut lexer);
    let mut parser = Parser { text, lexer, builder, frame: Frame::default(), outer: Vec::new() };
    let mut state = State::Operand;
    let value = loop {
        deadline::check();
        let at = parser.lexer.at;
        state = match state {
            State::Operand => parser.operand(),
            State::Operator(value) => parser.operator(value),
            State::Done(value) => break value,
        }
        .map_err(|error| text.blame(at, error))?;
    };
    match label {
        Some(name) if builder.names.find(&name).is_some() => Err(text.fault(
            0,
            format!("{} is both the name of the expression and a variable; for an equation, give the difference of its sides", quoted(&name)),
        )),
        _ => Ok(value),
    }
}

/// Skips `f =`, `f(x, y) :=`, `poly f =`, `Out[3]=` or `%3 =`, and returns the name.
fn skip_label(lexer: &mut Lexer<'_>) -> Option<String> {
    let mut ahead = lexer.clone();
    ahead.skip_blanks();
    let mut name = String::new();
    if ahead.eat("%") {
        name = format!("%{}", ahead.eat_while(|character| character.is_ascii_digit()));
    }
    while (name.is_empty() || is_among(&name, DECLARATIONS)) && !ahead.rest().starts_with(['=', ':', '(']) {
        if ahead.rest().starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        let Token::Name(word) = ahead.next().ok()?.token else { return None };
        name = word.into_owned();
        ahead.eat_while(|character| character == ' ');
    }
    if !name.is_empty() && (ahead.eat("(") || ahead.eat("[")) {
        ahead.eat_while(|character| character.is_alphanumeric() || "_, ".contains(character));
        (ahead.eat(")") || ahead.eat("]")).then_some(())?;
    }
    ahead.skip_blanks();
    let assigned = (ahead.eat(":=") || ahead.eat("=")) && !ahead.rest().starts_with('=');
    assigned.then(|| lexer.at = ahead.at).map(|()| name)
}

/// Whether the text is one name, and if so how it is written in results.
pub(super) fn lone_name(text: &Text<'_>) -> Result<String> {
    let mut lexer = Lexer::new(text);
    if let Ok(Lexeme { token: Token::Name(name), .. }) = lexer.next() {
        let index = lexer.numeric_index('(', ')').unwrap_or_default();
        if lexer.rest()[index.len()..].trim().is_empty() {
            return Ok(name.into_owned() + index);
        }
    }
    Err(text.fault(0, format!("{} is not a name such as `x`, `y_2` or `a[1]`", quoted(&text.value))))
}

impl<'a> Parser<'a> {
    fn operand(&mut self) -> Result<State> {
        let frame = &mut self.frame;
        if frame.term.is_none() && frame.tower.is_empty() {
            let bytes = self.text.value.as_bytes();
            if let Some(end) = self.builder.scan(bytes, self.lexer.at, frame.negative, &mut frame.sum)? {
                (self.lexer.at, frame.negative) = (end, false);
                return Ok(State::Operator(None));
            }
        }
        let Lexeme { token, start, .. } = self.lexer.next()?;
        let value = match token {
            Token::Number(value) => {
                if let Some(tail) = self.lexer.doubtful_exponent.take() {
                    self.builder.forbid_variable(tail, self.text, start);
                }
                self.builder.number(value)
            }
            Token::Name(name) => self.variable(&name),
            Token::Plus => return Ok(State::Operand),
            Token::Minus => {
                *frame.tower.last_mut().map_or(&mut frame.negative, |base| &mut base.negative_exponent) ^=
                    true;
                return Ok(State::Operand);
            }
            Token::Open(closer) => return self.open(closer, start, Role::Group),
            Token::Fraction => return self.open_argument(Role::Numerator),
            Token::End => {
                Err(Error::input("the expression ends where a number, a name or a bracket should come"))
            }
            _ => Err(Error::input(format!(
                "expected a number, a name or a bracket, but found {}",
                quoted(&self.text.value[start..self.lexer.at])
            ))),
        };
        value.map(|value| State::Operator(Some(value))).map_err(|error| self.text.blame(start, error))
    }

    fn variable(&mut self, name: &str) -> Result<Product> {
        let names = &self.builder.names;
        // Singular writes indices in round brackets.
        if let Some(index) = self.lexer.numeric_index('(', ')')
            && names.find(&format!("{name}{index}")).is_some()
        {
            self.lexer.at += index.len();
            return self.builder.variable(&format!("{name}{index}"));
        }
        let known = names.find(name);
        let declared = known.is_some() && (names.declared || known == names.generator);
        let called = self.lexer.rest().starts_with('[') || !declared && self.lexer.rest().starts_with('(');
        if called || known.is_none() && self.is_function(name) {
            return Err(Error::input(format!(
                "{} is used as a function, and polynomials have none; if it is a variable, write `*` after it or declare it",
                quoted(name)
            )));
        }
        self.builder.variable(name)
    }

    /// Whether the name just read is that of a well-known function, with an argument.
    fn is_function(&self, name: &str) -> bool {
        let (word, index) = name.split_once('[').unwrap_or((name, ""));
        // These two are also Greek letters, and only Mathematica's functions have capitals and brackets.
        let greek = is_among(&word.to_lowercase(), "zeta gamma");
        let indexed = !index.is_empty() && word.starts_with(char::is_uppercase);
        let before_operand = || {
            let next = self.lexer.clone().next().map(|lexeme| lexeme.token);
            matches!(next, Ok(Token::Name(_) | Token::Number(_) | Token::Open(_)))
        };
        is_among(&word.to_lowercase(), FUNCTIONS) && (indexed || !greek && before_operand())
    }

    fn open(&mut self, closer: char, start: usize, role: Role) -> Result<State> {
        if self.outer.len() >= limits::NESTING {
            let error =
                Error::limit(format!("the nesting of brackets passes the limit of {}", limits::NESTING));
            return Err(self.text.blame(start, error));
        }
        let inner = Frame { bracket: Some((closer, start)), role, ..Frame::default() };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Ok(State::Operand)
    }

    fn open_argument(&mut self, role: Role) -> Result<State> {
        match self.lexer.next()? {
            Lexeme { token: Token::Open('}'), start, .. } => self.open('}', start, role),
            Lexeme { start, .. } => Err(self.text.fault(start, "`\\frac` needs two arguments in braces")),
        }
    }

    fn operator(&mut self, value: Option<Product>) -> Result<State> {
        let lexeme = self.lexer.next()?;
        let (start, text) = (lexeme.start, self.text);
        let mut doubtful_divisor = false;
        match (value, &lexeme.token) {
            (Some(base), Token::Superscript(exponent)) => {
                return Ok(State::Operator(Some(self.builder.power(base, exponent)?)));
            }
            (Some(value), Token::Caret) => {
                self.builder.open_exponents += 1;
                self.frame.tower.push(Base { value, caret: start, negative_exponent: false });
                return Ok(State::Operand);
            }
            (Some(value), _) => doubtful_divisor = self.take_factor(value)?,
            (None, _) => {}
        }
        match lexeme.token {
            Token::Times => {}
            Token::Divide => self.frame.slash = Some(start),
            Token::Plus | Token::Minus => {
                self.end_term()?;
                self.frame.negative = matches!(lexeme.token, Token::Minus);
                if self.frame.negative && self.outer.is_empty() && text.value[..start].ends_with(['\n', '\r'])
                {
                    let message = "a line that starts with `-` continues the expression; \
                                   if it is a new problem, end the last one with `;` or give --lines";
                    self.builder.warn(message, |warning| text.blame(start, warning));
                }
            }
            Token::Close(bracket) => return self.close(Some(bracket), start),
            Token::End => return self.close(None, start),
            _ => self.implicit_product(&lexeme, doubtful_divisor)?,
        }
        Ok(State::Operand)
    }

    /// Multiplies or divides the current term by a finished operand. Returns whether it was a
    /// divisor other than that of a fraction of two numbers.
    fn take_factor(&mut self, mut value: Product) -> Result<bool> {
        while let Some(base) = self.frame.tower.pop() {
            self.builder.open_exponents -= 1;
            if base.negative_exponent {
                value.negate();
            }
            let power = value.into_exponent().and_then(|exponent| self.builder.power(base.value, &exponent));
            value = power.map_err(|error| self.text.blame(base.caret, error))?;
        }
        let (term, slash) = (self.frame.term.take(), self.frame.slash.take());
        let doubtful =
            slash.is_some() && !(value.is_number() && term.as_ref().is_some_and(Product::is_number));
        self.frame.term = Some(match (term, slash) {
            (Some(term), Some(slash)) => {
                self.builder.quotient(term, value).map_err(|error| self.text.blame(slash, error))?
            }
            (Some(term), None) => self.builder.product(term, value)?,
            (None, _) => value,
        });
        Ok(doubtful)
    }

    fn implicit_product(&mut self, next: &Lexeme<'_>, doubtful_divisor: bool) -> Result<()> {
        if next.on_new_line {
            let message = "a line break stands between two operands: write an operator, \
                           end the expression with `;`, or give --lines if each line is a problem";
            return Err(self.text.fault(next.start, message));
        }
        if let Token::Number(_) = next.token {
            return Err(self.text.fault(next.start, "an operator is missing before this number"));
        }
        if doubtful_divisor {
            let message = "`a/b c` is read as `(a/b)*c`; write brackets or `*` to say what is meant";
            self.builder.warn(message, |warning| self.text.blame(next.start, warning));
        }
        self.lexer.at = next.start;
        Ok(())
    }

    fn end_term(&mut self) -> Result<()> {
        let Some(mut term) = self.frame.term.take() else { return Ok(()) };
        if self.frame.negative {
            term.negate();
        }
        self.builder.add(&mut self.frame.sum, term)
    }

    /// Ends the current frame at a closing bracket, or with `None` at the end of the text.
    fn close(&mut self, found: Option<char>, at: usize) -> Result<State> {
        match (self.frame.bracket, found) {
            (Some((_, opened)), None) => return Err(self.text.fault(opened, "this bracket is never closed")),
            (None, Some(_)) => return Err(self.text.fault(at, "this bracket was never opened")),
            (Some((closer, _)), Some(found)) if closer != found => {
                return Err(self
                    .text
                    .fault(at, format!("expected the bracket `{closer}`, but found `{found}`")));
            }
            _ => {}
        }
        self.end_term()?;
        let frame = std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default());
        let value = self.builder.close(frame.sum)?;
        match frame.role {
            Role::Group if found.is_none() => Ok(State::Done(value)),
            Role::Group => Ok(State::Operator(Some(value))),
            Role::Numerator => self.open_argument(Role::Denominator(Box::new(value))),
            Role::Denominator(numerator) => {
                Ok(State::Operator(Some(self.builder.quotient(*numerator, value)?)))
            }
        }
    }
}
