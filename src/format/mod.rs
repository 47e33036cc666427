//! Reading problems and writing results.
//!
//! A [`Splitter`] cuts a stream into the texts of single problems, and [`Problem::read`] parses one.
//! Results are built as a [`Record`], one line of JSON.

mod builder;
mod calls;
mod certainty;
mod comments;
mod damage;
mod divisor;
mod document;
mod encoding;
mod field;
mod header;
mod json;
mod json_end;
mod labels;
mod lexer;
mod lookahead;
mod memo;
mod names;
mod numbers;
mod operand;
mod parser;
mod point;
mod print;
mod problem;
mod record;
mod relay;
mod result;
mod roots;
mod scan;
mod sources;
mod split;
mod suspects;
mod terms;
mod value;
mod warnings;
mod words;

pub(crate) use certainty::certainty_note;
pub(crate) use divisor::read_divisor;
pub(crate) use document::{Document, Piece, printable};
pub(crate) use field::{FieldText, NamedField};
pub(crate) use header::Header;
pub(crate) use names::split_list;
pub(crate) use point::{read_point, read_root_request};
pub(crate) use print::Printer;
pub(crate) use problem::{Problem, Reading, single_function};
pub(crate) use record::Record;
pub(crate) use result::{factored_json, factored_text};
pub(crate) use roots::roots_json;
pub(crate) use split::Splitter;
