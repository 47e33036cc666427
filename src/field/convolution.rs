//! Products of dense polynomials: schoolbook, Karatsuba, transforms and Kronecker substitution.
//!
//! Operands are never empty, and a product has `a.len() + b.len() - 1` coefficients.

use num_bigint::{BigInt, BigUint, Sign};

use super::limbs::to_big;
use super::{FiniteField, Integer, Integers, Multiplier, Ring, WordPrime, ntt};
use crate::base::deadline;

/// The length from which Karatsuba's method serves a ring whose products cost far more than its sums.
pub(super) const KARATSUBA: usize = 32;
/// The same for word-size residues, where it only serves lengths beyond the transforms.
const WORD_KARATSUBA: usize = 128;
/// The length from which transforms modulo one, two and three primes are faster still.
const TRANSFORM: [usize; 3] = [40, 80, 128];
/// The length in words from which transforms multiply integers faster than the library does.
pub(super) const INTEGER_TRANSFORM: usize = 200;
/// The length from which polynomials over Z are packed into integers.
const INTEGER_KRONECKER: usize = 12;

/// The quadratic product, with one reduction per coefficient.
fn schoolbook<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    (0..a.len() + b.len() - 1).map(|power| ring.product_coefficient(a, b, power)).collect()
}

fn add_into<R: Ring>(ring: &R, target: &mut [R::Elem], source: &[R::Elem]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target = ring.add(target, source));
}

/// Cuts the longer operand into pieces of `len` coefficients.
fn by_pieces<R: Ring>(ring: &R, long: &[R::Elem], short: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut product = vec![ring.zero(); long.len() + short.len() - 1];
    for (index, piece) in long.chunks(len).enumerate() {
        add_into(ring, &mut product[index * len..], &ring.convolve(piece, short));
    }
    product
}

/// Karatsuba's method if both operands have at least `threshold` coefficients.
#[inline]
pub(super) fn karatsuba<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], threshold: usize) -> Vec<R::Elem> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() < threshold { schoolbook(ring, a, b) } else { karatsuba_step(ring, long, short) }
}

fn karatsuba_step<R: Ring>(ring: &R, long: &[R::Elem], short: &[R::Elem]) -> Vec<R::Elem> {
    deadline::check();
    let half = long.len().div_ceil(2);
    if short.len() <= half {
        return by_pieces(ring, long, short, short.len());
    }
    let folded = |a: &[R::Elem]| {
        let mut sum = a[..half].to_vec();
        add_into(ring, &mut sum, &a[half..]);
        sum
    };
    let mut middle = ring.convolve(&folded(long), &folded(short));
    let (mut product, high) =
        (ring.convolve(&long[..half], &short[..half]), ring.convolve(&long[half..], &short[half..]));
    for part in [&product, &high] {
        middle.iter_mut().zip(part).for_each(|(middle, part)| *middle = ring.sub(middle, part));
    }
    product.push(ring.zero());
    product.extend(high);
    add_into(ring, &mut product[half..], &middle);
    product
}

/// The transforms for sums of `terms` products modulo a word, if they are the fastest way.
fn transforms_for(ring: &WordPrime, terms: usize) -> Option<&'static [ntt::Transform]> {
    if !(TRANSFORM[0]..ntt::MOST_TERMS).contains(&terms) {
        return None;
    }
    let transforms = ntt::transforms(2 * (ring.modulus().ilog2() + 1) + terms.ilog2() + 1);
    (terms >= TRANSFORM[transforms.len() - 1]).then_some(transforms)
}

/// The product modulo a word.
pub(super) fn words(ring: &WordPrime, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let Some(transforms) = transforms_for(ring, short.len()) else {
        return karatsuba(ring, a, b, WORD_KARATSUBA);
    };
    let piece_size = 4 * short.len().next_power_of_two();
    if long.len() > 2 * piece_size {
        return by_pieces(ring, long, short, piece_size + 1 - short.len());
    }
    ntt::reduce_digits(ring, ntt::product(transforms, a, b))
}

/// [`Ring::multiplier`] by whole products.
pub(super) fn plain_multiplier<R: Ring>(ring: &R, b: Vec<R::Elem>, len: usize) -> Multiplier<'_, R> {
    Box::new(move |a| {
        let mut product = ring.convolve(a, &b);
        let wrapped = product.split_off(len.min(product.len()));
        product.resize(len, ring.zero());
        add_into(ring, &mut product, &wrapped);
        product
    })
}

/// [`Ring::multiplier`] that transforms `b` once.
pub(super) fn word_multiplier(ring: &WordPrime, b: Vec<u64>, len: usize) -> Multiplier<'_, WordPrime> {
    let Some(transforms) = transforms_for(ring, b.len()) else { return plain_multiplier(ring, b, len) };
    let fixed: Vec<_> =
        transforms.iter().map(|transform| transform.forward(&b, ntt::transform_len(len))).collect();
    Box::new(move |a| {
        let rows = ntt::mixed_radix(transforms, |index| {
            let mut values = transforms[index].forward(a, fixed[index].len());
            transforms[index].field.mul_each(&mut values, &fixed[index]);
            let mut product = transforms[index].inverse(values);
            product.truncate(len);
            product
        });
        ntt::reduce_digits(ring, rows)
    })
}

