//! Functions that are known only by their values at points of a finite field.

use super::batch::Values;
use super::{Evaluator, Program};
use crate::arith::field::FiniteField;
use crate::base::{Error, Result, deadline, parallel};
use crate::model::Circuit;

/// A circuit is evaluated at this many points at a time: enough to repay each gate's overhead.
pub(crate) const BATCH: usize = 256;

/// Rational functions of the same variables.
#[derive(Clone, Copy)]
pub(crate) enum BlackBox<'a> {
    Circuit(&'a Circuit),
    /// It can be asked in prime fields only.
    Program(&'a Program),
}

/// Rational functions that can be asked at points of a field.
pub(crate) trait Functions<F: FiniteField> {
    fn field(&self) -> &F;

    fn variables(&self) -> usize;

    /// The values at `count` points, whose coordinates are given by variable, then by point.
    fn values(&self, count: usize, coordinates: &[Vec<F::Elem>]) -> Result<Values<F::Elem>>;
}

impl<F: FiniteField> Functions<F> for Oracle<'_, F> {
    fn field(&self) -> &F {
        Oracle::field(self)
    }

    fn variables(&self) -> usize {
        Oracle::variables(self)
    }

    fn values(&self, count: usize, coordinates: &[Vec<F::Elem>]) -> Result<Values<F::Elem>> {
        Oracle::values(self, count, coordinates)
    }
}

/// A black box, ready to be asked in one field.
pub(crate) struct Oracle<'a, F: FiniteField> {
    field: F,
    variables: usize,
    backend: Backend<'a, F::Elem>,
}

enum Backend<'a, E> {
    Gates { evaluator: Evaluator<E>, outputs: usize, cost: usize },
    Program(&'a Program),
}

impl<'a> BlackBox<'a> {
    pub(crate) fn variables(self) -> usize {
        match self {
            Self::Circuit(circuit) => circuit.variables,
            Self::Program(program) => program.variables(),
        }
    }

    /// `generator` is the value in `field` of a circuit's generator, if the problem's field has one.
    /// Fails if the characteristic divides the denominator of a constant, and for a program in an extension.
    pub(crate) fn over<F: FiniteField>(
        self,
        field: &F,
        generator: Option<&F::Elem>,
    ) -> Result<Oracle<'a, F>> {
        let backend = match self {
            Self::Circuit(circuit) => Backend::Gates {
                evaluator: Evaluator::new(field, circuit, generator)?,
                outputs: circuit.outputs.len(),
                cost: circuit.multiplications(),
            },
            Self::Program(program) if field.degree() == 1 => Backend::Program(program),
            Self::Program(_) => {
                return Err(Error::input(
                    "an outside program answers only modulo a prime, and this problem needs an extension field",
                ));
            }
        };
        Ok(Oracle { field: field.clone(), variables: self.variables(), backend })
    }
}

