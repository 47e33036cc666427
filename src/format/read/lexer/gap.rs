//! What is skipped between two tokens.

use super::{Gap, Lexer, continues_name, starts_with_digit};
use crate::format::read::words::{LATEX_FORMULAS, LATEX_SPACING, is_among};

impl Lexer<'_> {
    pub(in crate::format::read) fn skip_blanks(&mut self) -> Gap {
        if self.at == self.late_index.start {
            self.at = self.late_index.end;
        }
        let mut gap = Gap::None;
        while let Some(blank) = self.eat_blank() {
            gap = gap.max(blank);
        }
        gap
    }

    /// In a table a line may be wrapped between a name and its brackets. Mathematica allows blanks before `[`, and FORM
    /// before `(`.
    pub(in crate::format::read) fn skip_to_arguments(&mut self) {
        if !self.text.stands(|piece| piece.place.in_table) {
            return;
        }
        let start = self.at;
        if self.eat_continuation() && self.rest().starts_with(['(', '[']) {
            return;
        }
        self.eat_while(char::is_whitespace);
        let bracket = if self.text.stands(|piece| piece.bracketed_names) { '(' } else { '[' };
        if !self.rest().starts_with(bracket) {
            self.at = start;
        }
    }

    fn eat_blank(&mut self) -> Option<Gap> {
        let character = self.rest().chars().next()?;
        let gap = match character {
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Gap::Line,
            '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => Gap::Invisible,
            '$' => return self.eat_dollars(),
            '\\' => return self.eat_latex_blank(),
            _ if character.is_whitespace() => Gap::Space,
            _ => return None,
        };
        self.at += character.len_utf8();
        Some(gap)
    }

    /// Dollars that open or close a formula. Those in `x$1`, `$.1` and `$a - $b` belong to names.
    fn eat_dollars(&mut self) -> Option<Gap> {
        let after = self.rest().trim_start_matches('$');
        let opens = self.open_dollar.is_none() && !self.source[..self.at].ends_with(continues_name);
        if !opens && after.starts_with(continues_name)
            || after.strip_prefix('.').is_some_and(starts_with_digit)
        {
            return None;
        }
        // Maxima ends a statement with one.
        let is_last = after.trim_start().is_empty();
        self.open_dollar = (self.open_dollar.is_none() && !is_last).then_some(self.at);
        self.at = self.source.len() - after.len();
        Some(Gap::Formula)
    }

    fn eat_latex_blank(&mut self) -> Option<Gap> {
        if self.eat_continuation() {
            return Some(Gap::Space);
        }
        if self.eat("\\\\") {
            self.eat_while(|character| character.is_whitespace() || character == '&');
            return Some(Gap::Line);
        }
        let word = self.command_word()?;
        let after = &self.rest()[1 + word.len()..];
        let (gap, argument) = match word {
            "" if after.starts_with([',', ';', ':', '!', ' ']) => (Gap::Space, 1),
            "" if after.starts_with(['(', ')', '[', ']']) && self.named_character().is_none() => {
                (Gap::Formula, 1)
            }
            "quad" | "qquad" => (Gap::Wide, 0),
            "begin" | "end" => {
                let (environment, _) = after.strip_prefix('{')?.split_once('}')?;
                is_among(environment.trim_end_matches('*'), LATEX_FORMULAS).then_some(())?;
                (Gap::Formula, environment.len() + 2)
            }
            _ if is_among(word, LATEX_SPACING) => (Gap::Space, 0),
            _ => return None,
        };
        self.at += 1 + word.len() + argument;
        Some(gap)
    }
}
