//! Names that are read as variables, but may have been meant otherwise.

use std::collections::HashSet;

use super::document::quoted;
use super::names::Names;
use super::words::{CONSTANTS, GREEK, KEYWORDS, is_among};
use crate::base::deadline;
use crate::format::spelling::{head_of, is_numeric, plain_spelling};

/// Letters that school algebra multiplies by writing them side by side.
const FAMILIES: [&str; 4] = ["abcxyz", "abcd", "uvwxyz", "pqr"];

/// Characters that look alike, in pairs: Cyrillic and Latin letters, and the two mu.
const TWINS: [(char, char); 8] =
    [('а', 'a'), ('е', 'e'), ('о', 'o'), ('р', 'p'), ('с', 'c'), ('у', 'y'), ('х', 'x'), ('µ', 'μ')];

/// How the author of a text writes products and powers.
#[derive(Default)]
pub(super) struct Habits {
    /// The text is a whole problem, and has no `*`.
    never_times: bool,
    /// It has no `^` either.
    never_caret: bool,
    /// The names that follow an operand with nothing between, as in `4xy`.
    glued: HashSet<String>,
}

impl Habits {
    pub(super) fn observe_whole(&mut self, text: &str) {
        self.never_times = memchr::memchr(b'*', text.as_bytes()).is_none();
        self.never_caret = self.never_times && memchr::memchr(b'^', text.as_bytes()).is_none();
    }

    pub(super) fn observe_glued(&mut self, name: &str) {
        // No other single letter is ever in doubt.
        if (name.len() > 1 || "ij".contains(name)) && !self.glued.contains(name) {
            self.glued.insert(name.to_owned());
        }
    }
}

pub(super) fn doubts<'a>(names: &'a Names, habits: &'a Habits) -> impl Iterator<Item = String> + 'a {
    names.spelt().filter_map(|name| {
        deadline::check();
        doubt(name, names, habits).map(|reading| format!("{} is read as {reading}", quoted(name)))
    })
}

fn doubt(name: &str, names: &Names, habits: &Habits) -> Option<String> {
    if names.find(name) == names.generator && is_among(name, "I i_ ⅈ") {
        return None;
    }
    if is_among(name, "I i_ ⅈ") {
        return Some("a variable, not as a number; for the imaginary unit give --field 'Q(i)'".to_owned());
    }
    if is_among(name, CONSTANTS) {
        return Some("a variable, not as a number".to_owned());
    }
    if names.declared || names.find(name) == names.generator {
        return None;
    }
    let (word, arguments) = name.split_at(head_of(name).len());
    if arguments.starts_with('(') {
        if names.find(word).is_some() {
            let product = format!("{word}*{}", &name[word.len()..]);
            let kind = if is_numeric(arguments) { "an indexed variable" } else { "a call" };
            return Some(format!("{kind}, not as the product {}", quoted(&product)));
        }
        // SymPy's `S(1)`, GAP's `Z(4)` and `E(4)`, and the `O(1)` of a series.
        let is_number = is_among(word, "S Z E O") && is_numeric(arguments);
        return is_number.then(|| "an indexed variable, not as a number".to_owned());
    }
    if !is_numeric(arguments) && word != "Subscript" || name.contains(['`', '.']) || names.collects(name) {
        return None;
    }
    let twin = |letter| TWINS.iter().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    let reading = if is_among(name, KEYWORDS) {
        "a variable, not as a word"
    } else if is_among(name, "i j im ii") && habits.glued.contains(name) {
        "a variable, not as the imaginary unit"
    } else if !name.is_ascii()
        && names
            .find(&name.chars().map(twin).collect::<String>())
            .is_some_and(|other| Some(other) != names.find(name))
    {
        "a variable of its own: another looks the same, but has a letter of another alphabet"
    } else if is_product(name, names, habits) || is_power(name, names, habits) {
        "one variable; a product needs `*` and a power needs `^`"
    } else {
        return None;
    };
    Some(reading.to_owned())
}

/// Whether the name looks like `x2y` or `xy`, and not like `mt`.
fn is_product(name: &str, names: &Names, habits: &Habits) -> bool {
    let plain = plain_spelling(name);
    if plain.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic())
        || names.as_product(name).is_some_and(|product| product.contains('*'))
    {
        return true;
    }
    let letters = plain.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    let repeats = || letters.char_indices().any(|(at, letter)| letters[..at].contains(letter));
    if !(2..=6).contains(&letters.len())
        || !letters.bytes().all(|byte| byte.is_ascii_alphabetic())
        || repeats()
    {
        return false;
    }
    let in_family = FAMILIES.iter().any(|family| letters.chars().all(|letter| family.contains(letter)));
    let shares_letter = letters.as_bytes().chunks(1).any(|letter| names.find_spelling(letter).is_some());
    let glued = habits.glued.contains(name) && !is_among(letters, GREEK);
    if in_family { shares_letter || glued || habits.never_times } else { shares_letter && glued }
}

/// Whether the name looks like the `x3` of Singular's short form, and not like `s12` or one of `x1, x2, x3`.
fn is_power(name: &str, names: &Names, habits: &Habits) -> bool {
    let Some((letter, digits)) = name.split_at_checked(1).filter(|_| habits.never_caret) else {
        return false;
    };
    let is_variable = |index| names.find(&format!("{letter}{index}")).is_some();
    digits.parse::<u32>().is_ok_and(|exponent| exponent < 10 || is_variable("") && !habits.glued.is_empty())
        && !is_variable("0")
        && !is_variable("1")
}
