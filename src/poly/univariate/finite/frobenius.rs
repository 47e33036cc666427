//! Powers of the Frobenius map modulo a polynomial.

use std::sync::OnceLock;

use super::modulus::Modulus;
use crate::arith::BigUint;
use crate::arith::field::FiniteField;
use crate::base::{deadline, parallel};
use crate::poly::univariate::Dense;
use crate::poly::univariate::arithmetic::add_shifted;

/// The most field elements in a table of powers.
const TABLE_ENTRIES: usize = 1 << 23;
/// Below this degree, conjugating the coefficients costs about as much as the squarings that it saves.
const DOUBLING_DEGREE: usize = 4;

/// The map that raises a residue to the power `q^k`, where `q` is the order of the field.
pub(in crate::poly::univariate) enum Frobenius<F: FiniteField> {
    /// By repeated squaring, which is cheapest for a small exponent or a huge degree.
    Power(BigUint),
    /// By Brent and Kung's composition with the image of `x`. `rows` has its first powers and `stride`
    /// the next. With as many rows as the degree, this is the matrix of the map.
    Composition { rows: Dense<F>, stride: Dense<F>, leap: OnceLock<Dense<F>> },
}

impl<F: FiniteField> Frobenius<F> {
    /// The cheaper form for about `uses` applications. `image` is `x^(q^k)`.
    pub(super) fn new(modulus: &Modulus<F>, image: &[F::Elem], k: usize, uses: usize) -> Self {
        let (field, n, uses) = (modulus.field, modulus.degree(), uses.max(1));
        let mut width = (n * uses).isqrt().clamp(1, (TABLE_ENTRIES / n).max(1));
        if 2 * width >= n {
            width = n;
        }
        // Costs are counted in products modulo the polynomial.
        let composition = width / uses + n / width + n / 512;
        if (field.order().bits() as usize - 1) * k * 5 / 4 <= composition {
            return Self::Power(field.order().pow(k as u32));
        }
        Self::composition(modulus, image, width)
    }

    /// Substitutes `image` for `x`, with a table of `width` powers.
    fn composition(modulus: &Modulus<F>, image: &[F::Elem], width: usize) -> Self {
        let (field, n) = (modulus.field, modulus.degree());
        let work = width * modulus.product_work();
        let (mut rows, share) = (vec![field.zero(); width * n], width.div_ceil(parallel::threads_for(work)));
        let mut next =
            parallel::map_mut(&mut Vec::from_iter(rows.chunks_mut(share * n)), work, |index, rows| {
                let first =
                    if index == 0 { vec![field.one()] } else { modulus.pow(image, &(index * share).into()) };
                rows.chunks_mut(n).fold(first, |power, row| {
                    deadline::check();
                    row[..power.len()].clone_from_slice(&power);
                    modulus.mul(&power, image)
                })
            });
        Self::Composition { rows, stride: next.pop().expect("there is a row"), leap: OnceLock::new() }
    }

    pub(super) fn apply(&self, modulus: &Modulus<F>, a: &[F::Elem]) -> Dense<F> {
        let (field, n) = (modulus.field, modulus.degree());
        match self {
            Self::Power(exponent) => modulus.pow(a, exponent),
            Self::Composition { rows, stride, leap } => {
                let (width, work) = (rows.len() / n, a.len() * n / 4);
                let horner = |part: &[F::Elem]| {
                    part.chunks(width).rev().fold(Vec::new(), |high, coefficients| {
                        deadline::check();
                        let mut sum = vec![field.zero(); n];
                        field.combine_rows(&mut sum, coefficients, rows);
                        add_shifted(field, &mut sum, &modulus.mul(&high, stride), 0);
                        sum
                    })
                };
                // Two threads take a half each. The higher is then multiplied by the power of `stride` that it lacks.
                let steps = n.div_ceil(width) / 2;
                if steps == 0 || a.len() <= steps * width || parallel::threads_for(work) == 1 {
                    return horner(a);
                }
                let (low, high) = a.split_at(steps * width);
                let leap = leap.get().unwrap_or_else(|| {
                    let power = modulus.pow(stride, &steps.into());
                    leap.get_or_init(|| power)
                });
                let (mut sum, high) = parallel::join(|| horner(low), || modulus.mul(&horner(high), leap));
                add_shifted(field, &mut sum, &high, 0);
                sum
            }
        }
    }
}

/// `x^q`.
pub(super) fn image_of_x<F: FiniteField>(modulus: &Modulus<F>) -> Dense<F> {
    conjugate_of_x(modulus, modulus.field.degree())
}

/// `x^(p^k)`, by doubling `k` where a composition is cheaper than the squarings (Kaltofen and Shoup):
/// `g^(p^j)` is `g` with every coefficient raised to that power, taken at `x^(p^j)`.
fn conjugate_of_x<F: FiniteField>(modulus: &Modulus<F>, k: usize) -> Dense<F> {
    let (field, n, p) = (modulus.field, modulus.degree(), modulus.field.characteristic());
    let width = n.isqrt().min(TABLE_ENTRIES / n).max(1);
    if n < DOUBLING_DEGREE || k / 2 * (p.bits() as usize - 1) <= 2 * (width + n / width) + n / 256 {
        return modulus.pow(&[field.zero(), field.one()], &p.pow(k as u32));
    }
    let (half, exponent) = (conjugate_of_x(modulus, k / 2), p.pow(k as u32 / 2));
    let conjugate = |c| {
        deadline::check();
        field.pow_big(c, &exponent)
    };
    let doubled = Frobenius::composition(modulus, &half, width)
        .apply(modulus, &half.iter().map(conjugate).collect::<Vec<_>>());
    if k % 2 == 1 { modulus.pow(&doubled, &p) } else { doubled }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::{GeneralField, Ring};
    use crate::base::Random;
    use crate::poly::univariate::tests::random_poly;
    use crate::poly::univariate::{default_modulus, monic};

    #[test]
    fn doubling_gives_the_plain_power() {
        for (p, k) in [(2, 163), (3, 47), (1_000_003, 5), ((1_u128 << 89) - 1, 2)] {
            let field = &GeneralField::new(&default_modulus(&p.into(), k));
            let modulus = Modulus::new(field, &monic(field, &random_poly(field, 11, &mut Random::new(1))));
            assert_eq!(image_of_x(&modulus), modulus.pow(&[field.zero(), field.one()], &field.order()));
        }
    }
}
