//! Arithmetic on coordinate vectors modulo an irreducible polynomial, for extensions of any degree.

use super::{FiniteField, Integer};
use crate::base::deadline;

/// A prime field and a modulus of degree `k` over it. Elements have `k` coordinates, lowest first.
#[derive(Clone, Debug)]
pub(super) struct Quotient<F: FiniteField> {
    pub(super) base: F,
    modulus: Vec<F::Elem>,
    /// The coordinates of the generator's power `k`, up to the last non-zero one.
    pub(super) overflow: Vec<F::Elem>,
}

impl<F: FiniteField> Quotient<F> {
    pub(super) fn new(base: F, modulus: &[Integer]) -> Self {
        let modulus: Vec<F::Elem> = modulus.iter().map(|c| base.integer(c)).collect();
        let mut overflow = modulus[..modulus.len() - 1].iter().map(|c| base.neg(c)).collect();
        trim(&base, &mut overflow);
        Self { base, modulus, overflow }
    }

    pub(super) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub(super) fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
        let mut product = self.base.convolve(a, b);
        for low in (0..self.degree() - 1).rev() {
            let top = product.pop().expect("the product is longer than an element");
            if !self.base.is_zero(&top) {
                self.base.add_multiple(&mut product[low..], &top, &self.overflow);
            }
        }
        product
    }

    /// Euclid's algorithm. Each remainder is its cofactor times `a`.
    pub(super) fn inv(&self, a: &[F::Elem]) -> Vec<F::Elem> {
        let base = &self.base;
        let (mut long, mut short) = (self.modulus.clone(), a.to_vec());
        let mut long_cofactor = vec![base.zero(); self.degree()];
        let mut short_cofactor = long_cofactor.clone();
        short_cofactor[0] = base.one();
        trim(base, &mut short);
        deadline::check();
        loop {
            let scale = base.inv(short.last().expect("only a unit has an inverse"));
            if short.len() == 1 {
                return short_cofactor.iter().map(|c| base.mul(c, &scale)).collect();
            }
            while let Some(shift) = long.len().checked_sub(short.len()) {
                let multiplier = base.neg(&base.mul(&long[long.len() - 1], &scale));
                base.add_multiple(&mut long[shift..], &multiplier, &short);
                base.add_multiple(&mut long_cofactor[shift..], &multiplier, &short_cofactor);
                trim(base, &mut long);
            }
            std::mem::swap(&mut long, &mut short);
            std::mem::swap(&mut long_cofactor, &mut short_cofactor);
        }
    }
}

fn trim<F: FiniteField>(base: &F, poly: &mut Vec<F::Elem>) {
    poly.truncate(poly.iter().rposition(|c| !base.is_zero(c)).map_or(0, |top| top + 1));
}
