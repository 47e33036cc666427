//! Primality, and the primes that images over Q are taken modulo.

use super::{Ring, WordPrime};
use crate::base::Random;

/// Miller-Rabin to the first twelve prime bases, which decides every number below 2^64.
pub(crate) fn is_word_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let ring = WordPrime::new(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|base| {
        let odd_power = ring.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(odd_power), |x| Some(ring.mul(x, x)));
        odd_power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// A uniform prime of exactly `bits` bits, from 3 to 64.
pub(crate) fn random_prime(bits: u32, random: &mut Random) -> WordPrime {
    loop {
        let candidate = random.word() >> (64 - bits) | 1 << (bits - 1) | 1;
        if is_word_prime(candidate) {
            return WordPrime::new(candidate);
        }
    }
}
