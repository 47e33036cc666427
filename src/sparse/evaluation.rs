//! Values of a sparse polynomial.

use super::Poly;
use crate::base::deadline;
use crate::field::Ring;

impl<C: Clone> Poly<C> {
    /// Multiplies each term's entry in `values` by its monomial's value at `point`.
    pub(crate) fn scale_by_monomials<R: Ring>(&self, ring: &R, point: &[R::Elem], values: &mut [R::Elem]) {
        for (variable, degree) in self.degrees().into_iter().enumerate() {
            if degree > 0 {
                self.scale_by_powers(ring, variable, degree, &point[variable], values);
            }
        }
    }

    /// Multiplies each term's entry in `values` by `base` to its exponent of `variable`, at most `degree`.
    pub(crate) fn scale_by_powers<R: Ring>(
        &self,
        ring: &R,
        variable: usize,
        degree: u64,
        base: &R::Elem,
        values: &mut [R::Elem],
    ) {
        if ring.is_one(base) {
            return;
        }
        deadline::check();
        let terms = self.exponents_of(variable).zip(values);
        if degree > 8 * self.len() as u64 {
            terms.for_each(|(exponent, value)| *value = ring.mul(value, &ring.pow(base, exponent)));
        } else {
            let powers = ring.powers(base, degree as usize + 1);
            terms.for_each(|(exponent, value)| *value = ring.mul(value, &powers[exponent as usize]));
        }
    }

    pub(crate) fn evaluate<R: Ring<Elem = C>>(&self, ring: &R, point: &[C]) -> C {
        let mut values = self.coefficients.clone();
        self.scale_by_monomials(ring, point, &mut values);
        values.iter().fold(ring.zero(), |sum, value| ring.add(&sum, value))
    }

    /// The dense polynomial in `variable` that is left when the others are set to `point`.
    /// The degree is within the dense limit.
    pub(crate) fn univariate_image<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        variable: usize,
        point: &[C],
    ) -> Vec<C> {
        let (mut point, mut values) = (point.to_vec(), self.coefficients.clone());
        point[variable] = ring.one();
        self.scale_by_monomials(ring, &point, &mut values);
        self.collect_dense(ring, variable, &values)
    }
}
