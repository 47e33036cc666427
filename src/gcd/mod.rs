//! Greatest common divisors and square-free decomposition, by the images and stages that find factors.

mod functions;
mod pair;
mod square_free;
#[cfg(test)]
mod tests;

pub(crate) use functions::gcd_of_sources;
pub(crate) use square_free::square_free;
