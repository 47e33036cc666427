//! The outputs of a program over their least common denominator, for `interpolate`.

use itertools::Itertools;

use super::driver::{Outputs, answers};
use crate::arith::field::FieldSpec;
use crate::arith::{BigInt, BigRational, Integer, Signed};
use crate::base::Result;
use crate::model::{Certainty, Circuit, Options, Polynomial, Source};
use crate::modular::context::Context;
use crate::solve::rational_interpolation::Interpolation;

/// The outputs come factored, so that denominator has each factor to its highest power among them.
pub(crate) fn over_one_denominator(
    field: &FieldSpec,
    source: Source,
    seed: u64,
    context: &mut Context,
) -> Result<Interpolation> {
    let found = answers(field, source, Outputs::Any, &Options { seed, ..Options::default() }, context)?;
    let variables = found[0].0.unit.variables(field);
    let below = found.iter().flat_map(|(own, _)| &own.factors).filter(|(_, times)| times.is_negative());
    let lowest = below.map(|(factor, times)| (factor, times)).into_grouping_map().min();
    let mut common = Vec::from_iter(lowest.into_iter().map(|(factor, times)| (factor.clone(), -times)));
    let scale = found.iter().fold(Integer::ONE, |scale, (own, _)| scale.lcm(&own.unit.denominator));
    common.push((Polynomial::constant(field, variables, &BigRational::from(scale.big())), 1.into()));

    let product = |powers: Vec<(Polynomial, BigInt)>| {
        let mut circuit = Circuit { variables, gates: Vec::new(), outputs: Vec::new() };
        circuit.push_product(powers.into_iter().into_grouping_map().sum());
        Ok(circuit.expand(field)?.swap_remove(0))
    };
    let numerators = found
        .iter()
        .map(|(own, _)| product([&common[..], &own.factors, &[(own.unit.clone(), 1.into())]].concat()));
    Ok(Interpolation {
        numerators: numerators.collect::<Result<_>>()?,
        denominator: product(common.clone())?,
        certainty: found.iter().fold(Certainty::Proved, |all, (own, _)| all.and(own.certainty)),
        assumed_degree: found.iter().filter_map(|&(_, degree)| degree).min(),
    })
}
