//! Results in text, kept apart so that they can be read back.

use std::io::Cursor;

use super::read::Splitter;

/// A result can pass for the rest of the one before, until two have shown the reader that each has a line.
#[derive(Default)]
pub(crate) enum Lines {
    #[default]
    Empty,
    After(String),
    Settled,
}

fn run_together(first: &str, second: &str) -> bool {
    let problems = |text: String| Splitter::new(Box::new(Cursor::new(text)), false).pieces().count();
    [first, second].iter().all(|text| !text.starts_with(['{', '#']))
        && problems(format!("{first}\n{second}")) < problems(first.to_owned()) + problems(second.to_owned())
}

impl Lines {
    /// The next result, in brackets if it needs them.
    pub(crate) fn kept_apart(&mut self, mut text: String) -> String {
        match std::mem::replace(self, Self::Settled) {
            Self::Empty => *self = Self::After(text.clone()),
            Self::After(last) => {
                if run_together(&last, &text) {
                    let end = text[..text.find([';', '\n', '#']).unwrap_or(text.len())].trim_end().len();
                    text = format!("({}){}", &text[..end], &text[end..]);
                }
                if !text.starts_with('{') && run_together(&format!("{last}\n{text}"), "-x") {
                    *self = Self::After(text.clone());
                }
            }
            Self::Settled => {}
        }
        text
    }
}
