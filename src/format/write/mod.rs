//! Writing results. One is built as a [`Record`], a line of JSON, or as text.

mod absolute;
mod candidates;
mod certainty;
mod collected;
mod gcd;
mod latex;
mod print;
mod record;
mod result;
mod roots;
mod system;
mod table;
mod terms;

pub(crate) use certainty::{assumption_note, certainty_note};
pub(crate) use collected::{collected_json, collected_text};
pub(crate) use gcd::{gcd_json, gcd_text};
pub(crate) use latex::latex;
pub(crate) use print::Printer;
pub(crate) use record::Record;
pub(crate) use result::{factored_json, factored_text};
pub(crate) use roots::{roots_json, roots_text};
pub(crate) use system::System;
pub(crate) use table::TableWriter;
use terms::Exponents;
