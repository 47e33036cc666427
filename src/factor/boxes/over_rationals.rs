//! A box over Q, from its images modulo word-size primes.

use super::identity::BOUNDED_BITS;
use super::round::{Candidates, Round};
use super::search::Search;
use super::view::{AnyView, Ratio, View};
use crate::base::{Result, limits};
use crate::factor::split::factor_image;
use crate::factor::{Bounds, Context, Domain};
use crate::field::{Integer, Integers, Ring, WordPrime};
use crate::interpolate::Remaindering;
use crate::sparse::{Poly, Portable};
use crate::univariate;

/// The bits of an integer base point at first. Its image over Z grows with them.
const POINT_BITS: u32 = 24;

/// Monic factors of an image modulo a prime, with multiplicities.
type Pieces = Vec<(Vec<u64>, usize)>;

/// Counts the primes of a search by Chinese remaindering.
#[derive(Default)]
struct Primes {
    bits: u64,
    good: usize,
    unlucky: usize,
    next_guess: usize,
}

impl Primes {
    /// Counts a prime that gave an image, and says whether to guess now. Guesses thin out as they get costly.
    fn count(&mut self, field: &WordPrime) -> Result<bool> {
        (self.good, self.bits) = (self.good + 1, self.bits + u64::from(field.modulus().ilog2()));
        if self.bits > 2 * limits::BOX_CONSTANT_BITS {
            return Err(limits::box_constant_too_large());
        }
        let due = self.good >= self.next_guess;
        if due {
            self.next_guess = self.good + 1 + self.good / 8;
        }
        Ok(due)
    }

    /// Counts one that gave none, and says whether to give up.
    fn fail(&mut self) -> bool {
        self.unlucky += 1;
        self.unlucky > 3 + self.good / 2
    }
}

impl<'a> Search<'a> {
    /// One round, and whether it succeeded. One prime settles most. More are needed for long coefficients,
    /// and an image over Z for factors that split modulo the prime, maybe into parts with more terms.
    pub(super) fn over_rationals(&mut self, round: &Round, context: &mut Context) -> Result<bool> {
        let (view, variables) = (self.next_view(context), round.done.len());
        let field = view.oracle.field();
        let point: Vec<u64> = match round.bounds == Bounds::default() {
            true => context.points.next_small(
                field,
                variables,
                self.attempt,
                POINT_BITS + 4 * self.attempt as u32,
            ),
            false => (0..variables).map(|_| context.points.random().below(1 << BOUNDED_BITS)).collect(),
        };
        let pieces = |image: &[u64], context: &mut Context| {
            factor_image(field, image, round.highest(), context.points.random())
        };
        let Some(candidates) = self.modulo(&view, round, &point, pieces, context)? else { return Ok(false) };
        let count = candidates.lifted.len();
        let guess = |(image, _): &(Poly<u64>, _)| Remaindering::new(field, image).guess().map(Portable::from);
        let accepted = self.offer(round, candidates.lifted.iter().filter_map(guess).collect(), context)?;
        if accepted.into_iter().filter(|&accepted| accepted).count() == count && candidates.abandoned < 2 {
            return Ok(true);
        }
        self.by_many_primes(round, &point, context)
    }

