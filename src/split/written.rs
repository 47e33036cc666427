//! One attempt to find the factors of a written polynomial from its images.

use super::{Candidate, Splitter, Subject, find_factors, image_factors};
use crate::arith::Integer;
use crate::base::{Attempt, Error, Random, Result, StableSort, Unlucky, limits, require};
use crate::context::Context;
use crate::divide::may_divide_in;
use crate::field::{FieldSpec, FiniteField, Integers, with_field};
use crate::interpolate::Allowance;
use crate::lift::{MainVariable, TermImages};
use crate::model::{MaxDegrees, Polynomial};
use crate::modular::{CoefficientRing, FieldSize, Outcome, ResidueField, Residues, Search};
use crate::sparse::Poly;
use crate::univariate::Powers;

/// Isolation costs about the input's size times the square of the highest weighted degree. Past this work,
/// or this degree, stages are faster.
const ISOLATION_WORK: usize = 20_000_000;
const ISOLATED_DEGREE: usize = 500;

/// An image over Z with longer coefficients costs more than a search for small factors modulo several primes.
const LONG_IMAGE_BITS: f64 = 10_000.0;

/// Says whether a power of a candidate divides the polynomial, and keeps it if so.
type Divides<'a, C> = &'a mut dyn FnMut(Poly<C>, u64, &mut Context) -> Result<bool>;

/// A polynomial to split: without monomial factor, primitive in the main variable, of degree above 1 in it.
pub(crate) struct Task<'a, R: CoefficientRing> {
    pub(crate) ring: &'a R,
    pub(crate) f: &'a Poly<R::Elem>,
    pub(crate) main: MainVariable,
    /// The irreducible factors of the chosen end, without the variables.
    pub(crate) end_factors: &'a [Poly<R::Elem>],
    /// Asks only for the factors within it. Then `f` need not be primitive, and any degree will do.
    pub(crate) bound: Option<MaxDegrees>,
    /// Each attempt has a new point, more precision, and a new prime or a larger field.
    pub(crate) attempt: usize,
    /// Asks for a uniform point whose coordinates come from at least 2 to this many values.
    pub(crate) uniform_bits: Option<u32>,
}

/// The pieces of an image that no accepted factor accounts for. Under a bound, only small pieces count.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rest {
    /// The degree of those of multiplicity 1.
    pub(crate) simple_degree: usize,
    /// The degree of the repeated ones that were lifted, each taken once.
    pub(crate) repeated_degree: usize,
    /// Whether the characteristic divides the multiplicity of one, so that it could not be lifted.
    pub(crate) has_unliftable: bool,
}

impl Rest {
    pub(crate) fn is_square_free(&self) -> bool {
        self.repeated_degree == 0 && !self.has_unliftable
    }

    fn degree_of(&mut self, multiplicity: usize) -> &mut usize {
        if multiplicity == 1 { &mut self.simple_degree } else { &mut self.repeated_degree }
    }
}

