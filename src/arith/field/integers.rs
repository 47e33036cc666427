//! The ring Z.

use std::borrow::Cow;

use super::convolution::schoolbook;
use super::integer_sum::IntegerSum;
use super::remainders::{ChineseRemainders, residues};
use super::{Ring, fourier_count, fourier_primes, lehmer, long};
use crate::arith::Integer::{Large, Small};
use crate::arith::limbs::{self, WordDivisor};
use crate::arith::{BigUint, Euclid, Integer};
use crate::base::{deadline, parallel};

/// The length from which polynomials over Z are packed into integers.
const INTEGER_KRONECKER: usize = 12;
/// From this length on they are multiplied modulo primes instead, if the product's coefficients have at most so many bits.
const MULTIMODULAR: usize = 64;
const MULTIMODULAR_BITS: usize = 3000;

impl Integer {
    /// The quotient by a divisor.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        Integers.divide(self, divisor).expect("the caller gives a divisor")
    }

    /// The quotient, rounded toward zero, and the remainder. The divisor is from 1 to 2^63.
    pub(crate) fn div_rem_word(&self, divisor: u64) -> (Self, i64) {
        long::check_deadline(self.bits());
        let (own, divisor, mut rest) = (self.words(), WordDivisor::new(divisor), 0);
        let quotient = limbs::with_zeros(own.len(), |quotient| {
            for (quotient, &word) in quotient.iter_mut().zip(&*own).rev() {
                (*quotient, rest) = divisor.div_rem(limbs::joined(&[word, rest]));
            }
            Self::from_words(self.is_negative(), quotient)
        });
        (quotient, if self.is_negative() { -(rest as i64) } else { rest as i64 })
    }

    /// The least common multiple of positive numbers.
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { Integers.mul(self, &other.over(&other.gcd(self))) }
    }

    /// The non-negative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) => {
                // In the search for a content, the first mostly divides the second.
                let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
                a.gcd(&b.checked_rem(a).unwrap_or(b)).into()
            }
            (Small(0), Large(a)) | (Large(a), Small(0)) => Self::from_words(false, a.words()),
            (Large(a), Large(b)) => lehmer::natural_gcd(a.words(), b.words()),
            (Small(a), long) | (long, Small(a)) => {
                Small(long.div_rem_word(a.unsigned_abs()).1).gcd(&Small(*a))
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Integers;

/// The result of an operation, if words hold it and its operands.
#[inline(always)]
fn on_words(a: &Integer, b: &Integer, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Integer> {
    let (&Small(a), &Small(b)) = (a, b) else { return None };
    operation(a, b).map(Small)
}

/// `a + b`, or `a - b`, where a word may not hold that.
#[inline(never)]
fn large_sum(a: &Integer, b: &Integer, subtracts: bool) -> Integer {
    let mut operands = [(a.words(), a.is_negative()), (b.words(), b.is_negative() != subtracts)];
    if limbs::compare(&operands[0].0, &operands[1].0).is_lt() {
        operands.swap(0, 1);
    }
    let [(larger, is_negative), (smaller, other_sign)] = operands;
    limbs::with_zeros(larger.len() + 1, |sum| {
        if is_negative == other_sign {
            sum[..smaller.len()].copy_from_slice(&smaller);
            sum[larger.len()] = limbs::add_if(sum, &larger, true).into();
        } else {
            sum[..larger.len()].copy_from_slice(&larger);
            let borrow = limbs::subtract(sum, &smaller);
            limbs::subtract_word(&mut sum[smaller.len()..], borrow.into());
        }
        Integer::from_words(is_negative, sum)
    })
}

#[inline(never)]
fn large_product(a: &Integer, b: &Integer) -> Integer {
    if let (Small(a), Small(b)) = (a, b) {
        return (i128::from(*a) * i128::from(*b)).into();
    }
    long::with_product(&a.words(), &b.words(), |words| {
        Integer::from_words(a.is_negative() != b.is_negative(), words)
    })
}

/// The value of `a` at `2^width`, which exceeds every coefficient.
fn pack(a: &[Integer], width: usize) -> Integer {
    let mut by_sign = [(); 2].map(|()| vec![0_u64; a.len() * width / 64 + 2]);
    for (k, c) in a.iter().enumerate() {
        let (words, start) = (&mut by_sign[usize::from(c.is_negative())], k * width);
        for (i, &word) in c.words().iter().enumerate() {
            let shifted = u128::from(word) << (start % 64);
            words[start / 64 + i] |= shifted as u64;
            words[start / 64 + i + 1] |= (shifted >> 64) as u64;
        }
    }
    let [positive, negative] = &mut by_sign;
    limbs::subtract(positive, negative);
    Integer::from_signed_words(positive)
}

/// The `len` balanced digits of a natural number in base `2^width`.
fn unpack(words: &[u64], width: usize, len: usize) -> impl Iterator<Item = Integer> {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    let window = move |bit: usize| ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64;
    let (mut borrowed, mut digit) = (false, Vec::new());
    (0..len).map(move |k| {
        // Each digit is read in two's complement, with a further word for its sign, and gets what the last has borrowed.
        let (start, unused) = (k * width, width.next_multiple_of(64) - width);
        digit.clear();
        digit.extend((0..width).step_by(64).map(|bit| window(start + bit)));
        let top = (digit.pop().expect("the width is positive") << unused) as i64 >> unused;
        digit.extend([top as u64, (top >> 63) as u64]);
        let mut carry = std::mem::replace(&mut borrowed, top < 0);
        digit.iter_mut().for_each(|word| (*word, carry) = word.overflowing_add(carry.into()));
        Integer::from_signed_words(&mut digit)
    })
}

/// The product modulo Fourier primes. Its coefficients have at most `width` bits, with their signs.
fn by_primes(a: &[Integer], b: &[Integer], width: usize) -> Vec<Integer> {
    let primes = fourier_primes(fourier_count(width as f64));
    let (left, right) = (residues(&primes, a), (!std::ptr::eq(a, b)).then(|| residues(&primes, b)));
    let products = parallel::map(primes.len(), 50 * primes.len() * (a.len() + b.len()), |index| {
        primes[index].convolve(&left[index], &right.as_ref().unwrap_or(&left)[index])
    });
    drop((left, right));
    ChineseRemainders::new(&primes).numbers(&products)
}

impl Ring for Integers {
    type Elem = Integer;
    type Sum = IntegerSum;
    const IS_FINITE: bool = false;
    const HAS_FAST_CONVOLUTION: bool = true;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    #[inline]
    fn is_zero(&self, a: &Integer) -> bool {
        matches!(a, Small(0))
    }

    fn integer(&self, n: &Integer) -> Integer {
        n.clone()
    }

    #[inline(always)]
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        on_words(a, b, i64::checked_add).unwrap_or_else(|| large_sum(a, b, false))
    }

    #[inline(always)]
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        on_words(a, b, i64::checked_sub).unwrap_or_else(|| large_sum(a, b, true))
    }

    #[inline]
    fn neg(&self, a: &Integer) -> Integer {
        on_words(&Integer::ZERO, a, i64::checked_sub)
            .unwrap_or_else(|| Integer::from_words(!a.is_negative(), &a.words()))
    }

    #[inline(always)]
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        on_words(a, b, i64::checked_mul).unwrap_or_else(|| large_product(a, b))
    }

    #[inline]
    fn divide(&self, a: &Integer, b: &Integer) -> Option<Integer> {
        match (a, b) {
            (Small(0), _) => Some(Integer::ZERO),
            (_, Small(-1)) => Some(self.neg(a)),
            (Small(a), Small(b)) => (a % b == 0).then(|| Small(a / b)),
            _ => long::exact_quotient(&a.words(), &b.words(), a.is_negative() != b.is_negative()),
        }
    }

    #[inline]
    fn length(&self, a: &Integer) -> usize {
        a.words().len()
    }

    /// A long number has a word for its sign, and the allocator takes about two more.
    #[inline]
    fn bytes(&self, a: &Integer) -> usize {
        size_of::<Integer>() + if let Large(n) = a { 8 * (n.words().len() + 3) } else { 0 }
    }

    fn magnitude(&self, elements: &[Integer]) -> f64 {
        let (mut word, mut bits) = (1, 0);
        for element in elements {
            match element {
                Small(n) => word = n.unsigned_abs().max(word),
                Large(_) => bits = element.bits().max(bits),
            }
        }
        (word as f64).log2().max(bits as f64)
    }

    #[inline]
    fn as_word(&self, a: &Integer) -> Option<i64> {
        if let Small(word) = a { Some(*word) } else { None }
    }

    fn as_integers<'a>(&self, elements: &'a [Integer]) -> Option<Cow<'a, [Integer]>> {
        Some(Cow::Borrowed(elements))
    }

    fn elements(&self, integers: Vec<Integer>) -> Vec<Integer> {
        integers
    }

    /// Compares them modulo 2^64, so the length of the numbers does not matter.
    #[inline]
    fn may_have_equal_products(&self, first: [&Integer; 2], second: [&Integer; 2]) -> bool {
        let low_word = |n: &Integer| match n {
            Small(n) => *n as u64,
            Large(long) => long.words()[0].wrapping_mul(if n.is_negative() { u64::MAX } else { 1 }),
        };
        let product = |[a, b]: [&Integer; 2]| low_word(a).wrapping_mul(low_word(b));
        product(first) == product(second)
    }

    fn characteristic(&self) -> BigUint {
        BigUint::ZERO
    }

    #[inline]
    fn empty_sum(&self) -> IntegerSum {
        IntegerSum::default()
    }

    #[inline]
    fn add_product(&self, sum: &mut IntegerSum, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
    }

    #[inline(always)]
    fn finish(&self, sum: IntegerSum) -> Integer {
        sum.total()
    }

    #[inline(always)]
    fn minus_sum(&self, a: &Integer, sum: IntegerSum) -> Integer {
        sum.taken_from(a)
    }

    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let shorter = a.len().min(b.len());
        if shorter < INTEGER_KRONECKER {
            return schoolbook(self, a, b);
        }
        deadline::check();
        let [a_bits, b_bits] = [a, b].map(|a| Integer::height(a) as usize);
        let width = a_bits + b_bits + shorter.ilog2() as usize + 2;
        // Packing pads both operands to the width of the product, and word-size products are cheap as they are.
        if shorter < 64 && (width <= 127 || a_bits.min(b_bits) * shorter < 4 * width) {
            return schoolbook(self, a, b);
        }
        if shorter >= MULTIMODULAR && width <= MULTIMODULAR_BITS {
            return by_primes(a, b, width);
        }
        let (x, y) = (pack(a, width), pack(b, width));
        let product = self.mul(&x, &y);
        let signed = |c| if product.is_negative() { self.neg(&c) } else { c };
        unpack(&product.words(), width, a.len() + b.len() - 1).map(signed).collect()
    }
}

