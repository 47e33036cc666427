//! One entry of a batch, from its text to the text of its answer.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::answer::{Answer, Style};
use super::problem::Problem;
use super::report::{Report, Stats};
use super::ring::Ring;
use super::writer::{Origin, Outcome, Part};
use crate::base::{Error, deadline, parallel};
use crate::format::{self, Mark, Piece, Place, Reading};
use crate::model::{Header, Options, Partner};

pub(super) enum Task {
    Text(Box<Piece>),
    /// Expressions that are the functions of one problem. There is at least one.
    Joined(Vec<Piece>),
    /// Expressions and JSON problems, all of whose functions are those of one problem. There is at least one.
    List(Vec<Piece>),
    /// No problem, but a part of a table.
    Mark(Mark),
    Program(String),
    Built(Box<Problem>),
    Unreadable(Error),
}

/// One item of [`Problems`](crate::Problems): the text of a problem, or a part of a table between its problems, such
/// as a bracket. [`Writer`](crate::Writer) has an example.
pub struct Entry {
    task: Task,
    reading: Arc<Reading>,
    watch: Watch,
}

/// Lets another thread give up on an [`Entry`] that is past its timeout and has not yet looked at the clock.
///
/// ```
/// use sparsefactor::{Entry, Options, Style, Writer};
///
/// let mut options = Options::default();
/// options.timeout = Some(std::time::Duration::from_secs(1));
/// let outcome = Entry::new("x".parse()?, 1).watch().timed_out(&options).unwrap();
/// assert!(Writer::new(Style::default().format).write(outcome).error.unwrap().is_timeout());
/// # Ok::<(), sparsefactor::Error>(())
/// ```
#[derive(Clone)]
pub struct Watch(Arc<Progress>);

struct Progress {
    input: Arc<str>,
    line: Option<usize>,
    place: Place,
    /// The problem's `id` as JSON, and the time that it took to read.
    read: OnceLock<(Option<String>, Duration)>,
    /// Set when the call ends, even with an error.
    report: Arc<OnceLock<Report>>,
}

/// A problem, and those of its variables that came with Mathematica's named characters.
type Spelt = (Problem, HashMap<String, String>);

impl Entry {
    /// A problem that was built by other means. Its answer has this `id`, such as a number.
    ///
    /// ```
    /// use sparsefactor::{Entry, Options, Style, Writer, expand};
    ///
    /// let outcome = Entry::new("x*(x + 1)".parse()?, 7).answer(&Options::default(), Style::default(), expand);
    /// assert!(Writer::new(Style::default().format).write(outcome).text.unwrap().starts_with(r#"{"id": 7,"#));
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the id cannot be written as JSON.
    pub fn new(mut problem: Problem, id: impl serde::Serialize) -> Self {
        let id = Some(format::to_json(&id).expect("the id is JSON"));
        problem.about.ring = Ring::of(Header { id, ..problem.ring().header().clone() });
        let reading = Arc::clone(&problem.about.reading);
        Self::of_task("<problem>".into(), Task::Built(Box::new(problem)), reading)
    }

    /// The length of its text.
    ///
    /// ```
    /// # use sparsefactor::{Input, Notation, Problems};
    /// assert_eq!(Problems::new([Input::text("x + 1")], &Notation::default())?.next().unwrap().bytes(), 5);
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn bytes(&self) -> usize {
        self.task.pieces().iter().map(Piece::len).sum()
    }

    /// Parses it, or gives `None` if it is no problem. [`Problems`](crate::Problems) has an example.
    pub fn into_problem(self) -> Option<Result<Problem, Error>> {
        let is_problem = !matches!(self.task, Task::Mark(_));
        is_problem.then(|| deadline::within(None, || Ok(self.task.read(self.reading, &mut None)?.0)))
    }

    /// A handle that outlives it. [`Watch`] has an example.
    pub fn watch(&self) -> Watch {
        self.watch.clone()
    }

