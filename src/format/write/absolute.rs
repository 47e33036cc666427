//! How a factor splits over the algebraic closure, as JSON and as text.

use super::{Exponents, Printer, Record};
use crate::base::Result;
use crate::model::{Absolute, Factored, Header};

pub(super) fn absolute_json(
    header: &Header,
    absolute: Option<&Absolute>,
    with_terms: bool,
) -> Result<String> {
    let mut record = Record::new();
    record.exponents = with_terms.then_some(if header.domain.spec.has_generator() {
        Exponents::Named
    } else {
        Exponents::Listed
    });
    record.raw("conjugates", absolute.map_or(1, Absolute::conjugates));
    if let Some(absolute) = absolute {
        let (root, [of_modulus, of_factor]) = header.with_root();
        record.text("generator", &root).polynomial(
            "modulus",
            &Printer::new(&of_modulus),
            &absolute.modulus,
        )?;
        record.polynomial_with_terms(&Printer::new(&of_factor), &absolute.factor)?;
    }
    Ok(record.finish())
}

/// A comment line for each factor, after a line break.
pub(super) fn absolute_comments(header: &Header, factored: &Factored) -> Result<String> {
    let line = |((factor, _), absolute): (&(_, _), &Option<Absolute>)| {
        let factor = Printer::new(header).polynomial(factor)?;
        let Some(absolute) = absolute else { return Ok(format!("\n# {factor} is absolutely irreducible")) };
        let ((root, [of_modulus, of_factor]), count) = (header.with_root(), absolute.conjugates());
        let modulus = Printer::new(&of_modulus).polynomial(&absolute.modulus)?;
        let part = Printer::new(&of_factor).polynomial(&absolute.factor)?;
        Ok(format!("\n# {factor} has {count} conjugate factors {part}, where {root} is a root of {modulus}"))
    };
    factored.factors.iter().zip(factored.absolute.iter().flatten()).map(line).collect()
}
