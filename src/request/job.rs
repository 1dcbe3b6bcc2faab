//! What a request is to do, with the saved plan that the job needs.

use super::source::Source;
use crate::model::OwnedPlan;
use crate::support::Result;
use crate::{Plan, SavedPlan};

pub(super) enum Job {
    Solve,
    Keep(Kept),
    Replay(SavedPlan),
    Check(SavedPlan),
}

impl Job {
    pub fn saved(&self) -> Option<&SavedPlan> {
        match self {
            Job::Solve => None,
            Job::Keep(kept) => Some(&kept.file),
            Job::Replay(saved) | Job::Check(saved) => Some(saved),
        }
    }
}

/// The earlier plan of `--keep`.
pub(super) struct Kept {
    pub file: SavedPlan,
    /// The plan is over a network of just its own names, as some of those may be gone today.
    plan: OwnedPlan,
}

impl Kept {
    /// `head` picks among the heads of a `topology.conf`.
    pub fn open(source: Source, head: Option<&str>) -> Result<Kept> {
        let file = source.read_plan()?;
        let plan = file.on_own_names(head)?;
        Ok(Kept { file, plan })
    }

    pub fn plan(&self) -> &Plan<'_> {
        self.plan.borrow_dependent()
    }
}
