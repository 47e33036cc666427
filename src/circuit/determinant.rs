//! Determinants over an algebra.

use super::Algebra;
use crate::base::deadline;

/// Gaussian elimination on pivots that are units. A minor that has none is finished without division.
pub(super) fn by_elimination<A: Algebra>(algebra: &A, entries: Vec<A::Value>) -> A::Value {
    let size = entries.len().isqrt();
    let mut entries = entries.into_iter();
    let mut rows: Vec<Vec<A::Value>> = (0..size).map(|_| entries.by_ref().take(size).collect()).collect();
    let (mut product, mut negated) = (algebra.one(), false);
    while rows.len() > 1 {
        let last = rows.len() - 1;
        let mut places = (0..=last).rev().flat_map(|column| (0..=last).rev().map(move |row| (row, column)));
        let pivot =
            places.find_map(|(row, column)| Some((row, column, algebra.inverse(&rows[row][column])?)));
        let Some((row, column, inverse)) = pivot else { break };
        if last >= 8 {
            deadline::check();
        }
        negated ^= (row != last) ^ (column != last);
        let mut pivot_row = rows.swap_remove(row);
        product = algebra.mul(&product, &pivot_row.swap_remove(column));
        for row in &mut rows {
            let cleared = row.swap_remove(column);
            if !algebra.is_zero(&cleared) {
                let ratio = algebra.mul(&cleared, &inverse);
                for (entry, above) in row.iter_mut().zip(&pivot_row) {
                    *entry = algebra.sub(entry, &algebra.mul(&ratio, above));
                }
            }
        }
    }
    let rest = characteristic_polynomial(algebra, &rows).swap_remove(rows.len());
    let product = algebra.mul(&product, &rest);
    if negated ^ (rows.len() % 2 == 1) { algebra.sub(&algebra.zero(), &product) } else { product }
}

/// The coefficients of `det(t - matrix)`, highest first, by Berkowitz's method, which never divides.
fn characteristic_polynomial<A: Algebra>(algebra: &A, matrix: &[Vec<A::Value>]) -> Vec<A::Value> {
    let mut coefficients = vec![algebra.one()];
    for (size, row) in matrix.iter().enumerate() {
        // The weights of the closed walks that leave the new row's vertex and stay in the earlier ones.
        let mut walks = vec![row[size].clone()];
        let mut column: Vec<A::Value> = matrix[..size].iter().map(|row| row[size].clone()).collect();
        for length in 0..size {
            deadline::check();
            if length > 0 {
                column = matrix[..size].iter().map(|row| algebra.dot(row.iter().zip(&column))).collect();
            }
            walks.push(algebra.dot(row.iter().zip(&column)));
        }
        coefficients.push(algebra.zero());
        for k in (1..coefficients.len()).rev() {
            let through_vertex = algebra.dot(walks.iter().zip(coefficients[..k].iter().rev()));
            coefficients[k] = algebra.sub(&coefficients[k], &through_vertex);
        }
    }
    coefficients
}
