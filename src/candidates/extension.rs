//! Circuits over a field with too few points: written over an extension, then taken back coordinate by
//! coordinate (KRSV Lemma B.8).

use crate::arith::Integer;
use crate::base::{Error, Random, Result};
use crate::circuit::{Builder, Evaluator, Residues, polynomial_over};
use crate::field::{FieldSpec, FiniteField, FiniteSpec, GeneralField, Ring};
use crate::model::{Circuit, Gate};
use crate::modular::Ground;
use crate::univariate::{Embedding, factor_finite, rem, trim};

/// The field in which a circuit is written.
pub(super) struct Extension {
    pub(super) field: FieldSpec,
    /// Over the problem's field.
    pub(super) degree: usize,
    /// For a proper extension: the problem's field, and the coordinates of its generator.
    base: Option<(FiniteSpec, Vec<Integer>)>,
}

impl Extension {
    /// Q is never extended.
    pub(super) fn new(field: &FieldSpec, degree: usize) -> Self {
        match field {
            FieldSpec::Finite(base) if degree > 1 => {
                let embedding = Embedding::new(base, degree);
                let generator = embedding.up(&[Integer::ZERO, Integer::ONE]);
                let field = FieldSpec::Finite(embedding.large().clone());
                Self { field, degree, base: Some((base.clone(), generator)) }
            }
            _ => Self { field: field.clone(), degree: 1, base: None },
        }
    }

    /// A circuit over the problem's field, as one over this field.
    pub(super) fn up(&self, circuit: &Circuit) -> Result<Circuit> {
        match (&self.field, &self.base) {
            (FieldSpec::Finite(large), Some((_, generator))) => {
                up(&GeneralField::new(large), circuit, generator)
            }
            _ => Ok(circuit.clone()),
        }
    }

    /// The first `coordinates` coordinates of each output, over the problem's field. The circuit comes
    /// from a builder. An output that is a polynomial over the problem's field is its first coordinate.
    pub(super) fn down(&self, circuit: Circuit, coordinates: usize) -> Result<Circuit> {
        match (&self.field, &self.base) {
            (FieldSpec::Finite(large), Some((base, generator))) => {
                down(&GeneralField::new(base), circuit, coordinates, large, generator)
            }
            _ => Ok(circuit),
        }
    }
}

/// `generator` has the coordinates in `field` of the problem's generator.
fn up(field: &GeneralField, circuit: &Circuit, generator: &[Integer]) -> Result<Circuit> {
    let (mut circuit, generator) = (circuit.clone().pruned(), field.element(generator));
    for gate in &mut circuit.gates {
        match gate {
            Gate::Generator => *gate = field.constant_gate(&generator, circuit.variables),
            Gate::Polynomial(poly) => {
                **poly = field.portable(&polynomial_over(field, poly, circuit.variables, Some(&generator))?);
            }
            _ => {}
        }
    }
    Ok(circuit)
}

/// `field` is the problem's.
fn down(
    field: &GeneralField,
    mut circuit: Circuit,
    coordinates: usize,
    large: &FiniteSpec,
    generator: &[Integer],
) -> Result<Circuit> {
    let over_base = |coefficients: &[Integer]| {
        let mut dense = coefficients.iter().map(|c| field.integer(c)).collect();
        trim(field, &mut dense);
        dense
    };
    // The large field's generator is a root of the one factor that agrees with the embedding.
    let agrees = |factor: &Vec<_>| {
        field.generator().is_none_or(|own| rem(field, &over_base(generator), factor) == [own])
    };
    let factors = factor_finite(field, &over_base(&large.modulus), &mut Random::new(0));
    let modulus = factors.into_iter().map(|(factor, _)| factor).find(agrees);
    let modulus = modulus.ok_or_else(|| Error::internal("an extension does not contain its base"))?;

    let builder = Builder::new(field, circuit.variables, GeneralField::constant_gate);
    let residues = Residues::new(&builder, &modulus);
    let mut point: Vec<_> = builder.variables().into_iter().map(|x| residues.embed(x)).collect();
    // The large field's generator is one more variable of the constants.
    point.push(residues.element(&[field.zero(), field.one()]));
    circuit.variables += 1;
    let outputs = Evaluator::new(field, &circuit, None)?.run(&residues, &point);
    let outputs = outputs.ok_or_else(|| Error::internal("a written circuit divides"))?;
    let outputs: Vec<_> = outputs.into_iter().flat_map(|value| value.into_iter().take(coordinates)).collect();
    builder.finish(&outputs)
}
