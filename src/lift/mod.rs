//! Lifting the factors of an image to power series.
