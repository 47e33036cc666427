//! The slice operations of `Ring` and `FiniteField`, for any ring on any processor.

use crate::field::Ring;

#[inline]
pub fn sum_of_products<'a, R: Ring>(
    ring: &R,
    pairs: impl Iterator<Item = (&'a R::Elem, &'a R::Elem)>,
) -> R::Elem {
    let mut sum = ring.empty_sum();
    pairs.for_each(|(a, b)| ring.add_product(&mut sum, a, b));
    ring.finish(sum)
}

#[inline]
pub fn add_multiple<R: Ring>(ring: &R, target: &mut [R::Elem], scalar: &R::Elem, source: &[R::Elem]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = ring.add(target, &ring.mul(scalar, source));
    }
}

#[inline]
pub fn mul_each<R: Ring>(ring: &R, target: &mut [R::Elem], source: &[R::Elem]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target = ring.mul(target, source));
}

#[inline]
pub fn add_products<R: Ring>(ring: &R, target: &mut [R::Elem], a: &[R::Elem], b: &[R::Elem]) {
    for ((target, a), b) in target.iter_mut().zip(a).zip(b) {
        *target = ring.add(target, &ring.mul(a, b));
    }
}

pub fn combine_rows<R: Ring>(ring: &R, target: &mut [R::Elem], scalars: &[R::Elem], matrix: &[R::Elem]) {
    let width = target.len();
    for (column, target) in target.iter_mut().enumerate() {
        let mut sum = ring.empty_sum();
        for (row, scalar) in scalars.iter().enumerate() {
            ring.add_product(&mut sum, scalar, &matrix[row * width + column]);
        }
        *target = ring.finish(sum);
    }
}

pub fn sum_row_products<R: Ring>(ring: &R, target: &mut [R::Elem], a: &[R::Elem], b: &[R::Elem]) {
    let width = target.len();
    let rows = a.len().checked_div(width).unwrap_or(0);
    for (column, target) in target.iter_mut().enumerate() {
        let mut sum = ring.empty_sum();
        for row in 0..rows {
            ring.add_product(&mut sum, &a[row * width + column], &b[(rows - 1 - row) * width + column]);
        }
        *target = ring.finish(sum);
    }
}

pub fn progression_sums<R: Ring>(ring: &R, values: &mut [R::Elem], ratios: &[R::Elem], sums: &mut [R::Elem]) {
    for sum in sums {
        *sum = ring.zero();
        for (value, ratio) in values.iter_mut().zip(ratios) {
            *sum = ring.add(sum, value);
            *value = ring.mul(value, ratio);
        }
    }
}
