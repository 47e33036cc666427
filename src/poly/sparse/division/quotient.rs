//! The outcome of a division, and the quotient that every method builds.

use crate::arith::field::Ring;
use crate::base::limits::Budget;
use crate::poly::sparse::Poly;

#[derive(Debug, PartialEq)]
pub(crate) enum Division<C: Clone> {
    Exact(Poly<C>),
    Inexact,
    /// The quotient passed the given number of terms, or the limit on memory, before the question was settled.
    TooLong,
}

/// A quotient in the making, with what each of its terms must satisfy.
pub(super) struct Quotient<'a, R: Ring> {
    pub(super) ring: &'a R,
    pub(super) poly: Poly<R::Elem>,
    pub(super) divisor: &'a Poly<R::Elem>,
    monic: bool,
    lead_inverse: Option<R::Elem>,
    /// The degrees of an exact quotient, and its last monomial.
    highest: Vec<u64>,
    last: Vec<u64>,
    guards: u64,
    pub(super) dividend: &'a Poly<R::Elem>,
    /// The length of the dividend's longest coefficient, once it matters.
    longest: Option<usize>,
    terms_left: usize,
    budget: Budget,
}

impl<'a, R: Ring> Quotient<'a, R> {
    /// Both polynomials are non-zero and in one layout. `None` if their extremes rule out a quotient.
    pub(super) fn new(
        ring: &'a R,
        dividend: &'a Poly<R::Elem>,
        divisor: &'a Poly<R::Elem>,
        most_terms: usize,
    ) -> Option<Self> {
        debug_assert!(!dividend.is_zero() && !divisor.is_zero() && dividend.layout() == divisor.layout());
        let guards = dividend.layout.guard_bits();
        let over = |mut words: Vec<u64>, by: &[u64]| divide_monomial(&mut words, by, guards).then_some(words);
        over(dividend.monomial(0).to_vec(), divisor.monomial(0))?;
        let last = over(dividend.monomials().next_back()?.to_vec(), divisor.monomials().next_back()?)?;
        let highest = over(dividend.highest_words().to_vec(), &divisor.highest_words())?;
        let (poly, lead) = (Poly::empty(dividend.layout), &divisor.coefficients[0]);
        Some(Self {
            ring,
            poly,
            divisor,
            monic: ring.is_one(lead),
            lead_inverse: ring.unit_inverse(lead),
            highest,
            last,
            guards,
            dividend,
            longest: None,
            terms_left: most_terms,
            budget: Budget::default(),
        })
    }

    /// Makes room for a quotient that may be somewhat longer than the dividend.
    pub(super) fn reserve(&mut self) {
        self.poly.reserve((2 * self.dividend.len()).min(self.terms_left));
    }

    /// Appends the term that cancels what is `left` at `monomial`, which becomes that term's.
    #[inline(always)]
    pub(super) fn push(&mut self, monomial: &mut [u64], left: R::Elem) -> Result<(), Division<R::Elem>> {
        let passes = |(high, word): (&u64, &u64)| high.wrapping_sub(*word) & self.guards != 0;
        if !divide_monomial(monomial, self.divisor.monomial(0), self.guards)
            || *monomial < *self.last
            || self.highest.iter().zip(&*monomial).any(passes)
        {
            return Err(Division::Inexact);
        }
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
        self.terms_left = self.terms_left.checked_sub(cost).ok_or(Division::TooLong)?;
        self.budget.spend(size_of_val(monomial) + ring.bytes(&coefficient)).map_err(|_| Division::TooLong)?;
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
