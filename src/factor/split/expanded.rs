//! One attempt to find the factors of an expanded polynomial from its images.

use itertools::Itertools;

use super::peeling;
use super::pruning::{Divider, Pruning};
use super::reduction::{Goal, Reduction, Rest, local_factors_to_lift};
use super::{Candidate, ImageSource, KnownLocalFactor, find_factors};
use crate::arith::Integer;
use crate::arith::field::FieldSpec;
use crate::base::{Attempt, Result, limits};
use crate::lift::MainVariable;
use crate::model::{MaxDegrees, Polynomial};
use crate::modular::context::Context;
use crate::modular::hitting_set::Points;
use crate::modular::{
    CoefficientRing, FieldSize, MultimodularLoop, Outcome, Reduced, ResidueField, Residues,
};
use crate::poly::sparse::Poly;

/// An image over Z with longer coefficients costs more than a search for small factors modulo several primes.
const LONG_IMAGE_BITS: f64 = 10_000.0;

/// About the word operations for each term that images take in an extension of a prime field.
const WORK_PER_TERM: usize = 10_000;

/// Under the papers' strategy, the failed attempts after which the enumeration of all choices begins.
const ORDERED_ATTEMPTS: usize = 8;

/// Divisors with their powers.
type Divisors<C> = Vec<(Poly<C>, u64)>;

/// Some divisors, and the cofactor that they leave, if there is one to report.
type Divided<C> = (Divisors<C>, Option<Poly<C>>);

/// A polynomial to split: without monomial factor, primitive in the main variable, of degree above 1 in it.
pub(crate) struct Task<'a, R: CoefficientRing> {
    pub(crate) ring: &'a R,
    pub(crate) f: &'a Poly<R::Elem>,
    pub(crate) main: MainVariable,
    pub(crate) goal: Goal<&'a Poly<R::Elem>>,
    /// The irreducible factors of the chosen end, without the variables.
    pub(crate) end_factors: &'a [Poly<R::Elem>],
    /// Asks only for the factors within it. Then `f` need not be primitive, and any degree will do.
    pub(crate) bound: Option<MaxDegrees>,
    /// Each attempt has a new point, more precision, and a new prime or a larger field.
    pub(crate) attempt: usize,
    /// Asks for a uniform point whose coordinates come from at least 2 to this many values.
    pub(crate) uniform_bits: Option<u32>,
}

impl<'a, R: CoefficientRing> Task<'a, R> {
    pub(crate) fn new(
        ring: &'a R,
        f: &'a Poly<R::Elem>,
        main: MainVariable,
        goal: Goal<&'a Poly<R::Elem>>,
    ) -> Self {
        Self { ring, f, main, goal, end_factors: &[], bound: None, attempt: 0, uniform_bits: None }
    }

    /// Makes attempts until one divides something out. The cofactor is among the divisors, and not reported
    /// again, if it is irreducible or square-free as the goal asks. If that holds for the whole, there is no divisor.
    ///
    /// Under the papers' strategy, later attempts alternate with an enumeration of all attempts with all choices. So the
    /// search ends if any choices succeed.
    pub(crate) fn retry_until_split(mut self, context: &mut Context) -> Result<Divided<R::Elem>> {
        loop {
            if let Some(divided) = self.try_to_split(context)? {
                return Ok(divided);
            }
            if let Some(number) =
                self.attempt.checked_sub(ORDERED_ATTEMPTS).filter(|_| context.follows_papers)
            {
                let (attempt, points) = Points::listed(number as u64);
                let in_order = std::mem::replace(&mut context.points, points);
                let divided = Task { attempt: attempt as usize, ..self }.try_to_split(context);
                context.points = in_order;
                if let Some(divided) = divided? {
                    return Ok(divided);
                }
            }
            self.attempt += 1;
        }
    }

    fn try_to_split(&self, context: &mut Context) -> Result<Option<Divided<R::Elem>>> {
        let ((mut found, cofactor), rest) = self.divide(context)?;
        // Then its image is the class of the one local factor that was not lifted.
        let left = cofactor.as_ref().unwrap_or(self.f).degree(self.main.index) as usize;
        if left > 0 && rest.is_some_and(|rest| rest.is_square_free() && rest.simple_degree == left) {
            found.extend(cofactor.map(|cofactor| (cofactor, 1)));
            return Ok(Some((found, None)));
        }
        context.stats.retries += usize::from(cofactor.is_none());
        Ok(cofactor.is_some().then_some((found, cofactor)))
    }

