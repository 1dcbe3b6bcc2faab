//! What solving and checking give back. Each result has one constructor, which works out its figures and
//! warnings from the final plan.

mod comparison;
mod problem;
mod solution;
mod verify;

pub(crate) use crate::solve::RelayCounts;
pub use comparison::Comparison;
pub(crate) use comparison::Demands;
pub(crate) use problem::Finding;
pub use problem::{Problem, ProblemKind};
pub use solution::Solution;
