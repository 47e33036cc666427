//! One round in one finite field: candidates for the factors that depend on a main variable.

use super::images::BoxImages;
use super::shape::Shape;
use crate::base::{Result, limits};
use crate::factor::{Bounds, Context};
use crate::field::FiniteField;
use crate::interpolate::{Allowance, Isolation, Kept, Wanted, reconstruct_within};
use crate::lift::{Piece, Profile, Reach, SmallSurvey, Survey, Surveyed};
use crate::sparse::Poly;
use crate::univariate;

/// Isolating weights are used while weighted degrees stay below this. Past it, stages are faster.
const ISOLATED_DEGREE: usize = 64;

/// From this attempt on, the subsets that a bound allows are taken to be too many to try.
const SUBSET_ATTEMPTS: usize = 3;

pub(super) struct Round<'a> {
    pub(super) shape: &'a Shape,
    pub(super) main: usize,
    /// The main variables of earlier rounds. Every wanted factor that has one of them is known.
    pub(super) done: &'a [bool],
    pub(super) bounds: Bounds,
    pub(super) attempt: usize,
}

pub(super) struct Candidates<E> {
    /// Each with the piece that it was lifted from.
    pub(super) lifted: Vec<(Poly<E>, Piece<E>)>,
    /// How many were given up because of the bound on terms.
    pub(super) abandoned: usize,
}

