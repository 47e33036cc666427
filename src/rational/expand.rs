//! Multiplying out a circuit.

use super::basis::BasisFinder;
use super::determinant::Form;
use super::function::RationalFunction;
use crate::arith::field::{FieldSpec, Ring};
use crate::arith::{BigInt, Signed};
use crate::base::{Result, deadline, limits};
use crate::model::{Circuit, Gate, Polynomial};
use crate::modular::{CoefficientRing, with_ring};
use crate::poly::sparse::Poly;

/// Each of these fails at the limits, and on a denominator that is identically zero. Over a finite field, the
/// coefficients come in canonical form.
impl Circuit {
    /// The numerator of each output in lowest terms. Where there is no division, that is the output.
    pub(crate) fn expand(&self, field: &FieldSpec) -> Result<Vec<Polynomial>> {
        with_ring!(field, ring => {
            let functions = self.clone().into_functions(ring)?.into_iter();
            Ok(functions.map(|function| ring.export_over(function.numerator, &function.scale)).collect())
        })
    }

    /// Each output in lowest terms: its numerator, and its normalized denominator unless that is 1.
    pub(crate) fn into_quotients(self, field: &FieldSpec) -> Result<Vec<(Polynomial, Option<Polynomial>)>> {
        with_ring!(field, ring => {
            let quotient = |function: RationalFunction<_>| {
                let denominator = function.denominator(ring)?.map(|own| ring.export_over(own, &ring.one()));
                Ok((ring.export_over(function.numerator, &function.scale), denominator))
            };
            self.into_functions(ring)?.into_iter().map(quotient).collect()
        })
    }

    /// The first output in lowest terms, as a product: its numerator, then negative powers of its divisors.
    pub(crate) fn into_powers(self, field: &FieldSpec) -> Result<Vec<(Polynomial, BigInt)>> {
        with_ring!(field, ring => {
            let function = self.into_functions(ring)?.swap_remove(0);
            let below = function.denominator_factors().map(|(poly, power)| (ring.export(poly), -BigInt::from(power)));
            let mut powers: Vec<_> = below.collect();
            powers.insert(0, (ring.export_over(function.numerator, &function.scale), 1.into()));
            Ok(powers)
        })
    }

    /// Each output in lowest terms.
    pub(crate) fn into_functions<R: CoefficientRing>(
        self,
        ring: &R,
    ) -> Result<Vec<RationalFunction<R::Elem>>> {
        let circuit = self.with_reciprocals();
        let live = circuit.live_gates();
        let Self { variables, gates, outputs } = circuit;
        let mut values = Values { readers: vec![0; gates.len()], values: vec![None; gates.len()], bytes: 0 };
        let gates: Vec<_> = gates.into_iter().enumerate().filter(|&(index, _)| live[index]).collect();
        for read in gates.iter().flat_map(|(_, gate)| gate.arguments()).chain(outputs.iter().copied()) {
            values.readers[read] += 1;
        }
        let finder = &mut BasisFinder::new();
        for (index, gate) in gates {
            deadline::check();
            let arguments = values.read_all(gate.arguments())?;
            let value = apply(ring, variables, gate, arguments, finder)?;
            values.write(index, value.numerator.bytes(ring), value)?;
        }
        values.read_all(outputs.into_iter())?.into_iter().map(|value| value.in_lowest_terms(ring)).collect()
    }
}

fn apply<R: CoefficientRing>(
    ring: &R,
    variables: usize,
    gate: Gate,
    mut arguments: Vec<RationalFunction<R::Elem>>,
    finder: &mut BasisFinder<R::Elem>,
) -> Result<RationalFunction<R::Elem>> {
    match gate {
        Gate::Variable(index) => Ok(RationalFunction::whole(ring, Poly::variable(ring, variables, index))),
        Gate::Generator => RationalFunction::import(ring, Polynomial::generator(variables)),
        Gate::Constant(value) => {
            RationalFunction::import(ring, Polynomial::constant(&ring.field(), variables, &value))
        }
        Gate::Polynomial(poly) => RationalFunction::import(ring, *poly),
        Gate::Add(_) => RationalFunction::sum(ring, variables, arguments, finder),
        Gate::Sub(..) => {
            arguments[1].numerator = arguments[1].numerator.neg(ring);
            RationalFunction::sum(ring, variables, arguments, finder)
        }
        Gate::Mul(_) if arguments.len() == 1 => Ok(arguments.swap_remove(0)),
        Gate::Mul(_) => RationalFunction::product(ring, variables, &arguments),
        Gate::Div(..) => unreachable!("quotients have become negative powers"),
        Gate::Pow(_, exponent) => {
            let base = arguments.swap_remove(0);
            if exponent.is_negative() { base.inverse(ring)? } else { base }.pow(ring, exponent.magnitude())
        }
        Gate::Determinant(entries) => {
            let (mut numerators, mut parts) = (Vec::new(), Vec::new());
            for row in arguments.chunks_mut(entries.len().isqrt().max(1)) {
                finder.refine(ring, row)?;
                let (row, common) = RationalFunction::over_common_denominator(ring, variables, row.to_vec())?;
                numerators.extend(row);
                parts.push(common);
            }
            parts.push(RationalFunction::whole(ring, Form::Determinant.expand(ring, variables, numerators)?));
            RationalFunction::product(ring, variables, &parts)
        }
        Gate::Resultant(_, first) => {
            let (mut numerators, mut parts) = (Vec::new(), Vec::new());
            let second = arguments.split_off(first);
            for (rows, mut row) in [(second.len() - 1, arguments), (first - 1, second)] {
                finder.refine(ring, &mut row)?;
                let (row, common) = RationalFunction::over_common_denominator(ring, variables, row)?;
                numerators.extend(row);
                parts.push(common.pow(ring, &rows.into())?);
            }
            parts.push(RationalFunction::whole(
                ring,
                Form::Resultant(first).expand(ring, variables, numerators)?,
            ));
            RationalFunction::product(ring, variables, &parts)
        }
    }
}

/// The values of the gates that will still be read.
struct Values<C> {
    readers: Vec<usize>,
    /// Each with its size in bytes.
    values: Vec<Option<(RationalFunction<C>, usize)>>,
    /// The size of them all.
    bytes: usize,
}

impl<C: Clone> Values<C> {
    fn write(&mut self, gate: usize, bytes: usize, value: RationalFunction<C>) -> Result<()> {
        self.values[gate] = Some((value, bytes));
        self.bytes += bytes;
        limits::held_bytes(self.bytes)
    }

    /// The last reader takes a value, and the others get copies.
    fn read_all(&mut self, gates: impl Iterator<Item = usize>) -> Result<Vec<RationalFunction<C>>> {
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
