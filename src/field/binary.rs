//! Products in GF(2^k) for `k` up to 128, with one coordinate in each bit.

use super::kernels::Carryless;

#[derive(Clone, Copy, Debug)]
pub(super) struct Binary {
    degree: u32,
    /// The modulus without its leading term.
    overflow: u128,
    /// The quotient of `x^2k` by the modulus, without its leading term.
    reciprocal: u128,
    /// Present if the processor multiplies without carries and an element fits a word.
    carryless: Option<Carryless>,
}

impl Binary {
    pub(super) fn new(degree: u32, overflow: u128) -> Self {
        let carryless = Carryless::detect().filter(|_| degree <= 64);
        let mut field = Self { degree, overflow, reciprocal: 0, carryless };
        let mut remainder = overflow;
        for _ in 0..degree {
            field.reciprocal = field.reciprocal << 1 | remainder >> (degree - 1);
            remainder = field.times_generator(remainder);
        }
        field
    }

    #[inline]
    fn times_generator(&self, a: u128) -> u128 {
        let top = a >> (self.degree - 1);
        (a << 1 & u128::MAX >> (128 - self.degree)) ^ (top.wrapping_neg() & self.overflow)
    }

    fn shift_and_add(&self, a: u128, b: u128) -> u128 {
        (0..128 - b.leading_zeros())
            .rev()
            .fold(0, |product, bit| self.times_generator(product) ^ ((b >> bit & 1).wrapping_neg() & a))
    }

    /// A product for `reduce`. Several may be added first.
    #[inline]
    pub(super) fn unreduced(&self, a: u128, b: u128) -> u128 {
        match self.carryless {
            Some(carryless) => carryless.product(a as u64, b as u64),
            None => self.shift_and_add(a, b),
        }
    }

    /// Euclid's algorithm. Each remainder is its cofactor times `a`.
    pub(super) fn inv(&self, a: u128) -> u128 {
        assert!(a != 0, "only a unit has an inverse");
        if a == 1 {
            return 1;
        }
        // The modulus may not fit, so the first step, which cancels its leading term, is apart.
        let shift = self.degree - a.ilog2();
        let (mut long, mut long_cofactor) = (self.overflow ^ (a ^ 1 << a.ilog2()) << shift, 1 << shift);
        let (mut short, mut short_cofactor) = (a, 1);
        loop {
            if long < short {
                (long, long_cofactor, short, short_cofactor) = (short, short_cofactor, long, long_cofactor);
            }
            if short == 1 {
                return short_cofactor;
            }
            let shift = long.ilog2() - short.ilog2();
            (long, long_cofactor) = (long ^ short << shift, long_cofactor ^ short_cofactor << shift);
        }
    }

    /// Barrett's reduction, which is exact for polynomials.
    #[inline]
    pub(super) fn reduce(&self, product: u128) -> u128 {
        let Some(carryless) = self.carryless else { return product };
        let high = (product >> self.degree) as u64;
        let quotient = high ^ (carryless.product(high, self.reciprocal as u64) >> self.degree) as u64;
        let low = (product ^ carryless.product(quotient, self.overflow as u64)) as u64;
        (low & u64::MAX >> (64 - self.degree)).into()
    }
}

#[cfg(test)]
mod tests {
    use super::Binary;
    use crate::base::Random;

    #[test]
    fn carryless_products_equal_portable_ones() {
        let mut random = Random::new(1);
        for degree in 2..=64 {
            let [overflow, a, b] = [(); 3].map(|()| u128::from(random.word() >> (64 - degree)));
            let field = Binary::new(degree, overflow);
            assert_eq!(field.reduce(field.unreduced(a, b)), field.shift_and_add(a, b));
        }
    }
}
