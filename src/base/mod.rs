//! What every layer needs: errors, limits, deadlines, threads and seeded randomness.

mod attempt;
mod cache;
pub(crate) mod channel;
pub(crate) mod deadline;
mod error;
mod gather;
pub(crate) mod limits;
pub(crate) mod parallel;
mod random;
pub(crate) mod search;
mod sort;

pub(crate) use attempt::Failure::Unlucky;
pub(crate) use attempt::{Attempt, Failure, if_lucky, or_else, require};
pub(crate) use cache::Cache;
pub use deadline::Cancellation;
pub use error::{Error, ErrorKind};
pub(crate) use error::{Location, Result};
pub(crate) use gather::Gather;
pub(crate) use random::{Random, Sequence};
pub(crate) use sort::{StableSort, places_by_key};
