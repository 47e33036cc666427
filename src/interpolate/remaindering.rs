//! A polynomial over Z, up to a scalar, from its images modulo several primes.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::base::deadline;
use crate::field::{Integer, Integers, Ring, WordPrime};
use crate::sparse::Poly;
use crate::univariate;

/// A residue this many bits shorter than the modulus is taken for an integer.
const MARGIN: u64 = 12;

/// The images so far, at one common scale, combined by the Chinese remainder theorem.
#[derive(Clone)]
pub(crate) struct Remaindering {
    residues: Poly<Integer>,
    modulus: Integer,
}

impl Remaindering {
    /// Starts from a non-zero image. The common scale is that of a monic polynomial.
    pub(crate) fn new(field: &WordPrime, image: &Poly<u64>) -> Self {
        let mut sum = Self::empty(image.variables());
        sum.add_scaled(field, &image.clone().monic(field));
        sum
    }

    /// For images that come at a common scale.
    pub(crate) fn empty(variables: usize) -> Self {
        Self { residues: Poly::zero(variables), modulus: Integer::ONE }
    }

    /// Takes in the image modulo another prime, after `new`. A prime that hides the first term is passed over.
    pub(crate) fn add(&mut self, field: &WordPrime, image: &Poly<u64>) {
        let first = self.residues.layout().unpacked(self.residues.monomial(0));
        match image.layout().unpacked(image.monomial(0)).cmp(&first) {
            Ordering::Greater => *self = Self::new(field, image),
            Ordering::Equal => self.add_scaled(field, &image.clone().monic(field)),
            Ordering::Less => {}
        }
    }

    /// Takes in an image that already has the common scale.
    pub(crate) fn add_scaled(&mut self, field: &WordPrime, image: &Poly<u64>) {
        let Some(inverse) = field.unit_inverse(&field.integer(&self.modulus)) else { return };
        let difference = image.sub(field, &self.residues.map(field, |c| field.integer(c)));
        let step = difference.map(&Integers, |c| Integers.mul(&self.modulus, &field.mul(c, &inverse).into()));
        self.residues = self.residues.add(&Integers, &step);
        self.modulus = Integers.mul(&self.modulus, &field.modulus().into());
    }

    /// A guess at the primitive polynomial, if the residues look like fractions with one denominator.
    pub(crate) fn guess(&self) -> Option<Poly<Integer>> {
        let mut denominator = Integer::ONE;
        for residue in self.residues.coefficients() {
            let scaled = self.balanced(&Integers.mul(residue, &denominator));
            if scaled.bits() + MARGIN > self.modulus.bits() {
                deadline::check();
                let modulus = self.modulus.big();
                let scaled = scaled.big().mod_floor(&modulus);
                let balanced = || Some(univariate::rational_reconstruction(&scaled, &modulus)?.1);
                denominator = Integers
                    .mul(&denominator, &short_denominator(&scaled, &modulus).or_else(balanced)?.into());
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

/// The denominator of a long fraction with this residue, if it is shorter than a word. Such a fraction
/// shows with half the primes that one of unknown proportions needs.
fn short_denominator(residue: &BigInt, modulus: &BigInt) -> Option<BigInt> {
    let (mut previous, mut current) = ((modulus.clone(), BigInt::ZERO), (residue.clone(), BigInt::from(1)));
    while modulus.bits() > 128 && current.0.bits() > 0 && current.1.bits() <= 64 {
        if current.0.bits() + current.1.bits() + 2 * MARGIN <= modulus.bits() {
            return Some(current.1);
        }
        let (quotient, remainder) = previous.0.div_rem(&current.0);
        let next = (remainder, previous.1 + quotient * &current.1);
        previous = std::mem::replace(&mut current, next);
    }
    None
}
