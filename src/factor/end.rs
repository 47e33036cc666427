//! The choice of a main variable and one of its two end coefficients.

use super::worklist::Factors;
use crate::arith::field::Ring;
use crate::base::{Result, limits};
use crate::factor::divide::{divide_at_once, divide_out, multiplicity_bounds, repays_one_division};
use crate::lift::MainVariable;
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::{Division, Poly};

/// Counting terms takes a pass per variable, so only this many, of the lowest degrees, are compared.
const COMPARED: usize = 12;

/// The factors of a content, and the irreducible factors other than variables that are left in an end.
type Content<C> = (Factors<C>, Vec<Poly<C>>);

/// The leading coefficient in a variable (normalize) or the constant one (reverse-normalize).
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub(crate) main: MainVariable,
    /// Of the polynomial in the main variable.
    pub(crate) degree: u64,
    /// At most half of the polynomial's terms.
    pub(crate) terms: usize,
}

impl End {
    /// The cheapest choice for a polynomial without monomial factor, among the variables in which its
    /// derivative is not zero. `None` for a constant or a `p`-th power.
    pub(crate) fn choose<R: Ring>(ring: &R, f: &Poly<R::Elem>) -> Option<Self> {
        let mut variables: Vec<(u64, usize)> = f.degrees().into_iter().zip(0..).filter(|v| v.0 > 0).collect();
        variables.sort_unstable();
        let strides = std::cell::OnceCell::new();
        let separable = |&(degree, variable): &(u64, usize)| match ring.word_characteristic() {
            Some(p) if degree.is_multiple_of(p) && f.layout().is_wide() => {
                !strides.get_or_init(|| f.strides())[variable].is_multiple_of(p)
            }
            Some(p) if degree.is_multiple_of(p) => f.exponents_of(variable).any(|e| !e.is_multiple_of(p)),
            _ => true,
        };
        let mut best: Option<Self> = None;
        for (degree, index) in variables.into_iter().filter(separable).take(COMPARED) {
            let count = |(top, bottom), e| (top + usize::from(e == degree), bottom + usize::from(e == 0));
            if best.is_some_and(|best| best.cost() <= Self { degree, terms: 1, ..best }.cost()) {
                break;
            }
            let (top, bottom) = f.exponents_of(index).fold((0, 0), count);
            let end =
                Self { main: MainVariable { index, reversed: bottom < top }, degree, terms: top.min(bottom) };
            best = best.filter(|best| best.cost() <= end.cost()).or(Some(end));
        }
        best
    }

    /// Degree 1 needs no lifting at all. Otherwise lifting grows with the square of the degree, and the
    /// recursion with the end's terms.
    fn cost(&self) -> (bool, u64) {
        (self.degree > 1, self.degree.saturating_pow(2).saturating_mul(8).saturating_add(self.terms as u64))
    }

    /// The line of `--explain` for a polynomial with that many terms.
    pub(crate) fn describe(&self, terms: usize, names: &[String]) -> String {
        let (step, which) =
            if self.main.reversed { ("reverse-normalize", "constant") } else { ("normalize", "leading") };
        let (name, degree) = (&names[self.main.index], self.degree);
        format!(
            "{terms} terms, degree {degree} in {name}: {step}, {which} coefficient has {} terms",
            self.terms
        )
    }

    pub(crate) fn coefficient<C: Clone>(&self, f: &Poly<C>) -> Poly<C> {
        f.coefficient_of(self.main.index, if self.main.reversed { 0 } else { self.degree })
    }

    /// The coefficient over its largest monomial divisor, whose variables cannot divide `f`.
    pub(super) fn without_monomial<C: Clone>(&self, f: &Poly<C>) -> Poly<C> {
        let mut coefficient = self.coefficient(f);
        coefficient.strip_monomial();
        coefficient
    }

    /// Divides out the factors of this end that divide `f`, which is then primitive in the main variable.
    pub(super) fn remove_content<R: CoefficientRing>(
        &self,
        ring: &R,
        f: &mut Poly<R::Elem>,
        end_factors: Factors<R::Elem>,
        context: &mut Context,
    ) -> Result<Content<R::Elem>> {
        let (mut content, mut left) = (Vec::new(), Vec::new());
        if end_factors.is_empty() {
            return Ok((content, left));
        }
        // The other end is a cheap screen.
        let screen = f.coefficient_of(self.main.index, if self.main.reversed { self.degree } else { 0 });
        let mut removed = vec![0; end_factors.len()];
        // These bounds are proved, so what is left is primitive. Those from images are nearly always reached.
        let mut most = Vec::from_iter(end_factors.iter().map(|own| own.1));
        if repays_one_division(f, most.iter().copied()) {
            let powers = Vec::from_iter(end_factors.iter().map(|(factor, power)| (factor, *power)));
            most = multiplicity_bounds(ring, &screen, &powers, context);
            let likely = Vec::from_iter(
                powers.iter().zip(&most).map(|(own, &most)| (own.0, most)).filter(|own| own.1 > 0).rev(),
            );
            if repays_one_division(f, most.iter().copied())
                && let Some(quotient) = divide_at_once(ring, f, &likely, context)
            {
                (*f, removed) = (quotient, most.clone());
            }
        }
        // The last ones found share a variable. Taking them together keeps the quotients from growing for long.
        for (index, (factor, multiplicity)) in end_factors.into_iter().enumerate().rev() {
            let mut times = removed[index];
            if times < most[index] && screen.divide(ring, &factor, 8) != Division::Inexact {
                let quotient;
                (times, quotient) = divide_out(ring, f, &factor, most[index], limits::TERMS, context)?;
                quotient.into_iter().for_each(|quotient| *f = quotient);
            }
            content.extend((times > 0).then(|| (factor.clone(), times)));
            left.extend((times < multiplicity).then_some(factor));
        }
        Ok((content, left))
    }
}
