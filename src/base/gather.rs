//! Collecting into a vector, with one loop for each type of item. The standard `collect` is compiled through ten
//! layers at each use, and again for every field type. Only a hot loop over cheap items repays that.

use std::collections::BTreeMap;

pub(crate) trait Gather: Iterator + Sized {
    /// [`Iterator::collect`], at the cost of an indirect call for each item.
    #[inline(always)]
    fn gather<V: Gathered<Self::Item>>(mut self) -> V {
        V::from_items(self.size_hint().0, &mut self)
    }
}

impl<I: Iterator> Gather for I {}

/// `dyn Iterator` would compile four methods for each iterator, and not one.
pub(crate) trait Items<T> {
    fn pull(&mut self) -> Option<T>;
}

impl<I: Iterator> Items<I::Item> for I {
    fn pull(&mut self) -> Option<I::Item> {
        self.next()
    }
}

/// A collection, or the first failure among its items.
pub(crate) trait Gathered<T> {
    fn from_items(least: usize, items: &mut dyn Items<T>) -> Self;
}

impl<T> Gathered<T> for Vec<T> {
    #[inline(never)]
    fn from_items(least: usize, items: &mut dyn Items<T>) -> Self {
        let mut all = Vec::with_capacity(least);
        while let Some(item) = items.pull() {
            all.push(item);
        }
        all
    }
}

/// The standard way compiles a sort for each use.
impl<K: Ord, V> Gathered<(K, V)> for BTreeMap<K, V> {
    #[inline(never)]
    fn from_items(_: usize, items: &mut dyn Items<(K, V)>) -> Self {
        let mut all = Self::new();
        while let Some((key, value)) = items.pull() {
            all.insert(key, value);
        }
        all
    }
}

/// It reserves nothing, since the first item may be the error that there are too many.
impl<T, E> Gathered<Result<T, E>> for Result<Vec<T>, E> {
    #[inline(never)]
    fn from_items(_: usize, items: &mut dyn Items<Result<T, E>>) -> Self {
        let mut all = Vec::new();
        while let Some(item) = items.pull() {
            all.push(item?);
        }
        Ok(all)
    }
}

impl<T> Gathered<Option<T>> for Option<Vec<T>> {
    #[inline(never)]
    fn from_items(_: usize, items: &mut dyn Items<Option<T>>) -> Self {
        let mut all = Vec::new();
        while let Some(item) = items.pull() {
            all.push(item?);
        }
        Some(all)
    }
}

#[test]
fn it_keeps_the_order_and_stops_at_the_first_failure() {
    assert_eq!((1..8).filter(|n| n % 3 != 0).gather::<Vec<_>>(), [1, 2, 4, 5, 7]);
    let mut words = ["1", "2", "x", "4"].into_iter();
    assert!(words.by_ref().map(str::parse::<u8>).gather::<Result<Vec<_>, _>>().is_err());
    assert_eq!(words.map(|word| word.parse().ok()).gather::<Option<_>>(), Some(vec![4]));
    assert_eq!((0..usize::MAX).map(|n| 2_usize.checked_sub(n)).gather::<Option<Vec<_>>>(), None);
}
