//! Factoring over a finite field, with images in an extension when the field has too few points.

use num_bigint::BigUint;

use super::domain::ImageJob;
use super::prune::{MayDivide, Parts};
use super::split::{Imaging, Proposal, Task, factor_image};
use super::{Context, Domain};
use crate::base::{Random, Result};
use crate::field::{FieldSpec, FiniteField, FiniteVisitor, Integer};
use crate::lift::{MainVariable, Reach, TermImages};
use crate::sparse::{Poly, Portable};
use crate::univariate::Embedding;

/// A polynomial with each coefficient as its coordinates, as it travels between a field and an extension.
type InCoordinates = Poly<Vec<Integer>>;

impl<F: FiniteField> Domain for F {
    fn normalize(&self, f: Poly<F::Elem>) -> Poly<F::Elem> {
        f.monic(self)
    }

    fn field(&self) -> FieldSpec {
        FieldSpec::Finite(self.spec())
    }

    fn export(&self, f: &Poly<F::Elem>) -> Portable {
        Portable::from_finite(self, f)
    }

    fn factor_dense(
        &self,
        f: &[F::Elem],
        most: Option<usize>,
        random: &mut Random,
    ) -> Result<Vec<(Vec<F::Elem>, usize)>> {
        Ok(factor_image(self, f, most, random))
    }

    fn coefficient_root(&self, a: &F::Elem) -> F::Elem {
        self.pth_root(a)
    }

    fn on_images<J: ImageJob>(
        &self,
        polys: &[&Poly<F::Elem>],
        bits: u64,
        job: J,
        context: &mut Context,
    ) -> J::Output {
        let Some(embedding) = extension(self, bits) else { return job.run(self, polys, context) };
        let up = |poly: &&Poly<F::Elem>| {
            poly.with_coefficients(
                poly.coefficients().iter().map(|c| embedding.up(&self.coordinates(c))).collect(),
            )
        };
        embedding.large().visit(InExtension { polys: polys.iter().map(up).collect(), job, context })
    }

    fn split(&self, task: &Task<F::Elem>, context: &mut Context) -> Result<Parts<F::Elem>> {
        let bits = field_bits(task, self.order().bits());
        let polys: Vec<_> =
            std::iter::once(task.f).chain(task.end_factors.iter().map(|(factor, _)| factor)).collect();
        let job = Split { main: task.main, attempt: task.attempt, reach: task.reach, order: self.order() };
        let mut parts = Parts::nothing();
        let Some((candidates, remainder)) = self.on_images(&polys, bits, job, context)? else {
            return Ok(parts);
        };
        let embedding = extension(self, bits);
        for (candidate, class) in &candidates {
            let down = |coordinates: &Vec<Integer>| match &embedding {
                Some(embedding) => Some(self.element(&embedding.down(coordinates)?)),
                None => Some(self.element(coordinates)),
            };
            if let Some(coefficients) = candidate.coefficients().iter().map(down).collect() {
                parts.offer(
                    self,
                    task,
                    candidate.with_coefficients(coefficients),
                    class.multiplicity,
                    context,
                )?;
            }
        }
        remainder.conclude(&candidates, task, &mut parts);
        Ok(parts)
    }
}

/// The size of field in which an attempt is likely to succeed. Points must keep roots apart and, with
/// more than two variables, also keep terms alive and give them distinct values.
fn field_bits<C: Clone>(task: &Task<C>, order_bits: u64) -> u64 {
    let degrees = task.f.degrees();
    let variables = degrees.iter().filter(|&&degree| degree > 0).count();
    let first = match degrees[task.main.index] {
        _ if task.reach.is_some() => 14,
        _ if variables > 2 => ((task.f.len() * variables).ilog2() + 2).clamp(10, 14),
        ..=128 if order_bits > 4 => 4,
        // Fast lifting needs more points than the degree.
        degree => (degree.ilog2() + 1).max(8),
    };
    (u64::from(first) + 3 * task.attempt as u64).max(task.point_bits.into())
}

/// The smallest extension with `2^bits` elements, unless the field itself has as many.
pub(crate) fn extension<F: FiniteField>(field: &F, bits: u64) -> Option<Embedding> {
    let spec = field.spec();
    let degree = Embedding::degree_for(&spec, bits);
    (degree > 1).then(|| Embedding::new(&spec, degree))
}

struct InExtension<'a, J> {
    polys: Vec<InCoordinates>,
    job: J,
    context: &'a mut Context,
}

impl<J: ImageJob> FiniteVisitor for InExtension<'_, J> {
    type Output = J::Output;

    fn visit<F: FiniteField>(self, field: F) -> J::Output {
        let images: Vec<Poly<F::Elem>> =
            self.polys.into_iter().map(|poly| poly.map(&field, |c| field.element(c))).collect();
        self.job.run(&field, &images.iter().collect::<Vec<_>>(), self.context)
    }
}

/// Finds candidates for the first polynomial; the others are the factors of its end.
struct Split {
    main: MainVariable,
    attempt: usize,
    reach: Option<Reach>,
    /// Of the input's field.
    order: BigUint,
}

impl ImageJob for Split {
    type Output = Result<Option<Proposal<Vec<Integer>>>>;

    fn run<F: FiniteField>(self, field: &F, polys: &[&Poly<F::Elem>], context: &mut Context) -> Self::Output {
        let (f, Self { main, attempt, reach, order }) = (polys[0], self);
        let point = context.points.next(field, f.variables(), attempt);
        let images = TermImages::new(field, f, Clone::clone, main, &point)?;
        let mut imaging =
            Imaging { field, images, end_factors: polys[1..].to_vec(), point: &point, main, attempt, reach };
        let Some((candidates, remainder)) = imaging.split(None, context)? else { return Ok(None) };
        let mut joined = Vec::new();
        for (poly, class) in candidates {
            let mut conjugates = conjugates(field, poly.monic(field), &order);
            let (copies, degrees) = ((conjugates.len() * class.multiplicity) as u64, conjugates[0].degrees());
            // The norm of a false candidate can be enormous.
            if conjugates.len() > 1
                && (degrees.iter().zip(f.degrees()).any(|(degree, most)| degree * copies > most)
                    || !MayDivide.run(field, &[f, &conjugates[0]], context))
            {
                return Ok(None);
            }
            let first = conjugates.swap_remove(0);
            let poly = conjugates.iter().try_fold(first, |norm, conjugate| norm.mul(field, conjugate))?;
            joined.push((
                poly.with_coefficients(poly.coefficients().iter().map(|c| field.coordinates(c)).collect()),
                class,
            ));
        }
        Ok(Some((joined, remainder)))
    }
}

/// The distinct conjugates of a monic polynomial over the subfield with `order` elements.
pub(super) fn conjugates<F: FiniteField>(
    field: &F,
    poly: Poly<F::Elem>,
    order: &BigUint,
) -> Vec<Poly<F::Elem>> {
    let mut all = vec![poly];
    while *order != field.order() {
        match all[all.len() - 1].map(field, |c| field.pow_big(c, order)) {
            next if next == all[0] => break,
            next => all.push(next),
        }
    }
    all
}
