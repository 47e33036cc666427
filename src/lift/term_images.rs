//! The images of an explicit polynomial.

use std::collections::HashMap;
use std::ops::Range;

use super::series::{shifted_power, times_z};
use super::{Curve, Images, Series};
use crate::base::{Result, deadline, limits, parallel};
use crate::field::FiniteField;
use crate::sparse::Poly;
use crate::univariate;

/// The most entries of a table of binomial coefficients. Beyond it, Taylor shifts take over.
const BINOMIAL_TABLE: usize = 1 << 22;

/// The variable that images keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MainVariable {
    pub(crate) index: usize,
    /// Images are those of `Y^d f(1/Y)`, so that the constant coefficient leads.
    pub(crate) reversed: bool,
}

/// Each term is evaluated at the base point once. An image then costs one product per term.
pub(crate) struct TermImages<'a, F: FiniteField, C> {
    field: &'a F,
    /// Only its exponents are used.
    poly: &'a Poly<C>,
    degrees: Vec<u64>,
    /// Each term's power of the main variable in an image.
    columns: Vec<u32>,
    width: usize,
    /// Each term's value at the base point, without the main variable.
    values: Vec<F::Elem>,
    /// The last ratios asked for, and each term's monomial at them.
    ratios: Vec<F::Elem>,
    term_ratios: Vec<F::Elem>,
    count: usize,
}

/// The terms that share their exponents of the main and the revived variable.
struct Cell {
    column: usize,
    exponent: u64,
    /// Positions in the grouped order of terms.
    terms: Range<usize>,
}

impl<'a, F: FiniteField, C: Clone + Sync> TermImages<'a, F, C> {
    /// `coefficients` are those of `poly`, mapped into `field`.
    pub(crate) fn new(
        field: &'a F,
        poly: &'a Poly<C>,
        mut coefficients: Vec<F::Elem>,
        main: MainVariable,
        point: &[F::Elem],
    ) -> Result<Self> {
        let degrees = poly.degrees();
        let degree = limits::dense_degree(degrees[main.index])? as u64;
        let column = |exponent| (if main.reversed { degree - exponent } else { exponent }) as u32;
        let columns = poly.exponents_of(main.index).map(column).collect();
        let mut point = point.to_vec();
        point[main.index] = field.one();
        poly.scale_by_monomials(field, &point, &mut coefficients);
        let (width, ratios) = (degree as usize + 1, Vec::new());
        Ok(Self {
            field,
            poly,
            degrees,
            columns,
            width,
            values: coefficients,
            ratios,
            term_ratios: Vec::new(),
            count: 0,
        })
    }

    pub(crate) fn degrees(&self) -> &[u64] {
        &self.degrees
    }

    /// The number of terms and of powers of the main variable, together.
    pub(crate) fn size(&self) -> usize {
        self.values.len() + self.width
    }

    /// How many bivariate images were made since the last call.
    pub(crate) fn take_count(&mut self) -> usize {
        std::mem::take(&mut self.count)
    }

    /// The image at the base point, unless it has lost degree.
    pub(crate) fn univariate(&self) -> Option<Vec<F::Elem>> {
        let mut image = vec![self.field.zero(); self.width];
        for (&column, value) in self.columns.iter().zip(&self.values) {
            image[column as usize] = self.field.add(&image[column as usize], value);
        }
        (!self.field.is_zero(&image[self.width - 1])).then_some(image)
    }

    /// From one stage to the next only one ratio changes, from 1, and that costs one pass.
    fn set_ratios(&mut self, ratios: &[F::Elem]) {
        let field = self.field;
        if self.ratios.is_empty()
            || self.ratios.iter().zip(ratios).any(|(old, new)| old != new && !field.is_one(old))
        {
            self.ratios = vec![field.one(); ratios.len()];
            self.term_ratios = vec![field.one(); self.values.len()];
        }
        for (variable, (old, new)) in self.ratios.iter_mut().zip(ratios).enumerate() {
            if old != new && self.degrees[variable] > 0 {
                self.poly.scale_by_powers(
                    field,
                    variable,
                    self.degrees[variable],
                    new,
                    &mut self.term_ratios,
                );
            }
            old.clone_from(new);
        }
    }

