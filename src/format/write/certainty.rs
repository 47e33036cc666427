//! How sure a result is, in JSON and beside text.

use super::Record;
use crate::model::Certainty;

impl Record {
    /// `"certainty"`, and `"error_bound"` if there is one.
    pub(crate) fn certainty(&mut self, certainty: Certainty) -> &mut Self {
        match certainty {
            Certainty::Proved => self.text("certainty", "proved"),
            Certainty::Probable(bound) => {
                self.text("certainty", "probable").raw("error_bound", rounded_up(bound))
            }
        }
    }

    /// `"assumed_degree"`, if the error bound rests on one.
    pub(crate) fn assumed_degree(&mut self, degree: Option<u64>) -> &mut Self {
        match degree {
            Some(degree) => self.raw("assumed_degree", degree),
            None => self,
        }
    }
}

/// What standard error says beside a result in text, unless that is proved.
pub(crate) fn certainty_note(certainty: Certainty) -> Option<String> {
    let Certainty::Probable(bound) = certainty else { return None };
    Some(format!("note: this result is probable, with an error bound of {}", rounded_up(bound)))
}

/// What it adds if the error bound rests on a degree.
pub(crate) fn assumption_note(degree: Option<u64>) -> Option<String> {
    degree.map(|degree| format!("note: that bound assumes a degree of at most {degree}"))
}

/// A positive probability in two digits, never below the given one.
fn rounded_up(bound: f64) -> String {
    format!("{:.1e}", (bound.max(1e-300) * 1.06).min(1.0))
}
