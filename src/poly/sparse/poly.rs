//! The polynomial type: construction and access to terms.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use super::support::mixed;
use super::{Layout, Support};
use crate::arith::field::Ring;
use crate::base::limits::{self, Budget};
use crate::base::{Result, parallel};

/// Terms in strictly descending lexicographic order, with non-zero coefficients of type `C`.
/// Operations take the ring as an argument. Operands have the same variables, in any layouts.
/// The methods of its [`Support`] apply to it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Poly<C> {
    pub(super) coefficients: Vec<C>,
    pub(super) support: Support,
}

impl<C: Clone> Clone for Poly<C> {
    fn clone(&self) -> Self {
        self.moved_to(self.support())
    }
}

/// A sample of the terms tells long polynomials apart.
impl<C: Hash> Hash for Poly<C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut mixer = Mixer(0);
        self.coefficients
            .iter()
            .rev()
            .step_by(self.coefficients.len() / 256 + 1)
            .for_each(|c| c.hash(&mut mixer));
        state.write_u64(mixer.0);
        self.support.hash(state);
    }
}

/// Mixes many words far sooner than a hash table's own function would.
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        let words = words.iter().map(|&word| u64::from_le_bytes(word));
        self.0 = words.chain(rest.iter().map(|&byte| byte.into())).fold(self.0, mixed);
    }
}

impl<C> Deref for Poly<C> {
    type Target = Support;

    fn deref(&self) -> &Support {
        &self.support
    }
}

impl<C> DerefMut for Poly<C> {
    fn deref_mut(&mut self) -> &mut Support {
        &mut self.support
    }
}

impl Support {
    /// The polynomial with these coefficients, none of them zero.
    pub(crate) fn with_coefficients<C>(&self, coefficients: Vec<C>) -> Poly<C> {
        Poly { support: self.clone(), coefficients }
    }

    /// The sum of the terms with these coefficients. Monomials that are already in order cost one pass.
    pub(crate) fn filled<R: Ring>(self, ring: &R, mut coefficients: Vec<R::Elem>) -> Poly<R::Elem> {
        if self.is_canonical(&|terms| coefficients[terms].iter().any(|c| ring.is_zero(c))) {
            return Poly { support: self, coefficients };
        }
        let mut sum = Poly::empty(self.layout);
        if self.is_canonical(&|_| false) {
            sum.reserve(coefficients.iter().filter(|c| !ring.is_zero(c)).count());
            let terms = self.monomials().zip(coefficients).filter(|(_, c)| !ring.is_zero(c));
            terms.for_each(|(monomial, c)| sum.push(monomial, c));
            return sum;
        }
        for equal in self.descending_order().chunk_by(|&a, &b| self.monomial(a) == self.monomial(b)) {
            let first = std::mem::replace(&mut coefficients[equal[0]], ring.zero());
            let total = equal[1..].iter().fold(first, |total, &i| ring.add(&total, &coefficients[i]));
            if !ring.is_zero(&total) {
                sum.push(self.monomial(equal[0]), total);
            }
        }
        sum
    }
}

impl<C: Clone> Poly<C> {
    pub(crate) fn zero(variables: usize) -> Self {
        Self::empty(Layout::new(variables, 0))
    }

    pub(crate) fn empty(layout: Layout) -> Self {
        Self { support: Support { layout, monomials: Vec::new() }, coefficients: Vec::new() }
    }

    pub(crate) fn constant<R: Ring<Elem = C>>(ring: &R, variables: usize, value: C) -> Self {
        let layout = Layout::new(variables, 0);
        Self::from_packed(ring, layout, vec![0; layout.words()], vec![value])
    }

    pub(crate) fn one<R: Ring<Elem = C>>(ring: &R, variables: usize) -> Self {
        Self::constant(ring, variables, ring.one())
    }

    /// The polynomial that is the variable number `index`.
    pub(crate) fn variable<R: Ring<Elem = C>>(ring: &R, variables: usize, index: usize) -> Self {
        let mut variable = Self::one(ring, variables);
        variable.layout.slot(index).set(&mut variable.monomials, 1);
        variable
    }

    /// The sum of `(exponents, coefficient)` terms in any order.
    pub(crate) fn from_terms<R: Ring<Elem = C>>(
        ring: &R,
        variables: usize,
        terms: impl IntoIterator<Item = (Vec<u64>, C)>,
    ) -> Self {
        let (exponents, coefficients): (Vec<Vec<u64>>, Vec<C>) = terms.into_iter().unzip();
        Support::of(variables, &exponents).filled(ring, coefficients)
    }

