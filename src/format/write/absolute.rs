//! How a factor splits over the algebraic closure, as JSON and as text.

use super::{Printer, Record};
use crate::base::Result;
use crate::model::{Absolute, Factored, Header, NamedField};

/// The name of the root, the modulus and the factor.
pub(crate) fn absolute_texts(header: &Header, absolute: &Absolute) -> Result<[String; 3]> {
    let root = header.spare_name(('a'..='z').map(String::from));
    let within = |variables: &[String]| {
        let mut own = Header { id: None, domain: header.domain.clone(), variables: variables.to_vec() };
        match header.domain.spec.has_generator() {
            true => own.variables.push(root.clone()),
            false => own.domain = NamedField::new(own.domain.spec, Some(root.clone())),
        }
        own
    };
    let modulus = Printer::new(&within(&[])).polynomial(&absolute.modulus)?;
    let factor = Printer::new(&within(&header.variables)).polynomial(&absolute.factor)?;
    Ok([root, modulus, factor])
}

pub(super) fn absolute_json(header: &Header, absolute: Option<&Absolute>) -> Result<String> {
    let mut record = Record::new();
    record.raw("conjugates", absolute.map_or(1, Absolute::conjugates));
    if let Some(absolute) = absolute {
        let [root, modulus, factor] = absolute_texts(header, absolute)?;
        record.text("generator", &root).text("modulus", &modulus).text("polynomial", &factor);
    }
    Ok(record.finish())
}

/// A comment line for each factor, after a line break.
pub(super) fn absolute_comments(header: &Header, factored: &Factored) -> Result<String> {
    let line = |((factor, _), absolute): (&(_, _), &Option<Absolute>)| {
        let factor = Printer::new(header).polynomial(factor)?;
        let Some(absolute) = absolute else { return Ok(format!("\n# {factor} is absolutely irreducible")) };
        let ([root, modulus, part], count) = (absolute_texts(header, absolute)?, absolute.conjugates());
        Ok(format!("\n# {factor} has {count} conjugate factors {part}, where {root} is a root of {modulus}"))
    };
    factored.factors.iter().zip(factored.absolute.iter().flatten()).map(line).collect()
}
