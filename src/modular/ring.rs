//! The rings that written polynomials have their coefficients in.

use std::any::Any;

use super::{Reduced, ResidueField, Residues, remaindering};
use crate::arith::Integer;
use crate::base::{Random, Result};
use crate::field::{FieldSpec, FiniteField, Integers, Ring, with_field};
use crate::model::Polynomial;
use crate::sparse::{Division, Poly};
use crate::univariate::{self, Embedding};

/// Evaluates `$body` with `$ring` as the fastest [`CoefficientRing`] for a [`FieldSpec`].
macro_rules! with_ring {
    ($field:expr, $ring:ident => $body:expr) => {
        match $field {
            $crate::field::FieldSpec::Finite(spec) => $crate::field::with_field!(spec, $ring => $body),
            $crate::field::FieldSpec::Rationals => {
                let $ring = &$crate::field::Integers;
                $body
            }
        }
    };
}

/// The same for work that is too rare or too short to be compiled for each type of finite field.
/// `with_general_ring!(field, Rationals, ground => ..)` gives the [`Ground`](super::Ground) instead.
macro_rules! with_general_ring {
    ($field:expr, $ring:ident => $body:expr) => {
        $crate::modular::with_general_ring!($field, Integers, $ring => $body)
    };
    ($field:expr, $for_q:ident, $ring:ident => $body:expr) => {
        match $field {
            $crate::field::FieldSpec::Finite(spec) => {
                let $ring = &$crate::field::GeneralField::new(spec);
                $body
            }
            $crate::field::FieldSpec::Rationals => {
                let $ring = &$crate::field::$for_q;
                $body
            }
        }
    };
}

pub(crate) use {with_general_ring, with_ring};

/// How large a residue field is asked for.
#[derive(Clone, Copy)]
pub(crate) struct FieldSize {
    /// The length of a prime, in characteristic 0.
    pub(crate) prime_bits: u32,
    /// A finite field is extended until it has at least 2 to this many elements.
    pub(crate) extension_bits: u64,
}

/// Z, which stands for Q, or a finite field.
pub(crate) trait CoefficientRing: Ring {
    /// The field that factors are irreducible over.
    fn field(&self) -> FieldSpec;

    /// The scalar multiple of a non-zero polynomial that is printed.
    fn normalize(&self, f: Poly<Self::Elem>) -> Poly<Self::Elem>;

    /// `f` times a non-zero scalar that clears its denominator, and that scalar.
    fn import(&self, f: Polynomial) -> Result<(Poly<Self::Elem>, Self::Elem)>;

    /// `f` over a non-zero scalar.
    fn export_over(&self, f: Poly<Self::Elem>, scalar: &Self::Elem) -> Polynomial;

    fn export(&self, f: &Poly<Self::Elem>) -> Polynomial {
        self.export_over(f.clone(), &self.one())
    }

    /// [`Poly::divide`], by the fastest method for this ring.
    fn quotient(
        &self,
        f: &Poly<Self::Elem>,
        g: &Poly<Self::Elem>,
        most_terms: usize,
    ) -> Division<Self::Elem> {
        f.divide(self, g, most_terms)
    }

    /// A greatest common divisor of non-zero elements.
    fn common_divisor(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// The logarithm of the absolute value, if coefficients can grow.
    fn magnitude(&self, a: &Self::Elem) -> Option<f64>;

    /// The `p`-th root of a coefficient, in characteristic `p`.
    fn coefficient_root(&self, a: &Self::Elem) -> Self::Elem;

    /// The irreducible factors of a dense polynomial that have at most the given degree, with multiplicities.
    fn factor_dense(
        &self,
        f: &[Self::Elem],
        max_degree: usize,
        random: &mut Random,
    ) -> Result<univariate::Powers<Self>>;

    fn residue_field(&self, size: FieldSize, random: &mut Random) -> ResidueField;

    /// The images of some elements in each of several residue fields.
    fn reduce(&self, fields: &[ResidueField], elements: &[Self::Elem]) -> Vec<Residues>;

    fn image(&self, field: &ResidueField, f: &Poly<Self::Elem>) -> Reduced {
        Reduced {
            support: f.support(),
            residues: self.reduce(std::slice::from_ref(field), f.coefficients()).remove(0),
        }
    }

    /// A guess at a polynomial up to a scalar, from images that have one scale. The last `confirmations` of
    /// them only test the guess, where images are combined. `None` asks for more.
    fn reconstruct(&self, images: &[(ResidueField, Polynomial)], confirmations: usize) -> Option<Polynomial>;
}

impl CoefficientRing for Integers {
    fn field(&self) -> FieldSpec {
        FieldSpec::Rationals
    }

