//! Packed terms as they are read: unsorted, and before the variables and exponents are all known.

use std::collections::BTreeMap;
use std::ops::Range;

use smallvec::SmallVec;

use super::memo::Memo;
use crate::arith::Integer;
use crate::arith::field::{Integers, Ring};
use crate::base::{Error, Result, deadline, limits};
use crate::model::Polynomial;
use crate::poly::sparse::{Layout, Poly, Slot};

/// Later variables get their slots only at the end, unless they recur. Then their number is known, so a sum that is too large is
/// refused before it fills the memory, and one that fits is packed once.
pub(super) const SLOTTED_VARIABLES: usize = 4096;

/// So many words are repacked in the time that the parser takes for one power.
const WORDS_PER_RAISE: usize = 64;

/// One unpacked term.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) numerator: Integer,
    /// Positive.
    pub(super) denominator: Integer,
    /// Variables with positive exponents. A variable may be repeated.
    pub(super) powers: SmallVec<[(usize, u64); 4]>,
}

/// `a * b`, within the limit on constants.
pub(super) fn bounded_product(a: &Integer, b: &Integer) -> Result<Integer> {
    if a.bits() + b.bits() > limits::CONSTANT_BITS + 1 {
        return Err(limits::constant_too_large());
    }
    Ok(Integers.mul(a, b))
}

impl Term {
    pub(super) fn constant(numerator: Integer, denominator: Integer) -> Self {
        Self { numerator, denominator, powers: SmallVec::new() }
    }

    pub(super) fn is_one(&self) -> bool {
        self.powers.is_empty() && self.numerator == self.denominator
    }

    pub(super) fn multiply(&mut self, other: &Self) -> Result<()> {
        self.numerator = bounded_product(&self.numerator, &other.numerator)?;
        self.denominator = bounded_product(&self.denominator, &other.denominator)?;
        self.powers.extend_from_slice(&other.powers);
        Ok(())
    }

    pub(super) fn in_lowest_terms(self) -> Self {
        let common = self.numerator.gcd(&self.denominator);
        let reduced = |part: &Integer| part.over(&common);
        Self { numerator: reduced(&self.numerator), denominator: reduced(&self.denominator), ..self }
    }
}

/// The terms of all the expressions of a problem. The layout widens when a term does not fit.
pub(super) struct Terms {
    pub(super) layout: Layout,
    pub(super) slots: Vec<Slot>,
    pub(super) guards: u64,
    pub(super) memo: Memo,
    pub(super) monomials: Vec<u64>,
    pub(super) numerators: Vec<Integer>,
    /// Those past the end are 1.
    denominators: Vec<Integer>,
    /// By term and variable, the exponents that have no slot yet.
    unslotted: BTreeMap<(usize, usize), u64>,
    /// One more than the last variable among those.
    variables: usize,
    /// How many powers have been set one by one since the layout changed.
    raised: usize,
}

