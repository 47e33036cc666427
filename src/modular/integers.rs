//! Z as the coefficient ring that stands for Q.

use super::quotient::{DivisorPowers, by_primes};
use super::{CoefficientRing, FieldSize, ResidueField, Residues, remaindering};
use crate::arith::Integer;
use crate::arith::field::{FieldSpec, FiniteField, Integers, Ring, fourier_prime, residues};
use crate::base::{Random, Result};
use crate::model::Polynomial;
use crate::poly::sparse::{Division, Poly};
use crate::poly::univariate;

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

    fn dense_quotient(
        &self,
        f: &Poly<Integer>,
        powers: DivisorPowers<Integer>,
        most_terms: usize,
    ) -> Option<Division<Integer>> {
        by_primes(f, powers, most_terms)
    }

    fn common_divisor(&self, a: &Integer, b: &Integer) -> Integer {
        a.gcd(b)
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
        univariate::small_integer_factors(
            f,
            max_degree,
            |f, random| super::square_free::square_free_parts(&Integers, f, random),
            random,
        )
    }

    fn residue_field(&self, size: FieldSize, random: &mut Random) -> ResidueField {
        ResidueField::random_prime(size.prime_bits.into(), random)
    }

    fn field_for_products(&self, size: FieldSize, random: &mut Random) -> ResidueField {
        match size.prime_bits {
            50 => ResidueField::of(&fourier_prime(random).spec()),
            _ => self.residue_field(size, random),
        }
    }

    fn reduce(&self, fields: &[ResidueField], elements: &[Integer]) -> Vec<Residues> {
        let primes: Vec<_> = fields.iter().map(ResidueField::word_prime).collect();
        residues(&primes, elements).into_iter().map(Residues::new).collect()
    }

    fn reconstruct(&self, images: &[(ResidueField, Polynomial)], confirmations: usize) -> Option<Polynomial> {
        let images: Vec<_> =
            images.iter().map(|(field, image)| (field.word_prime(), &image.numerator)).collect();
        remaindering::reconstruct(&images, confirmations).map(Polynomial::from)
    }
}
