//! Square linear systems over Q, by Dixon's p-adic lifting. No fraction appears before the solution.

use super::field::{Integers, Ring, WordPrime, is_word_prime, rational_reconstruction};
use super::linear::{combination, eliminate};
use super::{BigInt, Euclid, Integer, One};

/// The vector kernels serve the primes below this.
const PRIME_BOUND: u64 = 1 << 50;

/// A regular matrix of integers, with its inverse modulo a prime.
#[derive(Debug)]
pub(crate) struct IntegerSystem {
    rows: Vec<Vec<Integer>>,
    prime: u64,
    inverse: Vec<Vec<u64>>,
}

impl IntegerSystem {
    /// `None` if the matrix is singular modulo the prime. Each `attempt` has another, since one may divide the
    /// determinant.
    pub(crate) fn new(rows: Vec<Vec<Integer>>, attempt: usize) -> Option<Self> {
        let prime = (2..PRIME_BOUND).rev().filter(|&n| is_word_prime(n)).nth(attempt)?;
        let field = &WordPrime::new(prime);
        let inverse = eliminate(field, rows.iter().map(|row| residues(field, row)).collect(), rows.len())?;
        Some(Self { rows, prime, inverse })
    }

    pub(crate) fn rows(&self) -> &[Vec<Integer>] {
        &self.rows
    }

    /// The weights with which the rows add up to `target`, over their least common denominator.
    pub(crate) fn solve(&self, target: &[Integer]) -> (Vec<Integer>, Integer) {
        let (field, prime) = (&WordPrime::new(self.prime), Integer::from(self.prime));
        let (mut residual, mut modulus) = (target.to_vec(), Integer::ONE);
        let (mut weights, mut next_guess) = (vec![Integer::ZERO; target.len()], 0);
        loop {
            // `target` is the combination with `weights`, plus `modulus` times the residual.
            let digits = combination(field, &residues(field, &residual), &self.inverse);
            let digits: Vec<Integer> = digits.into_iter().map(Integer::from).collect();
            for (left, taken) in residual.iter_mut().zip(combination(&Integers, &digits, &self.rows)) {
                *left = Integers.sub(left, &taken).over(&prime);
            }
            Integers.add_multiple(&mut weights, &modulus, &digits);
            modulus = Integers.mul(&modulus, &prime);
            if modulus.bits() < next_guess {
                continue;
            }
            next_guess = modulus.bits() * 5 / 4;
            if let Some((numerators, denominator)) = fractions(&weights, &modulus.big())
                && combination(&Integers, &numerators, &self.rows)
                    .into_iter()
                    .eq(target.iter().map(|c| Integers.mul(c, &denominator)))
            {
                return (numerators, denominator);
            }
        }
    }
}

fn residues(field: &WordPrime, numbers: &[Integer]) -> Vec<u64> {
    numbers.iter().map(|n| field.integer(n)).collect()
}

/// Short numerators over one short denominator that have these residues, if there are such.
fn fractions(residues: &[Integer], modulus: &BigInt) -> Option<(Vec<Integer>, Integer)> {
    let mut denominator = BigInt::one();
    for residue in residues {
        denominator *= rational_reconstruction(&(residue.big() * &denominator), modulus)?.1;
        if 2 * denominator.bits() > modulus.bits() {
            return None;
        }
    }
    let half: BigInt = modulus / 2;
    let numerator =
        |residue: &Integer| ((residue.big() * &denominator + &half).mod_floor(modulus) - &half).into();
    Some((residues.iter().map(numerator).collect(), denominator.into()))
}

#[test]
fn a_vandermonde_system_gives_the_weights_of_lagrange() {
    let powers = |node: i64| Integers.powers(&node.into(), 3);
    let far = 1_i64 << 40;
    let system = IntegerSystem::new(vec![powers(0), powers(far), powers(-far)], 0).unwrap();
    let square = i128::from(far).pow(2);
    let numerators = [2 * square - 2, 1 + i128::from(far), 1 - i128::from(far)];
    assert_eq!(system.solve(&powers(1)), (numerators.map(Integer::from).to_vec(), (2 * square).into()));
    assert!(IntegerSystem::new(vec![powers(2), powers(3), powers(2)], 0).is_none());
}
