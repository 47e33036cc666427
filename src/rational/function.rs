//! The type of rational functions, with products, powers and common denominators.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use crate::arith::field::Ring;
use crate::arith::{BigUint, ToPrimitive};
use crate::base::limits::{self, Budget};
use crate::base::{Result, deadline};
use crate::circuit::zero_denominator;
use crate::model::Polynomial;
use crate::modular::CoefficientRing;
use crate::poly::sparse::Poly;

/// So many divisors are found sooner by comparing them than by hashing.
const COMPARED_DIVISORS: usize = 4;

/// `numerator / (scale * divisors)`.
#[derive(Clone, Debug)]
pub(crate) struct RationalFunction<C> {
    pub(crate) numerator: Poly<C>,
    /// Not zero.
    pub(crate) scale: C,
    /// Their polynomials are distinct.
    pub(super) divisors: Vec<Divisor<C>>,
}

/// A positive power of a normalized polynomial that is not constant. A flag that is false only means "not known".
#[derive(Clone, Debug)]
pub(super) struct Divisor<C> {
    pub(super) poly: Arc<Poly<C>>,
    pub(super) power: u64,
    pub(super) is_irreducible: bool,
    /// Whether it is coprime to the numerator.
    pub(super) is_reduced: bool,
}

impl<C: Clone + Eq + Hash> Divisor<C> {
    pub(super) fn new(poly: Poly<C>, power: u64, is_reduced: bool) -> Self {
        debug_assert!(!poly.is_constant() && power > 0);
        Self { is_irreducible: poly.total_degree() == 1, poly: Arc::new(poly), power, is_reduced }
    }

    /// The divisors of a product.
    pub(super) fn multiplied(divisors: impl IntoIterator<Item = Self>) -> Result<Vec<Self>> {
        let merged = Self::merged(divisors, |known, new| {
            known.power = known.power.saturating_add(new.power);
            known.is_reduced &= new.is_reduced;
        });
        if merged.iter().any(|divisor| divisor.power > limits::EXPONENT) {
            return Err(limits::exponent_too_large());
        }
        Ok(merged)
    }

    /// The divisors of a sum over a coprime basis. By Henrici's argument, nothing cancels against a divisor whose
    /// highest power is in only one summand, and reduced there: it divides all other numerators, but not that one.
    fn least_multiple(divisors: impl IntoIterator<Item = Self>) -> Vec<Self> {
        Self::merged(divisors, |known, new| {
            if new.power >= known.power {
                known.is_reduced = new.is_reduced && new.power > known.power;
                known.power = new.power;
            }
        })
    }

    /// Combines those with equal polynomials into the first of them.
    fn merged(divisors: impl IntoIterator<Item = Self>, combine: impl Fn(&mut Self, &Self)) -> Vec<Self> {
        let (mut merged, mut places) = (Vec::<Self>::new(), HashMap::new());
        for divisor in divisors {
            let place =
                match merged.iter().take(COMPARED_DIVISORS).position(|known| known.poly == divisor.poly) {
                    Some(place) => place,
                    None if merged.len() < COMPARED_DIVISORS => merged.len(),
                    None => *places.entry(Arc::clone(&divisor.poly)).or_insert(merged.len()),
                };
            match merged.get_mut(place) {
                None => merged.push(divisor),
                Some(known) => {
                    known.is_irreducible |= divisor.is_irreducible;
                    combine(known, &divisor);
                }
            }
        }
        merged
    }
}

impl<C: Clone + Eq + Hash> RationalFunction<C> {
    pub(crate) fn whole<R: Ring<Elem = C>>(ring: &R, numerator: Poly<C>) -> Self {
        Self { numerator, scale: ring.one(), divisors: Vec::new() }
    }

    pub(crate) fn import<R: CoefficientRing<Elem = C>>(ring: &R, poly: Polynomial) -> Result<Self> {
        let (numerator, scale) = ring.import(poly)?;
        Ok(Self { numerator, scale, divisors: Vec::new() })
    }

    /// The powers whose product is the denominator.
    pub(crate) fn denominator_factors(&self) -> impl Iterator<Item = (&Poly<C>, u64)> {
        self.divisors.iter().map(|divisor| (&*divisor.poly, divisor.power))
    }

    /// The denominator without the scale, multiplied out and normalized, unless it is 1.
    pub(crate) fn denominator<R: Ring<Elem = C>>(&self, ring: &R) -> Result<Option<Poly<C>>> {
        let product = || Poly::product(ring, self.numerator.variables(), self.denominator_factors());
        (!self.divisors.is_empty()).then(product).transpose()
    }

    fn divide_by_scalar<R: Ring<Elem = C>>(&mut self, ring: &R, scalar: &C) -> Result<()> {
        self.scale = ring.mul(&self.scale, scalar);
        let too_large = ring.magnitude(std::slice::from_ref(&self.scale)) > limits::CONSTANT_BITS as f64;
        if too_large { Err(limits::constant_too_large()) } else { Ok(()) }
    }

