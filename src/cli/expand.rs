//! `sparsefactor expand`.

use clap::Args;

use super::batch::{Batch, BatchArguments};
use super::flags::Format;
use super::inputs::Inputs;
use super::output::Status;
use crate::base::Result;
use crate::circuit::{Circuit, Expansion};
use crate::factor::{Context, Settings, Source, solve};
use crate::field::FieldSpec;
use crate::format::{Header, Printer, Record};

const EXAMPLES: &str = "\
Examples:
  sparsefactor expand -e '(x + y)^3' --format text
  sparsefactor factor problem.json | sparsefactor expand";

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// How results are written
    #[arg(long, value_enum, default_value = "json")]
    format: Format,
    #[command(flatten)]
    batch: BatchArguments,
}

pub(super) fn run(arguments: Arguments) -> Status {
    let format = arguments.format;
    Batch::new(arguments.batch, move |source, job| expand(source, &job.header, format)).run(arguments.inputs)
}

/// The JSON form is itself a problem.
fn expand(source: Source, header: &Header, format: Format) -> Result<String> {
    let expansions = match (source, &header.domain.spec) {
        (Source::Explicit(numerator), FieldSpec::Rationals) => {
            vec![Expansion { numerator, divisors: Vec::new() }]
        }
        (source, field) => source.into_circuit(field)?.expand(field)?,
    };
    let texts =
        expansions.into_iter().map(|expansion| text(expansion, header)).collect::<Result<Vec<_>>>()?;
    Ok(match (format, &texts[..]) {
        (Format::Text, _) => texts.join("; "),
        (Format::Json, [text]) => Record::about(header).text("polynomial", text).finish(),
        (Format::Json, _) => Record::about(header).texts("functions", &texts).finish(),
    })
}

/// A polynomial, or a quotient of two in lowest terms.
fn text(expansion: Expansion, header: &Header) -> Result<String> {
    let (printer, field, variables) = (Printer::new(header), &header.domain.spec, header.variables.len());
    if expansion.divisors.is_empty() {
        return printer.polynomial(&expansion.numerator);
    }
    let Expansion { numerator, divisors } = in_lowest_terms(expansion, field, variables)?;
    if divisors.is_empty() {
        return printer.polynomial(&numerator);
    }
    let powers = divisors.into_iter().map(|(divisor, power)| (divisor, power.into())).collect();
    let denominator = Circuit::of_powers(variables, powers).expand(field)?.swap_remove(0).numerator;
    Ok(format!("{}/({})", printer.operand(&numerator)?, printer.polynomial(&denominator)?))
}

/// Once the divisors are irreducible, trial division finds every common factor.
fn in_lowest_terms(expansion: Expansion, field: &FieldSpec, variables: usize) -> Result<Expansion> {
    let settings = Settings::default();
    let mut powers = vec![(expansion.numerator, 1.into())];
    for (divisor, power) in expansion.divisors {
        let factored = solve(field, Source::Explicit(divisor), &settings, &mut Context::new(&settings, &[]))?;
        let parts = factored.factors.into_iter().chain([(factored.unit, 1.into())]);
        powers.extend(parts.map(|(part, multiplicity)| (part, -multiplicity * power)));
    }
    Ok(Circuit::of_powers(variables, powers).expand_and_cancel(field)?.swap_remove(0))
}
