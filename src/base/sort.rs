//! Sorting and grouping that are compiled once. Each use of the standard sort adds some kilobytes of code for every
//! field type, which only the sorts of hot loops repay.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::Gather;

pub(crate) trait StableSort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Computes each key once.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> StableSort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let exchanges = exchanges(self.len(), &|a, b| compare(&self[a], &self[b]));
        exchange(self, exchanges);
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).gather();
        exchange(self, exchanges(keys.len(), &|a, b| keys[a].cmp(&keys[b])));
    }
}

fn exchange<T>(items: &mut [T], exchanges: Vec<(usize, usize)>) {
    for (a, b) in exchanges {
        items.swap(a, b);
    }
}

/// For each distinct key, the places that have it. Grouping places, and not items, needs one map for all fields.
pub(crate) fn places_by_key<K: Ord>(keys: impl Iterator<Item = K>) -> BTreeMap<K, Vec<usize>> {
    let mut places = BTreeMap::<K, Vec<usize>>::new();
    for (place, key) in keys.enumerate() {
        places.entry(key).or_default().push(place);
    }
    places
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
    ours.order_by_cached_key(|n| n % 3);
    standard.sort_by_key(|n| n % 3);
    assert_eq!(ours, standard);
}
