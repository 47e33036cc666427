//! Factors a box: each variable in turn is the main one, until the factors found explain its degrees
//! (Chuyoon and Shpilka, section 4).

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{ToPrimitive, Zero};

use super::Problem;
use super::identity::{BOUNDED_BITS, ERROR_BOUND};
use super::images::Method;
use super::line::Reading;
use super::product::Powers;
use super::round::Round;
use super::shape::Shape;
use super::subject::{Subject, too_few_points};
use super::view::{AnyView, Ratio};
use crate::base::{Error, Result, deadline};
use crate::factor::{Bounds, Certainty, Context, Factored};
use crate::field::FieldSpec;
use crate::sparse::Portable;

/// Each attempt has a larger field and more precision than the one before.
const ATTEMPTS: usize = 16;

/// A program's finite field cannot grow, so it is tried this many times at each precision.
const REPEATS: usize = 8;

/// The bits of the first finite field, and what each attempt adds.
const FIELD_BITS: [u64; 2] = [15, 8];

/// How many lines are tried for the multiplicities of a round's candidates.
const LINES: usize = 8;

pub(super) struct Search<'a> {
    pub(super) subject: &'a Subject<'a>,
    /// Irreducible factors, each confirmed on a random line.
    pub(super) found: Powers,
    pub(super) attempt: usize,
}

