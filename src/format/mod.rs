//! Reading problems and writing results.
