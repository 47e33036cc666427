//! Primality, and the primes that images over Q are taken modulo.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use num_prime::PrimalityUtils;
pub(crate) use num_prime::nt_funcs::is_prime64 as is_word_prime;

use super::WordPrime;
use crate::arith::{BigUint, ToPrimitive};
use crate::base::{Cache, Random, Sequence, deadline};

/// Exact below 2^64. Above, the Baillie-PSW test, which draws nothing and which no known composite passes.
pub(crate) fn is_prime(n: &BigUint) -> bool {
    if let Some(word) = n.to_u64() {
        return is_word_prime(word);
    }
    // Every problem of a batch asks about its characteristic.
    static VERDICTS: Cache<BigUint, bool, 16> = Cache::new();
    VERDICTS.get(n, || {
        if small_divisor(n).is_some() || !n.is_sprp(2_u8.into()) {
            return false;
        }
        deadline::check();
        n.is_slprp(None, None)
    })
}

/// The least prime below 1,000 that divides `n`.
pub(super) fn small_divisor(n: &BigUint) -> Option<u64> {
    (2..1000).find(|&divisor| is_word_prime(divisor) && n % divisor == BigUint::ZERO)
}

/// A prime of exactly `bits` bits, from 3 to 64: a uniform one, or the next in descending order.
pub(crate) fn random_prime(bits: u32, random: &mut Random) -> WordPrime {
    loop {
        let turn = random.turn(Sequence::Primes(bits));
        let candidate = turn
            .map_or_else(|| random.word() >> (64 - bits), |turn| !(2 * turn) & u64::MAX >> (64 - bits))
            | 1 << (bits - 1)
            | 1;
        if is_drawn_prime(candidate) {
            return WordPrime::new(candidate);
        }
    }
}

/// The same among the two million primes of 50 bits that are 1 modulo 2^24. A product of polynomials modulo such a
/// prime takes one transform in place of three.
pub(crate) fn fourier_prime(random: &mut Random) -> WordPrime {
    loop {
        let multiple = random.turn(Sequence::Primes(50)).map_or_else(|| random.word(), |turn| !turn);
        let candidate = ((multiple << 24) % (1 << 50)) | 1 << 49 | 1;
        if is_drawn_prime(candidate) {
            return WordPrime::new(candidate);
        }
    }
}

/// The product of so many [`fourier_primes`] is above 2 to the `bits`. The first thousand each pass 2^49.99.
pub(crate) fn fourier_count(bits: f64) -> usize {
    (bits / if bits < 49_000.0 { 49.99 } else { 49.0 }) as usize + 1
}

/// The largest such primes, for work whose result is proved for any.
pub(crate) fn fourier_primes(count: usize) -> Vec<WordPrime> {
    static KNOWN: Mutex<Vec<WordPrime>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    while known.len() < count {
        deadline::check();
        let above = known.last().map_or(1 << 26, |last| last.modulus() >> 24);
        let mut candidates = (1 << 25..above).rev().map(|multiple| multiple << 24 | 1);
        known.push(WordPrime::new(
            candidates.find(|&n| is_drawn_prime(n)).expect("no number needs all these primes"),
        ));
    }
    known[..count].to_vec()
}

/// [`is_word_prime`] for an odd number. The problems of a batch start from one seed, and so draw the same candidates.
fn is_drawn_prime(candidate: u64) -> bool {
    /// Recent candidates, with the verdict in place of the lowest bit.
    static VERDICTS: [AtomicU64; 1 << 12] = [const { AtomicU64::new(0) }; 1 << 12];
    if candidate > 13 && [3, 5, 7, 11, 13].iter().any(|&divisor| candidate.is_multiple_of(divisor)) {
        return false;
    }
    let slot = &VERDICTS[(candidate.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52) as usize];
    let mut entry = slot.load(Ordering::Relaxed);
    if entry | 1 != candidate {
        entry = candidate - u64::from(!is_word_prime(candidate));
        slot.store(entry, Ordering::Relaxed);
    }
    entry == candidate
}
