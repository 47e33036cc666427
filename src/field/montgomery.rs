//! GF(p) for primes of several words, in Montgomery form.

use num_bigint::BigUint;
use num_integer::Integer as _;

use super::limbs::{self, Limbs};
use super::{Field, FiniteField, FiniteSpec, Integer, Ring, convolution};
use crate::base::Random;

/// The length from which dense polynomials are multiplied as integers, for up to four words and for more.
const KRONECKER: [usize; 2] = [64, 40];

/// Primes of up to 256 bits, without allocation.
pub(super) type WidePrime = Montgomery<[u64; 4]>;

/// A residue `a` is held as `a * R mod p`, where `R` is 2 to the number of bits in `L`.
#[derive(Clone, Debug)]
pub(super) struct Montgomery<L> {
    p: L,
    /// `-1 / p` modulo 2^64.
    clearing: u64,
    one: L,
    r_squared: L,
}

impl<L: Limbs> Montgomery<L> {
    /// `p` is odd and fits `L`. All but inversion also works if it is composite.
    pub(super) fn new(p: &BigUint) -> Self {
        let words: L = limbs::from_big(p, p.iter_u64_digits().len());
        let (length, low) = (words.as_ref().len(), words.as_ref()[0]);
        let inverse = (0..5).fold(low, |x, _| x.wrapping_mul(2_u64.wrapping_sub(low.wrapping_mul(x))));
        let power_of_r =
            |n: usize| limbs::from_big(&((BigUint::from(1_u8) << (64 * length * n)) % p), length);
        Self { p: words, clearing: inverse.wrapping_neg(), one: power_of_r(1), r_squared: power_of_r(2) }
    }

    /// Words per element.
    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        self.p.as_ref().len()
    }

    #[inline(always)]
    fn word(&self, value: u64) -> L {
        let mut words = L::zeroed(self.length());
        words.as_mut()[0] = value;
        words
    }

    /// Reduces a number below `2p`, whose bit beyond the last word is `carry`.
    #[inline(always)]
    fn settle(&self, mut a: L, carry: bool) -> L {
        let borrow = limbs::subtract(a.as_mut(), self.p.as_ref());
        limbs::add_if(a.as_mut(), self.p.as_ref(), borrow && !carry);
        a
    }

    /// `wide / R mod p`, for `wide < p * R`.
    #[inline(always)]
    fn divide_by_r(&self, mut wide: L::Wide) -> L {
        let (wide, n) = (wide.as_mut(), self.length());
        let mut carry = false;
        for i in 0..n {
            let multiplier = wide[i].wrapping_mul(self.clearing);
            let high = limbs::add_row(&mut wide[i..i + n], self.p.as_ref(), multiplier);
            (wide[i + n], carry) = limbs::add_words(wide[i + n], high, carry);
        }
        let mut high = L::zeroed(n);
        high.as_mut().copy_from_slice(&wide[n..2 * n]);
        self.settle(high, carry)
    }

    /// Divides the non-zero `number` by its power of two, and the residue `cofactor` by the same.
    fn halve_until_odd(&self, number: &mut L, cofactor: &mut L) {
        while number.as_ref()[0] & 1 == 0 {
            let shift = number.as_ref()[0].trailing_zeros().min(63);
            let multiplier = cofactor.as_ref()[0].wrapping_mul(self.clearing) & ((1 << shift) - 1);
            let high = limbs::add_row(cofactor.as_mut(), self.p.as_ref(), multiplier);
            limbs::shift_down(cofactor.as_mut(), high, shift);
            limbs::shift_down(number.as_mut(), 0, shift);
        }
    }
}

impl<L: Limbs> Ring for Montgomery<L> {
    type Elem = L;
    type Sum = L::Wide;

    #[inline]
    fn zero(&self) -> L {
        L::zeroed(self.length())
    }

    #[inline]
    fn one(&self) -> L {
        self.one.clone()
    }

    #[inline]
    fn is_zero(&self, a: &L) -> bool {
        a.as_ref().iter().all(|&word| word == 0)
    }

    fn integer(&self, n: &Integer) -> L {
        let magnitude = match n {
            Integer::Small(n) => self.word(n.unsigned_abs()),
            Integer::Large(n) if n.bits() <= 64 * self.length() as u64 => {
                limbs::from_big(n.magnitude(), self.length())
            }
            Integer::Large(n) => {
                limbs::from_big(&n.magnitude().mod_floor(&self.characteristic()), self.length())
            }
        };
        let residue = self.mul(&magnitude, &self.r_squared);
        if n.is_negative() { self.neg(&residue) } else { residue }
    }

    #[inline]
    fn add(&self, a: &L, b: &L) -> L {
        let mut sum = a.clone();
        let carry = limbs::add_if(sum.as_mut(), b.as_ref(), true);
        self.settle(sum, carry)
    }

