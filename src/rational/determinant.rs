//! Determinants and resultants of polynomials, multiplied out.
//!
//! Interpolation has a known cost, and elimination is far cheaper where the result is sparse, which nothing shows in
//! advance. So elimination gets a share of that cost first. Over Z, the primes pass Hadamard's bound, so both are exact.

use itertools::Itertools;

use crate::arith::field::{ChineseRemainders, FiniteField, Integers, Ring, with_field};
use crate::arith::{Integer, linear};
use crate::base::{Error, Random, Result, limits, or_else, parallel};
use crate::circuit::{BATCH, Evaluator};
use crate::model::{Circuit, Gate, Polynomial};
use crate::modular::{CoefficientRing, FieldSize, ResidueField, primes_for};
use crate::poly::sparse::{self, Grid, GridPlan, Poly, Size, WorkBudget};

/// The share of the work of interpolation that elimination may take first.
const ELIMINATION_SHARE: f64 = 0.125;

/// The most values of entries that one batch of points holds.
const BATCH_VALUES: usize = 1 << 22;

/// What is computed from a list of entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Determinant,
    /// With the number of coefficients of the first polynomial.
    Resultant(usize),
}

impl Form {
    pub(super) fn expand<R: CoefficientRing>(
        self,
        ring: &R,
        variables: usize,
        entries: Vec<Poly<R::Elem>>,
    ) -> Result<Poly<R::Elem>> {
        let (expanded, denominator) =
            over_one_denominator(entries.iter().map(|entry| ring.export(entry)).collect());
        // The generator of a number field is interpolated like a variable, and reduced at the end.
        let size = |(entry, expanded): (&Poly<R::Elem>, &Poly<Integer>)| {
            (!entry.is_zero())
                .then(|| if R::IS_FINITE { Size::of(ring, entry) } else { Size::of(&Integers, expanded) })
        };
        let plan = self.plan(&entries.iter().zip(&expanded).map(size).collect_vec());
        let work = plan.as_ref().map_or(f64::INFINITY, |plan| plan.work(R::IS_FINITE));
        let count = entries.len();
        let eliminated =
            || self.eliminate(ring, variables, entries, WorkBudget::new(ELIMINATION_SHARE * work));
        let Some(plan) = plan.filter(|_| work <= limits::EXPANSION_WORK as f64) else { return eliminated() };
        let is_characteristic = plan.is_characteristic;
        let interpolated = || {
            let extension_bits = (2 * plan.shape.axis_degree() + 1).next_power_of_two().ilog2().into();
            let width = if R::IS_FINITE { variables } else { expanded[0].variables() };
            let interpolation = Interpolation::new(self, width, expanded, plan, work as usize);
            let value = if R::IS_FINITE {
                let size = FieldSize { extension_bits, prime_bits: 0, work: 0 };
                interpolation.over_finite_field(&ring.residue_field(size, &mut Random::in_order()))?
            } else {
                let denominator = Integers.pow(&denominator, self.degree(count) as u64);
                Polynomial { numerator: interpolation.over_integers()?, denominator }
            };
            let (value, scale) = ring.import(value)?;
            debug_assert!(ring.is_one(&scale));
            Ok(value)
        };
        if is_characteristic { interpolated() } else { or_else(eliminated(), interpolated) }
    }

    /// Its degree as a form in so many entries.
    fn degree(self, entries: usize) -> usize {
        if self == Self::Determinant { entries.isqrt() } else { entries - 2 }
    }

    fn plan(self, sizes: &[Option<Size>]) -> Option<GridPlan> {
        let sizes = sizes.iter().map(Option::as_ref).collect_vec();
        match self {
            Self::Determinant => GridPlan::determinant(&sizes),
            Self::Resultant(first) => GridPlan::resultant(&sizes[..first], &sizes[first..]),
        }
    }

    fn eliminate<R: Ring>(
        self,
        ring: &R,
        variables: usize,
        entries: Vec<Poly<R::Elem>>,
        mut budget: WorkBudget,
    ) -> Result<Poly<R::Elem>> {
        match self {
            Self::Determinant => {
                let (size, mut entries) = (entries.len().isqrt(), entries.into_iter());
                let rows = (0..size).map(|_| entries.by_ref().take(size).collect()).collect();
                sparse::determinant(ring, variables, rows, &mut budget)
            }
            Self::Resultant(first) => {
                sparse::resultant(ring, &entries[..first], &entries[first..], &mut budget)
            }
        }
    }
}

/// The numerators over the least common denominator, and that denominator.
fn over_one_denominator(polys: Vec<Polynomial>) -> (Vec<Poly<Integer>>, Integer) {
    let common = polys.iter().fold(Integer::ONE, |common, poly| common.lcm(&poly.denominator));
    let widened = |Polynomial { numerator, denominator }| {
        if denominator == common { numerator } else { numerator.scale(&Integers, &common.over(&denominator)) }
    };
    (polys.into_iter().map(widened).collect(), common)
}

