//! The prompts and labels that stand before an expression.

use super::lexer::{Lexer, Token};
use super::words::{DECLARATIONS, is_among};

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
