//! A stable sort that is compiled once. Each use of the standard one adds some kilobytes of code for every
//! field type, which only the sorts of hot loops repay.

use std::cmp::Ordering;

use super::Gather;

pub(crate) trait StableSort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> StableSort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let exchanges = exchanges(self.len(), &|a, b| compare(&self[a], &self[b]));
        exchanges.into_iter().for_each(|(a, b)| self.swap(a, b));
    }
}

/// The exchanges of places that sort `count` items.
#[inline(never)]
fn exchanges(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let (mut sources, mut exchanges): (Vec<usize>, _) = ((0..count).gather(), Vec::new());
    sources.sort_by(|&a, &b| compare(a, b));
    for start in 0..count {
        let mut place = start;
        while let source = std::mem::replace(&mut sources[place], place)
            && source != start
        {
            exchanges.push((place, source));
            place = source;
        }
    }
    exchanges
}

#[test]
fn it_agrees_with_the_standard_sort() {
    let mut ours: Vec<u32> = (0..100).map(|n| n * 37 % 101).collect();
    let mut standard = ours.clone();
    ours.order_by_key(|n| n % 7);
    standard.sort_by_key(|n| n % 7);
    assert_eq!(ours, standard);
}
