//! The polynomial type: construction and access to terms.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::Layout;
use crate::base::{deadline, parallel};
use crate::field::Ring;

/// Terms in strictly descending lexicographic order, with non-zero coefficients of type `C`.
/// Operations take the ring as an argument. Operands have the same variables, in any layouts.
#[derive(Clone, Debug)]
pub(crate) struct Poly<C> {
    pub(super) layout: Layout,
    pub(super) monomials: Vec<u64>,
    pub(super) coefficients: Vec<C>,
}

impl<C: Clone> Poly<C> {
    pub(crate) fn zero(variables: usize) -> Self {
        Self::empty(Layout::new(variables, 0))
    }

    pub(crate) fn empty(layout: Layout) -> Self {
        Self { layout, monomials: Vec::new(), coefficients: Vec::new() }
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
        let layout = Layout::new(variables, exponents.iter().flatten().copied().max().unwrap_or(0));
        let mut monomials = Vec::with_capacity(exponents.len() * layout.words());
        exponents.iter().for_each(|exponents| layout.pack(exponents, &mut monomials));
        Self::from_packed(ring, layout, monomials, coefficients)
    }

    /// The sum of packed terms in any order. Terms already in order cost one pass.
    pub(crate) fn from_packed<R: Ring<Elem = C>>(
        ring: &R,
        layout: Layout,
        monomials: Vec<u64>,
        coefficients: Vec<C>,
    ) -> Self {
        let mut given = Self { layout, monomials, coefficients };
        if is_canonical(ring, &given) {
            return given;
        }
        let mut sum = Self::empty(layout);
        let order = descending_order(&given.monomials, layout.words());
        let mut coefficients = std::mem::take(&mut given.coefficients);
        for equal in order.chunk_by(|&a, &b| given.monomial(a) == given.monomial(b)) {
            let first = std::mem::replace(&mut coefficients[equal[0]], ring.zero());
            let total = equal[1..].iter().fold(first, |total, &i| ring.add(&total, &coefficients[i]));
            if !ring.is_zero(&total) {
                sum.push(given.monomial(equal[0]), total);
            }
        }
        sum
    }

    /// Appends a non-zero term that is below all others, packed in this polynomial's layout.
    #[inline]
    pub(crate) fn push(&mut self, monomial: &[u64], coefficient: C) {
        match monomial {
            [word] => self.monomials.push(*word),
            _ => self.monomials.extend_from_slice(monomial),
        }
        self.coefficients.push(coefficient);
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout
    }

    pub(crate) fn variables(&self) -> usize {
        self.layout.variables()
    }

    /// The number of terms.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// True for zero too.
    pub(crate) fn is_constant(&self) -> bool {
        self.monomials.iter().all(|&word| word == 0)
    }

    pub(crate) fn coefficients(&self) -> &[C] {
        &self.coefficients
    }

