//! Standard output in whole lines, messages on standard error, and the exit status.

use std::io::{self, IsTerminal, Write};

use indicatif::ProgressBar;

use super::flags::flag;
use super::held::HeldLines;
use super::interrupts::Interrupts;
use crate::{Advice, Error, ErrorKind, Format, Outcome, Setting, Writer};

/// After this many lines, a batch is long enough to repay holding them.
const HELD_AFTER: u64 = 64;

/// The exit status so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Status(u8);

impl Status {
    /// The lowest non-zero status wins.
    fn record(&mut self, kind: ErrorKind) {
        let status = match kind {
            ErrorKind::Input => 2,
            ErrorKind::Limit => 3,
            _ => 1,
        };
        self.0 = if self.0 == 0 { status } else { self.0.min(status) };
    }

    /// Reports a failure that belongs to no problem.
    pub(super) fn fail(kind: ErrorKind, message: &str) -> Self {
        tell(&format!("error: {}", Writer::printable(message)));
        let mut status = Self::default();
        status.record(kind);
        status
    }

    pub(super) fn refuse(error: &Error) -> Self {
        Self::fail(error.kind(), &error.worded(instruction))
    }

    /// Reports arguments that cannot be obeyed.
    pub(super) fn misuse(message: &str) -> Self {
        Self::fail(ErrorKind::Input, message)
    }
}

impl From<Status> for u8 {
    fn from(status: Status) -> Self {
        status.0
    }
}

/// Advice as a flag.
fn instruction(advice: &Advice) -> Option<String> {
    let flag = format!("give {}", flag(advice.setting.name()));
    let Some(value) = &advice.value else { return Some(flag) };
    // Its value is optional, so it must be attached.
    let joint = if advice.setting == Setting::Candidates { '=' } else { ' ' };
    Some(format!("{flag}{joint}{}", shell_escape::escape(value.into())))
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub(super) fn tell(text: &str) {
    io::stderr().write_all(format!("{text}\n").as_bytes()).ok();
}

/// Standard output. An interrupt that comes while a line is being written takes effect after it.
pub(super) struct Output {
    pub(super) status: Status,
    format: Format,
    interrupts: Interrupts,
    /// Whether the input is all there, so that nobody waits for one answer to send the next problem.
    pub(super) may_hold: bool,
    held: Option<HeldLines>,
}

impl Output {
    /// For anything but results.
    pub(super) fn new() -> Self {
        Self {
            status: Status::default(),
            format: Format::default(),
            interrupts: Interrupts::new(),
            may_hold: false,
            held: None,
        }
    }

    /// For results in this format.
    pub(super) fn of(format: Format) -> Self {
        let mut output = Self { format, ..Self::new() };
        if format.is_table() {
            output.mark_interruptions();
        }
        output
    }

    /// Prints the outcomes until they end or the output closes.
    pub(super) fn print(mut self, outcomes: impl Iterator<Item = Outcome>, bar: &ProgressBar) -> Status {
        let mut writer = Writer::new(self.format).with_wording(instruction);
        let (mut count, mut is_open) = (0_u64, true);
        for (outcome, number) in outcomes.zip(0..) {
            if number == HELD_AFTER && self.may_hold && !io::stdout().is_terminal() {
                self.held = HeldLines::new();
            }
            let written = writer.write(outcome);
            if written.is_problem && !bar.is_finished() {
                count += 1;
                bar.set_message(format!("{count} done"));
            }
            if let Some(error) = &written.error {
                self.status.record(error.kind());
            }
            if written.in_table {
                self.mark_interruptions();
            }
            is_open = bar.suspend(|| {
                let is_open = written.messages.is_empty() || self.release();
                written.messages.iter().for_each(|message| tell(message));
                is_open && written.text.is_none_or(|text| self.line(text))
            });
            if !is_open {
                break;
            }
        }
        bar.finish_and_clear();
        if is_open && writer.finish().is_none_or(|end| self.line(end)) {
            self.release();
        }
        self.interrupts.heed();
        self.status
    }

    /// From here on the output is a table, and must not pass for a whole one if the run is interrupted.
    fn mark_interruptions(&mut self) {
        self.interrupts.leave_last_line(|| Writer::interruption(self.format));
    }

    /// Writes `text` and a line break. Returns whether more can be written.
    pub(super) fn line(&mut self, mut text: String) -> bool {
        self.interrupts.heed();
        let written = self.held.as_ref().map_or(Ok(false), |held| held.hold(&text)).and_then(|is_held| {
            if is_held {
                return Ok(());
            }
            text.reserve_exact(1);
            text.push('\n');
            self.interrupts.write_whole(text.as_bytes())
        });
        self.is_open_after(written)
    }

    /// Writes the lines that are held. Returns whether more can be written.
    fn release(&mut self) -> bool {
        self.is_open_after(self.held.as_ref().map_or(Ok(()), HeldLines::release))
    }

    fn is_open_after(&mut self, written: io::Result<()>) -> bool {
        if let Some(error) = written.as_ref().err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            self.status = Status::fail(ErrorKind::Internal, &format!("cannot write the output: {error}"));
        }
        written.is_ok()
    }
}
