//! Finite fields in which a problem over any field can be evaluated, and tested for identities.

use num_bigint::BigUint;
use num_traits::FromPrimitive;

use crate::base::{Error, Random, Result, deadline, limits};
use crate::circuit::Circuit;
use crate::field::{FieldSpec, FiniteField, FiniteSpec, Integer, Integers, is_prime};
use crate::sparse::{Poly, Portable};
use crate::univariate::Embedding;

/// How likely one test in an [`ImageField::for_test`] is to mislead: 2^-64.
pub(super) const TEST_ERROR: f64 = 1.0 / (1_u128 << 64) as f64;

/// A prime field for a problem over Q; otherwise the problem's field or an extension.
pub(super) struct ImageField {
    pub(super) spec: FiniteSpec,
    /// The problem's field, or the prime field that stands for Q.
    pub(super) ground: FiniteSpec,
    /// Only for a proper extension.
    embedding: Option<Embedding>,
}

impl ImageField {
    /// The problem's own field, or a prime field for a problem over Q.
    pub(super) fn of(spec: &FiniteSpec) -> Self {
        Self::extension(spec, 1)
    }

    /// The extension of `ground` that has the given relative degree.
    pub(super) fn extension(ground: &FiniteSpec, degree: usize) -> Self {
        let embedding = (degree > 1).then(|| Embedding::new(ground, degree));
        let spec = embedding.as_ref().map_or(ground, Embedding::large).clone();
        Self { spec, ground: ground.clone(), embedding }
    }

    /// A uniform prime field whose order has exactly `bits` bits.
    pub(super) fn random_prime(bits: u64, random: &mut Random) -> Self {
        loop {
            deadline::check();
            let digits = (0..bits.div_ceil(32)).map(|_| random.word() as u32).collect();
            let mut candidate = BigUint::new(digits) >> (bits.next_multiple_of(32) - bits);
            [0, bits - 1].into_iter().for_each(|bit| candidate.set_bit(bit, true));
            if is_prime(&candidate) {
                return Self::of(&FiniteSpec::prime(candidate));
            }
        }
    }

    /// With at least `2^bits` elements. Over Q the prime is a uniform one of `bits + 1` bits.
    pub(super) fn with_bits(field: &FieldSpec, bits: u64, random: &mut Random) -> Result<Self> {
        let too_large = || {
            let (most, degree) = (limits::ORDER_BITS, limits::EXTENSION_DEGREE);
            Error::limit(format!(
                "testing this input needs a field past the limit of {most} bits, or of degree {degree}"
            ))
        };
        if bits > limits::ORDER_BITS {
            return Err(too_large());
        }
        let FieldSpec::Finite(ground) = field else {
            return Ok(Self::random_prime(bits + 1, random));
        };
        let degree = Embedding::degree_for(ground, bits);
        if degree > (limits::EXTENSION_DEGREE / ground.degree()).max(1) {
            return Err(too_large());
        }
        Ok(Self::extension(ground, degree))
    }

    /// A non-zero polynomial whose degree and coefficient bits are at most `weight` vanishes at a uniform
    /// point of this field with probability below [`TEST_ERROR`]. Over Q that includes the chance that
    /// the prime divides it.
    pub(super) fn for_test(field: &FieldSpec, weight: &BigUint, random: &mut Random) -> Result<Self> {
        Self::with_bits(field, weight.bits() + 66, random)
    }

    /// The degree over the ground field.
    pub(super) fn relative_degree(&self) -> usize {
        self.spec.degree() / self.ground.degree()
    }

    /// The image of the problem's generator, if it has one. `field` is the one that `spec` describes.
    pub(super) fn generator<F: FiniteField>(&self, field: &F) -> Option<F::Elem> {
        Some(field.element(&self.generator_coordinates()?))
    }

    fn generator_coordinates(&self) -> Option<Vec<Integer>> {
        let own = vec![Integer::ZERO, Integer::ONE];
        (self.ground.degree() > 1).then(|| match &self.embedding {
            Some(embedding) => embedding.up(&own),
            None => own,
        })
    }

    /// A polynomial over the problem's field, if its coefficients lie there.
    pub(super) fn export<F: FiniteField>(&self, field: &F, poly: &Poly<F::Elem>) -> Option<Portable> {
        self.export_terms(
            poly.variables(),
            &mut poly.terms().map(|(exponents, c)| (exponents, field.coordinates(c))),
        )
    }

    /// Each term is its exponents and the coordinates of its coefficient.
    fn export_terms(
        &self,
        variables: usize,
        terms: &mut dyn Iterator<Item = (Vec<u64>, Vec<Integer>)>,
    ) -> Option<Portable> {
        let (has_generator, mut exported) = (self.ground.degree() > 1, Vec::new());
        for (exponents, mut coordinates) in terms {
            if let Some(embedding) = &self.embedding {
                coordinates = embedding.down(&coordinates)?;
            }
            for (coordinate, power) in coordinates.into_iter().zip(0..) {
                exported.push((
                    exponents.iter().copied().chain(has_generator.then_some(power)).collect(),
                    coordinate,
                ));
            }
        }
        Some(Poly::from_terms(&Integers, variables + usize::from(has_generator), exported).into())
    }
}

/// A positive bound on the degrees of the numerators and denominators that a circuit's gates build, and
/// over Q on the bits of their coefficients.
pub(super) fn weight(field: &FieldSpec, circuit: &Circuit) -> BigUint {
    if *field == FieldSpec::Rationals {
        return BigUint::from_f64(2.0 * circuit.coefficient_bits())
            .unwrap_or_else(|| BigUint::from(1_u8) << limits::ORDER_BITS);
    }
    let bounds = circuit.total_degree_bounds().into_iter();
    bounds.map(|bound| bound.numerator + bound.denominator).sum::<BigUint>() + 1_u8
}