impl Subject<'_> {
    /// The box is neither zero nor undefined.
    pub(super) fn factor(&self, context: &mut Context) -> Result<Factored> {
        let fixed = match self.problem.field {
            FieldSpec::Finite(spec) if self.degree.is_none() => Some(spec),
            _ => None,
        };
        let repeats = if fixed.is_some() { REPEATS } else { 1 };
        let mut search = Search { subject: self, found: Vec::new(), attempt: 0 };
        let mut done = vec![false; self.problem.variables];
        for tries in 0..ATTEMPTS * repeats {
            search.attempt = tries / repeats;
            if let Some(shape) =
                search.view(context)?.shape(self.has_logarithms(), context.points.random())?
                && search.rounds(&shape, &mut done, context)?
            {
                if let Some(factored) = search.conclude(&shape, tries + 1, context)? {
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

impl<'a> Search<'a> {
    pub(super) fn prime_bits(&self, context: &Context) -> u32 {
        (context.prime_bits + 4 * self.attempt as u32).min(context.prime_bits.max(50))
    }

    fn view(&self, context: &mut Context) -> Result<Box<dyn AnyView + 'a>> {
        let problem = self.subject.problem;
        let first = if problem.bounds == Bounds::default() { FIELD_BITS[0] } else { BOUNDED_BITS.into() };
        let bits = match problem.field {
            FieldSpec::Rationals => self.prime_bits(context).into(),
            FieldSpec::Finite(_) => first + FIELD_BITS[1] * self.attempt as u64,
        };
        self.subject.view(bits, context.points.random())
    }

    /// Runs the rounds that are not `done`, and returns whether all succeeded. A low degree in the main
    /// variable makes images small, so those variables go first.
    fn rounds(&mut self, shape: &Shape, done: &mut [bool], context: &mut Context) -> Result<bool> {
        let (problem, mut order): (_, Vec<usize>) = (self.subject.problem, (0..done.len()).collect());
        order.sort_by_key(|&variable| shape.degrees[variable].reduced);
        for main in order {
            deadline::check();
            let round = Round { shape, main, done, bounds: problem.bounds, attempt: self.attempt };
            if !done[main] && !self.explains(shape, main) && round.highest() != Some(0) {
                let known = self.found.len();
                let succeeded = match problem.field {
                    FieldSpec::Rationals => self.over_rationals(&round, context)?,
                    FieldSpec::Finite(_) => {
                        match self.view(context)?.candidates(&round, &self.found, context)? {
                            Some(candidates) => !self.offer(&round, candidates, context)?.contains(&false),
                            None => false,
                        }
                    }
                };
                context.explain(|names| describe(&round, names, self.found.len() - known));
                if !succeeded || (problem.bounds == Bounds::default() && !self.explains(shape, main)) {
                    return Ok(false);
                }
            }
            done[main] = true;
        }
        Ok(true)
    }

    /// Whether the factors found account for the whole degree in a variable.
    fn explains(&self, shape: &Shape, variable: usize) -> bool {
        let part = |(factor, times): &(Portable, BigInt)| {
            let times =
                if shape.reading == Reading::Values { times.magnitude().to_u64().unwrap_or(0) } else { 1 };
            factor.numerator.degree(variable) * times
        };
        let degrees = shape.degrees[variable];
        self.found.iter().map(part).sum::<u64>() >= (degrees.numerator + degrees.denominator) as u64
    }

    /// Takes in the irreducible factors of candidates, and says of each candidate whether all of those
    /// divide the box. Factoring them as written polynomials proves that they are irreducible.
    pub(super) fn offer(
        &mut self,
        round: &Round,
        candidates: Vec<Portable>,
        context: &mut Context,
    ) -> Result<Vec<bool>> {
        let (mut accepted, mut new) = (vec![true; candidates.len()], Vec::new());
        // A wrong candidate must be refuted even if it is outside the bounds: it may hide a factor within.
        let unbounded = Problem { bounds: Bounds::default(), ..self.subject.problem };
        for (index, candidate) in candidates.into_iter().enumerate() {
            let factored = context.quietly(|context| unbounded.explicit(candidate, context))?;
            new.extend(factored.factors.into_iter().map(|(factor, _)| (index, factor)));
        }
        let factors: Vec<&Portable> = new.iter().map(|(_, factor)| factor).collect();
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
        factors: &[&Portable],
        context: &mut Context,
    ) -> Result<Vec<BigInt>> {
        let (mut residues, mut modulus, mut failures) =
            (vec![BigInt::ZERO; factors.len()], BigInt::from(1), 0);
        let degree = self.subject.degree.as_ref().map(|degree| &degree.numerator + &degree.denominator);
        while failures < LINES && !factors.is_empty() {
            let view = self.view(context)?;
            let Some(orders) = view.orders(round.shape, round.main, factors, context.points.random())? else {
                failures += 1;
                continue;
            };
            let orders = orders.iter().map(|order| order.big().into_owned());
            if round.shape.reading == Reading::Values {
                return Ok(orders.collect());
            }
            let prime = BigInt::from(match self.subject.problem.field {
                FieldSpec::Rationals => view.order(),
                FieldSpec::Finite(spec) => spec.characteristic.clone(),
            });
            let Some(inverse) = modulus.modinv(&prime) else {
                failures += 1;
                continue;
            };
            for (residue, order) in residues.iter_mut().zip(orders) {
                *residue += ((order - &*residue) * &inverse).mod_floor(&prime) * &modulus;
            }
            modulus *= prime;
            if Some(modulus.magnitude()) > degree.as_ref() {
                return Ok(residues
                    .into_iter()
                    .map(|residue| self.subject.multiplicity(residue, &modulus))
                    .collect());
            }
        }
        Ok(vec![BigInt::ZERO; factors.len()])
    }

    /// The result, unless the identity test refutes the factors found. It forgets them either way.
    fn conclude(
        &mut self,
        shape: &Shape,
        attempts: usize,
        context: &mut Context,
    ) -> Result<Option<Factored>> {
        let (subject, problem) = (self.subject, self.subject.problem);
        if problem.bounds != Bounds::default() {
            for (factor, times) in std::mem::take(&mut self.found) {
                let within = context.quietly(|context| problem.explicit(factor, context))?.factors.pop();
                self.found.extend(within.map(|(factor, _)| (factor, times)));
            }
        }
        let complete = (0..problem.variables).all(|variable| self.explains(shape, variable));
        let (unit, doubt) = if complete {
            (self.unit(context)?, ERROR_BOUND)
        } else if problem.bounds != Bounds::default()
            && self.view(context)?.confirms(shape, problem.field, context.points.random())?
        {
            (Some(problem.constant(1)), subject.bounded_error(shape, attempts, context))
        } else {
            (None, 1.0)
        };
        let (factors, certainty) = (std::mem::take(&mut self.found), Certainty::Probable(doubt));
        Ok(unit.map(|unit| Factored { unit, factors, complete, certainty, candidates: None }))
    }

    /// The constant that the box is over the factors found, if it is one.
    pub(super) fn unit(&mut self, context: &mut Context) -> Result<Option<Portable>> {
        if *self.subject.problem.field == FieldSpec::Rationals {
            return self.rational_unit(context);
        }
        let view = self.view(context)?;
        for _ in 0..ATTEMPTS * REPEATS {
            match view.ratio(&self.found, context.points.random())? {
                Ratio::Undefined => {}
                Ratio::Outside => break,
                Ratio::Constant(unit) => return self.confirmed(unit, context),
            }
        }
        Ok(None)
    }

    /// `unit`, if the box is that times the factors found.
    pub(super) fn confirmed(&mut self, unit: Portable, context: &mut Context) -> Result<Option<Portable>> {
        self.found.push((unit, 1.into()));
        let equal = self.subject.equals(&self.found, context)?;
        Ok(self.found.pop().map(|(unit, _)| unit).filter(|_| equal))
    }
}

fn describe(round: &Round, names: &[String], found: usize) -> String {
    let method = Method::choose(round.shape, round.main);
    let source = match method {
        Method::Polynomial => "values on a grid",
        Method::Reduced => "fractions on lines",
        Method::Radical => "the logarithmic derivative",
    };
    let (name, degree) = (&names[round.main], method.degree(&round.shape.degrees[round.main]));
    format!("black box in {name}: images of degree {degree} from {source}, {found} factors")
}
