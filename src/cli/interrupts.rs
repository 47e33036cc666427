//! What Ctrl-C leaves on standard output: whole lines, and after a table a last line that says it is cut short.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag};

/// The system writes this much to a pipe all at once or not at all.
pub(super) const ATOMIC_BYTES: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// A handler may only set a flag, so a thread looks at that this often.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// `timeout` sends its signal twice in a row, so a second one counts only after this long.
const REPEAT_INTERVAL: Duration = Duration::from_millis(200);

pub(super) struct Interrupts {
    /// Whether a signal ends the process at once. The first one sets this, so a second one always does.
    armed: Arc<AtomicBool>,
    /// The signal that has come, or zero.
    received: Arc<AtomicUsize>,
    last_line: Option<Arc<str>>,
    /// The handler that sets `armed`.
    arming: Option<SigId>,
}

/// If a signal has come, waits for the line that is being written, and ends the process as that signal would.
fn heed(received: &AtomicUsize, last_line: Option<&str>) {
    let signal = received.load(Ordering::SeqCst);
    if signal != 0 {
        let mut output = io::stdout().lock();
        if let Some(line) = last_line {
            writeln!(output, "{line}").and_then(|()| output.flush()).ok();
        }
        signal_hook::low_level::emulate_default_handler(signal as i32).ok();
    }
}

impl Interrupts {
    pub(super) fn new() -> Self {
        let armed = Arc::new(true.into());
        let mut interrupts = Self { armed, received: Arc::default(), last_line: None, arming: None };
        interrupts.catch(SIGINT);
        interrupts.arming = flag::register(SIGINT, Arc::clone(&interrupts.armed)).ok();
        interrupts
    }

    /// Without the handlers a signal keeps its default effect.
    fn catch(&self, signal: i32) {
        flag::register_conditional_default(signal, Arc::clone(&self.armed))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&self.received), signal as usize))
            .ok();
    }

    /// From here on an interrupt, or a request to terminate, first writes this line.
    pub(super) fn leave_last_line(&mut self, line: impl FnOnce() -> String) {
        if self.last_line.is_some() {
            return;
        }
        let line: Weak<str> = Arc::downgrade(self.last_line.insert(line().into()));
        let (received, armed) = (Arc::clone(&self.received), Arc::clone(&self.armed));
        let watch = move || {
            while line.strong_count() > 0 && received.load(Ordering::SeqCst) == 0 {
                thread::sleep(WATCH_INTERVAL);
            }
            let Some(line) = line.upgrade() else { return };
            let arm = move || {
                thread::sleep(REPEAT_INTERVAL);
                armed.store(true, Ordering::SeqCst);
            };
            thread::Builder::new().spawn(arm).ok();
            heed(&received, Some(&line));
        };
        if thread::Builder::new().spawn(watch).is_ok() {
            self.arming.take().map(signal_hook::low_level::unregister);
            self.catch(SIGTERM);
            self.armed.store(false, Ordering::SeqCst);
        }
    }

    pub(super) fn heed(&self) {
        heed(&self.received, self.last_line.as_deref());
    }

    pub(super) fn write_whole(&self, line: &[u8]) -> io::Result<()> {
        let defers = self.last_line.is_none() && line.len() > ATOMIC_BYTES;
        if defers {
            self.armed.store(false, Ordering::SeqCst);
        }
        let mut output = io::stdout().lock();
        let written = output.write_all(line).and_then(|()| output.flush());
        if defers {
            self.armed.store(true, Ordering::SeqCst);
        }
        self.heed();
        written
    }
}

impl Drop for Interrupts {
    /// The handlers outlive the output, in a process that embeds the command.
    fn drop(&mut self) {
        self.armed.store(true, Ordering::SeqCst);
    }
}
