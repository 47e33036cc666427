//! The operations of `GeneralField`, compiled once for each representation and called through one pointer.
//!
//! A slice operation overwrites its targets in place.

use crate::arith::Integer;
use crate::field::representation::{Element, Representation, Sum};

/// A copy of `a`, after `change`.
#[inline(always)]
fn changed(field: &(impl Representation + ?Sized), a: &[u64], change: impl FnOnce(&mut [u64])) -> Element {
    let mut result = Element::new(a, field.words());
    change(result.get_mut(field.words()));
    result
}

/// Writes the sum of the products of `pair(0..count)` to `result`.
#[inline(always)]
fn sum_products<'a>(
    field: &(impl Representation + ?Sized),
    result: &mut [u64],
    count: usize,
    pair: impl Fn(usize) -> [&'a Element; 2],
) {
    let (n, m) = (field.words(), field.sum_words());
    let mut sum = Sum::zero(m);
    for [a, b] in (0..count).map(pair) {
        field.accumulate(sum.get_mut(m), a.get(n), b.get(n));
    }
    field.reduce_sum(sum.get_mut(m), result);
}

impl<R: Representation> Operations for R {}

/// The methods of `Ring`, `Field` and `FiniteField` with these names.
pub trait Operations: Representation {
    fn add(&self, a: &Element, b: &Element) -> Element {
        changed(self, a.get(self.words()), |a| self.add_assign(a, b.get(a.len())))
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        changed(self, a.get(self.words()), |a| self.sub_assign(a, b.get(a.len())))
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        let (n, m) = (self.words(), self.sum_words());
        changed(self, a.get(n), |a| self.mul_assign(a, b.get(n), Sum::zero(m).get_mut(m)))
    }

    /// The exponent is positive.
    fn pow(&self, base: &Element, exponent: u64) -> Element {
        let (n, m) = (self.words(), self.sum_words());
        let (mut copy, mut scratch) = (Element::zero(n), Sum::zero(m));
        changed(self, base.get(n), |power| {
            for bit in (0..exponent.ilog2()).rev() {
                copy.get_mut(n).copy_from_slice(power);
                self.mul_assign(power, copy.get(n), scratch.get_mut(m));
                if exponent >> bit & 1 == 1 {
                    self.mul_assign(power, base.get(n), scratch.get_mut(m));
                }
            }
        })
    }

    fn inv(&self, a: &Element) -> Element {
        changed(self, a.get(self.words()), |a| self.invert(a))
    }

    fn element(&self, coordinates: &[Integer]) -> Element {
        changed(self, &[], |result| self.encode(coordinates, result))
    }

    fn coordinates(&self, a: &Element) -> Vec<Integer> {
        self.decode(a.get(self.words()))
    }

    fn add_product(&self, sum: &mut Sum, a: &Element, b: &Element) {
        self.accumulate(sum.get_mut(self.sum_words()), a.get(self.words()), b.get(self.words()));
    }

    fn finish(&self, sum: &mut Sum) -> Element {
        changed(self, &[], |result| self.reduce_sum(sum.get_mut(self.sum_words()), result))
    }

    fn dot(&self, a: &[Element], b: &[Element]) -> Element {
        changed(self, &[], |result| sum_products(self, result, a.len().min(b.len()), |i| [&a[i], &b[i]]))
    }

    fn dot_reversed(&self, a: &[Element], b: &[Element]) -> Element {
        let pair = |i| [&a[i], &b[b.len() - 1 - i]];
        changed(self, &[], |result| sum_products(self, result, a.len().min(b.len()), pair))
    }

    fn scatter_products(&self, sums: &mut [Sum], places: &[usize], factors: &[Element], scalar: &Element) {
        let (n, m) = (self.words(), self.sum_words());
        for (&place, factor) in places.iter().zip(factors) {
            self.accumulate(sums[place].get_mut(m), factor.get(n), scalar.get(n));
        }
    }

    fn mul_each(&self, target: &mut [Element], source: &[Element]) {
        let (n, m) = (self.words(), self.sum_words());
        let mut scratch = Sum::zero(m);
        for (target, source) in target.iter_mut().zip(source) {
            self.mul_assign(target.get_mut(n), source.get(n), scratch.get_mut(m));
        }
    }

    /// `target[i] += a[i * step] * b[i]`. A step of 0 gives `add_multiple`.
    fn add_products(&self, target: &mut [Element], a: &[Element], step: usize, b: &[Element]) {
        let (n, m) = (self.words(), self.sum_words());
        let (mut product, mut scratch) = (Element::zero(n), Sum::zero(m));
        for (i, (target, b)) in target.iter_mut().zip(b).enumerate() {
            let Some(a) = a.get(i * step) else { break };
            product.get_mut(n).copy_from_slice(a.get(n));
            self.mul_assign(product.get_mut(n), b.get(n), scratch.get_mut(m));
            self.add_assign(target.get_mut(n), product.get(n));
        }
    }

    fn combine_rows(&self, target: &mut [Element], scalars: &[Element], matrix: &[Element]) {
        let width = target.len();
        for (column, target) in target.iter_mut().enumerate() {
            let pair = |row| [&scalars[row], &matrix[row * width + column]];
            sum_products(self, target.get_mut(self.words()), scalars.len(), pair);
        }
    }

    fn sum_row_products(&self, target: &mut [Element], a: &[Element], b: &[Element]) {
        let (width, rows) = (target.len(), a.len().checked_div(target.len()).unwrap_or(0));
        for (column, target) in target.iter_mut().enumerate() {
            let pair = |row| [&a[row * width + column], &b[(rows - 1 - row) * width + column]];
            sum_products(self, target.get_mut(self.words()), rows, pair);
        }
    }

    fn progression_sums(&self, values: &mut [Element], ratios: &[Element], sums: &mut [Element]) {
        if self.vector_progression(values, ratios, sums) {
            return;
        }
        let n = self.words();
        for sum in sums {
            *sum = changed(self, &[], |sum| values.iter().for_each(|a| self.add_assign(sum, a.get(n))));
            self.mul_each(values, ratios);
        }
    }
}
