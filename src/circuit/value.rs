//! The exact values of a circuit at one point of its own field.

use std::cell::Cell;

use super::{Algebra, Evaluator, Scalars};
use crate::arith::field::{Field, FieldSpec, GeneralField, Integers, Rationals, Ring, WordPrime};
use crate::arith::{BigRational, Integer};
use crate::base::{Attempt, Error, Random, Result, deadline, limits, require};
use crate::model::{Certainty, Circuit, Gate, Polynomial};
use crate::modular::{
    CoefficientRing, Ground, ModularProblem, MultimodularLoop, NumberField, Outcome, ResidueField, Residues,
};
use crate::poly::sparse::Poly;

/// After about this many word operations on gcds, values over Q are taken modulo primes instead.
const FRACTION_WORK: u64 = 500_000_000;

/// Those primes have this many bits. There are more than `PRIMES` of them.
const PRIME_BITS: u32 = 62;
const PRIMES: f64 = 5e16;

/// A reconstructed value is accepted once this many further primes agree.
const CONFIRMATIONS: usize = 2;

/// The outputs of a circuit, as constants in the circuit's variables.
pub(crate) struct PointValues {
    pub(crate) values: Vec<Polynomial>,
    /// Proved unless they were found modulo primes.
    pub(crate) certainty: Certainty,
}

impl Circuit {
    /// `point` has a circuit without variables for each variable. Fails where a gate divides by zero.
    pub(crate) fn values_at(
        &self,
        field: &FieldSpec,
        point: &[Self],
        random: &mut Random,
    ) -> Result<PointValues> {
        let exact = |values| PointValues { values, certainty: Certainty::Proved };
        match field {
            FieldSpec::Finite(spec) => {
                return finite_values(&GeneralField::new(spec), self, point).map(exact);
            }
            FieldSpec::Number(spec) => return number_values(&NumberField::new(spec), self, point).map(exact),
            FieldSpec::Rationals => {}
        }

        let coordinate =
            |constant| Ok(Metered::fractions(u64::MAX).run(constant, None, &[])?.unwrap_or_default());
        let point = point.iter().map(coordinate).collect::<Result<Vec<_>>>()?.concat();
        let budget = if self.gates.iter().all(Gate::is_plain) { FRACTION_WORK } else { u64::MAX };
        let (values, certainty) = match Metered::fractions(budget).run(self, None, &point)? {
            Some(values) => (values, Certainty::Proved),
            None => modulo_primes(self.clone(), &point, random)?,
        };
        let constant = |value| Rationals.constant_polynomial(self.variables, value);
        Ok(PointValues { values: values.into_iter().map(constant).collect(), certainty })
    }
}

fn undefined() -> Error {
    Error::division_by_zero().with_remark("the value at this point is undefined")
}

fn finite_values(field: &GeneralField, circuit: &Circuit, point: &[Circuit]) -> Result<Vec<Polynomial>> {
    let run = |circuit, point: &[_]| {
        let evaluator = Evaluator::new(field, circuit, field.generator().as_ref())?;
        evaluator.run(&Scalars(field), point).ok_or_else(undefined)
    };
    let point = point.iter().map(|constant| run(constant, &[])).collect::<Result<Vec<_>>>()?.concat();
    let constant = |value| field.constant_polynomial(circuit.variables, value);
    Ok(run(circuit, &point)?.into_iter().map(constant).collect())
}

fn number_values(field: &NumberField, circuit: &Circuit, point: &[Circuit]) -> Result<Vec<Polynomial>> {
    let metered = Metered::new(field, |a| [a.height(), 0], u64::MAX);
    let run = |circuit, point: &[_]| {
        metered.run(circuit, Some(&field.generator()), point).map(Option::unwrap_or_default)
    };
    let point = point.iter().map(|constant| run(constant, &[])).collect::<Result<Vec<_>>>()?.concat();
    let constant = |value| field.export(&Poly::constant(field, circuit.variables, value));
    Ok(run(circuit, &point)?.into_iter().map(constant).collect())
}

