//! The grammar of expressions. Open brackets are kept on a list, so nesting never reaches the stack.

mod adjacent;
mod call;
mod factor;
mod function;
mod operand;

use super::builder::Builder;
use super::calls::Call;
use super::damage::{refuse_drawing, refuse_failure, refuse_line_number, refuse_lost_backslash};
use super::document::{Text, quoted};
use super::field_text::FieldText;
use super::labels::{skip_label, with_values};
use super::lexer::{Gap, Lexer, Token};
use super::scope::{Meaning, Scope};
use super::value::{Product, Sum};
use crate::base::{Error, Result, Setting, deadline, limits};
use crate::format::dialect::{Dialect, MAGMA, MATHEMATICA, PARI, USUAL};
use crate::format::habits::{Verdict, dialect_of, refuse_title};
use crate::format::spelling::{group_length, words};

#[derive(Default)]
enum Role {
    #[default]
    Group,
    /// The first argument of `\frac`.
    Numerator,
    /// The second, with the value of the first.
    Denominator(Box<Product>),
    Call(Box<call::Arguments>),
    /// The text that an earlier statement has assigned to a name.
    Value,
}

/// A base that waits for its exponent.
struct Base {
    value: Product,
    /// The offsets of its text, of the caret and of the exponent.
    start: usize,
    caret: usize,
    exponent: usize,
    negative_exponent: bool,
}

/// A whole text, or an open bracket.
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
    /// The offset of the current operand.
    operand: usize,
    /// How many objects that do not commute had been read before the current term, and before the current factor.
    noncommuting: [usize; 2],
}

enum State {
    /// An operand must come.
    Operand,
    /// An operand has been read, or with `None` a run of whole terms.
    Operator(Option<Product>),
    Done(Product),
}

/// A text that is being read: the problem's own, or the value of a name in it.
struct Source<'a> {
    lexer: Lexer<'a>,
    /// The text after its label.
    body: &'a str,
    /// How much of the scope's history comes before it.
    history: usize,
    /// Found when the first word needs it.
    style: Option<Verdict>,
    /// How many objects that do not commute had been read before it.
    noncommuting: usize,
}

impl<'a> Source<'a> {
    /// Also returns the name in its label.
    fn new(
        text: &'a str,
        dialect: &'static Dialect,
        may_have_label: bool,
        history: usize,
    ) -> (Self, Option<String>) {
        let mut lexer = Lexer::new(text, if dialect == USUAL { dialect_of(text) } else { dialect });
        let label = may_have_label.then(|| skip_label(&mut lexer)).flatten().map(|label| label.name);
        (Self { body: lexer.rest(), lexer, history, style: None, noncommuting: 0 }, label)
    }
}

struct Parser<'a> {
    text: &'a Text<'a>,
    scope: Option<&'a Scope>,
    builder: &'a mut Builder,
    source: Source<'a>,
    /// The texts that wait for the value of a name, from the outermost on, each with that name.
    waiting: Vec<(Source<'a>, &'a str)>,
    frame: Frame,
    outer: Vec<Frame>,
    /// How many objects that do not commute have been read.
    noncommuting: usize,
}

/// Reads one expression, perhaps with `name =` before it.
pub(super) fn parse(builder: &mut Builder, text: &Text<'_>) -> Result<Product> {
    refuse_drawing(text)?;
    refuse_lost_backslash(text)?;
    let scope = text.origin.map(|(piece, _)| &piece.scope);
    let dialect = builder.dialect.or(scope.map(|scope| scope.dialect)).unwrap_or(USUAL);
    let history = scope.map_or(0, |scope| scope.length);
    let (source, label) =
        Source::new(&text.value, dialect, !text.stands(|piece| piece.place.in_table), history);
    refuse_failure(source.body).map_err(|error| text.blame(source.lexer.at, error))?;
    if source.lexer.dialect != MATHEMATICA && label.is_none() && !text.stands(|piece| piece.place.in_table) {
        if !builder.names.declared && text.stands(|piece| !piece.json && piece.scope.length == 0) {
            refuse_title(source.body).map_err(|error| text.blame(0, error))?;
        }
        refuse_line_number(source.body).map_err(|error| text.blame(0, error))?;
    }
    let (waiting, outer) = (Vec::new(), Vec::new());
    let mut parser =
        Parser { text, scope, builder, source, waiting, frame: Frame::default(), outer, noncommuting: 0 };
    let mut state = State::Operand;
    let value = loop {
        deadline::check();
        state = match state {
            State::Operand => parser.operand(),
            State::Operator(value) => parser.operator(value),
            State::Done(value) => break value,
        }
        .map_err(|error| parser.located(error))?;
    };
    let is_assigned = |name: &str| matches!(parser.meaning(name), Some((_, Meaning::Value { .. })));
    match label {
        Some(name) if !is_assigned(&name) && parser.builder.names.find(&name).is_some() => Err(text.fault(
            0,
            format!("{} is both the name of the expression and a variable; for an equation, give the difference of its sides", quoted(&name)),
        )),
        _ => Ok(value),
    }
}

