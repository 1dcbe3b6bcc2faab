//! What solving and checking give back.

use std::sync::Arc;

use crate::model::plan::{OwnedPlan, Plan};
use crate::model::replay::Replays;
use crate::model::time::Time;
use crate::model::unit::TimeUnit;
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClushTimes {
    pub plan: Option<Time>,
    pub star: Option<Time>,
    /// About how many targets a command needs for the tree to be quicker than the star.
    pub pays_from: Option<usize>,
}

/// The limits that the options set on a plan. The network holds those of single nodes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    pub fanout: Option<u32>,
    pub depth: Option<u32>,
    pub standby: bool,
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

/// How a user's own plan compares with the best. Its `Display` is the report of `spamway check`.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) round_time: Time,
    /// The round time of the best plan known, which may be this plan.
    pub(crate) best_known: Time,
    pub(crate) lower_bound: Time,
    /// The times by which this plan and the best are compared. With standbys, each is the longer of
    /// the round and the round after a loss. For clush, each is the time under clush.
    pub(crate) own_score: Time,
    pub(crate) best_score: Time,
    /// Whether it is proved that no plan has a better score than the best.
    pub(crate) is_proved: bool,
    /// Given under `--for clush`.
    pub(crate) clush: Option<ClushTimes>,
    /// The best time under clush that was found with no other relays than this plan has.
    pub(crate) with_same_relays: Option<Time>,
    /// The time of the best plan under clush.
    pub(crate) best_clush_time: Option<Time>,
    /// How many hosts the times under clush are for, if not all.
    pub(crate) only: Option<usize>,
    /// How many links leave a site in this plan, and in the best.
    pub(crate) links_between_sites: [usize; 2],
    /// The hosts that the plan lacks, and those that it has and the network lacks.
    pub(crate) added: Vec<String>,
    pub(crate) gone: Vec<String>,
    pub(crate) quicker_plan: Option<Arc<OwnedPlan>>,
    /// As in a [`Solution`].
    pub(crate) limits_name: Option<&'static str>,
    /// Given if few relays were asked for.
    pub(crate) relays: Option<RelayCounts>,
    pub(crate) after_a_loss: Option<Time>,
    /// The relays for which the plan names no standby. The time after a loss assumes the best for them.
    pub(crate) unprotected: Vec<String>,
    pub(crate) critical_path: String,
    pub(crate) unit: Option<TimeUnit>,
    /// The percentile of the measurements that the times are for, if one was taken.
    pub(crate) percentile: Option<Time>,
    pub(crate) replays: Replays,
    pub(crate) warnings: Vec<Warning>,
}

/// The relays of a user's plan, beside the fewest found in a plan that is as quick.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RelayCounts {
    pub own: usize,
    pub fewest: usize,
    pub is_proved: bool,
}

impl Comparison {
    /// The round time of the user's plan.
    pub fn round_time(&self) -> Time {
        self.round_time
    }

    /// The round time of [`Comparison::quicker_plan`], or else of the user's own plan.
    pub fn best_time(&self) -> Time {
        self.best_known
    }

    /// A time that no plan can beat.
    pub fn lower_bound(&self) -> Time {
        self.lower_bound
    }

    /// The best plan found, if it is quicker than the user's.
    pub fn quicker_plan(&self) -> Option<Plan<'_>> {
        Some(self.quicker_plan.as_ref()?.borrow_dependent().clone())
    }

    /// As [`Solution::round_time_after_a_loss`], for the user's plan.
    pub fn round_time_after_a_loss(&self) -> Option<Time> {
        self.after_a_loss
    }

    /// As [`Solution::clush_time`], for the user's plan. Plans are then compared by that time.
    pub fn clush_time(&self) -> Option<Time> {
        self.clush?.plan
    }

    /// Whether a quicker plan was found. With standbys, plans are compared by the longer of the round
    /// and the round after a loss.
    pub fn is_slower(&self) -> bool {
        self.own_score > self.best_score
    }

    /// The round time of the user's plan on each of several [`Measurements`](crate::Measurements), in their order.
    /// `None` for one that lacks a link of the plan. Empty if the network came from one input.
    pub fn replays(&self) -> &[Option<Time>] {
        &self.replays.round_times
    }

    /// What the user should know about their plan.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
