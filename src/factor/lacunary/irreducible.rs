//! Proofs of irreducibility in several variables. Each is one-sided: false proves nothing.
//!
//! The polynomial is primitive and has no monomial factor, and its exponents do not lie on a line.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::coprime::are_coprime;
use super::cyclotomic::binomial_degrees;
use super::exponents::{Direction, HIGH_DEGREE, common_stride};
use super::one_variable;
use super::outline::{Edge, Projection};
use super::plane::Polygon;
use super::summands::has_no_summand;
use crate::arith::field::{FieldSpec, with_field};
use crate::arith::{BigUint, Zero};
use crate::base::{Random, Result, deadline};
use crate::factor::worklist::{Recurse, Step};
use crate::modular::context::Context;
use crate::modular::hitting_set::generic_point;
use crate::modular::{CoefficientRing, FieldSize};
use crate::poly::sparse::{Poly, polytope};
use crate::poly::univariate::{small_factors, subset_sums};

/// On an edge of up to this many lattice steps, each number of steps that a factor might take is tried.
const LISTED_STEPS: u64 = 3;

/// Up to this degree, the polynomial on an edge is factored.
const FACTORED_STEPS: u64 = 100;

/// The most factors of an edge whose degrees are combined.
const MOST_EDGE_FACTORS: usize = 10;

/// The most faces that one proof may visit.
const MOST_FACES: usize = 24;

/// The highest degree of an image in one variable, and how many are taken at a low degree and at a high one.
const IMAGE_DEGREE: u64 = 2500;
const IMAGES: [usize; 2] = [40, 10];

/// Past this degree, those images in an extension of a small field cost more than a lift, where one is within reach.
const EXTENDED_IMAGE_DEGREE: u64 = 300;

/// In the plane, the widths of up to this many summands of the Newton polygon are the degrees to rule out.
const MOST_SUMMANDS: usize = 2000;

/// Modulo such a prime, a product of images takes one Fourier transform.
const IMAGE_FIELD: FieldSize = FieldSize { prime_bits: 18, extension_bits: 12, work: 0 };

/// By the exponents alone: no summand of the Newton polytope is a lattice polytope (Ostrowski, Gao).
pub(super) fn by_polytope<C: Clone>(f: &Poly<C>, random: &mut Random) -> bool {
    Projection::several(f, random).iter().any(|projection| {
        let Some(edges) = projection.outline(f) else { return false };
        let choices = edges.iter().map(every_choice).collect_vec();
        has_no_summand(&edges, &choices, &|direction| projection.excludes_segment(f, direction))
    })
}

fn every_choice(edge: &Edge) -> Option<Vec<u64>> {
    (edge.steps <= LISTED_STEPS).then(|| (0..=edge.steps).collect())
}

/// The proofs that also read the coefficients.
pub(super) struct Prover<'a, R: CoefficientRing> {
    ring: &'a R,
    factor: Recurse<R>,
    context: &'a mut Context,
    faces_left: usize,
}

impl<'a, R: CoefficientRing> Prover<'a, R> {
    pub(super) fn new(ring: &'a R, factor: Recurse<R>, context: &'a mut Context) -> Self {
        Self { ring, factor, context, faces_left: MOST_FACES }
    }