    /// One attempt. There is a cofactor if anything divides.
    pub(crate) fn divide(&self, context: &mut Context) -> Result<(Divided<R::Elem>, Option<Rest>)> {
        let mut pruning = Pruning { ring: self.ring, f: self.f, found: Vec::new(), cofactor: None };
        let rest = self.split(&mut pruning, context)?;
        Ok(((pruning.found, pruning.cofactor), rest))
    }

    /// Offers candidates to `divides`, the shortest first. If it takes them all, the result is what is left
    /// of the image; no factor of `f` within the bound then consists of lifted local factors that are left.
    ///
    /// One prime settles most input over Z. More are needed for long coefficients, and an image over Z for
    /// factors that split modulo the prime.
    pub(crate) fn split(
        &self,
        divides: &mut dyn Divider<R::Elem>,
        context: &mut Context,
    ) -> Result<Option<Rest>> {
        let first_field = Some(self.residue_field(context));
        let point = if R::IS_FINITE { None } else { Some(self.integer_point(context)) };
        let mut search =
            MultimodularLoop { inputs: self.f.coefficients(), ..MultimodularLoop::new(self.ring) };
        let prime_bits = u64::from(context.prime_bits - 1);
        let height_factor = self.ring.field().height_factor();
        let fields_for = |bits: u64| 2 * (bits.saturating_mul(height_factor) / prime_bits) as usize + 4;
        let image_bits = point.as_ref().map_or(0.0, |point| self.image_bits(point));
        let height = |coefficients: &[R::Elem]| {
            64 * coefficients.iter().map(|c| self.ring.length(c) as u64).max().unwrap_or(0)
        };
        // Only irreducible factors can split modulo a prime.
        let has_true_local_factors = !matches!(self.goal, Goal::Irreducible) && point.is_some();
        if has_true_local_factors || (self.bound.is_some() && image_bits > LONG_IMAGE_BITS) {
            search.most_fields = fields_for(height(self.f.coefficients()) << self.attempt.min(16));
        }
        let mut source =
            Expanded { task: self, first_field, point, divides, rest: None, accepted: 0, firsts: None };
        let outcome = find_factors(&search, &mut source, None, context)?;
        if R::IS_FINITE {
            return Ok(source.rest.filter(|_| outcome == Outcome::Solved));
        }
        let made_progress = source.accepted > 0 && self.bound.is_none();
        let (Some(point), Some(_), false) = (
            &source.point,
            source.rest,
            has_true_local_factors || made_progress || outcome == Outcome::Solved,
        ) else {
            return Ok(source.rest.filter(|_| outcome == Outcome::Solved));
        };

        let image = self.exact_image(point, image_bits)?;
        let max_degree = self.bound.map_or(image.len(), |bound| bound.individual);
        let factors = self.ring.factor_dense(&image, max_degree, context.points.random())?;
        let (local_factors, rest) = local_factors_to_lift(factors, self.bound.is_some(), |_| true);
        let bits = coefficient_bound(&self.ring.export(self.f).numerator).saturating_add(height(&image));
        (search.most_fields, search.patience) = (fields_for(bits), 1);
        source.rest = Some(rest);
        let outcome = find_factors(
            &search,
            &mut source,
            Some(KnownLocalFactor::all(self.ring, local_factors)),
            context,
        )?;
        Ok(source.rest.filter(|_| outcome == Outcome::Solved))
    }

