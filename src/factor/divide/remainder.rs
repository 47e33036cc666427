//! Divisibility by `Y - r` without a quotient, in a small characteristic `p`.
//!
//! The remainder is the value at `Y = r`. A power of `r` is a product of `p`-th powers, which are as short as
//! `r`, so the value is cheap where the exponents of `Y` have small digits in base `p`.

use crate::arith::field::Ring;
use crate::base::Result;
use crate::poly::sparse::Poly;

/// The highest power of `Y` that is tried as a multiplier.
const MOST_SHIFT: u64 = 64;

/// A polynomial times a power of `Y`, by the exponents of `Y`.
pub(crate) struct Dividend<C> {
    p: u64,
    coefficients: Vec<(u64, Poly<C>)>,
    /// About the products for one value at a linear form in all other variables.
    pub(crate) cost: f64,
}

fn digits(n: u64, p: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(n), move |n| (*n >= p).then(|| n / p)).map(move |n| n % p)
}

impl<C: Clone> Dividend<C> {
    /// The power of `Y` is the one that makes the digits smallest. `p` is the characteristic.
    pub(crate) fn new(f: &Poly<C>, main: usize, p: u64) -> Self {
        let (coefficients, others) = (f.coefficients_in(main), f.occurring_variables() - 1);
        let power_terms = |digit: u64| (1..=others).map(|k| 1.0 + digit as f64 / k as f64).product::<f64>();
        let cost = |shift: u64| -> f64 {
            let each = |(e, c): &(u64, Poly<C>)| {
                c.len() as f64 * digits(e + shift, p).map(power_terms).product::<f64>()
            };
            coefficients.iter().map(each).sum()
        };
        let costs = (0..=MOST_SHIFT).map(|shift| (cost(shift), shift));
        let (cost, shift) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are shifts");
        Self { p, coefficients: coefficients.into_iter().map(|(e, c)| (e + shift, c)).collect(), cost }
    }

    /// Whether `Y - root` divides it. `root` is free of `Y`, and not zero.
    pub(crate) fn vanishes_at<R: Ring<Elem = C>>(&self, ring: &R, root: &Poly<C>) -> Result<bool> {
        debug_assert!(!root.is_zero());
        let (mut value, mut powers) = (Poly::zero(root.variables()), vec![root.clone()]);
        for (exponent, coefficient) in &self.coefficients {
            let mut power = Poly::one(ring, root.variables());
            for (place, digit) in digits(*exponent, self.p).enumerate() {
                if place == powers.len() {
                    powers.push(powers[place - 1].termwise_power(ring, self.p));
                }
                power = power.mul(ring, &powers[place].pow(ring, digit)?)?;
            }
            value = value.add(ring, &power.mul(ring, coefficient)?);
        }
        Ok(value.is_zero())
    }
}
