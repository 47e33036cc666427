//! What a box over Q gives only from several primes: a univariate image, and the unit.

use super::subject::Subject;
use super::view::AnyView;
use crate::arith::Integer;
use crate::base::{Attempt, Random, Result, limits};
use crate::field::Integers;
use crate::model::Polynomial;
use crate::modular::{Outcome, ResidueField, Residues, Search, Unknowns};

/// Gives a monic polynomial in one variable modulo a prime.
type Image<'a> = &'a mut dyn FnMut(&dyn AnyView, &mut Random) -> Attempt<Polynomial>;

/// How many primes may be unlucky before the point is blamed.
pub(super) const PATIENCE: usize = 3;

/// The primes of that length that suffice for every constant within the limit.
pub(super) fn most_primes(bits: u32) -> usize {
    (2 * limits::BOX_CONSTANT_BITS / u64::from(bits - 1)) as usize
}

/// The dense primitive polynomial over Z with the given images, which a further prime has confirmed.
/// `None` if too many primes gave no image.
pub(super) fn primitive(
    subject: &Subject,
    bits: u32,
    image: Image,
    random: &mut Random,
) -> Result<Option<Vec<Integer>>> {
    let mut unknown = Primitive { subject, bits, image, random, found: None };
    let search = Search {
        most_fields: most_primes(bits),
        patience: PATIENCE,
        confirmations: 1,
        ..Search::new(&Integers)
    };
    if search.run(&mut unknown)? == Outcome::Exhausted {
        return Err(limits::box_constant_too_large());
    }
    Ok(unknown.found.map(|found| found.numerator.collect_dense(&Integers, 0, found.numerator.coefficients())))
}

struct Primitive<'a, 'b> {
    subject: &'a Subject<'a>,
    bits: u32,
    image: Image<'b>,
    random: &'a mut Random,
    found: Option<Polynomial>,
}

impl Unknowns for Primitive<'_, '_> {
    fn field(&mut self, _: usize) -> Result<ResidueField> {
        Ok(self.subject.residue_field(self.bits.into(), self.random))
    }

    fn images(&mut self, field: &ResidueField, _: Residues) -> Attempt<Vec<Polynomial>> {
        Ok(vec![(self.image)(&*self.subject.view_in(field)?, self.random)?])
    }

    fn accept(&mut self, guesses: &[Option<Polynomial>]) -> Result<Vec<bool>> {
        self.found = guesses[0].clone();
        Ok(vec![self.found.is_some()])
    }
}
