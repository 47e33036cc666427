//! When an irreducible `F` stays irreducible as `F(x^k)`.
//!
//! By Capelli's theorem, `F(Y^k)` splits only if, for a prime `q` that divides `k`, a root of `F` is a
//! `q`-th power up to a constant. Then so is that root's norm, the ratio of the two end coefficients.

use std::collections::HashMap;

use num_integer::Integer as _;

use super::recursion::factor;
use super::{Context, Domain};
use crate::base::Result;
use crate::sparse::Poly;

/// True only if `f`, which has no monomial factor and is not a `p`-th power, is irreducible.
pub(super) fn proves_irreducible<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    context: &mut Context,
) -> Result<bool> {
    let variables = f.variables();
    let stride = |variable| f.exponents_of(variable).fold(0, |stride, exponent| exponent.gcd(&stride)).max(1);
    let mut strides: Vec<u64> = (0..variables).map(stride).collect();
    if strides.iter().all(|&stride| stride == 1) {
        return Ok(false);
    }
    let deflated = f.map_exponents(domain, variables, f.individual_degree(), |old, new| {
        (0..variables).for_each(|variable| new[variable] = old[variable] / strides[variable]);
    });
    // Substituting a power of the characteristic can only make a `p`-th power, and `f` is none.
    for stride in &mut strides {
        while let Some(p) = domain.word_characteristic().filter(|&p| stride.is_multiple_of(p)) {
            *stride /= p;
        }
    }
    for variable in (0..variables).filter(|&variable| strides[variable] > 1) {
        let (mut ratio, mut common) = (HashMap::new(), i128::from(strides[variable]));
        let mut monomial = vec![0_i128; variables];
        for (exponent, sign) in [(0, 1), (deflated.degree(variable), -1)] {
            let mut end = deflated.coefficient_of(variable, exponent);
            monomial
                .iter_mut()
                .zip(end.strip_monomial())
                .for_each(|(total, exponent)| *total += sign * i128::from(exponent));
            for (irreducible, times) in factor(domain, end, context)? {
                *ratio.entry(irreducible).or_insert(0) += sign * i128::from(times);
            }
        }
        // The other strides multiply the exponents of variables, and keep other factors square-free.
        let inflated = monomial.iter().zip(&strides).map(|(exponent, &stride)| exponent * i128::from(stride));
        inflated.chain(ratio.into_values()).for_each(|multiplicity| common = common.gcd(&multiplicity));
        if common > 1 {
            return Ok(false);
        }
    }
    Ok(matches!(factor(domain, deflated, context)?[..], [(_, 1)]))
}
