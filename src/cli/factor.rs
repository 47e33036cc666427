//! `sparsefactor factor`.

use std::time::Instant;

use clap::{Args, ValueEnum};

use super::batch::{Batch, BatchArguments, Job};
use super::flags::{Format, PointArguments};
use super::inputs::Inputs;
use super::output::Status;
use crate::base::Result;
use crate::candidates::solve_with_candidates;
use crate::context::Context;
use crate::format::{Record, certainty_note, factored_json, factored_text, single_function};
use crate::gcd::square_free;
use crate::model::{Bounds, CandidateForm, Settings, Source};
use crate::solve::solve;

const EXAMPLES: &str = "\
Examples:
  sparsefactor factor -e 'x^2 - 4*y^2' --format text
  sparsefactor factor --field 'GF(2^2)' -e 'x^2 + x + 1'
  sparsefactor factor --candidates problem.json
  sparsefactor factor --max-degree 1 --timeout 10 batch.jsonl
  sparsefactor factor --black-box 'python3 box.py' --variables x,y,z";

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Form {
    Polynomials,
    Circuits,
    ConstantDepth,
}

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Factor the function that a program computes: it reads lines `p a1 ... an` and answers modulo p
    #[arg(long, value_name = "COMMAND", requires = "variables", conflicts_with_all = Inputs::IDS)]
    black_box: Option<String>,
    /// How results are written
    #[arg(long, value_enum, default_value = "json")]
    format: Format,
    /// Also print the unpruned list of candidates
    #[arg(long, value_enum, value_name = "FORM", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "polynomials")]
    candidates: Option<Form>,
    /// Only the irreducible factors of at most this total degree
    #[arg(long, value_name = "D")]
    max_degree: Option<u64>,
    /// Only the irreducible factors of at most this degree in each variable
    #[arg(long, value_name = "D")]
    max_individual_degree: Option<u64>,
    /// Only the irreducible factors with at most this many terms
    #[arg(long, value_name = "S")]
    max_terms: Option<usize>,
    /// Add the seconds to read and to factor, the recursion depth, and the counts of images and retries
    #[arg(long)]
    stats: bool,
    /// Show the recursion on standard error
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    points: PointArguments,
    #[command(flatten)]
    batch: BatchArguments,
}

pub(super) fn run(arguments: Arguments) -> Status {
    let settings = Settings {
        bounds: Bounds {
            degree: arguments.max_degree,
            individual_degree: arguments.max_individual_degree,
            terms: arguments.max_terms,
        },
        candidates: arguments.candidates.map(|form| match form {
            Form::Polynomials => CandidateForm::Polynomials,
            Form::Circuits => CandidateForm::Circuits,
            Form::ConstantDepth => CandidateForm::ConstantDepth,
        }),
        explain: arguments.explain,
        ..arguments.points.settings()
    };
    let (format, stats) = (arguments.format, arguments.stats);
    let batch = Batch::new(arguments.batch, move |source, job| factor(source, job, &settings, format, stats));
    batch.run_program_or(arguments.black_box, arguments.inputs)
}

fn factor(source: Source, job: Job<'_>, settings: &Settings, format: Format, stats: bool) -> Result<String> {
    let (header, start) = (&job.header, Instant::now());
    let mut context = Context::new(settings, &header.variables);
    let (field, source) = (&header.domain.spec, single_function(source)?);
    let factored = match settings.candidates {
        Some(form) => solve_with_candidates(field, source, form, settings.bounds, &mut context),
        None if settings.square_free => square_free(field, source, &mut context),
        None => solve(field, source, settings.bounds, &mut context),
    };
    job.notes.extend(context.explanation.take().into_iter().flatten());
    let factored = factored?;
    let stats = stats.then(|| {
        Record::new()
            .raw("read_seconds", format_args!("{:.6}", job.reading_time.as_secs_f64()))
            .raw("factor_seconds", format_args!("{:.6}", start.elapsed().as_secs_f64()))
            .raw("depth", context.stats.depth)
            .raw("images", context.stats.images)
            .raw("retries", context.stats.retries)
            .finish()
    });
    if format == Format::Json {
        let mut record = factored_json(header, &factored)?;
        record.assumed_degree(context.assumed_degree);
        if let Some(stats) = stats {
            record.raw("stats", stats);
        }
        return Ok(record.finish());
    }
    // A line of text has no room for these.
    if !factored.complete {
        job.notes.push("note: factors outside the bounds or limits are left out".to_owned());
    }
    job.notes.extend(certainty_note(factored.certainty));
    job.notes
        .extend(context.assumed_degree.map(|d| format!("note: that bound assumes a degree of at most {d}")));
    job.notes.extend(stats.map(|stats| format!("stats: {stats}")));
    factored_text(header, &factored)
}
