//! The results of `factor`, as JSON and as text.

use super::absolute::{absolute_comments, absolute_json};
use super::{Printer, Record, System};
use crate::arith::{One, Signed};
use crate::base::{Error, Result, deadline};
use crate::model::{CandidateList, Candidates, Circuit, Factored, Gate, Header, Paper};

impl Record {
    /// `"unit"` and `"factors"`.
    pub(super) fn product(&mut self, printer: &Printer<'_>, factored: &Factored) -> Result<()> {
        self.polynomial("unit", printer, &factored.unit)?;
        let factors = self.records(
            "factors",
            factored.factors.iter().enumerate(),
            |entry, (index, (factor, multiplicity))| {
                entry.polynomial("polynomial", printer, factor)?.raw("multiplicity", multiplicity);
                if let Some(absolute) = &factored.absolute {
                    entry.raw("absolute", absolute_json(printer.header, absolute[index].as_ref())?);
                }
                Ok(())
            },
        );
        factors.map(drop)
    }
}

/// The record is left open, so that statistics can follow.
pub(crate) fn factored_json(header: &Header, factored: &Factored) -> Result<Record> {
    let (mut record, printer) = (Record::about(header), Printer::new(header));
    record.product(&printer, factored)?;
    record.raw("complete", factored.complete).certainty(factored.certainty);
    if let Some(Candidates { paper, monomial, bound, list }) = &factored.candidates {
        record.polynomial("monomial", &printer, monomial)?.text("bound", bound);
        record.text("paper", if *paper == Paper::Bkrs { "BKRS" } else { "KRSV" });
        match list {
            CandidateList::Polynomials(list) => {
                record.records("candidates", list, |entry, (poly, divides)| {
                    entry.polynomial("polynomial", &printer, poly)?.raw("divides", divides);
                    Ok(())
                })?
            }
            CandidateList::Circuits { circuit, entries } => record
                .records("candidates", entries, |entry, candidate| {
                    entry
                        .raw("size", candidate.size)
                        .raw("depth", candidate.depth)
                        .raw("divides", candidate.divides);
                    Ok(())
                })?
                .raw("circuit", circuit_json(header, circuit)?),
        };
    }
    Ok(record)
}

fn circuit_json(header: &Header, circuit: &Circuit) -> Result<String> {
    let (mut record, printer) = (Record::new(), Printer::new(header));
    record.records("gates", &circuit.gates, |entry, gate| {
        deadline::check();
        match (gate, &header.domain.generator) {
            (Gate::Variable(variable), _) => {
                entry.text("op", "var").text("name", &header.variables[*variable])
            }
            (Gate::Generator, Some(generator)) => entry.text("op", "const").text("value", generator),
            (Gate::Constant(value), _) => entry.text("op", "const").text("value", &value.to_string()),
            (Gate::Polynomial(value), _)
                if value.numerator.degrees()[..circuit.variables].iter().all(|&d| d == 0) =>
            {
                entry.text("op", "const").polynomial("value", &printer, value)?
            }
            (Gate::Add(arguments), _) => entry.text("op", "add").list("args", arguments),
            (Gate::Mul(arguments), _) => entry.text("op", "mul").list("args", arguments),
            (Gate::Sub(a, b), _) => entry.text("op", "sub").list("args", [a, b]),
            (Gate::Div(a, b), _) => entry.text("op", "div").list("args", [a, b]),
            (Gate::Pow(base, exponent), _) => {
                entry.text("op", "pow").list("args", [base]).raw("exponent", exponent)
            }
            _ => return Err(Error::internal("a circuit has a gate that the JSON format lacks")),
        };
        Ok(())
    })?;
    Ok(record.list("outputs", &circuit.outputs).finish())
}

/// One line such as `-2*x*(x + y)^2/(y - 1)`. Candidates follow it as comment lines.
pub(crate) fn factored_text(header: &Header, factored: &Factored, system: Option<System>) -> Result<String> {
    let printer = Printer::new(header);
    let mut text = expression(&printer, factored, system)? + &absolute_comments(header, factored)?;
    if let Some(Candidates { monomial, bound, list, .. }) = &factored.candidates {
        text += &format!("\n# monomial {}, at most {bound} candidates", printer.polynomial(monomial)?);
        let mut line = |divides, what: String| {
            text.extend(["\n# ", if divides { "divides   " } else { "spurious  " }, &what])
        };
        match list {
            CandidateList::Polynomials(list) => {
                list.iter().try_for_each(|(poly, divides)| {
                    printer.polynomial(poly).map(|poly| line(*divides, poly))
                })?;
            }
            CandidateList::Circuits { entries, .. } => entries.iter().for_each(|entry| {
                line(entry.divides, format!("a circuit of size {} and depth {}", entry.size, entry.depth));
            }),
        }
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
