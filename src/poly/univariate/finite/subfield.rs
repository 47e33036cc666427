//! Factoring over GF(p^k) when the coefficients lie in GF(p).
//!
//! A polynomial of degree `d` that is irreducible over GF(p) has `gcd(d, k)` factors over GF(p^k), and they already
//! appear over the subfield of that degree. So no arithmetic in the large field is needed but to write them.

use std::collections::HashMap;

use super::factor::{factor_finite, small_factors};
use crate::arith::field::{FiniteField, FiniteSpec, Ring, with_field};
use crate::arith::{Euclid, Integer};
use crate::base::{Random, deadline};
use crate::poly::univariate::{Dense, Powers, from_roots};

/// [`small_factors`], through subfields if the coefficients allow it.
pub(crate) fn small_factors_by_subfields<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    max_degree: usize,
    random: &mut Random,
) -> Powers<F> {
    let k = field.degree();
    let Some(integers) = (k > 1).then(|| in_prime_field(field, f)).flatten() else {
        return small_factors(field, f, max_degree, random);
    };
    let over_prime: Vec<(Vec<Integer>, usize)> = with_field!(FiniteSpec::prime(field.characteristic()), prime => {
        let factors = small_factors(prime, &images(prime, &integers), max_degree.saturating_mul(k), random);
        factors.iter().map(|(g, times)| (g.iter().flat_map(|c| prime.coordinates(c)).collect(), *times)).collect()
    });
    let (mut subfields, mut factors) = (HashMap::new(), Vec::new());
    for (g, times) in over_prime {
        deadline::check();
        let count = (g.len() - 1).gcd(&k);
        let pieces = match count {
            _ if (g.len() - 1) / count > max_degree => continue,
            1 => vec![images(field, &g)],
            _ if count == k => {
                factor_finite(field, &images(field, &g), random).into_iter().map(|(h, _)| h).collect()
            }
            _ => subfields
                .entry(count)
                .or_insert_with(|| Subfield::new(field, count, random))
                .split(&g, random),
        };
        factors.extend(pieces.into_iter().map(|piece| (piece, times)));
    }
    factors
}

/// The elements as integers, if all lie in the prime field.
pub(super) fn in_prime_field<F: FiniteField>(field: &F, elements: &[F::Elem]) -> Option<Vec<Integer>> {
    let integer = |c| {
        let mut coordinates = field.coordinates(c);
        coordinates[1..].iter().all(|c| *c == Integer::ZERO).then(|| coordinates.swap_remove(0))
    };
    elements.iter().map(integer).collect()
}

pub(super) fn images<R: Ring>(ring: &R, integers: &[Integer]) -> Dense<R> {
    integers.iter().map(|n| ring.integer(n)).collect()
}

struct Subfield<'a, F: FiniteField> {
    field: &'a F,
    spec: FiniteSpec,
    /// The powers of its generator, in the large field.
    basis: Vec<F::Elem>,
}

impl<'a, F: FiniteField> Subfield<'a, F> {
    /// Norms lie in the subfield, and one with `degree` distinct conjugates generates it.
    fn new(field: &'a F, degree: usize, random: &mut Random) -> Self {
        debug_assert!(field.degree().is_multiple_of(degree));
        let p = field.characteristic();
        let exponent = (field.order() - 1_u8) / (p.pow(degree as u32) - 1_u8);
        loop {
            deadline::check();
            let norm = field.pow_big(&field.random(random), &exponent);
            let conjugates: Vec<_> =
                std::iter::successors(Some(norm.clone()), |c| Some(field.pow_big(c, &p)))
                    .take(degree)
                    .collect();
            if !conjugates[1..].contains(&norm) {
                let modulus = in_prime_field(field, &from_roots(field, &conjugates));
                let modulus = modulus.expect("Frobenius permutes the conjugates");
                let spec = FiniteSpec { characteristic: p, modulus: modulus.into() };
                return Self { field, spec, basis: field.powers(&norm, degree) };
            }
        }
    }

    /// The factors over the subfield of a square-free polynomial, written in the large field.
    fn split(&self, f: &[Integer], random: &mut Random) -> Vec<Dense<F>> {
        with_field!(self.spec, small => {
            let up = |c| self.field.dot(&images(self.field, &small.coordinates(c)), &self.basis);
            factor_finite(small, &images(small, f), random).iter().map(|(g, _)| g.iter().map(up).collect()).collect()
        })
    }
}

#[test]
fn subfields_give_the_factors_of_the_large_field() {
    use std::collections::HashSet;
    let random = &mut Random::new(1);
    for (p, k, max_degree) in [(2_u8, 12, 99), (3, 6, 99), (7, 4, 2), (5, 2, 1)].repeat(5) {
        let field =
            &crate::arith::field::GeneralField::new(&crate::poly::univariate::default_modulus(&p.into(), k));
        let f: Vec<_> = (0..24).map(|_| field.small(random.below(7) as i64)).chain([field.one()]).collect();
        let found: HashSet<_> =
            small_factors_by_subfields(field, &f, max_degree, random).into_iter().collect();
        assert_eq!(found, small_factors(field, &f, max_degree, random).into_iter().collect());
    }
}
