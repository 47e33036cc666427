//! The text of a result as LaTeX.

use std::collections::HashMap;

use crate::format::spelling::{GREEK, group_length, head_of, plain_spelling};

/// Deeper brackets are left as they are.
const DEPTH: usize = 100;

/// `spellings` has the variables that came with Mathematica's named characters.
pub(crate) fn latex(text: &str, spellings: &HashMap<String, String>) -> String {
    let line = |line: &str| {
        let (value, comment) =
            line.split_at(outside_brackets(line, |rest| rest.starts_with('#')).unwrap_or(line.len()));
        let values =
            parts(value.trim_end(), &["; "]).map(|(_, value)| Latex { spellings, depth: 0 }.sum(value));
        let gap = &value[value.trim_end().len()..];
        Vec::from_iter(values).join(r";\quad ") + gap + &comment.replacen('#', "%", 1)
    };
    Vec::from_iter(text.lines().map(line)).join("\n")
}

/// The first offset outside brackets where the rest of the text has a property.
fn outside_brackets(text: &str, property: impl Fn(&str) -> bool) -> Option<usize> {
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        if property(&text[at..]) {
            return Some(at);
        }
        at += if "([{\"".contains(first) { group_length(&text[at..])? } else { first.len_utf8() };
    }
    None
}

/// The parts between signs outside brackets, each after its sign.
fn parts<'a>(text: &'a str, signs: &'a [&'a str]) -> impl Iterator<Item = (&'a str, &'a str)> {
    let mut next = Some(("", text));
    let sign_of = |rest: &str| signs.iter().copied().find(|sign| rest.starts_with(sign));
    std::iter::from_fn(move || {
        let (sign, rest) = next.take()?;
        let (part, rest) =
            rest.split_at(outside_brackets(rest, |rest| sign_of(rest).is_some()).unwrap_or(rest.len()));
        next = sign_of(rest).map(|sign| (sign, &rest[sign.len()..]));
        Some((sign, part))
    })
}

/// What stands in the round brackets that enclose the text.
fn enclosed(text: &str) -> Option<&str> {
    (text.starts_with('(') && group_length(text)? == text.len()).then(|| &text[1..text.len() - 1])
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

#[derive(Clone, Copy)]
struct Latex<'a> {
    spellings: &'a HashMap<String, String>,
    depth: usize,
}

impl Latex<'_> {
    fn sum(self, text: &str) -> String {
        if self.depth > DEPTH {
            return text.to_owned();
        }
        let inner = Self { depth: self.depth + 1, ..self };
        parts(text, &[" + ", " - ", " = "]).map(|(sign, term)| sign.to_owned() + &inner.term(term)).collect()
    }

    /// A numerical fraction stands before the rest, unless there are other divisors.
    fn term(self, text: &str) -> String {
        let (sign, text) = text.split_at(usize::from(text.starts_with('-')));
        let (below, mut above): (Vec<_>, Vec<_>) =
            parts(text, &["*", "/"]).partition(|(sign, _)| *sign == "/");
        if below.is_empty() {
            return sign.to_owned() + &self.times(String::new(), &above);
        }
        let is_numerical = is_number(above[0].1) && below.iter().all(|(_, divisor)| is_number(divisor));
        let after = above.split_off(if is_numerical { 1 } else { above.len() });
        if above.len() > 1 && above[0].1 == "1" {
            above.remove(0);
        }
        let [above, below] = [above, below].map(|factors| match factors[..] {
            [(_, only)] => self.sum(enclosed(only).unwrap_or(only)),
            _ => self.times(String::new(), &factors),
        });
        sign.to_owned() + &self.times(format!(r"\frac{{{above}}}{{{below}}}"), &after)
    }

    fn times(self, mut text: String, factors: &[(&str, &str)]) -> String {
        for (_, factor) in factors {
            if !text.is_empty() {
                text +=
                    if factor.starts_with(|first: char| first.is_ascii_digit()) { r" \cdot " } else { " " };
            }
            let mut pieces = parts(factor, &["^"]).map(|(_, piece)| piece);
            text += &self.base(pieces.next().unwrap_or_default());
            pieces.for_each(|exponent| text.extend(["^{", enclosed(exponent).unwrap_or(exponent), "}"]));
        }
        text
    }

    fn base(self, text: &str) -> String {
        if let Some(inner) = enclosed(text) {
            format!(r"\left({}\right)", self.sum(inner))
        } else if let Some(radicand) = text.strip_prefix("sqrt").and_then(enclosed) {
            format!(r"\sqrt{{{}}}", self.sum(radicand))
        } else {
            name(self.spellings.get(text).map_or(text, String::as_str))
        }
    }
}

/// A name keeps its letters and its brackets. Only subscripts and Greek letters are set as such.
fn name(text: &str) -> String {
    if let Some((before, rest)) = text.split_once(r"\[")
        && let Some((letter, after)) = rest.split_once(']')
    {
        let letter = letter
            .strip_prefix("Capital")
            .map_or(letter.replace("Curly", "var").to_lowercase(), str::to_owned);
        let after = if after.starts_with(['[', '(']) { escaped(after) } else { name(after) };
        return format!("{} {} {after}", name(before), name(&letter)).trim().to_owned();
    }
    let plain = plain_spelling(text);
    let text = if head_of(&plain).contains('_') { &plain } else { text };
    let (head, arguments) = text.split_at(head_of(text).len());
    let (word, index) = head
        .split_once('_')
        .filter(|(word, index)| !word.is_empty() && !index.is_empty())
        .unwrap_or((head, ""));
    let word =
        if GREEK.split(' ').any(|letter| letter == word) { format!(r"\{word}") } else { escaped(word) };
    let index = if index.is_empty() { String::new() } else { format!("_{{{}}}", escaped(index)) };
    word + &index + &escaped(arguments)
}

fn escaped(text: &str) -> String {
    text.chars()
        .flat_map(|character| "{}_#%&$".contains(character).then_some('\\').into_iter().chain([character]))
        .collect()
}

#[test]
fn fractions_powers_radicals_and_names_are_set() {
    for (text, expected) in [
        ("-3/2*x*(x - y)^12", r"-\frac{3}{2} x \left(x - y\right)^{12}"),
        ("1/2*(x - y + 2)/z^2/(x + 1)", r"\frac{x - y + 2}{2 z^{2} \left(x + 1\right)}"),
        ("x + 3*2^(1/3)*y - sqrt(6)*I", r"x + 3 \cdot 2^{1/3} y - \sqrt{6} I"),
        ("G[1,{1,0}]*(1/(x_12 - beta)) # note", r"G[1,\{1,0\}] \left(\frac{1}{x_{12} - \beta}\right) % note"),
        ("Alphas^2 + Subscript[m,2]*a_b_c; f(a*b + c)", r"\alpha s^{2} + m_{2} a_{b\_c};\quad f(a*b + c)"),
        ("((", "(("),
    ] {
        assert_eq!(latex(text, &[("Alphas".into(), r"\[Alpha]s".into())].into()), expected);
    }
}
