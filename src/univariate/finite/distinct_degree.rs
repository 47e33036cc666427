//! Distinct-degree factoring by baby steps and giant steps (Kaltofen and Shoup).

use super::frobenius::{Frobenius, image_of_x};
use super::modulus::Modulus;
use crate::base::deadline;
use crate::field::FiniteField;
use crate::univariate::{Dense, gcd, quotient, rem, sub};

/// Below this degree a gcd costs about as much as a product, so each degree gets its own.
const GIANT_STEPS_FROM: usize = 40;

/// A product of distinct irreducible polynomials of one degree.
pub(in crate::univariate) struct Part<F: FiniteField> {
    pub(super) poly: Dense<F>,
    pub(in crate::univariate) degree: usize,
    /// `x^q` modulo a multiple of `poly`, if that has several factors of degree above 1.
    pub(super) image: Dense<F>,
}

impl<F: FiniteField> Part<F> {
    /// The number of irreducible factors.
    pub(in crate::univariate) fn count(&self) -> usize {
        (self.poly.len() - 1) / self.degree
    }
}

struct DegreeSieve<'a, F: FiniteField> {
    field: &'a F,
    /// What is left of the input. It has no factor of degree up to `done`.
    rest: Dense<F>,
    done: usize,
    max_degree: usize,
    image: Dense<F>,
    parts: Vec<Part<F>>,
}

/// The parts of a monic, square-free, non-constant `f` up to `max_degree`, in ascending order. With
/// `first_only` the search ends at the first part found, and `f` need not be square-free.
pub(in crate::univariate) fn distinct_degree<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    max_degree: usize,
    first_only: bool,
) -> Vec<Part<F>> {
    let mut search =
        DegreeSieve { field, rest: f.to_vec(), done: 0, max_degree, image: Vec::new(), parts: Vec::new() };
    let goes_on =
        |search: &DegreeSieve<F>| search.done < search.horizon() && (!first_only || search.parts.is_empty());
    if goes_on(&search) {
        let modulus = Modulus::new(field, f);
        search.image = image_of_x(&modulus);
        let roots = gcd(field, f, &sub(field, &search.image, &[field.zero(), field.one()]));
        search.record(roots, 1);
        search.done = 1;
        if goes_on(&search) {
            let modulus = if search.parts.is_empty() { modulus } else { Modulus::new(field, &search.rest) };
            search.stride(modulus, &goes_on);
        }
    }
    let degree = search.rest.len() - 1;
    if degree <= max_degree && degree <= 2 * search.done + 1 {
        search.record(search.rest.clone(), degree);
    }
    search.parts
}

impl<'a, F: FiniteField> DegreeSieve<'a, F> {
    /// The highest degree that still has to be searched.
    fn horizon(&self) -> usize {
        self.max_degree.min((self.rest.len() - 1) / 2)
    }

    fn record(&mut self, poly: Dense<F>, degree: usize) {
        if poly.len() > 1 {
            self.rest = quotient(self.field, &self.rest, &poly);
            let image = if degree > 1 && poly.len() - 1 > degree { self.image.clone() } else { Vec::new() };
            self.parts.push(Part { poly, degree, image });
        }
    }

    /// `x^(q^i)` for `i` up to the length of a giant step.
    fn baby_steps(&self, modulus: &Modulus<F>) -> Vec<Dense<F>> {
        let mut steps = vec![vec![self.field.zero(), self.field.one()], modulus.reduce(&self.image)];
        let count = if modulus.degree() < GIANT_STEPS_FROM { 1 } else { self.horizon().isqrt() };
        if count > 1 {
            let frobenius = Frobenius::new(modulus, &steps[1], 1, count - 1);
            // Once the steps return to `x`, every degree divides their number.
            while steps.len() <= count && steps[steps.len() - 1] != steps[0] {
                steps.push(frobenius.apply(modulus, &steps[steps.len() - 1]));
            }
        }
        steps
    }

    fn stride(&mut self, mut modulus: Modulus<'a, F>, goes_on: &dyn Fn(&Self) -> bool) {
        let (field, mut babies) = (self.field, self.baby_steps(&modulus));
        let length = babies.len() - 1;
        let (mut giant, mut reach, mut frobenius) = (babies[length].clone(), length, None);
        while goes_on(self) {
            if self.rest.len() * 3 < modulus.degree() * 2 && modulus.degree() >= GIANT_STEPS_FROM {
                (modulus, frobenius) = (Modulus::new(field, &self.rest), None);
                babies.iter_mut().chain([&mut giant]).for_each(|step| *step = modulus.reduce(step));
            }
            if reach == self.done {
                let uses = (self.horizon() - self.done).div_ceil(length);
                let step =
                    frobenius.get_or_insert_with(|| Frobenius::new(&modulus, &babies[length], length, uses));
                (giant, reach) = (step.apply(&modulus, &giant), reach + length);
            }
            let degrees = self.done + 1..=reach.min(self.horizon());
            let vanishing = |degree: usize| sub(field, &giant, &babies[reach - degree]);
            let product = degrees.clone().map(vanishing).reduce(|product, next| modulus.mul(&product, &next));
            let mut found = gcd(field, &self.rest, &product.expect("a degree is left"));
            self.done = *degrees.end();
            for degree in degrees {
                deadline::check();
                if degree == self.done || found.len() <= 2 * degree {
                    let degree = if found.len() <= 2 * degree { found.len() - 1 } else { degree };
                    self.record(found, degree);
                    break;
                }
                let part = gcd(field, &found, &rem(field, &vanishing(degree), &found));
                found = quotient(field, &found, &part);
                self.record(part, degree);
            }
        }
    }
}