/// A field that gives up on numbers past the limit and on too much work: from then on every result is 1.
struct Metered<'a, F: Field> {
    field: &'a F,
    /// The lengths of a numerator and a denominator.
    bits: fn(&F::Elem) -> [u64; 2],
    budget: Cell<u64>,
    too_large: Cell<bool>,
}

impl Metered<'static, Rationals> {
    fn fractions(budget: u64) -> Self {
        Self::new(&Rationals, |a| [a.numer().bits(), a.denom().bits()], budget)
    }
}

impl<'a, F: Field> Metered<'a, F> {
    fn new(field: &'a F, bits: fn(&F::Elem) -> [u64; 2], budget: u64) -> Self {
        Self { field, bits, budget: budget.into(), too_large: false.into() }
    }

    /// `None` if the budget does not suffice.
    fn run(
        &self,
        circuit: &Circuit,
        generator: Option<&F::Elem>,
        point: &[F::Elem],
    ) -> Result<Option<Vec<F::Elem>>> {
        let values = Evaluator::new(self.field, circuit, generator)?.run(self, point);
        if self.too_large.get() {
            return Err(limits::constant_too_large());
        }
        if self.budget.get() == 0 { Ok(None) } else { values.map(Some).ok_or_else(undefined) }
    }

    fn charge(&self, operation: impl FnOnce() -> F::Elem) -> F::Elem {
        if self.budget.get() == 0 || self.too_large.get() {
            return self.field.one();
        }
        let result = operation();
        let [above, below] = (self.bits)(&result);
        let bits = above.max(below);
        if bits > 1000 {
            deadline::check();
        }
        self.too_large.set(bits > limits::CONSTANT_BITS);
        self.budget.set(self.budget.get().saturating_sub(bits * below / 32));
        result
    }
}

impl<F: Field> Algebra for Metered<'_, F> {
    type Field = F;
    type Value = F::Elem;

    fn field(&self) -> &F {
        self.field
    }

    fn constant(&self, value: &F::Elem) -> F::Elem {
        value.clone()
    }

    fn is_zero(&self, a: &F::Elem) -> bool {
        self.field.is_zero(a)
    }

    fn add(&self, a: &F::Elem, b: &F::Elem) -> F::Elem {
        self.charge(|| self.field.add(a, b))
    }

    fn sub(&self, a: &F::Elem, b: &F::Elem) -> F::Elem {
        self.charge(|| self.field.sub(a, b))
    }

    fn mul(&self, a: &F::Elem, b: &F::Elem) -> F::Elem {
        self.charge(|| self.field.mul(a, b))
    }

    fn inverse(&self, a: &F::Elem) -> Option<F::Elem> {
        Scalars(self.field).inverse(a)
    }
}

