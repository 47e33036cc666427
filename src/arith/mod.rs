//! Coefficients: integers and fractions of any size, the fields, and linear algebra and lattices over them. No other module names the crates that
//! provide long integers.

mod dixon;
pub(crate) mod field;
mod integer;
pub(crate) mod lattice;
mod limbs;
pub(crate) mod linear;

pub use num_bigint::BigInt;
pub(crate) use num_bigint::{BigUint, Sign};
pub(crate) use num_integer::Integer as Euclid;
pub(crate) use num_rational::BigRational;
pub(crate) use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

pub(crate) use self::dixon::IntegerSystem;
pub(crate) use self::integer::Integer;