    fn next_view(&self, context: &mut Context) -> View<'a, WordPrime> {
        self.subject.modulo_prime(self.prime_bits(context), context.points.random())
    }

    /// The candidates modulo one prime, from the pieces that `split` makes of the univariate image.
    fn modulo(
        &self,
        view: &View<WordPrime>,
        round: &Round,
        point: &[u64],
        split: impl FnOnce(&[u64], &mut Context) -> Pieces,
        context: &mut Context,
    ) -> Result<Option<Candidates<u64>>> {
        let point = reduce(view, point);
        let Some((mut images, left)) = view.images(round, &self.found, &point, context.points.random())?
        else {
            return Ok(None);
        };
        let pieces = split(&left, context);
        round.candidates(&mut images, pieces, context)
    }

    /// The factors over Z of the univariate image give every prime the same pieces.
    fn by_many_primes(&mut self, round: &Round, point: &[u64], context: &mut Context) -> Result<bool> {
        let image = self.primitive(context, |view, context| {
            let point = reduce(view, point);
            Ok(view.images(round, &self.found, &point, context.points.random())?.map(|(_, left)| left))
        })?;
        let Some(image) = image else { return Ok(false) };
        let mut factors = Integers.factor_dense(&image, round.highest(), context.points.random())?;
        let (mut primes, mut sums) = (Primes::default(), Vec::<(Remaindering, Option<Poly<Integer>>)>::new());
        while !factors.is_empty() {
            let view = self.next_view(context);
            let field = *view.oracle.field();
            let residues = |factor: &[Integer]| factor.iter().map(|c| field.integer(c)).collect::<Vec<_>>();
            let pieces = |_: &[u64], _: &mut Context| {
                factors
                    .iter()
                    .map(|(factor, times)| (univariate::monic(&field, &residues(factor)), *times))
                    .collect()
            };
            let keeps_degrees =
                factors.iter().all(|(factor, _)| field.integer(&factor[factor.len() - 1]) != 0);
            let candidates =
                if keeps_degrees { self.modulo(&view, round, point, pieces, context)? } else { None };
            let Some(Candidates { mut lifted, .. }) =
                candidates.filter(|c| sums.is_empty() || c.lifted.len() == sums.len())
            else {
                if primes.fail() {
                    return Ok(false);
                }
                continue;
            };
            // From here on each class is one piece.
            lifted.sort_by_key(|(_, piece)| piece.members.iter().copied().min());
            let joined = |members: &[usize]| {
                let parts: Vec<_> = members.iter().map(|&label| factors[label].0.clone()).collect();
                (univariate::product(&Integers, &parts), factors[members[0]].1)
            };
            factors = lifted.iter().map(|(_, piece)| joined(&piece.members)).collect();
            if sums.is_empty() {
                sums = lifted.iter().map(|(image, _)| (Remaindering::new(&field, image), None)).collect();
            } else {
                sums.iter_mut().zip(&lifted).for_each(|((sum, _), (image, _))| sum.add(&field, image));
            }
            if !primes.count(&field)? {
                continue;
            }
            for index in (0..sums.len()).rev() {
                let Some(guess) = sums[index].0.guess() else { continue };
                if self.offer(round, vec![guess.clone().into()], context)?[0] {
                    sums.remove(index);
                    factors.remove(index);
                } else if sums[index].1.replace(guess.clone()) == Some(guess) {
                    // More primes would not change it.
                    return Ok(false);
                }
            }
            if !factors.is_empty() && &self.subject.size * 4_u8 < primes.bits.into() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The primitive polynomial over Z with the given monic images. A further prime confirms each guess.
    fn primitive(
        &self,
        context: &mut Context,
        mut image: impl FnMut(&View<WordPrime>, &mut Context) -> Result<Option<Vec<u64>>>,
    ) -> Result<Option<Vec<Integer>>> {
        let (mut primes, mut sum, mut guess) =
            (Primes::default(), None::<Remaindering>, None::<Poly<Integer>>);
        loop {
            let view = self.next_view(context);
            let field = view.oracle.field();
            let Some(image) = image(&view, context)?.map(|dense| Poly::from_dense(field, 1, 0, &dense))
            else {
                if primes.fail() {
                    return Ok(None);
                }
                continue;
            };
            if let Some(guess) = guess.take()
                && guess.map(field, |c| field.integer(c))
                    == image.scale(field, &field.integer(&guess.coefficients()[0]))
            {
                return Ok(Some(guess.collect_dense(&Integers, 0, guess.coefficients())));
            }
            let sum = match &mut sum {
                Some(sum) => {
                    sum.add(field, &image);
                    sum
                }
                none => none.insert(Remaindering::new(field, &image)),
            };
            if primes.count(field)? {
                guess = sum.guess();
            }
        }
    }

    /// The unit `u` is recovered as the polynomial `x + u`. Two points must agree on each residue.
    pub(super) fn rational_unit(&mut self, context: &mut Context) -> Result<Option<Portable>> {
        let linear = self.primitive(context, |view, context| {
            let mut ratio = || view.ratio(&self.found, context.points.random());
            Ok(match (ratio()?, ratio()?) {
                (Ratio::Constant(a), Ratio::Constant(b)) if a == b => {
                    a.numerator.coefficients().first().map(|unit| vec![view.oracle.field().integer(unit), 1])
                }
                _ => None,
            })
        })?;
        let Some([numerator, denominator]) = linear.and_then(|linear| <[Integer; 2]>::try_from(linear).ok())
        else {
            return Ok(None);
        };
        let numerator = Poly::constant(&Integers, self.subject.problem.variables, numerator);
        self.confirmed(Portable { numerator, denominator }, context)
    }
}

fn reduce(view: &View<WordPrime>, point: &[u64]) -> Vec<u64> {
    point.iter().map(|coordinate| coordinate % view.oracle.field().modulus()).collect()
}
