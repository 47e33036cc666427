//! What a name stands for, given what follows it: a variable, a monomial, or the start of a call.

use super::builder::Builder;
use super::calls::Call;
use super::document::quoted;
use super::lexer::{Lexer, Token};
use super::opaque::{is_indexed, scalar_product, whole_call};
use super::value::Product;
use super::words::{
    CALLED, FUNCTIONS, MATHEMATICA_CALLED, MATHEMATICA_OPERATIONS, NONCOMMUTING, WRAPPERS, is_among,
};
use crate::base::{Error, Result};
use crate::format::place::{Binding, Left};
use crate::format::spelling::{group_length, head_of, on_one_line};

pub(super) enum Named {
    Variable(Product),
    /// In Singular's short form, such as `x2y`.
    Monomial(Product),
    /// Its opening bracket has been read, and this one closes it.
    Call(Call, char),
}

/// `name` was read from `start`, and the lexer stands after it.
pub(super) fn resolve(
    name: &str,
    start: usize,
    lexer: &mut Lexer<'_>,
    builder: &mut Builder,
) -> Result<Named> {
    lexer.skip_to_arguments();
    let (names, end) = (&builder.names, lexer.at);
    let known = names.find(name);
    let declared = known.is_some_and(|known| names.declared || names.is_constant(known));
    if known.is_none()
        && let Some(root) = open_root(name, start, lexer, builder)
    {
        return Ok(root);
    }
    // `G[1,1](2)` is a product.
    let indices = if name.ends_with(']') { String::new() } else { lexer.round_indices() };
    if !indices.is_empty() {
        let indexed = format!("{name}{indices}");
        if names.find(&indexed).is_some() || !declared && !takes_arguments(name) {
            return variable(&indexed, start, lexer, builder);
        }
        if declared && !known.is_some_and(|known| names.is_radical(known)) {
            return Err(Error::input(format!(
                "{} could be an indexed variable or the product {}; declare the one, or write the other",
                quoted(&indexed),
                quoted(&format!("{name}*{indices}"))
            )));
        }
        lexer.at = end;
    }
    if builder.declared_calls.contains(head_of(name)) {
        match scalar_product(name, lexer).or_else(|| whole_call(name, lexer)) {
            Some(call) if lexer.at > end && names.find(&call).is_some() => {
                return variable(&call, start, lexer, builder);
            }
            _ => lexer.at = end,
        }
    }
    if builder.functions
        && let Some(product) = scalar_product(name, lexer)
    {
        return call_variable(&product, start, lexer, builder);
    }
    if known.is_none()
        && (lexer.rest().starts_with(['(', '[', ' ']) || name.contains('['))
        && !names.collects(name)
        && let Some(call) = open_call(name, start, lexer)
    {
        return Ok(call);
    }
    let rest = lexer.rest();
    // So is `d(d - 4)` in a rule whose left side shows that calls have square brackets.
    let groups = || {
        name.ends_with(']')
            || arrow_from(lexer, |left| left.contains('[')) && !takes_arguments(name) && !names.collects(name)
    };
    let called = rest.starts_with('[')
        || rest.starts_with("{\\left(")
        || !declared && rest.starts_with('(') && !groups();
    if called || known.is_none() && is_function(name, lexer) {
        return function(name, start, lexer, builder);
    }
    // Singular raises all of `xy` in `xy^2`, and everyone else only `y`.
    if known.is_none()
        && let Some(powers) = names.short_form(name)
        && !is_raised(lexer)
    {
        if builder.doubts_short_form {
            let message = format!("{} is read in Singular's short form, not as a new variable", quoted(name));
            builder.warnings.add(&message, |warning| lexer.blame(start, warning));
        }
        let mut monomial = Product::one();
        powers.iter().for_each(|&(variable, exponent)| builder.raise(&mut monomial, variable, exponent));
        let named = if powers.len() > 1 { Named::Monomial } else { Named::Variable };
        return builder.refuse_if_constants_only(name).map(|()| named(monomial));
    }
    if !declared && has_lone_argument(lexer) {
        let message = format!("{} is read as a variable times the bracket, not as a function", quoted(name));
        builder.warnings.add(&message, |warning| lexer.blame(start, warning));
    }
    variable(name, start, lexer, builder)
}

/// The variable that has been read from `start`.
fn variable(name: &str, start: usize, lexer: &Lexer<'_>, builder: &mut Builder) -> Result<Named> {
    let written = lexer.since(start);
    if written.contains("\\[") && !builder.spellings.contains_key(name) {
        builder.spellings.insert(name.to_owned(), on_one_line(written));
    }
    builder.variable(name).map(Named::Variable)
}

/// The same for a call, which `--functions` adds even to declared variables.
fn call_variable(call: &str, start: usize, lexer: &Lexer<'_>, builder: &mut Builder) -> Result<Named> {
    if builder.functions && builder.names.find(call).is_none() {
        if Call::is_radical(call) {
            let message = format!(
                "{} is read as a variable; for the number, give --field with it, such as 'Q(sqrt(2))'",
                quoted(call)
            );
            builder.warnings.add(&message, |warning| lexer.blame(start, warning));
        }
        builder.names.add(call)?;
    }
    variable(call, start, lexer, builder)
}

