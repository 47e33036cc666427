//! Factoring over Z, from images modulo word-size primes.

use super::domain::ImageJob;
use super::more_primes::{by_many_primes, by_supports, image_bits};
use super::prune::Parts;
use super::split::{Class, Imaging, Task};
use super::{Context, Domain};
use crate::base::{Random, Result};
use crate::field::{FieldSpec, Integer, Integers, Ring, WordPrime, random_prime};
use crate::interpolate::Remaindering;
use crate::lift::TermImages;
use crate::sparse::{Poly, Portable};
use crate::univariate;

/// An image over Z with longer coefficients costs more than searching modulo several primes.
const LONG_IMAGE_BITS: f64 = 10_000.0;

impl Domain for Integers {
    fn normalize(&self, f: Poly<Integer>) -> Poly<Integer> {
        f.primitive()
    }

    fn field(&self) -> FieldSpec {
        FieldSpec::Rationals
    }

    fn export(&self, f: &Poly<Integer>) -> Portable {
        f.clone().into()
    }

    fn factor_dense(
        &self,
        f: &[Integer],
        most: Option<usize>,
        random: &mut Random,
    ) -> Result<Vec<(Vec<Integer>, usize)>> {
        match most {
            Some(degree) => univariate::small_integer_factors(f, degree, random),
            None => univariate::factor_integer(f, random),
        }
    }

    fn coefficient_root(&self, a: &Integer) -> Integer {
        a.clone()
    }

    fn on_images<J: ImageJob>(
        &self,
        polys: &[&Poly<Integer>],
        _: u64,
        job: J,
        context: &mut Context,
    ) -> J::Output {
        let field = random_prime(context.prime_bits, context.points.random());
        let images: Vec<Poly<u64>> = polys.iter().map(|poly| reduce(&field, poly)).collect();
        job.run(&field, &images.iter().collect::<Vec<_>>(), context)
    }

    /// One prime settles most inputs. More are needed for long coefficients, and an image over Z for
    /// factors that split modulo the prime.
    fn split(&self, task: &Task<Integer>, context: &mut Context) -> Result<Parts<Integer>> {
        let field = next_prime(task, context);
        // Short coordinates keep an image over Z small, should one be needed.
        let short = if task.f.individual_degree() > 500 { 9 } else { 16 };
        let bits = (short + 2 * task.attempt as u32).max(task.point_bits);
        let point = context.points.next_small(&field, task.f.variables(), task.attempt, bits);
        let mut parts = Parts::nothing();
        let found = modulo(&field, task, &point, context, |imaging, context| imaging.split(None, context))?;
        let Some((candidates, remainder)) = found else { return Ok(parts) };
        let mut open = Vec::new();
        for candidate @ (image, class) in &candidates {
            let sum = Remaindering::new(&field, image);
            if !sum.guess().map_or(Ok(false), |guess| offer(&mut parts, task, guess, class, context))? {
                open.push((candidate, sum));
            }
        }
        if task.reach.is_some() && image_bits(task, &point) > LONG_IMAGE_BITS {
            by_supports(task, &point, open, &mut parts, context)?;
        }
        remainder.conclude(&candidates, task, &mut parts);
        let done = if task.reach.is_some() {
            parts.found.len() == candidates.len()
        } else {
            parts.irreducible || !parts.found.is_empty()
        };
        if done { Ok(parts) } else { by_many_primes(task, &point, context) }
    }
}

fn reduce(field: &WordPrime, f: &Poly<Integer>) -> Poly<u64> {
    f.map(field, |coefficient| field.integer(coefficient))
}

/// Primes grow with the attempts, so that even a setting of very short ones ends.
pub(super) fn next_prime(task: &Task<Integer>, context: &mut Context) -> WordPrime {
    let bits = (context.prime_bits as usize + task.attempt / 2).min(context.prime_bits.max(50) as usize);
    random_prime(bits as u32, context.points.random())
}

/// Runs `job` on the task modulo a prime.
pub(super) fn modulo<T>(
    field: &WordPrime,
    task: &Task<Integer>,
    point: &[u64],
    context: &mut Context,
    job: impl FnOnce(&mut Imaging<WordPrime, Integer>, &mut Context) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let point: Vec<u64> = point.iter().map(|coordinate| coordinate % field.modulus()).collect();
    if point.contains(&0) {
        return Ok(None);
    }
    let images = TermImages::new(field, task.f, |coefficient| field.integer(coefficient), task.main, &point)?;
    let end_factors: Vec<Poly<u64>> =
        task.end_factors.iter().map(|(factor, _)| reduce(field, factor)).collect();
    let end_factors = end_factors.iter().collect();
    job(
        &mut Imaging {
            field,
            images,
            end_factors,
            point: &point,
            main: task.main,
            attempt: task.attempt,
            reach: task.reach,
        },
        context,
    )
}

/// Offers a guess for the factor of a class, and returns whether it divides.
pub(super) fn offer(
    parts: &mut Parts<Integer>,
    task: &Task<Integer>,
    guess: Poly<Integer>,
    class: &Class,
    context: &mut Context,
) -> Result<bool> {
    Ok(guess.degree(task.main.index) == class.degree as u64
        && parts.offer(&Integers, task, guess, class.multiplicity, context)?)
}
