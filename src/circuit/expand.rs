//! Multiplying out a circuit.

use num_traits::Signed;

use super::fraction::{Coefficients, Fraction};
use super::symbolic_determinant::determinant;
use super::{Circuit, Gate};
use crate::base::{Result, deadline, limits};
use crate::field::{FieldSpec, FiniteField, FiniteVisitor, Integers};
use crate::sparse::{Poly, Portable};

/// A rational function, written out. Over a finite field its coefficients are in canonical form.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub(crate) numerator: Portable,
    /// The denominator, as powers of non-constant polynomials. They may be reducible, and may share
    /// factors with each other and with the numerator. A polynomial has none, and nor has zero.
    pub(crate) divisors: Vec<(Portable, u64)>,
}

impl Circuit {
    /// Each output multiplied out. Fails at the limits, and on a denominator that is identically zero.
    pub(crate) fn expand(&self, field: &FieldSpec) -> Result<Vec<Expansion>> {
        Expander { circuit: self, field, cancel: false }.run()
    }

    /// Also removes each divisor as often as it divides its numerator.
    pub(crate) fn expand_and_cancel(&self, field: &FieldSpec) -> Result<Vec<Expansion>> {
        Expander { circuit: self, field, cancel: true }.run()
    }
}

struct Expander<'a> {
    circuit: &'a Circuit,
    field: &'a FieldSpec,
    cancel: bool,
}

impl FiniteVisitor for Expander<'_> {
    type Output = Result<Vec<Expansion>>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        self.over(&field)
    }
}

impl Expander<'_> {
    fn run(self) -> Result<Vec<Expansion>> {
        match self.field {
            FieldSpec::Rationals => self.over(&Integers),
            FieldSpec::Finite(spec) => spec.visit(self),
        }
    }

    fn over<R: Coefficients>(&self, ring: &R) -> Result<Vec<Expansion>> {
        let (gates, outputs, live) = (&self.circuit.gates, &self.circuit.outputs, self.circuit.live_gates());
        let live_gates = || gates.iter().enumerate().filter(|&(index, _)| live[index]);
        let mut values = Values { readers: vec![0; gates.len()], values: vec![None; gates.len()], bytes: 0 };
        let reads = live_gates().flat_map(|(_, gate)| gate.arguments()).chain(outputs.iter().copied());
        reads.for_each(|read| values.readers[read] += 1);
        for (index, gate) in live_gates() {
            deadline::check();
            let arguments = values.read_all(gate.arguments())?;
            let value = self.apply(ring, gate, arguments)?;
            values.write(index, value.numerator.bytes(ring), value)?;
        }
        values.read_all(outputs.iter().copied())?.into_iter().map(|value| self.finish(ring, value)).collect()
    }

    fn apply<R: Coefficients>(
        &self,
        ring: &R,
        gate: &Gate,
        mut arguments: Vec<Fraction<R::Elem>>,
    ) -> Result<Fraction<R::Elem>> {
        let variables = self.circuit.variables;
        let with_generator = variables + usize::from(self.field.has_generator());
        match gate {
            Gate::Variable(index) => Ok(Fraction::whole(ring, Poly::variable(ring, variables, *index))),
            Gate::Generator => ring.fraction(&Poly::variable(&Integers, with_generator, variables).into()),
            Gate::Constant(value) => {
                let numerator = Poly::constant(&Integers, with_generator, value.numer().clone().into());
                ring.fraction(&Portable { numerator, denominator: value.denom().clone().into() })
            }
            Gate::Polynomial(poly) => ring.fraction(poly),
            Gate::Add(_) => Fraction::sum(ring, variables, arguments),
            Gate::Sub(..) => {
                arguments[1].numerator = arguments[1].numerator.neg(ring);
                Fraction::sum(ring, variables, arguments)
            }
            Gate::Mul(_) => Fraction::product(ring, variables, arguments),
            Gate::Div(..) => {
                let inverse = arguments.swap_remove(1).inverse(ring)?;
                Fraction::product(ring, variables, vec![arguments.swap_remove(0), inverse])
            }
            Gate::Pow(_, exponent) => {
                let base = arguments.swap_remove(0);
                if exponent.is_negative() { base.inverse(ring)? } else { base }
                    .power(ring, exponent.magnitude())
            }
            Gate::Determinant(entries) => {
                let rows = arguments.chunks(entries.len().isqrt().max(1));
                let cleared = rows.map(|row| Fraction::common_denominator(ring, variables, row.to_vec()));
                let (rows, mut parts): (Vec<_>, Vec<_>) = cleared.collect::<Result<_>>()?;
                parts.push(Fraction::whole(ring, determinant(ring, variables, rows)?));
                Fraction::product(ring, variables, parts)
            }
        }
    }

    fn finish<R: Coefficients>(&self, ring: &R, mut value: Fraction<R::Elem>) -> Result<Expansion> {
        if value.numerator.is_zero() {
            value.divisors.clear();
        } else if self.cancel {
            value.cancel(ring)?;
        }
        let divisors =
            value.divisors.into_iter().map(|(divisor, power)| (ring.portable(divisor, &ring.one()), power));
        Ok(Expansion {
            divisors: divisors.collect(),
            numerator: ring.portable(value.numerator, &value.scale),
        })
    }
}

/// The values of the gates that will still be read.
struct Values<C> {
    readers: Vec<usize>,
    /// Each with its size in bytes.
    values: Vec<Option<(Fraction<C>, usize)>>,
    /// The size of them all.
    bytes: usize,
}

impl<C: Clone> Values<C> {
    fn write(&mut self, gate: usize, bytes: usize, value: Fraction<C>) -> Result<()> {
        self.values[gate] = Some((value, bytes));
        self.bytes += bytes;
        limits::held_bytes(self.bytes)
    }

    /// The last reader takes a value, and the others get copies.
    fn read_all(&mut self, gates: impl Iterator<Item = usize>) -> Result<Vec<Fraction<C>>> {
        let mut copied = 0;
        let read = |gate: usize| {
            self.readers[gate] -= 1;
            let last = self.readers[gate] == 0;
            let value = if last { self.values[gate].take() } else { self.values[gate].clone() };
            let (value, bytes) = value.expect("a gate is computed before it is read");
            match last {
                true => self.bytes -= bytes,
                false => copied += bytes,
            }
            limits::held_bytes(copied).map(|()| value)
        };
        gates.map(read).collect()
    }
}
