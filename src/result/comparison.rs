//! A user's own plan beside the best.

use std::sync::Arc;

use super::solution::{Solution, warnings_of};
use crate::clustershell::ClushTimes;
use crate::measure;
use crate::model::{OwnedPlan, Plan, Replays, Round, Time, TimeUnit};
use crate::solve::{RelayCounts, Replayed, SolveOptions, Standing};
use crate::support::{Warning, route};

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

impl Comparison {
    pub(crate) fn new(
        own: &Replayed,
        best: &Solution,
        standing: Standing,
        options: &SolveOptions,
    ) -> Comparison {
        let Standing { own_score, best_score, with_same_relays, relays } = standing;
        let is_slower = best_score < own_score;

        let plan = &own.completed;
        let network = plan.network();
        let round = Round::play(plan);

        let router = options.router(network);
        let targets = || options.only.clone().unwrap_or_else(|| network.node_ids().collect());
        let times_of = |plan: &Plan| Some(router.as_ref()?.times_for(plan, &targets()));
        let clush = times_of(plan);
        let best_clush = if is_slower { times_of(best.plan()) } else { clush };

        let mut warnings = warnings_of(plan);
        let mut quicker_plan = None;
        if is_slower {
            // A quicker plan that rests on doubtful links says little about the user's own.
            warnings.extend(measure::doubt_warning(best.plan(), "the quicker plan"));
            quicker_plan = Some(OwnedPlan::new(network.clone(), |owned| best.plan().on(owned)));
        }

        Comparison {
            round_time: round.round_time(),
            best_known: if is_slower { best.round_time() } else { round.round_time() },
            lower_bound: best.lower_bound(),
            own_score,
            best_score,
            is_proved: best_score == best.lower_bound() || best.has_best_standbys(),
            clush,
            with_same_relays,
            best_clush_time: best_clush.and_then(|times| times.plan),
            only: options.only.as_ref().map(Vec::len),
            links_between_sites: [plan, best.plan()].map(Plan::links_between_sites),
            added: plan.as_written.added.iter().map(|&host| network.name(host).into()).collect(),
            gone: plan.as_written.gone.clone(),
            quicker_plan: quicker_plan.map(Arc::new),
            limits_name: best.claim().and_then(|claim| claim.limits_name),
            relays,
            after_a_loss: options.standby.then(|| round.time_after_a_loss()),
            unprotected: own.unprotected.clone(),
            critical_path: route(&Vec::from_iter(round.critical_path()), |node| node.shown()),
            unit: network.unit(),
            percentile: network.origin().percentile,
            replays: measure::replays(plan),
            warnings,
        }
    }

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

    /// The hosts that the user's plan lacks.
    pub fn added(&self) -> &[String] {
        &self.added
    }

    /// The nodes of the user's plan that are not among the hosts.
    pub fn gone(&self) -> &[String] {
        &self.gone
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