/// What the images in all finite fields share.
struct Interpolation {
    grid: Grid,
    /// It gives the values.
    circuit: Circuit,
    /// The matrices of `det(x*B + A)` with a diagonal `B`, which may be zero: their size, and one polynomial that has
    /// the entries of `A` and then of `B` as its coefficients.
    pencil: Option<(usize, Polynomial)>,
    bits: f64,
    work: usize,
}

impl Interpolation {
    fn new(form: Form, variables: usize, entries: Vec<Poly<Integer>>, plan: GridPlan, work: usize) -> Self {
        let count = entries.len();
        let is_constant =
            |entry: &Poly<Integer>| entry.degrees()[..variables].iter().all(|&degree| degree == 0);
        let is_pencil =
            plan.is_characteristic || form == Form::Determinant && entries.iter().all(is_constant);
        let pencil = is_pencil.then(|| {
            let terms = entries.iter().enumerate().rev().flat_map(|(index, entry)| {
                entry.terms().map(move |(exponents, coefficient)| {
                    let (own, generator) = exponents.split_at(variables);
                    let place = index as u64 + count as u64 * own.iter().sum::<u64>();
                    ([&[place], generator].concat(), coefficient.clone())
                })
            });
            (count.isqrt(), Poly::from_terms(&Integers, 1 + entries[0].variables() - variables, terms).into())
        });
        let gates = entries.into_iter().map(|entry| Gate::Polynomial(Box::new(entry.into()))).collect();
        let circuit = Circuit { variables, gates, outputs: Vec::new() }.followed_by(match form {
            Form::Determinant => Gate::Determinant((0..count).collect()),
            Form::Resultant(first) => Gate::Resultant((0..count).collect(), first),
        });
        // Equal entries are evaluated once, and a symmetric matrix shows as such.
        let circuit = if is_pencil { circuit } else { circuit.cone(&circuit.outputs) };
        Self { grid: Grid::new(plan.shape), circuit, pencil, bits: plan.bits, work }
    }

    fn over_integers(&self) -> Result<Poly<Integer>> {
        // The spare bit covers the rounding of the bound.
        let primes = primes_for(self.bits.ceil() as u64 + 1);
        let images = parallel::map(primes.len(), self.work, |index| self.image(&primes[index], None));
        let images: Vec<_> = images.into_iter().try_collect()?;
        Ok(self.grid.polynomial(&Integers, ChineseRemainders::new(&primes).numbers(&images)))
    }

    fn over_finite_field(&self, residue: &ResidueField) -> Result<Polynomial> {
        let value = with_field!(residue.spec, field => {
            let coefficients = self.image(field, residue.generator(field).as_ref())?;
            residue.export(field, &self.grid.polynomial(field, coefficients))
        });
        value.ok_or_else(|| Error::internal("a determinant left the field of its entries"))
    }

    /// The coefficient of each exponent vector of the grid.
    fn image<F: FiniteField>(&self, field: &F, generator: Option<&F::Elem>) -> Result<Vec<F::Elem>> {
        if let Some((size, pencil)) = &self.pencil {
            let mut constants = pencil.over(field, generator)?.to_dense(field, 0);
            constants.resize(2 * size * size, field.zero());
            let diagonal = constants.drain(size * size..).step_by(size + 1).collect_vec();
            if self.grid.len() == 1 {
                return Ok(vec![linear::determinant(field, constants).0]);
            } else if !diagonal.contains(&field.zero()) {
                return Ok(linear::pencil_determinant(field, &diagonal, &constants));
            }
        }
        let (evaluator, nodes) = (Evaluator::new(field, &self.circuit, generator)?, self.grid.nodes(field));
        let lanes = (BATCH_VALUES / (self.circuit.gates.len() + self.circuit.variables)).clamp(1, BATCH);
        let batches = parallel::map_runs(self.grid.len(), lanes, self.work, |points| {
            let count = points.len();
            evaluator
                .run_batch(field, count, self.grid.coordinates(field, &nodes, points))
                .outputs
                .swap_remove(0)
        });
        Ok(self.grid.interpolate(field, &nodes, batches.concat()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::samples::{Gates, field};
    use crate::modular::with_ring;

    /// The entries are dense enough to be interpolated, and the two methods share no step.
    #[test]
    fn interpolation_agrees_with_elimination() {
        let random = &mut Random::new(1);
        for (p, k) in [(0, 1), (2, 1), (3, 2), (32003, 1), ((1 << 127) - 1, 1)] {
            let forms = [(Form::Determinant, 36), (Form::Resultant(5), 11), (Form::Resultant(9), 12)];
            for (form, count) in forms {
                let mut gates = Gates::new(&field(p, k), 2);
                let entries = (0..count).map(|_| gates.random(3, |_| 2, random)).collect_vec();
                with_ring!(&gates.field, ring => {
                    let entries = entries.iter().map(|&gate| ring.import(gates.expanded(gate)).unwrap().0).collect_vec();
                    let eliminated = form.eliminate(ring, 2, entries.clone(), WorkBudget::new(f64::INFINITY)).unwrap();
                    assert!(form.expand(ring, 2, entries).unwrap().sub(ring, &eliminated).is_zero(), "{p}^{k} {count}");
                });
            }
        }
    }
}
