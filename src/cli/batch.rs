//! Makes a call on each problem, and prints one answer or error for each, in input order.

use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::thread;

use clap::Args;

use super::flags::{Choice, Flags, flag};
use super::inputs::{Inputs, Source};
use super::output::{Output, Status};
use super::outside::Outside;
use super::progress::{Share, progress_bar};
use super::workers;
use crate::{Answer, Entry, Error, ErrorKind, Notation, Options, Problem, Problems, Style};

/// The fields of the library's options that every command on problems has as flags.
const COMMON_FLAGS: &[&str] = &[
    "format",
    "field",
    "generator",
    "modulus",
    "elements",
    "variables",
    "lines",
    "functions",
    "from",
    "wrappers",
    "timeout",
    "stats",
];

/// What sets a command apart, beside its call.
pub(super) trait Command {
    /// Its flags beyond the common ones.
    const FLAGS: &[&str] = &[];

    /// How it takes the entries of its inputs.
    fn arrange(problems: Problems) -> Problems {
        problems
    }
}

pub(super) struct FlagsOf<C>(PhantomData<C>);

impl<C: Command> Choice for FlagsOf<C> {
    fn takes(field: &str) -> bool {
        COMMON_FLAGS.contains(&field) || C::FLAGS.contains(&field)
    }
}

// The arguments of every command that reads problems.
#[derive(Args)]
pub(super) struct Batch<C: Command> {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    pub(super) style: Flags<Style, FlagsOf<C>>,
    #[command(flatten)]
    pub(super) notation: Flags<Notation, FlagsOf<C>>,
    #[command(flatten)]
    pub(super) options: Flags<Options, FlagsOf<C>>,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// All inputs are one list of functions.
    #[arg(skip)]
    pub(super) is_list: bool,
}

impl<C: Command> Batch<C> {
    /// Makes the call on each problem of the inputs.
    pub(super) fn run<A: Into<Answer>>(
        self,
        call: impl Fn(Problem, &Options) -> Result<A, Error> + Send + Sync + 'static,
    ) -> Status {
        self.run_program_or(Outside::default(), call)
    }

    /// The same, or on the outside program of `--black-box` if there is one.
    pub(super) fn run_program_or<A: Into<Answer>>(
        self,
        outside: Outside,
        call: impl Fn(Problem, &Options) -> Result<A, Error> + Send + Sync + 'static,
    ) -> Status {
        let Self { inputs: Inputs(sources), style, notation, options, threads, is_list } = self;
        let (sources, style, options) =
            (if outside.is_given() { Vec::new() } else { sources }, *style, options.value);
        if let Some([first, second]) = options.conflict() {
            return Status::misuse(&format!("{} cannot be used with {}", flag(first), flag(second)));
        } else if let Some(conflict) = outside.conflict() {
            return Status::misuse(conflict);
        } else if let Some(source) = sources.iter().find(|source| source.is_own_output()) {
            return Status::misuse(&format!(
                "{} is both an input and the output; write to another file",
                source.name()
            ));
        }
        let (bar, is_all_there) =
            (progress_bar(&sources), sources.iter().all(|source| source.size().is_some()));
        let inputs = sources.into_iter().map(Source::into_input).chain(outside.input());
        let problems = match Problems::new(inputs, &notation) {
            Ok(problems) if is_list => problems.into_list(),
            Ok(problems) => C::arrange(problems),
            Err(error) => return Status::refuse(&error),
        };
        let call = match outside.preparation(&notation, &options, bar.clone()) {
            Ok(prepared) => move |problem, options: &Options| call(prepared(problem)?, options),
            Err(status) => return status,
        };
        // A panic becomes the `internal` error of its problem, and that is report enough.
        if std::env::var_os("RUST_BACKTRACE").is_none() {
            std::panic::set_hook(Box::new(|_| {}));
        }

        let mut output = Output::of(style.format);
        output.may_hold = is_all_there;
        let (own_bar, own_options) = (bar.clone(), options.clone());
        let answer = move |entry: Entry| {
            if own_bar.is_finished() {
                return entry.answer(&own_options, style, &call);
            }
            let share = Share::new(&own_bar, entry.bytes());
            entry.answer(&own_options, style, |problem, options| {
                call(problem.with_progress(move |total| share.step(total)), options)
            })
        };
        let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
        match workers::outcomes(problems, threads, options, Box::new(answer)) {
            Ok(outcomes) => output.print(outcomes, &bar),
            Err(cause) => Status::fail(
                ErrorKind::Limit,
                &format!("cannot start {threads} threads ({cause}); lower --threads"),
            ),
        }
    }
}