impl<'a> Parser<'a> {
    /// Places an error at the last token of the problem's own text.
    fn located(&self, error: Error) -> Error {
        match self.waiting.first() {
            Some((outermost, name)) => self
                .text
                .blame(outermost.lexer.mark, error.within(&format!("in the value of {}", quoted(name)))),
            None => self.text.blame(self.source.lexer.mark, error),
        }
    }

    /// Places the error of a step at an earlier offset.
    fn at<T>(&mut self, offset: usize, step: Result<T>) -> Result<T> {
        step.inspect_err(|_| self.source.lexer.mark = offset)
    }

    fn meaning(&self, name: &str) -> Option<(usize, &'a Meaning)> {
        self.scope?.meaning(name, self.source.history)
    }

    fn with_values(&self, text: &str) -> String {
        self.scope.map_or_else(|| text.to_owned(), |scope| with_values(text, scope, self.source.history))
    }

    fn operand(&mut self) -> Result<State> {
        let (frame, lexer) = (&mut self.frame, &mut self.source.lexer);
        if frame.term.is_none() && frame.tower.is_empty() {
            frame.noncommuting = [self.noncommuting; 2];
            if let Some(end) =
                self.builder.scan(lexer.source.as_bytes(), lexer.at, frame.negative, &mut frame.sum)?
            {
                (lexer.at, frame.negative) = (end, false);
                return Ok(State::Operator(None));
            }
        }
        let token = lexer.next()?.token;
        frame.operand = lexer.mark;
        let value = match token {
            Token::Number(value) => {
                self.doubt_exponent()?;
                self.builder.refuse_bits(|| self.source.lexer.had_other_base())?;
                self.builder.number(value)?
            }
            Token::Name(name) => return self.name(&name),
            Token::Plus => return Ok(State::Operand),
            Token::Minus => {
                let frame = &mut self.frame;
                *frame.tower.last_mut().map_or(&mut frame.negative, |base| &mut base.negative_exponent) ^=
                    true;
                return Ok(State::Operand);
            }
            Token::Open(closer) if closer != ')' && self.awaits_row() => {
                return self.open_call(Call::Matrix, "", closer);
            }
            Token::Open(closer) => match self.bracketed_name()? {
                Some(name) => return self.call_variable(&name),
                None => return self.open(closer, Role::Group),
            },
            Token::Quote(quote) if self.awaits_string(quote) => return self.open(quote, Role::Group),
            // PARI's `'x` is the variable itself.
            Token::Quote('\'') if self.source.lexer.dialect == PARI => return Ok(State::Operand),
            Token::Quote(_) => return Err(self.source.lexer.unexpected()),
            Token::Fraction => return self.argument(Role::Numerator),
            Token::Root(index) => return self.root(index),
            Token::End => {
                return Err(Error::input(
                    "the expression ends where a number, a name or a bracket should come",
                ));
            }
            _ => {
                let found = quoted(self.source.lexer.since(self.source.lexer.mark));
                return Err(Error::input(format!(
                    "expected a number, a name or a bracket, but found {found}"
                )));
            }
        };
        Ok(State::Operator(Some(value)))
    }

    /// Reads what follows `√` or `\sqrt`: a bracket or a number.
    fn root(&mut self, index: u32) -> Result<State> {
        let lexer = &mut self.source.lexer;
        let is_sign = lexer.since(lexer.mark) == "√";
        match lexer.next()?.token {
            Token::Open(closer) => self.open_call(Call::Root(index), "\\sqrt", closer),
            Token::Number(value) if is_sign || lexer.since(lexer.mark).len() == 1 => {
                let base = self.builder.number(value)?;
                Ok(State::Operator(Some(Call::Root(index).apply(self.builder, "√", vec![base])?)))
            }
            _ => Err(Error::input("a number in brackets must follow this root")),
        }
    }