#[test]
fn every_operation_agrees_with_the_library() {
    use crate::arith::{BigInt, Zero};

    let random = &mut crate::base::Random::new(1);
    // Runs of zeros and ones make carries likely.
    let mut number = || {
        let len = [1, 1, 2, 2, 3, 5, 14, 40][random.below(8) as usize];
        let word = |_| [0, 1, 1 << 63, u64::MAX, random.word()][random.below(5) as usize];
        BigInt::from(limbs::to_big(&Vec::from_iter((0..len).map(word)))) * (1 - 2 * random.below(2) as i64)
    };
    for _ in 0..20_000 {
        let (a, b) = (number(), number());
        let [x, y] = [&a, &b].map(|n| Integer::from(n.clone()));
        assert_eq!((x.big(), x.bits(), x.cmp(&y)), (a.clone(), a.bits(), a.cmp(&b)));
        assert_eq!(Integers.add(&x, &y), (&a + &b).into());
        assert_eq!(Integers.sub(&x, &y), (&a - &b).into());
        assert_eq!(Integers.mul(&x, &y), (&a * &b).into());
        assert_eq!(x.gcd(&y), a.gcd(&b).into());
        for dividend in [a.clone(), &a * &b, &a * &b + number()].into_iter().filter(|_| !b.is_zero()) {
            let expected = (&dividend % &b).is_zero().then(|| (&dividend / &b).into());
            assert_eq!(Integers.divide(&dividend.into(), &y), expected);
        }
    }
}
