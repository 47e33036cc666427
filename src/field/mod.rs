//! Coefficients: the integers, Q, prime fields and their extensions, and vector kernels.

mod convolution;
mod integer;
mod primes;
mod rationals;
mod ring;
mod spec;
mod word_prime;

pub(crate) use integer::{Integer, Integers};
pub(crate) use primes::{is_word_prime, random_prime};
pub(crate) use rationals::Rationals;
pub(crate) use ring::{Field, FiniteField, Ring};
pub(crate) use spec::{FieldSpec, FiniteSpec, FiniteVisitor};
pub(crate) use word_prime::WordPrime;
