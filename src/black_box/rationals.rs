//! What a box over Q gives only from several primes: a univariate image, and the unit.

use super::subject::BoxSubject;
use super::view::AnyView;
use crate::arith::Integer;
use crate::base::{Attempt, Random, Unlucky, limits};
use crate::field::Integers;
use crate::model::Polynomial;
use crate::modular::{OneUnknown, Outcome, Search};

/// Gives a monic polynomial in one variable modulo a prime.
type Image<'a> = &'a mut dyn FnMut(&dyn AnyView, &mut Random) -> Attempt<Polynomial>;

/// How many primes may be unlucky before the point is blamed.
pub(super) const PATIENCE: usize = 3;

/// The primes of that length that suffice for every constant within the limit.
pub(super) fn most_primes(bits: u32) -> usize {
    (2 * limits::BOX_CONSTANT_BITS / u64::from(bits - 1)) as usize
}

/// The dense primitive polynomial over Z with the given images, which a further prime has confirmed.
/// Unlucky if too many primes gave no image.
pub(super) fn primitive(
    subject: &BoxSubject,
    bits: u32,
    image: Image,
    random: &mut Random,
) -> Attempt<Vec<Integer>> {
    let mut found = None;
    let unknown = &mut OneUnknown {
        random,
        field: &|_, random| Ok(subject.residue_field(bits.into(), random)),
        image: &mut |field, _, random| image(&*subject.view_in(field)?, random),
        accept: &mut |guess, _| {
            found = Some(guess.numerator.to_dense(&Integers, 0));
            Ok(true)
        },
    };
    let most_fields = most_primes(bits);
    let search = Search { most_fields, patience: PATIENCE, confirmations: 1, ..Search::new(&Integers) };
    if search.run(unknown)? == Outcome::Exhausted {
        return Err(limits::box_constant_too_large().into());
    }
    found.ok_or(Unlucky)
}
