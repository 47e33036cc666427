//! Evaluation and interpolation of polynomials that are dense up to their total degree (van der Hoeven and Schost).
//!
//! The nodes of each variable are `a, a + 1, ..., a + d`. A polynomial of total degree at most `d` is determined by its
//! values at the points whose indices add up to at most `d`. Both ways lead through Newton's basis, and each step is
//! a triangular map along one variable, so it never leaves that simplex. Kronecker's substitution would take `n!` times
//! as many places in `n` variables.

use super::degrees::simplex;
use super::support::mixed;
use super::{Layout, Support};
use crate::arith::field::{Field, Ring, WordPrime};
use crate::base::deadline;

/// The most points times primes, and the highest degree. They keep the arrays and the matrices within the limit on memory.
const MOST_VALUES: f64 = 3e7;
const MOST_POINTS: f64 = 1e7;
const MOST_DEGREE: f64 = 700.0;

/// Numbers the points by their first index, then by the sum of the others. So the points with one first
/// index are a *row*, and each row lies over the start of the one before.
pub(super) struct Simplex {
    /// The variables that occur. There are at least two.
    used: Vec<usize>,
    degree: usize,
    /// `below[m][s]` counts the points with `m` indices whose sum is less than `s`.
    below: Vec<Vec<usize>>,
    /// Where each row starts, and where the last ends.
    starts: Vec<usize>,
    /// The number of each point after its first index has moved to the end.
    rotation: Vec<u32>,
}

/// Where the terms of a polynomial lie in a simplex.
pub(super) struct Places {
    places: Vec<u32>,
    degree: usize,
}

impl Simplex {
    /// The work of so many `transforms` modulo each of so many `primes` like `field`. It may be infinite.
    pub(super) fn work(
        field: &WordPrime,
        variables: usize,
        degree: f64,
        transforms: usize,
        primes: f64,
    ) -> f64 {
        let (n, points) = (variables as f64, simplex(variables as f64, degree));
        if variables < 2 || degree > MOST_DEGREE || points > MOST_POINTS || points * primes > MOST_VALUES {
            return f64::INFINITY;
        }
        let pass = points * (field.row_work() * degree / (n + 1.0) + 2.5) + degree * (60.0 + 2.0 * degree);
        // The residues of a coefficient, and their combination, take about the square of the number of primes.
        let each_prime = (2 * transforms * variables) as f64 * pass + points * (8.0 + primes / 4.0) + 5000.0;
        primes * each_prime + points * (12.0 * n + 20.0)
    }

    pub(super) fn new(used: Vec<usize>, degree: usize) -> Self {
        let partial_sums = |counts: &mut dyn Iterator<Item = usize>| {
            let sums = counts.scan(0, |sum, count| {
                *sum += count;
                Some(*sum)
            });
            std::iter::once(0).chain(sums).collect::<Vec<_>>()
        };
        let mut below = vec![Vec::from_iter((0..=degree + 1).map(|sum| usize::from(sum > 0)))];
        for m in 1..used.len() {
            below.push(partial_sums(&mut below[m - 1][1..].iter().copied()));
        }
        let starts = partial_sums(&mut below[used.len() - 1][1..].iter().rev().copied());
        let mut simplex = Self { used, degree, below, starts, rotation: Vec::new() };
        let mut rotation = vec![0; simplex.starts[degree + 1]];
        simplex.for_each_point(degree, |point| {
            let rotated = simplex.place(point[1], &point[2..], Some(point[0]));
            rotation[simplex.place(point[0], &point[1..], None)] = rotated as u32;
        });
        simplex.rotation = rotation;
        simplex
    }

    /// The polynomial has only the simplex's variables, and at most its degree.
    pub(super) fn places(&self, support: &Support) -> Places {
        let slots = Vec::from_iter(self.used.iter().map(|&variable| support.layout.slot(variable)));
        let mut point = vec![0; slots.len()];
        let place = |monomial| {
            point.iter_mut().zip(&slots).for_each(|(index, slot)| *index = slot.get(monomial) as usize);
            self.place(point[0], &point[1..], None) as u32
        };
        Places { places: support.monomials().map(place).collect(), degree: support.total_degree() as usize }
    }

    /// All monomials up to a total degree, among so many `variables`.
    pub(super) fn monomials(&self, variables: usize, degree: usize) -> (Support, Places) {
        let layout = Layout::new(variables, degree as u64);
        let slots = Vec::from_iter(self.used.iter().map(|&variable| layout.slot(variable)));
        let (mut monomials, mut places) = (Vec::new(), Vec::new());
        self.for_each_point(degree, |point| {
            let start = monomials.len();
            monomials.resize(start + layout.words(), 0);
            slots
                .iter()
                .zip(point)
                .for_each(|(slot, &index)| slot.set(&mut monomials[start..], index as u64));
            places.push(self.place(point[0], &point[1..], None) as u32);
        });
        (Support { layout, monomials }, Places { places, degree })
    }

    /// The number of the point with the indices `first`, `middle` and perhaps `last`.
    #[inline]
    fn place(&self, first: usize, middle: &[usize], last: Option<usize>) -> usize {
        let (mut place, mut sum) = (self.starts[first], 0);
        for (coordinate, below) in last.iter().chain(middle.iter().rev()).zip(&self.below[1..]) {
            sum += coordinate;
            place += below[sum];
        }
        place
    }

