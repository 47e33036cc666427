//! Coefficients: the integers, Q, prime fields and their extensions, and vector kernels.

mod arithmetic;
mod convolution;
mod decimal;
mod extension;
mod general;
mod integer_sum;
mod integers;
mod kernels;
mod lehmer;
mod long;
mod prime;
mod prime_factors;
mod primes;
mod rationals;
mod reconstruction;
mod remainders;
mod representation;
mod ring;
mod spec;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::{Arithmetic, with_cold_field, with_field};
pub(crate) use decimal::{GROUP_DIGITS, from_groups, write_decimal};
pub(crate) use general::GeneralField;
pub(crate) use integer_sum::IntegerSum;
pub(crate) use integers::Integers;
pub(crate) use kernels::{BitFields, Row, carryless};
pub(crate) use prime::ntt::{Transform, mixed_radix, transform_len, transforms};
pub(crate) use prime::word::WordPrime;
pub(crate) use prime_factors::{prime_divisors, prime_factors};
pub(crate) use primes::{
    fourier_count, fourier_prime, fourier_primes, is_prime, is_word_prime, random_prime,
};
pub(crate) use rationals::Rationals;
pub(crate) use reconstruction::{denominator_below, inverse, rational_reconstruction};
pub(crate) use remainders::{ChineseRemainders, residues};
pub(crate) use ring::{Field, FiniteField, Multiplier, Ring};
pub(crate) use spec::{FieldSpec, FiniteSpec, NumberSpec};
