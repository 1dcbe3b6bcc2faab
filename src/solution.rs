//! What a solver gives back.

use crate::error::Warning;
use crate::plan::Plan;
use crate::time::Time;

/// The best plan found, and how good it is known to be.
#[derive(Clone, Debug)]
pub struct Solution<'n> {
    pub(crate) plan: Plan<'n>,
    pub(crate) round_time: Time,
    pub(crate) warnings: Vec<Warning>,
}

impl<'n> Solution<'n> {
    /// The plan itself.
    pub fn plan(&self) -> &Plan<'n> {
        &self.plan
    }

    /// The time from the head's first request until it has read its last reply.
    pub fn round_time(&self) -> Time {
        self.round_time
    }

    /// What the user should know about this plan, such as the nodes that it leaves out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
