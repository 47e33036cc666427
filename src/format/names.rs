//! The variables of a problem: lookup by spelling, and their order.

use std::cmp::Ordering;

use super::document::quoted;
use super::numbers::window;
use crate::base::{Error, Result, limits};

/// Names that other systems reserve for numbers.
const CONSTANTS: [&str; 12] =
    ["I", "Pi", "pi", "PI", "π", "E", "oo", "zoo", "Infinity", "infinity", "nan", "NaN"];

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Zero marks a free entry.
    key: u64,
    variable: u32,
    spelling: u32,
}

/// Variables are numbered as they are added.
pub(super) struct Names {
    list: Vec<String>,
    spellings: Vec<String>,
    /// Open addressing, at most a quarter full.
    table: Vec<Entry>,
    /// The problem lists its variables, so no other may occur.
    pub(super) declared: bool,
    pub(super) generator: Option<usize>,
}

/// A spelling of under eight bytes is its own key. Longer ones are hashed, and have the top bit set.
fn key_of(spelling: &[u8]) -> u64 {
    if spelling.len() < 8 {
        return window(spelling, 0);
    }
    let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x2545_f491_4f6c_dd1d);
    let whole = spelling.as_chunks().0.iter().fold(0, |hash, word| mix(hash, u64::from_le_bytes(*word)));
    mix(whole, window(spelling, spelling.len() - 8)) | 1 << 63
}

/// The spelling that `x_{1}`, `x_1` and `x₁` share, and likewise `x[1, 2]` and `x[1,2]`.
pub(super) fn plain_spelling(name: &str) -> String {
    let mut plain = String::new();
    let mut in_subscript = false;
    for character in name.chars().filter(|character| !"{} ".contains(*character)) {
        let digit = ('₀'..='₉').position(|subscript| subscript == character);
        if digit.is_some() && !in_subscript {
            plain.push('_');
        }
        in_subscript = digit.is_some();
        plain.push(digit.map_or(character, |digit| char::from(b'0' + digit as u8)));
    }
    plain
}

