//! Hensel lifting of one factor of a bivariate image, against the whole of its cofactor.
//!
//! Lifting each factor alone costs at most twice as much as lifting all together. In return the other
//! factors may be repeated, inseparable or unknown.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::Series;
use crate::base::deadline;
use crate::field::{Field, FiniteField, Integer};
use crate::univariate;

/// `factor * cofactor` is the image, or its derivative for a repeated factor. The factor is monic in `Y`.
pub(crate) struct Lifted<E> {
    pub(crate) factor: Series<E>,
    pub(crate) cofactor: Series<E>,
}

/// Lifts factors of images that have one width.
pub(crate) struct Lifter<'a, F: FiniteField> {
    field: &'a F,
    grid: std::sync::OnceLock<Option<Grid<F::Elem>>>,
    width: usize,
}

impl<'a, F: FiniteField> Lifter<'a, F> {
    pub(crate) fn new(field: &'a F, width: usize) -> Self {
        Self { field, grid: std::sync::OnceLock::new(), width }
    }

    /// Lifts the monic `start`, which divides the image at `t = 0` exactly `multiplicity` times, a number
    /// that the characteristic does not divide. It is then a simple factor of derivative number
    /// `multiplicity - 1`. Gives `None` if it is not a factor of that, or not coprime to its cofactor.
    pub(crate) fn lift(
        &self,
        image: &Series<F::Elem>,
        start: &[F::Elem],
        multiplicity: usize,
        precision: usize,
    ) -> Option<Lifted<F::Elem>> {
        let field = self.field;
        let degree = start.len() - 1;
        if image.width() < degree + multiplicity {
            return None;
        }
        let image = match multiplicity {
            1 => Cow::Borrowed(image),
            _ => Cow::Owned(image.hasse_derivative(field, multiplicity - 1)),
        };
        let mut error: Vec<F::Elem> = image.row(0).cloned().collect();
        let mut solver = Solver::new(field, start, &mut error)?;
        let mut lifted = Lifted {
            factor: Series::zero(field, degree + 1, precision),
            cofactor: Series::zero(field, solver.cofactor.len(), precision),
        };
        lifted.factor.set_row(0, start);
        lifted.cofactor.set_row(0, &solver.cofactor);
        let mut on_grid = self.grid_for(degree, solver.cofactor.len(), precision).map(OnGrid::new);
        for order in 1..precision {
            deadline::check();
            match &mut on_grid {
                _ if order == 1 => error.fill(field.zero()),
                Some(on_grid) => on_grid.product_row(field, &mut error),
                None => {
                    for (power, entry) in error.iter_mut().enumerate() {
                        *entry = lifted.factor.product_coefficient(field, &lifted.cofactor, power, order);
                    }
                }
            }
            error
                .iter_mut()
                .zip(image.row(order))
                .for_each(|(entry, given)| *entry = field.sub(given, entry));
            let factor_row = solver.solve(&mut error);
            lifted.factor.set_row(order, factor_row);
            lifted.cofactor.set_row(order, &error[degree..]);
            if let Some(on_grid) = &mut on_grid {
                on_grid.push(field, factor_row, &error[degree..]);
            }
        }
        Some(lifted)
    }

    /// The grid, if products are cheaper on it and the field has enough points.
    fn grid_for(&self, degree: usize, cofactor_width: usize, precision: usize) -> Option<&Grid<F::Elem>> {
        let direct = degree * cofactor_width * precision;
        let gridded = self.width * (2 * self.width + precision / 2) + 8 * self.width * self.width / precision;
        (gridded + 512 < direct)
            .then(|| self.grid.get_or_init(|| Grid::new(self.field, self.width)).as_ref())?
    }
}

/// Solves `u * cofactor + v * factor = error` for one coprime pair and many errors.
struct Solver<'a, F: Field> {
    field: &'a F,
    /// Without its leading 1.
    factor: &'a [F::Elem],
    cofactor: Vec<F::Elem>,
    /// Of the cofactor, modulo the factor.
    inverse: Vec<F::Elem>,
    remainder: Vec<F::Elem>,
    product: Vec<F::Elem>,
}

impl<'a, F: Field> Solver<'a, F> {
    /// Overwrites `image`.
    fn new(field: &'a F, monic: &'a [F::Elem], image: &mut [F::Elem]) -> Option<Self> {
        let degree = monic.len() - 1;
        let factor = &monic[..degree];
        divide_in_place(field, image, factor, 0);
        if !image[..degree].iter().all(|entry| field.is_zero(entry)) {
            return None;
        }
        let cofactor = image[degree..].to_vec();
        let mut remainder = cofactor.clone();
        divide_in_place(field, &mut remainder, factor, 0);
        remainder.truncate(degree);
        univariate::trim(field, &mut remainder);
        let mut inverse = univariate::inverse_mod(field, &remainder, monic)?;
        inverse.resize(degree, field.zero());
        Some(Self {
            field,
            factor,
            cofactor,
            inverse,
            remainder,
            product: vec![field.zero(); 2 * degree - 1],
        })
    }

