//! Writing results. One is built as a [`Record`], a line of JSON, or as text.

mod certainty;
mod print;
mod record;
mod result;
mod roots;

pub(crate) use certainty::certainty_note;
pub(crate) use print::Printer;
pub(crate) use record::Record;
pub(crate) use result::{factored_json, factored_text};
pub(crate) use roots::roots_json;
