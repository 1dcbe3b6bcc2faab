//! What solving and checking give back.

mod comparison;
mod solution;
mod verify;

pub use comparison::Comparison;
pub(crate) use comparison::RelayCounts;
pub use solution::Solution;
