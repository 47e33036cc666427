//! Extensions of a word-size prime field whose elements fit two words.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::binary::Binary;
use super::digits::Digits;
use super::kernels::{portable, vector};
use super::quotient::Quotient;
use super::{Field, FiniteField, FiniteSpec, Integer, Ring, WordPrime, convolution};
use crate::base::Random;

/// Coordinate `i` of an element lies in the `width` bits from `i * width` on.
#[derive(Clone, Debug)]
pub(super) struct PackedExtension {
    base: WordPrime,
    width: usize,
    kind: Kind,
    spec: Arc<FiniteSpec>,
    quotient: Arc<Quotient<WordPrime>>,
}

#[derive(Clone, Debug)]
enum Kind {
    /// Degree 2, with the coordinates of the generator's square.
    Quadratic([u64; 2]),
    Binary(Binary),
    Digits(Arc<Digits>),
}

/// Below this, two words hold any sum of products of coordinates.
const DELAYED_BELOW: u64 = 1 << 32;

#[inline]
fn halves(a: u128) -> [u64; 2] {
    [a as u64, (a >> 64) as u64]
}

#[inline]
fn joined(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl PackedExtension {
    /// None unless the field is a proper extension with elements that fit.
    pub(super) fn new(spec: &FiniteSpec) -> Option<Self> {
        let (p, degree) = (spec.characteristic.to_u64()?, spec.degree());
        let base = WordPrime::new(p);
        let quotient = Quotient::new(base, &spec.modulus);
        let overflow = &quotient.overflow;
        let (width, kind) = match (p, degree) {
            (2, 2..=128) => {
                let overflow = overflow.iter().rev().fold(0, |bits, &c| bits << 1 | u128::from(c));
                (1, Kind::Binary(Binary::new(degree as u32, overflow)))
            }
            (_, 2) => (64, Kind::Quadratic([0, 1].map(|i| overflow.get(i).copied().unwrap_or(0)))),
            (_, 3..) if Digits::holds(p, degree) => {
                (128 / degree, Kind::Digits(Digits::new(&quotient).into()))
            }
            _ => return None,
        };
        Some(Self { base, width, kind, spec: Arc::new(spec.clone()), quotient: Arc::new(quotient) })
    }

    /// The element with these reduced coordinates, lowest first.
    pub(super) fn pack(&self, coordinates: impl Iterator<Item = u64>) -> u128 {
        coordinates.enumerate().fold(0, |packed, (i, c)| packed | u128::from(c) << (i * self.width))
    }

    pub(super) fn unpack(&self, a: u128) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        (0..self.degree()).map(move |i| (a >> (i * self.width)) as u64 & u64::MAX >> (64 - self.width))
    }
}

impl Ring for PackedExtension {
    type Elem = u128;
    /// The three coefficients of a product in a small quadratic field, or what [`Digits`] keeps. Other
    /// fields use only the first.
    type Sum = [u128; 3];

    #[inline]
    fn zero(&self) -> u128 {
        0
    }

    #[inline]
    fn one(&self) -> u128 {
        1
    }

    #[inline]
    fn is_zero(&self, a: &u128) -> bool {
        *a == 0
    }

    fn integer(&self, n: &Integer) -> u128 {
        self.base.integer(n).into()
    }

    #[inline]
    fn add(&self, a: &u128, b: &u128) -> u128 {
        let ([a0, a1], [b0, b1]) = (halves(*a), halves(*b));
        match &self.kind {
            Kind::Quadratic(_) => joined(self.base.add(&a0, &b0), self.base.add(&a1, &b1)),
            Kind::Binary(_) => a ^ b,
            Kind::Digits(digits) => digits.add(*a, *b),
        }
    }

    #[inline]
    fn sub(&self, a: &u128, b: &u128) -> u128 {
        let ([a0, a1], [b0, b1]) = (halves(*a), halves(*b));
        match &self.kind {
            Kind::Quadratic(_) => joined(self.base.sub(&a0, &b0), self.base.sub(&a1, &b1)),
            Kind::Binary(_) => a ^ b,
            Kind::Digits(digits) => digits.sub(*a, *b),
        }
    }

