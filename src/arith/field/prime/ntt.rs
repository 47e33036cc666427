//! Truncated number-theoretic transforms modulo primes of 50 bits.

use std::sync::{Arc, LazyLock, OnceLock};

use crate::arith::field::kernels::{Roots, Vectors, vector};
use crate::arith::field::{Field, Ring, WordPrime};
use crate::base::{Cache, deadline, parallel};

/// Ascending, and each 1 modulo 2^32.
const PRIMES: [u64; 3] = [0x3_ffeb_0000_0001, 0x3_ffed_0000_0001, 0x3_fff3_0000_0001];

/// All three primes determine a sum of fewer than this many products of words.
pub const MOST_TERMS: usize = 1 << 20;

/// A transform is truncated to a multiple of this fraction of a power of two.
const STEPS: usize = 8;

/// Transforms modulo one prime.
pub(crate) struct Transform {
    pub(crate) field: WordPrime,
    non_square: u64,
    /// The weights of the earlier digits, and then of the residue, in this prime's mixed-radix digit.
    garner: Vec<u64>,
    /// The first roots in bit-reversed order, and their inverses.
    first_roots: [Vec<u64>; 2],
    /// The same for each size.
    roots: [OnceLock<[Roots; 2]>; 32],
    vectors: Option<Vectors>,
}

/// The fewest transforms that determine a number of `bits` bits, at most 149.
pub(crate) fn transforms(bits: u32) -> &'static [Transform] {
    static ALL: LazyLock<[Transform; 3]> =
        LazyLock::new(|| [0, 1, 2].map(|i| Transform::new(i, Vectors::detect())));
    &ALL[..bits as usize / 50 + 1]
}

/// Whether a modulus is a *Fourier prime*: one with the roots of unity for products of `len` coefficients.
pub fn is_fourier(field: &WordPrime, len: usize) -> bool {
    field.modulus() < 1 << 50 && 1 << (field.modulus() - 1).trailing_zeros() >= len.max(1 << 20) as u64
}

/// The transform modulo a Fourier prime itself, which does the work of up to three others.
pub fn own_transform(field: &WordPrime, len: usize) -> Option<Arc<Transform>> {
    // A product over Z walks through dozens of primes, and long tables for all of them would hold too much memory.
    static SHORT: Cache<u64, Option<Arc<Transform>>, 64> = Cache::new();
    static LONG: Cache<u64, Option<Arc<Transform>>, 2> = Cache::new();
    let p = field.modulus();
    let build = || Transform::modulo(p).map(Arc::new);
    is_fourier(field, len).then(|| if len <= 1 << 15 { SHORT.get(&p, build) } else { LONG.get(&p, build) })?
}

/// The number of values that a transform takes for polynomials of `len` coefficients.
pub(crate) fn transform_len(len: usize) -> usize {
    len.next_multiple_of((len.next_power_of_two() / STEPS).max(64))
}

fn bit_reversed_roots(field: &WordPrime, non_square: u64, count: usize) -> [Vec<u64>; 2] {
    let levels = count.next_power_of_two().ilog2();
    let finest = field.pow(&non_square, field.modulus() >> (levels + 1));
    [finest, field.inv(&finest)].map(|finest| {
        let squares = std::iter::successors(Some(finest), |root| Some(field.mul(root, root)));
        let mut roots = vec![1];
        for step in Vec::from_iter(squares.take(levels as usize)).iter().rev() {
            let known = roots.len();
            roots.resize(2 * known, 0);
            let (old, new) = roots.split_at_mut(known);
            field.add_multiple(new, step, old);
        }
        roots
    })
}

/// For each of the first `count` primes, the product of those before it.
fn radices(field: &WordPrime, count: usize) -> Vec<u64> {
    let radix =
        |end: usize| PRIMES[..end].iter().fold(1, |radix, p| field.mul(&radix, &field.reduce_word(*p)));
    (0..count).map(radix).collect()
}

impl Transform {
    fn new(index: usize, vectors: Option<Vectors>) -> Self {
        let field = WordPrime::new(PRIMES[index]);
        let mut garner = radices(&field, index + 1);
        let inverse = field.inv(&garner[index]);
        garner.iter_mut().for_each(|weight| *weight = field.neg(&field.mul(weight, &inverse)));
        garner[index] = inverse;
        Self { garner, vectors, ..Self::modulo(PRIMES[index]).expect("it is prime") }
    }

