//! Results in text, kept apart so that they can be read back.

use std::io::Cursor;

use super::read::Splitter;

/// Only the second result can pass for the rest of the one before. After it, the reader knows that each has a line.
#[derive(Default)]
pub(crate) enum Lines {
    #[default]
    Empty,
    One(String),
    Several,
}

fn run_together(first: &str, second: &str) -> bool {
    let problems = |text: String| Splitter::new(Box::new(Cursor::new(text)), false).pieces().count();
    [first, second].iter().all(|text| !text.starts_with(['{', '#']))
        && problems(format!("{first}\n{second}")) < problems(first.to_owned()) + problems(second.to_owned())
}

impl Lines {
    /// The next result, in brackets if it needs them.
    pub(crate) fn kept_apart(&mut self, mut text: String) -> String {
        match std::mem::replace(self, Self::Several) {
            Self::Empty => *self = Self::One(text.clone()),
            Self::One(first) if run_together(&first, &text) => {
                let end = text[..text.find([';', '\n', '#']).unwrap_or(text.len())].trim_end().len();
                text = format!("({}){}", &text[..end], &text[end..]);
            }
            _ => {}
        }
        text
    }
}
