//! What is proved, and about which heads.
//!
//! A [`Proof`] has its heads in its type, and only [`Proof::of_routes`] starts one. A plan may pass from
//! one head's search to another's, but a bound or a "no plan exists" cannot. The only way to a proof
//! about every head is [`Proof::and`], which needs the proofs of the heads that may not relay.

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

/// The heads that `--best-head` picks among: the nodes that may relay, the default head, and the head
/// of the user's own plan.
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
    /// What holds for the `named` heads too. One that may relay adds no plans.
    pub fn and(self, named: Vec<Proof<OneHead>>, network: &Network) -> Proof<EveryHead> {
        let mut bounds = self.bounds;
        let mut obstacle = self.obstacle;

        for head in named.into_iter().filter(|head| !network.can_relay(head.scope.0)) {
            // A head with no plan puts no limit on the bounds.
            match (&obstacle, &head.obstacle) {
                (Some(_), _) => bounds = head.bounds,
                (None, Some(_)) => {}
                (None, None) => {
                    bounds.round_time = bounds.round_time.min(head.bounds.round_time);
                    bounds.score = bounds.score.min(head.bounds.score);
                }
            }
            obstacle = head.obstacle.zip(obstacle).map(|(own, others)| {
                let head = network.shown(head.scope.0);
                let message = format!("from {head}, {own}; from a head that may relay, {others}");
                Error::new(ErrorKind::NoPlanExists, message)
            });
        }
        Proof { scope: EveryHead, bounds: Bounds { relays: 0, ..bounds }, obstacle }
    }
}
