//! What makes one plan better than another, and the best plan so far.

use itertools::Itertools;

use super::effort::Stop;
use super::options::SolveOptions;
use super::search::pools::{Clock, ClushCosts, Goal, PoolSearch};
use super::search::{ChildCost, Levels, Limits, Task, keep_together, obvious, round_time, standby};
use crate::clustershell::Router;
use crate::model::{Homes, NodeId, Plan, Standbys, Time};
use crate::support::{Error, Result};

const SLOWER_FOR_SITES: f64 = 0.02;
/// Within the allowance, a plan whose links all left their sites would count as this much slower.
const LEAVING_COST: f64 = 1.0;
/// The plans that are timed for their sites have about this many nodes in all, unless those are too few plans.
const SITES_VISITS: usize = 1 << 19;
const LEAST_SITES_PLANS: usize = 2;

/// The round time. With standbys it is the longer of that and the round after a loss, and for clush
/// it is the time under clush.
#[derive(Clone, Copy)]
pub(super) struct Objective<'a> {
    pub options: &'a SolveOptions,
    pub limits: Limits<'a>,
    pub clush: Option<&'a Router<'a>>,
}

/// The better plan has the lesser score.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub time: Time,
    pub round_time: Time,
    pub relays: usize,
}

impl Score {
    /// The score where the objective is the round time.
    pub fn of_round(plan: &Plan) -> Score {
        let time = round_time(plan);
        Score { time, round_time: time, relays: plan.relay_count() }
    }
}

impl Objective<'_> {
    pub fn is_round_time(&self) -> bool {
        !self.options.standby && self.clush.is_none()
    }

    /// What a child that is a relay takes from its parent.
    pub fn relay_cost(&self) -> ChildCost {
        // clush launches a relay twice: as a gateway and as a target.
        let slots = 1 + usize::from(self.options.standby);
        ChildCost { slots, sends: slots + usize::from(self.clush.is_some()) }
    }

    /// By how much a plan that keeps to the sites may be slower. The time under clush is only an estimate.
    pub fn allowance_for_sites(&self) -> f64 {
        if self.clush.is_some() { 1.0 + SLOWER_FOR_SITES } else { 1.0 }
    }

    /// How long clush takes to read a plan with so many relays and targets. Any other plan starts at once.
    pub fn start_up(&self, relays: usize, targets: usize) -> Time {
        self.clush.map_or(Time::ZERO, |router| router.clush.start_up(relays, targets))
    }

    /// A time that the plan's score cannot be less than, given its round.
    fn floor(&self, plan: &Plan, round_time: Time) -> Time {
        match self.clush {
            None => round_time,
            Some(router) => {
                // A standby takes over up to half of its relay's work.
                let share = round_time.billionths() / self.relay_cost().slots as u128;
                router.clush.start_up(plan.relay_count(), plan.links().count())
                    + Time::from_billionths(share)
            }
        }
    }

    /// Names the plan's standbys, if it needs them, and scores it. The list has the relays that lack one.
    pub fn score(&self, plan: &mut Plan) -> (Score, Vec<NodeId>) {
        let relays = plan.relay_count();
        let (time, round_time, lacking) = if self.options.standby {
            let pairing = standby::pair(plan, &self.limits);
            plan.standbys = pairing.standbys;
            (pairing.worst_time, pairing.round_time, pairing.lacking)
        } else {
            let time = round_time(plan);
            (time, time, Vec::new())
        };
        let time = self.clush.map_or(time, |router| {
            router.time(plan).unwrap_or_else(|| self.floor(plan, time).max(time))
        });
        (Score { time, round_time, relays }, lacking)
    }

    /// The score of a plan that has every standby that it needs, or can be given those from its leaves.
    pub fn score_if_valid(&self, plan: &mut Plan) -> Option<Score> {
        let (score, lacking) = self.limits.allow(plan).then(|| self.score(plan))?;
        lacking.is_empty().then_some(score)
    }

    /// Gives hosts their final places in a plan that names its standbys. Under clush the names decide
    /// how a pool deals its targets, so the plan must be scored again afterwards.
    fn arranged<'n>(&self, mut plan: Plan<'n>, score: Score) -> (Score, Plan<'n>) {
        let network = plan.network();
        if !self.options.standby || network.graph().sites().is_none() {
            return (score, plan);
        }
        plan = standby::split_over_racks(plan, &self.limits);
        plan = keep_together(&plan, |host| network.site_of(host));
        (self.score(&mut plan).0, plan)
    }

    /// Anneals pools from the `starts`, and gives the valid plans that were found, the best first.
    pub fn anneal_pools<'n>(
        &self,
        task: &Task,
        mut starts: Vec<Plan<'n>>,
        goal: Goal,
        homes: Option<&Homes>,
    ) -> Result<Vec<Plan<'n>>> {
        for start in &mut starts {
            start.standbys = if self.options.standby {
                standby::pair(start, &self.limits).standbys
            } else {
                Standbys::new()
            };
        }

        let links = starts.first().map_or(0, |start| start.links().count());
        let start_up = |relays| self.start_up(relays, links);
        let clush = self
            .clush
            .map(|router| ClushCosts { window: router.clush.window, start_up: &start_up });
        let clock = Clock { has_standbys: self.options.standby, clush };
        let judge = |mut plan: Plan<'n>| Some(self.score_if_valid(&mut plan)?.time);
        PoolSearch { task, clock: &clock, goal, judge: &judge, homes }.run(&starts)
    }

    /// Tells about how long an even tree takes, if its links are like those of `plan`.
    pub fn estimate_for(&self, plan: &Plan) -> impl Fn(&Levels) -> f64 + use<> {
        let level = obvious::typical_level(plan);
        let send = plan.network().send_time(plan.head_id()).to_f64();
        let slots = self.relay_cost().slots;
        let clush = self.clush.map(|router| router.clush);

        move |Levels { upper, leaves }| match clush {
            Some(clush) => clush.time_of_even_tree(upper, *leaves, slots, [level, send]),
            None => {
                level * (upper.len() + 1) as f64
                    + send * (slots * upper.iter().sum::<usize>() + leaves) as f64
            }
        }
    }
}

