//! Square-free decomposition in every characteristic.

use crate::base::{StableSort, deadline};
use crate::field::FiniteField;
use crate::univariate::{Powers, derivative, gcd, monic, pow, product, quotient, sub};

/// Monic, square-free, pairwise coprime polynomials with their multiplicities in a non-zero `f`.
pub(crate) fn square_free<F: FiniteField>(field: &F, f: &[F::Elem]) -> Powers<F> {
    if f.len() < 2 {
        return Vec::new();
    }
    let f = monic(field, f);
    let mut parts = yun(field, &f);
    if parts.iter().map(|(part, times)| (part.len() - 1) * times).sum::<usize>() == f.len() - 1 {
        return parts;
    }
    // Multiplicities were found modulo p, so a p-th power is left.
    let p = field.word_characteristic().expect("p is at most the degree") as usize;
    let powers: Vec<_> = parts.iter().map(|(part, times)| pow(field, part, *times as u64)).collect();
    let rest = quotient(field, &f, &product(field, &powers));
    let root: Vec<_> = rest.iter().step_by(p).map(|c| field.pth_root(c)).collect();
    let mut merged = Vec::new();
    for (mut deep, deep_times) in square_free(field, &root) {
        for (part, times) in &mut parts {
            let common = gcd(field, &deep, part);
            (deep, *part) = (quotient(field, &deep, &common), quotient(field, part, &common));
            merged.push((common, deep_times * p + *times));
        }
        merged.push((deep, deep_times * p));
    }
    parts.append(&mut merged);
    parts.retain(|(part, _)| part.len() > 1);
    parts.order_by_key(|(_, times)| *times);
    parts
}

/// Yun's algorithm: the factors of a monic `f`, grouped by their non-zero multiplicities modulo p.
fn yun<F: FiniteField>(field: &F, f: &[F::Elem]) -> Powers<F> {
    let slope = derivative(field, f);
    let repeated = gcd(field, f, &slope);
    if repeated.len() == 1 {
        return vec![(f.to_vec(), 1)];
    }
    let (mut radical, mut weighted) = (quotient(field, f, &repeated), quotient(field, &slope, &repeated));
    let (mut parts, mut times) = (Vec::new(), 0);
    while radical.len() > 1 {
        deadline::check();
        times += 1;
        weighted = sub(field, &weighted, &derivative(field, &radical));
        let part = gcd(field, &radical, &weighted);
        if part.len() > 1 {
            (radical, weighted) = (quotient(field, &radical, &part), quotient(field, &weighted, &part));
            parts.push((part, times));
        }
    }
    parts
}
