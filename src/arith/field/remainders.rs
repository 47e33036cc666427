//! From integers to their residues modulo many primes of one word, and back by the Chinese remainder theorem.

use std::ops::Range;

use super::kernels::Vectors;
use super::kernels::exact_rows::{COLUMNS, add_strided_rows};
use super::{Field, Integers, Ring, WordPrime, long};
use crate::arith::limbs::{self, PIECE_BITS};
use crate::arith::{BigInt, Integer};
use crate::base::{deadline, parallel};

/// A remainder tree stops at numbers of this many bits.
const LEAF_BITS: u64 = 1 << 17;
/// So many primes are combined by one sum of multiples of their cofactors, and more by a tree of such sums.
const LEAF_PRIMES: usize = 256;
/// From this many primes on, that sum runs in vectors.
const VECTOR_PRIMES: usize = 6;
/// From this many primes on, it pays to cut the numbers into pieces for their residues.
const CUT_PRIMES: usize = 3;
/// The numbers that one thread takes at a time.
const SHARE: usize = 1 << 11;

fn product(primes: &[WordPrime]) -> BigInt {
    if primes.len() <= LEAF_PRIMES {
        return primes.iter().map(WordPrime::modulus).product();
    }
    let (low, high) = primes.split_at(primes.len() / 2);
    long::product(&product(low), &product(high))
}

/// By prime, the residues of the numbers.
pub(crate) fn residues(primes: &[WordPrime], numbers: &[Integer]) -> Vec<Vec<u64>> {
    let height = Integer::height(numbers);
    let takes_pieces =
        |field: &WordPrime| field.modulus() >> PIECE_BITS > 0 && field.vectors_if(true).is_some();
    if height <= 128 {
        return primes.iter().map(|field| numbers.iter().map(|n| field.integer(n)).collect()).collect();
    } else if height <= LEAF_BITS && primes.len() >= CUT_PRIMES && primes.iter().all(takes_pieces) {
        return by_pieces(primes, numbers, height);
    } else if height <= LEAF_BITS {
        return primes.iter().map(|field| by_words(field, numbers, height)).collect();
    }
    let modulus = product(primes);
    let reduced = Vec::from_iter(numbers.iter().map(|n| long::div_rem(&n.big(), &modulus).1.into()));
    let run = if modulus.bits() <= LEAF_BITS { primes.len() } else { primes.len().div_ceil(2) };
    primes.chunks(run).flat_map(|run| residues(run, &reduced)).collect()
}

/// A residue is the dot product of a number's words with the powers of their radix.
fn by_words(field: &WordPrime, numbers: &[Integer], height: u64) -> Vec<u64> {
    let powers = field.powers(&field.reduce_wide(1 << 64), height.div_ceil(64) as usize);
    let residue = |n: &Integer| {
        long::check_deadline(height);
        let residue = field.inner_product(n.words().iter().zip(&powers));
        std::hint::select_unpredictable(n.is_negative(), field.neg(&residue), residue)
    };
    numbers.iter().map(residue).collect()
}

/// The same with pieces, which are residues themselves. The numbers of a tile are the columns of a matrix, and so share
/// vectors. A negative number has the complements of its pieces, and a 1 in the first row that makes up for them.
fn by_pieces(primes: &[WordPrime], numbers: &[Integer], height: u64) -> Vec<Vec<u64>> {
    let count = (height as usize).div_ceil(PIECE_BITS);
    let weights = |field: &WordPrime| {
        let mut weights = field.powers(&(1 << PIECE_BITS), count + 1);
        weights.rotate_right(1);
        weights[0] = field.sub(&1, &weights[0]);
        weights
    };
    let weights: Vec<_> = primes.iter().map(weights).collect();
    let work = numbers.len() * (primes.len() + 16) * (count + 8) / 8;
    let mut shares = parallel::map_runs(numbers.len(), SHARE, work, |share| {
        let (mut residues, mut matrix) = (vec![vec![0; share.len()]; primes.len()], Vec::new());
        let (width, mut pieces) = (COLUMNS * (128 / count).clamp(1, 8), vec![0; count.next_multiple_of(4)]);
        for (index, tile) in numbers[share].chunks(width).enumerate() {
            matrix.clear();
            matrix.resize((count + 1) * tile.len(), 0);
            for (column, n) in tile.iter().enumerate() {
                limbs::cut_pieces(&n.words(), &mut pieces);
                matrix[column] = n.is_negative().into();
                let mask = matrix[column] * ((1 << PIECE_BITS) - 1);
                for (row, piece) in (1..).zip(&pieces[..count]) {
                    matrix[row * tile.len() + column] = piece ^ mask;
                }
            }
            for ((field, weights), residues) in primes.iter().zip(&weights).zip(&mut residues) {
                long::check_deadline(height);
                field.combine_rows(&mut residues[index * width..][..tile.len()], weights, &matrix);
            }
        }
        deadline::check();
        residues
    });
    if shares.len() == 1 {
        return shares.swap_remove(0);
    }
    (0..primes.len())
        .map(|prime| Vec::from_iter(shares.iter().map(|share| &share[prime][..])).concat())
        .collect()
}

