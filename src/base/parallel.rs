//! Parallel work inside one problem.

use std::ops::Range;

use rayon::prelude::*;

use super::Gather;
use super::deadline::Stop;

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
        return (0..count).map(job).gather();
    }
    let slots: Vec<std::sync::Mutex<Option<T>>> = (0..count).map(|_| None.into()).gather();
    share(count, &|index| {
        let result = job(index);
        *slots[index].lock().expect("each slot has one writer") = Some(result);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok().flatten()).gather()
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
    let items: Vec<std::sync::Mutex<&mut I>> = items.iter_mut().map(Into::into).gather();
    map(items.len(), work, |index| job(index, &mut items[index].lock().expect("each item has one job")))
}

/// Runs two long jobs side by side, under the caller's deadline.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let stop = Stop::of_this_thread();
    match threads_for(WORTH_SHARING) {
        1 => (first(), second()),
        _ => rayon::join(|| stop.over(first), || stop.over(second)),
    }
}

/// Frees memory, on another thread if there is much: returning its pages to the system takes time.
pub(crate) fn discard(value: impl Send + 'static, bytes: usize) {
    if threads_for(bytes / 16) > 1 {
        let value: Box<dyn Send> = Box::new(value);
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
        let blocks: Vec<&[u8]> = bytes[start..].chunks(BLOCK).take((GROWTH - 1) * start / BLOCK).gather();
        let in_block = |index: usize| Some(start + index * BLOCK + search(blocks[index])?);
        found = map(blocks.len(), start, in_block).into_iter().flatten().next();
        start *= GROWTH;
    }
    found
}

/// Not generic, so rayon's machinery is compiled once.
fn share(count: usize, job: &(dyn Fn(usize) + Sync)) {
    let stop = Stop::of_this_thread();
    (0..count).into_par_iter().for_each(|index| stop.over(|| job(index)));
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