    /// The points up to a degree, in descending lexicographic order.
    fn for_each_point(&self, degree: usize, mut visit: impl FnMut(&[usize])) {
        let (mut point, mut sum) = (vec![0; self.used.len()], degree);
        point[0] = degree;
        for step in 0_usize.. {
            visit(&point);
            let Some(last) = point.iter().rposition(|&coordinate| coordinate > 0) else { return };
            point[last] -= 1;
            sum -= 1;
            if let Some(next) = point.get_mut(last + 1) {
                *next = degree - sum;
                sum = degree;
            }
            if step % 4096 == 0 {
                deadline::check();
            }
        }
    }

    /// The maps modulo a prime above the degree.
    pub(super) fn modulo<'a>(&'a self, field: &'a WordPrime) -> Transforms<'a> {
        let size = self.degree + 1;
        let from =
            |first: u64| Vec::from_iter((0..size as u64).map(|index| field.reduce_word(first + index)));
        // Each row comes from the one before it, which has the given index.
        type NextRow<'a> = &'a dyn Fn(usize, &[u64], &mut [u64]);
        let matrix = |first: Vec<u64>, next: NextRow| {
            let mut rows = first;
            rows.resize(size * size, 0);
            for index in 1..size {
                let (before, own) = rows[(index - 1) * size..].split_at_mut(size);
                next(index - 1, before, &mut own[..size]);
            }
            rows
        };
        let (mut to_newton, mut to_powers) = (Vec::new(), Vec::new());
        for variable in 0..self.used.len() as u64 {
            // Scattered nodes seldom lie on a divisor such as `x - y`.
            let nodes = from(mixed(mixed(variable, 1), field.modulus()) >> 1);
            to_newton.push(matrix(vec![1], &|power, before, own| {
                own[1..=power + 1].copy_from_slice(&before[..=power]);
                field.add_products(&mut own[..=power], before, &nodes);
            }));
            to_powers.push(matrix(vec![1], &|order, before, own| {
                own[1..=order + 1].copy_from_slice(&before[..=order]);
                field.add_multiple(&mut own[..=order], &field.neg(&nodes[order]), before);
            }));
        }
        // At node `j`, Newton's polynomial of order `k` is `j (j - 1) ... (j - k + 1)`.
        let indices = from(0);
        let to_values = matrix(vec![1; size], &|k, before, own| {
            field.add_products(&mut own[k..], &before[k..], &indices)
        });
        // In the divided difference of order `k`, node `j` has the weight `(-1)^(k - j) / (j! (k - j)!)`.
        let mut inverses = Vec::from_iter(to_values.iter().step_by(size + 1).copied());
        field.invert_all(&mut inverses);
        let alternating = Vec::from_iter(
            inverses.iter().enumerate().map(|(k, c)| if k % 2 == 0 { *c } else { field.neg(c) }),
        );
        let to_differences = matrix(alternating.clone(), &|j, _, own| {
            field.add_multiple(&mut own[j + 1..], &inverses[j + 1], &alternating);
        });
        Transforms { simplex: self, field, to_newton, to_powers, to_values, to_differences }
    }
}

/// Square matrices, in which row `i` is the image of basis element `i`. The first two differ from variable to variable.
pub(super) struct Transforms<'a> {
    simplex: &'a Simplex,
    field: &'a WordPrime,
    to_newton: Vec<Vec<u64>>,
    to_powers: Vec<Vec<u64>>,
    to_values: Vec<u64>,
    to_differences: Vec<u64>,
}

impl Transforms<'_> {
    /// The value at each point.
    pub(super) fn evaluate(&self, Places { places, degree }: &Places, coefficients: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.simplex.rotation.len()];
        places.iter().zip(coefficients).for_each(|(&place, &c)| values[place as usize] = c);
        self.along_each_variable(&mut values, &|variable| &self.to_newton[variable], &|row| row..degree + 1);
        self.along_each_variable(&mut values, &|_| &self.to_values, &|row| 0..row.min(*degree) + 1);
        values
    }

    /// The coefficients of [`Simplex::monomials`], unless the polynomial with these values has a higher degree.
    pub(super) fn interpolate(
        &self,
        Places { places, degree }: &Places,
        mut values: Vec<u64>,
    ) -> Option<Vec<u64>> {
        self.along_each_variable(&mut values, &|_| &self.to_differences, &|row| 0..row + 1);
        let is_low = *degree == self.simplex.degree
            || values.iter().filter(|&&c| c != 0).count()
                == places.iter().filter(|&&place| values[place as usize] != 0).count();
        is_low.then(|| {
            self.along_each_variable(&mut values, &|variable| &self.to_powers[variable], &|row| {
                row..degree + 1
            });
            places.iter().map(|&place| values[place as usize]).collect()
        })
    }

    /// Applies a matrix along each variable in turn, by rotating the indices. Each row is a combination of its `sources`.
    fn along_each_variable<'m>(
        &self,
        values: &mut [u64],
        matrix: &dyn Fn(usize) -> &'m [u64],
        sources: &dyn Fn(usize) -> std::ops::Range<usize>,
    ) {
        let Simplex { used, degree, starts, rotation, .. } = self.simplex;
        let mut mapped = vec![0; values.len()];
        for matrix in (0..used.len()).map(matrix) {
            for row in 0..=*degree {
                let (target, sources) = (&mut mapped[starts[row]..starts[row + 1]], sources(row));
                if target.len() * sources.len() > 4096 || row == 0 {
                    deadline::check();
                }
                self.field.combine_ragged_rows(target, sources.len(), |index| {
                    let source = sources.start + index;
                    (matrix[source * (degree + 1) + row], &values[starts[source]..starts[source + 1]])
                });
            }
            rotation.iter().zip(&mapped).for_each(|(&place, &value)| values[place as usize] = value);
        }
    }
}
