//! Threads, and parallel work inside one problem.

use std::ops::Range;
use std::sync::Mutex;
use std::{io, thread};

use rayon::prelude::*;

use super::deadline::{self, Stop};

/// As much as the main thread has, so that the number of threads never decides whether a problem fits.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// Work of fewer word operations than this does not repay waking another thread.
const WORTH_SHARING: usize = 200_000;

/// How many threads should share a job of about `work` word operations. Outside a thread pool: one.
pub(crate) fn threads_for(work: usize) -> usize {
    match rayon::current_thread_index() {
        Some(_) if work >= WORTH_SHARING => rayon::current_num_threads(),
        _ => 1,
    }
}

/// `job(0)`, ..., `job(count - 1)` in order, under the caller's deadline. `work` estimates their total cost.
pub(crate) fn map<T: Send>(count: usize, work: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count < 2 || threads_for(work) == 1 {
        return (0..count).map(job).collect();
    }
    let results: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    share(count, &|index| *results[index].lock().expect("each result has one job") = Some(job(index)));
    results.into_iter().map(|result| result.into_inner().ok().flatten().expect("every job has run")).collect()
}

/// This is not generic, because compiling rayon for every job would lengthen the build.
fn share(count: usize, job: &(dyn Fn(usize) + Sync)) {
    let stop = Stop::of_this_thread();
    // Rayon goes on to start the other jobs when one unwinds, so each looks at the deadline first.
    let checked = |index| {
        stop.over(|| {
            deadline::check();
            job(index);
        });
    };
    (0..count).into_par_iter().with_max_len(1).for_each(checked);
}

/// The same for the indices below `count`, in runs of `length`.
pub(crate) fn map_runs<T: Send>(
    count: usize,
    length: usize,
    work: usize,
    job: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    map(count.div_ceil(length), work, |run| job(run * length..count.min((run + 1) * length)))
}

/// The same for jobs that each change one item.
pub(crate) fn map_mut<I: Send, T: Send>(
    items: &mut [I],
    work: usize,
    job: impl Fn(usize, &mut I) -> T + Sync,
) -> Vec<T> {
    let items: Vec<Mutex<&mut I>> = items.iter_mut().map(Into::into).collect();
    map(items.len(), work, |index| job(index, &mut items[index].lock().expect("each item has one job")))
}

/// Runs two long jobs side by side, under the caller's deadline.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads_for(WORTH_SHARING) == 1 {
        return (first(), second());
    }
    let stop = Stop::of_this_thread();
    rayon::join(|| stop.over(first), || stop.over(second))
}

/// The same for jobs that may be short. `work` estimates their total cost.
pub(crate) fn join_if<A: Send, B: Send>(
    work: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads_for(work) == 1 { (first(), second()) } else { join(first, second) }
}

/// Starts a thread that nobody waits for.
pub(crate) fn spawn(job: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(job).map(drop)
}

/// Frees memory, on another thread if there is much: returning its pages to the system takes time.
pub(crate) fn discard(value: impl Send + 'static, bytes: usize) {
    if threads_for(bytes / 16) > 1 {
        rayon::spawn(move || drop(value));
    }
}

/// The first offset that `search` finds in a text, which may be far from its start.
pub(crate) fn position(bytes: &[u8], search: impl Fn(&[u8]) -> Option<usize> + Sync) -> Option<usize> {
    const BLOCK: usize = 1 << 18;
    const GROWTH: usize = 16;
    if bytes.len() <= BLOCK || threads_for(bytes.len()) == 1 {
        return search(bytes);
    }
    // The rounds grow, so that the work past the offset stays in proportion to it.
    let mut start = BLOCK;
    let mut found = search(&bytes[..start]);
    while found.is_none() && start < bytes.len() {
        let blocks: Vec<&[u8]> = bytes[start..].chunks(BLOCK).take((GROWTH - 1) * start / BLOCK).collect();
        let in_block = |index: usize| Some(start + index * BLOCK + search(blocks[index])?);
        found = map(blocks.len(), start, in_block).into_iter().flatten().next();
        start *= GROWTH;
    }
    found
}

#[test]
fn shared_results_keep_their_order() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for count in [0, 1, 2, 7, 100] {
        assert_eq!(pool.install(|| map(count, WORTH_SHARING, |index| index)), Vec::from_iter(0..count));
    }
    assert_eq!(pool.install(|| join(|| 1, || "two")), (1, "two"));
}

#[test]
fn a_cancellation_reaches_every_thread() {
    use super::deadline::{Cancellation, cancellable, check};
    let (handle, both) = (Cancellation::default(), std::sync::Barrier::new(2));
    let job = |_| {
        both.wait();
        handle.cancel();
        std::panic::catch_unwind(check).is_err()
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert_eq!(pool.install(|| cancellable(Some(handle.clone()), || map(2, WORTH_SHARING, job))), [true; 2]);
    pool.install(check);
}

#[test]
fn no_job_starts_after_a_cancellation() {
    let (handle, started) = (deadline::Cancellation::default(), Mutex::new(0));
    let job = |_| {
        handle.cancel();
        *started.lock().unwrap() += 1;
    };
    let all = || Ok(deadline::cancellable(Some(handle.clone()), || map(1000, WORTH_SHARING, job)));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert!(pool.install(|| deadline::within(None, all)).is_err());
    assert!(*started.lock().unwrap() <= 2);
}
