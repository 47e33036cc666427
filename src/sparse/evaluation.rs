//! Values of a sparse polynomial.

use super::Poly;
use crate::base::deadline;
use crate::field::Ring;

/// Terms whose factors are gathered for one call of a vector kernel.
const BLOCK: usize = 1024;

impl<C: Clone> Poly<C> {
    /// Multiplies each term's entry in `values` by its monomial's value at `point`.
    pub(crate) fn scale_by_monomials<R: Ring>(&self, ring: &R, point: &[R::Elem], values: &mut [R::Elem]) {
        self.scale_from(ring, 0, &self.degrees(), point, values);
    }

    /// The same for the terms from `first` on, as far as `values` reaches. `degrees` are the polynomial's.
    pub(crate) fn scale_from<R: Ring>(
        &self,
        ring: &R,
        first: usize,
        degrees: &[u64],
        point: &[R::Elem],
        values: &mut [R::Elem],
    ) {
        let mut factors = Vec::new();
        for (variable, (&degree, base)) in degrees.iter().zip(point).enumerate() {
            if degree == 0 || ring.is_one(base) {
                continue;
            }
            let table = (degree <= 8 * values.len() as u64).then(|| ring.powers(base, degree as usize + 1));
            for (block, values) in values.chunks_mut(BLOCK).enumerate() {
                deadline::check();
                let exponents = self.exponents_from(variable, first + block * BLOCK).take(values.len());
                factors.clear();
                match &table {
                    Some(powers) => {
                        factors.extend(exponents.map(|exponent| powers[exponent as usize].clone()))
                    }
                    None => factors.extend(exponents.map(|exponent| ring.pow(base, exponent))),
                }
                ring.mul_each(values, &factors);
            }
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