/// Some primes, with their product.
struct Node {
    product: BigInt,
    /// Their places in the whole list.
    primes: Range<usize>,
    parts: Parts,
}

enum Parts {
    Halves(Box<[Node; 2]>),
    Cofactors(Cofactors),
}

/// A matrix of pieces, in two's complement. Its rows are the product over each prime, and then minus the product.
struct Cofactors {
    rows: Vec<u64>,
    /// The pieces of a row, and the distance to the next.
    width: usize,
    stride: usize,
    reciprocals: Vec<f64>,
    vectors: Option<Vectors>,
}

impl Cofactors {
    fn new(primes: &[WordPrime], product: &BigInt) -> Self {
        let vectors = Vectors::detect()
            .filter(|_| primes.iter().all(|field| field.vectors_if(primes.len() >= VECTOR_PRIMES).is_some()));
        let width = (product.bits() as usize / PIECE_BITS + 1).next_multiple_of(4);
        let stride = if vectors.is_some() { width.next_multiple_of(COLUMNS) } else { width };
        let (mut words, mut rows) =
            (product.magnitude().to_u64_digits(), vec![0; (primes.len() + 1) * stride]);
        for (field, row) in primes.iter().zip(rows.chunks_exact_mut(stride)) {
            let cofactor =
                long::exact_quotient(&words, &[field.modulus()], false).expect("the prime is a factor");
            limbs::cut_pieces(&cofactor.words(), &mut row[..width]);
        }
        words.resize(width * PIECE_BITS / 64, 0);
        limbs::negate(&mut words);
        limbs::cut_pieces(&words, &mut rows[primes.len() * stride..][..width]);
        let reciprocals = primes.iter().map(|field| 1.0 / field.modulus() as f64).collect();
        Self { rows, width, stride, reciprocals, vectors }
    }

    /// The sum of the weights times the cofactors, less a multiple of the product. It is the least such in absolute
    /// value, unless that is within a billionth of half the product.
    fn combination(&self, weights: impl ExactSizeIterator<Item = u64>) -> Integer {
        let count = weights.len();
        limbs::with_zeros(count + 1 + self.width * PIECE_BITS / 64, |room| {
            let ((scalars, words), mut multiple, mut carry) = (room.split_at_mut(count + 1), 0.5, 0);
            for ((scalar, weight), reciprocal) in scalars.iter_mut().zip(weights).zip(&self.reciprocals) {
                (*scalar, multiple) = (weight, multiple + weight as f64 * reciprocal);
            }
            scalars[count] = multiple as u64;
            for first in (0..self.width).step_by(COLUMNS) {
                let sums = &mut [0; COLUMNS][..COLUMNS.min(self.width - first)];
                add_strided_rows(self.vectors, sums, scalars, &self.rows[first..], self.stride);
                limbs::carry_pieces(sums, &mut carry, &mut words[first * PIECE_BITS / 64..]);
            }
            Integer::from_signed_words(words)
        })
    }
}

impl Node {
    fn new(all: &[WordPrime], primes: Range<usize>) -> Self {
        deadline::check();
        if primes.len() > LEAF_PRIMES {
            let middle = primes.start.midpoint(primes.end);
            let halves = [primes.start..middle, middle..primes.end].map(|half| Self::new(all, half));
            let product = long::product(&halves[0].product, &halves[1].product);
            return Self { product, primes, parts: Parts::Halves(Box::new(halves)) };
        }
        let product = product(&all[primes.clone()]);
        Self { parts: Parts::Cofactors(Cofactors::new(&all[primes.clone()], &product)), product, primes }
    }

    /// Appends, for each prime, `outside` times all other primes of this node, modulo that prime.
    fn cofactors(&self, all: &[WordPrime], outside: &BigInt, cofactors: &mut Vec<u64>) {
        deadline::check();
        if let Parts::Halves(halves) = &self.parts {
            for (half, other) in [(&halves[0], &halves[1]), (&halves[1], &halves[0])] {
                let outside = long::div_rem(&long::product(outside, &other.product), &half.product).1;
                half.cofactors(all, &outside, cofactors);
            }
            return;
        }
        let (own, outside) = (&all[self.primes.clone()], outside.clone().into());
        cofactors.extend(own.iter().map(|field| {
            // Four products at a time do not wait for each other.
            let mut products = [field.integer(&outside), 1, 1, 1];
            for (index, other) in
                own.iter().enumerate().filter(|(_, other)| other.modulus() != field.modulus())
            {
                products[index % 4] = field.mul(&products[index % 4], &field.reduce_word(other.modulus()));
            }
            products.iter().fold(1, |all, own| field.mul(&all, own))
        }));
    }

