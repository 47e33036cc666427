//! A polynomial over Z, up to a scalar, from its images modulo several primes.

use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::base::deadline;
use crate::field::{Field, Integer, Integers, Ring, WordPrime};
use crate::sparse::Poly;
use crate::univariate;

/// A residue this many bits shorter than the modulus is taken for an integer.
const MARGIN: u64 = 12;

/// The images so far, each made monic, combined by the Chinese remainder theorem.
#[derive(Clone)]
pub(crate) struct Remaindering {
    residues: Poly<Integer>,
    modulus: Integer,
}

impl Remaindering {
    /// `image` is not zero.
    pub(crate) fn new(field: &WordPrime, image: &Poly<u64>) -> Self {
        let residues = image.clone().monic(field).map(&Integers, |&residue| residue.into());
        Self { residues, modulus: field.modulus().into() }
    }

    /// Takes in the image modulo another prime. A prime that hides the first term is passed over.
    pub(crate) fn add(&mut self, field: &WordPrime, image: &Poly<u64>) {
        let first = |layout: crate::sparse::Layout, monomial| layout.unpacked(monomial);
        let order = first(image.layout(), image.monomial(0))
            .cmp(&first(self.residues.layout(), self.residues.monomial(0)));
        let old_modulus = field.integer(&self.modulus);
        if order.is_gt() {
            *self = Self::new(field, image);
        } else if order.is_eq() && old_modulus != 0 {
            let difference =
                image.clone().monic(field).sub(field, &self.residues.map(field, |c| field.integer(c)));
            let inverse = field.inv(&old_modulus);
            let step =
                difference.map(&Integers, |c| Integers.mul(&self.modulus, &field.mul(c, &inverse).into()));
            self.residues = self.residues.add(&Integers, &step);
            self.modulus = Integers.mul(&self.modulus, &field.modulus().into());
        }
    }

    /// A guess at the primitive polynomial, if the residues look like fractions with one denominator.
    pub(crate) fn guess(&self) -> Option<Poly<Integer>> {
        let mut denominator = Integer::ONE;
        for residue in self.residues.coefficients() {
            let scaled = self.balanced(&Integers.mul(residue, &denominator));
            if scaled.bits() + MARGIN > self.modulus.bits() {
                deadline::check();
                let modulus = self.modulus.big();
                let (_, more) =
                    univariate::rational_reconstruction(&scaled.big().mod_floor(&modulus), &modulus)?;
                denominator = Integers.mul(&denominator, &more.into());
                if denominator.bits() > self.modulus.bits() / 2 + 1 {
                    return None;
                }
            }
        }
        // With a denominator that is a unit, the guess has the given images: irreducibility rests on that.
        let scaled = |residue: &Integer| self.balanced(&Integers.mul(residue, &denominator));
        (denominator.gcd(&self.modulus) == Integer::ONE)
            .then(|| self.residues.map(&Integers, scaled).primitive())
    }

    /// The representative of least absolute value of a non-negative number.
    fn balanced(&self, n: &Integer) -> Integer {
        let residue: Integer = match (n, &self.modulus) {
            (Integer::Small(n), Integer::Small(modulus)) => (n % modulus).into(),
            _ => BigInt::mod_floor(&n.big(), &self.modulus.big()).into(),
        };
        let negative = Integers.sub(&residue, &self.modulus);
        if Integers.add(&residue, &negative).is_negative() { residue } else { negative }
    }
}
