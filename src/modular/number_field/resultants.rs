//! Norms and inverses, as resultants with the modulus. Enough primes are taken for Hadamard's bound, so they
//! are exact.

use crate::arith::Integer;
use crate::arith::field::{ChineseRemainders, Field, Integers, Ring, WordPrime};
use crate::base::deadline;
use crate::modular::remaindering::{descending_primes, prime_count};
use crate::poly::univariate;

/// A dense polynomial over the field, with integer coordinates: by power of the generator, then of the variable.
pub(super) type Rows = [Vec<Integer>];

/// `1 / a` as coordinates and a denominator, for the coordinates of an element that is not rational.
pub(super) fn inverse(modulus: &[Integer], a: &[Integer]) -> (Vec<Integer>, Integer) {
    let rows: Vec<_> = a.iter().map(|c| vec![c.clone()]).collect();
    let mut numbers = from_residues(hadamard_bits(modulus, &rows), &|field, _| {
        let norm = resultants(field, modulus, a.iter().map(|c| vec![field.integer(c)]).collect())?[0];
        let inverse = univariate::inverse_mod(field, &reduced(field, a), &reduced(field, modulus))?;
        let mut residues = univariate::scale(field, &inverse, &norm);
        residues.resize(modulus.len(), 0);
        residues[modulus.len() - 1] = norm;
        Some(residues)
    });
    let norm = numbers.swap_remove(modulus.len() - 1);
    (numbers, norm)
}

/// The product of the conjugates of a polynomial, times an integer.
pub(super) fn norm(modulus: &[Integer], f: &Rows) -> Vec<Integer> {
    from_residues(hadamard_bits(modulus, f), &|field, index| norm_image(field, modulus, f, index))
}

/// True only if the norm is square-free.
pub(super) fn has_square_free_norm(modulus: &[Integer], f: &Rows, skipped: usize) -> bool {
    let image = |(index, field)| Some((field, norm_image(&field, modulus, f, index)?));
    descending_primes()
        .enumerate()
        .skip(skipped)
        .find_map(image)
        .is_some_and(|(field, norm)| univariate::is_separable(&field, &norm))
}

fn reduced(field: &WordPrime, numbers: &[Integer]) -> Vec<u64> {
    numbers.iter().map(|n| field.integer(n)).collect()
}

/// Bounds the coefficients of every minor of the Sylvester matrix.
fn hadamard_bits(modulus: &[Integer], f: &Rows) -> u64 {
    let sum_bits = |numbers: &mut dyn Iterator<Item = &Integer>| {
        numbers
            .fold(
                Integer::ZERO,
                |sum, n| if n.is_negative() { Integers.sub(&sum, n) } else { Integers.add(&sum, n) },
            )
            .bits()
    };
    (modulus.len() as u64 - 1) * sum_bits(&mut f.iter().flatten())
        + (f.len() as u64 - 1) * sum_bits(&mut modulus.iter())
}

/// Integers of at most so many bits. `image` gets a prime and its index, and may refuse it.
fn from_residues(bits: u64, image: &dyn Fn(&WordPrime, usize) -> Option<Vec<u64>>) -> Vec<Integer> {
    let images =
        descending_primes().enumerate().filter_map(|(index, field)| Some((field, image(&field, index)?)));
    let (primes, images): (Vec<_>, Vec<_>) = images.take(prime_count(bits)).unzip();
    ChineseRemainders::new(&primes).numbers(&images)
}

/// The norm modulo a prime, if it keeps its degree. Each `index` has other nodes, since some are roots.
fn norm_image(field: &WordPrime, modulus: &[Integer], f: &Rows, index: usize) -> Option<Vec<u64>> {
    let count = (f[0].len() - 1) * (modulus.len() - 1) + 1;
    let nodes: Vec<u64> = (field.modulus().isqrt() + (index * count) as u64..).take(count).collect();
    let values = |row: &Vec<Integer>| {
        univariate::horner_many(field, &univariate::trimmed(field, reduced(field, row)), &nodes)
    };
    let norms = resultants(field, modulus, f.iter().map(values).collect())?;
    Some(univariate::interpolate(field, &nodes, &norms)).filter(|norm| norm.len() == count)
}

/// The resultants of the modulus with many polynomials of one formal degree, given by power and then by lane.
/// Euclid's algorithm runs in all lanes at once. `None` if one has other degrees than the rest, or gives zero.
fn resultants(field: &WordPrime, modulus: &[Integer], mut b: Vec<Vec<u64>>) -> Option<Vec<u64>> {
    let (lanes, modulus) = (b[0].len(), reduced(field, modulus));
    let lead = Some(modulus[modulus.len() - 1]).filter(|&lead| lead != 0)?;
    let mut results = vec![field.pow(&lead, b.len() as u64 - 1); lanes];
    let mut a: Vec<_> = univariate::monic(field, &modulus).into_iter().map(|c| vec![c; lanes]).collect();
    loop {
        deadline::check();
        while b.pop_if(|row| row.iter().all(|&c| c == 0)).is_some() {}
        let mut leads = b.last().filter(|leads| !leads.contains(&0))?.clone();
        let (high, low) = (a.len() - 1, b.len() - 1);
        (0..high).for_each(|_| field.mul_each(&mut results, &leads));
        if low == 0 {
            return Some(results);
        } else if high * low % 2 == 1 {
            results.iter_mut().for_each(|result| *result = field.neg(result));
        }
        field.invert_all(&mut leads);
        b.iter_mut().for_each(|row| field.mul_each(row, &leads));
        for shift in (0..=high - low).rev() {
            let multiples: Vec<u64> = a.pop()?.iter().map(|top| field.neg(top)).collect();
            a[shift..].iter_mut().zip(&b).for_each(|(row, other)| field.add_products(row, &multiples, other));
        }
        std::mem::swap(&mut a, &mut b);
    }
}
