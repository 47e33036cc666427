//! Degree bounds that can be read off the gates.

use num_bigint::{BigUint, Sign};

use super::{Circuit, Gate};
use crate::base::deadline;
use crate::sparse::Portable;

/// The function is a ratio of polynomials of at most these degrees. Cancellation can make both lower.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct DegreeBound {
    pub(crate) numerator: BigUint,
    pub(crate) denominator: BigUint,
}

impl DegreeBound {
    fn polynomial(degree: impl Into<BigUint>) -> Self {
        Self { numerator: degree.into(), denominator: BigUint::ZERO }
    }

    fn plus(self, other: &Self) -> Self {
        let numerator = (self.numerator + &other.denominator).max(&other.numerator + &self.denominator);
        Self { numerator, denominator: self.denominator + &other.denominator }
    }

    fn times(self, other: &Self) -> Self {
        Self {
            numerator: self.numerator + &other.numerator,
            denominator: self.denominator + &other.denominator,
        }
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
        let mut bounds: Vec<DegreeBound> = Vec::with_capacity(self.gates.len());
        for (index, (gate, live)) in self.gates.iter().zip(self.live_gates()).enumerate() {
            if index % 256 == 0 {
                deadline::check();
            }
            let fold = |arguments: &[usize], combine: fn(DegreeBound, &DegreeBound) -> DegreeBound| {
                arguments.iter().fold(DegreeBound::default(), |total, &next| combine(total, &bounds[next]))
            };
            bounds.push(match gate {
                _ if !live => DegreeBound::default(),
                Gate::Generator | Gate::Constant(_) => DegreeBound::default(),
                Gate::Variable(variable) => DegreeBound::polynomial(u8::from(counts(*variable))),
                Gate::Polynomial(poly) => DegreeBound::polynomial(self.leaf_degree(poly, counts)),
                Gate::Add(arguments) => fold(arguments, DegreeBound::plus),
                Gate::Sub(a, b) => fold(&[*a, *b], DegreeBound::plus),
                Gate::Mul(arguments) => fold(arguments, DegreeBound::times),
                Gate::Div(a, b) => bounds[*b].inverse().times(&bounds[*a]),
                Gate::Pow(base, exponent) => {
                    let base = &bounds[*base];
                    let base = if exponent.sign() == Sign::Minus { base.inverse() } else { base.clone() };
                    let times = exponent.magnitude();
                    DegreeBound { numerator: base.numerator * times, denominator: base.denominator * times }
                }
                // Every term of a determinant is a term of the product of the rows' sums.
                Gate::Determinant(entries) => entries
                    .chunks(entries.len().isqrt().max(1))
                    .fold(DegreeBound::default(), |total, row| total.times(&fold(row, DegreeBound::plus))),
            });
        }
        self.outputs.iter().map(|&output| bounds[output].clone()).collect()
    }

    fn leaf_degree(&self, poly: &Portable, counts: &dyn Fn(usize) -> bool) -> u128 {
        let degree = |monomial| {
            let mut total = 0;
            poly.numerator.layout().for_each_power(monomial, |variable, exponent| {
                if variable < self.variables && counts(variable) {
                    total += u128::from(exponent);
                }
            });
            total
        };
        poly.numerator.monomials().map(degree).max().unwrap_or(0)
    }
}