    fn mul(&self, a: &u128, b: &u128) -> u128 {
        let (base, [a0, a1], [b0, b1]) = (&self.base, halves(*a), halves(*b));
        match &self.kind {
            Kind::Quadratic([s0, s1]) if base.modulus() < 1 << 21 => {
                let (top, middle) = (a1 * b1, a0 * b1 + a1 * b0);
                joined(base.reduce_word(a0 * b0 + top * s0), base.reduce_word(middle + top * s1))
            }
            &Kind::Quadratic([s0, s1]) => {
                let top = base.mul(&a1, &b1);
                joined(base.dot(&[a0, top], &[b0, s0]), base.dot(&[a0, a1, top], &[b1, b0, s1]))
            }
            Kind::Binary(binary) => binary.reduce(binary.unreduced(*a, *b)),
            Kind::Digits(digits) => digits.mul(*a, *b),
        }
    }

    fn divide(&self, a: &u128, b: &u128) -> Option<u128> {
        Some(self.mul(a, &self.inv(b)))
    }

    fn characteristic(&self) -> BigUint {
        self.base.characteristic()
    }

    fn word_characteristic(&self) -> Option<u64> {
        Some(self.base.modulus())
    }

    #[inline]
    fn empty_sum(&self) -> [u128; 3] {
        [0; 3]
    }

    #[inline]
    fn add_product(&self, sum: &mut [u128; 3], a: &u128, b: &u128) {
        match &self.kind {
            Kind::Quadratic(_) if self.base.modulus() < DELAYED_BELOW => {
                let ([a0, a1], [b0, b1]) = (halves(*a), halves(*b));
                sum[0] += u128::from(a0 * b0);
                sum[1] += u128::from(a0 * b1) + u128::from(a1 * b0);
                sum[2] += u128::from(a1 * b1);
            }
            Kind::Binary(binary) => sum[0] ^= binary.unreduced(*a, *b),
            Kind::Digits(digits) => digits.add_product(sum, *a, *b),
            _ => sum[0] = self.add(&sum[0], &self.mul(a, b)),
        }
    }

    #[inline]
    fn finish(&self, sum: [u128; 3]) -> u128 {
        match &self.kind {
            Kind::Quadratic(square) if self.base.modulus() < DELAYED_BELOW => {
                let top = self.base.reduce_wide(sum[2]);
                let coordinate = |i: usize| self.base.reduce_wide(sum[i] + u128::from(top * square[i]));
                joined(coordinate(0), coordinate(1))
            }
            Kind::Binary(binary) => binary.reduce(sum[0]),
            Kind::Digits(digits) => digits.finish(sum),
            _ => sum[0],
        }
    }

    fn convolve(&self, a: &[u128], b: &[u128]) -> Vec<u128> {
        let threshold = match self.kind {
            Kind::Quadratic(_) => 192,
            Kind::Binary(_) => 16 * self.degree().pow(2),
            Kind::Digits(ref digits) if digits.is_roomy() => 24 * self.degree(),
            Kind::Digits(_) => 32,
        };
        convolution::coordinates(self, a, b, threshold)
    }
}

impl Field for PackedExtension {
    fn inv(&self, a: &u128) -> u128 {
        let (base, [a0, a1]) = (&self.base, halves(*a));
        match &self.kind {
            Kind::Quadratic([_, trace]) => {
                let conjugate = joined(base.add(&a0, &base.mul(&a1, trace)), base.neg(&a1));
                let norm = self.mul(a, &conjugate) as u64;
                self.mul(&conjugate, &base.inv(&norm).into())
            }
            Kind::Binary(binary) => binary.inv(*a),
            Kind::Digits(_) => self.pack(self.quotient.inv(&self.unpack(*a).collect::<Vec<_>>()).into_iter()),
        }
    }
}

impl FiniteField for PackedExtension {
    fn spec(&self) -> FiniteSpec {
        (*self.spec).clone()
    }

    fn degree(&self) -> usize {
        self.quotient.degree()
    }

    fn random(&self, random: &mut Random) -> u128 {
        self.pack((0..self.degree()).map(|_| self.base.random(random)))
    }

    fn coordinates(&self, a: &u128) -> Vec<Integer> {
        self.unpack(*a).map(Integer::from).collect()
    }

    fn element(&self, coordinates: &[Integer]) -> u128 {
        self.pack(coordinates.iter().map(|c| self.base.integer(c)))
    }

    fn progression_sums(&self, values: &mut [u128], ratios: &[u128], sums: &mut [u128]) {
        if let Kind::Quadratic(square) = self.kind
            && self.base.modulus() < vector::SMALL_BELOW
            && let Some(vectors) = self.base.vectors_if(values.len() >= 4 && values.len() * sums.len() >= 32)
        {
            vector::quadratic_progression_sums(vectors, &self.base, square, values, ratios, sums);
        } else {
            portable::progression_sums(self, values, ratios, sums);
        }
    }
}
