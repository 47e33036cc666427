//! Runs a command on each problem, and writes one answer or error for each, in input order.

use std::num::NonZeroUsize;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::ProgressBar;

use super::inputs::{FieldArguments, Inputs};
use super::output::{Origin, Output, Status, message, tell};
use super::overrun::{STACK_BYTES, unless_overrun};
use super::progress::progress_bar;
use crate::base::{Error, ErrorKind, Result, deadline, parallel};
use crate::format::{Piece, Problem, Reading, Record};
use crate::model::{Header, Source};

/// How many answers for each thread may wait behind a slow problem.
const WAITING_ANSWERS: usize = 32;

/// The flags of every command that reads problems.
#[derive(Args, Clone, Debug)]
pub(super) struct BatchArguments {
    #[command(flatten)]
    field: FieldArguments,
    /// The variables, in order, of problems that state none [default: those that occur]
    #[arg(long, value_name = "x,y")]
    variables: Option<String>,
    /// In plain text, each line is a problem
    #[arg(long)]
    lines: bool,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Give up on a problem after this long, and go on with the next
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// What a command knows of a problem beside its source.
pub(super) struct Job<'a> {
    pub(super) header: Header,
    pub(super) reading_time: Duration,
    /// Lines for standard error. They are shown even if the problem then fails.
    pub(super) notes: &'a mut Vec<String>,
}

