//! How many children each node may have, and how deep a plan may be.

use super::measure::deepest;
use crate::model::{Network, NodeId, Plan, Rules};
use crate::solve::unlimited::Heads;

/// What a child takes from its parent: so many slots of the fan-out, and so many send times.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ChildCost {
    pub slots: usize,
    pub sends: usize,
}

impl ChildCost {
    pub const PLAIN: ChildCost = ChildCost { slots: 1, sends: 1 };
}

#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    network: &'a Network,
    rules: Rules,
    /// The head, if it is fixed. It has children even if it could not relay.
    head: Option<NodeId>,
}

impl<'a> Limits<'a> {
    pub fn new(network: &'a Network, rules: Rules, head: Option<NodeId>) -> Limits<'a> {
        Limits { network, rules, head }
    }

    pub fn without_depth(self) -> Limits<'a> {
        Limits { rules: Rules { depth: None, ..self.rules }, ..self }
    }

    /// Where the search chooses the head, it takes one that may relay.
    pub fn for_heads(self, heads: Heads) -> Limits<'a> {
        Limits { head: if let Heads::Only(head) = heads { Some(head) } else { None }, ..self }
    }

    pub fn has_free_head(&self) -> bool {
        self.head.is_none()
    }

    pub fn has_fanouts(&self) -> bool {
        self.rules.fanout.is_some() || self.network.has_fanouts()
    }

    /// The fan-out, if every node has the same.
    pub fn only_fanout(&self) -> Option<u32> {
        if self.network.has_fanouts() { None } else { self.rules.fanout }
    }

    /// A node's own limit comes before the common one.
    pub fn of(&self, node: NodeId) -> usize {
        if !self.network.can_relay(node) && Some(node) != self.head {
            return 0;
        }
        let limit = self.network.fanout(node).or(self.rules.fanout);
        limit.map_or(usize::MAX, |limit| limit as usize)
    }

    pub fn depth(&self) -> Option<usize> {
        self.rules.depth.map(|depth| depth as usize)
    }

    /// Whether some tree over the network's nodes would break a limit.
    pub fn can_bind(&self) -> bool {
        let others = self.network.node_count() - 1;
        self.depth().is_some_and(|depth| depth < others)
            || (self.has_fanouts() && self.network.node_ids().any(|node| self.of(node) < others))
    }

    /// What sentences call the limits, after "within".
    pub fn name(&self) -> &'static str {
        match (self.has_fanouts(), self.depth()) {
            _ if self.network.has_non_relays() => "the limits",
            (_, None) => "the fan-out",
            (false, Some(_)) => "the depth",
            (true, Some(_)) => "the limits",
        }
    }

    pub fn allow(&self, plan: &Plan) -> bool {
        let fits = |(node, load): (NodeId, u32)| load == 0 || load as usize <= self.of(node);
        (!self.has_fanouts() || self.network.node_ids().zip(plan.loads()).all(fits))
            && self.depth().is_none_or(|limit| deepest(plan).0 <= limit)
    }
}