impl<F: FiniteField> Oracle<'_, F> {
    pub(crate) fn field(&self) -> &F {
        &self.field
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// A circuit's gates, which can also be run on power series.
    pub(crate) fn evaluator(&self) -> Option<&Evaluator<F::Elem>> {
        match &self.backend {
            Backend::Gates { evaluator, .. } => Some(evaluator),
            Backend::Program(_) => None,
        }
    }

    /// About how many word operations a point takes, for sharing points among threads. A program, which
    /// is asked in order, reports none.
    pub(crate) fn cost(&self) -> usize {
        match self.backend {
            Backend::Gates { cost, .. } => cost,
            Backend::Program(_) => 0,
        }
    }

    /// The values at `count` points, whose coordinates are given by variable, then by point.
    pub(crate) fn values(&self, count: usize, coordinates: &[Vec<F::Elem>]) -> Result<Values<F::Elem>> {
        let (evaluator, outputs) = match &self.backend {
            Backend::Gates { evaluator, outputs, .. } => (evaluator, *outputs),
            Backend::Program(program) => return self.ask(program, count, coordinates),
        };
        let batches = count.div_ceil(2 * BATCH);
        let size = count.div_ceil(batches.max(1));
        let batch = |index: usize| {
            let range = (index * size).min(count)..count.min((index + 1) * size);
            let part = coordinates.iter().map(|all| all[range.clone()].to_vec()).collect();
            (range.start, evaluator.run_batch(&self.field, range.len(), part))
        };
        let mut all = Values { outputs: vec![Vec::new(); outputs], undefined: Vec::new() };
        for (start, part) in parallel::map(batches, count.saturating_mul(self.cost()), batch) {
            for (all, values) in all.outputs.iter_mut().zip(part.outputs) {
                all.extend(values);
            }
            all.undefined.extend(part.undefined.into_iter().map(|pole| start + pole));
        }
        Ok(all)
    }

    /// The outputs at one point, unless the box is undefined there.
    pub(crate) fn at(&self, point: &[F::Elem]) -> Result<Option<Vec<F::Elem>>> {
        let coordinates: Vec<_> = point.iter().map(|coordinate| vec![coordinate.clone()]).collect();
        let values = self.values(1, &coordinates)?;
        Ok(values.undefined.is_empty().then(|| values.outputs.into_iter().flatten().collect()))
    }

    fn ask(&self, program: &Program, count: usize, coordinates: &[Vec<F::Elem>]) -> Result<Values<F::Elem>> {
        let field = &self.field;
        let point = |index: usize| {
            deadline::check();
            coordinates.iter().map(|all| field.coordinates(&all[index])[0].big()).collect()
        };
        let answers = program.ask(&field.characteristic().into(), &Vec::from_iter((0..count).map(point)))?;
        let width = answers.iter().flatten().next().map_or(0, Vec::len);
        let output = |index: usize| {
            let value = |answer: &Option<Vec<_>>| answer.as_ref().map(|values| field.integer(&values[index]));
            answers.iter().map(|answer| value(answer).unwrap_or_else(|| field.zero())).collect()
        };
        let undefined = (0..count).filter(|&point| answers[point].is_none()).collect();
        Ok(Values { outputs: (0..width).map(output).collect(), undefined })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::field::WordPrime;
    use crate::base::Random;
    use crate::circuit::Scalars;
    use crate::model::{Gate, Partner};

    /// In so small a field many points are poles, and many pivots vanish.
    #[test]
    fn batches_agree_with_single_points() {
        let mut gates: Vec<Gate> = (0..4).map(Gate::Variable).collect();
        gates.extend([Gate::Sub(0, 0), Gate::Div(1, 2), Gate::Determinant(vec![4, 0, 1, 2, 3, 5, 1, 4, 0])]);
        let circuit = Circuit { variables: 4, gates, outputs: vec![6, 5] };
        let (field, random, count) = (WordPrime::new(7), &mut Random::new(1), 3 * BATCH);
        let coordinates: Vec<Vec<u64>> =
            (0..4).map(|_| (0..count).map(|_| random.below(7)).collect()).collect();
        let oracle = BlackBox::Circuit(&circuit).over(&field, None).unwrap();
        let values = oracle.values(count, &coordinates).unwrap();
        for index in 0..count {
            let pick = |lists: &[Vec<u64>]| lists.iter().map(|list| list[index]).collect::<Vec<_>>();
            let expected = oracle.evaluator().unwrap().run(&Scalars(&field), &pick(&coordinates));
            assert_eq!((!values.undefined.contains(&index)).then(|| pick(&values.outputs)), expected);
        }
    }

    #[cfg(unix)]
    #[test]
    fn programs_answer_with_several_values_or_none() {
        let script = "while read p x y; do [ $x = 0 ] && echo undefined || echo $((x * y)) -$x; done";
        let program = Program::start(Partner::Command(script.into()).into(), 2).unwrap();
        let oracle = BlackBox::Program(&program).over(&WordPrime::new(11), None).unwrap();
        let values = oracle.values(3, &[vec![3, 0, 1], vec![5, 1, 2]]).unwrap();
        assert_eq!(values, Values { outputs: vec![vec![4, 0, 2], vec![8, 0, 10]], undefined: vec![1] });
    }
}
