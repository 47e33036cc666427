//! The state of one problem.

use super::Settings;
use crate::points::Points;

/// The counts that `--stats` prints.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stats {
    /// The deepest recursion on end coefficients.
    pub(crate) depth: usize,
    /// Images in one or two variables.
    pub(crate) images: usize,
    /// Points, primes and fields that were given up.
    pub(crate) retries: usize,
}

pub(crate) struct Context {
    pub(crate) points: Points,
    pub(crate) stats: Stats,
    /// The lines of `--explain`, if it was asked for.
    pub(crate) explanation: Option<Vec<String>>,
    /// A bound on the chance that an identity test in place of a division has misled.
    pub(crate) doubt: f64,
    /// The degree that the error bound assumes of a box, if it assumes one.
    pub(crate) assumed_degree: Option<u64>,
    /// Primes for images over Q have this many bits. Tests lower it to meet unlucky ones.
    pub(crate) prime_bits: u32,
    /// Whether divisors are guessed from the terms. Tests turn that off to reach the images.
    pub(crate) guesses_divisors: bool,
    /// Whether the unit matters. If not, that of a product of powers is left at 1.
    pub(crate) needs_unit: bool,
    names: Vec<String>,
    depth: usize,
}

impl Context {
    /// `names` are the variables, for the explanation.
    pub(crate) fn new(settings: &Settings, names: &[String]) -> Self {
        Self {
            points: Points::new(settings.points, settings.seed),
            stats: Stats::default(),
            explanation: settings.explain.then(Vec::new),
            doubt: 0.0,
            assumed_degree: None,
            prime_bits: 50,
            guesses_divisors: true,
            needs_unit: true,
            names: if settings.explain { names.to_vec() } else { Vec::new() },
            depth: 0,
        }
    }

    /// Adds a line to the explanation. `line` gets the variables' names.
    pub(crate) fn explain(&mut self, line: impl FnOnce(&[String]) -> String) {
        if let Some(lines) = &mut self.explanation {
            lines.push(format!("{}{}", "  ".repeat(self.depth), line(&self.names)));
        }
    }

    /// Runs `job` without explaining it.
    pub(crate) fn quietly<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let explanation = self.explanation.take();
        let result = job(self);
        self.explanation = explanation;
        result
    }

    /// Runs `job` one level down the recursion.
    pub(crate) fn deeper<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        self.stats.depth = self.stats.depth.max(self.depth);
        let result = job(self);
        self.depth -= 1;
        result
    }
}
