//! Recovering sparse polynomials from their values.
