//! Step 7 of the recursion: factors over Z that one prime does not give.

use super::over_integers::{modulo, next_prime, offer};
use super::prune::Parts;
use super::split::{Candidate, Class, Task};
use super::{Context, Domain};
use crate::base::{Error, Result, deadline, limits};
use crate::field::{Integer, Integers, Ring, WordPrime};
use crate::interpolate::Remaindering;
use crate::lift::Piece;
use crate::sparse::Poly;
use crate::univariate;

/// For small factors of a polynomial whose image over Z would be huge. Each further prime is searched
/// afresh, and its candidates are matched by their supports, for as long as that is unambiguous.
pub(super) fn by_supports(
    task: &Task<Integer>,
    point: &[u64],
    mut open: Vec<(&Candidate<u64>, Remaindering)>,
    parts: &mut Parts<Integer>,
    context: &mut Context,
) -> Result<()> {
    let support = |(image, class): &Candidate<u64>| {
        (image.with_coefficients(vec![(); image.len()]), class.multiplicity)
    };
    let height = Integer::height(task.f.coefficients());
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

/// The univariate image is factored over Z, which joins what only the prime split, and gives
/// every further prime the same pieces to start from.
pub(super) fn by_many_primes(
    task: &Task<Integer>,
    point: &[u64],
    context: &mut Context,
) -> Result<Parts<Integer>> {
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
    let most_primes =
        2 * (height_bound(task.f) + Integer::height(&image)) / u64::from(field.modulus().ilog2()) + 3;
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
pub(super) fn image_bits(task: &Task<Integer>, point: &[u64]) -> f64 {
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
    let height = Integer::height(f.coefficients());
    f.degrees().into_iter().fold(height + u64::from(f.len().ilog2()) + 1, u64::saturating_add)
}
