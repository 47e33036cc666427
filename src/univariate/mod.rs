//! Dense polynomials in one variable.
//!
//! A polynomial is a slice of coefficients, lowest first, whose last one is not zero. Zero is empty.

mod arithmetic;
mod division;
mod euclid;
mod finite;
mod integer;
mod moduli;
mod multipoint;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::{
    add, derivative, evaluate, mul, mul_truncated, pow, product, scale, sub, taylor_shift, trim,
};
pub(crate) use division::{div_rem, monic, quotient, rem, series_inverse};
pub(crate) use euclid::{gcd, inverse_mod, pade, short_multiple};
pub(crate) use finite::{
    conway_modulus, factor_finite, is_irreducible, small_factors, sparse_rem, square_free,
};
pub(crate) use integer::small_integer_factors;
pub(crate) use moduli::{Embedding, checked_modulus, default_modulus};
pub(crate) use multipoint::{evaluate_many, from_roots, interpolate};

use crate::field::Ring;

/// The length from which a method built on fast products beats a quadratic one, given that for
/// word-size residues. It shrinks in proportion for a ring whose fast products pay sooner than theirs.
fn crossover<R: Ring>(ring: &R, for_words: usize) -> usize {
    const FAST_WORD_PRODUCT: usize = 128;
    for_words * ring.fast_product_len().min(FAST_WORD_PRODUCT) / FAST_WORD_PRODUCT
}

/// The coefficients of a polynomial over `R`.
type Dense<R> = Vec<<R as Ring>::Elem>;

/// Polynomials with their multiplicities.
pub(crate) type Powers<R> = Vec<(Dense<R>, usize)>;
