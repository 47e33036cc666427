//! Why a problem has no result.

use std::fmt;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A bug, a failed self-check, or output that could not be written.
    Internal,
    /// Unreadable or meaningless input.
    Input,
    /// A stated limit, the timeout or a cancellation.
    Limit,
}

/// A place in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) line: usize,
    pub(crate) column: usize,
    /// Two printable lines: the text around the place, and a caret under it.
    pub(crate) excerpt: String,
}

/// A problem that could not be solved, with the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Cause>);

/// Boxed, so that a `Result` is hardly larger than its value.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Cause {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl std::error::Error for Error {}

impl Error {
    #[cold]
    #[inline(never)]
    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Cause { kind, message: message.into(), location: None }))
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// Says where the fault lies, unless that is known already.
    pub(crate) fn at(mut self, locate: impl FnOnce() -> Location) -> Self {
        self.0.location.get_or_insert_with(locate);
        self
    }

    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        self.0.message.extend(["; ", advice]);
        self
    }

    pub(crate) fn reworded(mut self, reword: impl FnOnce(String) -> String) -> Self {
        self.0.message = reword(std::mem::take(&mut self.0.message));
        self
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The line of the input where the fault lies, from 1.
    pub fn line(&self) -> Option<usize> {
        self.location().map(|location| location.line)
    }

    /// The character of that line where the fault lies, from 1.
    pub fn column(&self) -> Option<usize> {
        self.location().map(|location| location.column)
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}
