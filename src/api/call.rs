//! What every call does around its own work: the options, the deadline and the report.

use std::time::Instant;

use super::problem::{About, Problem};
use super::report::{Report, Stats};
use crate::base::{Error, Result};
use crate::format::single_function;
use crate::model::{Certainty, Coefficient, Options, Size, Source};
use crate::modular::context::Context;
use crate::solve::collect::{Collection, Solver};

/// The state of one call.
pub(super) struct Call {
    pub(super) context: Context,
    pub(super) warnings: Vec<String>,
}

impl Problem {
    /// Runs `job` on the problem's source. The problem must not have been read for `collect`.
    pub(super) fn solve<T>(
        self,
        options: &Options,
        job: impl FnOnce(Source, &About, &mut Call) -> Result<T>,
    ) -> Result<(T, Report)> {
        if self.about.collected.contains(&true) || self.about.reading.series.is_some() {
            return Err(Error::input(
                "this problem was read with names to collect or a series, so only `collect` and `collect_apart` take it",
            ));
        }
        self.solve_collected(options, job)
    }

    /// The same for a problem that may have names to collect.
    pub(super) fn solve_collected<T>(
        mut self,
        options: &Options,
        job: impl FnOnce(Source, &About, &mut Call) -> Result<T>,
    ) -> Result<(T, Report)> {
        let tally = self.start_tally(options);
        let Self { source, about } = self;
        let input = match &source {
            Source::Expanded(f) if options.stats => Some(Size::of(f, about.ring.variables().len())),
            _ => None,
        };
        let start = options.stats.then(Instant::now);
        let mut context = Context::new(options, about.ring.variables());
        context.is_box = about.is_box;
        let mut call = Call { context, warnings: Vec::new() };
        let result = options.resume(about.spent, || job(source, &about, &mut call));

        let Call { context, warnings, .. } = call;
        let stats = start.map(|start| Stats {
            read_time: about.read_time,
            solve_time: start.elapsed() - context.input_size.map(|(_, time)| time).unwrap_or_default(),
            strategy: options.strategy,
            depth: context.stats.depth,
            images: context.stats.images,
            retries: context.stats.retries,
            probes: tally.map(|tally| tally.progress().probes),
            input: input.or(context.input_size.map(|(size, _)| size)),
            bounds: context.comparisons.unwrap_or_default(),
        });
        let explanation = context.explanation.map(Into::into).unwrap_or_default();
        let report = Report { stats, explanation, warnings };
        if let Some(copy) = about.report {
            copy.get_or_init(|| report.clone());
        }
        Ok((result?, report))
    }
}

impl About {
    /// Solves each coefficient of the collected names and of the series. `solve` gives `None` for zero.
    pub(super) fn coefficients<T: Send>(
        &self,
        source: Source,
        options: &Options,
        context: &mut Context,
        solve: Solver<'_, T>,
    ) -> Result<Vec<Coefficient<T>>> {
        let (header, mut collected) = (self.ring.header(), self.collected.clone());
        collected.resize(header.variables.len(), false);
        let (series, progress) =
            (self.reading.series_in(header), |total| self.progress.iter().for_each(|own| own.0(total)));
        let collection = Collection {
            header,
            collected: &collected,
            series: series.as_ref(),
            options,
            progress: &progress,
        };
        collection.run(single_function(source)?, context, solve)
    }
}

/// A certainty as results state it.
pub(super) fn error_bound(certainty: Certainty) -> Option<f64> {
    match certainty {
        Certainty::Proved => None,
        Certainty::Probable(bound) => Some(bound),
    }
}

pub(super) fn certainty(error_bound: Option<f64>) -> Certainty {
    error_bound.map_or(Certainty::Proved, Certainty::probable)
}