/// The best of the plans that have been offered.
pub(super) struct Candidates<'a, 'n> {
    pub objective: Objective<'a>,
    pub best: Option<(Score, Plan<'n>)>,
    /// The plan with the shortest round, whether or not it has standbys. Searches start from it.
    pub quickest: Option<(Time, Plan<'n>)>,
    /// Names a relay of the last plan that failed for lack of a standby.
    pub lacking_standby: Option<Error>,
}

impl<'a, 'n> Candidates<'a, 'n> {
    pub fn new(objective: Objective<'a>) -> Self {
        Candidates { objective, best: None, quickest: None, lacking_standby: None }
    }

    pub fn best_time(&self) -> Option<Time> {
        self.best.as_ref().map(|(score, _)| score.time)
    }

    /// Takes a tree over the network's links, unless the tree breaks a limit or lacks a standby.
    pub fn offer(&mut self, plan: Plan<'n>) {
        if self.objective.limits.allow(&plan) {
            let time = round_time(&plan);
            self.offer_timed(plan, time);
        }
    }

    /// Offers the plan, but takes it only if it is quicker than the best so far. The result says whether it is.
    pub fn challenge(&mut self, plan: Plan<'n>) -> bool {
        let holder = self.best.clone();
        self.offer(plan);

        let has_won = match (&holder, self.best_time()) {
            (Some((score, _)), Some(best)) => best < score.time,
            (_, best) => best.is_some(),
        };
        if !has_won {
            self.best = holder;
        }
        has_won
    }

    /// As [`Candidates::offer`], for a tree that is within the limits, and whose round takes that `time`.
    pub fn offer_timed(&mut self, plan: Plan<'n>, time: Time) {
        if self.quickest.as_ref().is_none_or(|&(known, _)| time <= known) {
            self.quickest = Some((time, plan.clone()));
        }

        let floor = self.objective.floor(&plan, time);
        if self.best_time().is_some_and(|best| floor > best) {
            return;
        }
        if self.objective.is_round_time() {
            // Timing a large plan is slow, and this plan has been timed already.
            self.record(Score { time, round_time: time, relays: plan.relay_count() }, plan);
        } else {
            self.admit(plan);
        }
    }

    /// Trades the best plan for the one among `plans` that has the fewest links between sites for its
    /// time, within the objective's allowance.
    pub fn prefer_sites(&mut self, plans: impl Iterator<Item = Plan<'n>>, stop: Stop) {
        let Some((first, plan)) = &self.best else { return };
        let objective = self.objective;
        let first = *first;
        let links = plan.links().count();
        let cost = |time: Time, leaving: usize| {
            time.to_f64() * (1.0 + LEAVING_COST * leaving as f64 / links as f64)
        };
        let will_do = |score: Score| {
            let is_in_time = score.time <= first.time
                || score.time.to_f64() < objective.allowance_for_sites() * first.time.to_f64();
            is_in_time && (!objective.options.fewest_relays || score.relays <= first.relays)
        };

        let mut least = cost(first.time, plan.links_between_sites());
        let plans = plans.map(|plan| (plan.links_between_sites(), plan));
        let likeliest = plans.sorted_by_key(|&(leaving, _)| leaving);
        for (leaving, mut plan) in
            likeliest.take((SITES_VISITS / (links + 1)).max(LEAST_SITES_PLANS))
        {
            if cost(first.time, leaving) > least || stop.is_due() {
                break;
            }
            let is_better = |score: Score| will_do(score) && cost(score.time, leaving) <= least;
            if let Some(score) =
                objective.score_if_valid(&mut plan).filter(|&score| is_better(score))
            {
                let (score, plan) = objective.arranged(plan, score);
                if is_better(score) {
                    least = cost(score.time, plan.links_between_sites());
                    self.best = Some((score, plan));
                }
            }
        }
    }

    /// Takes a plan that is known to be within the limits, and gives its score as it was offered.
    pub fn admit(&mut self, mut plan: Plan<'n>) -> Option<Score> {
        let (score, lacking) = self.objective.score(&mut plan);
        if let Some(&relay) = lacking.first() {
            self.lacking_standby = Some(standby::none_found(plan.network(), relay));
            return None;
        }
        if self.would_win(score) {
            let (arranged_score, plan) = self.objective.arranged(plan, score);
            self.record(arranged_score, plan);
        }
        Some(score)
    }

    fn record(&mut self, score: Score, plan: Plan<'n>) {
        if self.would_win(score) {
            self.best = Some((score, plan));
        }
    }

    /// Of equal plans the later wins, as the later phases tidy their plans.
    fn would_win(&self, score: Score) -> bool {
        self.best.as_ref().is_none_or(|&(best, _)| score <= best)
    }
}
