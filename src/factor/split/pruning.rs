//! Step 8 of the recursion: only what divides exactly is kept.

use crate::base::{Result, limits};
use crate::factor::divide::{divide_at_once, divide_out, repays_one_division};
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::Poly;

/// Says whether candidates divide the polynomial, and keeps those that do.
pub(crate) trait Divider<C> {
    fn divides(&mut self, candidate: Poly<C>, power: u64, context: &mut Context) -> Result<bool>;

    /// Takes all the powers, or none. A refusal proves nothing.
    fn divides_at_once(&mut self, _: &[(Poly<C>, u64)], _: &Context) -> bool {
        false
    }
}

impl<C, D: FnMut(Poly<C>, u64, &mut Context) -> Result<bool>> Divider<C> for D {
    fn divides(&mut self, candidate: Poly<C>, power: u64, context: &mut Context) -> Result<bool> {
        self(candidate, power, context)
    }
}

/// Divides each candidate that it keeps out of the polynomial.
pub(super) struct Pruning<'a, R: CoefficientRing> {
    pub(super) ring: &'a R,
    pub(super) f: &'a Poly<R::Elem>,
    pub(super) found: Vec<(Poly<R::Elem>, u64)>,
    /// There is one if anything divides.
    pub(super) cofactor: Option<Poly<R::Elem>>,
}

impl<R: CoefficientRing> Divider<R::Elem> for Pruning<'_, R> {
    fn divides(&mut self, candidate: Poly<R::Elem>, power: u64, context: &mut Context) -> Result<bool> {
        let dividend = self.cofactor.as_ref().unwrap_or(self.f);
        let (times, left) = divide_out(self.ring, dividend, &candidate, power, limits::TERMS, context)?;
        if times == power {
            self.cofactor = left;
            self.found.push((candidate, power));
        }
        Ok(times == power)
    }

    fn divides_at_once(&mut self, powers: &[(Poly<R::Elem>, u64)], context: &Context) -> bool {
        let dividend = self.cofactor.as_ref().unwrap_or(self.f);
        let borrowed = Vec::from_iter(powers.iter().map(|(candidate, power)| (candidate, *power)));
        let is_worthwhile = repays_one_division(dividend, powers.iter().map(|own| own.1));
        let Some(left) =
            is_worthwhile.then(|| divide_at_once(self.ring, dividend, &borrowed, context)).flatten()
        else {
            return false;
        };
        self.cofactor = Some(left);
        self.found.extend_from_slice(powers);
        true
    }
}
