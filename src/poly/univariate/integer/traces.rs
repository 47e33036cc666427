//! The data that tells true factors from other products of p-adic ones.
//!
//! `f * g' / g` is additive in `g`, and has small integer coefficients when `g` divides `f` over Z.

use crate::arith::field::{Integers, Ring, inverse};
use crate::arith::{BigInt, Euclid, Integer, ToPrimitive};
use crate::base::{deadline, search};

/// The most bits of a coefficient in one [`Window`].
const WINDOW_BITS: u64 = 30;
/// A coefficient with fewer bits than this above its bound says too little.
pub(super) const USEFUL_BITS: u64 = 20;
/// The bits of a window's values that lie below the bound, so that rounding them costs little.
pub(super) const GUARD_BITS: u32 = 8;

/// A knapsack condition: over the local factors of a true factor, the values add up to within `slack` of a
/// multiple of `2^bits`.
pub(super) struct Window {
    pub(super) values: Vec<i64>,
    pub(super) bits: u32,
    pub(super) slack: i64,
    /// Of its coefficient. Any other has the next bits of the same fractions below its top `GUARD_BITS`.
    pub(super) is_first: bool,
}

impl Window {
    /// Whether it has the greatest width.
    pub(super) fn is_full(&self) -> bool {
        self.bits == WINDOW_BITS as u32 + GUARD_BITS
    }

    /// The residue of least absolute value of a wrapped sum.
    pub(super) fn balanced(&self, sum: i64) -> i64 {
        sum << (64 - self.bits) >> (64 - self.bits)
    }
}

/// Bits that bound coefficient `j` of `f * g' / g` for every divisor `g`, for `j` below the degree less one.
///
/// A root `r` contributes the sum of `f[i] * r^(i - j - 1)` over `i > j`, which is also minus that over
/// `i <= j`. Whatever `r` is, all terms on one side stay under the upper convex hull of the sizes of
/// the coefficients, taken at `j + 1`.
pub(super) fn bounds(f: &[Integer]) -> Vec<u64> {
    let hull = search::half_hull((0..).zip(f.iter().map(|c| c.bits() as i64)).filter(|&(_, y)| y > 0));
    let terms_and_roots = u64::from((f.len() as u64).pow(2).ilog2() + 1);
    let edges = hull.iter().zip(&hull[1..]);
    let heights = edges
        .flat_map(|(&(x0, y0), &(x1, y1))| (1..=x1 - x0).map(move |x| y0 + (y1 - y0) * x / (x1 - x0) + 1));
    heights.take(f.len() - 2).map(|height| height as u64 + terms_and_roots).collect()
}

/// The coefficients of `f * g' / g` for each local factor `g`, found inwards from one end.
#[derive(Default)]
struct End {
    known: Vec<Vec<Integer>>,
    /// At the low end, the inverse of each constant term.
    inverses: Vec<Integer>,
    count: usize,
}

/// Yields the windows of one coefficient after another, those with the lowest bounds first.
pub(super) struct Traces<'a> {
    f: &'a [Integer],
    bounds: &'a [u64],
    local_factors: &'a [&'a [Integer]],
    modulus: &'a BigInt,
    low: End,
    high: End,
}

impl<'a> Traces<'a> {
    pub(super) fn new(
        f: &'a [Integer],
        bounds: &'a [u64],
        local_factors: &'a [&'a [Integer]],
        modulus: &'a BigInt,
    ) -> Self {
        let low = End { known: vec![Vec::new(); local_factors.len()], ..End::default() };
        let top = |g: &&[Integer]| vec![Integers.mul(&f[f.len() - 1], &Integers.small(g.len() as i64 - 1))];
        let high = End { known: local_factors.iter().map(top).collect(), ..End::default() };
        Self { f, bounds, local_factors, modulus, low, high }
    }

    /// Extends every quotient `h` by one coefficient, from `h * g = f * g'`.
    fn extend(&mut self, from_low: bool) -> &End {
        let (f, end) = (self.f, if from_low { &mut self.low } else { &mut self.high });
        if from_low && end.count == 0 {
            end.inverses =
                self.local_factors.iter().map(|g| inverse(&g[0].big(), self.modulus).into()).collect();
        }
        end.count += 1;
        for (index, (g, h)) in self.local_factors.iter().zip(&mut end.known).enumerate() {
            deadline::check();
            let (degree, k, mut sum) = (g.len() - 1, h.len(), Integers.empty_sum());
            for t in 0..degree.min(k + 1) {
                let (i, j) = if from_low { (t + 1, k - t) } else { (degree - t, f.len() - 1 - (k - t)) };
                Integers.add_product(&mut sum, &g[i], &Integers.mul(&f[j], &Integers.small(i as i64)));
                if t < k {
                    let i = if from_low { t + 1 } else { degree - t - 1 };
                    Integers.add_product(&mut sum, &g[i], &Integers.neg(&h[k - 1 - t]));
                }
            }
            let sum = Integers.finish(sum);
            let coefficient = if from_low { Integers.mul(&sum, &end.inverses[index]) } else { sum };
            h.push(coefficient.balanced(self.modulus));
        }
        end
    }
}

impl Iterator for Traces<'_> {
    type Item = Vec<Window>;

    fn next(&mut self) -> Option<Vec<Window>> {
        let left = &self.bounds[self.low.count..self.bounds.len() - self.high.count];
        let (low, high, modulus) = (*left.first()?, *left.last()?, self.modulus);
        let spare = (modulus.bits() - 1).checked_sub(low.min(high)).filter(|&spare| spare >= USEFUL_BITS)?;
        // Each value is the fraction `coefficient / modulus`, with `spare + GUARD_BITS` bits after the point.
        let fraction =
            |h: &Vec<Integer>| (h[h.len() - 1].big() << (spare + u64::from(GUARD_BITS))).div_floor(modulus);
        let fractions: Vec<_> = self.extend(low < high).known.iter().map(fraction).collect();
        let window = |top: u64| {
            let (shift, bits) = (top.saturating_sub(WINDOW_BITS), top.min(WINDOW_BITS) as u32 + GUARD_BITS);
            let mask = BigInt::from((1_i64 << bits) - 1);
            let values =
                fractions.iter().map(|x| ((x >> shift) & &mask).to_i64().expect("it is masked")).collect();
            let slack = ((1 << GUARD_BITS) >> shift.min(63)) + 1 + fractions.len() as i64;
            Window { values, bits, slack, is_first: top == spare }
        };
        Some((USEFUL_BITS..=spare).rev().step_by(WINDOW_BITS as usize).map(window).collect())
    }
}
