//! Short lines of output that wait a moment for others. A call of the system costs as much as a small problem.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::interrupts::ATOMIC_BYTES;

/// No line waits longer than this, however long the next problem takes.
const PATIENCE: Duration = Duration::from_millis(10);

/// Whole lines, and no more of them than a pipe takes at once. So a signal cannot cut one.
pub(super) struct HeldLines(Arc<Mutex<Lines>>);

#[derive(Default)]
struct Lines {
    text: Vec<u8>,
    /// Of a write that nobody has heard of yet.
    failure: Option<io::Error>,
}

impl Lines {
    /// A part may have been written before a failure, so nothing is ever written twice.
    fn release(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        let mut output = io::stdout().lock();
        let written = output.write_all(&self.text).and_then(|()| output.flush());
        self.text.clear();
        written
    }
}

fn locked(lines: &Mutex<Lines>) -> MutexGuard<'_, Lines> {
    lines.lock().unwrap_or_else(PoisonError::into_inner)
}

impl HeldLines {
    /// `None` if the thread that writes them in time cannot start.
    pub(super) fn new() -> Option<Self> {
        let lines = Arc::<Mutex<Lines>>::default();
        let watched = Arc::downgrade(&lines);
        let release = |lines: Arc<Mutex<Lines>>| {
            let mut lines = locked(&lines);
            lines.failure = lines.release().err();
            lines.failure.is_none()
        };
        let watch = move || {
            while watched.upgrade().is_some_and(release) {
                thread::sleep(PATIENCE);
            }
        };
        thread::Builder::new().spawn(watch).ok().map(|_| Self(lines))
    }

    /// Takes a line without its line break. If that is too long to wait, it only writes the earlier ones, and says so.
    pub(super) fn hold(&self, line: &str) -> io::Result<bool> {
        let mut lines = locked(&self.0);
        if lines.failure.is_some() || lines.text.len() + line.len() >= ATOMIC_BYTES {
            lines.release()?;
        }
        let fits = line.len() < ATOMIC_BYTES;
        if fits {
            lines.text.extend_from_slice(line.as_bytes());
            lines.text.push(b'\n');
        }
        Ok(fits)
    }

    pub(super) fn release(&self) -> io::Result<()> {
        locked(&self.0).release()
    }
}
