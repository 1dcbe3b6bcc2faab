//! Proofs that no plan is quicker than some time, or that there is no plan.

pub(super) mod counting;
pub(super) mod distant;
pub(super) mod hops;
pub(super) mod obstacles;
pub(super) mod prices;
mod relaxed;
pub(super) mod sites;
mod slots;
