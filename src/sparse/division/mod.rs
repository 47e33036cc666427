//! Exact division that fails early.

mod direct;
mod hashed;
mod merge;
mod scan;
mod slab;
mod slabs;

use super::Poly;
use crate::field::Ring;

#[derive(Debug, PartialEq)]
pub(crate) enum Division<C: Clone> {
    Exact(Poly<C>),
    Inexact,
    /// The quotient passed the given number of terms before the question was settled.
    TooLong,
}

/// A quotient in the making, with what each of its terms must satisfy.
struct Quotient<'a, R: Ring> {
    ring: &'a R,
    poly: Poly<R::Elem>,
    divisor: &'a Poly<R::Elem>,
    monic: bool,
    lead_inverse: Option<R::Elem>,
    /// The degrees of an exact quotient, and its last monomial.
    highest: Vec<u64>,
    last: Vec<u64>,
    guards: u64,
    dividend: &'a Poly<R::Elem>,
    /// The length of the dividend's longest coefficient, once it matters.
    longest: Option<usize>,
    budget: usize,
}

impl<'a, R: Ring> Quotient<'a, R> {
    /// Both polynomials are non-zero and in one layout. `None` if their extremes rule out a quotient.
    fn new(
        ring: &'a R,
        dividend: &'a Poly<R::Elem>,
        divisor: &'a Poly<R::Elem>,
        most_terms: usize,
    ) -> Option<Self> {
        let guards = dividend.layout.guard_bits();
        let (mut first, mut last) =
            (dividend.monomial(0).to_vec(), dividend.monomial(dividend.len() - 1).to_vec());
        if !divide_monomial(&mut first, divisor.monomial(0), guards)
            || !divide_monomial(&mut last, divisor.monomial(divisor.len() - 1), guards)
        {
            return None;
        }
        let mut highest = dividend.highest_words();
        let (poly, lead_inverse) =
            (Poly::empty(dividend.layout), ring.unit_inverse(&divisor.coefficients[0]));
        divide_monomial(&mut highest, &divisor.highest_words(), guards).then_some(Self {
            ring,
            poly,
            divisor,
            monic: ring.is_one(&divisor.coefficients[0]),
            lead_inverse,
            highest,
            last,
            guards,
            dividend,
            longest: None,
            budget: most_terms,
        })
    }

    /// Appends the term that cancels `given - taken` at `monomial`, which becomes that term's.
    #[inline(always)]
    fn push(
        &mut self,
        monomial: &mut [u64],
        given: &R::Elem,
        taken: &R::Elem,
    ) -> Result<(), Division<R::Elem>> {
        if !divide_monomial(monomial, self.divisor.monomial(0), self.guards)
            || *monomial < *self.last
            || self
                .highest
                .iter()
                .zip(&*monomial)
                .any(|(high, word)| high.wrapping_sub(*word) & self.guards != 0)
        {
            return Err(Division::Inexact);
        }
        let left = self.ring.sub(given, taken);
        let coefficient = match &self.lead_inverse {
            _ if self.monic => left,
            Some(inverse) => self.ring.mul(&left, inverse),
            None => self.ring.divide(&left, &self.divisor.coefficients[0]).ok_or(Division::Inexact)?,
        };
        let (ring, mut cost) = (self.ring, 1);
        if ring.length(&coefficient) > 4 {
            let longest = || self.dividend.coefficients.iter().map(|c| ring.length(c)).max().unwrap_or(0);
            cost += ring.length(&coefficient).saturating_sub(4 + *self.longest.get_or_insert_with(longest));
        }
        self.budget = self.budget.checked_sub(cost).ok_or(Division::TooLong)?;
        self.poly.push(monomial, coefficient);
        Ok(())
    }
}

/// Divides in place, and returns whether that was possible.
#[inline]
fn divide_monomial(monomial: &mut [u64], divisor: &[u64], guards: u64) -> bool {
    monomial.iter_mut().zip(divisor).all(|(word, divisor)| {
        *word = word.wrapping_sub(*divisor);
        *word & guards == 0
    })
}

impl<C: Clone + PartialEq> Poly<C> {
    /// Divides by a non-zero polynomial, giving up when the quotient passes `most_terms`. Each word by which
    /// a coefficient outgrows the dividend's counts as a term, since a wrong quotient's can grow without end.
    pub(crate) fn divide<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        divisor: &Self,
        most_terms: usize,
    ) -> Division<C> {
        if self.is_zero() {
            return Division::Exact(self.clone());
        }
        let layout = self.common_layout(divisor);
        let (dividend, divisor) = (self.in_layout(layout), divisor.in_layout(layout));
        let Some(quotient) = Quotient::new(ring, &dividend, &divisor, most_terms) else {
            return Division::Inexact;
        };
        match layout.words() {
            1 if divisor.len() <= scan::MOST_TERMS => scan::divide(ring, quotient),
            1 => slabs::divide(ring, quotient),
            _ => merge::divide(ring, quotient),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Integer;
    use crate::base::Random;
    use crate::field::Integers;

    fn random_poly(variables: usize, random: &mut Random) -> Poly<Integer> {
        let terms = 6 + random.below(8).pow(2);
        let term = |_| {
            ((0..variables).map(|_| random.below(3)).collect(), Integer::from(1 - 2 * random.below(3) as i64))
        };
        Poly::from_terms(&Integers, variables, (0..terms).map(term).collect::<Vec<_>>())
    }

    #[test]
    fn all_methods_undo_products_and_refuse_near_misses() {
        let random = &mut Random::new(1);
        for variables in [2, 3, 5, 9, 40].repeat(20) {
            let (g, h) = (random_poly(variables, random), random_poly(variables, random));
            let f = g.mul(&Integers, &h).unwrap();
            let spoiled = f.add(&Integers, &Poly::variable(&Integers, variables, 0));
            assert_eq!(f.divide(&Integers, &g, h.len()), Division::Exact(h.clone()));
            assert!(!matches!(spoiled.divide(&Integers, &g, 10_000), Division::Exact(_)));
            assert_eq!(f.divide(&Integers, &g, h.len() - 1), Division::TooLong);
        }
    }

    #[test]
    fn long_dense_rows_are_divided_too() {
        let random = &mut Random::new(2);
        let mut dense = || {
            let term = |n: u64| (vec![n / 70, n % 70], Integer::from(random.below(9) as i64 - 4));
            Poly::from_terms(&Integers, 2, (0..350).map(term).collect::<Vec<_>>())
        };
        let (g, h) = (dense(), dense());
        let f = g.mul(&Integers, &h).unwrap();
        assert_eq!(f.divide(&Integers, &g, h.len()), Division::Exact(h));
        assert_eq!(
            f.add(&Integers, &Poly::variable(&Integers, 2, 1)).divide(&Integers, &g, 999),
            Division::Inexact
        );
    }
}
