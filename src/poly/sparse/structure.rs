//! A polynomial seen in one of its variables.

use super::{Poly, Support};
use crate::arith::Integer;
use crate::arith::field::{Ring, Row};
use crate::base::search::places_by_key;
use crate::base::{Result, deadline, limits};

impl Support {
    /// Each exponent of `variable`, in increasing order, with the terms that have it.
    pub(crate) fn terms_by_exponent(&self, variable: usize) -> Vec<(u64, Vec<usize>)> {
        places_by_key(self.exponents_of(variable)).into_iter().collect()
    }

    /// Each packed monomial in the other variables, in increasing order, with the terms that have it.
    fn terms_by_cofactor(&self, variable: usize) -> Vec<(Vec<u64>, Vec<usize>)> {
        let mut others = self.clone();
        others.clear(variable);
        places_by_key(others.monomials().map(<[u64]>::to_vec)).into_iter().collect()
    }
}

impl<C: Clone> Poly<C> {
    /// If the polynomial is homogeneous and not constant: its last variable, and its value with that set to 1.
    pub(crate) fn dehomogenized(&self) -> Option<(usize, Self)> {
        if !self.is_homogeneous() {
            return None;
        }
        // The earlier exponents determine the last, so the terms stay distinct and in order.
        let (last, mut affine) = (self.degrees().iter().rposition(|&degree| degree > 0)?, self.clone());
        affine.clear(last);
        Some((last, affine))
    }

    /// Makes the polynomial homogeneous with a variable that it is free of.
    pub(crate) fn homogenized<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Self {
        let degree = self.total_degree();
        self.map_exponents(ring, self.variables(), degree, |old, new| {
            new.copy_from_slice(old);
            new[variable] = degree - old.iter().sum::<u64>();
        })
    }

    /// Splits off the largest monomial divisor, and returns its variables with their exponents.
    pub(crate) fn strip_variables<R: Ring<Elem = C>>(&mut self, ring: &R) -> Result<Vec<(Self, u64)>> {
        let (lowest, variables) = (self.strip_monomial(), self.variables());
        let powers = || lowest.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0);
        limits::held_bytes(powers().count() * 8 * super::Layout::new(variables, 1).words())?;
        Ok(powers().map(|(index, exponent)| (Self::variable(ring, variables, index), exponent)).collect())
    }

    /// The coefficient of `variable^exponent`, a polynomial free of that variable.
    pub(crate) fn coefficient_of(&self, variable: usize, exponent: u64) -> Self {
        let slot = self.layout.slot(variable);
        let mut coefficient = Self::empty(self.layout);
        for (monomial, value) in self.monomials().zip(&self.coefficients) {
            if slot.get(monomial) == exponent {
                coefficient.push(monomial, value.clone());
            }
        }
        coefficient.clear(variable);
        coefficient
    }

    /// The non-zero coefficients in `variable`, by increasing exponent.
    pub(crate) fn coefficients_in(&self, variable: usize) -> Vec<(u64, Self)> {
        let coefficient = |(exponent, terms): (u64, Vec<usize>)| {
            let mut coefficient = self.only(&terms);
            coefficient.clear(variable);
            (exponent, coefficient)
        };
        self.terms_by_exponent(variable).into_iter().map(coefficient).collect()
    }

    /// The sum of the terms with these increasing indices.
    pub(crate) fn only(&self, terms: &[usize]) -> Self {
        let mut part = Self::empty(self.layout);
        part.reserve(terms.len());
        for &term in terms {
            part.push(self.monomial(term), self.coefficients[term].clone());
        }
        part
    }

    /// Changes the coefficient of each monomial in the other variables, which is a dense polynomial in `variable`.
    /// The highest monomial comes first. The layout holds the new degrees.
    pub(crate) fn map_dense_in<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        variable: usize,
        change: &mut dyn FnMut(Vec<C>) -> Vec<C>,
    ) -> Self {
        let (slot, mut monomials, mut coefficients) = (self.layout.slot(variable), Vec::new(), Vec::new());
        for (mut monomial, terms) in self.terms_by_cofactor(variable).into_iter().rev() {
            deadline::check();
            let power = |term: usize| slot.get(self.monomial(term)) as usize;
            let mut dense = vec![ring.zero(); power(terms[0]) + 1];
            for term in terms {
                dense[power(term)] = self.coefficients[term].clone();
            }
            for (power, c) in change(dense).into_iter().enumerate().rev() {
                slot.set(&mut monomial, power as u64);
                monomials.extend_from_slice(&monomial);
                coefficients.push(c);
            }
        }
        Self::from_packed(ring, self.layout, monomials, coefficients)
    }

    /// Exchanges the two ends in `variable`: `Y^d * f(1/Y)`, for the degree `d`.
    pub(crate) fn reversed<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Self {
        let (slot, degree) = (self.layout.slot(variable), self.degree(variable));
        let mut support = self.support();
        for monomial in support.monomials.chunks_exact_mut(self.layout.words()) {
            slot.set(monomial, degree - slot.get(monomial));
        }
        support.filled(ring, self.coefficients.clone())
    }

    pub(crate) fn derivative<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Self {
        let slot = self.layout.slot(variable);
        let mut derivative = Self::empty(self.layout);
        derivative.reserve(self.len());
        let mut lowered = vec![0; self.layout.words()];
        for (monomial, value) in self.monomials().zip(&self.coefficients) {
            let exponent = slot.get(monomial);
            let value = ring.mul(value, &ring.integer(&Integer::from(exponent)));
            if !ring.is_zero(&value) {
                lowered.copy_from_slice(monomial);
                slot.set(&mut lowered, exponent - 1);
                derivative.push(&lowered, value);
            }
        }
        derivative
    }

    /// The polynomial in one variable that has these dense coefficients, lowest first.
    pub(crate) fn from_dense<R: Ring<Elem = C>>(
        ring: &R,
        variables: usize,
        variable: usize,
        dense: &[C],
    ) -> Self {
        let mut sparse = Self::empty(super::Layout::new(variables, dense.len() as u64));
        let (slot, mut monomial) = (sparse.layout.slot(variable), Row::from_elem(0, sparse.layout.words()));
        sparse.reserve(dense.iter().filter(|value| !ring.is_zero(value)).count());
        for (exponent, value) in dense.iter().enumerate().rev().filter(|(_, value)| !ring.is_zero(value)) {
            slot.set(&mut monomial, exponent as u64);
            sparse.push(&monomial, value.clone());
        }
        sparse
    }

    /// The dense coefficients in `variable`, with any other variable set to 1.
    pub(crate) fn to_dense<R: Ring<Elem = C>>(&self, ring: &R, variable: usize) -> Vec<C> {
        self.collect_dense(ring, variable, &self.coefficients)
    }
}
