//! Factors a box: each variable in turn is the main one, until the factors found explain its degrees
//! (Chuyoon and Shpilka, section 4).

use super::by_primes::{PATIENCE, from_images, most_primes};
use super::claim::ERROR_BOUND;
use super::identity::BOUNDED_BITS;
use super::images::Sampling;
use super::input::{BoxInput, too_few_points};
use super::line::Reading;
use super::round::Round;
use super::shape::Shape;
use super::view::{AnyView, Ratio};
use crate::arith::field::FieldSpec;
use crate::arith::{BigInt, Euclid, ToPrimitive, Zero};
use crate::base::{Attempt, Error, Random, Result, Unlucky, deadline, if_lucky, limits, require};
use crate::factor::split::{self, Candidate, KnownLocalFactor, find_factors};
use crate::model::{Bounds, Certainty, Factored, Polynomial};
use crate::modular::context::Context;
use crate::modular::{self, CoefficientRing, Outcome, ResidueField, Residues, with_general_ring};
use crate::poly::sparse::Poly;
use crate::solve::problem::Factoring;
use crate::solve::product::Powers;

/// Each attempt has a larger field and more precision than the one before.
const ATTEMPTS: usize = 16;

/// A program's finite field cannot grow, so it is tried this many times at each precision.
const REPEATS: usize = 8;

/// The bits of the first finite field, and what each attempt adds.
const FIELD_BITS: [u64; 2] = [15, 8];

/// The bits of an integer base point at first. Its image over Z grows with them.
const POINT_BITS: u32 = 24;

/// How many lines are tried for the multiplicities of a round's candidates.
const LINES: usize = 8;

pub(super) struct Rounds<'a> {
    pub(super) input: &'a BoxInput<'a>,
    /// Irreducible factors, each confirmed on a random line.
    pub(super) found: Powers,
    pub(super) attempt: usize,
}

impl BoxInput<'_> {
    /// The box is neither zero nor undefined.
    pub(super) fn factor(&self, context: &mut Context) -> Result<Factored> {
        let fixed = match self.problem.field {
            FieldSpec::Finite(spec) if self.degree.is_none() => Some(spec),
            _ => None,
        };
        let repeats = if fixed.is_some() { REPEATS } else { 1 };
        let mut search = Rounds { input: self, found: Vec::new(), attempt: 0 };
        let mut done = vec![false; self.problem.variables];
        for tries in 0..ATTEMPTS * repeats {
            search.attempt = tries / repeats;
            if let Some(shape) = if_lucky(search.view(context)?.shape(
                self.has_logarithms(),
                self.probed_degree(),
                context.points.random(),
            ))? && search.rounds(&shape, &mut done, context)?
            {
                if let Some(factored) = if_lucky(search.conclude(&shape, tries + 1, context))? {
                    return Ok(factored);
                }
                done.fill(false);
            }
            context.stats.retries += 1;
        }
        Err(match (fixed, &self.degree) {
            (Some(spec), _) => too_few_points(spec),
            (None, None) => {
                Error::input("the black box's answers modulo different primes fit no one function")
            }
            (None, Some(_)) => Error::internal("no attempt gave factors that pass the identity test"),
        })
    }
}

impl<'a> Rounds<'a> {
    fn prime_bits(&self, context: &Context) -> u32 {
        (context.prime_bits + 4 * self.attempt as u32).min(context.prime_bits.max(50))
    }

    fn field_bits(&self, context: &Context) -> u64 {
        let problem = self.input.problem;
        let first = if problem.bounds == Bounds::default() { FIELD_BITS[0] } else { BOUNDED_BITS.into() };
        match problem.field {
            FieldSpec::Rationals | FieldSpec::Number(_) => self.prime_bits(context).into(),
            FieldSpec::Finite(_) => first + FIELD_BITS[1] * self.attempt as u64,
        }
    }