    /// Primes grow with the attempts, so that even a setting of very short ones ends.
    fn residue_field(&self, context: &mut Context) -> ResidueField {
        let prime_bits =
            (context.prime_bits + self.attempt.min(128) as u32 / 2).min(context.prime_bits.max(50));
        let extension_bits = if R::IS_FINITE { self.extension_bits() } else { 0 };
        let work = if self.uniform_bits.is_some() { 0 } else { WORK_PER_TERM * self.f.len() };
        self.ring.residue_field(FieldSize { prime_bits, extension_bits, work }, context.points.random())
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

    /// The univariate image in characteristic 0, whose constants have about `bits` bits more than those of `f`.
    fn exact_image(&self, point: &[u64], bits: f64) -> Result<Vec<R::Elem>> {
        let limit = limits::CONSTANT_BITS;
        limits::refuse_if(bits > limit as f64, || {
            format!(
                "the problem needs an image over Z with constants of {bits:.0} bits; the limit is {limit}"
            )
        })?;
        let point: Vec<_> = point.iter().map(|&coordinate| self.ring.integer(&coordinate.into())).collect();
        let mut image = self.f.image_by_runs(self.ring, self.main.index, &point);
        if self.main.reversed {
            image.reverse();
        }
        Ok(image)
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
}

struct Expanded<'a, 'b, R: CoefficientRing> {
    task: &'a Task<'a, R>,
    first_field: Option<ResidueField>,
    /// In characteristic 0.
    point: Option<Vec<u64>>,
    divides: &'b mut dyn Divider<R::Elem>,
    /// Set once an image has given candidates.
    rest: Option<Rest>,
    accepted: usize,
    /// The likely first coefficients of a gcd's cofactor and of the gcd, once they are asked for.
    firsts: Option<[Integer; 2]>,
}

impl<R: CoefficientRing> ImageSource for Expanded<'_, '_, R> {
    fn residue_field(&mut self, context: &mut Context) -> Result<ResidueField> {
        Ok(self.first_field.take().unwrap_or_else(|| self.task.residue_field(context)))
    }

    fn candidates(
        &mut self,
        residue: &ResidueField,
        inputs: Residues,
        known: Option<&[KnownLocalFactor]>,
        context: &mut Context,
    ) -> Attempt<Vec<Candidate>> {
        let Task { ring, f, main, goal, end_factors, bound, attempt, uniform_bits } = *self.task;
        let reduction = Reduction {
            f: Reduced { support: f.support(), residues: inputs },
            end_factors: end_factors.iter().map(|factor| ring.image(residue, factor)).collect(),
            goal: match goal {
                Goal::Irreducible => Goal::Irreducible,
                Goal::SquareFree => Goal::SquareFree,
                Goal::Common(other) => Goal::Common(ring.image(residue, other)),
            },
            main,
            bound,
            attempt,
            point: self.point.as_deref(),
            is_uniform: uniform_bits.is_some(),
            known,
        };
        let (candidates, rest) = reduction.candidates(residue, context)?;
        self.rest.get_or_insert(rest);
        Ok(candidates)
    }

    fn confirm(&mut self, guesses: &[(&Polynomial, &Candidate)], context: &mut Context) -> Result<Vec<bool>> {
        let mut accepted = vec![false; guesses.len()];
        // A division costs the product of two lengths, and a quotient can be dense: short divisors go first.
        let (mut order, mut powers) = (Vec::new(), Vec::new());
        for (index, (guess, class)) in
            guesses.iter().enumerate().sorted_by_key(|(_, own)| own.0.numerator.len())
        {
            let guess = self.task.ring.import((*guess).clone())?.0;
            // A norm has a multiple of its class's degree.
            if self.point.is_none() || guess.degree(self.task.main.index) == class.degree as u64 {
                order.push(index);
                powers.push((guess, class.multiplicity as u64));
            }
        }
        let at_once = self.divides.divides_at_once(&powers, context);
        for (index, (guess, power)) in order.into_iter().zip(powers) {
            let &Candidate { degree, multiplicity, .. } = guesses[index].1;
            accepted[index] = at_once || self.divides.divides(guess, power, context)?;
            if let Some(rest) = self.rest.as_mut().filter(|_| accepted[index]) {
                *rest.degree_of(multiplicity) -= degree;
                self.accepted += 1;
            }
        }
        Ok(accepted)
    }

    fn first_coefficient(&mut self, candidate: &Candidate) -> Option<Integer> {
        let (&Task { ring, f, goal, .. }, degree) = (self.task, self.rest?.common_degree?);
        let (Goal::Common(other), FieldSpec::Rationals) = (goal, ring.field()) else { return None };
        let firsts = self.firsts.get_or_insert_with(|| {
            let first =
                |poly: &Poly<R::Elem>| ring.export(&poly.only(&[0])).numerator.coefficients()[0].clone();
            let (own, common) = (first(f), first(f).gcd(&first(other)));
            [own.over(&common), common]
        });
        Some(firsts[usize::from(candidate.degree == degree)].clone())
    }

    fn early_guess(&self, residue: &ResidueField, candidate: &Candidate) -> Option<Polynomial> {
        let Task { ring, f, goal, .. } = *self.task;
        if matches!(goal, Goal::Common(_)) || !peeling::is_worthwhile(ring, f) {
            return None;
        }
        let field = &residue.word_prime();
        let image = candidate.image.to_finite(field).ok()?;
        peeling::divisor_from_image(&ring.export(f).numerator, field, &image).map(Polynomial::from)
    }
}

/// The absolute values of the coefficients of a divisor of `f` add up to at most this many bits (Mahler).
pub(crate) fn coefficient_bound(f: &Poly<Integer>) -> u64 {
    let height = Integer::height(f.coefficients());
    f.degrees().into_iter().fold(height + u64::from(f.len().ilog2()) + 1, u64::saturating_add)
}
