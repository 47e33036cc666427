//! A slab of a dense remainder: an array with a cell for every monomial.

use std::ops::Range;

use super::Quotient;
use super::slab::{GivenTerms, Slab};
use crate::arith::field::Ring;
use crate::poly::sparse::Poly;
use crate::poly::sparse::blocks::Cells;
use crate::poly::sparse::degrees::simplex;

/// The most cells and rows to visit, over all slabs, for each term of the dividend.
const CELLS_PER_TERM: f64 = 16.0;

/// Blocks of this many terms are multiplied as dense polynomials, if they are at least half full.
const LONG_BLOCK: usize = 48;

pub(super) struct DirectSlab<'a, R: Ring> {
    ring: &'a R,
    divisor: &'a Poly<R::Elem>,
    cells: Cells,
    divisor_cells: Vec<usize>,
    quotient_cells: Vec<usize>,
    /// By cell: what was taken from it. It is empty until a product needs it.
    taken: Vec<R::Sum>,
    /// In characteristic 0, the divisor's coefficients if they add up to less than 2^62, and by cell their products with
    /// words. Those sums need no test for overflow.
    words: Option<(Vec<i64>, Vec<i128>)>,
    prefix: u64,
    /// The cells of a *row* differ only in the last variable. These are the total degrees at which the rows start.
    rows: Vec<u64>,
    row_length: usize,
    /// The dividend's total degree. No cell above it is visited, so no product may fall there.
    degree: u64,
    /// How far a term of the remainder may be below that, since the divisor has terms so far above its first.
    margin: u64,
    /// The rows below this, and these cells of the current row, are still to be visited.
    row: usize,
    unvisited: Range<usize>,
    /// What the prefix leaves of the degree, unless it is above that.
    degree_left: Option<u64>,
}

impl<'a, R: Ring> DirectSlab<'a, R> {
    /// `None` if the dividend, which its `leading` variables cut into `slabs`, is too sparse.
    pub(super) fn new(quotient: &Quotient<'a, R>, leading: usize, slabs: usize) -> Option<Self> {
        let Quotient { ring, dividend, divisor, .. } = *quotient;
        let (degrees, most) = (dividend.degrees(), CELLS_PER_TERM * dividend.len() as f64);
        let each: f64 = degrees[leading..].iter().map(|&degree| degree as f64 + 1.0).product();
        let row_length = degrees[leading..].iter().rfind(|&&degree| degree > 0).map_or(1, |last| last + 1);
        let (all, used) = (each * slabs as f64, degrees.iter().filter(|&&degree| degree > 0).count());
        if each > most || all / row_length as f64 > most {
            return None;
        }
        let (degree, degree_of) = (dividend.total_degree(), dividend.layout.total_degree());
        if all.min(simplex(used as f64, degree as f64) + all / row_length as f64) > most {
            return None;
        }
        let cells = Cells::new(dividend.layout, &degrees, leading);
        let divisor_cells = divisor.monomials.iter().map(|&monomial| cells.of(monomial)).collect();
        let words: Option<Vec<i64>> =
            divisor.coefficients.iter().map(|c| ring.as_word(c).filter(|_| !R::IS_FINITE)).collect();
        let is_short =
            |words: &Vec<i64>| words.iter().map(|&word| i128::from(word).abs()).sum::<i128>() < 1 << 62;
        let words = words.filter(is_short).map(|words| (words, vec![0; cells.monomials.len()]));
        Some(Self {
            ring,
            divisor,
            rows: cells
                .monomials
                .iter()
                .step_by(row_length as usize)
                .map(|&start| degree_of(&[start]))
                .collect(),
            row_length: row_length as usize,
            degree,
            margin: divisor.total_degree() - degree_of(divisor.monomial(0)),
            cells,
            divisor_cells,
            quotient_cells: Vec::new(),
            taken: Vec::new(),
            words,
            prefix: 0,
            row: 0,
            unvisited: 0..0,
            degree_left: None,
        })
    }
}

