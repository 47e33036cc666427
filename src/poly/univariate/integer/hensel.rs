//! Hensel lifting along a tree of products, one word-size digit at a time.
//!
//! Linear lifting needs no large integers, and can stop and go on at any precision without waste.

use super::digits::{DIGIT_BITS, DigitProducts};
use super::exact::image;
use super::expansion::Digits;
use super::local::Local;
use crate::arith::field::{Ring, WordPrime};
use crate::arith::{BigInt, Integer};
use crate::base::{Result, deadline, limits};
use crate::poly::univariate::arithmetic::trimmed;
use crate::poly::univariate::{add, div_rem, inverse_mod, mul, product, quotient, rem, sub};

/// The p-adic factors of a polynomial. All are monic but the last, which has its leading coefficient.
pub(super) struct Lifting {
    /// Residues modulo the base of the digits, a power of the prime.
    ring: WordPrime,
    /// The polynomial without the digits that have been lifted.
    undone: Digits,
    length: usize,
    digits: usize,
    root: Node,
}

enum Node {
    /// The digits of one factor.
    Leaf(Vec<Vec<u64>>),
    Product(Box<Product>),
}

/// A product `a * b` with a monic `a`.
struct Product {
    /// The first digits.
    a: Vec<u64>,
    b: Vec<u64>,
    /// The inverse of `b` modulo `a`.
    inverse: Vec<u64>,
    products: DigitProducts,
    /// What the digits so far carry into the next one.
    carries: Vec<i128>,
    children: [Node; 2],
}

impl Lifting {
    pub(super) fn new(f: &[Integer], local: &Local) -> Self {
        let p = local.field.modulus();
        let ring = WordPrime::new(p.pow((1_u64 << DIGIT_BITS).ilog(p)));
        let mut undone = Digits::new(ring.modulus(), f);
        let root =
            Node::new(&ring, &local.field, &local.local_factors, image(&ring, f), &undone.next_digits());
        Self { ring, undone, length: f.len(), digits: 1, root }
    }

    /// Lifts until the modulus has about `bits` bits or more. Returns it, and all factors but the last.
    pub(super) fn lift(&mut self, bits: u64) -> Result<(BigInt, Vec<Vec<Integer>>)> {
        let base = self.ring.modulus();
        let digits = self.digits.max(bits.div_ceil(base.ilog2().into()) as usize);
        limits::lifted_words(digits.saturating_mul(self.length))?;
        while self.digits < digits {
            self.root.lift(&self.ring, &self.undone.next_digits());
            self.digits += 1;
        }
        let mut leaves = Vec::new();
        self.root.leaves(&mut leaves);
        leaves.pop();
        let assemble = |digits: &[Vec<u64>], k: usize| {
            deadline::check();
            let horner = |high: BigInt, digit: &Vec<u64>| high * base + digit.get(k).copied().unwrap_or(0);
            Integer::from(digits.iter().rev().fold(BigInt::ZERO, horner))
        };
        let factors = leaves.iter().map(|digits| (0..digits[0].len()).map(|k| assemble(digits, k)).collect());
        Ok((BigInt::from(base).pow(digits as u32), factors.collect()))
    }
}

fn signed(digit: &[u64]) -> Vec<i64> {
    digit.iter().map(|&c| c as i64).collect()
}

impl Node {
    /// `whole` is the product of the local factors in the ring, and congruent to its first `digit`.
    fn new(
        ring: &WordPrime,
        field: &WordPrime,
        local_factors: &[Vec<u64>],
        whole: Vec<u64>,
        digit: &[i64],
    ) -> Self {
        if local_factors.len() == 1 {
            return Self::Leaf(vec![whole]);
        }
        deadline::check();
        let mut degree = 0;
        let below_half = local_factors.iter().take_while(|local_factor| {
            degree += local_factor.len() - 1;
            2 * degree < whole.len()
        });
        let (left, right) = local_factors.split_at(below_half.count().max(1));
        let mut a = product(field, left);
        let residues: Vec<_> = whole.iter().map(|&c| field.reduce_word(c)).collect();
        let mut inverse =
            inverse_mod(field, &quotient(field, &residues, &a), &a).expect("the pieces are coprime");
        // Newton's iteration goes from the prime to its power.
        let (mut b, mut error) = div_rem(ring, &whole, &a);
        let mut precision = field.modulus();
        while precision < ring.modulus() {
            let times = |x: &[u64], y: &[u64], a: &[u64]| rem(ring, &mul(ring, x, y), a);
            a = add(ring, &a, &times(&error, &inverse, &a));
            (b, error) = div_rem(ring, &whole, &a);
            inverse = times(&inverse, &sub(ring, &[2], &times(&inverse, &b, &a)), &a);
            precision = precision.saturating_mul(precision);
        }
        let children = [(left, &a), (right, &b)]
            .map(|(local_factors, part)| Self::new(ring, field, local_factors, part.clone(), &signed(part)));
        let mut products = DigitProducts::new([a.len(), b.len()]);
        products.push([&a, &b]);
        let carries = digit.iter().map(|&c| -i128::from(c)).collect();
        let mut node = Product { a, b, inverse, products, carries, children };
        node.carry(ring);
        Self::Product(Box::new(node))
    }

    /// Finds the next digit of every factor from that of their product.
    fn lift(&mut self, ring: &WordPrime, digit: &[i64]) {
        match self {
            Self::Leaf(digits) => digits.push(digit.iter().map(|&c| c as u64).collect()),
            Self::Product(node) => node.lift(ring, digit),
        }
    }

    fn leaves<'a>(&'a self, leaves: &mut Vec<&'a [Vec<u64>]>) {
        match self {
            Self::Leaf(digits) => leaves.push(digits),
            Self::Product(node) => node.children.iter().for_each(|child| child.leaves(leaves)),
        }
    }
}

impl Product {
    fn lift(&mut self, ring: &WordPrime, digit: &[i64]) {
        deadline::check();
        self.carries.iter_mut().zip(digit).for_each(|(sum, &c)| *sum -= i128::from(c));
        self.products.add_inner(&mut self.carries);
        // A sum is above minus twice the base.
        let residue =
            |&sum: &i128| ring.neg(&ring.reduce_wide((sum + 2 * i128::from(ring.modulus())) as u128));
        let error = trimmed(ring, self.carries.iter().map(residue).collect());
        let a_digit = rem(ring, &mul(ring, &rem(ring, &error, &self.a), &self.inverse), &self.a);
        let b_digit = quotient(ring, &sub(ring, &error, &mul(ring, &a_digit, &self.b)), &self.a);
        self.products.push([&a_digit, &b_digit]);
        self.carry(ring);
        self.children[0].lift(ring, &signed(&a_digit));
        self.children[1].lift(ring, &signed(&b_digit));
    }

    /// Completes the sums of the newest digit, which makes them multiples of the base, and divides them.
    fn carry(&mut self, ring: &WordPrime) {
        self.products.add_outer(&mut self.carries);
        let base = i128::from(ring.modulus());
        let inverse = (0..6).fold(base, |x, _| x.wrapping_mul(2_i128.wrapping_sub(base.wrapping_mul(x))));
        self.carries.iter_mut().for_each(|sum| *sum = sum.wrapping_mul(inverse));
    }
}