impl<R: CoefficientRing> Task<'_, R> {
    /// Offers candidates to `divides`, the shortest first. If it takes them all, the result is what is left
    /// of the image; no factor of `f` within the bound then consists of lifted pieces that are left.
    ///
    /// One prime settles most input over Z. More are needed for long coefficients, and an image over Z for
    /// factors that split modulo the prime.
    pub(crate) fn split(&self, divides: Divides<R::Elem>, context: &mut Context) -> Result<Option<Rest>> {
        let point = (self.ring.characteristic().bits() == 0).then(|| self.integer_point(context));
        let mut search = Search { inputs: self.f.coefficients(), ..Search::new(self.ring) };
        let prime_bits = u64::from(context.prime_bits - 1);
        let fields_for = |bits: u64| 2 * (bits / prime_bits) as usize + 4;
        let image_bits = point.as_ref().map_or(0.0, |point| self.image_bits(point));
        let height =
            || 64 * self.f.coefficients().iter().map(|c| self.ring.length(c) as u64).max().unwrap_or(0);
        if self.bound.is_some() && image_bits > LONG_IMAGE_BITS {
            search.most_fields = fields_for(height());
        }
        let mut subject = Written { task: self, point, divides, rest: None, accepted: 0 };
        let outcome = find_factors(&search, &mut subject, None, context)?;
        let made_progress = subject.accepted > 0 && self.bound.is_none();
        let (Some(point), Some(_), false) =
            (&subject.point, subject.rest, made_progress || outcome == Outcome::Solved)
        else {
            return Ok(subject.rest.filter(|_| outcome == Outcome::Solved));
        };

        let f = self.ring.export(self.f).numerator;
        let image = integer_image(&f, self.main, point, image_bits)?;
        let max_degree = self.bound.map_or(image.len(), |bound| bound.individual);
        let factors = Integers.factor_dense(&image, max_degree, context.points.random())?;
        let (pieces, rest) = self.pieces_to_lift(factors, |_| true);
        let bits = coefficient_bound(&f).saturating_add(Integer::height(&image));
        (search.most_fields, search.patience) = (fields_for(bits), 1);
        subject.rest = Some(rest);
        let outcome = find_factors(&search, &mut subject, Some(pieces), context)?;
        Ok(subject.rest.filter(|_| outcome == Outcome::Solved))
    }

    /// Short coordinates keep an image over Z small, should one be needed.
    fn integer_point(&self, context: &mut Context) -> Vec<u64> {
        let bits = if self.f.individual_degree() > 500 { 9 } else { 16 } + 2 * self.attempt as u32;
        match self.uniform_bits {
            Some(uniform) => context.points.uniform_integers(self.f.variables(), bits.max(uniform)),
            None => context.points.next_integers(self.f.variables(), self.attempt, bits),
        }
    }

    /// A bound on the length of a monomial's value at the point, without the main variable.
    fn image_bits(&self, point: &[u64]) -> f64 {
        let mut degrees = self.f.degrees();
        degrees[self.main.index] = 0;
        degrees
            .iter()
            .zip(point)
            .map(|(&degree, &coordinate)| degree as f64 * (coordinate as f64).log2())
            .sum()
    }

    /// The size of field in which an attempt is likely to succeed. Points must keep roots apart and, with
    /// more than two variables, also keep terms alive and give them distinct values.
    fn extension_bits(&self) -> u64 {
        let degrees = self.f.degrees();
        let variables = degrees.iter().filter(|&&degree| degree > 0).count();
        let first = match degrees[self.main.index] {
            _ if self.bound.is_some() => 14,
            _ if variables > 2 => ((self.f.len() * variables).ilog2() + 2).clamp(10, 14),
            ..=128 if matches!(self.ring.field(), FieldSpec::Finite(spec) if spec.order().bits() > 4) => 4,
            // Fast lifting needs more points than the degree.
            degree => (degree.ilog2() + 1).max(8),
        };
        (u64::from(first) + 3 * self.attempt as u64).max(self.uniform_bits.unwrap_or(0).into())
    }

    /// Chooses which factors of an image to lift. Those that are not `liftable` wait in the cofactor for
    /// another variable. Failing any such, the largest simple one comes by division, unless there is a bound.
    fn pieces_to_lift<E>(
        &self,
        mut factors: Vec<(Vec<E>, usize)>,
        liftable: impl Fn(usize) -> bool,
    ) -> (Vec<(Vec<E>, usize)>, Rest) {
        let (count, mut rest) = (factors.len(), Rest::default());
        factors.retain(|&(_, times)| liftable(times));
        rest.has_unliftable = factors.len() < count;
        factors.iter().for_each(|(factor, times)| *rest.degree_of(*times) += factor.len() - 1);
        let largest = (0..factors.len()).filter(|&i| factors[i].1 == 1).max_by_key(|&i| factors[i].0.len());
        if let Some(largest) = largest.filter(|_| self.bound.is_none() && !rest.has_unliftable) {
            factors.remove(largest);
        }
        (factors, rest)
    }
}

struct Written<'a, 'b, R: CoefficientRing> {
    task: &'a Task<'a, R>,
    /// Over Z.
    point: Option<Vec<u64>>,
    divides: Divides<'b, R::Elem>,
    /// Set once an image has given candidates.
    rest: Option<Rest>,
    accepted: usize,
}

impl<R: CoefficientRing> Subject for Written<'_, '_, R> {
    /// Primes grow with the attempts, so that even a setting of very short ones ends.
    fn residue_field(&mut self, context: &mut Context) -> Result<ResidueField> {
        let prime_bits =
            (context.prime_bits + self.task.attempt.min(128) as u32 / 2).min(context.prime_bits.max(50));
        let extension_bits = if self.point.is_some() { 0 } else { self.task.extension_bits() };
        Ok(self.task.ring.residue_field(FieldSize { prime_bits, extension_bits }, context.points.random()))
    }

    fn candidates(
        &mut self,
        residue: &ResidueField,
        inputs: Residues,
        known: Option<&Powers<Integers>>,
        context: &mut Context,
    ) -> Attempt<Vec<Candidate>> {
        let (candidates, rest) = with_field!(residue.spec, field => self.in_field(residue, field, inputs.in_field(field), known, context))?;
        self.rest.get_or_insert(rest);
        Ok(candidates)
    }

