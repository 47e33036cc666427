//! The formats of results, and the limit on their length.

use std::{fmt, io};

use crate::base::{Error, Result, limits};
use crate::format::dialect::{Dialect, FORM, LATEX, MATHEMATICA, USUAL};

/// How results are written. [`Writer`](crate::Writer) has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// One object on each line
    #[default]
    Json,
    /// One expression on each line
    Text,
    /// One formula of LaTeX on each line
    Latex,
    /// Expressions, lists and rules that Mathematica loads
    Mathematica,
    /// Statements that FORM loads, with den(f) for 1/f
    Form,
}

impl Format {
    /// Whether another system loads the output as a table.
    ///
    /// ```
    /// assert!(sparsefactor::Format::Form.is_table());
    /// ```
    pub fn is_table(self) -> bool {
        matches!(self, Self::Mathematica | Self::Form)
    }

    pub(super) fn dialect(self) -> &'static Dialect {
        match self {
            Self::Json | Self::Text => USUAL,
            Self::Latex => LATEX,
            Self::Mathematica => MATHEMATICA,
            Self::Form => FORM,
        }
    }

    /// A comment that the text, which has no line break, cannot end. FORM's must start its line.
    pub(super) fn comment(self, text: &str) -> String {
        match self.dialect().line_comment {
            Some(start) => format!("{start} {text}"),
            None => format!("(* {} *)", text.replace("(*", "( *").replace("*)", "* )")),
        }
    }

    pub(super) fn brackets(self) -> [&'static str; 2] {
        if self == Self::Latex { [r"\left(", r"\right)"] } else { ["(", ")"] }
    }

    pub(super) fn times(self) -> char {
        if self == Self::Latex { ' ' } else { '*' }
    }
}

pub(super) fn too_long() -> Error {
    Error::limit(format!("the answer passes the limit of {} bytes", limits::TEXT_BYTES))
}

/// Text that takes no more than the limit on an answer.
#[derive(Default)]
pub(super) struct Limited(Vec<u8>);

impl Limited {
    #[inline]
    fn append(&mut self, bytes: &[u8]) -> bool {
        let fits = self.0.len() + bytes.len() <= limits::TEXT_BYTES;
        if fits {
            if self.0.len() + bytes.len() > self.0.capacity() {
                self.grow();
            }
            self.0.extend_from_slice(bytes);
        }
        fits
    }

    /// Growing copies the text, and room costs nothing until it is written. So the steps are few and long.
    #[cold]
    fn grow(&mut self) {
        self.0.reserve([1 << 9, 1 << 15, 1 << 23].into_iter().find(|&room| room > self.0.len()).unwrap_or(0));
    }

    pub(super) fn finish(mut self) -> String {
        // The byte to spare is for a line break.
        self.0.shrink_to(self.0.len().max(1 << 9) + 1);
        String::from_utf8(self.0).expect("only text is written")
    }
}

impl io::Write for Limited {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.append(bytes) { Ok(bytes.len()) } else { Err(io::ErrorKind::FileTooLarge.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.append(text.as_bytes()) { Ok(()) } else { Err(fmt::Error) }
    }
}

/// `to_string`, within the limit on an answer.
pub(super) fn limited(value: impl fmt::Display) -> Result<String> {
    let mut text = Limited::default();
    fmt::write(&mut text, format_args!("{value}")).map_err(|_| too_long())?;
    Ok(text.finish())
}
