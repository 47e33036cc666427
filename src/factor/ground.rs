//! The problem's own field, for work that stays in it: writing circuits and expanding roots.

use num_bigint::BigUint;
use num_rational::BigRational;

use crate::base::{Random, Result};
use crate::circuit::Gate;
use crate::field::{Field, FieldSpec, FiniteField, Integer, Integers, Rationals, Ring, random_prime};
use crate::lift::Seed;
use crate::points::Points;
use crate::sparse::{Poly, Portable};
use crate::univariate::{factor_finite, factor_integer, monic};

/// Q or a finite field.
pub(super) trait Ground: Field {
    fn field_spec(&self) -> FieldSpec;
    /// Of a proper extension.
    fn generator(&self) -> Option<Self::Elem>;
    fn portable(&self, poly: &Poly<Self::Elem>) -> Portable;
    fn constant_gate(&self, value: &Self::Elem, variables: usize) -> Gate;
    /// The next point of a search that has failed `attempt` times. No coordinate is zero.
    fn point(&self, variables: usize, attempt: usize, points: &mut Points) -> Vec<Self::Elem>;
    /// Distinct elements, zero first, if there are that many.
    fn nodes(&self, count: usize) -> Option<Vec<Self::Elem>>;
    /// The irreducible factors of a dense polynomial.
    fn seeds(&self, f: &[Self::Elem], random: &mut Random) -> Result<Vec<Seed<Self::Elem>>>;
}

impl Ground for Rationals {
    fn field_spec(&self) -> FieldSpec {
        FieldSpec::Rationals
    }

    fn generator(&self) -> Option<BigRational> {
        None
    }

    fn portable(&self, poly: &Poly<BigRational>) -> Portable {
        Portable::from_rational(poly)
    }

    fn constant_gate(&self, value: &BigRational, _: usize) -> Gate {
        Gate::Constant(value.clone())
    }

    /// Small coordinates keep the circuit's constants short, so their range grows only with failures.
    fn point(&self, variables: usize, attempt: usize, points: &mut Points) -> Vec<BigRational> {
        let range = random_prime((attempt + 5).min(62) as u32, points.random());
        points.next(&range, variables, attempt).into_iter().map(|c| self.integer(&c.into())).collect()
    }

    fn nodes(&self, count: usize) -> Option<Vec<BigRational>> {
        Some((0..count as i64).map(|i| self.small(if i % 2 == 0 { -i / 2 } else { i / 2 + 1 })).collect())
    }

    fn seeds(&self, f: &[BigRational], random: &mut Random) -> Result<Vec<Seed<BigRational>>> {
        let cleared = Portable::from_rational(&Poly::from_dense(self, 1, 0, f)).numerator;
        let dense = cleared.collect_dense(&Integers, 0, cleared.coefficients());
        let seed = |(factor, multiplicity): (Vec<Integer>, usize)| {
            let factor: Vec<BigRational> = factor.iter().map(|c| self.integer(c)).collect();
            Seed { factor: monic(self, &factor), multiplicity }
        };
        Ok(factor_integer(&dense, random)?.into_iter().map(seed).collect())
    }
}

impl<F: FiniteField> Ground for F {
    fn field_spec(&self) -> FieldSpec {
        FieldSpec::Finite(self.spec())
    }

    fn generator(&self) -> Option<F::Elem> {
        (self.degree() > 1).then(|| self.element(&[Integer::ZERO, Integer::ONE]))
    }

    fn portable(&self, poly: &Poly<F::Elem>) -> Portable {
        Portable::from_finite(self, poly)
    }

    fn constant_gate(&self, value: &F::Elem, variables: usize) -> Gate {
        let coordinates = self.coordinates(value);
        if coordinates[1..].iter().all(|c| *c == Integer::ZERO) {
            return Gate::Constant(Rationals.integer(&coordinates[0]));
        }
        Gate::Polynomial(Box::new(self.portable(&Poly::constant(self, variables, value.clone()))))
    }

    fn point(&self, variables: usize, attempt: usize, points: &mut Points) -> Vec<F::Elem> {
        points.next(self, variables, attempt)
    }

    fn nodes(&self, count: usize) -> Option<Vec<F::Elem>> {
        let base = self.word_characteristic().unwrap_or(u64::MAX);
        let node = |index: u64| {
            let digits =
                std::iter::successors(Some(index), |rest| Some(rest / base)).map(|rest| (rest % base).into());
            self.element(&digits.take(self.degree()).collect::<Vec<Integer>>())
        };
        (self.order() >= BigUint::from(count)).then(|| (0..count as u64).map(node).collect())
    }

    fn seeds(&self, f: &[F::Elem], random: &mut Random) -> Result<Vec<Seed<F::Elem>>> {
        let factors = factor_finite(self, f, random).into_iter();
        Ok(factors.map(|(factor, multiplicity)| Seed { factor, multiplicity }).collect())
    }
}
