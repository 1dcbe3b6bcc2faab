//! What makes one plan better than another, and the best plan so far.

use super::options::SolveOptions;
use super::search::{ChildCost, Levels, Limits, round_time, standby};
use crate::model::network::NodeId;
use crate::model::plan::Plan;
use crate::model::time::Time;

/// How much a relay with no standby adds to [`Objective::rough_cost`], as a share of the time.
const LACKING_STANDBY_COST: f64 = 0.25;

/// The round time or, with standbys, the longer of that and the round after a loss.
#[derive(Clone, Copy)]
pub(super) struct Objective<'a> {
    pub options: &'a SolveOptions,
    pub limits: Limits<'a>,
}

/// The better plan has the lesser score.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub time: Time,
    pub round_time: Time,
    pub relays: usize,
}

impl Objective<'_> {
    pub fn is_round_time(&self) -> bool {
        !self.options.standby && self.options.set_up == Time::ZERO
    }

    /// What a child that is a relay takes from its parent.
    pub fn relay_cost(&self) -> ChildCost {
        if self.options.standby { ChildCost { slots: 2, sends: 2 } } else { ChildCost::PLAIN }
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
        (Score { time: time + self.options.set_up_time(relays), round_time, relays }, lacking)
    }

    /// The plan's time as a multiple of `usual`, with a penalty for each standby that it lacks.
    pub fn rough_cost(&self, plan: &Plan, usual: Time) -> f64 {
        let (score, lacking) = self.score(&mut plan.clone());
        score.time.to_f64() / usual.to_f64().max(1e-9) + LACKING_STANDBY_COST * lacking.len() as f64
    }

    /// About the time of an even tree in which each level takes `level`, and each child `send`.
    pub fn estimate(&self, levels: &Levels, level: f64, send: f64) -> f64 {
        let sends = self.relay_cost().sends * levels.upper.iter().sum::<usize>() + levels.leaves;
        let set_up = self.options.set_up_time(levels.widths().sum()).to_f64();
        level * (levels.upper.len() + 1) as f64 + send * sends as f64 + set_up
    }
}

/// The best of the plans that have been offered.
pub(super) struct Candidates<'a, 'n> {
    pub objective: Objective<'a>,
    pub best: Option<(Score, Plan<'n>)>,
    /// The plan with the shortest round, whether or not it has standbys. Searches start from it.
    pub quickest: Option<(Time, Plan<'n>)>,
    /// A relay that got no standby in the last plan that failed for that reason.
    pub unserved: Option<NodeId>,
}

impl<'a, 'n> Candidates<'a, 'n> {
    pub fn new(objective: Objective<'a>) -> Self {
        Candidates { objective, best: None, quickest: None, unserved: None }
    }

    pub fn best_time(&self) -> Option<Time> {
        self.best.as_ref().map(|(score, _)| score.time)
    }

    /// Takes a tree over the network's links, and makes room in it for any standbys. The result is the
    /// tree's time, unless the tree breaks a limit or lacks a standby. Where the round alone is too slow
    /// to win, the result is only that round's time.
    pub fn offer(&mut self, plan: Plan<'n>) -> Option<Time> {
        if !self.objective.limits.allow(&plan) {
            return None;
        }
        let time = round_time(&plan);
        if self.quickest.as_ref().is_none_or(|&(known, _)| time <= known) {
            self.quickest = Some((time, plan.clone()));
        }
        if self.best_time().is_some_and(|best| time > best) {
            return Some(time);
        }
        let as_it_is = self.admit(plan.clone());
        if !self.objective.options.standby || as_it_is.is_some_and(|score| score.time <= time) {
            return as_it_is.map(|score| score.time);
        }
        let with_room = self.admit(standby::make_room(&plan, &self.objective.limits));
        as_it_is.into_iter().chain(with_room).map(|score| score.time).min()
    }

    /// Takes a plan that is known to be within the limits, as it is. Of equal plans the later wins, as
    /// the later phases tidy their plans.
    pub fn admit(&mut self, mut plan: Plan<'n>) -> Option<Score> {
        let (score, lacking) = self.objective.score(&mut plan);
        if let Some(&relay) = lacking.first() {
            self.unserved = Some(relay);
            return None;
        }
        if self.best.as_ref().is_none_or(|&(best, _)| score <= best) {
            self.best = Some((score, plan));
        }
        Some(score)
    }
}
