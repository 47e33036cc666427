//! Extensions of any degree over any prime field, with the words of the coordinates one after another.

use crate::arith::Integer;
use crate::arith::field::prime::montgomery::Montgomery;
use crate::arith::field::representation::{Element, Representation, Sum};
use crate::arith::field::{Ring, WordPrime};
use crate::arith::limbs;
use crate::base::deadline;

/// From this many coordinates, the prime field's product of polynomials beats single products of words.
const LONG_PRODUCT: usize = 32;

/// A prime field, with operations on vectors of coordinates.
pub trait Base: Representation {
    /// `target[i] += scalar * source[i]` over the shorter vector.
    fn add_scaled(&self, target: &mut [u64], scalar: &[u64], source: &[u64]) {
        let (n, m) = (self.words(), self.sum_words());
        let (mut product, mut scratch) = (Element::zero(n), Sum::zero(m));
        for (target, source) in target.chunks_exact_mut(n).zip(source.chunks_exact(n)) {
            product.get_mut(n).copy_from_slice(source);
            self.mul_assign(product.get_mut(n), scalar, scratch.get_mut(m));
            self.add_assign(target, product.get(n));
        }
    }

    /// The product of two polynomials, if there is a faster method than the schoolbook one.
    fn long_product(&self, _: &[u64], _: &[u64]) -> Option<Vec<u64>> {
        None
    }
}

impl Base for Montgomery<0> {}

impl Base for WordPrime {
    fn add_scaled(&self, target: &mut [u64], scalar: &[u64], source: &[u64]) {
        self.add_multiple(target, &scalar[0], source);
    }

    fn long_product(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        (a.len().min(b.len()) >= LONG_PRODUCT).then(|| self.convolve(a, b))
    }
}

pub struct Quotient<B> {
    pub(super) base: B,
    pub(super) degree: usize,
    modulus: Vec<u64>,
    /// The non-zero coordinates of the generator's power `k`, with their positions.
    pub(super) leading_power: Vec<(usize, Vec<u64>)>,
}

impl<B: Base> Quotient<B> {
    pub fn new(base: B, coefficients: &[Integer]) -> Self {
        let (n, degree) = (base.words(), coefficients.len() - 1);
        let field = Self { base, degree, modulus: Vec::new(), leading_power: Vec::new() };
        let mut modulus = vec![0; n * (degree + 1)];
        field.encode(coefficients, &mut modulus);
        let mut power = vec![0; n * degree];
        field.sub_assign(&mut power, &modulus);
        let terms = power.chunks(n).map(<[u64]>::to_vec).enumerate();
        Self { modulus, leading_power: terms.filter(|(_, c)| !limbs::is_zero(c)).collect(), ..field }
    }

    /// Without leading zero coordinates.
    #[inline]
    fn trimmed<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        let top = a.iter().rposition(|&word| word != 0);
        &a[..top.map_or(0, |top| (top + 1).next_multiple_of(self.base.words()))]
    }
}

impl<B: Base> Representation for Quotient<B> {
    fn words(&self) -> usize {
        self.degree * self.base.words()
    }

    /// A sum of the prime field for each coefficient of a product.
    fn sum_words(&self) -> usize {
        (2 * self.degree - 1) * self.base.sum_words()
    }

    fn kronecker_len(&self) -> usize {
        if self.base.words() == 1 { (128 / self.degree).max(6) } else { 8 }
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        let n = self.base.words();
        a.chunks_exact_mut(n).zip(b.chunks_exact(n)).for_each(|(a, b)| self.base.add_assign(a, b));
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        let n = self.base.words();
        a.chunks_exact_mut(n).zip(b.chunks_exact(n)).for_each(|(a, b)| self.base.sub_assign(a, b));
    }

    fn accumulate(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        let (base, n, m) = (&self.base, self.base.words(), self.base.sum_words());
        let (a, b) = (self.trimmed(a), self.trimmed(b));
        if let Some(product) = base.long_product(a, b) {
            let sums = sum.chunks_exact_mut(m);
            return sums.zip(product).for_each(|(sum, c)| base.accumulate(sum, &[c], &[1]));
        }
        for (i, a) in a.chunks_exact(n).enumerate() {
            let sums = sum[i * m..].chunks_exact_mut(m);
            sums.zip(b.chunks_exact(n)).for_each(|(sum, b)| base.accumulate(sum, a, b));
        }
    }

    fn reduce_sum(&self, sum: &mut [u64], result: &mut [u64]) {
        let (base, n, m) = (&self.base, self.base.words(), self.base.sum_words());
        for low in (0..self.degree - 1).rev() {
            let top = &mut result[..n];
            base.reduce_sum(&mut sum[(low + self.degree) * m..][..m], top);
            for (position, c) in &self.leading_power {
                base.accumulate(&mut sum[(low + position) * m..][..m], top, c);
            }
        }
        sum.chunks_exact_mut(m).zip(result.chunks_exact_mut(n)).for_each(|(sum, c)| base.reduce_sum(sum, c));
    }

    /// Euclid's algorithm. A row is a cofactor and then its remainder, which is the cofactor times `a`.
    fn invert(&self, a: &mut [u64]) {
        deadline::check();
        let (base, n, len) = (&self.base, self.base.words(), a.len());
        let [mut long, mut short] =
            [&self.modulus, self.trimmed(a)].map(|rest| [&vec![0; len], rest].concat());
        base.encode(&[Integer::ONE], &mut short[..n]);
        let [mut scale, mut multiplier] = [(); 2].map(|()| vec![0; n]);
        let mut scratch = vec![0; base.sum_words()];
        loop {
            scale.copy_from_slice(&short[short.len() - n..]);
            base.invert(&mut scale);
            if short.len() == len + n {
                a.fill(0);
                return base.add_scaled(a, &scale, &short);
            }
            while let Some(shift) = long.len().checked_sub(short.len()) {
                multiplier.fill(0);
                base.sub_assign(&mut multiplier, &long[long.len() - n..]);
                base.mul_assign(&mut multiplier, &scale, &mut scratch);
                base.add_scaled(&mut long[shift..], &multiplier, &short);
                long.truncate(self.trimmed(&long).len());
            }
            std::mem::swap(&mut long, &mut short);
        }
    }

    fn encode(&self, coordinates: &[Integer], result: &mut [u64]) {
        let places = result.chunks_exact_mut(self.base.words());
        coordinates.chunks(1).zip(places).for_each(|(c, place)| self.base.encode(c, place));
    }

    fn decode(&self, a: &[u64]) -> Vec<Integer> {
        a.chunks_exact(self.base.words()).flat_map(|c| self.base.decode(c)).collect()
    }
}
