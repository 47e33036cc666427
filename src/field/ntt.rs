//! Number-theoretic transforms modulo three primes of 62 bits, with Harvey's lazy butterflies.

use std::sync::{LazyLock, OnceLock};

use super::{Field, Ring, WordPrime};
use crate::base::deadline;

/// Each is 1 modulo 2^32. The second entry is not a square.
const PRIMES: [(u64, u64); 3] =
    [(0x3fff_ffee_0000_0001, 3), (0x3fff_ffb4_0000_0001, 17), (0x3fff_ffa0_0000_0001, 3)];

/// Blocks of up to this many words fit the first-level cache.
const CACHED: usize = 1024;

/// A residue with its share of 2^64, for Shoup's multiplication.
#[derive(Clone, Copy)]
struct Multiplier {
    value: u64,
    share: u64,
}

impl Multiplier {
    fn new(value: u64, p: u64) -> Self {
        Self { value, share: ((u128::from(value) << 64) / u128::from(p)) as u64 }
    }

    /// The product with any word, below `2p`.
    #[inline(always)]
    fn times(self, x: u64, p: u64) -> u64 {
        let quotient = ((u128::from(self.share) * u128::from(x)) >> 64) as u64;
        self.value.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(p))
    }
}

/// Brings a number below `2 * bound` below `bound`.
#[inline(always)]
fn lower(x: u64, bound: u64) -> u64 {
    let (difference, borrow) = x.overflowing_sub(bound);
    std::hint::select_unpredictable(borrow, x, difference)
}

/// Roots of unity in bit-reversed order, and their inverses.
struct Roots {
    forward: Vec<Multiplier>,
    inverse: Vec<Multiplier>,
    inverse_size: Multiplier,
}

/// Transforms of power-of-two sizes modulo one prime.
pub(crate) struct Transform {
    pub(crate) field: WordPrime,
    non_square: u64,
    /// The inverses of the earlier primes.
    earlier: Vec<Multiplier>,
    roots: [OnceLock<Roots>; 32],
}

/// The fewest transforms that determine a number of `bits` bits, at most 185.
pub(crate) fn transforms(bits: u32) -> &'static [Transform] {
    static ALL: LazyLock<[Transform; 3]> = LazyLock::new(|| [0, 1, 2].map(Transform::new));
    &ALL[..bits as usize / 62 + 1]
}

impl Transform {
    fn new(index: usize) -> Self {
        let (p, non_square) = PRIMES[index];
        let field = WordPrime::new(p);
        let earlier = PRIMES[..index].iter().map(|(q, _)| Multiplier::new(field.inv(&(q % p)), p)).collect();
        Self { field, non_square, earlier, roots: [const { OnceLock::new() }; 32] }
    }

    fn roots(&self, size: usize) -> &Roots {
        self.roots[size.ilog2() as usize].get_or_init(|| {
            let (field, p) = (&self.field, self.field.modulus());
            let table = |generator: u64| {
                let mut roots = vec![1];
                while roots.len() < size / 2 {
                    let step = field.pow(&generator, (p - 1) / (4 * roots.len() as u64));
                    (0..roots.len()).for_each(|i| roots.push(field.mul(&roots[i], &step)));
                }
                roots.into_iter().map(|root| Multiplier::new(root, p)).collect()
            };
            Roots {
                forward: table(self.non_square),
                inverse: table(field.inv(&self.non_square)),
                inverse_size: Multiplier::new(p - (p - 1) / size as u64, p),
            }
        })
    }

    /// The values of `a` at the roots of `x^size - 1`, for a size of at least 4.
    pub(crate) fn forward(&self, a: &[u64], size: usize) -> Vec<u64> {
        let p = self.field.modulus();
        let mut data = Vec::with_capacity(size);
        data.extend(a.iter().take(size).map(|&c| lower(c, 2 * p)));
        data.resize(size, 0);
        for (k, &c) in a.iter().enumerate().skip(size) {
            let slot = &mut data[k & (size - 1)];
            *slot = self.field.reduce(u128::from(*slot) + u128::from(c));
        }
        forward_block(&mut data, 0, &self.roots(size).forward, p);
        data.iter_mut().for_each(|x| *x = lower(lower(*x, 2 * p), p));
        data
    }

    /// Undoes [`Self::forward`].
    pub(crate) fn inverse(&self, data: &mut [u64]) {
        let (p, roots) = (self.field.modulus(), self.roots(data.len()));
        inverse_block(data, 0, &roots.inverse, p);
        data.iter_mut().for_each(|x| *x = lower(roots.inverse_size.times(*x, p), p));
    }
}