    /// One for each prime of 50 bits that is 1 modulo 2^32, in descending order. They have no [`mixed_radix`].
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (1 << 17..1 << 18).rev().filter_map(|k| Self::modulo(k << 32 | 1))
    }

    /// None unless a non-square is found, which by Proth's theorem proves such a number prime.
    fn modulo(p: u64) -> Option<Self> {
        let field = WordPrime::new(p);
        let (non_square, _) = (3..100)
            .map(|a| (a, field.pow(&a, p / 2)))
            .find(|&(_, symbol)| symbol != 1)
            .filter(|&(_, symbol)| symbol == p - 1)?;
        let (first_roots, roots) =
            (bit_reversed_roots(&field, non_square, STEPS), [const { OnceLock::new() }; 32]);
        Some(Self { field, non_square, garner: Vec::new(), first_roots, roots, vectors: Vectors::detect() })
    }

    /// A larger table starts with the smaller ones, so it serves as well.
    fn roots(&self, size: usize) -> &[Roots; 2] {
        let (tables, build) = (&self.roots[size.ilog2() as usize..], || {
            let tables = bit_reversed_roots(&self.field, self.non_square, size / 2);
            tables.map(|roots| Roots::new(&self.field, &roots, self.vectors))
        });
        tables.iter().find_map(OnceLock::get).unwrap_or_else(|| tables[0].get_or_init(build))
    }

    /// The values of `a` at `len` roots of unity, for a `len` from [`transform_len`]. If that is a power
    /// of two, they are the roots of `x^len - 1`.
    pub(crate) fn forward(&self, a: &[u64], len: usize) -> Vec<u64> {
        deadline::check();
        let (field, size) = (&self.field, len.next_power_of_two());
        let residue = |&c: &u64| if c < field.modulus() { c } else { field.reduce_word(c) };
        let mut data = Vec::with_capacity(size);
        data.extend_from_slice(&a[..size.min(a.len())]);
        // The test has no branches, so it runs in vectors.
        if data.iter().fold(0, |signs, &c| signs | c | (field.modulus() - 1).wrapping_sub(c)) >> 63 == 1 {
            data.iter_mut().for_each(|c| *c = residue(c));
        }
        data.resize(size, 0);
        for wrapped in a.chunks(size).skip(1) {
            data.iter_mut().zip(wrapped).for_each(|(x, c)| *x = field.add(x, &residue(c)));
        }
        self.forward_part(&self.roots(size)[0], &mut data, 0, len);
        data.truncate(len);
        data
    }

    /// Finds the first `len` values of a block.
    fn forward_part(&self, roots: &Roots, block: &mut [u64], index: usize, len: usize) {
        let (field, half) = (&self.field, block.len() / 2);
        if len == block.len() {
            return roots.forward(field, block, index);
        }
        let ((low, high), root) = (block.split_at_mut(half), self.first_roots[0][index]);
        if len > half {
            let mut right = low.to_vec();
            field.add_multiple(&mut right, &field.neg(&root), high);
            field.add_multiple(low, &root, high);
            high.copy_from_slice(&right);
            self.forward_part(roots, high, 2 * index + 1, len - half);
        } else {
            field.add_multiple(low, &root, high);
        }
        self.forward_part(roots, low, 2 * index, len.min(half));
    }

    /// The polynomial with the given values, and no more coefficients than values.
    pub(crate) fn inverse(&self, mut values: Vec<u64>) -> Vec<u64> {
        let len = values.len();
        values.resize(len.next_power_of_two(), 0);
        self.inverse_part(&self.roots(values.len())[1], &mut values, 0, len);
        values.truncate(len);
        values
    }

    /// [`Self::inverse`] times a residue.
    pub(super) fn scaled_inverse(&self, mut values: Vec<u64>, scale: u64) -> Vec<u64> {
        let (field, len, p) = (&self.field, values.len(), self.field.modulus());
        if len.is_power_of_two() {
            self.roots(len)[1].inverse(field, &mut values, 0, field.mul(&scale, &(p - (p >> len.ilog2()))));
            return values;
        }
        let mut scaled = vec![0; len];
        field.add_multiple(&mut scaled, &scale, &self.inverse(values));
        scaled
    }

    /// Van der Hoeven's method: finds the first `len` coefficients of a block from as many values and
    /// the other coefficients.
    fn inverse_part(&self, roots: &Roots, block: &mut [u64], index: usize, len: usize) {
        let (field, p, half) = (&self.field, self.field.modulus(), block.len() / 2);
        if len == block.len() {
            return roots.inverse(field, block, index, p - (p >> len.ilog2()));
        }
        let ((low, high), root) = (block.split_at_mut(half), self.first_roots[0][index]);
        let minus_root = field.neg(&root);
        if len <= half {
            field.add_multiple(&mut low[len..], &root, &high[len..]);
            self.inverse_part(roots, low, 2 * index, len);
            return field.add_multiple(&mut low[..len], &minus_root, high);
        }
        let (rest, mut upper) = (len - half, vec![0; half]);
        self.inverse_part(roots, low, 2 * index, half);
        upper[rest..].copy_from_slice(&high[rest..]);
        high[rest..].copy_from_slice(&low[rest..]);
        field.add_multiple(&mut high[rest..], &field.add(&minus_root, &minus_root), &upper[rest..]);
        self.inverse_part(roots, high, 2 * index + 1, rest);
        let scale = field.mul(&self.first_roots[1][index], &p.div_ceil(2));
        field.add_multiple(&mut upper[..rest], &scale, low);
        field.add_multiple(&mut upper[..rest], &field.neg(&scale), high);
        field.add_multiple(low, &minus_root, &upper);
        high[..rest].copy_from_slice(&upper[..rest]);
    }
}

