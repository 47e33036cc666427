//! Exact division by way of primes of one word: for dense polynomials, and for long coefficients whose products
//! fall together.
//!
//! A quotient `q` that is right modulo primes is right over Z once their product passes the coefficients of
//! `g * q - f`. Each product of two terms then takes a few word operations for each prime, and no allocation.

use crate::arith::Integer;
use crate::arith::field::{
    ChineseRemainders, FiniteField, Integers, Ring, WordPrime, fourier_count, fourier_primes, residues,
};
use crate::base::parallel;
use crate::poly::sparse::{Division, DivisionByValues, Poly, Support};

/// Divisors with their positive powers.
pub(crate) type DivisorPowers<'a, C> = &'a [(&'a Poly<C>, u64)];

/// A division by terms gains from primes if the dividend's coefficients pass two words or the divisor's pass one, the
/// divisor has this many terms, and this many products fall on each term of the dividend.
const DIVISOR_TERMS: usize = 24;
const PRODUCTS_PER_TERM: usize = 8;
/// In one variable, it gains from this many terms on, whatever their coefficients.
const UNIVARIATE_TERMS: usize = 64;

/// The bound on `g * q` is likely to pass the coefficients of `f` by no more than this many bits for each divisor.
const SPARE_BITS: u64 = 12;

/// The residues modulo so many primes are held at a time.
const RUN: usize = 64;

/// A prime with this many times more elements than the dividend has terms seldom has a zero of the divisor on the simplex.
const ELEMENTS_PER_TERM: u64 = 256;

fn supports<'a, C>(powers: DivisorPowers<'a, C>) -> Vec<(&'a Support, u64)> {
    powers.iter().map(|&(g, power)| (&**g, power)).collect()
}

/// Whether the divisors, counted with their powers, have enough terms for any method here.
fn are_long<C: Clone>(powers: DivisorPowers<C>) -> bool {
    powers.iter().fold(0, |sum, (g, power)| power.saturating_mul(g.len() as u64).saturating_add(sum))
        >= DIVISOR_TERMS as u64
}

/// `f` over the product of the powers, by values. `None` if that does not pay in this field, or settles nothing.
pub(super) fn by_values<F: FiniteField>(
    field: &F,
    f: &Poly<F::Elem>,
    powers: DivisorPowers<F::Elem>,
) -> Option<Division<F::Elem>> {
    let is_large = |&p: &u64| {
        field.degree() == 1 && (ELEMENTS_PER_TERM * f.len() as u64).max(1 << 16) < p && p < 1 << 63
    };
    let prime = WordPrime::new(field.word_characteristic().filter(|p| are_long(powers) && is_large(p))?);
    let division = DivisionByValues::new(f, &supports(powers), &prime, 1)?;
    let words =
        |poly: &Poly<F::Elem>| poly.coefficients().iter().map(|c| Some(field.as_word(c)? as u64)).collect();
    let words: Vec<Vec<u64>> =
        std::iter::once(f).chain(powers.iter().map(|own| own.0)).map(words).collect::<Option<_>>()?;
    Some(match division.quotient(&prime, &Vec::from_iter(words.iter().map(Vec::as_slice)))? {
        Division::Exact(quotient) => Division::Exact(quotient.map(field, |&c| field.small(c as i64))),
        _ => Division::Inexact,
    })
}

/// The same over Z. A single divisor may also be divided by terms modulo each prime, up to a quotient of `most_terms`.
pub(super) fn by_primes(
    f: &Poly<Integer>,
    powers: DivisorPowers<Integer>,
    most_terms: usize,
) -> Option<Division<Integer>> {
    if !are_long(powers) || f.len() < DIVISOR_TERMS {
        return None;
    }
    let height = Integer::height(f.coefficients());
    let primes = fourier_count((height + SPARE_BITS * powers.len() as u64) as f64);
    // The longest coefficient decides the number of primes, and each has a residue of every term.
    if primes > RUN && primes * f.len() > f.bytes(&Integers) {
        return None;
    }
    let gains_by_terms = |g: &Poly<Integer>| {
        height > 126
            || Integer::height(g.coefficients()) > 63
            || g.len() >= UNIVARIATE_TERMS && f.occurring_variables() == 1
    };
    let on_simplex = DivisionByValues::new(f, &supports(powers), &fourier_primes(1)[0], primes);
    if on_simplex.is_none() && !matches!(powers, [(g, 1)] if gains_by_terms(g)) {
        return None;
    } else if !ends_divide(&Integers, f, powers) {
        return Some(Division::Inexact);
    }
    let image = |field: &WordPrime, coefficients: &[&[u64]]| match &on_simplex {
        Some(division) => division.quotient(field, coefficients),
        None => by_terms(field, [f, powers[0].0], coefficients, most_terms),
    };
    let mut images = Images { f, powers, image: &image, support: None, columns: Vec::new() };
    match images.quotient(primes) {
        Ok(quotient) => Some(Division::Exact(quotient)),
        Err(verdict) => verdict,
    }
}

/// The quotient modulo a prime, from the residues of the dividend and then those of each divisor.
type Image<'a> = &'a (dyn Fn(&WordPrime, &[&[u64]]) -> Option<Division<u64>> + Sync);

/// Why there is no quotient: the division is inexact, or `None` if primes do not settle that.
type Verdict = Option<Division<Integer>>;

/// The quotients modulo the first Fourier primes. They all have one support.
struct Images<'a> {
    f: &'a Poly<Integer>,
    powers: DivisorPowers<'a, Integer>,
    image: Image<'a>,
    support: Option<Support>,
    /// The coefficients, by prime.
    columns: Vec<Vec<u64>>,
}

