//! Combinations of the rows of a matrix over Z, for entries and scalars below 2^50.

use super::Vectors;
use super::dispatch::vectorized;
use super::ifma::{Ifma, Left};
use super::vector::{halves_of_product, total_of_halves};

/// The kernels take this many columns at a time. Each row can be read up to the next multiple.
pub const COLUMNS: usize = 32;

/// Adds the sum of `scalars[i] * matrix[i * sums.len() + j]` to `sums[j]`, for fewer than 4,096 rows.
pub fn add_rows(vectors: Option<Vectors>, sums: &mut [u128], scalars: &[u64], matrix: &[u64]) {
    add_strided_rows(vectors, sums, scalars, matrix, sums.len());
}

/// The same where row `i` starts at `i * stride`. With a stride of 1 the sums are coefficients of a product.
pub fn add_strided_rows(
    vectors: Option<Vectors>,
    sums: &mut [u128],
    scalars: &[u64],
    matrix: &[u64],
    stride: usize,
) {
    if let Some(ifma) = Ifma::of(vectors) {
        return ifma
            .add_columns(sums, scalars.len(), |row| (Left::Scalar(scalars[row]), &matrix[row * stride..]));
    } else if let Some(vectors) = vectors {
        return add_rows_in_doubles(vectors, sums, scalars, matrix, stride);
    }
    for (row, &scalar) in scalars.iter().enumerate() {
        let entries = &matrix[row * stride..];
        sums.iter_mut().zip(entries).for_each(|(sum, &entry)| *sum += u128::from(scalar) * u128::from(entry));
    }
}

vectorized! {
    fn add_rows_in_doubles(sums: &mut [u128], scalars: &[u64], matrix: &[u64], stride: usize) {
        for (tile, sums) in sums.chunks_mut(COLUMNS).enumerate() {
            let (mut high, mut low) = ([0_u64; COLUMNS], [0_u64; COLUMNS]);
            for (row, &scalar) in scalars.iter().enumerate() {
                let entries = &matrix[row * stride + tile * COLUMNS..][..COLUMNS];
                for j in 0..COLUMNS {
                    let [upper, lower] = halves_of_product(scalar, entries[j]);
                    (high[j], low[j]) = (high[j].wrapping_add(upper), low[j].wrapping_add(lower));
                }
            }
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum += total_of_halves(high[j], low[j], scalars.len() as u64);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn vectors_give_the_portable_sums() {
        let random = &mut Random::new(1);
        for (rows, spread) in [(1, 1 << 50), (53, 1 << 50), (4095, 3)] {
            let [scalars, matrix] = [rows, rows * 2 * COLUMNS]
                .map(|len| (0..len).map(|_| (1 << 50) - 1 - random.below(spread)).collect::<Vec<_>>());
            for (stride, width) in [(1, 2 * COLUMNS), (COLUMNS, 5), (2 * COLUMNS, 12), (2 * COLUMNS, 57)] {
                let sums = |vectors| {
                    let mut sums = vec![7; width];
                    add_strided_rows(vectors, &mut sums, &scalars, &matrix, stride);
                    sums
                };
                assert!(Vectors::all().all(|vectors| sums(vectors) == sums(None)));
            }
        }
    }
}
