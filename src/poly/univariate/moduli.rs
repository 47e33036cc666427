//! The moduli that define extension fields, and the embedding of a field in a larger one.

use std::sync::Arc;

use super::{factor_finite, gcd, is_irreducible, monic, trimmed};
use crate::arith::field::{FiniteField, FiniteSpec, GeneralField, Integers, Ring, with_field};
use crate::arith::linear::{eliminate, transposed};
use crate::arith::{BigInt, BigUint, Euclid, Integer};
use crate::base::{Cache, Error, Random, Result, deadline};

/// GF(p^k) with the monic irreducible modulus whose largest coefficient in `0..p` is least, and among
/// those the first by its coefficients from the highest power down. Results depend on this rule, so it
/// must never change.
pub(crate) fn default_modulus(p: &BigUint, k: usize) -> FiniteSpec {
    static MODULI: Cache<(BigUint, usize), FiniteSpec, 64> = Cache::new();
    let prime = FiniteSpec::prime(p.clone());
    if k == 1 {
        return prime;
    }
    MODULI.get(&(p.clone(), k), || with_field!(prime, field => first_irreducible(field, k)))
}

fn first_irreducible<F: FiniteField>(field: &F, degree: usize) -> FiniteSpec {
    let (mut digits, mut height) = (vec![0_i64; degree], 1);
    loop {
        deadline::check();
        let carries = digits.iter().take_while(|&&digit| digit == height).count();
        digits[..carries].fill(0);
        match digits.get_mut(carries) {
            Some(digit) => *digit += 1,
            None => height += 1,
        }
        if digits[0] != 0 && digits.contains(&height) {
            let modulus: Vec<F::Elem> = digits.iter().chain(&[1]).map(|&c| field.small(c)).collect();
            if !has_small_factor(field, &modulus) && is_irreducible(field, &modulus) {
                return extension(field, &modulus);
            }
        }
    }
}

/// A sieve that spares most long candidates the full test: it looks for roots in small fields.
fn has_small_factor<F: FiniteField>(field: &F, candidate: &[F::Elem]) -> bool {
    let Some(p) = field.word_characteristic().filter(|_| candidate.len() > 32) else { return false };
    let orders = std::iter::successors(Some(p), |order| order.checked_mul(p));
    orders.take_while(|&order| order <= 8 * candidate.len() as u64).any(|order| {
        let mut units = vec![field.zero(); order as usize];
        (units[0], units[order as usize - 1]) = (field.small(-1), field.one());
        gcd(field, candidate, &units).len() > 1
    })
}

fn extension<F: FiniteField>(prime_field: &F, modulus: &[F::Elem]) -> FiniteSpec {
    let modulus = modulus.iter().flat_map(|c| prime_field.coordinates(c)).collect();
    FiniteSpec { characteristic: prime_field.characteristic(), modulus }
}

/// The field that a user's modulus defines over GF(p). Coefficients are lowest first.
pub(crate) fn checked_modulus(p: &BigUint, coefficients: &[Integer]) -> Result<FiniteSpec> {
    static CHECKED: Cache<(BigUint, Vec<Integer>), Result<FiniteSpec>, 64> = Cache::new();
    let check = || with_field!(FiniteSpec::prime(p.clone()), field => checked(field, coefficients));
    CHECKED.get(&(p.clone(), coefficients.to_vec()), check)
}

fn checked<F: FiniteField>(field: &F, coefficients: &[Integer]) -> Result<FiniteSpec> {
    let p = field.characteristic();
    let modulus = trimmed(field, coefficients.iter().map(|c| field.integer(c)).collect());
    match modulus.len() {
        0 | 1 => Err(Error::input(format!("the modulus is constant over GF({p})"))),
        2 => Ok(field.spec()),
        _ => match monic(field, &modulus) {
            modulus if is_irreducible(field, &modulus) => Ok(extension(field, &modulus)),
            _ => Err(Error::input(format!("the modulus is reducible over GF({p}), so it defines no field"))),
        },
    }
}

type Matrix = Vec<Vec<Integer>>;

/// A finite field inside an extension. Both directions are linear maps of coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Embedding(Arc<Maps>);

#[derive(Debug)]
struct Maps {
    large: FiniteSpec,
    p: BigInt,
    up: Matrix,
    /// A left inverse of `up`.
    down: Matrix,
}

impl Embedding {
    /// The relative degree of the smallest extension of `base` with at least `2^bits` elements.
    pub(crate) fn degree_for(base: &FiniteSpec, bits: u64) -> usize {
        let order = base.order();
        let powers = std::iter::successors(Some(order.clone()), |power| Some(power * &order));
        1 + powers.take_while(|power| power.bits() <= bits).count()
    }

    /// `base` inside its extension of the given relative degree.
    pub(crate) fn new(base: &FiniteSpec, degree: usize) -> Self {
        static EMBEDDINGS: Cache<(FiniteSpec, usize), Embedding, 64> = Cache::new();
        EMBEDDINGS.get(&(base.clone(), degree), || {
            let p = &base.characteristic;
            let large = if degree == 1 { base.clone() } else { default_modulus(p, base.degree() * degree) };
            let up = transposed(&with_field!(large, field => images_of_basis(field, base)));
            Self(Arc::new(Maps { down: left_inverse(&up, p), up, large, p: p.clone().into() }))
        })
    }

