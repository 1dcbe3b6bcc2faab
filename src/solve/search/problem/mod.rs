//! The network as the search sees it: arcs with one weight each, send times and limits.
//!
//! 1. An arc from `u` to `v` weighs `lag(u) + trip + lag(v)`, so lags need no more thought. A path's
//!    length is its arcs' weights and its parents' sending, and the round time is the longest's.
//! 2. A made-up root with one slot has a free arc to each node that may be the head, so choosing
//!    the head is no special case.
//! 3. Weights count ticks. A tick divides every weight unless sums would then pass 2^62. In that
//!    case weights are rounded down, which keeps every lower bound true.

mod arcs;
mod capacity;
mod convert;
mod groups;
mod kinds;
mod limits;
mod measure;
mod member;
mod task;
mod ticks;
mod tree;
mod walk;
mod weighing;

pub(crate) use capacity::{Alike, Capacity, Step};
pub(crate) use convert::{as_plan, as_tree};
pub(crate) use groups::{Group, Groups};
pub(crate) use kinds::{Kind, Kinds};
pub(crate) use limits::{ChildCost, Limits};
pub(crate) use measure::{arc_time, deepest, round_time, route_times};
pub(crate) use member::Member;
pub(crate) use task::Task;
pub(crate) use ticks::{NEVER, Node, Ticks};
pub(crate) use tree::{Change, FeasibleTree, Tree, relay_count};
pub(crate) use walk::{parents_first, sum_downwards};

use arcs::{Arc, Arcs, Outgoing};
use ticks::in_ticks;
use weighing::{Weighing, choose_tick};

use crate::model::{Graph, NodeId, Plan, Time};
use crate::support::Buffer;

/// Takes a plan that a search has found.
pub(crate) type Offer<'a, 'n> = &'a mut dyn FnMut(Plan<'n>);

/// About the most memory that a search of the graph takes.
pub(super) fn bytes_to_search(graph: &Graph) -> usize {
    450 * graph.node_count() + 20 * graph.contact_count()
}

pub(crate) struct Problem {
    pub ids: Vec<NodeId>,
    pub root: Node,
    /// How many children each node may have. No limit is higher than the node's count of arcs.
    pub limits: Vec<usize>,
    /// How many links a node may be from the head, if that is fewer than a chain has.
    pub depth_limit: Option<usize>,
    /// Rounded down. They are part of the weights already.
    pub lags: Buffer<Ticks>,
    /// The head of the best plan with no limits.
    pub likely_head: Node,
    /// Each node's arc from its parent in that plan. A parent that may have no children has no such
    /// arc in the problem.
    pub unlimited: Vec<Arc>,
    /// Whether no weight was rounded.
    pub is_exact: bool,
    /// Rounded down. Empty if all are 0.
    send_times: Vec<Ticks>,
    arcs: Arcs,
    tick: u128,
}

impl Problem {
    /// Covers the nodes of the `unlimited` plan.
    pub fn new(unlimited: &Plan, any_head: bool, limits: &Limits) -> Problem {
        let network = unlimited.network();
        let graph = network.graph();
        let ids: Vec<_> = graph.nodes().filter(|&id| unlimited.includes(id)).collect();
        let root = ids.len();
        let mut node_of = vec![None; graph.node_count()];
        for (node, &id) in (0..).zip(&ids) {
            node_of[id as usize] = Some(node);
        }
        let node = |id: NodeId| node_of[id as usize].map_or(root, |node: u32| node as Node);
        let likely_head = node(unlimited.head_id());

        let (tick, is_exact) = choose_tick(network, &ids);
        let mut lags = Buffer::zeroed(root);
        for (lag, &id) in lags.iter_mut().zip(&ids) {
            *lag = in_ticks(graph.lag(id), tick);
        }
        let ideal_arc = |&id: &NodeId| {
            let Some(parent) = unlimited.parent_id(id) else {
                return Arc { weight: 0, other: root };
            };
            let trip = in_ticks(graph.trip(parent, id).total(), tick);
            Arc { weight: lags[node(parent)] + trip + lags[node(id)], other: node(parent) }
        };
        let ideal_arcs = ids.iter().map(ideal_arc).collect();

        let mut fanouts: Vec<_> = ids.iter().map(|&id| limits.of(id)).chain([1]).collect();
        let fixed_head = (!any_head).then_some(likely_head);
        let weighing = Weighing {
            graph,
            ids: &ids,
            node_of: &node_of,
            lags: &lags,
            fanouts: &fanouts,
            fixed_head,
            tick,
        };
        let arcs = weighing.arcs();
        for (node, fanout) in fanouts.iter_mut().enumerate() {
            *fanout = arcs.outgoing(node).len().min(*fanout);
        }

        let senders = if network.has_send_times() { &ids[..] } else { &[] };
        let send_times = senders.iter().map(|&id| in_ticks(network.send_time(id), tick)).collect();
        let depth_limit = limits.depth().filter(|&depth| depth + 1 < root);
        Problem {
            ids,
            root,
            limits: fanouts,
            depth_limit,
            lags,
            likely_head,
            unlimited: ideal_arcs,
            is_exact,
            send_times,
            arcs,
            tick,
        }
    }