impl Names {
    pub(super) fn new() -> Self {
        let table = vec![Entry::default(); 256];
        Self { list: Vec::new(), spellings: Vec::new(), table, declared: false, generator: None }
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    /// The entry with this key that `accept` takes, or else the free one where it belongs.
    #[inline(always)]
    fn probe(&self, key: u64, accept: impl Fn(Entry) -> bool) -> (usize, Entry) {
        let mut index =
            (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.table.len().leading_zeros() >> 1) as usize;
        loop {
            let entry = self.table[index];
            if entry.key == 0 || entry.key == key && accept(entry) {
                return (index, entry);
            }
            index = (index + 1) & (self.table.len() - 1);
        }
    }

    /// The variable whose spelling, of under eight bytes, is packed in `key`.
    #[inline(always)]
    pub(super) fn find_short(&self, key: u64) -> Option<usize> {
        let (_, entry) = self.probe(key, |_| true);
        (entry.key != 0).then_some(entry.variable as usize)
    }

    /// The variable that has been spelt exactly like this before.
    pub(super) fn find_spelling(&self, spelling: &[u8]) -> Option<usize> {
        let same = |entry: Entry| self.spellings[entry.spelling as usize].as_bytes() == spelling;
        let (_, entry) = self.probe(key_of(spelling), same);
        (entry.key != 0).then_some(entry.variable as usize)
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.find_spelling(name.as_bytes()).or_else(|| self.find_spelling(plain_spelling(name).as_bytes()))
    }

    fn insert(&mut self, entry: Entry) {
        let (index, _) = self.probe(entry.key, |_| false);
        self.table[index] = entry;
    }

    fn add_spelling(&mut self, spelling: String, variable: usize) {
        if 4 * self.spellings.len() >= self.table.len() {
            let larger = vec![Entry::default(); 4 * self.table.len()];
            let old = std::mem::replace(&mut self.table, larger);
            old.into_iter().filter(|entry| entry.key != 0).for_each(|entry| self.insert(entry));
        }
        let key = key_of(spelling.as_bytes());
        self.insert(Entry { key, variable: variable as u32, spelling: self.spellings.len() as u32 });
        self.spellings.push(spelling);
    }

    /// Adds a variable that `find` does not know.
    pub(super) fn add(&mut self, name: &str) -> Result<usize> {
        let variable = self.list.len();
        if variable >= limits::VARIABLES {
            return Err(Error::limit(format!(
                "the problem passes the limit of {} variables",
                limits::VARIABLES
            )));
        }
        let plain = plain_spelling(name);
        if plain != name {
            self.add_spelling(plain, variable);
        }
        self.add_spelling(name.to_owned(), variable);
        self.list.push(name.to_owned());
        Ok(variable)
    }

    /// The number of a variable that occurs in the problem.
    pub(super) fn occurrence(&mut self, name: &str) -> Result<usize> {
        match self.find(name) {
            Some(variable) => Ok(variable),
            None if !self.declared => self.add(name),
            None => {
                let advice =
                    self.as_product(name).map(|product| format!("; for a product write `{product}`"));
                let advice = advice.unwrap_or_default();
                Err(Error::input(format!("{} is not one of the declared variables{advice}", quoted(name))))
            }
        }
    }

    /// `x*y^2` for `xy2`, if the name can be cut into other variables and exponents like that.
    fn as_product(&self, name: &str) -> Option<String> {
        let (mut rest, mut factors) =
            (name.get(..name.len().min(40)).filter(|head| *head == name)?, Vec::new());
        while !rest.is_empty() {
            let known =
                |&end: &usize| end < name.len() && self.find_spelling(&rest.as_bytes()[..end]).is_some();
            let (variable, tail) = rest.split_at((1..=rest.len()).rfind(known)?);
            rest = tail.trim_start_matches(|character: char| character.is_ascii_digit());
            let exponent = &tail[..tail.len() - rest.len()];
            factors.push(if exponent.is_empty() {
                variable.to_owned()
            } else {
                format!("{variable}^{exponent}")
            });
        }
        Some(factors.join("*"))
    }

    /// Warnings about names that may not be meant as variables.
    pub(super) fn doubts(&self) -> impl Iterator<Item = String> {
        self.list.iter().filter_map(|name| {
            if CONSTANTS.contains(&name.as_str()) {
                return Some(format!("`{name}` is read as a variable, not as a number"));
            }
            if self.declared {
                return None;
            }
            let short_form = name
                .as_bytes()
                .windows(2)
                .any(|pair| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic());
            let product = self.as_product(name).is_some_and(|product| product.contains('*'));
            (short_form || product).then(|| {
                format!("{} is read as one variable; a product needs `*` and a power needs `^`", quoted(name))
            })
        })
    }

    /// The variables in the order of the result, and the new number of each old one. The generator
    /// is not in the list, and gets the last number.
    pub(super) fn into_order(self) -> (Vec<String>, Vec<usize>) {
        let mut named: Vec<(usize, String)> = self.list.into_iter().enumerate().collect();
        let mut places = vec![named.len().saturating_sub(1); named.len()];
        named.retain(|(variable, _)| Some(*variable) != self.generator);
        if !self.declared {
            named.sort_by(|a, b| natural_order(&a.1, &b.1));
        }
        named.iter().enumerate().for_each(|(place, (variable, _))| places[*variable] = place);
        (named.into_iter().map(|(_, name)| name).collect(), places)
    }
}

/// Compares runs of digits by value, so `x2` comes before `x10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|run| {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            (if run[0].is_ascii_digit() { b'0' } else { run[0] }, digits.len(), digits)
        })
    }
    runs(&plain_spelling(a)).cmp(runs(&plain_spelling(b))).then_with(|| a.cmp(b))
}

/// The trimmed items of a list such as `x, a[1,2], y`, cut at the commas outside brackets.
pub(crate) fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_isize;
    let at_comma = move |character| {
        depth += isize::from("([{".contains(character)) - isize::from(")]}".contains(character));
        character == ',' && depth == 0
    };
    list.split(at_comma).map(str::trim)
}
