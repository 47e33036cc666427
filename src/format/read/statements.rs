//! How statements start: those of a FORM program, Mathematica's definitions, and the lines of Kira's equations.

use super::lookahead::Lookahead;
use super::words::is_among;

/// The words that start a rule. FORM ignores case, so all lists are in lower case.
const RULES: &str = "id identify idnew idold al also once fill repeat";
const RULE_OPTIONS: &str = "only multi many all disorder";

/// Statements that show a text to be a FORM program, and change no value.
const DECLARATIONS: &str = "symbol symbols cf cfun cfunction cfunctions function functions nfunction nfunctions \
    commuting vector vectors index indices tensor tensors ctensor ctensors table ctable ntable auto autodeclare \
    polyratfun polyfun format on off dimension";

/// `S x` may be a product, but `S x,y` is not.
const SHORT_DECLARATIONS: &str = "s sym f v i t";

/// Within a FORM program, further statements that change no value.
const HARMLESS: &str = "print bracket brackets b antibracket ab set";

/// Within a FORM program, statements that would pass for products.
const UNSUPPORTED: &str = "if elseif else endif while endwhile multiply argument endargument discard goto label \
    drop skip hide unhide trace4 tracen contract sum symmetrize transform factarg splitarg collect";

/// Declarations of what does not commute.
const NONCOMMUTING: &str = "function functions nfunction nfunctions ntable f";

const LONGEST_WORD: usize = 16;

pub(super) enum Statement {
    /// It is one if an `=` follows.
    Rule,
    /// With its end, and a warning if skipping it may change what the rules mean.
    Skipped(usize, Option<&'static str>),
    /// `Local F = ...`.
    Expression,
    Unsupported,
}

/// The first word from `at` in lower case, whether a name or a comma follows it, and its end.
fn keyword(input: &mut Lookahead, at: usize) -> (String, bool, usize) {
    let letter = |offset| input.peek(offset).filter(u8::is_ascii_alphanumeric);
    let word: String =
        (at..at + LONGEST_WORD).map_while(letter).map(|byte| char::from(byte.to_ascii_lowercase())).collect();
    let end = at + word.len();
    let has_operand = !word.is_empty()
        && match input.past_spaces(end) {
            (_, Some(b',')) => true,
            (next, Some(byte)) => next > end && (byte.is_ascii_alphabetic() || byte == b'['),
            _ => false,
        };
    (word, has_operand, end)
}

/// The statement at the start, if it is one. `in_program` says that the text has shown itself to be FORM's.
pub(super) fn statement(input: &mut Lookahead, in_program: bool, lines: bool) -> Option<Statement> {
    let (word, has_operand, end) = keyword(input, 0);
    if has_operand && is_among(&word, RULES) {
        return Some(Statement::Rule);
    }
    if has_operand && is_among(&word, "local global l g") {
        let name = input.past_spaces(end).0;
        let name_end = input.find(name, |byte| !byte.is_ascii_alphanumeric());
        let sign = input.past_spaces(name_end).0;
        return input.has(sign, b"=").then_some(Statement::Expression);
    }
    if is_among(&word, "repeat endrepeat") && input.past_spaces(end).1 == Some(b';') {
        return Some(Statement::Skipped(end, Some("FORM's `repeat` is skipped, and not written back")));
    }
    let is_short = is_among(&word, SHORT_DECLARATIONS);
    let declares = has_operand && (is_short || is_among(&word, DECLARATIONS));
    let is_known = in_program && (is_among(&word, HARMLESS) || is_among(&word, UNSUPPORTED));
    (declares || is_known).then_some(())?;
    let (mut at, mut depth, mut has_comma) = (end, 0, false);
    loop {
        match input.peek(at)? {
            b';' => break,
            b'\n' if lines => return None,
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b',' => has_comma |= depth == 0,
            b'=' if depth == 0 => return None,
            b'+' | b'-' | b'*' | b'/' | b'^' if depth == 0 && declares => return None,
            _ => {}
        }
        at += 1;
    }
    if is_among(&word, UNSUPPORTED) {
        return Some(Statement::Unsupported);
    }
    let doubt = is_among(&word, NONCOMMUTING)
        .then_some("calls are taken to commute, also those of FORM's functions that are declared not to");
    (in_program || has_comma || !is_short).then_some(Statement::Skipped(at, doubt))
}

pub(super) fn line_starts_rule(input: &mut Lookahead, at: usize) -> bool {
    let start = input.past_spaces(at).0;
    let (word, has_operand, _) = keyword(input, start);
    has_operand && is_among(&word, "id fill")
}

/// Whether `f =` or `f[1] :=` starts the line at `at`, after a finished expression. Mathematica saves definitions so.
pub(super) fn line_starts_definition(input: &mut Lookahead, at: usize) -> bool {
    let in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    if !input.peek(at).is_some_and(|first| in_name(first) && !first.is_ascii_digit()) {
        return false;
    }
    let mut end = input.find(at, |byte| !in_name(byte));
    if input.has(end, b"[") {
        end = input.find(end, |byte| b"];\n".contains(&byte));
        end += usize::from(input.has(end, b"]"));
    }
    let sign = input.past_spaces(end).0;
    (input.has(sign, b":=") || input.has(sign, b"=") && !input.has(sign, b"=="))
        && input.bytes()[..at]
            .trim_ascii_end()
            .last()
            .is_some_and(|&last| in_name(last) || b")]}\"".contains(&last))
}

/// `id,once` and `f(1)`, from `id,once f(1)`.
pub(super) fn words_and_left_side(head: &str) -> (&str, &str) {
    let mut left = head;
    while let Some((word, rest)) = left.split_once([' ', ','])
        && [RULES, RULE_OPTIONS].iter().any(|words| is_among(&word.to_lowercase(), words))
    {
        left = rest.trim_start_matches([' ', ',']);
    }
    (head[..head.len() - left.len()].trim_end(), left)
}

/// Whether `box[1,0]*(` stands at `at`, as on each line of Kira's equations.
pub(super) fn starts_kira_term(input: &mut Lookahead, at: usize) -> bool {
    if !input.peek(at).is_some_and(|byte| byte.is_ascii_alphabetic()) {
        return false;
    }
    let bracket = input.find(at, |byte| !byte.is_ascii_alphanumeric() && byte != b'_');
    if !input.has(bracket, b"[") {
        return false;
    }
    let end = input.find(bracket + 1, |byte| !b"0123456789-, ".contains(&byte));
    input.has(end, b"]*(") && input.bytes()[bracket..end].contains(&b',')
}
