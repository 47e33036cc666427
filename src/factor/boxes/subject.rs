//! A box with what is known of it before any value, and the fields that it can be asked in.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::Problem;
use super::view::{AnyView, View, view};
use crate::base::{Error, Random, Result, deadline, limits};
use crate::circuit::{BlackBox, DegreeBound};
use crate::factor::claim::ASSUMED_DEGREE;
use crate::factor::image_field::ImageField;
use crate::field::{FieldSpec, FiniteField, FiniteSpec, WordPrime, is_word_prime, random_prime};

/// The least prime modulo which a program is asked.
const SMALLEST_PRIME: u64 = 64;

pub(super) struct Subject<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) black_box: BlackBox<'a>,
    /// Of a circuit.
    pub(super) degree: Option<DegreeBound>,
    /// Bounds the degrees of a numerator and a denominator, plus over Q the bits of their coefficients.
    /// Of a program that is assumed.
    pub(super) size: BigUint,
}

impl<'a> Subject<'a> {
    pub(super) fn new(problem: Problem<'a>, black_box: BlackBox<'a>) -> Result<Self> {
        let (degree, size) = match (black_box, problem.field) {
            (BlackBox::Circuit(circuit), field) => {
                let degree = circuit.total_degree_bounds().swap_remove(0);
                let size = match field {
                    FieldSpec::Rationals => circuit.size_bound(),
                    FieldSpec::Finite(_) => &degree.numerator + &degree.denominator,
                };
                (Some(degree), size)
            }
            (_, FieldSpec::Finite(spec)) if spec.characteristic < SMALLEST_PRIME.into() => {
                return Err(too_few_points(spec));
            }
            _ => (None, ASSUMED_DEGREE.into()),
        };
        if size.bits() > limits::POWER_BITS {
            return Err(Error::limit(format!(
                "the gates allow a degree or a coefficient length that passes the limit of 2^{}",
                limits::POWER_BITS
            )));
        }
        Ok(Self { problem, black_box, degree, size })
    }

    /// Whether multiplicities can be told from their residues: over Q by several primes, and in a finite
    /// field if the characteristic passes the degree.
    pub(super) fn has_logarithms(&self) -> bool {
        self.degree.as_ref().is_some_and(|degree| match self.problem.field {
            FieldSpec::Rationals => true,
            FieldSpec::Finite(spec) => spec.characteristic > &degree.numerator + &degree.denominator,
        })
    }

    /// The multiplicity with a given least residue, for a modulus above the circuit's degree.
    pub(super) fn multiplicity(&self, residue: BigInt, modulus: &BigInt) -> BigInt {
        let positive = self.degree.as_ref().is_some_and(|degree| *residue.magnitude() <= degree.numerator);
        if positive { residue } else { residue - modulus }
    }

    /// The box modulo a random prime that divides no denominator of a constant. Primes grow if they do.
    pub(super) fn modulo_prime(&self, bits: u32, random: &mut Random) -> View<'a, WordPrime> {
        let views = (0..).map(|failures| {
            deadline::check();
            let field = random_prime((bits + failures / 4).min(62), random);
            View::new(self.black_box, &field, ImageField::of(&field.spec()))
        });
        views.flatten().next().expect("few primes divide a number")
    }

    /// The box in a field of at least `2^(bits - 1)` elements, or a program in the only field that it has.
    pub(super) fn view(&self, bits: u64, random: &mut Random) -> Result<Box<dyn AnyView + 'a>> {
        match self.problem.field {
            FieldSpec::Finite(spec) => {
                let order = spec.characteristic.pow(spec.degree() as u32);
                let enough = |degree: &u32| self.degree.is_none() || order.pow(*degree).bits() >= bits;
                let mut degrees = (1..).filter(|&degree| degree == 1 || is_word_prime(degree.into()));
                let degree = degrees.find(enough).map_or(1, |degree| degree as usize);
                view(self.black_box, ImageField::extension(spec, degree))
            }
            FieldSpec::Rationals => match bits.to_u32().filter(|&bits| bits <= 62) {
                Some(bits) => Ok(Box::new(self.modulo_prime(bits, random))),
                None => view(self.black_box, ImageField::random_prime(bits, random)),
            },
        }
    }
}

pub(super) fn too_few_points(spec: &FiniteSpec) -> Error {
    Error::input(format!(
        "GF({}) has too few points to factor a black box of this degree: an outside program cannot be asked in \
         an extension field, as a circuit can",
        spec.characteristic
    ))
}
