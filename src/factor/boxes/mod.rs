//! Factoring what is not written out: circuits, determinants, rational functions and outside programs.

mod parts;
mod product;

use super::{Context, Factored, Settings, Source, solve};
use crate::base::Result;
use crate::field::FieldSpec;
use crate::sparse::Portable;

/// What stays the same for all parts of a problem.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) field: &'a FieldSpec,
    pub(super) variables: usize,
    pub(super) bounds: super::Bounds,
}

impl Problem<'_> {
    fn explicit(&self, f: Portable, context: &mut Context) -> Result<Factored> {
        let settings = Settings { bounds: self.bounds, ..Settings::default() };
        solve(self.field, Source::Explicit(f), &settings, context)
    }
}