    /// Each cell's values along the progression.
    fn cell_sums(&self, cells: &[Cell], order: &[u32], count: usize) -> Vec<F::Elem> {
        let field = self.field;
        let mut sums = vec![field.zero(); cells.len() * count];
        let (mut values, mut ratios) = (Vec::new(), Vec::new());
        for (cell, sums) in cells.iter().zip(sums.chunks_exact_mut(count)) {
            let terms = order[cell.terms.clone()].iter().map(|&term| term as usize);
            if count == 1 {
                sums[0] = terms.fold(field.zero(), |sum, term| field.add(&sum, &self.values[term]));
                continue;
            }
            deadline::check();
            values.clear();
            values.extend(terms.clone().map(|term| self.values[term].clone()));
            ratios.clear();
            ratios.extend(terms.map(|term| self.term_ratios[term].clone()));
            field.progression_sums(&mut values, &ratios, sums);
        }
        sums
    }
}

impl<F: FiniteField, C: Clone + Sync> Images<F> for TermImages<'_, F, C> {
    fn along(
        &mut self,
        ratios: &[F::Elem],
        variable: usize,
        count: usize,
        precision: usize,
    ) -> Result<Option<Vec<Series<F::Elem>>>> {
        limits::dense_image(self.width as u64 - 1, precision as u64 - 1)?;
        self.count += count;
        if count > 1 {
            self.set_ratios(ratios);
        }
        let exponents: Vec<u64> = self.poly.exponents_of(variable).collect();
        let (cells, order) = group(&self.columns, self.width, &exponents, self.degrees[variable]);
        let work = order.len() * count;
        let shares = share_out(&cells, parallel::threads_for(work));
        let sums =
            parallel::map(shares.len(), work, |share| self.cell_sums(shares[share], &order, count)).concat();
        let expansion = Expansion::new(self.field, &cells, precision)?;
        Ok(Some(parallel::map(count, count * cells.len() * precision, |k| {
            expansion.image(self.width, &cells, sums[k..].iter().step_by(count))
        })))
    }

    fn on_curve(&mut self, curve: &Curve<F::Elem>, precision: usize) -> Result<Option<Series<F::Elem>>> {
        limits::dense_image(self.width as u64 - 1, precision as u64 - 1)?;
        self.count += 1;
        let field = self.field;
        let mut image = Series::zero(field, self.width, precision);
        let mut powers = HashMap::new();
        let slots = self.poly.layout().slots();
        for ((monomial, value), &column) in self.poly.monomials().zip(&self.values).zip(&self.columns) {
            deadline::check();
            let mut term = vec![field.zero(); precision];
            term[0] = value.clone();
            for (variable, direction, weight) in
                curve.iter().filter(|(variable, ..)| slots[*variable].get(monomial) > 0)
            {
                let exponent = slots[*variable].get(monomial);
                let power = powers.entry((variable, exponent)).or_insert_with(|| {
                    let mut power = shifted_power(field, exponent, precision.div_ceil(*weight));
                    field.mul_each(&mut power, &field.powers(direction, precision.div_ceil(*weight)));
                    univariate::trim(field, &mut power);
                    power
                });
                let before = term.clone();
                for (order, coefficient) in power.iter().enumerate().skip(1) {
                    field.add_multiple(&mut term[order * weight..], coefficient, &before);
                }
            }
            field.add_multiple(image.column_mut(column as usize), &field.one(), &term);
        }
        Ok(Some(image))
    }
}