    /// What proves `f` irreducible, if anything does.
    pub(super) fn reason(&mut self, f: &Poly<R::Elem>) -> Result<Option<&'static str>> {
        Ok(if self.by_polygon(f)? {
            Some("the place of its terms in the Newton polygon")
        } else if self.by_edges(f)? {
            Some("the Newton polytope and the factors of its edges")
        } else if self.by_face(f)? {
            Some("an irreducible face of the Newton polytope")
        } else {
            self.by_images(f).then_some("the degrees of its images' factors")
        })
    }

    fn by_polygon(&mut self, f: &Poly<R::Elem>) -> Result<bool> {
        let Some(polygon) = Polygon::of(f, self.context) else { return Ok(false) };
        Ok(polygon.is_smooth(self.ring, f, self.context)
            || polygon.is_hollow_triangle(self.ring, f, self.factor, self.context)?)
    }

    /// The terms on an edge of the Newton polytope form a polynomial in one variable. A factor of `f` has a parallel
    /// edge whose length is the degree of a divisor of that polynomial. If no choice of such lengths closes a
    /// polygon, `f` is irreducible.
    fn by_edges(&mut self, f: &Poly<R::Elem>) -> Result<bool> {
        for projection in Projection::several(f, self.context.points.random()) {
            let Some(edges) = projection.outline(f) else { continue };
            let mut choices = Vec::new();
            for edge in &edges {
                let degrees =
                    if edge.steps > 1 { self.factor_degrees(edge.polynomial(self.ring, f))? } else { None };
                let sums = |degrees: Vec<u64>| {
                    let add = |sums: BTreeSet<u64>, degree| {
                        sums.iter().flat_map(|&sum| [sum, sum + degree]).collect()
                    };
                    Vec::from_iter(degrees.into_iter().fold(BTreeSet::from([0]), add))
                };
                let degrees = degrees.filter(|degrees| degrees.len() <= MOST_EDGE_FACTORS);
                choices.push(degrees.map(sums).or_else(|| every_choice(edge)));
            }
            // The lengths of two edges follow from the others by a linear system. That spares trying each of their
            // lengths, but ignores which lengths are possible there. So both ways are tried.
            let mut fewer = choices.clone();
            for edge in (0..edges.len())
                .k_largest_by_key(2, |&edge| choices[edge].as_ref().map_or(usize::MAX, Vec::len))
            {
                fewer[edge] = None;
            }
            let excludes_segment = &|direction: &Direction| projection.excludes_segment(f, direction);
            if [fewer, choices].iter().any(|choices| has_no_summand(&edges, choices, excludes_segment)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The degrees of all factors of a polynomial in one variable, if they are quick to find.
    fn factor_degrees(&mut self, f: Poly<R::Elem>) -> Result<Option<Vec<u64>>> {
        let (ring, degree) = (self.ring, f.degree(0));
        let f = ring.primitive_part(f);
        if degree <= FACTORED_STEPS {
            let factors = self.context.quietly(|context| (self.factor)(ring, f, context))?;
            return Ok(Some(
                factors.iter().flat_map(|(g, times)| vec![g.degree(0); *times as usize]).collect(),
            ));
        }
        if let ([a, b], FieldSpec::Rationals) = (f.coefficients(), ring.field())
            && (a == b || *a == ring.neg(b))
        {
            return Ok(binomial_degrees(degree, a == b, MOST_EDGE_FACTORS));
        }
        let step = one_variable::step(ring, &f, self.factor, self.context)?;
        Ok(step.filter(|Step { parts, .. }| parts.is_empty()).map(|_| vec![degree]))
    }

    /// The terms of `g h` on a face of the Newton polytope are the product of those of `g` and of `h` on their faces.
    /// So if that face of `f` is irreducible, one of the two, say `h`, has a single term there. If the face also has
    /// the whole degree of `f` in a variable, `h` lacks that variable, and so divides the content of `f` in it.
    fn by_face(&mut self, f: &Poly<R::Elem>) -> Result<bool> {
        let degrees = f.degrees();
        let variables = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect_vec();
        for (variable, exponent) in variables.iter().flat_map(|&v| [(v, 0), (v, degrees[v])]) {
            let mut face = f.coefficient_of(variable, exponent);
            face.strip_monomial();
            if self.faces_left > 0
                && variables
                    .iter()
                    .any(|&other| face.degree(other) == degrees[other] && self.has_no_content(f, other))
                && self.is_irreducible_face(self.ring.primitive_part(face))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_irreducible_face(&mut self, face: Poly<R::Elem>) -> Result<bool> {
        self.faces_left -= 1;
        if let Some(direction) = Direction::of_line(&face) {
            let degrees = self.factor_degrees(direction.restrict(self.ring, &face))?;
            return Ok(degrees.is_some_and(|degrees| degrees.len() == 1));
        }
        let is_power =
            self.ring.word_characteristic().is_some_and(|p| common_stride(&face).is_multiple_of(p));
        Ok(!is_power
            && (polytope::has_simplex_support(&face)
                || by_polytope(&face, self.context.points.random())
                || self.by_polygon(&face)?
                || self.by_edges(&face)?
                || self.by_face(&face)?))
    }

    /// True only if the coefficients in a variable that occurs are coprime.
    fn has_no_content(&mut self, f: &Poly<R::Elem>, variable: usize) -> bool {
        let coefficients = f
            .coefficients_in(variable)
            .into_iter()
            .map(|(_, c)| c)
            .k_smallest_by_key(3, Poly::len)
            .collect_vec();
        coefficients[1..].iter().any(|other| are_coprime(self.ring, [&coefficients[0], other], self.context))
    }

    /// Degree analysis in a variable of low degree. If `f` has no content in it, every factor has a positive degree
    /// in it. In each univariate image that keeps the degree of `f`, that degree is a sum of degrees of irreducible
    /// factors. So `f` is irreducible if the images have no such sum in common.
    fn by_images(&mut self, f: &Poly<R::Elem>) -> bool {
        let lowest = f.degrees().into_iter().zip(0..).filter(|&(degree, _)| degree > 0).min();
        let has_cheaper_lift = f.individual_degree() < HIGH_DEGREE
            && matches!(self.ring.field(), FieldSpec::Finite(spec) if spec.order().bits() < IMAGE_FIELD.extension_bits);
        let most = if has_cheaper_lift { EXTENDED_IMAGE_DEGREE } else { IMAGE_DEGREE };
        let Some((degree, variable)) = lowest.filter(|&(degree, _)| degree <= most) else {
            return false;
        };
        if !self.has_no_content(f, variable) {
            return false;
        }
        let mut possible = lower_degrees(f, variable);
        for _ in 0..IMAGES[usize::from(degree > 30)] {
            deadline::check();
            let Some(highest) = possible.bits().checked_sub(1) else { break };
            let random = self.context.points.random();
            let residue = &self.ring.residue_field(IMAGE_FIELD, random);
            let reduced = self.ring.image(residue, f);
            let sums = with_field!(residue.spec, field => {
                let image = reduced.in_field(field).univariate_image(field, variable, &generic_point(field, f.variables(), random));
                (image.len() as u64 == degree + 1).then(|| {
                    let factors = small_factors(field, &image, highest as usize, random);
                    subset_sums(factors.iter().flat_map(|(g, times)| vec![g.len() - 1; *times]))
                })
            });
            self.context.stats.images += 1;
            possible = sums.into_iter().fold(possible, |possible, sums| possible & sums);
        }
        possible.is_zero()
    }
}

/// Bit `d` is set if `f` may be a product of two factors whose lower degree in the variable is `d`, and not 0.
fn lower_degrees<C: Clone>(f: &Poly<C>, variable: usize) -> BigUint {
    let (degree, one) = (f.degree(variable), BigUint::from(1_u8));
    let Some((_, summands)) = polytope::plane_summands(f, MOST_SUMMANDS) else {
        return (one << (degree / 2 + 1)) - 2_u8;
    };
    let is_first = f.degrees()[..variable].iter().all(|&degree| degree == 0);
    let widths = summands.iter().map(|edges| polytope::width(edges, if is_first { (1, 0) } else { (0, 1) }));
    let lower = widths.map(|width| width.min(degree - width));
    lower.filter(|&lower| lower > 0).fold(BigUint::ZERO, |bits, lower| bits | (&one << lower))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::Integers;
    use crate::poly::samples::random_poly;

    #[test]
    fn few_degrees_are_possible_in_the_plane_and_the_true_one_is_among_them() {
        let (random, mut possible) = (&mut Random::new(1), 0);
        for _ in 0..50 {
            let [g, h] = [(); 2].map(|()| {
                let mut factor = random_poly(&Integers, (2, 6, 400), |own| own.below(9) as i64 + 1, random);
                factor.strip_monomial();
                factor
            });
            for variable in 0..2 {
                let degrees = lower_degrees(&g.mul(&Integers, &h).unwrap(), variable);
                assert!(degrees.bit(g.degree(variable).min(h.degree(variable))));
                possible += degrees.count_ones();
            }
        }
        assert!(possible < 1000, "{possible}");
    }
}