    /// The sum of packed terms in any order. Terms already in order cost one pass.
    pub(crate) fn from_packed<R: Ring<Elem = C>>(
        ring: &R,
        layout: Layout,
        monomials: Vec<u64>,
        coefficients: Vec<C>,
    ) -> Self {
        Support { layout, monomials }.filled(ring, coefficients)
    }

    /// Makes room for so many more terms.
    pub(super) fn reserve(&mut self, terms: usize) {
        self.support.monomials.reserve(terms * self.support.layout.words());
        self.coefficients.reserve(terms);
    }

    /// Appends a non-zero term that is below all others, packed in this polynomial's layout.
    #[inline(always)]
    pub(crate) fn push(&mut self, monomial: &[u64], coefficient: C) {
        match monomial {
            [word] => self.monomials.push(*word),
            _ => self.monomials.extend_from_slice(monomial),
        }
        self.coefficients.push(coefficient);
    }

    /// The same within the limits on terms and memory.
    #[inline(always)]
    pub(super) fn try_push<R: Ring<Elem = C>>(
        &mut self,
        ring: &R,
        monomial: &[u64],
        coefficient: C,
        budget: &mut Budget,
    ) -> Result<()> {
        budget.spend(size_of_val(monomial) + ring.bytes(&coefficient))?;
        self.push(monomial, coefficient);
        if self.len() > limits::TERMS { Err(limits::too_many_terms()) } else { Ok(()) }
    }

    /// The number of terms.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub(crate) fn coefficients(&self) -> &[C] {
        &self.coefficients
    }

    /// The memory that the terms take.
    pub(crate) fn bytes<R: Ring<Elem = C>>(&self, ring: &R) -> usize {
        8 * self.monomials.len() + self.coefficients.iter().map(|c| ring.bytes(c)).sum::<usize>()
    }

    /// The terms with unpacked exponents. This allocates per term, so hot loops use `monomials`.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (Vec<u64>, &C)> {
        self.monomials().map(|monomial| self.layout.unpacked(monomial)).zip(&self.coefficients)
    }

    /// Maps the coefficients into `ring`, and drops the terms that become zero.
    pub(crate) fn map<R: Ring>(&self, ring: &R, convert: impl FnMut(&C) -> R::Elem) -> Poly<R::Elem> {
        let coefficients = self.coefficients.iter().map(convert).collect();
        self.support().filled(ring, coefficients)
    }

    /// The same without a copy of the monomials.
    pub(crate) fn into_map<R: Ring>(self, ring: &R, convert: impl FnMut(C) -> R::Elem) -> Poly<R::Elem> {
        self.support.filled(ring, self.coefficients.into_iter().map(convert).collect())
    }

    /// The monomials alone.
    pub(crate) fn support(&self) -> Support {
        self.support.clone()
    }

    /// The same coefficients on other monomials, which descend.
    pub(crate) fn moved_to(&self, support: Support) -> Self {
        Self { support, coefficients: self.coefficients.clone() }
    }

    /// The same polynomial in a layout that holds its exponents.
    pub(crate) fn in_layout(&self, layout: Layout) -> Cow<'_, Self> {
        match self.support.in_layout(layout) {
            Cow::Borrowed(_) => Cow::Borrowed(self),
            Cow::Owned(support) => Cow::Owned(self.moved_to(support)),
        }
    }

    /// Applies to the non-zero exponents a function that keeps their order, with values in `1..=highest`.
    pub(crate) fn map_powers(&self, highest: u64, change: impl Fn(u64) -> u64) -> Self {
        self.moved_to(
            self.repacked(Layout::new(self.variables(), highest), &|v, exponent| (v, change(exponent))),
        )
    }

    /// The polynomial on [`Support::renumbered`].
    pub(crate) fn renumbered(&self, variables: usize, place: impl Fn(usize) -> usize) -> Self {
        self.moved_to(self.support.renumbered(variables, place))
    }

    /// Substitutes monomials for monomials, as in [`Support::substituted`].
    pub(crate) fn map_exponents<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        variables: usize,
        highest: u64,
        mut change: impl FnMut(&[u64], &mut [u64]),
    ) -> Self {
        self.substituted(variables, highest, &mut change).filled(ring, self.coefficients.clone())
    }
}

impl<C: Send + 'static> Poly<C> {
    /// Frees the terms, on another thread if there are many.
    pub(crate) fn discard(self) {
        let bytes = size_of_val(&self.coefficients[..]);
        parallel::discard(self, bytes);
    }
}
