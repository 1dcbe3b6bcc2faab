//! Ways to a first plan within the limits.

pub(super) mod chain;
pub(super) mod clusters;
pub(super) mod even;
pub(super) mod file_order;
pub(super) mod greedy;
mod growth;
