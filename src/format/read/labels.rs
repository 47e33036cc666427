//! The prompts and labels that stand before an expression.

use super::document::Text;
use super::lexer::{Lexer, Token};
use super::words::{DECLARATIONS, is_among};
use crate::format::spelling::{group_length, head_of};

/// The prompts of Python, Sage, Julia, PARI, Singular, Maple and Magma.
const PROMPTS: [&str; 6] = [">>> ", "sage: ", "julia> ", "gp > ", "? ", "> "];

/// What stands before and after the number of a line in Maxima, Macaulay2, Mathematica and IPython.
const NUMBERED_PROMPTS: [(&str, &str); 6] =
    [("(%i", ")"), ("(%o", ")"), ("i", " : "), ("In[", "]:="), ("In [", "]: "), ("Out[", "]: ")];

fn skip_prompt(lexer: &mut Lexer<'_>) {
    lexer.skip_blanks();
    let rest = lexer.rest();
    let numbered = |&(before, after): &(&str, &str)| {
        let number = rest.strip_prefix(before)?;
        let tail = number.trim_start_matches(|character: char| character.is_ascii_digit());
        tail.strip_prefix(after).filter(|_| tail.len() < number.len())
    };
    let plain = PROMPTS.iter().find_map(|prompt| rest.strip_prefix(prompt));
    lexer.at += plain
        .or_else(|| NUMBERED_PROMPTS.iter().find_map(numbered))
        .map_or(0, |tail| rest.len() - tail.len());
}

/// Skips a prompt, and then `f =`, `f(x, y) :=`, `poly f =`, `f: `, `Out[3]=` or `%3 =`. Returns the name.
pub(super) fn skip_label(lexer: &mut Lexer<'_>) -> Option<String> {
    skip_prompt(lexer);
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
        name = word.into_owned() + &ahead.round_indices();
        if ahead.eat(": ") {
            *lexer = ahead;
            return Some(name);
        }
        ahead.eat_while(|character| character == ' ');
    }
    if !name.is_empty() && (ahead.eat("(") || ahead.eat("[")) {
        ahead.eat_while(|character| character.is_alphanumeric() || "_, ".contains(character));
        (ahead.eat(")") || ahead.eat("]")).then_some(())?;
    }
    ahead.skip_blanks();
    let assigned = ["=", ":=", "&="].iter().any(|sign| ahead.eat(sign)) && !ahead.rest().starts_with('=');
    assigned.then(|| *lexer = ahead).map(|()| name)
}

/// The name in the label that starts these bytes.
pub(super) fn label_of(head: &[u8]) -> Option<String> {
    memchr::memchr2(b'=', b':', head)?;
    skip_label(&mut Lexer::new(&Text::bare(&String::from_utf8_lossy(head))))
}

/// Whether the text is a left side such as `c[1, {2}]` or FORM's `Local [a+b]`. With `in_any_form` it may also be `c`
/// or `c(1)`.
pub(super) fn is_call(text: &[u8], in_any_form: bool) -> bool {
    let text = String::from_utf8_lossy(text);
    let (head, mut rest) = text.trim().split_at(head_of(text.trim()).len());
    let is_name = head.starts_with(char::is_alphabetic)
        && head.chars().all(|letter| letter.is_alphanumeric() || "_`".contains(letter));
    let is_declared = !in_any_form && is_among(head.trim_end(), DECLARATIONS);
    let may_be = (is_name || is_declared) && (in_any_form || rest.starts_with('['));
    while let Some(length) = group_length(rest) {
        rest = &rest[length..];
    }
    may_be && rest.is_empty()
}