/// `name` is used as a function, so its call is either a variable or an error.
fn function(name: &str, start: usize, lexer: &mut Lexer<'_>, builder: &mut Builder) -> Result<Named> {
    let head = head_of(name);
    let Some(call) = whole_call(name, lexer) else {
        return Err(Error::input(format!("the brackets after {} do not match", quoted(name))));
    };
    let has_arguments = call.len() > head.len();
    let is_known = || {
        takes_arguments(head)
            || [MATHEMATICA_CALLED, MATHEMATICA_OPERATIONS].iter().any(|words| is_among(head, words))
    };
    if has_arguments
        && (builder.functions || builder.names.collects(&call) || is_indexed(&call) && !is_known())
    {
        let is_round = call[head.len()..].starts_with('(');
        let doubt = if is_among(head, MATHEMATICA_OPERATIONS) || is_among(head, "Power Rational O") {
            Some("is not carried out; each of its calls is read as a variable")
        } else if is_among(head, NONCOMMUTING) {
            Some("is taken to commute, like any variable")
        } else {
            let is_doubtful =
                is_round && !is_known() && !builder.names.collects(&call) && arrow_from(lexer, |_| true);
            is_doubtful.then_some("is read as a function; for a product, write `*` after it")
        };
        if let Some(doubt) = doubt {
            builder.warnings.add(&format!("{} {doubt}", quoted(head)), |warning| lexer.blame(start, warning));
        }
        return call_variable(&call, start, lexer, builder);
    }
    let calls = if has_arguments { "give --functions" } else { "write brackets and give --functions" };
    Err(Error::input(format!(
        "{} is used as a function; {calls} to take each call as a variable, or write `*` after it for a product",
        quoted(name)
    )))
}

/// Whether the text is the right side of a rule with an arrow, whose left side has this property.
fn arrow_from(lexer: &Lexer<'_>, property: impl Fn(&str) -> bool) -> bool {
    let fits = |left: &Left| matches!(left.binding, Binding::Arrow(_)) && property(&left.text);
    lexer.text.stands(|piece| piece.place.left.as_ref().is_some_and(fits))
}

/// Whether `name(2)` is the value of a known function. FORM's own names end in `_`.
fn takes_arguments(name: &str) -> bool {
    let word = name.trim_end_matches('_').to_lowercase();
    Call::named(name, '(').is_some()
        || is_among(&word, FUNCTIONS)
        || is_among(&word, CALLED)
        || is_among(name, NONCOMMUTING) && name.len() > 2
}

fn open_call(name: &str, start: usize, lexer: &mut Lexer<'_>) -> Option<Named> {
    // The argument of `Factor[6]` has been taken for an index.
    let (word, mut ahead) = (name.split('[').next()?, lexer.clone());
    if word.len() < name.len() {
        Call::named(word, '[')?;
        ahead.at = start;
        ahead.eat(word).then_some(())?;
    }
    ahead.eat_while(|character| character == ' ');
    let (bracket, closer) =
        [('(', ')'), ('[', ']')].into_iter().find(|pair| ahead.rest().starts_with(pair.0))?;
    let call = Call::named(word, bracket)?;
    lexer.at = ahead.at + 1;
    Some(Named::Call(call, closer))
}

/// Opens the root of a number, unless that call is a variable.
fn open_root(name: &str, start: usize, lexer: &mut Lexer<'_>, builder: &Builder) -> Option<Named> {
    let (word, mut ahead) = (head_of(name), lexer.clone());
    let call = Call::root(word)?;
    ahead.at = start;
    ahead.eat(word).then_some(())?;
    ahead.eat_while(|character| character == ' ');
    let group = &ahead.rest()[..group_length(ahead.rest())?];
    let is_variable = builder.functions && !builder.has_radicals
        || builder.names.collects(word)
        || builder.names.find(&format!("{word}{group}")).is_some();
    (!is_variable && !group.contains(char::is_alphabetic)).then_some(())?;
    lexer.at = ahead.at + 1;
    Some(Named::Call(call, group.chars().next_back()?))
}

fn next_token<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    lexer.next().ok().map(|lexeme| lexeme.token)
}

/// Whether the name just read is that of a well-known function, with an argument.
fn is_function(name: &str, lexer: &Lexer<'_>) -> bool {
    let (word, index) = name.split_once('[').unwrap_or((name, ""));
    let lower = word.to_lowercase();
    // Only Mathematica's functions have capitals and brackets.
    if !index.is_empty() && word.starts_with(char::is_uppercase) {
        return is_among(&lower, FUNCTIONS) || is_among(word, MATHEMATICA_CALLED);
    }
    // These two are also Greek letters.
    (is_among(&lower, FUNCTIONS) && !is_among(&lower, "zeta gamma") || is_among(&lower, WRAPPERS))
        && matches!(next_token(&mut lexer.clone()), Some(Token::Name(_) | Token::Number(_) | Token::Open(_)))
}

fn is_raised(lexer: &Lexer<'_>) -> bool {
    matches!(next_token(&mut lexer.clone()), Some(Token::Caret | Token::Superscript(_)))
}

/// Whether ` (x)` or `\left(x\right)` follows. A product would need no brackets there.
fn has_lone_argument(lexer: &Lexer<'_>) -> bool {
    let rest = lexer.rest().trim_start_matches(' ');
    if !rest.starts_with('(') && !rest.starts_with("\\left(") {
        return false;
    }
    let mut ahead = lexer.clone();
    let tokens = [(); 3].map(|()| next_token(&mut ahead));
    matches!(tokens, [_, Some(Token::Name(_) | Token::Number(_)), Some(Token::Close(_))])
}
