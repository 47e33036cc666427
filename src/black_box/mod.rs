//! Factoring what is not written out: circuits, determinants, rational functions and outside programs.
//!
//! `parts` decides what to multiply out. `rounds` factors the rest, one `round` for each main variable,
//! by the engine that serves written polynomials. Its `images` come from values on a `grid`, or as the
//! `radical` from a logarithmic derivative. An `identity` test confirms the result.

pub(crate) mod claim;
mod grid;
mod identity;
mod images;
mod leftover;
mod line;
mod parts;
mod product;
mod radical;
mod rationals;
mod round;
mod rounds;
mod shape;
mod subject;
#[cfg(test)]
mod tests;
mod view;

use self::identity::ERROR_BOUND;
use self::subject::Subject;
use crate::base::{ErrorKind, Result, limits};
use crate::circuit::{BlackBox, Program};
use crate::context::Context;
use crate::factor::factor_written;
use crate::field::{FieldSpec, FiniteSpec, Integers};
use crate::model::{Bounds, Certainty, Circuit, Factored, Gate, Polynomial};
use crate::sparse::Poly;

/// What stays the same for all parts of a problem.
#[derive(Clone, Copy)]
pub(crate) struct BoxProblem<'a> {
    pub(crate) field: &'a FieldSpec,
    pub(crate) variables: usize,
    pub(crate) bounds: Bounds,
}

impl BoxProblem<'_> {
    /// Factors the function of an outside program. That has its coefficients in the prime field.
    pub(crate) fn program(&self, command: &str, context: &mut Context) -> Result<Factored> {
        let program = Program::start(command, self.variables)?;
        match self.field {
            FieldSpec::Finite(spec) if spec.degree() > 1 => {
                let field = &FieldSpec::Finite(FiniteSpec::prime(spec.characteristic.clone()));
                let below = BoxProblem { field, bounds: Bounds::default(), ..*self };
                self.refactored(below.black_box(BlackBox::Program(&program), context)?, context)
            }
            _ => self.black_box(BlackBox::Program(&program), context),
        }
    }

    fn black_box(&self, black_box: BlackBox, context: &mut Context) -> Result<Factored> {
        let subject = Subject::new(*self, black_box)?;
        if let BlackBox::Program(_) = black_box {
            subject
                .view(context.prime_bits.into(), context.points.random())?
                .check_answers(context.points.random())?;
        }
        if subject.vanishes(context)? {
            let (unit, certainty) = (self.constant(0), Certainty::Probable(ERROR_BOUND));
            return Ok(Factored { unit, factors: Vec::new(), complete: true, certainty, candidates: None });
        }
        if let BlackBox::Circuit(circuit) = black_box
            && !subject.has_logarithms()
            && subject.size > limits::BOX_DEGREE.into()
        {
            match self.through_rationals(circuit, context) {
                Err(error) if error.kind() == ErrorKind::Limit => {}
                result => return result,
            }
        }
        self.product(vec![(subject.factor(context)?, 1.into())])
    }

    /// A small characteristic hides huge multiplicities from the logarithmic derivative. The same gates
    /// over Q show them, unless they arise only modulo the characteristic.
    fn through_rationals(&self, circuit: &Circuit, context: &mut Context) -> Result<Factored> {
        let variables = self.portable_variables();
        let freed = |gate: &Gate| {
            if *gate == Gate::Generator { Gate::Variable(self.variables) } else { gate.clone() }
        };
        let lifted = Circuit {
            variables,
            gates: circuit.gates.iter().map(freed).collect(),
            outputs: circuit.outputs.clone(),
        };
        let above = BoxProblem { field: &FieldSpec::Rationals, variables, bounds: Bounds::default() };
        let factored = context.quietly(|context| above.black_box(BlackBox::Circuit(&lifted), context))?;
        self.refactored(factored, context)
    }

    /// The factorization in this problem's field of a complete one over Q or the prime field.
    fn refactored(&self, factored: Factored, context: &mut Context) -> Result<Factored> {
        let widened = |poly: Polynomial| {
            let (variables, highest) = (self.portable_variables(), poly.numerator.individual_degree());
            let copy = |old: &[u64], new: &mut [u64]| new[..old.len()].copy_from_slice(old);
            Polynomial {
                numerator: poly.numerator.map_exponents(&Integers, variables, highest, copy),
                ..poly
            }
        };
        let unit =
            Factored { certainty: factored.certainty, ..self.written(widened(factored.unit), context)? };
        if unit.unit.numerator.is_zero() {
            return Ok(unit);
        }
        let mut powers = vec![(unit, 1.into())];
        for (factor, times) in factored.factors {
            powers.push((self.written(widened(factor), context)?, times));
        }
        self.product(powers)
    }

    fn written(&self, f: Polynomial, context: &mut Context) -> Result<Factored> {
        factor_written(self.field, f, &self.bounds, context)
    }

    fn portable_variables(&self) -> usize {
        self.variables + usize::from(self.field.has_generator())
    }

    fn constant(&self, value: i64) -> Polynomial {
        Poly::constant(&Integers, self.portable_variables(), value.into()).into()
    }
}