    #[inline]
    fn sub(&self, a: &L, b: &L) -> L {
        let mut difference = a.clone();
        let borrow = limbs::subtract(difference.as_mut(), b.as_ref());
        limbs::add_if(difference.as_mut(), self.p.as_ref(), borrow);
        difference
    }

    /// One of the operands may be unreduced.
    fn mul(&self, a: &L, b: &L) -> L {
        self.divide_by_r(limbs::product(a, b))
    }

    fn divide(&self, a: &L, b: &L) -> Option<L> {
        Some(self.mul(a, &self.inv(b)))
    }

    fn characteristic(&self) -> BigUint {
        limbs::to_big(self.p.as_ref())
    }

    fn word_characteristic(&self) -> Option<u64> {
        let words = self.p.as_ref();
        words[1..].iter().all(|&word| word == 0).then_some(words[0])
    }

    #[inline]
    fn empty_sum(&self) -> L::Wide {
        L::zeroed_wide(self.length())
    }

    fn add_product(&self, sum: &mut L::Wide, a: &L, b: &L) {
        let (words, n, mut carry) = (sum.as_mut(), self.length(), false);
        for (i, &multiplier) in a.as_ref().iter().enumerate() {
            let high = limbs::add_row(&mut words[i..i + n], b.as_ref(), multiplier);
            (words[i + n], carry) = limbs::add_words(words[i + n], high, carry);
        }
        words[2 * n] += u64::from(carry);
    }

    fn finish(&self, mut sum: L::Wide) -> L {
        let (words, n) = (sum.as_mut(), self.length());
        if words[2 * n] != 0 || !limbs::is_below(&words[n..2 * n], self.p.as_ref()) {
            let mut high = self.zero();
            high.as_mut().copy_from_slice(&words[n..2 * n]);
            let mut reduced = self.mul(&high, &self.one);
            if words[2 * n] != 0 {
                reduced = self.add(&reduced, &self.mul(&self.word(words[2 * n]), &self.r_squared));
            }
            words[n..2 * n].copy_from_slice(reduced.as_ref());
        }
        self.divide_by_r(sum)
    }

    fn convolve(&self, a: &[L], b: &[L]) -> Vec<L> {
        if a.len().min(b.len()) < KRONECKER[usize::from(self.length() > 4)] {
            return convolution::karatsuba(self, a, b, convolution::KARATSUBA);
        }
        // The forms multiply as integers, and each coefficient is then a sum of products like any other.
        let width = 2 * self.characteristic().bits() as usize + a.len().min(b.len()).ilog2() as usize + 1;
        let product = convolution::packed_naturals(
            &a.iter().map(L::as_ref).collect::<Vec<_>>(),
            &b.iter().map(L::as_ref).collect::<Vec<_>>(),
            width.div_ceil(64),
        );
        let coefficient = |words: &[u64]| {
            let mut sum = self.empty_sum();
            sum.as_mut()[..words.len()].copy_from_slice(words);
            self.finish(sum)
        };
        product.chunks(width.div_ceil(64)).map(coefficient).collect()
    }
}

impl<L: Limbs> Field for Montgomery<L> {
    /// The binary Euclidean algorithm. Each cofactor is its number times `R^2 / a`.
    fn inv(&self, a: &L) -> L {
        assert!(!self.is_zero(a), "only a unit has an inverse");
        if *a == self.one {
            return a.clone();
        }
        let (mut odd, mut odd_cofactor) = (self.p.clone(), self.zero());
        let (mut other, mut other_cofactor) = (a.clone(), self.r_squared.clone());
        while !self.is_zero(&other) {
            self.halve_until_odd(&mut other, &mut other_cofactor);
            if limbs::is_below(other.as_ref(), odd.as_ref()) {
                std::mem::swap(&mut odd, &mut other);
                std::mem::swap(&mut odd_cofactor, &mut other_cofactor);
            }
            limbs::subtract(other.as_mut(), odd.as_ref());
            other_cofactor = self.sub(&other_cofactor, &odd_cofactor);
        }
        odd_cofactor
    }
}

impl<L: Limbs> FiniteField for Montgomery<L> {
    fn spec(&self) -> FiniteSpec {
        FiniteSpec::prime(self.characteristic())
    }

    fn degree(&self) -> usize {
        1
    }

    fn random(&self, random: &mut Random) -> L {
        let p = self.p.as_ref();
        let top = p.iter().rposition(|&word| word != 0).expect("a prime is not zero");
        let mut element = self.zero();
        loop {
            element.as_mut()[..=top].fill_with(|| random.word());
            element.as_mut()[top] >>= p[top].leading_zeros();
            if limbs::is_below(element.as_ref(), p) {
                return element;
            }
        }
    }

    fn coordinates(&self, a: &L) -> Vec<Integer> {
        vec![limbs::to_big(self.mul(a, &self.word(1)).as_ref()).into()]
    }

    fn element(&self, coordinates: &[Integer]) -> L {
        coordinates.first().map_or_else(|| self.zero(), |n| self.integer(n))
    }
}
