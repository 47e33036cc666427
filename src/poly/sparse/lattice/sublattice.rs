//! The lattice that differences of exponents span, in Hermite's normal form.

use super::basis::{Basis, Direction, unit_vector};
use crate::arith::Integer;
use crate::arith::field::{Integers, Ring};
use crate::arith::lattice::{echelon, reduce_above_pivots};

type Row = Vec<Integer>;

fn product_of_pivots(basis: &[(usize, Row)]) -> Integer {
    basis.iter().fold(Integer::ONE, |product, (column, row)| Integers.mul(&product, &row[*column]))
}

/// New variables for a basis of the sample's lattice. None if that holds every integer point of its span.
pub(super) fn sublattice(sample: &[Vec<i64>]) -> Option<Basis> {
    let rows: Vec<Row> = sample.iter().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect();
    let (width, mut basis) = (sample[0].len(), echelon(rows.clone()));
    let denominator = product_of_pivots(&basis);
    let columns =
        || (0..width).map(|column| basis.iter().map(|(_, row)| row[column].clone()).collect()).collect();
    if denominator == Integer::ONE || product_of_pivots(&echelon(columns())) == Integer::ONE {
        return None;
    }
    // Small entries above the pivots keep the new exponents small.
    reduce_above_pivots(&mut basis);
    let mut directions: Vec<Direction> = Vec::new();
    for (column, monomial) in basis {
        let mut form = unit_vector(width, column, &denominator);
        for earlier in &directions {
            Integers.add_multiple(&mut form, &Integers.neg(&earlier.monomial[column]), &earlier.form);
        }
        let form: Row = form.iter().map(|c| Integers.divide(c, &monomial[column])).collect::<Option<_>>()?;
        let exponent =
            |row: &Row| i128::try_from(Integers.divide(&Integers.dot(row, &form), &denominator)?.big()).ok();
        let exponents = rows.iter().map(exponent).collect::<Option<_>>()?;
        directions.push(Direction { exponents, form, monomial });
    }
    Some(Basis { directions, denominator })
}
