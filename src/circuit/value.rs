//! The exact values of a circuit at one point of its own field.

use std::cell::Cell;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{Algebra, Circuit, Evaluator, Gate, Scalars};
use crate::base::{Error, Random, Result, deadline, limits};
use crate::field::{
    Field, FieldSpec, FiniteField, FiniteVisitor, Integer, Rationals, Ring, WordPrime, random_prime,
};
use crate::sparse::{Poly, Portable};
use crate::univariate::rational_reconstruction;

/// After about this many word operations on gcds, values over Q are taken modulo primes instead.
const FRACTION_WORK: u64 = 500_000_000;

/// Those primes have this many bits. There are more than `PRIMES` of them.
const PRIME_BITS: u32 = 62;
const PRIMES: f64 = 5e16;

/// A reconstructed value is accepted once this many further primes agree.
const CONFIRMATIONS: i32 = 2;

/// The outputs of a circuit, as constants in the circuit's variables.
pub(crate) struct PointValues {
    pub(crate) values: Vec<Portable>,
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
            return Ok(PointValues { values: spec.visit(At { circuit: self, point })?, error: 0.0 });
        }
        let coordinate = |constant| Ok(Metered::new(u64::MAX).run(constant, &[])?.unwrap_or_default());
        let point = point.iter().map(coordinate).collect::<Result<Vec<_>>>()?.concat();
        let is_plain = |gate: &Gate| {
            matches!(
                gate,
                Gate::Variable(_) | Gate::Constant(_) | Gate::Add(_) | Gate::Sub(..) | Gate::Mul(_)
            )
        };
        let budget = if self.gates.iter().all(is_plain) { FRACTION_WORK } else { u64::MAX };
        let (values, error) = match Metered::new(budget).run(self, &point)? {
            Some(values) => (values, 0.0),
            None => modulo_primes(self.clone(), &point, random)?,
        };
        let constant = |value| Portable::from_rational(&Poly::constant(&Rationals, self.variables, value));
        Ok(PointValues { values: values.into_iter().map(constant).collect(), error })
    }
}

fn undefined() -> Error {
    Error::input("division by zero: the value at this point is undefined")
}

struct At<'a> {
    circuit: &'a Circuit,
    point: &'a [Circuit],
}

impl FiniteVisitor for At<'_> {
    type Output = Result<Vec<Portable>>;

    fn visit<F: FiniteField>(self, field: F) -> Self::Output {
        let generator = (field.degree() > 1).then(|| field.element(&[Integer::ZERO, Integer::ONE]));
        let run = |circuit, point: &[F::Elem]| {
            Evaluator::new(&field, circuit, generator.as_ref())?
                .run(&Scalars(&field), point)
                .ok_or_else(undefined)
        };
        let point =
            self.point.iter().map(|constant| run(constant, &[])).collect::<Result<Vec<_>>>()?.concat();
        let constant =
            |value| Portable::from_finite(&field, &Poly::constant(&field, self.circuit.variables, value));
        Ok(run(self.circuit, &point)?.into_iter().map(constant).collect())
    }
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
        match u32::try_from(exponent)
            .ok()
            .filter(|&power| u64::from(power) * (bits - 1) <= limits::CONSTANT_BITS)
        {
            Some(power) => {
                self.charge(|| BigRational::new_raw(base.numer().pow(power), base.denom().pow(power)))
            }
            None => {
                self.too_large.set(true);
                BigRational::one()
            }
        }
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        Scalars(&Rationals).inverse(a)
    }
}

/// An output on its way from residues to a fraction.
#[derive(Clone, Default)]
struct Residue {
    value: BigInt,
    guess: Option<(BigInt, BigInt)>,
    confirmations: i32,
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
    let mut leaves: Vec<[Integer; 2]> = Vec::new();
    for gate in &mut circuit.gates {
        if let Gate::Constant(value) = gate {
            leaves.push([value.numer().clone().into(), value.denom().clone().into()]);
            *gate = Gate::Variable(leaves.len() - 1);
        }
    }
    let evaluator = Evaluator::new(&WordPrime::new(2), &circuit, None)?;

    let (mut residues, mut modulus) = (vec![Residue::default(); circuit.outputs.len()], BigInt::one());
    let (mut primes, mut guesses) = (0_usize, 0.0);
    while residues.iter().any(|residue| residue.confirmations < CONFIRMATIONS) {
        if modulus.bits() > 2 * limits::CONSTANT_BITS {
            return Err(limits::constant_too_large());
        }
        let field = random_prime(PRIME_BITS, random);
        let reduce = |n: &BigInt| field.integer(&n.clone().into());
        let mut inputs: Vec<u64> = leaves.iter().map(|leaf| field.integer(&leaf[1])).collect();
        let Some(scale) = field.unit_inverse(&reduce(&modulus)).filter(|_| !inputs.contains(&0)) else {
            continue;
        };
        field.invert_all(&mut inputs);
        inputs
            .iter_mut()
            .zip(&leaves)
            .for_each(|(input, leaf)| *input = field.mul(input, &field.integer(&leaf[0])));
        let values = evaluator.run(&Scalars(&field), &inputs).ok_or_else(undefined)?;

        let next = &modulus * field.modulus();
        primes += 1;
        for (residue, value) in
            residues.iter_mut().zip(values).filter(|(r, _)| r.confirmations < CONFIRMATIONS)
        {
            deadline::check();
            residue.value += &modulus * field.mul(&field.sub(&value, &reduce(&residue.value)), &scale);
            residue.guess.take_if(|(above, below)| reduce(above) != field.mul(&value, &reduce(below)));
            residue.confirmations = if residue.guess.is_some() { residue.confirmations + 1 } else { 0 };
            if residue.guess.is_none() && primes.is_multiple_of(primes.next_power_of_two().div_ceil(8)) {
                residue.guess = rational_reconstruction(&residue.value, &next);
                guesses += 1.0;
            }
        }
        modulus = next;
    }
    // A wrong guess is confirmed only by primes that divide its difference from the value.
    let miss = (bits + modulus.bits() as f64) / f64::from(PRIME_BITS - 1) / PRIMES;
    let values = residues.into_iter().filter_map(|residue| residue.guess);
    let values = values.map(|(above, below)| BigRational::new_raw(above, below)).collect();
    Ok((values, (guesses * miss.powi(CONFIRMATIONS)).min(1.0)))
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