    fn confirm(&mut self, guesses: &[(&Polynomial, &Candidate)], context: &mut Context) -> Result<Vec<bool>> {
        let mut accepted = vec![false; guesses.len()];
        // A division costs the product of two lengths, and a quotient can be dense: short divisors go first.
        let mut order: Vec<usize> = (0..guesses.len()).collect();
        order.order_by_key(|&index| guesses[index].0.numerator.len());
        for index in order {
            let (guess, &Candidate { degree, multiplicity, .. }) = guesses[index];
            let guess = self.task.ring.import(guess.clone())?.0;
            // A norm has a multiple of its class's degree.
            let fits = self.point.is_none() || guess.degree(self.task.main.index) == degree as u64;
            accepted[index] = fits && (self.divides)(guess, multiplicity as u64, context)?;
            if let Some(rest) = self.rest.as_mut().filter(|_| accepted[index]) {
                *rest.degree_of(multiplicity) -= degree;
                self.accepted += 1;
            }
        }
        Ok(accepted)
    }
}

impl<R: CoefficientRing> Written<'_, '_, R> {
    /// `coefficients` are those of the polynomial in `field`.
    fn in_field<F: FiniteField>(
        &self,
        residue: &ResidueField,
        field: &F,
        coefficients: Vec<F::Elem>,
        known: Option<&Powers<Integers>>,
        context: &mut Context,
    ) -> Attempt<(Vec<Candidate>, Rest)> {
        let Task { ring, f, main, bound, attempt, .. } = *self.task;
        let point = &match (&self.point, self.task.uniform_bits) {
            (Some(point), _) => point.iter().map(|&coordinate| field.integer(&coordinate.into())).collect(),
            (None, Some(_)) => context.points.uniform(field, f.variables()),
            (None, None) => context.points.next(field, f.variables(), attempt),
        };
        require(!point.contains(&field.zero()))?;
        let images = &mut TermImages::new(field, f.support(), &coefficients, main, point)?;
        context.stats.images += 1;
        let image = images.univariate().ok_or(Unlucky)?;
        let factors = image_factors(field, &image, known, bound, context.points.random())?;
        let liftable = |times: usize| !field.is_zero(&field.small(times as i64));
        require(known.is_none() || factors.iter().all(|&(_, times)| liftable(times)))?;
        let (pieces, rest) = if known.is_some() {
            (factors, Rest::default())
        } else {
            self.task.pieces_to_lift(factors, liftable)
        };

        let end_factors: Vec<_> =
            self.task.end_factors.iter().map(|factor| ring.image(residue, field, factor)).collect();
        let splitter = Splitter {
            residue,
            field,
            main,
            point,
            degrees: images.degrees().to_vec(),
            bound,
            attempt,
            subset_attempts: usize::MAX,
            end_factors: &end_factors,
            isolated_degree: (ISOLATION_WORK / (f.len() + image.len())).isqrt().min(ISOLATED_DEGREE),
            is_homogeneous: false,
            allowance: Allowance { terms: usize::MAX, images: usize::MAX },
        };
        let is_plausible = |factor: &Poly<F::Elem>, copies: u64, random: &mut Random| {
            factor.degrees().iter().zip(&splitter.degrees).all(|(degree, &most)| degree * copies <= most)
                && may_divide_in(field, &f.with_coefficients(coefficients.clone()), factor, random)
        };
        let random = context.points.random();
        let lifted = splitter
            .classes(images, pieces, random)
            .and_then(|classes| splitter.lift(images, classes, &is_plausible, random));
        context.stats.images += images.take_count();
        let lifted = lifted?;
        if lifted.by_isolation {
            context.explain(|_| format!("{} candidates by isolating weights", lifted.candidates.len()));
        }
        Ok((lifted.candidates, rest))
    }
}

/// The univariate image over Z, whose constants have about `bits` bits more than those of `f`.
fn integer_image(f: &Poly<Integer>, main: MainVariable, point: &[u64], bits: f64) -> Result<Vec<Integer>> {
    let limit = limits::CONSTANT_BITS;
    if bits > limit as f64 {
        return Err(Error::limit(format!(
            "the problem needs an image over Z with constants of {bits:.0} bits; the limit is {limit}"
        )));
    }
    let point: Vec<Integer> = point.iter().map(|&coordinate| coordinate.into()).collect();
    let mut image = f.image_by_runs(&Integers, main.index, &point);
    if main.reversed {
        image.reverse();
    }
    Ok(image)
}

/// The absolute values of the coefficients of a divisor of `f` add up to at most this many bits (Mahler).
pub(crate) fn coefficient_bound(f: &Poly<Integer>) -> u64 {
    let height = Integer::height(f.coefficients());
    f.degrees().into_iter().fold(height + u64::from(f.len().ilog2()) + 1, u64::saturating_add)
}
