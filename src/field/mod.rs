//! Coefficients: the integers, Q, prime fields and their extensions, and vector kernels.

mod binary;
mod convolution;
mod digits;
mod general;
mod integer;
mod kernels;
pub(crate) mod lehmer;
mod limbs;
mod log_field;
mod log_sums;
mod long;
mod montgomery;
mod ntt;
mod packed;
mod prime_factors;
mod primes;
mod quotient;
mod rationals;
mod ring;
mod roomy;
mod spec;
#[cfg(test)]
mod tests;
mod word_prime;

pub(crate) use general::GeneralField;
pub(crate) use integer::{Integer, Integers};
pub(crate) use long::write_decimal;
pub(crate) use ntt::{Transform, mixed_radix, transform_len, transforms};
pub(crate) use prime_factors::prime_factors;
pub(crate) use primes::{is_prime, is_word_prime, random_prime};
pub(crate) use rationals::Rationals;
pub(crate) use ring::{Field, FiniteField, Multiplier, Ring};
pub(crate) use spec::{FieldSpec, FiniteSpec, FiniteVisitor};
pub(crate) use word_prime::WordPrime;