impl Terms {
    pub(super) fn new(layout: Layout) -> Self {
        let (slots, guards, memo) = (layout.slots(), layout.guard_bits(), Memo::default());
        Self {
            layout,
            slots,
            guards,
            memo,
            monomials: Vec::new(),
            numerators: Vec::new(),
            denominators: Vec::new(),
            unslotted: BTreeMap::new(),
            variables: 0,
            raised: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.numerators.len()
    }

    fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.layout.words()..][..self.layout.words()]
    }

    fn denominator(&self, term: usize) -> &Integer {
        self.denominators.get(term).unwrap_or(&Integer::ONE)
    }

    #[inline]
    pub(super) fn set_denominator(&mut self, term: usize, denominator: Integer) {
        if term < self.denominators.len() || !matches!(denominator, Integer::Small(1)) {
            self.denominators.resize(self.denominators.len().max(term + 1), Integer::ONE);
            self.denominators[term] = denominator;
        }
    }

    /// The most terms that the limits allow in this layout.
    pub(super) fn room(layout: Layout) -> usize {
        limits::TERMS.min(limits::POLYNOMIAL_BYTES / (8 * layout.words() + size_of::<Integer>()))
    }

    /// Makes room for about so many more terms, unless they are wide or would pass the limits.
    pub(super) fn reserve(&mut self, terms: usize) {
        if !self.layout.is_wide() && self.len().saturating_add(terms) <= Self::room(self.layout) {
            self.monomials.reserve(terms * self.layout.words());
            self.numerators.reserve(terms);
        }
    }

    fn check_room(terms: usize, layout: Layout) -> Result<()> {
        match terms {
            _ if terms <= Self::room(layout) => Ok(()),
            _ if terms > limits::TERMS => Err(limits::too_many_terms()),
            _ => Err(Error::limit(format!(
                "{terms} terms of {} bytes each pass the limit of {} bytes; every term has room for every variable",
                8 * layout.words() + size_of::<Integer>(),
                limits::POLYNOMIAL_BYTES
            ))),
        }
    }

    pub(super) fn are_constants(&self, terms: Range<usize>) -> bool {
        self.unslotted.range((terms.start, 0)..(terms.end, 0)).next().is_none()
            && terms.into_iter().all(|term| self.monomial(term).iter().all(|&word| word == 0))
    }

    pub(super) fn mention(&self, variable: usize) -> bool {
        match self.slots.get(variable) {
            Some(slot) => (0..self.len()).any(|term| slot.get(self.monomial(term)) > 0),
            None => self.unslotted.keys().any(|&(_, other)| other == variable),
        }
    }

    /// Moves the exponent of variable `i` to `slots[i]` of another layout.
    fn repack(&mut self, layout: Layout, slots: &[Slot]) -> Result<()> {
        Self::check_room(self.len(), layout)?;
        let mut monomials = vec![0; self.len() * layout.words()];
        for (term, new) in monomials.chunks_exact_mut(layout.words()).enumerate() {
            if term % 1024 == 0 {
                deadline::check();
            }
            self.layout
                .for_each_power(self.monomial(term), |variable, power| slots[variable].set(new, power));
        }
        (self.layout, self.slots, self.monomials) = (layout, layout.slots(), monomials);
        (self.guards, self.memo, self.raised) = (layout.guard_bits(), Memo::default(), 0);
        Ok(())
    }

    /// Multiplies a stored term by a power of a variable.
    fn raise(&mut self, term: usize, variable: usize, exponent: u64) -> Result<()> {
        let total = exponent
            + match self.slots.get(variable) {
                Some(slot) => slot.get(self.monomial(term)),
                None => self.unslotted.get(&(term, variable)).copied().unwrap_or(0),
            };
        if total > limits::EXPONENT {
            return Err(limits::exponent_too_large());
        }
        self.raised += 1;
        if variable >= SLOTTED_VARIABLES.max(self.slots.len()) {
            self.unslotted.insert((term, variable), total);
            self.variables = self.variables.max(variable + 1);
            // Late variables that recur get slots too, once the terms that the scanner left have cost as much as that.
            let recur = self.unslotted.len() > 2 * (self.variables - self.slots.len());
            if recur && self.raised * WORDS_PER_RAISE > self.monomials.len() {
                self.renumber(&Vec::from_iter(0..self.variables))?;
            }
            return Ok(());
        }
        if variable >= self.slots.len() || total > self.layout.capacity() {
            let wider = (variable + variable / 2 + 4).min(SLOTTED_VARIABLES);
            let variables = if variable < self.slots.len() { self.slots.len() } else { wider };
            let layout = Layout::new(variables, total.max(self.highest()));
            self.repack(layout, &layout.slots())?;
        }
        self.slots[variable].set(&mut self.monomials[term * self.layout.words()..], total);
        Ok(())
    }

    /// A number with as many bits as the highest exponent.
    fn highest(&self) -> u64 {
        let mut union = vec![0; self.layout.words()];
        for monomial in self.monomials.chunks_exact(union.len()) {
            union.iter_mut().zip(monomial).for_each(|(union, word)| *union |= word);
        }
        self.layout.unpacked(&union).into_iter().max().unwrap_or(0)
    }

    pub(super) fn multiply(&mut self, term: usize, factor: &Term) -> Result<()> {
        self.numerators[term] = bounded_product(&self.numerators[term], &factor.numerator)?;
        self.set_denominator(term, bounded_product(self.denominator(term), &factor.denominator)?);
        factor.powers.iter().try_for_each(|&(variable, exponent)| self.raise(term, variable, exponent))
    }

    pub(super) fn push(&mut self, term: &Term) -> Result<()> {
        Self::check_room(self.len() + 1, self.layout)?;
        self.monomials.resize(self.monomials.len() + self.layout.words(), 0);
        self.numerators.push(Integer::ONE);
        self.multiply(self.len() - 1, term)
    }

    /// Removes the last term, which must exist.
    pub(super) fn pop(&mut self) -> Term {
        let last = self.len() - 1;
        let mut term = Term::constant(self.numerators.swap_remove(last), self.denominator(last).clone());
        self.layout
            .for_each_power(self.monomial(last), |variable, power| term.powers.push((variable, power)));
        let unslotted = self.unslotted.split_off(&(last, 0));
        term.powers.extend(unslotted.into_iter().map(|((_, variable), power)| (variable, power)));
        self.monomials.truncate(last * self.layout.words());
        self.denominators.truncate(last);
        term
    }

    /// Empties `other`, which has the same layout.
    pub(super) fn append(&mut self, other: &mut Self) -> Result<()> {
        Self::check_room(self.len() + other.len(), self.layout)?;
        if !other.denominators.is_empty() {
            self.denominators.resize(self.len(), Integer::ONE);
            self.denominators.append(&mut other.denominators);
        }
        self.monomials.append(&mut other.monomials);
        self.numerators.append(&mut other.numerators);
        Ok(())
    }

    /// Gives variable `i` the number `places[i]`, in the tightest layout.
    pub(super) fn renumber(&mut self, places: &[usize]) -> Result<()> {
        if self.slots.len() == places.len() && places.is_sorted() {
            return Ok(());
        }
        let layout =
            Layout::new(places.len(), self.unslotted.values().fold(self.highest(), |a, &b| a.max(b)));
        let slots: Vec<Slot> = places.iter().map(|&place| layout.slot(place)).collect();
        self.repack(layout, &slots)?;
        for (count, ((term, variable), power)) in std::mem::take(&mut self.unslotted).into_iter().enumerate()
        {
            if count % 1024 == 0 {
                deadline::check();
            }
            slots[variable].set(&mut self.monomials[term * layout.words()..], power);
        }
        Ok(())
    }

    /// The sum of the terms in `ranges`, which are used up.
    pub(super) fn take_sum(&mut self, ranges: &[Range<usize>]) -> Result<Polynomial> {
        let indices = || ranges.iter().flat_map(Range::clone);
        let count = ranges.iter().map(Range::len).sum::<usize>();
        let mut denominator = Integer::ONE;
        if !self.denominators.is_empty() {
            for term in indices() {
                let own = self.denominator(term);
                denominator = bounded_product(&denominator, &own.over(&denominator.gcd(own)))?;
                if denominator.bits() > 64 {
                    deadline::check();
                    if denominator.bits() / 8 * count as u64 > limits::POLYNOMIAL_BYTES as u64 {
                        return Err(limits::polynomial_too_large());
                    }
                }
            }
            for term in indices() {
                if denominator.bits() > 64 {
                    deadline::check();
                }
                let scale = denominator.over(self.denominator(term));
                self.numerators[term] = Integers.mul(&self.numerators[term], &scale);
            }
        }
        let (monomials, numerators) = if let [last] = ranges
            && last.end == self.len()
        {
            (
                tail(&mut self.monomials, last.start * self.layout.words()),
                tail(&mut self.numerators, last.start),
            )
        } else {
            let monomials = indices().flat_map(|term| self.monomial(term)).copied().collect();
            (
                monomials,
                indices().map(|term| std::mem::replace(&mut self.numerators[term], Integer::ZERO)).collect(),
            )
        };
        Ok(Polynomial {
            numerator: Poly::from_packed(&Integers, self.layout, monomials, numerators),
            denominator,
        })
    }
}

/// Takes the items from `start` on. If that is all of them, they are not copied.
fn tail<T>(items: &mut Vec<T>, start: usize) -> Vec<T> {
    if start > 0 {
        return items.split_off(start);
    }
    if items.capacity() > 4 * items.len().max(16) {
        items.shrink_to_fit();
    }
    std::mem::take(items)
}
