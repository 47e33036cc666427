//! Products of polynomials over a field whose characteristic `p` has several words, by transforms modulo many primes.
//!
//! Coordinates are in Montgomery form. They multiply as integers, and return by the Chinese remainder theorem.

use std::ops::Range;

use super::montgomery::Montgomery;
use super::ntt::{Transform, transform_len};
use crate::arith::field::kernels::Vectors;
use crate::arith::field::kernels::exact_rows::{COLUMNS, add_rows};
use crate::arith::field::representation::{Element, Representation};
use crate::arith::field::{Field, Ring};
use crate::arith::limbs::{PIECE_BITS, piece};
use crate::arith::{BigInt, BigUint};
use crate::base::deadline;

/// A coefficient of a product is a sum of fewer than 2 to this many products of coordinates.
const SUM_BITS: u64 = 32;
/// The bits after the point in the reciprocal of a prime.
const POINT: u32 = 97;
/// The longest characteristic, which takes fewer primes than [`add_rows`] has rows.
pub(in crate::arith::field) const MOST_BITS: u64 = 1 << 16;

/// For each prime, and then for each coordinate, the values of a transform.
pub(in crate::arith::field) type Values = Vec<Vec<Vec<u64>>>;

pub(in crate::arith::field) struct Multimodular {
    base: Montgomery<0>,
    /// The words of a coordinate, which may be more than `base` has, and the coordinates of an element.
    words: usize,
    degree: usize,
    primes: Vec<Prime>,
    /// Row `j` has piece `j` of the weight of each prime, and then of minus their product `M`.
    weights: Vec<u64>,
    reciprocals: Vec<u64>,
}

struct Prime {
    transform: Transform,
    /// The powers of `2^PIECE_BITS`.
    radices: Vec<u64>,
    /// The inverse of the product of the other primes.
    scale: u64,
}

impl Multimodular {
    pub(in crate::arith::field) fn new(p: &BigUint, words: usize, degree: usize) -> Self {
        let (mut product, mut chosen, mut transforms) = (BigUint::from(1_u8), Vec::new(), Transform::all());
        while product.bits() <= 2 * p.bits() + SUM_BITS + 1 {
            let transform = transforms.next().expect("the characteristic is not too long");
            product *= transform.field.modulus();
            chosen.push(transform);
        }
        // A weight divides by Montgomery's radix, except for the two words that `reduce_short` divides by.
        let unit = ((p + 1_u8) >> 1_u8).modpow(&(64 * (words - 1)).into(), p);
        let (base, count) = (Montgomery::new(p), chosen.len() + 1);
        let pieces = (p.bits() as usize).div_ceil(PIECE_BITS);
        let mut weights = vec![0; pieces * count];
        let mut set_weight = |column: usize, n: &BigUint| {
            let weight = (n % p * &unit % p).to_u64_digits();
            (0..pieces).for_each(|row| weights[row * count + column] = piece(&weight, row));
        };
        set_weight(count - 1, &(p - &product % p));
        let prime = |(index, transform): (usize, Transform)| {
            deadline::check();
            let (field, others) = (transform.field, &product / transform.field.modulus());
            set_weight(index, &others);
            let radices = field.powers(&(1 << PIECE_BITS), pieces);
            let scale = field.inv(&field.integer(&BigInt::from(others).into()));
            Prime { transform, radices, scale }
        };
        let reciprocal =
            |transform: &Transform| ((1 << POINT) / u128::from(transform.field.modulus())) as u64;
        let reciprocals = chosen.iter().map(reciprocal).collect();
        let primes = chosen.into_iter().enumerate().map(prime).collect();
        Self { base, words, degree, primes, weights, reciprocals }
    }

