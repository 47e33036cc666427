//! Reading problems. A [`Splitter`] cuts a stream into the texts of single problems, and [`Problem::read`]
//! parses one.

mod boundary;
mod builder;
mod calls;
mod comments;
mod damage;
mod divisor;
mod document;
mod encoding;
mod field;
mod json;
mod json_end;
mod labels;
mod landmarks;
mod lexer;
mod lookahead;
mod memo;
mod names;
mod number_field;
mod numbers;
mod opaque;
mod operand;
mod parser;
mod point;
mod printed;
mod problem;
mod radicals;
mod relay;
mod scan;
mod sources;
mod split;
mod statements;
mod suspects;
mod tables;
mod terms;
mod typed;
mod value;
mod warnings;
mod words;

pub(crate) use divisor::read_divisor;
pub(crate) use document::{Document, Piece, printable};
pub(crate) use field::FieldText;
pub(crate) use names::split_list;
pub(crate) use point::{read_point, read_root_request};
pub(crate) use problem::{Problem, Reading, single_function};
pub(crate) use split::{Entry, Splitter};
