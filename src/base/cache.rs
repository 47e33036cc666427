//! A bounded memory of values that are costly to build and shared by the problems of a batch.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Keeps the `CAPACITY` most recently used values.
pub(crate) struct Cache<K, V, const CAPACITY: usize>(Mutex<Vec<(K, V)>>);

impl<K: Clone + Eq, V: Clone, const CAPACITY: usize> Cache<K, V, CAPACITY> {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The value of `key`. `build` runs without the lock, so it may time out or use the cache itself.
    pub(crate) fn get(&self, key: &K, build: impl FnOnce() -> V) -> V {
        self.find(key).unwrap_or_else(|| self.keep(key, build()))
    }

    fn find(&self, key: &K) -> Option<V> {
        let mut entries = self.entries();
        let position = entries.iter().position(|(known, _)| known == key)?;
        entries[..=position].rotate_right(1);
        Some(entries[0].1.clone())
    }

    fn keep(&self, key: &K, value: V) -> V {
        let mut entries = self.entries();
        entries.retain(|(known, _)| known != key);
        entries.truncate(CAPACITY - 1);
        entries.insert(0, (key.clone(), value.clone()));
        value
    }

    fn entries(&self) -> MutexGuard<'_, Vec<(K, V)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::Cache;

    #[test]
    fn forgets_the_least_recently_used() {
        let cache = Cache::<u8, u8, 2>::new();
        let answers =
            [(1, 10), (2, 20), (1, 11), (3, 30), (1, 12), (2, 21)].map(|(key, new)| cache.get(&key, || new));
        assert_eq!(answers, [10, 20, 10, 30, 10, 21]);
    }
}
