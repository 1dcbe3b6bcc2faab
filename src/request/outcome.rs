//! What a request gives back.

use super::note::Note;
use crate::{Comparison, Network, Solution};

/// The plans of an outcome.
pub(super) struct Plans<'n> {
    pub solution: Solution<'n>,
    /// How the user's plan compares with the best, and that best plan.
    pub checked: Option<(Comparison, Solution<'n>)>,
    /// Who came, went and moved, if a plan was kept.
    pub changes: Option<String>,
}

self_cell::self_cell!(
    pub(super) struct OwnedPlans {
        owner: Network,
        #[covariant]
        dependent: Plans,
    }
);

/// A plan, with the network that it is over and the notes on both. It borrows nothing, so it can be
/// kept, or returned from a thread.
#[derive(derive_more::Debug)]
#[debug("Outcome {{ solution: {:?}, .. }}", self.solution())]
pub struct Outcome {
    pub(super) plans: OwnedPlans,
    pub(super) notes: Vec<Note>,
    pub(super) has_passed: bool,
    pub(super) unwritable: Option<&'static str>,
}

impl Outcome {
    /// The best plan found, or the user's own if the request was to replay or check it. The user's plan
    /// makes no claim: its lower bound is 0. [`Solution::write_plan`] gives each format.
    pub fn solution(&self) -> &Solution<'_> {
        &self.plans.borrow_dependent().solution
    }

    /// After [`Request::check`](crate::Request::check), how the user's plan compares with the best.
    pub fn comparison(&self) -> Option<&Comparison> {
        Some(&self.plans.borrow_dependent().checked.as_ref()?.0)
    }

    /// After [`Request::check`](crate::Request::check), the best plan found.
    pub fn best(&self) -> Option<&Solution<'_>> {
        Some(&self.plans.borrow_dependent().checked.as_ref()?.1)
    }

    /// False if a checked plan is not as good as the settings demand. The command then exits with 1.
    pub fn has_passed(&self) -> bool {
        self.has_passed
    }

    /// What the file of [`Request::keep`](crate::Request::keep) has that no plan of ours can hold, such as
    /// several heads. Writing over that file would lose it.
    pub fn lost_from_kept_file(&self) -> Option<&str> {
        self.unwritable
    }

    /// The network, with its costs.
    pub fn network(&self) -> &Network {
        self.plans.borrow_owner()
    }

    /// Every note and warning, in the order in which they arose.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
