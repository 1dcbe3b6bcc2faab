//! What a request gives back.

use super::note::Note;
use crate::{Comparison, Network, PlanFormat, Solution, SolveOptions};

self_cell::self_cell!(
    /// A solution with the network that it is over.
    pub(super) struct OwnedSolution {
        owner: Network,
        #[covariant]
        dependent: Solution,
    }
);

/// What each job gives.
pub(super) enum Done {
    /// The best plan, or the user's own after a replay.
    Timed(OwnedSolution),
    Kept {
        solution: OwnedSolution,
        /// Who came, went and moved.
        changes: String,
        /// What the kept file has that spamway cannot write.
        unwritable: Option<String>,
    },
    Checked {
        own: OwnedSolution,
        best: OwnedSolution,
        comparison: Box<Comparison>,
    },
}

impl Done {
    fn owned(&self) -> &OwnedSolution {
        match self {
            Done::Timed(solution) | Done::Kept { solution, .. } => solution,
            Done::Checked { own, .. } => own,
        }
    }

    pub fn solution(&self) -> &Solution<'_> {
        self.owned().borrow_dependent()
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        match self {
            Done::Checked { comparison, .. } => Some(comparison),
            _ => None,
        }
    }

    pub fn best(&self) -> Option<&Solution<'_>> {
        match self {
            Done::Checked { best, .. } => Some(best.borrow_dependent()),
            _ => None,
        }
    }

    pub fn changes(&self) -> Option<&str> {
        match self {
            Done::Kept { changes, .. } => Some(changes),
            _ => None,
        }
    }
}

/// A plan, with the network that it is over and the notes on both. It borrows nothing, so it can be
/// kept, or returned from a thread.
#[derive(derive_more::Debug)]
#[debug("Outcome {{ solution: {:?}, .. }}", self.solution())]
pub struct Outcome {
    pub(super) done: Done,
    pub(super) options: SolveOptions,
    pub(super) notes: Vec<Note>,
}

impl Outcome {
    /// The best plan found, the kept plan, or the user's own if the request was to replay or check it. The user's plan
    /// makes no claim: its lower bound is 0. [`Solution::write_plan`] gives each format.
    pub fn solution(&self) -> &Solution<'_> {
        self.done.solution()
    }

    /// After [`Request::check`](crate::Request::check), how the user's plan compares with the best.
    pub fn comparison(&self) -> Option<&Comparison> {
        self.done.comparison()
    }

    /// After [`Request::check`](crate::Request::check), the best plan found.
    pub fn best(&self) -> Option<&Solution<'_>> {
        self.done.best()
    }

    /// False if a checked plan has [problems](Comparison::problems). The command then exits with 1.
    pub fn has_passed(&self) -> bool {
        self.comparison().is_none_or(|comparison| comparison.problems().is_empty())
    }

    /// What the file of [`Request::keep`](crate::Request::keep) has that no plan of ours can hold, such as
    /// several heads or a column of the user's. Writing over that file would lose it.
    pub fn lost_from_kept_file(&self) -> Option<&str> {
        match &self.done {
            Done::Kept { unwritable, .. } => unwritable.as_deref(),
            _ => None,
        }
    }

    /// The same for a new plan in that `format`. Only a `topology.conf` can keep the user's comments.
    pub fn lost_from_kept_file_in(&self, format: PlanFormat) -> Option<&str> {
        let loses_user_text =
            format != PlanFormat::ClusterShell && !self.solution().extras().user_text.is_blank();
        let user_text = loses_user_text.then_some("comments or sections of your own");
        self.lost_from_kept_file().or(user_text)
    }

    /// The network, with its costs.
    pub fn network(&self) -> &Network {
        self.done.owned().borrow_owner()
    }

    /// Every note and warning, in the order in which they arose.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
