//! A plan with all that is known of it.

use crate::clustershell::ClushTimes;
use crate::model::{Claim, Plan, Replays, Rules, Time};
use crate::support::Warning;

/// The best plan found, and how good it is known to be.
#[derive(Clone, Debug)]
pub struct Solution<'n> {
    pub(crate) plan: Plan<'n>,
    pub(crate) round_time: Time,
    /// A user's own plan makes no claim.
    pub(crate) claim: Option<Claim<'n>>,
    /// How many nodes the head cannot reach.
    pub(crate) left_out: usize,
    pub(crate) rules: Rules,
    /// The round time of a tree filled in input order up to the limits, where it is a plan.
    pub(crate) in_file_order: Option<Time>,
    /// Given if standbys were asked for.
    pub(crate) after_a_loss: Option<Time>,
    /// Given under `--for clush`, where they can be worked out.
    pub(crate) clush: Option<ClushTimes>,
    pub(crate) replays: Replays,
    /// The settings of the request that made it, as a JSON object.
    pub(crate) settings: Option<String>,
    pub(crate) warnings: Vec<Warning>,
}

impl<'n> Solution<'n> {
    /// A plan with no claim about other plans.
    pub(crate) fn new(plan: Plan<'n>, round_time: Time, left_out: usize, rules: Rules) -> Self {
        Solution {
            plan,
            round_time,
            claim: None,
            left_out,
            rules,
            in_file_order: None,
            after_a_loss: None,
            clush: None,
            replays: Replays::default(),
            settings: None,
            warnings: Vec::new(),
        }
    }

    /// The plan itself. [`Round::play`](crate::Round::play) walks it.
    pub fn plan(&self) -> &Plan<'n> {
        &self.plan
    }

    /// The time from the head's first request until it has read its last reply.
    pub fn round_time(&self) -> Time {
        self.round_time
    }

    /// A time that no plan can beat. It is below the round time only where there was a search.
    pub fn lower_bound(&self) -> Time {
        self.claim.as_ref().map_or(Time::ZERO, |claim| claim.lower_bound)
    }

    /// The worst round when one relay is lost and its standby takes its children. It is given under
    /// [`SolveOptions::standby`](crate::SolveOptions::standby).
    pub fn round_time_after_a_loss(&self) -> Option<Time> {
        self.after_a_loss
    }

    /// About how long ClusterShell takes to run the plan. It is given after [`Tool::fill_in`](crate::Tool::fill_in),
    /// and the plan is then chosen for it.
    pub fn clush_time(&self) -> Option<Time> {
        self.clush?.plan
    }

    /// The same with no tree, if the head has a link to every node.
    pub fn clush_star_time(&self) -> Option<Time> {
        self.clush?.star
    }

    /// Whether it is proved that no plan is quicker. With standbys, that must hold both for the round
    /// and for the longer of the round and the round after a loss.
    pub fn is_optimal(&self) -> bool {
        let Some(claim) = &self.claim else { return false };
        claim.lower_bound == self.round_time
            && (self.after_a_loss.is_none() || claim.has_best_standbys)
    }

    /// Whether it is proved that no plan as quick has fewer relays. That is tried only under
    /// [`SolveOptions::fewest_relays`](crate::SolveOptions::fewest_relays).
    pub fn has_fewest_relays(&self) -> bool {
        self.claim.as_ref().is_some_and(|claim| claim.has_fewest_relays == Some(true))
    }

    /// The round time of the plan on each of several [`Measurements`](crate::Measurements), in their order.
    /// `None` for one that lacks a link of the plan. Empty if the network came from one input.
    pub fn replays(&self) -> &[Option<Time>] {
        &self.replays.round_times
    }

    /// What the user should know about this plan, such as the nodes that it leaves out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