    pub(crate) fn large(&self) -> &FiniteSpec {
        &self.0.large
    }

    /// The coordinates in the large field of an element of the base.
    pub(crate) fn up(&self, coordinates: &[Integer]) -> Vec<Integer> {
        self.apply(&self.0.up, coordinates)
    }

    /// The coordinates in the base, if the element with these reduced coordinates lies there.
    pub(crate) fn down(&self, coordinates: &[Integer]) -> Option<Vec<Integer>> {
        Some(self.apply(&self.0.down, coordinates)).filter(|small| self.up(small) == coordinates)
    }

    fn apply(&self, matrix: &Matrix, vector: &[Integer]) -> Vec<Integer> {
        matrix.iter().map(|row| residue(Integers.dot(row, vector), &self.0.p)).collect()
    }
}

/// The coordinates of the powers of a root of the base's modulus.
fn images_of_basis<F: FiniteField>(large: &F, base: &FiniteSpec) -> Matrix {
    let root = if base.degree() == 1 {
        large.zero()
    } else if base.degree() == large.degree() {
        large.element(&[Integer::ZERO, Integer::ONE])
    } else {
        let modulus: Vec<F::Elem> = base.modulus.iter().map(|c| large.integer(c)).collect();
        large.neg(&factor_finite(large, &modulus, &mut Random::in_order())[0].0[0])
    };
    large.powers(&root, base.degree()).iter().map(|power| large.coordinates(power)).collect()
}

fn residue(n: Integer, p: &BigInt) -> Integer {
    match (&n, i64::try_from(p)) {
        (&Integer::Small(n), Ok(p)) => if (0..p).contains(&n) { n } else { n.rem_euclid(p) }.into(),
        _ => n.big().mod_floor(p).into(),
    }
}

/// Of a matrix with independent columns, modulo `p`.
fn left_inverse(matrix: &Matrix, p: &BigUint) -> Matrix {
    let (field, columns) = (&GeneralField::new(&FiniteSpec::prime(p.clone())), matrix[0].len());
    let rows = matrix.iter().map(|row| row.iter().map(|c| field.integer(c)).collect()).collect();
    let inverse = eliminate(field, rows, columns).expect("the columns are independent");
    inverse[..columns].iter().map(|row| row.iter().flat_map(|c| field.coordinates(c)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integers(values: &[i64]) -> Vec<Integer> {
        values.iter().map(|&n| n.into()).collect()
    }

    #[test]
    fn default_moduli_are_fixed() {
        let expected: [(u32, &[i64]); 6] = [
            (2, &[1, 1, 1]),
            (2, &[1, 1, 0, 1, 1, 0, 0, 0, 1]),
            (3, &[1, 0, 1]),
            (3, &[1, 2, 0, 1]),
            (5, &[1, 1, 1]),
            (13, &[2, 0, 1]),
        ];
        for (p, modulus) in expected {
            assert_eq!(default_modulus(&p.into(), modulus.len() - 1).modulus, integers(modulus).into());
        }
        let long = default_modulus(&2_u8.into(), 128).modulus;
        assert_eq!((0..=128).filter(|&i| long[i] == Integer::ONE).collect::<Vec<_>>(), [0, 1, 2, 7, 128]);
    }

    #[test]
    fn a_modulus_is_made_monic_or_refused() {
        let check = |coefficients| checked_modulus(&7_u8.into(), &integers(coefficients));
        assert_eq!(check(&[-4, 0, 3, 7]).unwrap().modulus, integers(&[1, 0, 1]).into());
        assert!(check(&[-2, 0, 1]).unwrap_err().to_string().contains("reducible"));
        assert!(check(&[1, 7]).unwrap_err().to_string().contains("constant"));
    }

    fn product(spec: &FiniteSpec, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let field = GeneralField::new(spec);
        field.coordinates(&field.mul(&field.element(a), &field.element(b)))
    }

    #[test]
    fn embeddings_keep_products_and_come_back() {
        let mut random = Random::new(2);
        let cases =
            [(2, 1, 31), (2, 2, 8), (2, 8, 3), (3, 3, 6), (5, 4, 1), (32003, 1, 2), (u64::MAX - 58, 2, 2)];
        for (p, k, degree) in cases {
            let base = default_modulus(&p.into(), k);
            let embedding = Embedding::new(&base, degree);
            let [a, b] = [(); 2].map(|()| (0..k).map(|_| random.below(p).into()).collect::<Vec<Integer>>());
            let above = product(embedding.large(), &embedding.up(&a), &embedding.up(&b));
            assert_eq!(embedding.down(&above), Some(product(&base, &a, &b)));
            if degree > 1 {
                let generator = product(embedding.large(), &integers(&[0, 1]), &integers(&[1]));
                assert_eq!(embedding.down(&generator), None);
            }
        }
    }
}
