//! How many children each node may have, and how deep a plan may be.

use super::measure::{deepest, loads};
use crate::model::network::{Network, NodeId};
use crate::model::plan::Plan;
use crate::solve::options::SolveOptions;

#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    network: &'a Network,
    common_fanout: Option<u32>,
    depth: Option<u32>,
    /// The head, if it is fixed. It has children even if it could not relay.
    head: Option<NodeId>,
    /// Only one in so many of each node's slots may be used.
    slot_share: u32,
}

/// A node that breaks a limit.
pub(crate) enum Breach {
    Fanout { node: NodeId, children: usize },
    Depth { node: NodeId, depth: usize },
}

impl<'a> Limits<'a> {
    pub fn new(network: &'a Network, options: &SolveOptions, head: Option<NodeId>) -> Limits<'a> {
        Limits { network, common_fanout: options.fanout, depth: options.depth, head, slot_share: 1 }
    }

    pub fn without_depth(self) -> Limits<'a> {
        Limits { depth: None, ..self }
    }

    pub fn halved(self) -> Limits<'a> {
        Limits { slot_share: 2, ..self }
    }

    pub fn has_fanouts(&self) -> bool {
        self.common_fanout.is_some() || self.network.has_fanouts()
    }

    /// The fan-out, if every node has the same.
    pub fn only_fanout(&self) -> Option<u32> {
        self.common_fanout.filter(|_| !self.network.has_fanouts())
    }

    /// A node's own limit comes before the common one.
    pub fn of(&self, node: NodeId) -> usize {
        if !self.network.can_relay(node) && Some(node) != self.head {
            return 0;
        }
        let limit = self.network.fanout(node).or(self.common_fanout);
        limit.map_or(usize::MAX, |limit| (limit / self.slot_share) as usize)
    }

    pub fn depth(&self) -> Option<usize> {
        self.depth.map(|depth| depth as usize)
    }

    /// Whether some tree over the network's nodes would break one.
    pub fn can_bind(&self) -> bool {
        let others = self.network.node_count() - 1;
        let mut limits = self.network.node_ids().map(|node| self.of(node)).chain(self.depth());
        limits.any(|limit| limit < others)
    }

    /// What sentences call them, after "within".
    pub fn name(&self) -> &'static str {
        match (self.has_fanouts(), self.depth) {
            (_, None) => "the fan-out",
            (false, Some(_)) => "the depth",
            (true, Some(_)) => "the limits",
        }
    }

    /// The first node with too many children, or else the deepest if that is too deep.
    pub fn breach(&self, plan: &Plan) -> Option<Breach> {
        let too_deep = |limit| {
            let (depth, node) = deepest(plan);
            (depth > limit).then_some(Breach::Depth { node, depth })
        };
        self.has_fanouts()
            .then(|| self.overloaded(plan))
            .flatten()
            .or_else(|| self.depth().and_then(too_deep))
    }

    fn overloaded(&self, plan: &Plan) -> Option<Breach> {
        let (node, children) =
            self.network.node_ids().zip(loads(plan)).find(|&(node, load)| load > self.of(node))?;
        Some(Breach::Fanout { node, children })
    }
}