/// The words of a product of natural numbers.
pub(super) fn natural_product(a: &BigUint, b: &BigUint) -> Vec<u64> {
    if a.bits().min(b.bits()) < 64 * INTEGER_TRANSFORM as u64 {
        return (a * b).to_u64_digits();
    }
    if a.bits().min(b.bits()) >= 64 * ntt::MOST_TERMS as u64 {
        let cut = a.bits() / 2;
        let high = a >> cut;
        let [low, high] = [a - (&high << cut), high].map(|part| to_big(&natural_product(&part, b)));
        return (low + (high << cut)).to_u64_digits();
    }
    let (mut a, b, transforms) = (a.to_u64_digits(), b.to_u64_digits(), ntt::transforms(149));
    // The product needs one more word for the last carry.
    a.push(0);
    let rows = ntt::product(transforms, &a, &b);
    let radix = |i: usize| u128::from(transforms[i].field.modulus());
    let mut carry = 0;
    let word = |k: usize| {
        let upper = u128::from(rows[2][k]) * radix(1) + u128::from(rows[1][k]);
        let low = u128::from(upper as u64) * radix(0) + u128::from(rows[0][k]) + carry;
        carry = (upper >> 64) * radix(0) + (low >> 64);
        low as u64
    };
    (0..rows[0].len()).map(word).collect()
}

/// The product of two polynomials whose coefficients are natural numbers in words. Each coefficient of the
/// result has `stride` words, which must hold it.
pub(super) fn packed_naturals(a: &[&[u64]], b: &[&[u64]], stride: usize) -> Vec<u64> {
    let [x, y] = [a, b].map(|a| {
        let mut packed = vec![0; a.len() * stride];
        for (place, words) in packed.chunks_exact_mut(stride).zip(a) {
            place.iter_mut().zip(*words).for_each(|(place, word)| *place = *word);
        }
        to_big(&packed)
    });
    let mut product = natural_product(&x, &y);
    product.resize((a.len() + b.len() - 1) * stride, 0);
    product
}

/// The value of `a` at `2^width`, which exceeds every coefficient.
fn pack(a: &[Integer], width: usize) -> BigInt {
    let mut by_sign = [(); 2].map(|()| vec![0_u64; a.len() * width / 64 + 2]);
    for (k, c) in a.iter().enumerate() {
        let (words, start) = (&mut by_sign[usize::from(c.is_negative())], k * width);
        let mut place = |(i, word): (usize, u64)| {
            let shifted = u128::from(word) << (start % 64);
            words[start / 64 + i] |= shifted as u64;
            words[start / 64 + i + 1] |= (shifted >> 64) as u64;
        };
        match c {
            Integer::Small(c) => place((0, c.unsigned_abs())),
            Integer::Large(c) => c.iter_u64_digits().enumerate().for_each(place),
        }
    }
    BigInt::from(to_big(&by_sign[0])) - BigInt::from(to_big(&by_sign[1]))
}

/// The `len` balanced digits of a natural number in base `2^width`.
fn unpack(words: &[u64], width: usize, len: usize) -> impl Iterator<Item = Integer> {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    let window = move |bit: usize| ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64;
    let (mut borrowed, mut buffer, base) = (false, Vec::new(), BigInt::from(1) << width);
    (0..len).map(move |k| {
        let (start, carry) = (k * width, u8::from(borrowed));
        borrowed = window(start + width - 1) & 1 == 1;
        if width <= 64 {
            return Integer::from(
                i128::from((window(start) << (64 - width)) as i64 >> (64 - width)) + i128::from(carry),
            );
        }
        buffer.clear();
        buffer.extend(
            (0..width)
                .step_by(64)
                .map(|bit| window(start + bit) & u64::MAX >> (bit + 64).saturating_sub(width)),
        );
        let digit = BigInt::from(to_big(&buffer) + carry);
        Integer::from(if borrowed { digit - &base } else { digit })
    })
}

/// The product over Z.
pub(super) fn integers(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let shorter = a.len().min(b.len());
    if shorter < INTEGER_KRONECKER {
        return schoolbook(&Integers, a, b);
    }
    deadline::check();
    let [a_bits, b_bits] = [a, b].map(|a| Integer::height(a) as usize);
    let width = a_bits + b_bits + shorter.ilog2() as usize + 2;
    // Packing pads both operands to the width of the product, and word-size products are cheap as they are.
    if shorter < 64 && (width <= 127 || a_bits.min(b_bits) * shorter < 4 * width) {
        return schoolbook(&Integers, a, b);
    }
    let (x, y) = (pack(a, width), pack(b, width));
    let words = natural_product(x.magnitude(), y.magnitude());
    let negative = x.sign() * y.sign() == Sign::Minus;
    unpack(&words, width, a.len() + b.len() - 1)
        .map(|c| if negative { Integers.neg(&c) } else { c })
        .collect()
}