impl Images<'_> {
    /// Starts with the `likely` number of primes, and takes more once if the proof needs them.
    fn quotient(&mut self, likely: usize) -> Result<Poly<Integer>, Verdict> {
        // In `g * q`, no coefficient passes the sum of the absolute values in `g` times the largest in `q`.
        let sum_bits = |g: &Poly<Integer>| {
            let absolute = |c: &Integer| Integer::from_words(false, &c.words());
            g.coefficients().iter().fold(Integer::ZERO, |sum, c| Integers.add(&sum, &absolute(c))).bits()
        };
        let divisor_bits: u64 = self.powers.iter().map(|&(g, power)| power * sum_bits(g)).sum();
        let mut count = likely;
        for _ in 0..2 {
            let primes = fourier_primes(count);
            self.extend(&primes)?;
            let numbers = ChineseRemainders::new(&primes).numbers(&self.columns);
            let bits = Integer::height(self.f.coefficients()).max(divisor_bits + Integer::height(&numbers));
            count = fourier_count(bits as f64 + 1.0);
            if count <= primes.len() {
                return Ok(self.support.as_ref().expect("there is an image").with_coefficients(numbers));
            }
        }
        // The quotient is unusually long, or has fractions.
        Err(None)
    }

    fn extend(&mut self, primes: &[WordPrime]) -> Result<(), Verdict> {
        while self.columns.len() < primes.len() {
            // The first prime goes alone, since it shows nearly every failure.
            let done = self.columns.len();
            let run = &primes[done..primes.len().min(if done == 0 { 1 } else { done + RUN })];
            let polys = std::iter::once(self.f).chain(self.powers.iter().map(|own| own.0));
            let (reduced, image) =
                (Vec::from_iter(polys.map(|poly| residues(run, poly.coefficients()))), self.image);
            let in_field =
                |index: usize| image(&run[index], &Vec::from_iter(reduced.iter().map(|own| &own[index][..])));
            for division in parallel::map(run.len(), 100 * run.len() * self.f.len(), in_field) {
                match division {
                    Some(Division::Exact(quotient))
                        if *self.support.get_or_insert_with(|| quotient.support()) == *quotient =>
                    {
                        self.columns.push(quotient.coefficients().to_vec());
                    }
                    Some(Division::Inexact) => return Err(Some(Division::Inexact)),
                    _ => return Err(None),
                }
            }
        }
        Ok(())
    }
}

/// Whether the first and the last coefficient of `f` are multiples of those of the product.
pub(crate) fn ends_divide<R: Ring>(ring: &R, f: &Poly<R::Elem>, powers: DivisorPowers<R::Elem>) -> bool {
    let divides = |end: fn(&[R::Elem]) -> Option<&R::Elem>| {
        let mut factors =
            powers.iter().flat_map(|&(g, power)| std::iter::repeat_n(end(g.coefficients()), power as usize));
        end(f.coefficients())
            .and_then(|own| factors.try_fold(own.clone(), |left, c| ring.divide(&left, c?)))
            .is_some()
    };
    R::IS_FINITE || divides(<[_]>::first) && divides(<[_]>::last)
}

