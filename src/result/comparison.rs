//! A user's own plan beside the best.

use std::sync::Arc;

use super::problem::{Finding, Problem};
use super::solution::{Solution, warnings_of};
use crate::clustershell::ClushTimes;
use crate::measure::{self, NeedlessFailures};
use crate::model::{OwnedPlan, Plan, RackLoss, Replays, Round, Time, TimeUnit};
use crate::solve::{Head, RelayCounts, Replayed, SolveOptions, Standing};
use crate::support::{Warning, route};

/// What a check asks of a plan, besides that it works.
#[derive(Clone, Copy, Default)]
pub(crate) struct Demands {
    /// How many percent slower than the best the plan may be.
    pub within: Option<Time>,
    pub needs_every_host: bool,
}

/// How a user's own plan compares with the best. Its `Display` is the report of `spamway check`.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) round_time: Time,
    /// The round time of the best plan known, which may be this plan.
    pub(crate) best_known: Time,
    pub(crate) lower_bound: Time,
    /// The times by which this plan and the best are compared. With standbys, each is the longer of
    /// the round and the round after a loss. For clush, each is the time under clush for the hosts that
    /// are asked. The best is the greater only if this plan relies on what failed too often.
    pub(crate) own_score: Time,
    pub(crate) best_score: Time,
    /// Whether it is proved that no plan has a better score than the best.
    pub(crate) is_proved: bool,
    /// Given under `--for clush`.
    pub(crate) clush: Option<ClushTimes>,
    /// The best time under clush that was found with no other relays than this plan has.
    pub(crate) with_same_relays: Option<Time>,
    /// How many hosts the times under clush are for, if not all.
    pub(crate) only: Option<usize>,
    /// How many links leave a site in this plan, and in the best.
    pub(crate) links_between_sites: [usize; 2],
    /// This is for the plan as it was given, with no standby assumed.
    pub(crate) rack_loss: Option<RackLoss>,
    /// The hosts that the plan lacks, and those that it has and the network lacks.
    pub(crate) added: Vec<String>,
    pub(crate) gone: Vec<String>,
    pub(crate) quicker_plan: Option<Arc<OwnedPlan>>,
    /// As in a [`Solution`].
    pub(crate) limits_name: Option<&'static str>,
    /// Given if few relays were asked for.
    pub(crate) relays: Option<RelayCounts>,
    /// Where the plan names no standby for a relay, this assumes the best that it could have.
    pub(crate) after_a_loss: Option<Time>,
    /// The same for the best plan.
    pub(crate) best_after_a_loss: Option<Time>,
    pub(crate) names_every_standby: bool,
    pub(crate) has_relays: bool,
    /// Whether some hosts may not relay in any plan.
    pub(crate) limits_relays: bool,
    /// The plan's head, if only that head was tried and `plan` would take another.
    pub(crate) only_head: Option<String>,
    pub(crate) critical_path: String,
    pub(crate) unit: Option<TimeUnit>,
    /// The percentile of the measurements that the times are for, if one was taken.
    pub(crate) percentile: Option<Time>,
    pub(crate) replays: Replays,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) problems: Vec<Problem>,
}

impl Comparison {
    /// `timed` is the solution of the user's `own` plan.
    pub(crate) fn new(
        own: &Replayed,
        timed: &Solution,
        best: &Solution,
        standing: Standing,
        options: &SolveOptions,
        demands: Demands,
    ) -> Comparison {
        let plan = &own.completed;
        let network = plan.network();
        let round = Round::play(plan);

        // A plan that relies on what failed is no candidate, so the best plan may be the slower.
        let failures = measure::needless_failures(timed.plan(), best.plan().network());
        let is_candidate = failures.links.is_empty() && failures.relays.is_empty();
        let Scores { own: own_score, best: best_score, clush } =
            Scores::new(plan, timed, best.plan(), standing, is_candidate, options);
        let is_slower = best_score < own_score;
        let shows_best = is_slower || !is_candidate;

        let has_standbys = options.standby && own.unprotectable.is_none();
        let after_a_loss = has_standbys.then(|| round.time_after_a_loss());

        let mut warnings = warnings_of(plan, timed.left_out());
        let mut quicker_plan = None;
        if is_slower {
            // A quicker plan that rests on doubtful links says little about the user's own.
            warnings.extend(measure::doubt_warning(best.plan(), "the quicker plan"));
            let network = best.plan().network().clone();
            quicker_plan = Some(OwnedPlan::new(network, |owned| best.plan().on(owned)));
        }

        let has_other_head = options.head == Head::First && plan.head_id() != 0;
        let mut comparison = Comparison {
            round_time: round.round_time(),
            best_known: if shows_best { best.round_time() } else { round.round_time() },
            lower_bound: best.lower_bound(),
            own_score,
            best_score,
            is_proved: standing.best_score == best.lower_bound() || best.has_best_standbys(),
            clush,
            with_same_relays: standing.with_same_relays,
            only: options.only.as_ref().map(Vec::len),
            links_between_sites: [plan, best.plan()].map(Plan::links_between_sites),
            rack_loss: timed.plan().worst_rack_loss(),
            added: plan.as_written.added.iter().map(|&host| network.name(host).into()).collect(),
            gone: plan.as_written.gone.clone(),
            quicker_plan: quicker_plan.map(Arc::new),
            limits_name: best.claim().and_then(|claim| claim.limits_name),
            relays: standing.relays,
            after_a_loss,
            best_after_a_loss: if shows_best {
                best.round_time_after_a_loss()
            } else {
                after_a_loss
            },
            names_every_standby: own.unprotected.is_empty(),
            has_relays: plan.relay_count() > 0,
            limits_relays: best.plan().network().has_non_relays(),
            only_head: has_other_head.then(|| network.shown(plan.head_id())),
            critical_path: route(&Vec::from_iter(round.critical_path()), |node| node.shown()),
            unit: network.unit(),
            percentile: network.origin().percentile,
            replays: timed.replays_in_full().clone(),
            warnings,
            problems: Vec::new(),
        };
        comparison.problems = comparison.find_problems(own, failures, demands);
        comparison
    }