impl Round<'_> {
    /// The highest degree in the main variable of the square-free image of a wanted factor.
    pub(super) fn highest(&self) -> Option<usize> {
        self.bounds.reach().map(|reach| reach.individual)
    }

    /// `factors` are monic, coprime factors of the univariate image. `None` if a point was unlucky.
    pub(super) fn candidates<F: FiniteField>(
        &self,
        images: &mut BoxImages<F>,
        factors: Vec<(Vec<F::Elem>, usize)>,
        context: &mut Context,
    ) -> Result<Option<Candidates<F::Elem>>> {
        let Some(mut classes) = self.classes(images, factors, context)? else { return Ok(None) };
        classes.retain(|class| {
            class.profiles.iter().zip(self.done).all(|(profile, done)| profile.is_none() || !done)
        });
        // A class with too many terms is given up, and then nothing else would refute it.
        if self.bounds.terms.is_some() && !images.confirm(&classes)? {
            return Ok(None);
        }
        let polys = match self.by_isolation(images, &classes)? {
            Some(polys) => Some(polys.into_iter().map(Some).collect()),
            None => self.by_stages(images, &mut classes, context)?,
        };
        context.stats.images += std::mem::take(&mut images.count);
        Ok(polys.map(|polys| {
            let abandoned = polys.iter().filter(|poly| poly.is_none()).count();
            let lifted =
                polys.into_iter().zip(classes).filter_map(|(poly, class)| Some((poly?, class.piece)));
            Candidates { lifted: lifted.collect(), abandoned }
        }))
    }

    /// Joins pieces into the images of factors. A piece whose multiplicity the characteristic divides is
    /// lifted as that whole power, which has no logarithmic derivative to join pieces by.
    fn classes<F: FiniteField>(
        &self,
        images: &mut BoxImages<F>,
        factors: Vec<(Vec<F::Elem>, usize)>,
        context: &mut Context,
    ) -> Result<Option<Vec<Surveyed<F::Elem>>>> {
        let (field, mut groups) = (images.field(), std::collections::BTreeMap::<usize, Vec<_>>::new());
        for (label, (image, times)) in factors.into_iter().enumerate() {
            let power = if field.is_zero(&field.small(times as i64)) { times } else { 1 };
            let image = univariate::pow(field, &image, power as _);
            groups.entry(power).or_default().push(Piece {
                image,
                multiplicity: times / power,
                members: vec![label],
            });
        }
        let mut classes = Vec::new();
        for (power, pieces) in groups {
            let Some(more) = self.survey(images, pieces, power, context)? else { return Ok(None) };
            classes.extend(more);
        }
        Ok(Some(classes))
    }

    fn survey<F: FiniteField>(
        &self,
        images: &mut BoxImages<F>,
        pieces: Vec<Piece<F::Elem>>,
        power: usize,
        context: &mut Context,
    ) -> Result<Option<Vec<Surveyed<F::Elem>>>> {
        let (field, main, attempt, mut degrees) = (images.field(), self.main, self.attempt, images.degrees());
        // Under a bound, factors of earlier rounds are still there, and only those rounds' planes show them.
        if self.bounds == Bounds::default() {
            degrees.iter_mut().zip(self.done).filter(|(_, done)| **done).for_each(|(degree, _)| *degree = 0);
        }
        let (highest, sum) =
            (degrees.iter().copied().max().unwrap_or(0) as usize, degrees.iter().sum::<u64>() as usize);
        let bound = self.bounds.reach();
        let individual = bound.map_or(highest, |reach| highest.min(reach.individual * power));
        let total = bound.and_then(|reach| Some(reach.total? * power)).filter(|&total| total < sum);
        if power > 1 || ((individual < highest || total.is_some()) && attempt < SUBSET_ATTEMPTS) {
            let planes: Vec<usize> = (0..degrees.len()).filter(|&v| v != main && degrees[v] > 0).collect();
            // The series of a power has gaps as long as its exponent, so it needs more precision.
            let attempt = attempt + power.ilog2() as usize;
            let survey = SmallSurvey {
                planes: &planes,
                variables: degrees.len(),
                reach: Reach { individual, total },
                attempt,
            };
            return survey.run(field, images, pieces, context.points.random());
        }
        let within = |class: &Surveyed<F::Elem>| {
            class.profiles.iter().flatten().all(|plane| plane.degree() <= individual)
        };
        let classes = Survey { main, degrees: &degrees, attempt }.run(field, images, pieces)?;
        Ok(classes.map(|classes| classes.into_iter().filter(within).collect()))
    }

    /// The first attempt under a bound on the total degree, where the weights are small enough.
    fn by_isolation<F: FiniteField>(
        &self,
        images: &mut BoxImages<F>,
        classes: &[Surveyed<F::Elem>],
    ) -> Result<Option<Vec<Poly<F::Elem>>>> {
        let small =
            self.shape.degrees.iter().all(|degrees| !degrees.wild && degrees.reduced <= ISOLATED_DEGREE);
        let total = self.bounds.reach().and_then(|reach| reach.total);
        let occurs = |variable: &usize| classes.iter().any(|class| class.profiles[*variable].is_some());
        let occurring: Vec<usize> = (0..self.done.len()).filter(occurs).collect();
        let total = total.filter(|_| small && self.attempt == 0 && !occurring.is_empty());
        let Some(isolation) = total.and_then(|total| Isolation::new(&occurring, total, ISOLATED_DEGREE))
        else {
            return Ok(None);
        };
        let (pieces, point): (Vec<_>, _) = (classes.iter().map(|class| &class.piece).collect(), images.point);
        let polys = isolation.reconstruct(images.field(), images, &pieces, self.main, point)?;
        // A factor's coefficients can share a divisor on the curve, and then it decodes wrongly.
        Ok(polys.filter(|polys| polys.iter().all(|poly| Some(poly.total_degree() as usize) <= total)))
    }

    /// The factors of a homogeneous box are homogeneous, so the costliest variable needs no stage.
    fn by_stages<F: FiniteField>(
        &self,
        images: &mut BoxImages<F>,
        classes: &mut [Surveyed<F::Elem>],
        context: &mut Context,
    ) -> Result<Option<Vec<Kept<F::Elem>>>> {
        let (field, point) = (images.field(), images.point);
        let weight = |&variable: &usize| {
            classes
                .iter()
                .filter_map(|class| class.profiles[variable].as_ref())
                .map(Profile::degree)
                .sum::<usize>()
        };
        let others = (0..point.len()).filter(|&variable| variable != self.main);
        let spared = others.max_by_key(weight).filter(|_| self.shape.homogeneous);
        if let Some(variable) = spared {
            classes.iter_mut().for_each(|class| class.profiles[variable] = None);
        }
        let mut wanted: Vec<_> = classes.iter().map(|surveyed| Wanted { surveyed, leading: None }).collect();
        let allowance =
            Allowance { terms: self.bounds.terms.unwrap_or(limits::TERMS), images: images.allowance() };
        let random = context.points.random();
        let polys = reconstruct_within(field, images, &mut wanted, self.main, point, allowance, random)?;
        let restore = |poly| match spared {
            Some(variable) => homogenized(field, &poly, variable, &point[variable]),
            None => poly,
        };
        Ok(polys.map(|polys| polys.into_iter().map(|poly| poly.map(restore)).collect()))
    }
}

/// The homogeneous polynomial, not divisible by `variable`, that gives `poly` when that is set to `value`.
fn homogenized<F: FiniteField>(
    field: &F,
    poly: &Poly<F::Elem>,
    variable: usize,
    value: &F::Elem,
) -> Poly<F::Elem> {
    let degree = poly.total_degree();
    let filled = poly.map_exponents(field, poly.variables(), degree, |old, new| {
        new.copy_from_slice(old);
        new[variable] = degree - old.iter().sum::<u64>();
    });
    let mut coefficients = filled.coefficients().to_vec();
    let mut units = vec![field.one(); poly.variables()];
    units[variable] = field.inv(value);
    filled.scale_by_monomials(field, &units, &mut coefficients);
    filled.with_coefficients(coefficients)
}
