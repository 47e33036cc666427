//! Factoring over Z, from images modulo word-size primes.

use super::domain::ImageJob;
use super::prune::Parts;
use super::split::{Candidate, Class, Imaging, Task};
use super::{Context, Domain};
use crate::base::{Error, Random, Result, deadline, limits};
use crate::field::{FieldSpec, Integer, Integers, Ring, WordPrime, random_prime};
use crate::interpolate::Remaindering;
use crate::lift::{Piece, TermImages};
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
fn next_prime(task: &Task<Integer>, context: &mut Context) -> WordPrime {
    let bits = (context.prime_bits as usize + task.attempt / 2).min(context.prime_bits.max(50) as usize);
    random_prime(bits as u32, context.points.random())
}

/// Runs `job` on the task modulo a prime.
fn modulo<T>(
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
fn offer(
    parts: &mut Parts<Integer>,
    task: &Task<Integer>,
    guess: Poly<Integer>,
    class: &Class,
    context: &mut Context,
) -> Result<bool> {
    Ok(guess.degree(task.main.index) == class.degree as u64
        && parts.offer(&Integers, task, guess, class.multiplicity, context)?)
}

/// Step 7 for small factors of a polynomial whose image over Z would be huge. Each further prime is searched
/// afresh, and its candidates are matched by their supports, for as long as that is unambiguous.
fn by_supports(
    task: &Task<Integer>,
    point: &[u64],
    mut open: Vec<(&Candidate<u64>, Remaindering)>,
    parts: &mut Parts<Integer>,
    context: &mut Context,
) -> Result<()> {
    let support = |(image, class): &Candidate<u64>| {
        (image.with_coefficients(vec![(); image.len()]), class.multiplicity)
    };
    let height = task.f.coefficients().iter().map(Integer::bits).max().unwrap_or(0);
    for _ in 0..2 * height / u64::from(context.prime_bits - 1) + 2 {
        if open.is_empty() {
            break;
        }
        let field = next_prime(task, context);
        let Some((again, _)) =
            modulo(&field, task, point, context, |imaging, context| imaging.split(None, context))?
        else {
            break;
        };
        for (candidate, mut sum) in std::mem::take(&mut open) {
            let alike: Vec<_> = again.iter().filter(|other| support(other) == support(candidate)).collect();
            let [(image, _)] = alike[..] else { return Ok(()) };
            sum.add(&field, image);
            if !sum.guess().map_or(Ok(false), |guess| offer(parts, task, guess, &candidate.1, context))? {
                open.push((candidate, sum));
            }
        }
    }
    Ok(())
}

/// Step 7. The univariate image is factored over Z, which joins what only the prime split, and gives
/// every further prime the same pieces to start from.
fn by_many_primes(task: &Task<Integer>, point: &[u64], context: &mut Context) -> Result<Parts<Integer>> {
    let mut parts = Parts::nothing();
    let image = integer_image(task, point)?;
    let factors =
        Integers.factor_dense(&image, task.reach.map(|reach| reach.individual), context.points.random())?;
    let monic = |field: &WordPrime, factor: &[Integer]| {
        univariate::monic(field, &factor.iter().map(|c| field.integer(c)).collect::<Vec<_>>())
    };
    let piece = |field: &WordPrime, class: &Class, place: usize| {
        let members: Vec<Vec<u64>> =
            class.members.iter().map(|&label| monic(field, &factors[label].0)).collect();
        Piece {
            image: univariate::product(field, &members),
            multiplicity: class.multiplicity,
            members: vec![place],
        }
    };

    let field = next_prime(task, context);
    let first = modulo(&field, task, point, context, |imaging, context| {
        let Some(_) = imaging.images.univariate() else { return Ok(None) };
        imaging.split(
            Some(factors.iter().map(|(factor, times)| (monic(&field, factor), *times)).collect()),
            context,
        )
    })?;
    let Some((candidates, remainder)) = first else { return Ok(parts) };
    // A candidate is monic at the point. Scaled to its image over Z, it has integer coefficients up to
    // the image's content, which is nearly always short.
    let take_in = |sum: &mut Remaindering, field: &WordPrime, image: &Poly<u64>, class: &Class| {
        let leads = class.members.iter().filter_map(|&label| factors[label].0.last());
        sum.add_scaled(
            field,
            &image.scale(field, &leads.fold(1, |scale, lead| field.mul(&scale, &field.integer(lead)))),
        );
    };
    let mut open: Vec<_> =
        candidates.iter().rev().map(|(_, class)| (class, Remaindering::empty(point.len()))).collect();
    open.iter_mut()
        .zip(candidates.iter().rev())
        .for_each(|((class, sum), (image, _))| take_in(sum, &field, image, class));
    let (mut failures, mut next_guess, mut refused) = (0, 1, Vec::new());
    let most_primes = 2 * (height_bound(task.f) + image.iter().map(Integer::bits).max().unwrap_or(0))
        / u64::from(field.modulus().ilog2())
        + 3;
    for primes in 1..=most_primes {
        deadline::check();
        if primes >= next_guess.min(most_primes) {
            next_guess = primes + 1 + primes / 8;
            for index in (0..open.len()).rev() {
                let Some(guess) = open[index].1.guess() else { continue };
                // A guess that a further prime confirms is final, so if it was refused the point is unlucky.
                if refused.contains(&guess) || offer(&mut parts, task, guess.clone(), open[index].0, context)?
                {
                    open.remove(index);
                } else {
                    refused.push(guess);
                }
            }
        }
        if open.is_empty() || failures > 2 + primes / 2 {
            break;
        }
        let field = next_prime(task, context);
        let images = modulo(&field, task, point, context, |imaging, context| {
            let Some(_) = imaging.images.univariate() else { return Ok(None) };
            imaging.candidates(
                open.iter().enumerate().map(|(place, (class, _))| piece(&field, class, place)).collect(),
                context,
            )
        })?;
        match images.filter(|images| images.len() == open.len()) {
            Some(images) => {
                // They come back sorted; their one member is their place in `open`.
                for (image, Class { members, .. }) in &images {
                    let (class, sum) = &mut open[members[0]];
                    take_in(sum, &field, image, class);
                }
            }
            None => (failures, context.stats.retries) = (failures + 1, context.stats.retries + 1),
        }
    }
    remainder.conclude(&candidates, task, &mut parts);
    Ok(parts)
}

/// A bound on the length of a monomial's value at the point, without the main variable.
fn image_bits(task: &Task<Integer>, point: &[u64]) -> f64 {
    let mut degrees = task.f.degrees();
    degrees[task.main.index] = 0;
    degrees.iter().zip(point).map(|(&degree, &coordinate)| degree as f64 * (coordinate as f64).log2()).sum()
}

fn integer_image(task: &Task<Integer>, point: &[u64]) -> Result<Vec<Integer>> {
    let (main, bits) = (task.main.index, image_bits(task, point));
    if bits > limits::CONSTANT_BITS as f64 {
        let limit = limits::CONSTANT_BITS;
        return Err(Error::limit(format!(
            "the problem needs an image over Z with constants of {bits:.0} bits; the limit is {limit}"
        )));
    }
    let point: Vec<Integer> = point.iter().map(|&coordinate| coordinate.into()).collect();
    let mut image = task.f.image_by_runs(&Integers, main, &point);
    if task.main.reversed {
        image.reverse();
    }
    Ok(image)
}

/// No coefficient of a divisor of `f` has more bits (Mahler).
fn height_bound(f: &Poly<Integer>) -> u64 {
    let height = f.coefficients().iter().map(Integer::bits).max().unwrap_or(0);
    f.degrees().into_iter().fold(height + u64::from(f.len().ilog2()) + 1, u64::saturating_add)
}
