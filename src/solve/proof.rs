//! What is proved, and about which heads.
//!
//! A [`Proof`] has its heads in its type, and only [`Proof::of_routes`] starts one. A plan may pass from
//! one head's search to another's, but a bound or a "no plan exists" cannot. The only way to a proof
//! about every head is [`Proof::and`], which needs the default head's own proof.

use super::search::Task;
use super::unlimited::{Heads, Unlimited, best_unlimited};
use crate::model::{Network, NodeId, Time};
use crate::support::{Error, ErrorKind, Result};

/// The heads that a search covers.
pub(super) trait Scope: Copy {
    fn heads(self) -> Heads;
}

#[derive(Clone, Copy)]
pub(super) struct OneHead(pub NodeId);

/// The nodes that may relay. With a `peer`, only those that reach just the same nodes as the peer.
#[derive(Clone, Copy)]
pub(super) struct RelayHeads {
    pub peer: Option<NodeId>,
}

/// The heads that `--best-head` picks among: the nodes that may relay, and the default head.
pub(super) struct EveryHead;

impl Scope for OneHead {
    fn heads(self) -> Heads {
        Heads::Only(self.0)
    }
}

impl Scope for RelayHeads {
    fn heads(self) -> Heads {
        self.peer.map_or(Heads::Any, Heads::PeersOf)
    }
}

/// What a phase has proved about the heads of the run that it is part of. The default proves nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    /// No round is shorter.
    pub round_time: Time,
    /// No plan has a better time by the objective.
    pub score: Time,
    /// No plan that is as quick as the best found has fewer relays.
    pub relays: usize,
}

impl Bounds {
    pub fn of_round(round_time: Time) -> Bounds {
        Bounds { round_time, score: round_time, relays: 0 }
    }
}

pub(super) struct Proof<S> {
    scope: S,
    bounds: Bounds,
    /// Why no plan exists, if that is proved.
    obstacle: Option<Error>,
}

impl<S: Scope> Proof<S> {
    /// Finds the quickest routes from the best head of the `scope`, which give the first bound.
    pub fn of_routes<'n>(
        scope: S,
        network: &'n Network,
        task: &Task,
    ) -> Result<(Proof<S>, Unlimited<'n>)> {
        let routes = best_unlimited(network, scope.heads(), task.options, task.stop)?;
        Ok((Proof { scope, bounds: Bounds::of_round(routes.lower_bound), obstacle: None }, routes))
    }

    pub fn raise(&mut self, bounds: Bounds) {
        self.bounds = Bounds {
            round_time: self.bounds.round_time.max(bounds.round_time),
            score: self.bounds.score.max(bounds.score),
            relays: self.bounds.relays.max(bounds.relays),
        };
    }

    pub fn rule_out(&mut self, obstacle: Error) {
        self.obstacle = Some(obstacle);
    }
}

impl<S> Proof<S> {
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn obstacle(&self) -> Option<&Error> {
        self.obstacle.as_ref()
    }
}

impl Proof<RelayHeads> {
    /// What holds for the default head too. `default` is `None` if that head adds no plans, because it
    /// may relay or does not reach the same nodes.
    pub fn and(self, default: Option<Proof<OneHead>>, network: &Network) -> Proof<EveryHead> {
        let Some(default) = default.filter(|default| !network.can_relay(default.scope.0)) else {
            let bounds = Bounds { relays: 0, ..self.bounds };
            return Proof { scope: EveryHead, bounds, obstacle: self.obstacle };
        };
        // A head with no plan puts no limit on the bounds.
        let [first, second] = match (&self.obstacle, &default.obstacle) {
            (Some(_), _) => [default.bounds; 2],
            (_, Some(_)) => [self.bounds; 2],
            _ => [self.bounds, default.bounds],
        };
        let bounds = Bounds {
            round_time: first.round_time.min(second.round_time),
            score: first.score.min(second.score),
            relays: 0,
        };
        let obstacle = default.obstacle.zip(self.obstacle).map(|(own, others)| {
            let head = network.shown(default.scope.0);
            let message = format!("from {head}, {own}; from a head that may relay, {others}");
            Error::new(ErrorKind::NoPlanExists, message)
        });
        Proof { scope: EveryHead, bounds, obstacle }
    }
}