/// Turns a problem into its text on standard output.
type Command = dyn Fn(Source, Job<'_>) -> Result<String> + Send + Sync;

/// A run that has not started.
pub(super) struct Batch {
    pub(super) reading: Reading,
    arguments: BatchArguments,
    command: Box<Command>,
}

enum Task {
    Text(Piece),
    Program(String),
    Unreadable(Error),
}

impl Task {
    /// Its first line, its length in bytes, and how long its text was waited for.
    fn extent(&self) -> (Option<usize>, usize, Duration) {
        match self {
            Self::Text(piece) => (Some(piece.line), piece.len(), piece.waited),
            _ => (None, 0, Duration::ZERO),
        }
    }
}

/// A problem's `id`, once the problem is read.
type KnownId = OnceLock<Option<String>>;

/// A task with the name of its input.
type Named = (Arc<str>, Task);

struct Answer {
    text: String,
    notes: Vec<String>,
    failure: Option<ErrorKind>,
    input_bytes: usize,
}

impl BatchArguments {
    pub(super) fn reading(&self) -> Reading {
        self.field.reading(self.variables.as_deref())
    }
}

impl Batch {
    pub(super) fn new(
        arguments: BatchArguments,
        command: impl Fn(Source, Job<'_>) -> Result<String> + Send + Sync + 'static,
    ) -> Self {
        Self { reading: arguments.reading(), arguments, command: Box::new(command) }
    }

    /// Runs the command on the problems of the inputs.
    pub(super) fn run(self, Inputs(inputs): Inputs) -> Status {
        let progress = progress_bar(&inputs);
        let (lines, timeout) = (self.arguments.lines, self.arguments.timeout);
        let tasks = inputs.into_iter().flat_map(move |input| {
            let name = Arc::<str>::from(input.name());
            let (pieces, failure) =
                input.open(lines, timeout).map_or_else(|e| (None, Some(Err(e))), |open| (Some(open), None));
            let tasks = pieces.into_iter().flatten().chain(failure);
            tasks.map(move |piece| (Arc::clone(&name), piece.map_or_else(Task::Unreadable, Task::Text)))
        });
        self.run_tasks(Box::new(tasks), &progress)
    }

    /// Runs the command on the outside program of `--black-box` if there is one, and otherwise on the inputs.
    pub(super) fn run_program_or(self, program: Option<String>, inputs: Inputs) -> Status {
        let Some(command) = program else { return self.run(inputs) };
        self.run_tasks(
            Box::new([("<black box>".into(), Task::Program(command))].into_iter()),
            &progress_bar(&[]),
        )
    }

    fn run_tasks(self, tasks: Box<dyn Iterator<Item = Named> + Send>, progress: &ProgressBar) -> Status {
        // A panic becomes the `internal` error of its problem, and that is report enough.
        if std::env::var_os("RUST_BACKTRACE").is_none() {
            std::panic::set_hook(Box::new(|_| {}));
        }
        let threads =
            self.arguments.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
        let mut output = Output::new();
        let answers: Box<dyn Iterator<Item = Answer>> = match threads {
            1 => {
                let batch = Arc::new(self);
                Box::new(tasks.map(move |task| {
                    let own = Arc::clone(&batch);
                    batch.in_time(task, move |task, id| own.answer(task, id))
                }))
            }
            _ => match self.in_parallel(tasks, threads) {
                Ok(answers) => Box::new(answers),
                Err(error) => return Status::refuse(&error),
            },
        };
        for (count, answer) in (1_u64..).zip(answers) {
            answer.failure.into_iter().for_each(|kind| output.status.record(kind));
            if !progress.is_finished() {
                progress.inc(answer.input_bytes as u64);
                progress.set_message(format!("{count} done"));
            }
            let open = progress.suspend(|| {
                answer.notes.iter().for_each(|note| tell(note));
                output.line(answer.text)
            });
            if !open {
                break;
            }
        }
        progress.finish_and_clear();
        output.status
    }

    /// One thread reads, and others each take a problem. The threads are left behind if the output closes.
    fn in_parallel(
        self,
        mut tasks: Box<dyn Iterator<Item = Named> + Send>,
        threads: usize,
    ) -> Result<impl Iterator<Item = Answer>> {
        let failed = |cause: String| {
            Error::limit(format!("cannot start {threads} threads ({cause}); lower --threads"))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| failed(error.to_string()))?;
        // Until there is a problem to work on, the pool helps to read one.
        let tasks = pool.install(|| tasks.next()).into_iter().chain(tasks);
        let (to_workers, queue) = sync_channel(threads);
        let (to_writer, order) = sync_channel(WAITING_ANSWERS * threads);
        let workers = Arc::new(Workers { batch: self, pool: Mutex::new(pool), queue: Mutex::new(queue) });
        let hire = move || {
            let workers = Arc::clone(&workers);
            thread::Builder::new().stack_size(STACK_BYTES).spawn(move || workers.work())
        };
        let read = {
            let hire = hire.clone();
            move || {
                for (number, task) in tasks.enumerate() {
                    // If no more threads can start, those that run do all the work.
                    if (1..threads).contains(&number) {
                        hire().ok();
                    }
                    let (reply, answer) = sync_channel(1);
                    if to_writer.send(answer).is_err() || to_workers.send((task, reply)).is_err() {
                        break;
                    }
                }
            }
        };
        hire().and_then(|_| thread::Builder::new().spawn(read)).map_err(|error| failed(error.to_string()))?;
        Ok(order
            .into_iter()
            .map(|answer: Receiver<Answer>| answer.recv().expect("a worker answers every task")))
    }

    /// What `answer` gives, or the timeout's error if that does not come in time.
    fn in_time(
        &self,
        task: Named,
        answer: impl FnOnce(Named, &KnownId) -> Answer + Send + 'static,
    ) -> Answer {
        let Some(timeout) = self.arguments.timeout else { return answer(task, &KnownId::new()) };
        let (input, id) = (Arc::clone(&task.0), Arc::new(KnownId::new()));
        let (line, input_bytes, waited) = task.1.extent();
        let shared_id = Arc::clone(&id);
        unless_overrun(timeout.saturating_sub(waited), move || answer(task, &shared_id)).unwrap_or_else(
            || {
                let (error, id) = (deadline::expired(timeout), id.get().and_then(Option::as_deref));
                let notes = vec![message("error", Some(&Origin { input: &input, line, id }), &error)];
                Answer { text: Record::failure(id, &error), notes, failure: Some(error.kind()), input_bytes }
            },
        )
    }

    fn answer(&self, (input, task): Named, known_id: &KnownId) -> Answer {
        let (line, input_bytes, waited) = task.extent();
        let (start, mut id, mut notes) = (Instant::now(), None, Vec::new());
        let outcome = deadline::within_rest(self.arguments.timeout, waited, || {
            let Problem { header, source, warnings } = match task {
                Task::Text(piece) => {
                    let document = piece.into();
                    let problem = Problem::read(&document, &self.reading, &mut id)?;
                    parallel::discard(document, input_bytes);
                    problem
                }
                Task::Program(command) => Problem::black_box(command, &self.reading)?,
                Task::Unreadable(error) => return Err(error),
            };
            known_id.get_or_init(|| id.clone());
            let origin = Origin { input: &input, line, id: id.as_deref() };
            notes.extend(warnings.iter().map(|warning| message("warning", Some(&origin), warning)));
            (self.command)(source, Job { header, reading_time: start.elapsed(), notes: &mut notes })
        });
        let failure = outcome.as_ref().err().map(Error::kind);
        let text = outcome.unwrap_or_else(|error| {
            notes.push(message("error", Some(&Origin { input: &input, line, id: id.as_deref() }), &error));
            Record::failure(id.as_deref(), &error)
        });
        Answer { text, notes, failure, input_bytes }
    }
}

struct Workers {
    batch: Batch,
    /// Held by one problem at a time. With two in it, a thread that waits for its own problem's work
    /// could take up the whole of the other problem, and so pass its timeout.
    pool: Mutex<rayon::ThreadPool>,
    queue: Mutex<Receiver<(Named, SyncSender<Answer>)>>,
}

impl Workers {
    fn work(self: Arc<Self>) {
        while let Some((task, reply)) = self.queue.lock().ok().and_then(|queue| queue.recv().ok()) {
            let own = Arc::clone(&self);
            let answer = self.batch.in_time(task, move |task, id| match own.pool.try_lock() {
                Ok(pool) => pool.install(|| own.batch.answer(task, id)),
                Err(_) => own.batch.answer(task, id),
            });
            reply.send(answer).ok();
        }
    }
}