    fn normalize(&self, f: Poly<Integer>) -> Poly<Integer> {
        f.primitive()
    }

    fn import(&self, f: Polynomial) -> Result<(Poly<Integer>, Integer)> {
        Ok((f.numerator, f.denominator))
    }

    fn export_over(&self, f: Poly<Integer>, scalar: &Integer) -> Polynomial {
        if scalar.is_negative() {
            return Polynomial { numerator: f.neg(self), denominator: self.neg(scalar) };
        }
        Polynomial { numerator: f, denominator: scalar.clone() }
    }

    fn quotient(&self, f: &Poly<Integer>, g: &Poly<Integer>, most_terms: usize) -> Division<Integer> {
        super::quotient::by_primes(f, g, most_terms).unwrap_or_else(|| f.divide(self, g, most_terms))
    }

    fn common_divisor(&self, a: &Integer, b: &Integer) -> Integer {
        a.gcd(b)
    }

    fn magnitude(&self, a: &Integer) -> Option<f64> {
        Some(a.magnitude())
    }

    fn coefficient_root(&self, a: &Integer) -> Integer {
        a.clone()
    }

    fn factor_dense(
        &self,
        f: &[Integer],
        max_degree: usize,
        random: &mut Random,
    ) -> Result<univariate::Powers<Self>> {
        univariate::small_integer_factors(f, max_degree, super::square_free::square_free_parts, random)
    }

    fn residue_field(&self, size: FieldSize, random: &mut Random) -> ResidueField {
        ResidueField::random_prime(size.prime_bits.into(), random)
    }

    fn reduce(&self, fields: &[ResidueField], elements: &[Integer]) -> Vec<Residues> {
        let primes: Vec<_> = fields.iter().map(ResidueField::word_prime).collect();
        remaindering::reduce(&primes, elements).into_iter().map(Residues::new).collect()
    }

    fn reconstruct(&self, images: &[(ResidueField, Polynomial)], confirmations: usize) -> Option<Polynomial> {
        let images: Vec<_> =
            images.iter().map(|(field, image)| (field.word_prime(), &image.numerator)).collect();
        remaindering::reconstruct(&images, confirmations).map(Polynomial::from)
    }
}

impl<F: FiniteField> CoefficientRing for F {
    fn field(&self) -> FieldSpec {
        FieldSpec::Finite(self.spec())
    }

    fn normalize(&self, f: Poly<F::Elem>) -> Poly<F::Elem> {
        f.monic(self)
    }

    fn import(&self, f: Polynomial) -> Result<(Poly<F::Elem>, F::Elem)> {
        Ok((f.to_finite(self)?, self.one()))
    }

    fn export_over(&self, f: Poly<F::Elem>, scalar: &F::Elem) -> Polynomial {
        Polynomial::from_finite(self, &if self.is_one(scalar) { f } else { f.scale(self, &self.inv(scalar)) })
    }

    fn common_divisor(&self, a: &F::Elem, _: &F::Elem) -> F::Elem {
        a.clone()
    }

    fn magnitude(&self, _: &F::Elem) -> Option<f64> {
        None
    }

    fn coefficient_root(&self, a: &F::Elem) -> F::Elem {
        self.pth_root(a)
    }

    fn factor_dense(
        &self,
        f: &[F::Elem],
        max_degree: usize,
        random: &mut Random,
    ) -> Result<univariate::Powers<F>> {
        Ok(univariate::small_factors(self, f, max_degree, random))
    }

    fn residue_field(&self, size: FieldSize, _: &mut Random) -> ResidueField {
        let spec = self.spec();
        ResidueField::extension(&spec, Embedding::degree_for(&spec, size.extension_bits))
    }

    fn reduce(&self, fields: &[ResidueField], elements: &[F::Elem]) -> Vec<Residues> {
        let embed = |residue: &ResidueField| {
            with_field!(&residue.spec, large => {
                if residue.relative_degree() == 1 && (large as &dyn Any).is::<F>() {
                    Residues::new(elements.to_vec())
                } else {
                    Residues::new(elements.iter().map(|c| large.element(&residue.up(self.coordinates(c)))).collect())
                }
            })
        };
        fields.iter().map(embed).collect()
    }

    /// An image already lies in this field.
    fn reconstruct(&self, images: &[(ResidueField, Polynomial)], _: usize) -> Option<Polynomial> {
        Some(images.last()?.1.clone())
    }
}
