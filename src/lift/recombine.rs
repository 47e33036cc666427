//! Which lifted pieces belong to one factor, by linear algebra on logarithmic derivatives.
//!
//! If `g` divides the image `f`, then `f * g_Y / g` is a polynomial, of no higher degree in `t` than `f`.
//! That expression turns products of pieces into sums, so the pieces of every true factor solve a linear
//! system. The system is only a necessary condition: what it joins is truly joined, and what it leaves
//! apart still has to pass exact division.

use super::Lifted;
use crate::base::deadline;
use crate::field::Field;

/// Partitions the pieces so that every factor made of these pieces alone is a union of classes.
/// A piece that is in no such factor is in no class. The image has degree at most `degree` in `t`.
pub(super) fn classes<F: Field>(field: &F, pieces: &[&Lifted<F::Elem>], degree: usize) -> Vec<Vec<usize>> {
    let count = pieces.len();
    let mut solutions: Vec<Vec<F::Elem>> =
        (0..count).map(|i| (0..count).map(|j| field.small(i64::from(i == j))).collect()).collect();
    for order in degree + 1..pieces[0].factor.precision() {
        let rows: Vec<Vec<F::Elem>> =
            pieces.iter().map(|piece| logarithmic_row(field, piece, order)).collect();
        for power in 0..rows[0].len() {
            let equation: Vec<F::Elem> = rows.iter().map(|row| row[power].clone()).collect();
            restrict(field, &mut solutions, &equation);
        }
        if solutions.is_empty() {
            break;
        }
    }
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for piece in (0..count).filter(|&piece| solutions.iter().any(|solution| !field.is_zero(&solution[piece])))
    {
        match classes.iter_mut().find(|class| solutions.iter().all(|s| s[class[0]] == s[piece])) {
            Some(class) => class.push(piece),
            None => classes.push(vec![piece]),
        }
    }
    classes
}

/// The coefficient of `t^order` in the cofactor times the factor's derivative.
fn logarithmic_row<F: Field>(field: &F, piece: &Lifted<F::Elem>, order: usize) -> Vec<F::Elem> {
    let derivative = piece.factor.truncated(order + 1).hasse_derivative(field, 1);
    let cofactor = piece.cofactor.truncated(order + 1);
    let coefficient = |power| {
        deadline::check();
        derivative.product_coefficient(field, &cofactor, power, order)
    };
    (0..derivative.width() + cofactor.width() - 1).map(coefficient).collect()
}

/// Shrinks a basis to one of the vectors in its span that also solve `equation`.
fn restrict<F: Field>(field: &F, basis: &mut Vec<Vec<F::Elem>>, equation: &[F::Elem]) {
    deadline::check();
    let mut values: Vec<F::Elem> = basis.iter().map(|vector| field.dot(vector, equation)).collect();
    let Some(index) = values.iter().position(|value| !field.is_zero(value)) else { return };
    let (pivot, scale) = (basis.swap_remove(index), field.neg(&field.inv(&values.swap_remove(index))));
    for (vector, value) in basis.iter_mut().zip(&values) {
        field.add_multiple(vector, &field.mul(value, &scale), &pivot);
    }
}
