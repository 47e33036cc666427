//! Results as the lists and tables that Mathematica and FORM load.

use super::System;
use crate::base::{Error, Result};
use crate::format::place::{Binding, Left, Mark, Place, closer_of};
use crate::format::spelling::head_of;

struct List {
    closer: String,
    is_empty: bool,
    /// It holds rules that stood in no list.
    is_added: bool,
}

/// Gives whole lines as results come, so in Mathematica a comma starts the line of the next element.
pub(crate) struct TableWriter {
    system: System,
    lists: Vec<List>,
    /// How many expressions have been named for FORM.
    unnamed: usize,
}

impl System {
    /// Fails if a result could not be written in this place.
    pub(crate) fn admit(self, place: &Place) -> Result<()> {
        place.left.as_ref().map_or(Ok(()), |left| self.left_side(left).map(drop))
    }
}

impl TableWriter {
    pub(crate) fn new(system: System) -> Self {
        Self { system, lists: Vec::new(), unnamed: 0 }
    }

    /// FORM has no lists.
    pub(crate) fn mark(&mut self, mark: &Mark) -> Option<String> {
        match mark {
            _ if self.system == System::Form => None,
            Mark::Close => self.close(),
            Mark::Open { left, opener } => {
                let opener = if *opener == "[" { "{" } else { opener };
                let (start, end) = self.surroundings(left.as_ref(), false);
                self.lists.push(List {
                    closer: closer_of(opener).to_owned() + end,
                    is_empty: true,
                    is_added: false,
                });
                Some(start + opener)
            }
        }
    }

    /// The next closing bracket, if a list is open.
    pub(crate) fn close(&mut self) -> Option<String> {
        let list = self.lists.pop()?;
        Some("  ".repeat(self.lists.len()) + &list.closer)
    }

    /// A result, or else the message of a failure.
    pub(crate) fn entry(
        &mut self,
        place: &Place,
        outcome: std::result::Result<String, (&str, &Error)>,
    ) -> String {
        let outcome = outcome.map_err(|(origin, error)| format!("{origin}: {}", error.message()));
        if self.system == System::Form {
            return self.statement(place, outcome);
        }
        let (start, end) = self.surroundings(place.left.as_ref(), place.in_table && place.left.is_none());
        match outcome {
            Ok(value) if place.quoted => {
                format!("{start}{}", serde_json::Value::from(value.replace("\n   ", "")))
            }
            Ok(value) => start + &value + end,
            Err(cause) => {
                format!("{start}$Failed{end} (* {} *)", cause.replace("(*", "( *").replace("*)", "* )"))
            }
        }
    }

    /// What stands before and after a value in Mathematica.
    fn surroundings(&mut self, left: Option<&Left>, is_element: bool) -> (String, &'static str) {
        let needs_list = is_element || left.is_some_and(|left| left.binding != Binding::Label);
        let mut start = String::new();
        if !needs_list && self.lists.last().is_some_and(|list| list.is_added) {
            start.extend(self.close().map(|closer| closer + "\n"));
        }
        if needs_list && self.lists.is_empty() {
            self.lists.push(List { closer: "}".to_owned(), is_empty: true, is_added: true });
            start += "{\n";
        }
        let depth = self.lists.len();
        if let Some(list) = self.lists.last_mut() {
            start += &"  ".repeat(depth - 1);
            start += if std::mem::take(&mut list.is_empty) { "  " } else { ", " };
        }
        let Some((left, Ok(text))) = left.map(|left| (left, self.system.left_side(left))) else {
            return (start, "");
        };
        match left.binding {
            Binding::Label => (format!("{start}{text} = "), ";"),
            Binding::Arrow(arrow) => (format!("{start}{text} {arrow} "), ""),
            Binding::Statement(_) => (format!("{start}{text} -> "), ""),
        }
    }

    /// A failed rule is left out, and FORM prints why when it loads the table.
    fn statement(&mut self, place: &Place, outcome: std::result::Result<String, String>) -> String {
        let left =
            place.left.as_ref().and_then(|left| Some((self.system.left_side(left).ok()?, &left.binding)));
        let (words, name) = match (left, &place.name) {
            (Some((name, Binding::Statement(words))), _) => (&words[..], name),
            (Some((name, Binding::Label)), _) if head_of(&name) == name || name.ends_with(']') => {
                ("Local", name)
            }
            (Some((name, _)), _) => ("id", name),
            (None, Some(name)) => ("id", self.system.name(name)),
            (None, None) => {
                self.unnamed += 1;
                ("Local", format!("expr{}", self.unnamed))
            }
        };
        match outcome {
            Ok(value) => format!("{words} {name} = {value};"),
            Err(cause) => {
                // The preprocessor acts on quotes, braces and backslashes.
                let message = format!("sparsefactor failed on {name}: {cause}");
                format!(
                    "#message {}",
                    message.replace(['`', '\'', '"', '{', '}', '\\'], "").replace("...", "..")
                )
            }
        }
    }
}
