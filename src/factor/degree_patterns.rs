//! A proof of irreducibility in two variables, where the Newton polygon has only a few summands.
//!
//! A factor's polygon is one of them. Put `x = t^a` and `y = t^b`. If the image is as wide as the polygon in
//! that direction, so is that of each factor, and the width of its summand is a sum of degrees of the
//! image's factors.

use crate::arith::field::FieldSpec;
use crate::base::{Random, Result, limits};
use crate::modular::CoefficientRing;
use crate::poly::sparse::Poly;
use crate::poly::sparse::polytope::{self, Point};
use crate::poly::univariate::subset_sums;

/// With more, a few images are unlikely to rule out all.
const MOST_SUMMANDS: usize = 200;

/// The axes come first. Other images have higher degrees, and are cheap only in bits.
const DIRECTIONS: [Point; 8] = [(1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (1, 2), (2, -1), (1, -2)];

/// True only if `f` is irreducible. It has no monomial factor, and exactly two variables occur.
pub(super) fn proves_irreducible<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    random: &mut Random,
) -> Result<bool> {
    let Some((points, mut summands)) = polytope::plane_summands(f, MOST_SUMMANDS) else { return Ok(false) };
    let is_binary = matches!(ring.field(), FieldSpec::Finite(spec) if spec.order() == 2_u8.into());
    for (a, b) in &DIRECTIONS[..if is_binary { DIRECTIONS.len() } else { 2 }] {
        let along = |(x, y): &Point| a * x + b * y;
        let (lowest, highest) = (points.iter().map(along).min(), points.iter().map(along).max());
        let (lowest, highest) = lowest.zip(highest).expect("f has terms");
        let Ok(width) = limits::dense_degree((highest - lowest) as u64) else { continue };
        let mut image = vec![ring.zero(); width + 1];
        for (point, coefficient) in points.iter().zip(f.coefficients()) {
            let entry = &mut image[(along(point) - lowest) as usize];
            *entry = ring.add(entry, coefficient);
        }
        if width == 0 || ring.is_zero(&image[0]) || ring.is_zero(&image[width]) {
            continue;
        }
        let factors = ring.factor_dense(&image, width, random)?;
        let sums = subset_sums(factors.iter().flat_map(|(factor, times)| vec![factor.len() - 1; *times]));
        summands.retain(|edges| sums.bit(polytope::width(edges, (*a, *b))));
        if summands.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}