    /// The sum over the primes of a weight times all other primes, up to a multiple of the product.
    fn weighted_cofactors(&self, weight: &impl Fn(usize) -> u64) -> Integer {
        match &self.parts {
            Parts::Cofactors(cofactors) => cofactors.combination(self.primes.clone().map(weight)),
            Parts::Halves(halves) => {
                deadline::check();
                let term = |i: usize| {
                    Integers.mul(&halves[i].weighted_cofactors(weight), &halves[1 - i].product.clone().into())
                };
                Integers.add(&term(0), &term(1))
            }
        }
    }
}

/// Distinct primes, prepared to combine many lists of residues. There is at least one.
pub(crate) struct ChineseRemainders<'a> {
    primes: &'a [WordPrime],
    root: Node,
    /// Modulo each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
}

impl<'a> ChineseRemainders<'a> {
    pub(crate) fn new(primes: &'a [WordPrime]) -> Self {
        let (root, mut inverses) = (Node::new(primes, 0..primes.len()), Vec::new());
        root.cofactors(primes, &1.into(), &mut inverses);
        inverses.iter_mut().zip(primes).for_each(|(inverse, field)| *inverse = field.inv(inverse));
        Self { primes, root, inverses }
    }

    pub(crate) fn modulus(&self) -> &BigInt {
        &self.root.product
    }

    /// The number of least absolute value that is `residue(i)` modulo prime number `i`.
    pub(crate) fn number(&self, residue: impl Fn(usize) -> u64) -> Integer {
        self.balanced(&|i| self.primes[i].mul(&residue(i), &self.inverses[i]))
    }

    fn balanced(&self, weight: &impl Fn(usize) -> u64) -> Integer {
        let sum = self.root.weighted_cofactors(weight);
        if sum.bits() + 1 < self.modulus().bits() { sum } else { sum.balanced(self.modulus()) }
    }

    /// The same for several numbers, whose residues are given by prime.
    pub(crate) fn numbers(&self, residues: &[Vec<u64>]) -> Vec<Integer> {
        if let ([field], [residues]) = (self.primes, residues) {
            let p = field.modulus();
            return residues
                .iter()
                .map(|&r| Integer::from(if r > p / 2 { r.wrapping_sub(p) } else { r } as i64))
                .collect();
        }
        let (count, work) = (residues[0].len(), (residues.len() + 4).pow(2));
        let shares = parallel::map_runs(count, SHARE.min(SHARE * SHARE / work + 1), count * work, |share| {
            deadline::check();
            let weights = |((field, inverse), residues): ((&WordPrime, _), &Vec<u64>)| {
                let mut weights = vec![0; share.len()];
                field.add_multiple(&mut weights, inverse, &residues[share.clone()]);
                weights
            };
            let weights = Vec::from_iter(self.primes.iter().zip(&self.inverses).zip(residues).map(weights));
            let number = |index: usize| match weights.iter().all(|own| own[index] == 0) {
                true => Integer::ZERO,
                false => self.balanced(&|prime| weights[prime][index]),
            };
            Vec::from_iter((0..share.len()).map(number))
        });
        let mut numbers = Vec::with_capacity(count);
        shares.into_iter().for_each(|share| numbers.extend(share));
        numbers
    }
}

#[test]
fn residues_combine_to_the_numbers() {
    let random = &mut crate::base::Random::new(1);
    for (count, bits) in
        [(1, 50), (1, 64), (2, 50), (3, 20), (7, 50), (9, 64), (24, 48), (256, 50), (300, 50), (3000, 50)]
    {
        let mut primes = Vec::from_iter((0..count).map(|_| super::random_prime(bits, random)));
        primes.dedup_by_key(|field| field.modulus());
        let remainders = ChineseRemainders::new(&primes);
        let half: BigInt = remainders.modulus() / 2;
        let fitting = [0.into(), (-1).into(), &half / 3, -&half / 7, -&half, half.clone()].map(Integer::from);
        let numbers: Vec<_> =
            fitting.iter().cycle().take(if count < 100 { 40 } else { 6 }).cloned().collect();
        let found = residues(&primes, &numbers);
        assert!(
            primes
                .iter()
                .zip(&found)
                .all(|(field, own)| own[..6] == fitting.each_ref().map(|n| field.integer(n)))
        );
        assert!(remainders.numbers(&found) == numbers, "{count} primes");
    }
}
