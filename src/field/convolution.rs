//! Products of dense polynomials over any ring.

use super::Ring;

/// The quadratic product of two non-empty polynomials, with one reduction per coefficient.
pub(super) fn schoolbook<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    (0..a.len() + b.len() - 1)
        .map(|k| {
            let (low, high) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
            ring.dot_reversed(&a[low..=high], &b[k - high..=k - low])
        })
        .collect()
}