    /// The root included.
    pub fn size(&self) -> usize {
        self.root + 1
    }

    /// Whether one more node may hang under `parent`, beside that many `siblings`.
    #[inline]
    pub fn may_hang(&self, parent: Node, siblings: usize) -> bool {
        siblings < self.limits[parent]
    }

    /// Whether a node may be that many arcs below the root.
    #[inline]
    pub fn may_reach(&self, level: u32) -> bool {
        self.depth_limit.is_none_or(|depth| level as usize <= depth + 1)
    }

    /// Whether `parent` may have that many children at once.
    #[inline]
    pub fn may_have(&self, parent: Node, children: usize) -> bool {
        children == 0 || self.may_hang(parent, children - 1)
    }

    /// The time that `node` spends on that many children.
    #[inline]
    pub fn sending(&self, node: Node, children: usize) -> Ticks {
        self.send_times.get(node).map_or(0, |each| each * children as Ticks)
    }

    pub fn has_send_times(&self) -> bool {
        !self.send_times.is_empty()
    }

    /// The lightest arc, the least send time and the greatest fan-out of any node that may have children.
    pub fn most_favourable(&self) -> Alike {
        let senders = || (0..self.root).filter(|&node| self.may_hang(node, 0));
        let lightest = senders().filter_map(|node| self.outgoing(node).get(0)).min();
        let level = lightest.map_or(0, |arc| arc.weight);
        let send = senders().map(|node| self.sending(node, 1)).min().unwrap_or(0);
        let fanout = senders().map(|node| self.limits[node]).max().unwrap_or(0);
        Alike::plain(level, send, fanout, self.depth_limit)
    }

    pub fn allows_only_a_chain(&self) -> bool {
        self.limits.iter().all(|&limit| limit <= 1)
    }

    /// Whether some node has more possible children than it may take.
    pub fn has_fanouts(&self) -> bool {
        (0..self.root).any(|node| !self.may_have(node, self.outgoing(node).len()))
    }

    /// The nodes that may be the head.
    pub fn heads(&self) -> impl ExactSizeIterator<Item = Node> {
        self.outgoing(self.root).children.iter().map(|&head| head as Node)
    }

    /// The arcs to the node's possible children, lightest first.
    #[inline]
    pub fn outgoing(&self, node: Node) -> Outgoing<'_> {
        self.arcs.outgoing(node)
    }

    /// The node's possible parents: the lightest arc first, but the root last.
    #[inline]
    pub fn parents(&self, node: Node) -> &[u32] {
        self.arcs.parents(node)
    }

    /// The arcs from those parents. Each weight is looked up, so this is slower than `outgoing`.
    pub fn incoming(&self, node: Node) -> impl Iterator<Item = Arc> {
        self.parents(node).iter().filter_map(move |&parent| {
            Some(Arc { other: parent as Node, weight: self.weight(parent as Node, node)? })
        })
    }

    #[inline]
    pub fn weight(&self, parent: Node, child: Node) -> Option<Ticks> {
        self.arcs.weight(parent, child)
    }

    pub fn time(&self, ticks: Ticks) -> Time {
        Time::from_billionths(u128::from(ticks) * self.tick)
    }

    /// Rounded down.
    pub fn ticks(&self, time: Time) -> Ticks {
        in_ticks(time, self.tick)
    }
}