/// Polynomials over Z, given by one row of residues for each transform, as rows of digits in the mixed
/// radix of the primes (Garner's method).
pub(crate) fn mixed_radix(
    transforms: &[Transform],
    mut residues: impl FnMut(usize) -> Vec<u64>,
) -> Vec<Vec<u64>> {
    let mut rows = vec![residues(0)];
    for (index, transform) in transforms.iter().enumerate().skip(1) {
        let (own, mut digits) = (residues(index), vec![0; rows[0].len()]);
        for (row, weight) in rows.iter().chain([&own]).zip(&transform.garner) {
            transform.field.add_multiple(&mut digits, weight, row);
        }
        rows.push(digits);
    }
    rows
}

/// The numbers with the given [`mixed_radix`] digits, in `ring`.
pub fn reduce_digits(ring: &WordPrime, mut rows: Vec<Vec<u64>>) -> Vec<u64> {
    let radices = radices(ring, rows.len());
    if let Some(vectors) = ring.vectors {
        let mut numbers = vec![0; rows[0].len()];
        rows.iter()
            .zip(radices)
            .for_each(|(row, radix)| vector::add_multiple(vectors, ring, &mut numbers, radix, row));
        return numbers;
    }
    let mut low = std::mem::take(&mut rows[0]);
    let term = |row: usize, digit: u64| u128::from(digit) * u128::from(radices[row]);
    match &rows[1..] {
        [] => low.iter_mut().for_each(|x| *x = ring.reduce_word(*x)),
        [high] => low.iter_mut().zip(high).for_each(|(x, &y)| *x = ring.reduce(u128::from(*x) + term(1, y))),
        [middle, high, ..] => {
            for ((x, &y), &z) in low.iter_mut().zip(middle).zip(high) {
                *x = ring.reduce(u128::from(*x) + term(1, y) + term(2, z));
            }
        }
    }
    low
}

/// From this length of a product on, threads share its transforms.
const SHARED_LEN: usize = 1 << 14;

/// The product over Z, as rows of [`mixed_radix`] digits.
pub fn product(transforms: &[Transform], a: &[u64], b: &[u64]) -> Vec<Vec<u64>> {
    let len = a.len() + b.len() - 1;
    let residues = |index: usize| {
        let transform = &transforms[index];
        let forward = |a| transform.forward(a, transform_len(len));
        let (mut values, others) = match std::ptr::eq(a, b) {
            true => (forward(a), None),
            false if len >= SHARED_LEN => parallel::join(|| forward(a), || Some(forward(b))),
            false => (forward(a), Some(forward(b))),
        };
        let others = others.unwrap_or_else(|| values.clone());
        transform.field.mul_each(&mut values, &others);
        let mut product = transform.inverse(values);
        product.truncate(len);
        product
    };
    if len < SHARED_LEN {
        return mixed_radix(transforms, residues);
    }
    let mut rows = parallel::map(transforms.len(), usize::MAX, residues);
    mixed_radix(transforms, |index| std::mem::take(&mut rows[index]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn vector_transforms_equal_portable_ones_and_are_undone() {
        let mut random = Random::new(1);
        for (index, vectors) in (0..3).flat_map(|index| Vectors::all().map(move |vectors| (index, vectors))) {
            let [fast, portable] = [vectors, None].map(|vectors| Transform::new(index, vectors));
            let p = fast.field.modulus();
            for len in [1, 65, 129, 300, 1024, 2048, 2500, 3000, 3500, 16384].map(transform_len) {
                let mut coefficient = |_| [0, p / 2, p - 1, random.below(p)][random.below(4) as usize];
                for a in [(0..len).map(&mut coefficient).collect(), vec![p - 1; len]] {
                    let values = portable.forward(&a, len);
                    assert!(fast.forward(&a, len) == values);
                    assert!(fast.inverse(values.clone()) == a && portable.inverse(values) == a);
                    assert!(fast.inverse(a.clone()) == portable.inverse(a));
                }
            }
        }
    }
}