/// `None` if the divisor vanishes, or few products fall together.
fn by_terms(
    field: &WordPrime,
    [f, g]: [&Support; 2],
    coefficients: &[&[u64]],
    most_terms: usize,
) -> Option<Division<u64>> {
    let [f, g] = [(f, 0), (g, 1)].map(|(own, index)| own.clone().filled(field, coefficients[index].to_vec()));
    let division = (!f.is_zero() && !g.is_zero())
        .then(|| f.divide_dense(field, &g, most_terms).unwrap_or_else(|| f.divide(field, &g, most_terms)))?;
    let is_sparse =
        matches!(&division, Division::Exact(q) if q.len() * g.len() < PRODUCTS_PER_TERM * f.len());
    (!is_sparse).then_some(division)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn dense_products_with_long_coefficients_are_undone_and_near_misses_refused() {
        let random = &mut Random::new(1);
        for power in [9, 200] {
            let [g, q] = [6, 1].map(|content| {
                let term = |n: u64| {
                    (vec![n / 8, n % 8], Integers.pow(&(random.below(2001) as i64 - 1000).into(), power))
                };
                Poly::from_terms(&Integers, 2, (0..64).map(term).collect::<Vec<_>>())
                    .scale(&Integers, &Integers.small(-content))
            });
            let f = g.mul(&Integers, &q).unwrap();
            assert_eq!(by_primes(&f, &[(&q, 1)], 64), Some(Division::Exact(g.clone())));
            let spoiled = f.add(&Integers, &Poly::variable(&Integers, 2, 1));
            assert_eq!(by_primes(&spoiled, &[(&q, 1)], 1000), Some(Division::Inexact));
        }
    }

    /// Every monomial up to a total degree, in three variables.
    fn full(degree: u64, power: u64, random: &mut Random) -> Poly<Integer> {
        let exponents =
            itertools::iproduct!(0..=degree, 0..=degree, 0..=degree).filter(|(i, j, k)| i + j + k <= degree);
        let term =
            |(i, j, k)| (vec![i, j, k], Integers.pow(&(2 * random.below(999) as i64 - 999).into(), power));
        Poly::from_terms(&Integers, 3, Vec::from_iter(exponents.map(term)))
    }

    #[test]
    fn powers_are_divided_out_at_once() {
        let random = &mut Random::new(2);
        for power in [1, 9] {
            // At these degrees, values pay even without vector instructions.
            let [g, h, q] = [30, 1, 30].map(|degree| full(degree, power, random));
            let powers = [(&g, 1), (&h, 3)];
            let f = Poly::product(&Integers, 3, powers.into_iter().chain([(&q, 1)])).unwrap();
            assert_eq!(by_primes(&f, &powers, 0), Some(Division::Exact(q)));
            let spoiled = f.add(&Integers, &Poly::variable(&Integers, 3, 1));
            assert_eq!(by_primes(&spoiled, &powers, 0), Some(Division::Inexact));
        }
    }

    #[test]
    fn one_long_coefficient_does_not_decide_the_primes_of_many_short_ones() {
        let mut dense = vec![Integer::ONE; 20_000];
        dense[0] = Integers.pow(&Integers.small(2), 20_000);
        let [q, g] = [&dense[..], &dense[1..30]].map(|own| Poly::from_dense(&Integers, 1, 0, own));
        assert_eq!(by_primes(&g.mul(&Integers, &q).unwrap(), &[(&g, 1)], usize::MAX), None);
    }

    #[test]
    fn a_quotient_that_is_right_only_modulo_the_primes_is_not_taken() {
        let random = &mut Random::new(3);
        let [g, q] = [(); 2].map(|()| full(14, 1, random));
        let y = Poly::variable(&Integers, 3, 1);
        // Over Q the quotient is `q + y / 2`, so it exists modulo every odd prime.
        let f = g.mul(&Integers, &q.add(&Integers, &q).add(&Integers, &y)).unwrap();
        assert_eq!(by_primes(&f, &[(&g.add(&Integers, &g), 1)], usize::MAX), None);
        // This error vanishes modulo the primes that the product alone would need.
        let error = fourier_primes(3).iter().fold(y, |error, p| error.scale(&Integers, &p.modulus().into()));
        assert_eq!(by_primes(&f.add(&Integers, &error), &[(&g, 1)], usize::MAX), Some(Division::Inexact));
    }
}
