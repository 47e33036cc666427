//! Exact factorization of sparse multivariate polynomials.
#![allow(dead_code, unused_imports)]

// Each layer uses only those listed above it.
mod base;

mod field;

mod univariate;

mod sparse;

mod circuit;

mod points;

mod lift;

mod interpolate;

mod factor;

mod format;