/// The values of a circuit of sums and products, and the chance of a wrong one. Lifted roots have long
/// fractions inside a circuit even when its outputs are short; this way the cost follows the outputs.
fn modulo_primes(
    mut circuit: Circuit,
    point: &[BigRational],
    random: &mut Random,
) -> Result<(Vec<BigRational>, Certainty)> {
    for gate in &mut circuit.gates {
        if let Gate::Variable(variable) = gate {
            *gate = Gate::Constant(point[*variable].clone());
        }
    }
    let bits = circuit.coefficient_bits();
    // With every leaf a variable, one evaluator serves all primes.
    let mut leaves: Vec<Integer> = Vec::new();
    for gate in &mut circuit.gates {
        if let Gate::Constant(value) = gate {
            leaves.extend([value.numer().clone().into(), value.denom().clone().into()]);
            *gate = Gate::Variable(leaves.len() / 2 - 1);
        }
    }
    let evaluator = Evaluator::new(&WordPrime::new(2), &circuit, None)?;
    let mut outputs =
        Outputs { evaluator, values: vec![None; circuit.outputs.len()], guesses: 0, primes: 0, random };
    let most_fields = (2 * limits::CONSTANT_BITS / u64::from(PRIME_BITS - 1)) as usize;
    let (patience, confirmations) = (usize::MAX / 2, CONFIRMATIONS);
    let search = MultimodularLoop {
        inputs: &leaves,
        most_fields,
        patience,
        confirmations,
        ..MultimodularLoop::new(&Integers)
    };
    if search.run(&mut outputs)? != Outcome::Solved {
        return Err(limits::constant_too_large());
    }
    // A wrong guess is confirmed only by primes that divide its difference from the value.
    let miss = (bits / f64::from(PRIME_BITS - 1) + 2.0 * outputs.primes as f64) / PRIMES;
    let certainty = match outputs.guesses {
        0 => Certainty::Proved,
        guesses => Certainty::probable(guesses as f64 * miss.powi(CONFIRMATIONS as i32)),
    };
    Ok((outputs.values.into_iter().flatten().collect(), certainty))
}

/// Each output `v` is the unknown polynomial `x + v`. The search's inputs are the numerators and
/// denominators of the leaves, in turn.
struct Outputs<'a> {
    evaluator: Evaluator<u64>,
    values: Vec<Option<BigRational>>,
    guesses: usize,
    primes: usize,
    random: &'a mut Random,
}

impl ModularProblem for Outputs<'_> {
    fn field(&mut self, _: usize) -> Result<ResidueField> {
        self.primes += 1;
        Ok(ResidueField::random_prime(PRIME_BITS.into(), self.random))
    }

    fn images(&mut self, field: &ResidueField, leaves: Residues) -> Attempt<Vec<Polynomial>> {
        let field = &field.word_prime();
        let (numerators, mut point): (Vec<u64>, Vec<u64>) =
            leaves.in_field(field).chunks(2).map(|leaf| (leaf[0], leaf[1])).unzip();
        require(!point.contains(&0))?;
        field.invert_all(&mut point);
        field.mul_each(&mut point, &numerators);
        let values = self.evaluator.run(&Scalars(field), &point).ok_or_else(undefined)?;
        let open = values.into_iter().zip(&self.values).filter(|(_, known)| known.is_none());
        Ok(open.map(|(value, _)| field.export(&Poly::from_dense(field, 1, 0, &[value, 1]))).collect())
    }

    fn accept(&mut self, guesses: &[Option<Polynomial>]) -> Result<Vec<bool>> {
        self.guesses += guesses.len();
        for (value, guess) in self.values.iter_mut().filter(|value| value.is_none()).zip(guesses) {
            *value = guess.as_ref().map(|guess| {
                let dense = guess.numerator.to_dense(&Integers, 0);
                BigRational::new_raw(dense[0].big(), dense[1].big())
            });
        }
        Ok(guesses.iter().map(Option::is_some).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_modulo_primes_are_the_exact_ones() {
        let mut gates = vec![Gate::Variable(0), Gate::Constant(BigRational::new((-7).into(), 10.into()))];
        for _ in 0..8 {
            let last = gates.len() - 1;
            gates.extend([Gate::Mul(vec![last, last]), Gate::Sub(last + 1, 0)]);
        }
        gates.push(Gate::Sub(17, 17));
        let circuit = Circuit { variables: 1, gates, outputs: vec![17, 18, 1] };
        let point = [BigRational::new(2.into(), 3.into())];
        let (values, certainty) = modulo_primes(circuit.clone(), &point, &mut Random::new(1)).unwrap();
        assert_eq!(Some(values), Metered::fractions(u64::MAX).run(&circuit, None, &point).unwrap());
        assert!(matches!(certainty, Certainty::Probable(..1e-20)));
        assert_eq!(Metered::fractions(100).run(&circuit, None, &point).unwrap(), None);
    }
}
