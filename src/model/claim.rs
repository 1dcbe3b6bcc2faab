//! What a solver says of its plan.

use super::plan::Plan;
use super::time::Time;

/// What is proved about a plan.
#[derive(Clone, Debug)]
pub(crate) struct Claim<'n> {
    pub lower_bound: Time,
    /// Whether the claim holds for every head, and not just the plan's own.
    pub any_head: bool,
    /// Whether no plan with standbys does better in the longer of its two rounds.
    pub has_best_standbys: bool,
    /// Whether no plan as quick has fewer relays. It is given if few were asked for.
    pub has_fewest_relays: Option<bool>,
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
