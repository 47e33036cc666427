//! The results of `roots`.

use super::{Printer, Record};
use crate::base::Result;
use crate::model::{Header, Polynomial, RootRequest, Roots};

pub(crate) fn roots_json(header: &Header, request: &RootRequest, found: &Roots) -> Result<String> {
    // Series are written in the offsets from the point, and in a new name for an algebraic constant term.
    let (printer, mut offsets, mut at) = (Printer::new(header), header.clone(), Record::new());
    let generator = header.spare_name(["z", "w"].into_iter().map(String::from));
    for (variable, (name, coordinate)) in offsets.variables.iter_mut().zip(&found.point).enumerate() {
        if variable == request.variable {
            name.clone_from(&generator);
            continue;
        }
        at.polynomial(name, &printer, coordinate)?;
        if !coordinate.numerator.is_zero() {
            let text = printer.operand(coordinate)?;
            *name = text
                .strip_prefix('-')
                .map_or(format!("({name} - {text})"), |text| format!("({name} + {text})"));
        }
    }
    let (mut record, printer) = (Record::about(header), Printer::new(&offsets));
    record
        .text("variable", &header.variables[request.variable])
        .raw("at", at.finish())
        .raw("order", request.order);
    record.records("roots", &found.roots, |entry, root| {
        entry.text("series", &series(&printer, &root.parts)?).raw("multiplicity", &root.multiplicity);
        if let Some(minimal) = &root.minimal {
            entry.text("generator", &generator).polynomial("minimal_polynomial", &printer, minimal)?;
        }
        Ok(())
    })?;
    Ok(record.certainty(found.certainty).finish())
}

/// Lowest total degree first.
fn series(printer: &Printer<'_>, parts: &[Polynomial]) -> Result<String> {
    let mut text = String::new();
    for part in parts.iter().filter(|part| !part.numerator.is_zero()) {
        let part = printer.polynomial(part)?;
        text.extend(match part.strip_prefix('-') {
            _ if text.is_empty() => ["", &part],
            Some(rest) => [" - ", rest],
            None => [" + ", &part],
        });
    }
    Ok(if text.is_empty() { "0".to_owned() } else { text })
}
