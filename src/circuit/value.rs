//! The exact values of a circuit at one point of its own field.

use std::cell::Cell;

use super::{Algebra, Evaluator, Scalars};
use crate::arith::{BigRational, BigUint, Integer, One, Zero};
use crate::base::{Attempt, Error, Random, Result, deadline, limits, require};
use crate::field::{Field, FieldSpec, GeneralField, Integers, Rationals, Ring, WordPrime};
use crate::model::{Circuit, Gate, Polynomial};
use crate::modular::{CoefficientRing, Ground, Outcome, ResidueField, Residues, Search, Unknowns};
use crate::sparse::Poly;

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
    /// Bounds the chance that one is wrong. Zero unless they were found modulo primes.
    pub(crate) error: f64,
}

impl Circuit {
    /// `point` has a circuit without variables for each variable. Fails where a gate divides by zero.
    pub(crate) fn values_at(
        &self,
        field: &FieldSpec,
        point: &[Self],
        random: &mut Random,
    ) -> Result<PointValues> {
        if let FieldSpec::Finite(spec) = field {
            let values = finite_values(&GeneralField::new(spec), self, point)?;
            return Ok(PointValues { values, error: 0.0 });
        }
        let coordinate = |constant| Ok(Metered::new(u64::MAX).run(constant, &[])?.unwrap_or_default());
        let point = point.iter().map(coordinate).collect::<Result<Vec<_>>>()?.concat();
        let budget = if self.gates.iter().all(Gate::is_plain) { FRACTION_WORK } else { u64::MAX };
        let (values, error) = match Metered::new(budget).run(self, &point)? {
            Some(values) => (values, 0.0),
            None => modulo_primes(self.clone(), &point, random)?,
        };
        let constant = |value| Rationals.written_constant(self.variables, value);
        Ok(PointValues { values: values.into_iter().map(constant).collect(), error })
    }
}

fn undefined() -> Error {
    Error::input("division by zero: the value at this point is undefined")
}

fn finite_values(field: &GeneralField, circuit: &Circuit, point: &[Circuit]) -> Result<Vec<Polynomial>> {
    let run = |circuit, point: &[_]| {
        let evaluator = Evaluator::new(field, circuit, field.generator().as_ref())?;
        evaluator.run(&Scalars(field), point).ok_or_else(undefined)
    };
    let point = point.iter().map(|constant| run(constant, &[])).collect::<Result<Vec<_>>>()?.concat();
    let constant = |value| field.written_constant(circuit.variables, value);
    Ok(run(circuit, &point)?.into_iter().map(constant).collect())
}

/// Q, which gives up on numbers past the limit and on too much work: from then on every result is 1.
struct Metered {
    budget: Cell<u64>,
    too_large: Cell<bool>,
}

impl Metered {
    fn new(budget: u64) -> Self {
        Self { budget: budget.into(), too_large: false.into() }
    }

    /// `None` if the budget does not suffice.
    fn run(&self, circuit: &Circuit, point: &[BigRational]) -> Result<Option<Vec<BigRational>>> {
        let values = Evaluator::new(&Rationals, circuit, None)?.run(self, point);
        if self.too_large.get() {
            return Err(limits::constant_too_large());
        }
        if self.budget.get() == 0 { Ok(None) } else { values.map(Some).ok_or_else(undefined) }
    }

    fn charge(&self, operation: impl FnOnce() -> BigRational) -> BigRational {
        if self.budget.get() == 0 || self.too_large.get() {
            return BigRational::one();
        }
        let result = operation();
        let bits = result.numer().bits().max(result.denom().bits());
        if bits > 1000 {
            deadline::check();
        }
        self.too_large.set(bits > limits::CONSTANT_BITS);
        self.budget.set(self.budget.get().saturating_sub(bits * result.denom().bits() / 32));
        result
    }
}

impl Algebra for Metered {
    type Field = Rationals;
    type Value = BigRational;

    fn field(&self) -> &Rationals {
        &Rationals
    }

    fn constant(&self, value: &BigRational) -> BigRational {
        value.clone()
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.charge(|| Rationals.add(a, b))
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.charge(|| Rationals.sub(a, b))
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.charge(|| Rationals.mul(a, b))
    }

    /// Squaring a fraction in lowest terms needs no gcd.
    fn pow(&self, base: &BigRational, exponent: &BigUint) -> BigRational {
        let bits = base.numer().bits().max(base.denom().bits());
        if bits <= 1 {
            return Scalars(&Rationals).pow(base, exponent);
        }
        let fits = |&power: &u32| u64::from(power) * (bits - 1) <= limits::CONSTANT_BITS;
        let Some(power) = u32::try_from(exponent).ok().filter(fits) else {
            self.too_large.set(true);
            return BigRational::one();
        };
        self.charge(|| BigRational::new_raw(base.numer().pow(power), base.denom().pow(power)))
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        Scalars(&Rationals).inverse(a)
    }
}

/// The values of a circuit of sums and products, and the chance of a wrong one. Lifted roots have long
/// fractions inside a circuit even when its outputs are short; this way the cost follows the outputs.
fn modulo_primes(
    mut circuit: Circuit,
    point: &[BigRational],
    random: &mut Random,
) -> Result<(Vec<BigRational>, f64)> {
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
    let search = Search {
        inputs: &leaves,
        most_fields,
        patience: usize::MAX / 2,
        confirmations: CONFIRMATIONS,
        ..Search::new(&Integers)
    };
    if search.run(&mut outputs)? != Outcome::Solved {
        return Err(limits::constant_too_large());
    }
    // A wrong guess is confirmed only by primes that divide its difference from the value.
    let miss = (bits / f64::from(PRIME_BITS - 1) + 2.0 * outputs.primes as f64) / PRIMES;
    let error = outputs.guesses as f64 * miss.powi(CONFIRMATIONS as i32);
    Ok((outputs.values.into_iter().flatten().collect(), error.min(1.0)))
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

impl Unknowns for Outputs<'_> {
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
                BigRational::new_raw(dense[0].big().into_owned(), dense[1].big().into_owned())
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
        let (values, error) = modulo_primes(circuit.clone(), &point, &mut Random::new(1)).unwrap();
        assert_eq!(Some(values), Metered::new(u64::MAX).run(&circuit, &point).unwrap());
        assert!(error > 0.0 && error < 1e-20);
        assert_eq!(Metered::new(100).run(&circuit, &point).unwrap(), None);
    }
}
