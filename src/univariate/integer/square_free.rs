//! Square-free decomposition over Z, from its images by Chinese remaindering.

use super::exact::{image, primitive};
use crate::base::{Random, deadline};
use crate::field::{Field, Integer, Integers, Ring, WordPrime, random_prime};
use crate::univariate::{Powers, pow, product, scale, square_free};

/// Primitive, square-free, pairwise coprime polynomials with their multiplicities in a primitive `f`.
pub(super) fn square_free_parts(f: &[Integer], random: &mut Random) -> Powers<Integers> {
    let (mut parts, mut modulus): (Powers<Integers>, _) = (Vec::new(), Integer::ONE);
    // A small prime is quicker to find and to work with, and most inputs need no other.
    let mut bits = 20;
    loop {
        deadline::check();
        let field = random_prime(std::mem::replace(&mut bits, 52), random);
        let lead = field.integer(&f[f.len() - 1]);
        if lead == 0 || field.integer(&modulus) == 0 {
            continue;
        }
        let images = square_free(&field, &image(&field, f));
        if let [(_, 1)] = images[..] {
            return vec![(f.to_vec(), 1)];
        }
        // An unlucky prime merges roots, so the image with the largest radical has the true shape.
        let (known, seen) = (shape(&parts), shape(&images));
        if seen != known {
            if radical_degree(&seen) < radical_degree(&known) {
                continue;
            }
            parts = seen.iter().map(|&(len, times)| (vec![Integer::ZERO; len], times)).collect();
            modulus = Integer::ONE;
        }
        let mut settled = true;
        for ((part, _), (image, _)) in parts.iter_mut().zip(&images) {
            settled &= absorb(part, &modulus, &field, &scale(&field, image, &lead));
        }
        modulus = Integers.mul(&modulus, &field.modulus().into());
        if settled {
            let parts: Powers<Integers> =
                parts.iter().map(|(part, times)| (primitive(part), *times)).collect();
            let powers: Vec<_> =
                parts.iter().map(|(part, times)| pow(&Integers, part, *times as u64)).collect();
            if product(&Integers, &powers) == f {
                return parts;
            }
        }
    }
}

fn shape<T>(parts: &[(Vec<T>, usize)]) -> Vec<(usize, usize)> {
    parts.iter().map(|(part, times)| (part.len(), *times)).collect()
}

fn radical_degree(shape: &[(usize, usize)]) -> usize {
    shape.iter().map(|(len, _)| len - 1).sum()
}

/// Extends balanced residues by one more prime. True if none of them changed.
fn absorb(known: &mut [Integer], modulus: &Integer, field: &WordPrime, image: &[u64]) -> bool {
    let (inverse, p) = (field.inv(&field.integer(modulus)), field.modulus());
    let mut settled = true;
    for (known, image) in known.iter_mut().zip(image) {
        let digit = field.mul(&field.sub(image, &field.integer(known)), &inverse);
        if digit != 0 {
            let digit = digit as i64 - if digit > p / 2 { p as i64 } else { 0 };
            (*known, settled) = (Integers.add(known, &Integers.mul(modulus, &digit.into())), false);
        }
    }
    settled
}
