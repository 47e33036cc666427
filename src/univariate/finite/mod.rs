//! Factoring over finite fields.

mod square_free;

use num_bigint::BigUint;
pub(crate) use square_free::square_free;

use super::*;
use crate::base::Random;
use crate::field::FiniteField;

fn power<F: FiniteField>(field: &F, a: &[F::Elem], e: &BigUint, f: &[F::Elem]) -> Dense<F> {
    (0..e.bits()).rev().fold(vec![field.one()], |r, bit| {
        let r = rem(field, &mul(field, &r, &r), f);
        if e.bit(bit) { rem(field, &mul(field, &r, a), f) } else { r }
    })
}

fn split<F: FiniteField>(field: &F, f: Dense<F>, d: usize, random: &mut Random) -> Vec<Dense<F>> {
    while f.len() - 1 > d {
        let mut a: Vec<_> = (1..f.len()).map(|_| field.random(random)).collect();
        trim(field, &mut a);
        let b = if field.word_characteristic() == Some(2) {
            (1..d * field.degree())
                .fold(a.clone(), |t, _| add(field, &a, &rem(field, &mul(field, &t, &t), &f)))
        } else {
            sub(field, &power(field, &a, &(field.order().pow(d as u32) >> 1), &f), &[field.one()])
        };
        let g = gcd(field, &f, &b);
        if g.len() > 1 && g.len() < f.len() {
            return [split(field, quotient(field, &f, &g), d, random), split(field, g, d, random)].concat();
        }
    }
    if f.len() > 1 { vec![f] } else { Vec::new() }
}

/// The monic irreducible factors of degree at most `max_degree`.
pub(crate) fn small_factors<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    max_degree: usize,
    random: &mut Random,
) -> Powers<F> {
    let mut factors = Vec::new();
    let x = [field.zero(), field.one()];
    for (mut f, times) in square_free(field, f) {
        let (mut h, mut d) = (x.to_vec(), 1);
        while d <= max_degree && 2 * d < f.len() {
            h = power(field, &h, &field.order(), &f);
            let g = gcd(field, &f, &sub(field, &h, &x));
            f = quotient(field, &f, &g);
            factors.extend(split(field, g, d, random).into_iter().map(|g| (g, times)));
            d += 1;
        }
        if f.len() > 1 && f.len() - 1 <= max_degree {
            factors.push((f, times));
        }
    }
    factors
}

/// The monic irreducible factors.
pub(crate) fn factor_finite<F: FiniteField>(field: &F, f: &[F::Elem], random: &mut Random) -> Powers<F> {
    small_factors(field, f, f.len(), random)
}

pub(crate) fn is_irreducible<F: FiniteField>(field: &F, f: &[F::Elem]) -> bool {
    matches!(factor_finite(field, f, &mut Random::new(0))[..], [(_, 1)])
}
