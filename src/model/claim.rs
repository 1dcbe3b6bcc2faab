//! What a solver gives back: its plan, and what it has proved.

use super::plan::Plan;
use super::time::Time;

/// A plan that is final. The figures are the solver's own, and the replay must bear them out.
#[derive(Clone, Debug)]
pub(crate) struct Chosen<'n> {
    pub plan: Plan<'n>,
    pub round_time: Time,
    /// How many nodes the head cannot reach.
    pub left_out: usize,
    /// A user's own plan makes no claim.
    pub claim: Option<Claim<'n>>,
}

/// What is proved about all the plans that the chosen one was picked from.
#[derive(Clone, Debug)]
pub(crate) struct Claim<'n> {
    /// No round is shorter.
    pub lower_bound: Time,
    /// With standbys, no plan does better in the longer of its round and its round after a loss.
    pub bound_with_standbys: Time,
    /// No plan that is as quick has fewer relays. This is given if few were asked for.
    pub least_relays: Option<usize>,
    /// Whether the claim holds for every head, and not just the plan's own.
    pub any_head: bool,
    /// What sentences call the limits, after "within", if they may have cost time.
    pub limits_name: Option<&'static str>,
    /// Whether a quicker plan was found, and passed over to keep an earlier one.
    pub is_compromise: bool,
    pub routes: QuickestRoutes<'n>,
}

/// How a plan relates to the one in which every node has its quickest route.
#[derive(Clone, Debug)]
pub(crate) enum QuickestRoutes<'n> {
    /// The plan is that one.
    Taken,
    /// The plan is as quick as this one, and has fewer relays.
    Matched(Plan<'n>),
    /// This one is not the answer, because of limits or send times, or may not have the best head.
    Relaxed(Plan<'n>),
}
