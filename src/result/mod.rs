//! What solving and checking give back. Each result has one constructor, which works out its figures and
//! warnings from the final plan.

mod comparison;
mod solution;
mod verify;

pub(crate) use crate::solve::RelayCounts;
pub use comparison::Comparison;
pub use solution::Solution;
