//! The rings that expanded polynomials have their coefficients in.

use std::any::Any;

use super::quotient::{DivisorPowers, by_values};
use super::{Reduced, ResidueField, Residues};
use crate::arith::Integer;
use crate::arith::field::{FieldSpec, FiniteField, Integers, Ring, with_field};
use crate::base::{Random, Result};
use crate::model::Polynomial;
use crate::poly::sparse::{Division, Poly};
use crate::poly::univariate::{self, Embedding};

/// How large a residue field is asked for.
#[derive(Clone, Copy)]
pub(crate) struct FieldSize {
    /// The length of a prime, in characteristic 0.
    pub(crate) prime_bits: u32,
    /// A finite field is extended until it has at least 2 to this many elements.
    pub(crate) extension_bits: u64,
    /// About how many word operations are planned there, if the prime need not be nearly uniform.
    pub(crate) work: usize,
}

impl FieldSize {
    /// For characteristic 0.
    pub(crate) fn prime(prime_bits: u32, work: usize) -> Self {
        Self { prime_bits, extension_bits: 0, work }
    }
}

/// Z, which stands for Q, a number field or a finite field.
pub(crate) trait CoefficientRing: Ring {
    /// The field that factors are irreducible over.
    fn field(&self) -> FieldSpec;

    /// The scalar multiple of a non-zero polynomial that is printed.
    fn normalize(&self, f: Poly<Self::Elem>) -> Poly<Self::Elem>;

    /// The scalar multiple of a non-zero polynomial that is quickest to work with.
    fn primitive_part(&self, f: Poly<Self::Elem>) -> Poly<Self::Elem> {
        self.normalize(f)
    }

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
        match self.dense_quotient(f, &[(g, 1)], most_terms) {
            Some(Division::Exact(quotient)) if quotient.len() > most_terms => Division::TooLong,
            Some(division) => division,
            None => f.divide(self, g, most_terms),
        }
    }

    /// `f` over a product of powers of non-zero polynomials, if a method for dense input pays and settles that. It may give
    /// up at `most_terms`.
    fn dense_quotient(
        &self,
        _: &Poly<Self::Elem>,
        _: DivisorPowers<Self::Elem>,
        _most_terms: usize,
    ) -> Option<Division<Self::Elem>> {
        None
    }

    /// A greatest common divisor of non-zero elements.
    fn common_divisor(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// The `p`-th root of a coefficient, in characteristic `p`.
    fn coefficient_root(&self, a: &Self::Elem) -> Self::Elem;

    /// The irreducible factors of a dense polynomial that have at most the given degree, with multiplicities.
    fn factor_dense(
        &self,
        f: &[Self::Elem],
        max_degree: usize,
        random: &mut Random,
    ) -> Result<univariate::Powers<Self>>;

    /// Whether a dense polynomial is irreducible, in a ring that has a quicker test than factoring.
    fn is_irreducible_dense(&self, _: &[Self::Elem]) -> Option<bool> {
        None
    }

    /// The square-free parts of a dense polynomial by Yun's algorithm, in a ring where coefficients cannot grow.
    fn square_free_dense(&self, _: &[Self::Elem]) -> Option<univariate::Powers<Self>> {
        None
    }

    /// The monic gcd of dense polynomials and their quotients by it, in a ring where coefficients cannot grow in
    /// Euclid's algorithm.
    fn gcd_dense(&self, _: &[Vec<Self::Elem>; 2]) -> Option<[Vec<Self::Elem>; 3]> {
        None
    }

    fn residue_field(&self, size: FieldSize, random: &mut Random) -> ResidueField;

    /// The same for gcds and quotients, on which no error bound rests. Over Z the prime is one with fast products.
    fn field_for_products(&self, size: FieldSize, random: &mut Random) -> ResidueField {
        self.residue_field(size, random)
    }

    /// The images of some elements in each of several residue fields, after their denominators are cleared together.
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

impl<F: FiniteField> CoefficientRing for F {
    fn field(&self) -> FieldSpec {
        FieldSpec::Finite(self.spec())
    }

    fn normalize(&self, f: Poly<F::Elem>) -> Poly<F::Elem> {
        f.monic(self)
    }

    fn import(&self, f: Polynomial) -> Result<(Poly<F::Elem>, F::Elem)> {
        let is_plain = self.degree() == 1 && f.denominator == Integer::ONE;
        Ok((
            if is_plain { f.numerator.into_map(self, |c| self.integer(&c)) } else { f.to_finite(self)? },
            self.one(),
        ))
    }

    fn export_over(&self, f: Poly<F::Elem>, scalar: &F::Elem) -> Polynomial {
        let f = if self.is_one(scalar) { f } else { f.scale(self, &self.inv(scalar)) };
        match self.degree() {
            1 => f.into_map(&Integers, |c| self.first_coordinate(&c)).into(),
            _ => Polynomial::from_finite(self, &f),
        }
    }

    fn dense_quotient(
        &self,
        f: &Poly<F::Elem>,
        powers: DivisorPowers<F::Elem>,
        most_terms: usize,
    ) -> Option<Division<F::Elem>> {
        by_values(self, f, powers).or_else(|| match powers {
            [(g, 1)] => f.divide_dense(self, g, most_terms),
            _ => None,
        })
    }

    fn common_divisor(&self, a: &F::Elem, _: &F::Elem) -> F::Elem {
        a.clone()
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
        Ok(univariate::small_factors_by_subfields(self, f, max_degree, random))
    }

    fn is_irreducible_dense(&self, f: &[F::Elem]) -> Option<bool> {
        Some(univariate::is_irreducible(self, f))
    }

    fn square_free_dense(&self, f: &[F::Elem]) -> Option<univariate::Powers<F>> {
        Some(univariate::square_free(self, f))
    }

    fn gcd_dense(&self, [f, g]: &[Vec<F::Elem>; 2]) -> Option<[Vec<F::Elem>; 3]> {
        Some(univariate::gcd_and_cofactors(self, f, g))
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
                } else if self.degree() == 1 {
                    Residues::new(elements.iter().map(|c| large.integer(&self.first_coordinate(c))).collect())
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