    fn open(&mut self, closer: char, role: Role) -> Result<State> {
        limits::refuse_if(self.outer.len() - self.waiting.len() >= limits::NESTING, || {
            format!("the nesting of brackets passes the limit of {}", limits::NESTING)
        })?;
        let inner = Frame { bracket: Some((closer, self.source.lexer.at - 1)), role, ..Frame::default() };
        // Most brackets are not nested, and room for several frames is slow to get.
        self.outer.reserve_exact(usize::from(self.outer.is_empty()));
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Ok(State::Operand)
    }

    /// Goes on in the text that `name` stands for. Each such text is read once.
    fn open_value(
        &mut self,
        name: &'a str,
        text: &'a str,
        dialect: &'static Dialect,
        history: usize,
    ) -> Result<State> {
        if let Some((value, noncommuting)) = self.builder.recall(text) {
            self.noncommuting += usize::from(noncommuting);
            return Ok(State::Operator(Some(value)));
        }
        let inner = Source { noncommuting: self.noncommuting, ..Source::new(text, dialect, true, history).0 };
        self.waiting.push((std::mem::replace(&mut self.source, inner), name));
        self.outer.push(std::mem::replace(&mut self.frame, Frame { role: Role::Value, ..Frame::default() }));
        Ok(State::Operand)
    }

    /// Reads an argument of `\frac`: braces, or one digit or letter.
    fn argument(&mut self, role: Role) -> Result<State> {
        let lexer = &mut self.source.lexer;
        lexer.skip_blanks();
        lexer.mark = lexer.at;
        let single = lexer.rest().get(..1).unwrap_or_default();
        lexer.at += single.len();
        let value = match single.parse::<i64>() {
            _ if single == "{" => return self.open('}', role),
            Ok(digit) => self.builder.number(Product::integer(digit).term)?,
            Err(_) if single.starts_with(char::is_alphabetic) => self.builder.variable(single)?,
            Err(_) => return Err(Error::input("`\\frac` needs two arguments in braces")),
        };
        self.finish(role, value)
    }

    fn operator(&mut self, value: Option<Product>) -> Result<State> {
        let operand = self.source.lexer.mark;
        while let Some(list) = self.source.lexer.eat_method() {
            if !list.is_empty() {
                self.obey(Call::Wrapper, "", list)?;
            }
        }
        let lexeme = self.source.lexer.next()?;
        let start = self.source.lexer.mark;
        let mut divisor = None;
        match (value, &lexeme.token) {
            (Some(base), Token::Superscript(exponent)) => {
                self.refuse_noncommuting(true)?;
                return Ok(State::Operator(Some(self.builder.power(base, exponent)?)));
            }
            (Some(value), Token::Caret) => return self.raise(value),
            (Some(value), _) => divisor = self.take_factor(value, operand)?,
            (None, _) => {}
        }
        let is_outermost = self.frame.bracket.is_none();
        match lexeme.token {
            Token::Times => {}
            Token::Divide => self.frame.slash = Some(start),
            Token::Plus | Token::Minus => {
                self.end_term()?;
                self.frame.negative = matches!(lexeme.token, Token::Minus);
            }
            Token::Close(bracket) => return self.close(Some(bracket)),
            Token::Quote(quote) if self.frame.bracket.is_some_and(|(closer, _)| closer == quote) => {
                return self.close(Some(quote));
            }
            Token::End => return self.close(None),
            Token::Comma | Token::Semicolon => {
                return self.next_argument(matches!(lexeme.token, Token::Semicolon));
            }
            Token::Over if matches!(self.frame.role, Role::Group) && !is_outermost => {
                self.frame.role = Role::Denominator(Box::new(self.take_sum()?));
            }
            Token::Name(name) if is_outermost && (name == "mod" || name == "modulo") => return self.modulo(),
            Token::Name(name) if is_outermost && name == "over" && self.read_field()? => {
                return self.close(None);
            }
            Token::Open(')') if is_outermost && self.source.lexer.eat("mod ") => return self.modulo(),
            Token::Name(_)
                if lexeme.gap == Gap::Line
                    && is_outermost
                    && self.text.stands(|piece| piece.summed_lines) =>
            {
                self.end_term()?;
                (self.frame.negative, self.source.lexer.at) = (false, start);
            }
            _ => self.implicit_product(&lexeme, divisor)?,
        }
        Ok(State::Operand)
    }

    fn end_term(&mut self) -> Result<()> {
        let Some(mut term) = self.frame.term.take() else { return Ok(()) };
        if self.frame.negative {
            term.negate();
        }
        self.builder.add(&mut self.frame.sum, term)
    }