/// Garner's method. Turns the residues of numbers, one row for each transform, into their digits in the
/// mixed radix of the primes.
pub(crate) fn mixed_radix(transforms: &[Transform], rows: &mut [Vec<u64>]) {
    for (index, transform) in transforms.iter().enumerate().skip(1) {
        let (p, (done, rest)) = (transform.field.modulus(), rows.split_at_mut(index));
        for (digits, inverse) in done.iter().zip(&transform.earlier) {
            for (x, digit) in rest[0].iter_mut().zip(digits) {
                *x = lower(inverse.times(*x + 2 * p - digit, p), p);
            }
        }
    }
}

/// Applies `butterflies` to the entries of the four quarters of `block`.
#[inline(always)]
fn by_quarters(block: &mut [u64], butterflies: impl Fn([u64; 4]) -> [u64; 4]) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = butterflies([*a, *b, *c, *d]);
    }
}

/// Inputs and outputs are below `4p`.
#[inline(always)]
fn split(x: u64, y: u64, root: Multiplier, p: u64) -> (u64, u64) {
    let (x, y) = (lower(x, 2 * p), root.times(y, p));
    (x + y, x + 2 * p - y)
}

/// Inputs and outputs are below `2p`.
#[inline(always)]
fn join(x: u64, y: u64, root: Multiplier, p: u64) -> (u64, u64) {
    (lower(x + y, 2 * p), root.times(x + 2 * p - y, p))
}

/// Two levels on consecutive blocks of `len` words, the first of which has number `first` in its level.
#[inline(always)]
fn split_twice(data: &mut [u64], len: usize, first: usize, roots: &[Multiplier], p: u64) {
    for (block, index) in data.chunks_exact_mut(len).zip(first..) {
        let (root, left, right) = (roots[index], roots[2 * index], roots[2 * index + 1]);
        by_quarters(block, |[a, b, c, d]| {
            let ((a, c), (b, d)) = (split(a, c, root, p), split(b, d, root, p));
            let ((a, b), (c, d)) = (split(a, b, left, p), split(c, d, right, p));
            [a, b, c, d]
        });
    }
}

#[inline(always)]
fn join_twice(data: &mut [u64], len: usize, first: usize, roots: &[Multiplier], p: u64) {
    for (block, index) in data.chunks_exact_mut(len).zip(first..) {
        let (root, left, right) = (roots[index], roots[2 * index], roots[2 * index + 1]);
        by_quarters(block, |[a, b, c, d]| {
            let ((a, b), (c, d)) = (join(a, b, left, p), join(c, d, right, p));
            let ((a, c), (b, d)) = (join(a, c, root, p), join(b, d, root, p));
            [a, b, c, d]
        });
    }
}

fn forward_block(data: &mut [u64], index: usize, roots: &[Multiplier], p: u64) {
    let size = data.len();
    if size.ilog2() % 2 == 1 {
        let (low, high) = data.split_at_mut(size / 2);
        low.iter_mut().zip(&mut *high).for_each(|(x, y)| (*x, *y) = split(*x, *y, roots[index], p));
        forward_block(low, 2 * index, roots, p);
        forward_block(high, 2 * index + 1, roots, p);
    } else if size > CACHED {
        deadline::check();
        split_twice(data, size, index, roots, p);
        data.chunks_mut(size / 4).zip(4 * index..).for_each(|(part, i)| forward_block(part, i, roots, p));
    } else {
        for level in (0..size.ilog2() - 2).step_by(2) {
            split_twice(data, size >> level, index << level, roots, p);
        }
        split_twice(data, 4, index * size / 4, roots, p);
    }
}

fn inverse_block(data: &mut [u64], index: usize, roots: &[Multiplier], p: u64) {
    let size = data.len();
    if size.ilog2() % 2 == 1 {
        let (low, high) = data.split_at_mut(size / 2);
        inverse_block(low, 2 * index, roots, p);
        inverse_block(high, 2 * index + 1, roots, p);
        low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = join(*x, *y, roots[index], p));
    } else if size > CACHED {
        data.chunks_mut(size / 4).zip(4 * index..).for_each(|(part, i)| inverse_block(part, i, roots, p));
        join_twice(data, size, index, roots, p);
    } else {
        join_twice(data, 4, index * size / 4, roots, p);
        for level in (0..size.ilog2() - 2).step_by(2).rev() {
            join_twice(data, size >> level, index << level, roots, p);
        }
    }
}

/// The product over Z of two polynomials modulo `x^size - 1`, as rows of [`mixed_radix`] digits.
pub(super) fn cyclic_product(transforms: &[Transform], a: &[u64], b: &[u64], size: usize) -> Vec<Vec<u64>> {
    let residues = |transform: &Transform| {
        let (field, mut values) = (&transform.field, transform.forward(a, size));
        if std::ptr::eq(a, b) {
            values.iter_mut().for_each(|x| *x = field.mul(x, x));
        } else {
            field.mul_each(&mut values, &transform.forward(b, size));
        }
        transform.inverse(&mut values);
        values
    };
    let mut rows: Vec<_> = transforms.iter().map(residues).collect();
    mixed_radix(transforms, &mut rows);
    rows
}