/// The product over an extension field. From `threshold` coefficients on, the coordinates are laid out in
/// one polynomial over the prime field, far enough apart that their products do not meet.
pub(super) fn coordinates<F: FiniteField>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    threshold: usize,
) -> Vec<F::Elem> {
    if a.len().min(b.len()) < threshold {
        return karatsuba(field, a, b, KARATSUBA);
    }
    let (degree, stride) = (field.degree(), 2 * field.degree() - 1);
    let [a, b] = [a, b].map(|a| {
        let mut flat = Vec::with_capacity(a.len() * stride);
        for (k, c) in a.iter().enumerate() {
            flat.resize(k * stride, Integer::ZERO);
            flat.extend(field.coordinates(c));
        }
        flat
    });
    let product = match field.word_characteristic().map(WordPrime::new) {
        Some(base) => {
            let [a, b] = [a, b].map(|a| a.iter().map(|c| base.integer(c)).collect::<Vec<_>>());
            words(&base, &a, &b).into_iter().map(Integer::from).collect()
        }
        None => integers(&a, &b),
    };
    let overflow = field.pow(&field.element(&[Integer::ZERO, Integer::ONE]), degree as u64);
    let element = |c: &[Integer]| {
        field.add(&field.element(&c[..degree]), &field.mul(&field.element(&c[degree..]), &overflow))
    };
    product.chunks(stride).map(element).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::field::{FiniteSpec, FiniteVisitor};

    /// Compares with the schoolbook product for each pair of lengths.
    struct Compare(&'static [(usize, usize)]);

    impl FiniteVisitor for Compare {
        type Output = ();

        fn visit<F: FiniteField>(self, field: F) {
            let mut random = Random::new(1);
            for &(m, n) in self.0 {
                let [a, b] =
                    [m, n].map(|len| (0..len).map(|_| field.random(&mut random)).collect::<Vec<_>>());
                let largest = vec![field.small(-1); n];
                for (a, b) in [(&a, &b), (&largest, &largest)] {
                    assert!(
                        field.convolve(a, b) == schoolbook(&field, a, b),
                        "{m} by {n} in {:?}",
                        field.spec()
                    );
                }
            }
        }
    }

    #[test]
    fn word_products_equal_schoolbook_ones() {
        for p in [2, 32003, 67_108_859, (1 << 50) - 27, (1 << 61) - 1, u64::MAX - 58] {
            let lengths =
                &[(1, 1), (97, 130), (100, 2000), (513, 512), (530, 600), (4200, 400), (3000, 2047)];
            Compare(lengths).visit(WordPrime::new(p));
        }
    }

    #[test]
    fn multipliers_give_whole_or_wrapped_products() {
        let mut random = Random::new(3);
        for field in [3, (1 << 31) - 1, u64::MAX - 58].map(WordPrime::new) {
            for (n, len) in [(5, 9), (7, 8), (300, 599), (300, 512), (512, 512)] {
                let [a, b] = [n, n].map(|n| (0..n).map(|_| field.random(&mut random)).collect::<Vec<_>>());
                let mut expected = vec![0; len];
                schoolbook(&field, &a, &b).chunks(len).for_each(|part| add_into(&field, &mut expected, part));
                assert_eq!(field.multiplier(b, len)(&a), expected);
            }
        }
    }

    #[test]
    fn products_in_other_fields_equal_schoolbook_ones() {
        let mersenne = |bits: u32| (BigUint::from(1_u8) << bits) - 1_u8;
        let complex =
            |p| FiniteSpec { characteristic: p, modulus: vec![Integer::ONE, Integer::ZERO, Integer::ONE] };
        let primes = [127, 521].map(|bits| FiniteSpec::prime(mersenne(bits)));
        for spec in primes.into_iter().chain([3, 61, 89].map(|bits| complex(mersenne(bits)))) {
            spec.visit(Compare(&[(33, 47), (100, 35), (290, 270)]));
        }
    }

    #[test]
    fn integer_products_equal_schoolbook_ones() {
        let mut random = Random::new(2);
        for (len, bits) in [(70, 1), (70, 28), (64, 63), (20, 64), (30, 130), (100, 700), (13, 5000)] {
            let mut coefficient = |_| {
                let words: Vec<_> =
                    (0..80).map(|_| [0, u64::MAX, random.word()][random.below(3) as usize]).collect();
                Integer::from(BigInt::from(to_big(&words) >> (80 * 64 - bits)) * (random.below(3) as i64 - 1))
            };
            let [a, b] = [len, len + 9].map(|len| (0..len).map(&mut coefficient).collect::<Vec<_>>());
            assert_eq!(integers(&a, &b), schoolbook(&Integers, &a, &b));
        }
    }
}
