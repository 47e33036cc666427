//! Reading problems and writing results.
//!
//! A [`Splitter`] cuts a stream into the texts of single problems, and [`Problem::read`] parses one.
//! Results are built as a [`Record`], one line of JSON.

mod builder;
mod certainty;
mod divisor;
mod document;
mod encoding;
mod field;
mod json;
mod lexer;
mod lookahead;
mod names;
mod numbers;
mod parser;
mod point;
mod print;
mod problem;
mod record;
mod result;
mod roots;
mod scan;
mod sources;
mod split;
mod terms;

pub(crate) use certainty::certainty_note;
pub(crate) use divisor::read_divisor;
pub(crate) use document::{Document, printable};
pub(crate) use field::{FieldText, NamedField};
pub(crate) use names::split_list;
pub(crate) use point::{read_point, read_root_request};
pub(crate) use print::Printer;
pub(crate) use problem::{Header, Problem, Reading, single_function};
pub(crate) use record::Record;
pub(crate) use result::{factored_json, factored_text};
pub(crate) use roots::roots_json;
pub(crate) use split::{Piece, Splitter};
