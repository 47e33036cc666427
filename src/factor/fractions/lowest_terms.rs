//! Proves that a denominator and its numerators have no common factor.

use crate::base::{Random, Result, deadline};
use crate::circuit::polynomial_over;
use crate::factor::image_field::ImageField;
use crate::field::{FieldSpec, FiniteField, FiniteVisitor};
use crate::sparse::Portable;
use crate::univariate;

/// The size of the field for the images. An unlucky point only costs the caller another attempt.
const FIELD_BITS: u64 = 49;

/// True only if the polynomials are coprime and the first is not zero.
///
/// A common factor has some variable of the first. On a line along it where the first keeps its degree,
/// that factor keeps its own, so it divides the greatest common divisor of the images.
pub(super) fn are_coprime(
    field: &FieldSpec,
    polys: &[Portable],
    variables: usize,
    random: &mut Random,
) -> Result<bool> {
    if polys[0].numerator.is_constant() {
        return Ok(!polys[0].numerator.is_zero());
    }
    let image = &ImageField::with_bits(field, FIELD_BITS, random)?;
    image.spec.visit(Images { image, polys, variables, random })
}

struct Images<'a> {
    image: &'a ImageField,
    polys: &'a [Portable],
    variables: usize,
    random: &'a mut Random,
}

impl FiniteVisitor for Images<'_> {
    type Output = Result<bool>;

    fn visit<F: FiniteField>(self, field: F) -> Result<bool> {
        let (field, generator) = (&field, self.image.generator(&field));
        let import = |poly| polynomial_over(field, poly, self.variables, generator.as_ref());
        let polys = self.polys.iter().map(import).collect::<Result<Vec<_>>>()?;
        let point: Vec<_> = (0..self.variables).map(|_| field.random(self.random)).collect();
        Ok((0..self.variables).all(|variable| {
            let mut common = polys[0].univariate_image(field, variable, &point);
            if common.len() as u64 != self.polys[0].numerator.degree(variable) + 1 {
                return false;
            }
            for poly in polys[1..].iter().filter(|poly| !poly.is_zero()) {
                deadline::check();
                if common.len() > 1 {
                    common = univariate::gcd(field, &common, &poly.univariate_image(field, variable, &point));
                }
            }
            common.len() == 1
        }))
    }
}
