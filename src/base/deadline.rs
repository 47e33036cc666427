//! The per-problem timeout.
//!
//! Long loops call [`check`], which unwinds to the enclosing [`within`]. Unwinding keeps arithmetic
//! that cannot otherwise fail free of `Result`.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

use super::{Error, Result};

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

struct Expired;

struct Restore(Option<Instant>);

impl Drop for Restore {
    fn drop(&mut self) {
        DEADLINE.set(self.0);
    }
}

/// When the problem on this thread must stop.
pub(crate) fn current() -> Option<Instant> {
    DEADLINE.get()
}

/// Runs `job` with this thread's deadline replaced.
pub(super) fn under<T>(deadline: Option<Instant>, job: impl FnOnce() -> T) -> T {
    let _restore = Restore(DEADLINE.replace(deadline));
    job()
}

/// Abandons the problem if its time is up. Under a timeout this reads the clock, so call it once per
/// microsecond of work or less often.
#[inline]
pub(crate) fn check() {
    if current().is_some_and(|deadline| Instant::now() >= deadline) {
        resume_unwind(Box::new(Expired));
    }
}

/// Runs one problem. Running out of time is a `limit` error and a panic is an `internal` one.
pub(crate) fn within<T>(timeout: Option<Duration>, job: impl FnOnce() -> Result<T>) -> Result<T> {
    within_rest(timeout, Duration::ZERO, job)
}

/// The same for a problem that has `spent` some of its time already.
pub(crate) fn within_rest<T>(
    timeout: Option<Duration>,
    spent: Duration,
    job: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout.saturating_sub(spent)));
    catch_unwind(AssertUnwindSafe(|| under(deadline, job))).unwrap_or_else(|payload| {
        if payload.is::<Expired>() {
            return Err(expired(timeout.unwrap_or_default()));
        }
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
        Err(Error::internal(format!("a bug in sparsefactor: {cause}")))
    })
}

/// The error of a problem that ran out of time.
pub(crate) fn expired(timeout: Duration) -> Error {
    Error::limit(format!("no result within the --timeout of {} s", timeout.as_secs_f64()))
}
