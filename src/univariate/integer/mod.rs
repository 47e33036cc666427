//! Factoring over Z.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed};

use super::*;
use crate::base::{Random, Result};
use crate::field::{Integer, Integers, Rationals, Ring, random_prime};

fn primitive(f: &[Integer]) -> Vec<Integer> {
    let content = f.iter().fold(Integer::ZERO, |g, c| g.gcd(c));
    let content = if f[f.len() - 1].is_negative() { Integers.neg(&content) } else { content };
    f.iter().filter_map(|c| Integers.divide(c, &content)).collect()
}

fn divide(f: &[Integer], g: &[Integer]) -> Option<Vec<Integer>> {
    let (mut f, mut q) = (f.to_vec(), vec![Integer::ZERO; f.len().checked_sub(g.len() - 1)?]);
    for k in (0..q.len()).rev() {
        q[k] = Integers.divide(&f[k + g.len() - 1], &g[g.len() - 1])?;
        Integers.add_multiple(&mut f[k..], &Integers.neg(&q[k]), g);
    }
    f.iter().all(|c| *c == Integer::ZERO).then_some(q)
}

fn split(mut f: Vec<Integer>, random: &mut Random) -> Vec<Vec<Integer>> {
    let (z, p) = (&Integers, &random_prime(62, random));
    let image = |f: &[Integer]| arithmetic::trimmed(p, f.iter().map(|c| p.integer(c)).collect());
    let up = |f: &[u64]| f.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
    let local = factor_finite(p, &image(&f), random);
    if local.iter().any(|(_, times)| *times > 1) {
        let over_q: Vec<_> = f.iter().map(|c| Rationals.integer(c)).collect();
        let common = gcd(&Rationals, &over_q, &derivative(&Rationals, &over_q));
        let radical = scale(&Rationals, &quotient(&Rationals, &over_q, &common), &over_q[f.len() - 1]);
        return split(primitive(&radical.iter().map(|c| c.to_integer().into()).collect::<Vec<_>>()), random);
    }
    let inverse = |g: &[u64]| inverse_mod(p, &quotient(p, &image(&f), g), g).expect("coprime");
    let inverses: Vec<_> = local.iter().map(|(g, _)| inverse(g)).collect();
    let mut lifted: Vec<_> = local.iter().map(|(g, _)| up(g)).collect();
    let mut modulus = Integer::from(p.modulus());
    while modulus.bits()
        < 2 * f.iter().map(Integer::bits).sum::<u64>().min(f.iter().map(Integer::bits).max().unwrap_or(0))
            + f.len() as u64
            + 20
    {
        let error = sub(z, &f, &scale(z, &product(z, &lifted), &f[f.len() - 1]));
        let error = image(&error.iter().filter_map(|c| z.divide(c, &modulus)).collect::<Vec<_>>());
        for (i, g) in lifted.iter_mut().enumerate() {
            z.add_multiple(g, &modulus, &up(&rem(p, &mul(p, &error, &inverses[i]), &local[i].0)));
        }
        modulus = z.mul(&modulus, &p.modulus().into());
    }
    let (m, mut factors, mut mask) = (modulus.big(), Vec::new(), 1_u128);
    while mask < 1 << (lifted.len() - 1) {
        crate::base::deadline::check();
        let g =
            (0..lifted.len()).filter(|i| mask >> i & 1 == 1).fold(vec![f[f.len() - 1].clone()], |g, i| {
                mul(z, &g, &lifted[i])
                    .iter()
                    .map(|c| ((&*c.big() + &*m / 2_u32).mod_floor(&m) - &*m / 2_u32).into())
                    .collect()
            });
        let g = primitive(&g);
        if let Some(rest) = divide(&f, &g) {
            lifted = (0..lifted.len()).filter(|i| mask >> i & 1 == 0).map(|i| lifted[i].clone()).collect();
            (f, mask) = (rest, 0);
            factors.push(g);
        }
        mask += 1;
    }
    factors.push(f);
    factors
}

/// The primitive irreducible factors, with positive leading coefficients.
pub(crate) fn factor_integer(f: &[Integer], random: &mut Random) -> Result<Powers<Integers>> {
    if f.len() < 2 {
        return Ok(Vec::new());
    }
    let times = |g: &[Integer]| std::iter::successors(divide(f, g), |f| divide(f, g)).count();
    Ok(split(primitive(f), random).into_iter().map(|g| (g.clone(), times(&g))).collect())
}

/// Those of degree at most `max_degree`.
pub(crate) fn small_integer_factors(
    f: &[Integer],
    max_degree: usize,
    random: &mut Random,
) -> Result<Powers<Integers>> {
    Ok(factor_integer(f, random)?.into_iter().filter(|(g, _)| g.len() - 1 <= max_degree).collect())
}

/// The numerator and positive denominator, both at most `sqrt(modulus / 2)`, of a residue.
pub(crate) fn rational_reconstruction(residue: &BigInt, modulus: &BigInt) -> Option<(BigInt, BigInt)> {
    let bound = (modulus / 2_u32).sqrt();
    let (mut a, mut b, mut s, mut t) =
        (modulus.clone(), residue.mod_floor(modulus), BigInt::ZERO, BigInt::one());
    while b > bound {
        let (q, r) = a.div_rem(&b);
        (a, b, t, s) = (b, r, s - q * &t, t);
    }
    (t.abs() <= bound && b.gcd(&t).is_one()).then(|| (b * t.signum(), t.abs()))
}