/// A long, full block as a dense polynomial from its lowest cell on.
fn dense<R: Ring>(ring: &R, cells: &[usize], coefficients: &[R::Elem]) -> Option<Vec<R::Elem>> {
    let (lowest, highest) = (*cells.last()?, cells[0]);
    (highest - lowest < 2 * cells.len()).then(|| {
        let mut dense = vec![ring.zero(); highest - lowest + 1];
        for (cell, c) in cells.iter().zip(coefficients) {
            dense[cell - lowest] = c.clone();
        }
        dense
    })
}

impl<R: Ring> Slab<R> for DirectSlab<'_, R> {
    fn start(&mut self, prefix: u64, _: &[u64]) {
        (self.prefix, self.row) = (prefix, self.rows.len());
        self.degree_left = self.degree.checked_sub(self.divisor.layout.total_degree()(&[prefix]));
    }

    fn admits_last(&self) -> bool {
        let degree = self.rows[self.row] + (self.unvisited.end - self.unvisited.start) as u64;
        Some(degree + self.margin) <= self.degree_left
    }

    fn take(&mut self, quotient: &Poly<R::Elem>, terms: Range<usize>, divisor_terms: Range<usize>) {
        let (ring, known) = (self.ring, self.quotient_cells.len());
        self.quotient_cells
            .extend(quotient.monomials[known..].iter().map(|&monomial| self.cells.of(monomial)));
        let (cells, coefficients) = (&self.quotient_cells[terms.clone()], &quotient.coefficients[terms]);
        let (offsets, factors) =
            (&self.divisor_cells[divisor_terms.clone()], &self.divisor.coefficients[divisor_terms.clone()]);
        if cells.len().min(offsets.len()) >= if self.words.is_some() { 4 * LONG_BLOCK } else { LONG_BLOCK }
            && let (Some(a), Some(b)) = (dense(ring, cells, coefficients), dense(ring, offsets, factors))
        {
            let (lowest, one) = (cells[cells.len() - 1] + offsets[offsets.len() - 1], ring.one());
            self.taken.resize(self.cells.monomials.len(), ring.empty_sum());
            let sums = self.taken[lowest..].iter_mut().zip(ring.convolve(&a, &b));
            return sums.for_each(|(sum, value)| ring.add_product(sum, &value, &one));
        }
        for (&cell, coefficient) in cells.iter().zip(coefficients) {
            if !R::IS_FINITE
                && let (Some((words, sums)), Some(scalar)) = (&mut self.words, ring.as_word(coefficient))
            {
                let (sums, words) = (&mut sums[cell..], &words[divisor_terms.clone()]);
                for (index, &offset) in offsets.iter().enumerate() {
                    sums[offset] += i128::from(words[index]) * i128::from(scalar);
                }
            } else {
                if self.taken.is_empty() {
                    self.taken.resize(self.cells.monomials.len(), ring.empty_sum());
                }
                ring.scatter_products(&mut self.taken[cell..], offsets, factors, coefficient);
            }
        }
    }

    #[inline]
    fn next_remainder(&mut self, given: &mut GivenTerms<R::Elem>) -> Option<(u64, R::Elem)> {
        let ring = self.ring;
        loop {
            while let Some(cell) = self.unvisited.next_back() {
                let monomial = self.prefix | self.cells.monomials[cell];
                let coefficient = given.take(monomial);
                let words = self.words.as_mut().map_or(0, |(_, sums)| std::mem::take(&mut sums[cell]));
                if self.taken.is_empty() && ring.as_word(coefficient).map(i128::from) == Some(words) {
                    continue;
                }
                let mut sum = self
                    .taken
                    .get_mut(cell)
                    .map_or_else(|| ring.empty_sum(), |sum| std::mem::replace(sum, ring.empty_sum()));
                if !R::IS_FINITE && words != 0 {
                    ring.add_product(&mut sum, &ring.small((words >> 62) as i64), &ring.small(1 << 62));
                    ring.add_product(&mut sum, &ring.small(words as i64 & ((1 << 62) - 1)), &ring.one());
                }
                let left = ring.minus_sum(coefficient, sum);
                if !ring.is_zero(&left) {
                    return Some((monomial, left));
                }
            }
            let left = self.degree_left?;
            self.row = self.rows[..self.row].iter().rposition(|&degree| degree <= left)?;
            let start = self.row * self.row_length;
            self.unvisited =
                start..start + (self.row_length as u64).min(left - self.rows[self.row] + 1) as usize;
        }
    }
}
