//! Bounds on degrees and coefficients that can be read off the gates.

use std::collections::HashSet;
use std::ops::Add;

use crate::arith::field::FieldSpec;
use crate::arith::{BigUint, FromPrimitive, Integer, Sign, ToPrimitive};
use crate::base::{deadline, limits};
use crate::model::{Circuit, Gate, Polynomial};
use crate::modular::ResidueField;

/// The function is a ratio of polynomials of at most these degrees. Cancellation can make both lower.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct DegreeBound<N = BigUint> {
    pub(crate) numerator: N,
    pub(crate) denominator: N,
}

/// A degree: exact, or approximate and quick.
pub(crate) trait Degree: Clone + Default + PartialOrd + for<'a> Add<&'a Self, Output = Self> {
    fn of(degree: u128) -> Self;
    fn multiple(self, times: &BigUint) -> Self;
}

impl Degree for BigUint {
    fn of(degree: u128) -> Self {
        degree.into()
    }

    fn multiple(self, times: &BigUint) -> Self {
        self * times
    }
}

impl Degree for f64 {
    fn of(degree: u128) -> Self {
        degree as f64
    }

    fn multiple(self, times: &BigUint) -> Self {
        if self == 0.0 || times.bits() == 0 { 0.0 } else { self * times.to_f64().unwrap_or(f64::INFINITY) }
    }
}

impl<N: Degree> DegreeBound<N> {
    fn polynomial(degree: u128) -> Self {
        Self { numerator: N::of(degree), denominator: N::default() }
    }

    fn plus(self, other: &Self) -> Self {
        let (a, b) = (self.numerator + &other.denominator, other.numerator.clone() + &self.denominator);
        Self { numerator: if a > b { a } else { b }, denominator: self.denominator + &other.denominator }
    }

    fn times(self, other: &Self) -> Self {
        let numerator = self.numerator + &other.numerator;
        Self { numerator, denominator: self.denominator + &other.denominator }
    }

    fn power(self, times: &BigUint) -> Self {
        Self { numerator: self.numerator.multiple(times), denominator: self.denominator.multiple(times) }
    }

    fn inverse(&self) -> Self {
        Self { numerator: self.denominator.clone(), denominator: self.numerator.clone() }
    }
}

impl Circuit {
    /// Bounds on the total degree of each output.
    pub(crate) fn total_degree_bounds(&self) -> Vec<DegreeBound> {
        self.degree_bounds(&|_| true)
    }

    /// Bounds on the degree of each output in the variables that `counts` picks, taken together.
    pub(crate) fn degree_bounds(&self, counts: &dyn Fn(usize) -> bool) -> Vec<DegreeBound> {
        self.formal_degrees(counts, 0)
    }

    /// Over Q, each output is a ratio of integer polynomials in which the coefficients, and those of their
    /// factors, have at most this many bits. The bound is generous.
    pub(crate) fn coefficient_bits(&self) -> f64 {
        self.size_bound()
    }

    /// [`Self::coefficient_bits`], exactly or as a float. It also bounds the degrees.
    pub(crate) fn size_bound<N: Degree>(&self) -> N {
        let (mut longest, mut denominators) = (0, HashSet::new());
        for gate in &self.gates {
            match gate {
                Gate::Constant(value) => {
                    longest = longest.max(value.numer().bits());
                    denominators.insert(value.denom().clone());
                }
                Gate::Polynomial(poly) => {
                    longest = longest.max(Integer::height(poly.numerator.coefficients()));
                    denominators.insert(poly.denominator.big());
                }
                _ => {}
            }
        }
        // Bits grow like a degree: each constant over the common denominator, each sum and each variable adds at most
        // `step` bits.
        let common: u64 = denominators.iter().map(|denominator| denominator.bits()).sum();
        let step = longest + common + 64 + self.variables as u64;
        let degrees = self.formal_degrees::<N>(&|_| true, 1).into_iter();
        let sums = degrees.map(|degree| degree.numerator + &degree.denominator);
        sums.fold(N::of(1), |most, next| if next > most { next } else { most }).multiple(&step.into())
    }

    /// Bounds on degrees in which each constant counts as having the degree `extra`, and each sum adds `extra`. With
    /// 0 these are the usual bounds, and with 1 they bound the growth of coefficients.
    fn formal_degrees<N: Degree>(&self, counts: &dyn Fn(usize) -> bool, extra: u128) -> Vec<DegreeBound<N>> {
        let constant = DegreeBound::polynomial(extra);
        let mut bounds: Vec<DegreeBound<N>> = Vec::with_capacity(self.gates.len());
        for (index, (gate, live)) in self.gates.iter().zip(self.live_gates()).enumerate() {
            if index % 256 == 0 {
                deadline::check();
            }
            let all = |arguments: &[usize], combine: fn(_, &_) -> _| {
                arguments.iter().fold(DegreeBound::default(), |total, &next| combine(total, &bounds[next]))
            };
            let sum = |arguments: &[usize]| all(arguments, DegreeBound::plus).times(&constant);
            bounds.push(match gate {
                _ if !live => DegreeBound::default(),
                Gate::Generator | Gate::Constant(_) => constant.clone(),
                Gate::Variable(variable) => DegreeBound::polynomial(counts(*variable).into()),
                Gate::Polynomial(poly) => DegreeBound::polynomial(self.leaf_degree(poly, counts) + 2 * extra),
                Gate::Add(arguments) => sum(arguments),
                Gate::Sub(a, b) => sum(&[*a, *b]),
                Gate::Mul(arguments) => all(arguments, DegreeBound::times),
                Gate::Div(a, b) => bounds[*b].inverse().times(&bounds[*a]),
                Gate::Pow(base, exponent) => {
                    let (base, times) = (&bounds[*base], exponent.magnitude());
                    let base = if exponent.sign() == Sign::Minus { base.inverse() } else { base.clone() };
                    base.power(times)
                }
                // Every term of a determinant is a term of the product of the rows' sums.
                Gate::Determinant(entries) => entries
                    .chunks(entries.len().isqrt().max(1))
                    .fold(DegreeBound::default(), |total, row| total.times(&sum(row))),
                Gate::Resultant(coefficients, first) => {
                    let (f, g) = coefficients.split_at(*first);
                    sum(f).power(&(g.len() - 1).into()).times(&sum(g).power(&(f.len() - 1).into()))
                }
            });
        }
        self.outputs.iter().map(|&output| bounds[output].clone()).collect()
    }

    fn leaf_degree(&self, poly: &Polynomial, counts: &dyn Fn(usize) -> bool) -> u128 {
        let counted = |variable, exponent| {
            if variable < self.variables && counts(variable) { u128::from(exponent) } else { 0 }
        };
        let degree = |monomial| poly.numerator.layout().sum_powers(monomial, counted);
        poly.numerator.monomials().map(degree).max().unwrap_or(0)
    }
}

/// A positive bound on the degrees of the numerators and denominators that a circuit's gates build, and
/// over Q on the bits of their coefficients.
pub(crate) fn weight(field: &FieldSpec, circuit: &Circuit) -> BigUint {
    if !field.is_finite() {
        return BigUint::from_f64(2.0 * ResidueField::risk(field) as f64 * circuit.coefficient_bits())
            .unwrap_or_else(|| BigUint::from(1_u8) << limits::ORDER_BITS);
    }
    let bounds = circuit.total_degree_bounds().into_iter();
    bounds.map(|bound| bound.numerator + bound.denominator).sum::<BigUint>() + 1_u8
}