    /// Parses it, gives it to `call`, and renders the result. The timeout counts for the three together.
    /// [`Writer`](crate::Writer) has an example.
    pub fn answer<A: Into<Answer>>(
        self,
        options: &Options,
        style: Style,
        call: impl FnOnce(Problem, &Options) -> Result<A, Error>,
    ) -> Outcome {
        let (Self { task, reading, watch: Watch(progress) }, start) = (self, Instant::now());
        if let Task::Mark(mark) = task {
            return Outcome { origin: progress.origin(None), part: Part::Mark(mark) };
        }
        let (mut id, mut doubts) = (None, Vec::new());
        let read = options.run(|| task.read(reading, &mut id));
        let read_time = progress.read.get_or_init(|| (id.clone(), start.elapsed())).1;
        // On a small problem, looks at the clock add up.
        let elapsed = || if options.stats || options.timeout.is_some() { start.elapsed() } else { read_time };
        let result = read.and_then(|(mut problem, spellings)| {
            doubts = problem.doubts().to_vec();
            problem.about.spent = read_time;
            problem.about.report = Some(Arc::clone(&progress.report));
            let ring = problem.ring().clone();
            let truncated = problem.about.truncated.clone();
            let answer: Answer = call(problem, options)?.into();
            let stats = progress.report.get().and_then(|report| report.stats.clone()).map(Stats::printed);
            let report = format::Report {
                spellings: Some(&spellings),
                with_terms: style.terms,
                mode: options.into(),
                truncated: truncated.as_ref(),
                abbreviate: style.abbreviate,
                stats: stats.as_ref(),
                ..format::Report::new(ring.header(), style.format)
            };
            // What was found before the timeout is written after it.
            let spent = if answer.stopped().is_some() { None } else { Some(elapsed()) };
            let mut parts = answer.into_parts();
            let render = || {
                if parts.len() == 1 {
                    return Ok(vec![parts.swap_remove(0).render(report, progress.place.in_table)]);
                }
                let numbered = |(part, number): (Answer, u64)| {
                    let header = &Header { id: Some(number.to_string()), ..ring.header().clone() };
                    part.render(format::Report { header, ..report }, true)
                };
                Ok(Vec::from_iter(parts.into_iter().zip(1..).map(numbered)))
            };
            match spent {
                Some(spent) => options.resume(spent, render),
                None => deadline::within(None, render),
            }
        });
        let mut results = result.unwrap_or_else(|error| vec![Err(error)]);
        if results.len() == 1 {
            return progress.outcome(results.swap_remove(0), doubts, options, elapsed());
        }
        let numbered = |(result, number): (_, u64)| {
            progress.outcome(result, std::mem::take(&mut doubts), options, elapsed()).numbered(number)
        };
        let parts = results.into_iter().zip(1..).map(numbered).collect();
        Outcome { origin: progress.origin(None), part: Part::Several(parts) }
    }

    pub(super) fn of_task(input: Arc<str>, task: Task, reading: Arc<Reading>) -> Self {
        let line = task.pieces().first().map(|piece| piece.line);
        let place = if let Task::Text(piece) = &task { piece.place.clone() } else { Place::default() };
        let progress = Progress { input, line, place, read: OnceLock::new(), report: Arc::default() };
        Self { task, reading, watch: Watch(Arc::new(progress)) }
    }
}

impl Task {
    fn pieces(&self) -> &[Piece] {
        match self {
            Self::Text(piece) => std::slice::from_ref(piece),
            Self::Joined(pieces) | Self::List(pieces) => pieces,
            _ => &[],
        }
    }

    /// `id` is filled in even if the rest fails.
    fn read(self, reading: Arc<Reading>, id: &mut Option<String>) -> Result<Spelt, Error> {
        let (bytes, start) = (self.pieces().iter().map(Piece::len).sum(), Instant::now());
        let mut ids = Vec::new();
        let mut read = match self {
            Self::Text(piece) => {
                format::Problem::read(&piece, &reading, id).inspect(|_| parallel::discard(piece, bytes))
            }
            Self::Joined(pieces) => {
                format::Problem::together(&pieces, &reading).inspect(|_| parallel::discard(pieces, bytes))
            }
            Self::List(pieces) => format::Problem::list(&pieces, &reading, &mut ids)
                .inspect(|_| parallel::discard(pieces, bytes)),
            Self::Program(command) => format::Problem::black_box(Partner::Command(command).into(), &reading),
            Self::Built(problem) => {
                id.clone_from(&problem.ring().header().id);
                return Ok((*problem, HashMap::new()));
            }
            Self::Unreadable(error) => Err(error),
            Self::Mark(_) => Err(Error::internal("the bracket of a list was taken for a problem")),
        }?
        .substituted(&reading)?;
        let spellings = std::mem::take(&mut read.spellings);
        let mut problem = Problem::of_read(read, reading, start.elapsed());
        problem.about.ids = ids;
        Ok((problem, spellings))
    }
}

impl Watch {
    /// The error of the timeout, to be written in the entry's place. It is `None` if there is no timeout, or if the
    /// call has ended, so that only the rendering is left. [`Watch`] has an example.
    pub fn timed_out(&self, options: &Options) -> Option<Outcome> {
        let timeout = options.timeout.filter(|_| self.0.report.get().is_none())?;
        Some(self.0.outcome(Err(deadline::expired(timeout)), Vec::new(), options, timeout))
    }
}

impl Progress {
    fn origin(&self, id: Option<String>) -> Origin {
        Origin { input: Arc::clone(&self.input), line: self.line, id }
    }

    fn outcome(
        &self,
        result: Result<(format::Rendered, Option<Error>), Error>,
        doubts: Vec<Error>,
        options: &Options,
        spent: Duration,
    ) -> Outcome {
        let (id, read_time) = self.read.get().cloned().unwrap_or_else(|| (self.place.id(), spent));
        // Without a report from the call, only the times are known.
        let report = self.report.get().cloned().unwrap_or_else(|| {
            let (solve_time, strategy) = (spent.saturating_sub(read_time), options.strategy);
            let stats = options.stats.then(|| Stats { read_time, solve_time, strategy, ..Stats::default() });
            Report { stats, ..Report::default() }
        });
        Outcome {
            origin: self.origin(id),
            part: Part::Problem { result, place: self.place.clone(), doubts, report },
        }
    }
}