    /// Prepares a non-empty `a` for products of `len` coefficients, as `Ring::multiplier` defines them.
    pub(in crate::arith::field) fn forward(&self, a: &[Element], len: usize) -> Values {
        let (width, count) = (a.len() * self.degree, self.primes[0].radices.len());
        let mut pieces = vec![0; count * width];
        for (k, c) in a.iter().enumerate() {
            for (coordinate, words) in c.get(self.words * self.degree).chunks_exact(self.words).enumerate() {
                (0..count).for_each(|row| pieces[row * width + coordinate * a.len() + k] = piece(words, row));
            }
        }
        let mut residues = vec![0; width];
        let values = |prime: &Prime| {
            prime.transform.field.combine_rows(&mut residues, &prime.radices, &pieces);
            residues.chunks(a.len()).map(|row| prime.transform.forward(row, transform_len(len))).collect()
        };
        self.primes.iter().map(values).collect()
    }

    /// Some of the `len` coefficients of a sum of products. Each has `2 * degree - 1` coordinates, not yet reduced by the modulus.
    pub(in crate::arith::field) fn product(
        &self,
        pairs: &[[&Values; 2]],
        len: usize,
        wanted: Range<usize>,
    ) -> Vec<u64> {
        let (stride, count) = (2 * self.degree - 1, self.primes.len() + 1);
        // Each coordinate is a sum of multiples of the weights. A tile of digits has a row for each weight.
        let mut digits = vec![0; (wanted.len() * stride).next_multiple_of(COLUMNS) * count];
        for (index, prime) in self.primes.iter().enumerate() {
            for power in 0..stride {
                let mut values = vec![0; transform_len(len)];
                for i in power.saturating_sub(self.degree - 1)..self.degree.min(power + 1) {
                    for [a, b] in pairs {
                        prime.transform.field.add_products(&mut values, &a[index][i], &b[index][power - i]);
                    }
                }
                let mut row = prime.transform.scaled_inverse(values, prime.scale);
                // The shortest transform is longer than some cyclic products.
                let (row, wrapped) = row.split_at_mut(len);
                wrapped.chunks(len).for_each(|wrapped| prime.transform.field.add_each(row, wrapped));
                for (k, &digit) in row[wanted.clone()].iter().enumerate() {
                    let column = k * stride + power;
                    digits[(column / COLUMNS * count + index) * COLUMNS + column % COLUMNS] = digit;
                }
            }
        }
        let mut product = vec![0; wanted.len() * stride * self.words];
        let tiles = digits.chunks_exact_mut(COLUMNS * count).zip(product.chunks_mut(COLUMNS * self.words));
        tiles.for_each(|(digits, coordinates)| self.combine(digits, coordinates));
        product
    }

    /// Writes the coordinates of one tile of digits, whose last row is still to be found.
    fn combine(&self, digits: &mut [u64], coordinates: &mut [u64]) {
        deadline::check();
        let (n, count, vectors) = (self.base.words(), self.primes.len() + 1, Vectors::detect());
        // A coordinate is below `M / 2`, so with a quarter added, rounding errors cross no integer.
        let mut multiples = [1 << (POINT - 2); COLUMNS];
        add_rows(vectors, &mut multiples, &self.reciprocals, digits);
        digits[(count - 1) * COLUMNS..]
            .copy_from_slice(&multiples.map(|multiple| (multiple >> POINT) as u64));
        // A sum has `done` words, then `known` bits that are pending, and then its carry.
        let (mut sums, mut pending, mut done, mut known) =
            (vec![0; (n + 2) * COLUMNS], [0_u128; COLUMNS], 0, 0);
        let mut carries = [0; COLUMNS];
        let mut weights = self.weights.chunks_exact(count);
        while done <= n {
            if let Some(weights) = weights.next() {
                add_rows(vectors, &mut carries, weights, digits);
            }
            for (pending, carry) in pending.iter_mut().zip(&mut carries) {
                *pending |= (*carry % (1 << PIECE_BITS)) << known;
                *carry >>= PIECE_BITS;
            }
            known += PIECE_BITS;
            if known >= 64 {
                for (sum, pending) in sums.chunks_exact_mut(n + 2).zip(&mut pending) {
                    (sum[done], *pending) = (*pending as u64, *pending >> 64);
                }
                (done, known) = (done + 1, known - 64);
            }
        }
        for (sum, result) in sums.chunks_exact_mut(n + 2).zip(coordinates.chunks_exact_mut(self.words)) {
            self.base.reduce_short(sum, &mut result[..n]);
        }
    }
}
