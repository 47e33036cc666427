//! Division of a polynomial that is dense up to its total degree, by values on a simplex modulo a prime.
//!
//! The values of `f / g` at the points that determine `f` are interpolated. If that gives a `q` of degree at most
//! `deg f - deg g`, then `g * q` has at most the degree of `f` and the same values, so it is `f`. Otherwise `g` is no
//! divisor. A product of powers takes the place of `g` without being multiplied out.

use super::Division;
use crate::arith::field::{Field, Ring, WordPrime};
use crate::poly::sparse::Support;
use crate::poly::sparse::degrees::simplex;
use crate::poly::sparse::simplex::{Places, Simplex};

/// A division by terms takes this work modulo each prime, for each product of two terms and for each term of the dividend.
const PRODUCT_WORK: f64 = 1.6;
const TERM_WORK: f64 = 15.0;

/// A shorter or sparser dividend does not repay an estimate.
const FEWEST_TERMS: usize = 100;
const LEAST_DENSITY: f64 = 1.0 / 64.0;

pub(crate) struct DivisionByValues {
    simplex: Simplex,
    dividend: Places,
    powers: Vec<(Places, u64)>,
    /// The monomials that the quotient may have.
    quotient: (Support, Places),
}

impl DivisionByValues {
    /// `None` unless this is faster, modulo so many `primes` like `field`, than to divide by one factor after another.
    /// No polynomial is zero.
    pub(crate) fn new(
        f: &Support,
        powers: &[(&Support, u64)],
        field: &WordPrime,
        primes: usize,
    ) -> Option<Self> {
        if f.len() < FEWEST_TERMS || f.density() < LEAST_DENSITY {
            return None;
        }
        let mut used = Vec::new();
        f.for_each_degree(|variable, _| used.push(variable));
        let (degree, n) = (f.total_degree(), used.len() as f64);
        let by_values = Simplex::work(field, used.len(), degree as f64, powers.len() + 2, primes as f64);
        if by_values.is_infinite() {
            return None;
        }
        // Each quotient is taken to be as dense as the dividend.
        let (density, mut left, mut by_terms) = (f.len() as f64 / simplex(n, degree as f64), degree, 0.0);
        for &(g, power) in powers {
            let (own, mut is_within) = (g.total_degree(), true);
            g.for_each_degree(|variable, _| is_within &= used.contains(&variable));
            if !is_within || own == 0 {
                return None;
            }
            for _ in 0..power {
                by_terms += density * simplex(n, left as f64) * TERM_WORK;
                left = left.checked_sub(own)?;
                by_terms += density * simplex(n, left as f64) * g.len() as f64 * PRODUCT_WORK;
            }
        }
        (by_values < by_terms * primes as f64).then(|| Self::in_variables(used, f, powers, left))
    }

    fn in_variables(used: Vec<usize>, f: &Support, powers: &[(&Support, u64)], quotient_degree: u64) -> Self {
        let simplex = Simplex::new(used, f.total_degree() as usize);
        let powers = powers.iter().map(|&(g, power)| (simplex.places(g), power)).collect();
        let quotient = simplex.monomials(f.variables(), quotient_degree as usize);
        Self { dividend: simplex.places(f), powers, quotient, simplex }
    }

    /// From the coefficients of the dividend, and then those of each divisor. The prime is above the dividend's degree.
    /// `None` if a divisor vanishes at a point.
    pub(crate) fn quotient(&self, field: &WordPrime, coefficients: &[&[u64]]) -> Option<Division<u64>> {
        let (transforms, mut below) = (self.simplex.modulo(field), None::<Vec<u64>>);
        for ((places, power), coefficients) in self.powers.iter().zip(&coefficients[1..]) {
            let mut square = transforms.evaluate(places, coefficients);
            for bit in 0..=power.ilog2() {
                if bit > 0 {
                    let root = square.clone();
                    field.mul_each(&mut square, &root);
                }
                match &mut below {
                    _ if power >> bit & 1 == 0 => {}
                    Some(below) => field.mul_each(below, &square),
                    None => below = Some(square.clone()),
                }
            }
        }
        let mut values = below.filter(|below| !below.contains(&0))?;
        field.invert_all(&mut values);
        field.mul_each(&mut values, &transforms.evaluate(&self.dividend, coefficients[0]));
        let (support, places) = &self.quotient;
        Some(match transforms.interpolate(places, values) {
            Some(quotient) => Division::Exact(support.clone().filled(field, quotient)),
            None => Division::Inexact,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::fourier_primes;
    use crate::base::Random;
    use crate::poly::samples::random_poly;
    use crate::poly::sparse::Poly;

    #[test]
    fn products_of_powers_are_undone_and_near_misses_refused() {
        let random = &mut Random::new(1);
        for (field, variables) in
            itertools::iproduct!([fourier_primes(1)[0], WordPrime::new((1 << 61) - 1)], 2..5)
        {
            let field = &field;
            let [g, q] = [(); 2].map(|()| random_poly(field, (variables, 9, 2), |r| r.word() as i64, random));
            let h = Poly::variable(field, variables, 0).sub(field, &Poly::variable(field, variables, 1));
            let f = Poly::product(field, variables, [(&g, 1), (&h, 5), (&q, 1)]).unwrap();
            let divided = |f: &Poly<u64>| {
                let powers = [(&g.support, 1), (&h.support, 5)];
                DivisionByValues::in_variables((0..variables).collect(), f, &powers, q.total_degree())
                    .quotient(field, &[f, &g, &h].map(Poly::coefficients))
            };
            assert_eq!(divided(&f), Some(Division::Exact(q.clone())));
            for spoiler in [Poly::one(field, variables), g.clone(), h.pow(field, 5).unwrap()] {
                assert_eq!(divided(&f.add(field, &spoiler)), Some(Division::Inexact));
            }
        }
    }

    #[test]
    fn a_divisor_that_vanishes_at_a_point_settles_nothing() {
        let field = &WordPrime::new(5);
        let [x, y] = [0, 1].map(|variable| Poly::variable(field, 2, variable));
        let f = x.mul(field, &y.pow(field, 3).unwrap()).unwrap();
        let division = DivisionByValues::in_variables(vec![0, 1], &f, &[(&x, 1)], 3);
        assert_eq!(division.quotient(field, &[&[1], &[1]]), None);
    }
}