    fn view(&self, context: &mut Context) -> Result<Box<dyn AnyView + 'a>> {
        self.input.view(self.field_bits(context), context.points.random())
    }

    /// Runs the rounds that are not `done`, and returns whether all succeeded. A low degree in the main
    /// variable makes images small, so those variables go first.
    fn rounds(&mut self, shape: &Shape, done: &mut [bool], context: &mut Context) -> Result<bool> {
        let (problem, mut order): (_, Vec<usize>) = (self.input.problem, (0..done.len()).collect());
        order.sort_by_key(|&variable| shape.degrees[variable].reduced);
        for main in order {
            deadline::check();
            let round = Round {
                shape,
                main,
                done,
                bounds: problem.bounds,
                attempt: self.attempt,
                by_values: context.follows_papers,
                point: None,
            };
            if !done[main]
                && !self.explains(shape, main)
                && problem.bounds.max_degrees().is_none_or(|bound| bound.individual > 0)
            {
                let known = self.found.len();
                let succeeded =
                    if_lucky(with_general_ring!(problem.field, ring => self.round(ring, &round, context)))?
                        .is_some();
                let place = if shape.reading == Reading::Values {
                    "CS Theorems 1.4 and 1.5"
                } else {
                    "DSS Theorem 1, CS Theorem 1.5"
                };
                context.cite(place, |names| describe(&round, names, self.found.len() - known));
                if !succeeded || (problem.bounds == Bounds::default() && !self.explains(shape, main)) {
                    return Ok(false);
                }
            }
            done[main] = true;
        }
        Ok(true)
    }

    /// One round. Over Q one prime settles most. More are needed for long
    /// coefficients, and an image over Z for factors that split modulo the prime, maybe into parts with more terms.
    fn round<R: CoefficientRing>(&mut self, ring: &R, round: &Round, context: &mut Context) -> Attempt<()> {
        let (input, variables, bits) = (self.input, round.done.len(), self.prime_bits(context));
        let point_bits = POINT_BITS + 4 * self.attempt as u32;
        let point = match input.problem.field {
            FieldSpec::Finite(_) => None,
            _ if round.bounds == Bounds::default() => {
                Some(context.points.next_integers(variables, self.attempt, point_bits))
            }
            _ => Some(context.points.uniform_integers(variables, BOUNDED_BITS)),
        };
        let round = &Round { point: point.as_deref(), ..*round };
        let split = &mut Split { search: self, round, abandoned: 0 };
        let outcome = find_factors(&modular::MultimodularLoop::new(ring), split, None, context)?;
        let is_solved = outcome == Outcome::Solved && (point.is_none() || split.abandoned < 2);
        // Over a number field it is enough that two ideals split the image differently.
        if is_solved || point.is_none() || outcome == Outcome::Unlucky && ring.field() == FieldSpec::Rationals
        {
            return require(is_solved);
        }

        let image = &mut |view: &dyn AnyView, random: &mut Random| {
            view.unexplained(round, &split.search.found, random)
        };
        let image = from_images(ring, input, bits, image, context.points.random())?;
        let max_degree = round.bounds.max_degrees().map_or(image.len(), |bound| bound.individual);
        let local_factors =
            KnownLocalFactor::all(ring, ring.factor_dense(&image, max_degree, context.points.random())?);
        let enough = (&input.size * 4_u8 / (bits - 1) + 2_u8).to_usize().unwrap_or(usize::MAX);
        let most_fields = enough.min(most_primes(bits));
        let search = modular::MultimodularLoop {
            most_fields,
            patience: PATIENCE,
            ..modular::MultimodularLoop::new(ring)
        };
        match find_factors(&search, split, Some(local_factors), context)? {
            Outcome::Exhausted if most_fields < enough => Err(limits::box_constant_too_large().into()),
            outcome => require(outcome == Outcome::Solved),
        }
    }

    /// Whether the factors found account for the whole degree in a variable.
    fn explains(&self, shape: &Shape, variable: usize) -> bool {
        let part = |(factor, times): &(Polynomial, BigInt)| {
            let times =
                if shape.reading == Reading::Values { times.magnitude().to_u64().unwrap_or(0) } else { 1 };
            factor.numerator.degree(variable) * times
        };
        let degrees = shape.degrees[variable];
        self.found.iter().map(part).sum::<u64>() >= (degrees.numerator + degrees.denominator) as u64
    }

    /// Takes in the irreducible factors of candidates, and says of each candidate whether all of those
    /// divide the box. Factoring them as expanded polynomials proves that they are irreducible.
    fn offer(
        &mut self,
        round: &Round,
        candidates: Vec<Polynomial>,
        context: &mut Context,
    ) -> Result<Vec<bool>> {
        let (mut accepted, mut new) = (vec![true; candidates.len()], Vec::new());
        // A wrong candidate must be refuted even if it is outside the bounds: it may hide a factor within.
        let unbounded = Factoring { bounds: Bounds::default(), ..self.input.problem };
        for (index, candidate) in candidates.into_iter().enumerate() {
            let factored = context.quietly(|context| unbounded.factor_expanded(candidate, context))?;
            new.extend(factored.factors.into_iter().map(|(factor, _)| (index, factor)));
        }
        let factors: Vec<&Polynomial> = new.iter().map(|(_, factor)| factor).collect();
        let multiplicities = self.multiplicities(round, &factors, context)?;
        for ((index, factor), times) in new.into_iter().zip(multiplicities) {
            accepted[index] &= !times.is_zero();
            if !times.is_zero() && !self.found.iter().any(|(known, _)| *known == factor) {
                self.found.push((factor, times));
            }
        }
        Ok(accepted)
    }

    /// Zero for a polynomial that is not confirmed as a factor. Residues of a logarithmic derivative are
    /// combined until their modulus passes the circuit's degree.
    fn multiplicities(
        &self,
        round: &Round,
        factors: &[&Polynomial],
        context: &mut Context,
    ) -> Result<Vec<BigInt>> {
        let (mut residues, mut modulus, mut failures) =
            (vec![BigInt::ZERO; factors.len()], BigInt::from(1), 0);
        let degree = self.input.degree.as_ref().map(|degree| &degree.numerator + &degree.denominator);
        while failures < LINES && !factors.is_empty() {
            let view = self.view(context)?;
            let orders = view.orders(round, factors, context.points.random());
            let Some(orders) = if_lucky(orders)? else {
                failures += 1;
                continue;
            };
            let orders = orders.iter().map(|order| order.big());
            if round.shape.reading == Reading::Values {
                return Ok(orders.collect());
            }
            let prime = BigInt::from(view.characteristic());
            let Some(inverse) = modulus.modinv(&prime) else {
                failures += 1;
                continue;
            };
            for (residue, order) in residues.iter_mut().zip(orders) {
                *residue += ((order - &*residue) * &inverse).mod_floor(&prime) * &modulus;
            }
            modulus *= prime;
            if Some(modulus.magnitude()) > degree.as_ref() {
                let multiplicity = |residue| self.input.multiplicity(residue, &modulus);
                return Ok(residues.into_iter().map(multiplicity).collect());
            }
        }
        Ok(vec![BigInt::ZERO; factors.len()])
    }

    /// The result, unless the identity test refutes the factors found. It forgets them either way.
    fn conclude(&mut self, shape: &Shape, attempts: usize, context: &mut Context) -> Attempt<Factored> {
        let (input, problem) = (self.input, self.input.problem);
        if problem.bounds != Bounds::default() {
            for (factor, times) in std::mem::take(&mut self.found) {
                let within =
                    context.quietly(|context| problem.factor_expanded(factor, context))?.factors.pop();
                self.found.extend(within.map(|(factor, _)| (factor, times)));
            }
        }
        let complete = (0..problem.variables).all(|variable| self.explains(shape, variable));
        let (unit, error) = if complete {
            (self.unit(context), ERROR_BOUND)
        } else if problem.bounds != Bounds::default()
            && self.view(context)?.confirms(shape, problem.field, context.points.random())?
        {
            (Ok(problem.constant(1)), input.bounded_error(shape, attempts, context))
        } else {
            (Err(Unlucky), 1.0)
        };
        let (factors, certainty) = (std::mem::take(&mut self.found), Certainty::Probable(error));
        Ok(Factored::new(unit?, factors, complete, certainty))
    }

    /// The constant that the box is over the factors found, if it is one.
    pub(super) fn unit(&mut self, context: &mut Context) -> Attempt<Polynomial> {
        if !self.input.problem.field.is_finite() {
            return with_general_ring!(self.input.problem.field, ring => self.unit_by_primes(ring, context));
        }
        let view = self.view(context)?;
        for _ in 0..ATTEMPTS * REPEATS {
            match view.ratio(&self.found, context.points.random())? {
                Ratio::Undefined => {}
                Ratio::ExternalProgram => break,
                Ratio::Constant(unit) => return self.confirmed(unit, context),
            }
        }
        Err(Unlucky)
    }

    /// The unit `u` is recovered as the polynomial `x + u`.
    fn unit_by_primes<R: CoefficientRing>(&mut self, ring: &R, context: &mut Context) -> Attempt<Polynomial> {
        let image = &mut |view: &dyn AnyView, random: &mut Random| view.unit(&self.found, random);
        let linear = from_images(ring, self.input, self.prime_bits(context), image, context.points.random())?;
        let [numerator, denominator] = <[_; 2]>::try_from(linear).map_err(|_| Unlucky)?;
        let numerator = Poly::constant(ring, self.input.problem.variables, numerator);
        self.confirmed(ring.export_over(numerator, &denominator), context)
    }

    /// `unit`, if the box is that times the factors found.
    fn confirmed(&mut self, unit: Polynomial, context: &mut Context) -> Attempt<Polynomial> {
        self.found.push((unit, 1.into()));
        let equal = self.input.equals(&self.found, context)?;
        self.found.pop().map(|(unit, _)| unit).filter(|_| equal).ok_or(Unlucky)
    }
}

