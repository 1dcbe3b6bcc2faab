//! What a request is to do, with the saved plan that the job needs.

use super::source::Source;
use crate::model::{Earlier, OwnedPlan};
use crate::support::Result;
use crate::{Network, Plan, SavedPlan, Warning, WarningKind};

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
    /// What the file has that spamway cannot write.
    pub unwritable: Option<String>,
}

impl Kept {
    /// `head` picks among the heads of a `topology.conf`.
    pub fn open(source: Source, head: Option<&str>) -> Result<Kept> {
        let file = source.read_plan()?;
        let plan = file.on_own_names(head)?;
        Ok(Kept { unwritable: file.unwritable()?, file, plan })
    }

    pub fn plan(&self) -> &Plan<'_> {
        self.plan.borrow_dependent()
    }

    /// The plan with its nodes found in today's `network`.
    pub fn beside(&self, network: &Network) -> Earlier<'_> {
        SavedPlan::matched(self.plan().clone(), network)
    }

    pub fn warning(&self) -> Option<Warning> {
        let what = self.unwritable.as_ref()?;
        let message = format!("the kept plan has {what}, which the new one will not have");
        Some(Warning::new(WarningKind::Tool, message))
    }
}