    /// Returns `u`, of lower degree than the factor, and leaves `v` in `error`, from that degree on.
    fn solve(&mut self, error: &mut [F::Elem]) -> &[F::Elem] {
        let (field, degree) = (self.field, self.factor.len());
        self.remainder.clear();
        self.remainder.extend_from_slice(error);
        divide_in_place(field, &mut self.remainder, self.factor, 0);
        for (power, entry) in self.product.iter_mut().enumerate() {
            *entry = field.product_coefficient(&self.remainder[..degree], &self.inverse, power);
        }
        divide_in_place(field, &mut self.product, self.factor, 0);
        let u = &self.product[..degree];
        for power in degree..error.len() - 1 {
            error[power] = field.sub(&error[power], &field.product_coefficient(u, &self.cofactor, power));
        }
        divide_in_place(field, error, self.factor, degree);
        u
    }
}

/// Divides by `Y^m + tail`: the first `m` entries become the remainder and the others the quotient.
/// Entries below `lowest` are left alone.
fn divide_in_place<F: Field>(field: &F, entries: &mut [F::Elem], tail: &[F::Elem], lowest: usize) {
    let degree = tail.len();
    if entries.len() <= degree {
        return;
    }
    for power in (lowest..entries.len() - 1).rev() {
        let taken = field.product_coefficient(tail, &entries[degree..], power);
        entries[power] = field.sub(&entries[power], &taken);
    }
}

/// Evaluation at, and interpolation from, as many points as an image has powers of `Y`. On the grid a
/// product in `Y` is pointwise, which makes a lift cubic instead of quartic.
struct Grid<E> {
    points: usize,
    /// Row `i` holds the points' `i`-th powers.
    powers: Vec<E>,
    /// Row `j` holds the polynomial that is 1 at point `j` and 0 at the others.
    lagrange: Vec<E>,
}

impl<E: Clone> Grid<E> {
    fn new<F: FiniteField<Elem = E>>(field: &F, count: usize) -> Option<Self> {
        if field.order() < BigUint::from(count) {
            return None;
        }
        let base = field.word_characteristic().unwrap_or(u64::MAX);
        let digits = |n: u64| -> Vec<Integer> {
            let quotients = std::iter::successors(Some(n), |&n| (n >= base).then_some(n / base));
            quotients.map(|n| (n % base).into()).collect()
        };
        let points: Vec<E> = (0..count as u64).map(|n| field.element(&digits(n))).collect();
        let (mut powers, mut row) = (Vec::with_capacity(count * count), vec![field.one(); count]);
        for _ in 0..count {
            powers.extend_from_slice(&row);
            field.mul_each(&mut row, &points);
        }
        let master = univariate::from_roots(field, &points);
        let mut weights = univariate::evaluate_many(field, &univariate::derivative(field, &master), &points);
        field.invert_all(&mut weights);
        // Synthetic division of the master polynomial by each point's linear factor, all at once.
        let (mut lagrange, mut row) = (vec![field.zero(); count * count], vec![field.zero(); count]);
        for power in (0..count).rev() {
            deadline::check();
            field.mul_each(&mut row, &points);
            field.add_multiple(&mut row, &master[power + 1], &weights);
            lagrange[power..]
                .iter_mut()
                .step_by(count)
                .zip(&row)
                .for_each(|(entry, value)| entry.clone_from(value));
        }
        Some(Self { points: count, powers, lagrange })
    }
}

/// The values on the grid of the rows lifted so far, from order 1 on.
struct OnGrid<'a, E> {
    grid: &'a Grid<E>,
    factor: Vec<E>,
    cofactor: Vec<E>,
}

impl<'a, E: Clone> OnGrid<'a, E> {
    fn new(grid: &'a Grid<E>) -> Self {
        Self { grid, factor: Vec::new(), cofactor: Vec::new() }
    }

    fn push<F: Field<Elem = E>>(&mut self, field: &F, factor_row: &[E], cofactor_row: &[E]) {
        for (values, row) in [(&mut self.factor, factor_row), (&mut self.cofactor, cofactor_row)] {
            let start = values.len();
            values.resize(start + self.grid.points, field.zero());
            field.combine_rows(&mut values[start..], row, &self.grid.powers[..row.len() * self.grid.points]);
        }
    }

    /// What the rows so far contribute to the next row of the product.
    fn product_row<F: Field<Elem = E>>(&self, field: &F, row: &mut [E]) {
        let mut values = vec![field.zero(); self.grid.points];
        let mut coefficients = values.clone();
        field.sum_row_products(&mut values, &self.factor, &self.cofactor);
        field.combine_rows(&mut coefficients, &values, &self.grid.lagrange);
        row.clone_from_slice(&coefficients[..row.len()]);
    }
}
