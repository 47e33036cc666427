//! The results of `factor`, as JSON and as text.

use super::absolute::{absolute_comments, absolute_json};
use super::candidates::candidate_comments;
use super::{Exponents, Printer, Record, System};
use crate::arith::{One, Signed};
use crate::base::Result;
use crate::model::{Factored, Header};

impl Record {
    /// `"unit"` and `"factors"`.
    pub(super) fn product(&mut self, printer: &Printer<'_>, factored: &Factored) -> Result<()> {
        self.polynomial("unit", printer, &factored.unit)?;
        let factors = self.records(
            "factors",
            factored.factors.iter().enumerate(),
            |entry, (index, (factor, multiplicity))| {
                entry.polynomial_with_terms(printer, factor)?.raw("multiplicity", multiplicity);
                if let Some(absolute) = &factored.absolute {
                    entry.raw(
                        "absolute",
                        absolute_json(printer.header, absolute[index].as_ref(), entry.exponents.is_some())?,
                    );
                }
                Ok(())
            },
        );
        factors.map(drop)
    }
}

/// The record is left open, so that statistics can follow.
pub(crate) fn factored_json(header: &Header, factored: &Factored, with_terms: bool) -> Result<Record> {
    let (mut record, printer) = (Record::about(header), Printer::new(header));
    record.exponents = with_terms.then_some(Exponents::Listed);
    record.product(&printer, factored)?;
    record.raw("complete", factored.complete).certainty(factored.certainty);
    factored.candidates.iter().try_for_each(|candidates| record.candidates(header, candidates))?;
    Ok(record)
}

/// One line such as `-2*x*(x + y)^2/(y - 1)`. Candidates follow it as comment lines.
pub(crate) fn factored_text(header: &Header, factored: &Factored, system: Option<System>) -> Result<String> {
    let printer = Printer::new(header);
    let mut text = expression(&printer, factored, system)? + &absolute_comments(header, factored)?;
    if let Some(candidates) = &factored.candidates {
        text += &candidate_comments(header, candidates)?;
    }
    Ok(text)
}

/// The unit times the factors. FORM does not divide by sums, so there a divisor is written `den(f)`.
pub(super) fn expression(
    printer: &Printer<'_>,
    factored: &Factored,
    system: Option<System>,
) -> Result<String> {
    match &factored.factors[..] {
        [] => return printer.polynomial(&factored.unit),
        [(only, multiplicity)] if multiplicity.is_one() && printer.polynomial(&factored.unit)? == "1" => {
            return printer.polynomial(only);
        }
        _ => {}
    }
    let (above, below): (Vec<_>, Vec<_>) = factored.factors.iter().partition(|factor| factor.1.is_positive());
    let (mut text, divides) = (printer.operand(&factored.unit)?, system != Some(System::Form));
    if (!above.is_empty() || !divides) && (text == "1" || text == "-1") {
        text.pop();
    }
    for (factor, multiplicity) in above.into_iter().chain(below) {
        if !text.is_empty() && text != "-" {
            text.push(if multiplicity.is_negative() && divides { '/' } else { '*' });
        }
        if multiplicity.is_positive() || divides {
            text += &printer.operand(factor)?;
        } else {
            text.extend(["den(", &printer.polynomial(factor)?, ")"]);
        }
        if !multiplicity.magnitude().is_one() {
            text += &format!("^{}", multiplicity.magnitude());
        }
    }
    Ok(text)
}