    fn find_problems(
        &self,
        own: &Replayed,
        failures: NeedlessFailures,
        demands: Demands,
    ) -> Vec<Problem> {
        let mut findings = Vec::new();
        if !own.unprotected.is_empty() {
            let could_have = own.unprotectable.is_none();
            findings.push(Finding::NoStandby { relays: own.unprotected.clone(), could_have });
        }

        let NeedlessFailures { links, relays } = failures;
        if !links.is_empty() {
            findings.push(Finding::FailingLinks(links));
        }
        if !relays.is_empty() {
            findings.push(Finding::FailingRelays(relays));
        }

        if !self.gone.is_empty() || (demands.needs_every_host && !self.added.is_empty()) {
            findings
                .push(Finding::OtherHosts { added: self.added.clone(), gone: self.gone.clone() });
        }

        if let Some(allowed_percent) = demands.within
            && self.own_score > self.best_score.plus_percent(allowed_percent)
        {
            let Comparison { own_score: own, best_score: best, unit, .. } = *self;
            let is_estimate = self.clush.is_some();
            findings.push(Finding::Slower { own, best, unit, is_estimate, allowed_percent });
        }

        let objections = Problem::of_objections(&own.completed.as_written.objections);
        objections.into_iter().chain(findings.into_iter().map(Problem)).collect()
    }

    /// Each reason for which the plan fails the check. It has passed if there is none.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The round time of the user's plan.
    pub fn round_time(&self) -> Time {
        self.round_time
    }

    /// The round time of [`Comparison::quicker_plan`], or else of the user's own plan. If that plan
    /// relies on what failed too often, this is the time of the best plan that does not.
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

    /// As [`Solution::clush_time_after_a_loss`], for the user's plan.
    pub fn clush_time_after_a_loss(&self) -> Option<Time> {
        self.clush?.after_a_loss
    }

    /// Where plans are compared under clush, the best score is the best plan's time there.
    pub(crate) fn best_clush_time(&self) -> Option<Time> {
        self.clush_time().map(|_| self.best_score)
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

/// The times that a report shows, and by which the plans are compared.
struct Scores {
    own: Time,
    best: Time,
    clush: Option<ClushTimes>,
}

impl Scores {
    /// If the user's `plan` is a candidate, the best score is never the greater.
    fn new(
        plan: &Plan,
        timed: &Solution,
        best: &Plan,
        standing: Standing,
        is_candidate: bool,
        options: &SolveOptions,
    ) -> Scores {
        let least = |own: Time, best: Time| if is_candidate { own.min(best) } else { best };
        let own = standing.own_score;
        let mut scores = Scores { own, best: least(own, standing.best_score), clush: None };
        let Some(router) = options.router(plan.network()) else { return scores };

        let Some(targets) = &options.only else {
            let every_host: Vec<_> = plan.network().node_ids().collect();
            let times = router.times_for(plan, &every_host);
            scores.clush =
                Some(ClushTimes { after_a_loss: timed.clush_time_after_a_loss(), ..times });
            return scores;
        };

        let mut times = router.times_for(plan, targets);
        if timed.rules().standby {
            times.after_a_loss = router.time_after_a_loss(plan, targets);
        }
        scores.clush = Some(times);

        // A plan that is the best for all the hosts is not blamed for being slow for a few.
        let is_the_best = is_candidate && scores.best == scores.own;
        if let Some(own) = times.plan {
            let best_router = options.router(best.network()).filter(|_| !is_the_best);
            let of_best = best_router.and_then(|router| router.times_for(best, targets).plan);
            scores.own = own;
            scores.best = least(own, of_best.unwrap_or(own));
        }
        scores
    }
}