/// A round as the splitter's source of images.
struct Split<'a, 'b> {
    search: &'a mut Rounds<'b>,
    round: &'a Round<'a>,
    /// How many classes the bound on terms has ruled out.
    abandoned: usize,
}

impl split::ImageSource for Split<'_, '_> {
    fn residue_field(&mut self, context: &mut Context) -> Result<ResidueField> {
        Ok(self.search.input.residue_field(self.search.field_bits(context), context.points.random()))
    }

    fn candidates(
        &mut self,
        field: &ResidueField,
        _: Residues,
        known: Option<&[KnownLocalFactor]>,
        context: &mut Context,
    ) -> Attempt<Vec<Candidate>> {
        let Rounds { input, found, .. } = self.search;
        let lifted = input.view_in(field)?.candidates(self.round, found, known, context)?;
        self.abandoned = lifted.abandoned;
        Ok(lifted.candidates)
    }

    fn confirm(&mut self, guesses: &[(&Polynomial, &Candidate)], context: &mut Context) -> Result<Vec<bool>> {
        self.search.offer(self.round, guesses.iter().map(|&(guess, _)| guess.clone()).collect(), context)
    }
}

fn describe(round: &Round, names: &[String], found: usize) -> String {
    let method = Sampling::choose(round.shape, round.main);
    let source = match method {
        Sampling::Polynomial => "values on a grid",
        Sampling::Reduced => "fractions on lines",
        Sampling::Radical => "the logarithmic derivative",
    };
    let (name, degree) = (&names[round.main], method.degree(&round.shape.degrees[round.main]));
    format!(
        "black box in {name}: images of degree {degree} from {source}, {found} factors{}",
        if round.by_values { " by rational interpolation" } else { "" }
    )
}