    /// The packed monomial of one term.
    #[inline]
    pub(crate) fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.layout.words()..][..self.layout.words()]
    }

    pub(crate) fn monomials(&self) -> std::slice::ChunksExact<'_, u64> {
        self.monomials.chunks_exact(self.layout.words())
    }

    /// The monomials, with a look at the deadline now and then.
    pub(crate) fn paced_monomials(&self) -> impl Iterator<Item = &[u64]> {
        let words = self.layout.words();
        let blocks = self.monomials.chunks(words * (4096 / words).max(1));
        blocks.inspect(|_| deadline::check()).flat_map(move |block| block.chunks_exact(words))
    }

    /// The memory that the terms take.
    pub(crate) fn bytes<R: Ring<Elem = C>>(&self, ring: &R) -> usize {
        let words =
            self.coefficients.iter().map(|c| ring.length(c) - 1).sum::<usize>() + self.monomials.len();
        8 * words + size_of_val(self.coefficients())
    }

    /// The terms with unpacked exponents. This allocates per term, so hot loops use `monomials`.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (Vec<u64>, &C)> {
        self.monomials().map(|monomial| self.layout.unpacked(monomial)).zip(&self.coefficients)
    }

    /// The same polynomial in a layout that holds its exponents.
    pub(crate) fn in_layout(&self, layout: Layout) -> Cow<'_, Self> {
        if layout == self.layout {
            return Cow::Borrowed(self);
        }
        if layout.is_wide() {
            return Cow::Owned(self.repacked(layout, |variable, exponent| (variable, exponent)));
        }
        let mut exponents = vec![0; self.variables()];
        let mut monomials = Vec::with_capacity(self.len() * layout.words());
        for monomial in self.monomials() {
            self.layout.unpack(monomial, &mut exponents);
            layout.pack(&exponents, &mut monomials);
        }
        Cow::Owned(Self { layout, monomials, coefficients: self.coefficients.clone() })
    }

    /// Applies to the non-zero exponents a function that keeps their order, with values in `1..=highest`.
    pub(crate) fn map_powers(&self, highest: u64, change: impl Fn(u64) -> u64) -> Self {
        self.repacked(Layout::new(self.variables(), highest), |v, exponent| (v, change(exponent)))
    }

    /// The same polynomial among other variables. `place` keeps the order of those that occur.
    /// A place past the last variable drops that exponent, which may leave equal monomials.
    pub(crate) fn renumbered(&self, variables: usize, place: impl Fn(usize) -> usize) -> Self {
        self.repacked(Layout::new(variables, self.individual_degree()), |v, exponent| (place(v), exponent))
    }

    pub(crate) fn repacked(&self, layout: Layout, change: impl Fn(usize, u64) -> (usize, u64)) -> Self {
        let mut monomials = Vec::with_capacity(self.len() * layout.words());
        self.paced_monomials()
            .for_each(|monomial| layout.repack(self.layout, monomial, &change, &mut monomials));
        Self { layout, monomials, coefficients: self.coefficients.clone() }
    }

    /// Of the two layouts, the one that holds both polynomials.
    pub(super) fn common_layout(&self, other: &Self) -> Layout {
        std::cmp::max_by_key(self.layout, other.layout, Layout::capacity)
    }

    /// Compares the lists of monomials.
    pub(crate) fn compare_monomials(&self, other: &Self) -> std::cmp::Ordering {
        let layout = self.common_layout(other);
        self.in_layout(layout).monomials.cmp(&other.in_layout(layout).monomials)
    }

    /// Maps the coefficients into `ring`, and drops the terms that become zero.
    pub(crate) fn map<R: Ring>(&self, ring: &R, convert: impl FnMut(&C) -> R::Elem) -> Poly<R::Elem> {
        let coefficients = self.coefficients.iter().map(convert).collect();
        Poly::from_packed(ring, self.layout, self.monomials.clone(), coefficients)
    }

    /// The same monomials with other coefficients, none of them zero.
    pub(crate) fn with_coefficients<D>(&self, coefficients: Vec<D>) -> Poly<D> {
        Poly { layout: self.layout, monomials: self.monomials.clone(), coefficients }
    }

    /// The same monomials with other coefficients, without the terms where those are zero.
    pub(crate) fn filled<R: Ring>(self, ring: &R, coefficients: Vec<R::Elem>) -> Poly<R::Elem> {
        Poly::from_packed(ring, self.layout, self.monomials, coefficients)
    }

    /// The monomials alone.
    pub(crate) fn support(&self) -> Poly<()> {
        self.with_coefficients(vec![(); self.len()])
    }

    /// Substitutes monomials for monomials. `change(old, new)` fills in the zeroed `new`, which has
    /// `variables` exponents, none above `highest`.
    pub(crate) fn map_exponents<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        variables: usize,
        highest: u64,
        mut change: impl FnMut(&[u64], &mut [u64]),
    ) -> Self {
        let layout = Layout::new(variables, highest);
        let (mut old, mut new) = (vec![0; self.variables()], vec![0; variables]);
        let mut monomials = Vec::with_capacity(self.len() * layout.words());
        for monomial in self.paced_monomials() {
            self.layout.unpack(monomial, &mut old);
            new.fill(0);
            change(&old, &mut new);
            layout.pack(&new, &mut monomials);
        }
        Self::from_packed(ring, layout, monomials, self.coefficients.clone())
    }
}

/// Whether the monomials descend and no coefficient is zero.
fn is_canonical<R: Ring>(ring: &R, poly: &Poly<R::Elem>) -> bool {
    const SHARE: usize = 1 << 16;
    let (words, count) = (poly.layout.words(), poly.len());
    let share: &(dyn Fn(Range<usize>) -> bool + Sync) = &|terms| {
        let own = &poly.monomials[terms.start.saturating_sub(1) * words..terms.end * words];
        is_descending(own, words) && !poly.coefficients[terms].iter().any(|c| ring.is_zero(c))
    };
    if count <= SHARE {
        return share(0..count);
    }
    !parallel::map_runs(count, SHARE, 2 * count, share).contains(&false)
}

fn is_descending(monomials: &[u64], words: usize) -> bool {
    if words == 1 {
        monomials.is_sorted_by(|a, b| a > b)
    } else {
        monomials.chunks_exact(words).is_sorted_by(|a, b| a > b)
    }
}

/// The indices of packed monomials, from the highest to the lowest.
fn descending_order(monomials: &[u64], words: usize) -> Vec<usize> {
    let rest = |term: usize| &monomials[term * words + 1..(term + 1) * words];
    let mut keyed: Vec<(u64, usize)> = monomials.iter().step_by(words).copied().zip(0..).collect();
    keyed.sort_by(|a, b| b.0.cmp(&a.0).then_with(|| rest(b.1).cmp(rest(a.1))));
    keyed.into_iter().map(|(_, term)| term).collect()
}

impl<C: Send + 'static> Poly<C> {
    /// Frees the terms, on another thread if there are many.
    pub(crate) fn discard(self) {
        let bytes = size_of_val(&self.coefficients[..]);
        parallel::discard(self, bytes);
    }
}

impl<C: Clone + PartialEq> PartialEq for Poly<C> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients && self.compare_monomials(other).is_eq()
    }
}

impl<C: Clone + Eq> Eq for Poly<C> {}

impl<C: Clone + Hash> Hash for Poly<C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
        for monomial in self.monomials() {
            self.layout.for_each_power(monomial, |variable, exponent| (variable, exponent).hash(state));
        }
    }
}