    /// The reciprocal of the least common denominator of functions over one coprime basis.
    pub(super) fn common_denominator<R: CoefficientRing<Elem = C>>(
        ring: &R,
        variables: usize,
        parts: &[Self],
    ) -> Result<Self> {
        let mut common = Self::whole(ring, Poly::one(ring, variables));
        for part in parts {
            deadline::check();
            let new = ring.divide(&part.scale, &ring.common_divisor(&part.scale, &common.scale));
            common.divide_by_scalar(ring, &new.expect("a common divisor divides"))?;
        }
        common.divisors = Divisor::least_multiple(parts.iter().flat_map(|part| &part.divisors).cloned());
        Ok(common)
    }

    /// The powers by which this denominator falls short of a multiple.
    pub(super) fn missing<'a>(&self, multiple: &'a Self) -> Vec<(&'a Poly<C>, u64)> {
        let later: HashMap<_, _> = self.denominator_factors().skip(COMPARED_DIVISORS).collect();
        let own = |divisor: &Divisor<C>| {
            let first = self.divisors.iter().take(COMPARED_DIVISORS).find(|own| own.poly == divisor.poly);
            first.map(|own| own.power).or_else(|| later.get(&*divisor.poly).copied()).unwrap_or(0)
        };
        let missing = multiple.divisors.iter().map(|full| (&*full.poly, full.power - own(full)));
        missing.filter(|&(_, power)| power > 0).collect()
    }

    /// The numerators over the least common denominator, and the reciprocal of that. The functions are over one
    /// coprime basis.
    pub(crate) fn over_common_denominator<R: CoefficientRing<Elem = C>>(
        ring: &R,
        variables: usize,
        parts: Vec<Self>,
    ) -> Result<(Vec<Poly<C>>, Self)> {
        let (common, mut budget) = (Self::common_denominator(ring, variables, &parts)?, Budget::default());
        let widened = |part: Self| {
            let missing = part.missing(&common);
            let numerator = if missing.is_empty() && part.scale == common.scale {
                part.numerator
            } else {
                let scalar = ring.divide(&common.scale, &part.scale).expect("a multiple of the scale");
                let scalar = (!ring.is_one(&scalar)).then(|| Poly::constant(ring, variables, scalar));
                let own = scalar.iter().chain([&part.numerator]).map(|factor| (factor, 1));
                Poly::product(ring, variables, missing.into_iter().chain(own))?
            };
            budget.spend(numerator.bytes(ring)).map(|()| numerator)
        };
        Ok((parts.into_iter().map(widened).collect::<Result<_>>()?, common))
    }

    /// Nothing is cancelled.
    pub(crate) fn product<R: Ring<Elem = C>>(ring: &R, variables: usize, parts: &[Self]) -> Result<Self> {
        let numerator = Poly::product(ring, variables, parts.iter().map(|part| (&part.numerator, 1)))?;
        let mut total = Self::whole(ring, numerator);
        if total.numerator.is_zero() {
            return Ok(total);
        }
        let varying = parts.iter().filter(|part| !part.numerator.is_constant()).count();
        let mut divisors = Vec::new();
        for part in parts {
            total.divide_by_scalar(ring, &part.scale)?;
            let others_are_constant = varying == usize::from(!part.numerator.is_constant());
            divisors.extend(
                part.divisors
                    .iter()
                    .map(|own| Divisor { is_reduced: own.is_reduced && others_are_constant, ..own.clone() }),
            );
        }
        Ok(Self { divisors: Divisor::multiplied(divisors)?, ..total })
    }

    pub(crate) fn pow<R: Ring<Elem = C>>(mut self, ring: &R, exponent: &BigUint) -> Result<Self> {
        if exponent.to_u64() == Some(1) {
            return Ok(self);
        }
        for divisor in &mut self.divisors {
            let raised = (exponent * divisor.power).to_u64().filter(|&raised| raised <= limits::EXPONENT);
            divisor.power = raised.ok_or_else(limits::exponent_too_large)?;
        }
        self.divisors.retain(|divisor| divisor.power > 0);
        let scale = Poly::constant(ring, 0, self.scale).pow_big(ring, exponent)?.coefficients()[0].clone();
        Ok(Self { numerator: self.numerator.pow_big(ring, exponent)?, scale, divisors: self.divisors })
    }

    /// The reciprocal, in lowest terms. That keeps nested fractions short.
    pub(crate) fn inverse<R: CoefficientRing<Elem = C>>(self, ring: &R) -> Result<Self> {
        if self.numerator.is_zero() {
            return Err(zero_denominator());
        }
        let reduced = self.in_lowest_terms(ring)?;
        let above =
            reduced.denominator(ring)?.unwrap_or_else(|| Poly::one(ring, reduced.numerator.variables()));
        let (lead, mut below) = (reduced.numerator.coefficients()[0].clone(), reduced.numerator);
        let variables = below.strip_variables(ring)?;
        let below = ring.normalize(below);
        let content = ring.divide(&lead, &below.coefficients()[0]).expect("a normalized polynomial divides");
        let common = ring.common_divisor(&content, &reduced.scale);
        let [scale, scalar] =
            [content, reduced.scale].map(|c| ring.divide(&c, &common).expect("a common divisor divides"));
        let powers = variables.into_iter().chain((!below.is_constant()).then_some((below, 1)));
        let divisors = powers.map(|(poly, power)| Divisor::new(poly, power, true)).collect();
        Ok(Self { numerator: above.into_map(ring, |c| ring.mul(&c, &scalar)), scale, divisors })
    }
}
