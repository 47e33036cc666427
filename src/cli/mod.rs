//! The command line. Each command has a file with its arguments and a `run` that returns a status. It uses
//! only what the crate exports.

mod apart;
mod batch;
mod divides;
mod eval;
mod expand;
mod factor;
mod flags;
mod gcd;
mod generate;
mod held;
mod help;
mod inputs;
mod interpolate;
mod interrupts;
mod irreducible;
mod output;
mod outside;
mod progress;
mod roots;
mod workers;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

const EXAMPLES: &str = "\
Examples:
  sparsefactor factor -e 'x^2 - 4*y^2' --format text
  sparsefactor factor problem.json
  sparsefactor factor --field 'GF(7)' --lines polynomials.txt
  sparsefactor factor problem.json | sparsefactor expand
  sparsefactor generate --count 100 | sparsefactor factor --stats

Exit status: 0 solved, 1 internal error, 2 bad input or usage, 3 limit or timeout.";

// Only the arguments of the chosen command are built. A doc comment on a struct of arguments would then replace
// the command's description, so those have plain comments.
/// Exact factorization of sparse multivariate polynomials, circuits and determinants
#[derive(Parser)]
#[command(name = "sparsefactor", version, after_help = EXAMPLES, defer = true)]
enum Command {
    /// Factor each problem into irreducible polynomials
    Factor(factor::Arguments),
    /// Test whether each problem is irreducible, and stop at the first proof
    Irreducible(irreducible::Arguments),
    /// Decompose each problem into partial fractions
    Apart(apart::Arguments),
    /// Multiply out each problem, or each result of `factor`
    Expand(expand::Arguments),
    /// Evaluate each problem, or each output of a circuit, at a point
    Eval(eval::Arguments),
    /// Test whether a polynomial divides each problem, and how often
    Divides(divides::Arguments),
    /// Find the greatest common divisor of several polynomials, with their cofactors
    Gcd(gcd::Arguments),
    /// Recover sparse numerators and their common denominator from values
    Interpolate(interpolate::Arguments),
    /// Expand the roots in one variable as power series in the others
    Roots(roots::Arguments),
    /// Write seeded random products as JSON Lines, for benchmarks
    Generate(generate::Arguments),
    /// Write a completion script for a shell
    #[command(after_help = "Example:\n  source <(sparsefactor completions bash)")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Write the manual page
    #[command(after_help = "Example:\n  sparsefactor man | man -l -")]
    Man,
}

/// Runs the `sparsefactor` command on the arguments of the process.
pub fn command_line() -> ExitCode {
    command_line_with(std::env::args_os().collect()).into()
}

/// The same for other arguments, of which the first is the program's name. Returns the exit status.
pub fn command_line_with(arguments: Vec<OsString>) -> u8 {
    keep_freed_memory();
    let command = match Command::try_parse_from(&arguments) {
        Ok(command) => command,
        Err(error) => return help::usage(&error, &arguments, Command::command()),
    };
    let status = match command {
        Command::Factor(arguments) => factor::run(arguments),
        Command::Irreducible(arguments) => irreducible::run(arguments),
        Command::Apart(arguments) => apart::run(arguments),
        Command::Expand(arguments) => expand::run(arguments),
        Command::Eval(arguments) => eval::run(arguments),
        Command::Divides(arguments) => divides::run(arguments),
        Command::Gcd(arguments) => gcd::run(arguments),
        Command::Interpolate(arguments) => interpolate::run(arguments),
        Command::Roots(arguments) => roots::run(arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Completions { shell } => help::completions(shell, Command::command()),
        Command::Man => help::manual_page(Command::command()),
    };
    status.into()
}

/// Once glibc has freed a block of some size, it keeps twice that much for reuse. Otherwise every problem
/// of a batch would pay for its pages again.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}
