//! What the annealing looks for.

use super::branch::Tally;
use super::timed::Standing;
use crate::model::Time;
use crate::solve::search::tuning::{self, LEAST_POOL_GAIN};

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Quickest,
    /// The quickest of the plans in which no lost rack cuts off a host outside that rack.
    QuickestSafe,
    /// Of the plans that take at most this long, the one that moves the fewest nodes from their homes.
    FewestMoves(Time),
    /// Of the plans that take at most this long, the one with the fewest relays.
    FewestRelays(Time),
}

/// The better plan has the lesser rank.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Rank {
    pub faults: usize,
    /// With no deadline, this is the whole time.
    pub lateness: f64,
    count: usize,
    cost: f64,
    pub time: f64,
}

impl Rank {
    /// Whether the plan is valid, and meets any deadline that the goal has.
    pub fn is_acceptable(self, goal: Goal) -> bool {
        self.faults == 0 && (self.lateness == 0.0 || goal.deadline().is_none())
    }

    /// The better plan comes first, as if every plan were in time.
    pub fn hope(self) -> (usize, usize, f64) {
        (self.faults, self.count, self.lateness)
    }

    /// Whether this plan is better in what the goal names, and not only tidier.
    pub fn gains_on(self, other: Rank) -> bool {
        let is_quicker = self.lateness * (1.0 + LEAST_POOL_GAIN) < other.lateness;
        let has_fewer = self.lateness <= other.lateness && self.count < other.count;
        self.faults < other.faults || (self.faults == other.faults && (is_quicker || has_fewer))
    }
}

impl Goal {
    pub(super) fn deadline(self) -> Option<Time> {
        match self {
            Goal::Quickest | Goal::QuickestSafe => None,
            Goal::FewestMoves(deadline) | Goal::FewestRelays(deadline) => Some(deadline),
        }
    }

    /// `aim` is the deadline by the annealing's own clock, or 0 if there is none.
    pub(super) fn rank(self, Standing { span, tally }: Standing, aim: f64) -> Rank {
        let share_of_deadline = if aim > 0.0 { span.time / aim } else { 0.0 };
        Rank {
            faults: tally.faults,
            lateness: (span.time - aim).max(0.0),
            count: self.count(tally),
            cost: self.cost(tally) + tuning::COST_OF_THE_DEADLINE * share_of_deadline,
            time: span.time,
        }
    }

    /// The count that the goal names, and a little for all else that makes a plan untidy.
    pub(super) fn cost(self, tally: Tally) -> f64 {
        let costs = match self.deadline() {
            Some(_) => &tuning::COSTS_UNDER_A_DEADLINE,
            None => &tuning::COSTS_WITH_NO_DEADLINE,
        };
        self.count(tally) as f64
            + costs.exposed_pool * tally.exposed as f64
            + costs.recruit * tally.recruits as f64
            + costs.stray * tally.strays as f64
            + costs.unit * tally.units as f64
    }

    fn count(self, tally: Tally) -> usize {
        match self {
            Goal::Quickest | Goal::QuickestSafe => 0,
            Goal::FewestMoves(_) => tally.moves,
            Goal::FewestRelays(_) => tally.relays,
        }
    }
}