/// Sorts the terms into cells, by column and then by exponent.
fn group(columns: &[u32], width: usize, exponents: &[u64], degree: u64) -> (Vec<Cell>, Vec<u32>) {
    let mut order: Vec<u32> = (0..columns.len() as u32).collect();
    let mut cells: Vec<Cell> = Vec::new();
    let mut add_cell = |column: usize, exponent: u64, terms: usize| {
        let start = cells.last().map_or(0, |cell| cell.terms.end);
        cells.push(Cell { column, exponent, terms: start..start + terms });
        start
    };
    if (degree + 1).saturating_mul(width as u64) > 8 * columns.len() as u64 {
        let key = |term: &u32| (columns[*term as usize] as usize, exponents[*term as usize]);
        order.sort_unstable_by_key(key);
        for run in order.chunk_by(|a, b| key(a) == key(b)) {
            add_cell(key(&run[0]).0, key(&run[0]).1, run.len());
        }
        return (cells, order);
    }
    let height = degree as usize + 1;
    let keys = || {
        columns.iter().zip(exponents).map(|(&column, &exponent)| column as usize * height + exponent as usize)
    };
    let mut next = vec![0_u32; width * height];
    keys().for_each(|key| next[key] += 1);
    for (key, slot) in next.iter_mut().enumerate().filter(|(_, terms)| **terms > 0) {
        *slot = add_cell(key / height, (key % height) as u64, *slot as usize) as u32;
    }
    for (term, key) in keys().enumerate() {
        order[next[key] as usize] = term as u32;
        next[key] += 1;
    }
    (cells, order)
}

/// Cuts the cells into runs of about equally many terms, several for each thread.
fn share_out(cells: &[Cell], threads: usize) -> Vec<&[Cell]> {
    let terms = cells.last().map_or(0, |cell| cell.terms.end);
    let size = if threads == 1 { terms } else { terms / (16 * threads) } + 1;
    cells.chunk_by(|a, b| a.terms.start / size == b.terms.start / size).collect()
}

/// Turns powers of the revived variable into series in `t`.
struct Expansion<'a, F: FiniteField> {
    field: &'a F,
    precision: usize,
    /// One series per distinct exponent, and where each cell's starts. Empty if that would be too large.
    binomials: Vec<F::Elem>,
    offsets: Vec<usize>,
}

impl<'a, F: FiniteField> Expansion<'a, F> {
    fn new(field: &'a F, cells: &[Cell], precision: usize) -> Result<Self> {
        let mut exponents: Vec<u64> = cells.iter().map(|cell| cell.exponent).collect();
        exponents.sort_unstable();
        exponents.dedup();
        let (mut binomials, mut offsets) = (Vec::new(), Vec::new());
        if exponents.len() * precision > BINOMIAL_TABLE {
            limits::dense_degree(exponents[exponents.len() - 1])?;
            return Ok(Self { field, precision, binomials, offsets });
        }
        let (mut power, mut reached) = (shifted_power(field, 0, precision), 0);
        for &exponent in &exponents {
            deadline::check();
            if exponent - reached > 128 {
                power = shifted_power(field, exponent, precision);
            } else {
                (reached..exponent).for_each(|_| times_z(field, &mut power));
            }
            reached = exponent;
            binomials.extend_from_slice(&power);
        }
        offsets
            .extend(cells.iter().map(|cell| exponents.partition_point(|&e| e < cell.exponent) * precision));
        Ok(Self { field, precision, binomials, offsets })
    }

    fn image<'v>(
        &self,
        width: usize,
        cells: &[Cell],
        mut values: impl Iterator<Item = &'v F::Elem>,
    ) -> Series<F::Elem> {
        let field = self.field;
        let mut image = Series::zero(field, width, self.precision);
        let mut offsets = self.offsets.iter();
        for run in cells.chunk_by(|a, b| a.column == b.column) {
            deadline::check();
            let column = image.column_mut(run[0].column);
            if self.binomials.is_empty() {
                let mut dense = vec![field.zero(); run[run.len() - 1].exponent as usize + 1];
                run.iter()
                    .zip(&mut values)
                    .for_each(|(cell, value)| dense[cell.exponent as usize] = value.clone());
                univariate::trim(field, &mut dense);
                let shifted = univariate::taylor_shift(field, &dense, &field.one());
                column.iter_mut().zip(shifted).for_each(|(entry, value)| *entry = value);
                continue;
            }
            for ((cell, value), &offset) in run.iter().zip(&mut values).zip(&mut offsets) {
                let length = (cell.exponent + 1).min(self.precision as u64) as usize;
                field.add_multiple(column, value, &self.binomials[offset..offset + length]);
            }
        }
        image
    }
}