    /// The value of the current frame so far. The frame starts anew.
    fn take_sum(&mut self) -> Result<Product> {
        self.end_term()?;
        self.frame.negative = false;
        self.builder.close(std::mem::take(&mut self.frame.sum))
    }

    /// Reads the modulus in `f mod 7`, which is the rest of the text.
    fn modulo(&mut self) -> Result<State> {
        let modulus = self.with_values(
            self.last_words().trim_matches(|mark: char| mark.is_whitespace() || "{}".contains(mark)),
        );
        let is_whole =
            group_length(&modulus) == Some(modulus.len()) && !modulus.contains(char::is_alphabetic);
        let digits = modulus.trim_end_matches(')');
        if self.source.lexer.dialect == MAGMA
            || !is_whole && !digits.bytes().all(|byte| byte.is_ascii_digit())
        {
            return Err(Error::input("the remainder `mod` is not carried out")
                .advise("to work modulo a prime", Setting::Field));
        }
        self.end_in_field(FieldText::modulo(if is_whole { &modulus } else { digits }))?;
        self.close(None)
    }

    /// Reads the field in `f over GF(7)` or `f \in \mathbb{F}_7[x]`, if the rest of the text looks like one.
    fn read_field(&mut self) -> Result<bool> {
        let name = self.last_words().replace("\\mathbb", "").replace(['{', '}', ' '], "");
        // Square brackets hold variables, or numbers as in `Q[i]`.
        let (field, inside) = name.split_once('[').unwrap_or((&name, ""));
        let is_field = field.starts_with(['G', 'F', 'Q', 'Z'])
            && words(inside).all(|name| {
                self.builder.names.find(name).is_some_and(|known| !self.builder.names.is_constant(known))
            });
        if is_field {
            let adjoined =
                field.trim_start_matches('Q').strip_prefix('(').and_then(|list| list.strip_suffix(')'));
            adjoined.map_or(Ok(()), |numbers| self.builder.adjoin(numbers))?;
            self.end_in_field(FieldText::named(field))?;
        }
        Ok(is_field)
    }

    /// The rest of the text, without the marks that end a formula.
    fn last_words(&self) -> &'a str {
        let rest = self.source.lexer.rest().trim_end().trim_end_matches("\\]");
        rest.trim_matches(|mark: char| mark.is_whitespace() || ";$".contains(mark))
    }

    fn end_in_field(&mut self, field: FieldText) -> Result<()> {
        self.builder.require_field(field)?;
        let lexer = &mut self.source.lexer;
        (lexer.at, lexer.open_dollar) = (lexer.source.len(), None);
        Ok(())
    }

    /// Ends the current frame at a closing bracket, or with `None` at the end of the text.
    fn close(&mut self, found: Option<char>) -> Result<State> {
        match (self.frame.bracket, found, self.source.lexer.open_dollar) {
            (Some((_, opened)), None, _) => {
                return self.at(opened, Err(Error::input("this bracket is never closed")));
            }
            (None, None, Some(dollar)) => {
                return self.at(dollar, Err(Error::input("no second `$` closes this formula")));
            }
            (None, Some(_), _) => return Err(Error::input("this bracket was never opened")),
            (Some((closer, _)), Some(found), _) if closer != found => {
                return Err(Error::input(format!("expected the bracket `{closer}`, but found `{found}`")));
            }
            _ => {}
        }
        if matches!(self.frame.role, Role::Call(_)) {
            return self.close_call();
        }
        let value = self.take_sum()?;
        match self.leave_frame() {
            Role::Group if found.is_none() => Ok(State::Done(value)),
            role => self.finish(role, value),
        }
    }

    fn leave_frame(&mut self) -> Role {
        std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default()).role
    }

    /// Gives a finished value its role.
    fn finish(&mut self, role: Role, value: Product) -> Result<State> {
        Ok(State::Operator(Some(match role {
            Role::Numerator => return self.argument(Role::Denominator(Box::new(value))),
            Role::Denominator(numerator) => self.builder.quotient(*numerator, value)?,
            Role::Value => {
                let (outer, _) = self.waiting.pop().expect("a text waits for each value");
                let inner = std::mem::replace(&mut self.source, outer);
                self.builder.memorize(inner.lexer.source, value, self.noncommuting > inner.noncommuting)?
            }
            Role::Group | Role::Call(_) => value,
        })))
    }
}
