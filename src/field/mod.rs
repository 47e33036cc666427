//! Coefficients: the integers, Q, prime fields and their extensions, and vector kernels.

mod arithmetic;
mod convolution;
mod extension;
mod general;
mod integer;
mod kernels;
pub(crate) mod lehmer;
mod prime;
mod primes;
mod rationals;
mod representation;
mod ring;
mod spec;
#[cfg(test)]
mod tests;

#[allow(unused_imports, reason = "callers reach these two through `FiniteSpec::visit` so far")]
pub(crate) use {arithmetic::Arithmetic, extension::log_field::LogField};

pub(crate) use arithmetic::FiniteVisitor;
pub(crate) use general::GeneralField;
pub(crate) use integer::{Integer, Integers};
pub(crate) use prime::ntt::{Transform, mixed_radix, transform_len, transforms};
pub(crate) use prime::word::WordPrime;
pub(crate) use primes::{is_prime, is_word_prime, random_prime};
pub(crate) use rationals::Rationals;
pub(crate) use ring::{Field, FiniteField, Multiplier, Ring};
pub(crate) use spec::{FieldSpec, FiniteSpec};
