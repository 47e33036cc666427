//! Threads, and parallel work inside one problem. Jobs pass as pointers, so what runs them is compiled once.

use std::ops::Range;
use std::sync::Mutex;
use std::{io, thread};

use super::Gather;
use super::deadline::{self, Stop};

/// As much as the main thread has, so that the number of threads never decides whether a problem fits.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// Work of fewer word operations than this does not repay waking another thread.
const WORTH_SHARING: usize = 200_000;

/// How many threads should share a job of about `work` word operations. Outside a thread pool: one.
pub(crate) fn threads_for(work: usize) -> usize {
    match rayon_core::current_thread_index() {
        Some(_) if work >= WORTH_SHARING => rayon_core::current_num_threads(),
        _ => 1,
    }
}

/// `job(0)`, ..., `job(count - 1)` in order, under the caller's deadline. `work` estimates their total cost.
pub(crate) fn map<T: Send>(count: usize, work: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    results(count, work, &job)
}

#[inline(never)]
fn results<T: Send>(count: usize, work: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let mut shared = Vec::new();
    if count > 1 && threads_for(work) > 1 {
        shared.resize_with(count, || None);
        fill(0, &mut shared, job);
    }
    let mut results = Vec::with_capacity(count);
    for index in 0..count {
        results.push(shared.get_mut(index).and_then(Option::take).unwrap_or_else(|| job(index)));
    }
    results
}

/// Halves the jobs from `first` on again and again, so that an idle thread can take over any part.
fn fill<T: Send>(first: usize, slots: &mut [Option<T>], job: &(dyn Fn(usize) -> T + Sync)) {
    // A join runs its second half even if the first unwinds.
    deadline::check();
    if let [slot] = slots {
        *slot = Some(job(first));
    } else {
        let (low, high) = slots.split_at_mut(slots.len() / 2);
        let middle = first + low.len();
        both(&mut || fill(first, low, job), &mut || fill(middle, high, job));
    }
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
    let items: Vec<Mutex<&mut I>> = items.iter_mut().map(Into::into).gather();
    map(items.len(), work, |index| job(index, &mut items[index].lock().expect("each item has one job")))
}

/// Runs two long jobs side by side, under the caller's deadline.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    both(&mut || a = first.take().map(|job| job()), &mut || b = second.take().map(|job| job()));
    a.zip(b).expect("both jobs have run")
}

fn both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    if threads_for(WORTH_SHARING) == 1 {
        first();
        return second();
    }
    let stop = Stop::of_this_thread();
    rayon_core::join(|| stop.over(first), || stop.over(second));
}

/// Starts a thread that nobody waits for.
pub(crate) fn spawn(job: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let job: Box<dyn FnOnce() + Send> = Box::new(job);
    thread::Builder::new().stack_size(STACK_BYTES).spawn(job).map(drop)
}

/// Frees memory, on another thread if there is much: returning its pages to the system takes time.
pub(crate) fn discard(value: impl Send + 'static, bytes: usize) {
    if threads_for(bytes / 16) > 1 {
        rayon_core::spawn::<Box<dyn FnOnce() + Send>>(Box::new(move || drop(value)));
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
        let blocks: Vec<&[u8]> = bytes[start..].chunks(BLOCK).take((GROWTH - 1) * start / BLOCK).gather();
        let in_block = |index: usize| Some(start + index * BLOCK + search(blocks[index])?);
        found = map(blocks.len(), start, in_block).into_iter().flatten().next();
        start *= GROWTH;
    }
    found
}

#[test]
fn shared_results_keep_their_order() {
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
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
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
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
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert!(pool.install(|| deadline::within(None, all)).is_err());
    assert!(*started.lock().unwrap() <= 2);
}
