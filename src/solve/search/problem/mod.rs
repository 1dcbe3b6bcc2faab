//! The network as the search within limits sees it: arcs with one weight each, and limits.
//!
//! 1. An arc from `u` to `v` weighs `lag(u) + trip + lag(v)`, so a plan's round time is the weight
//!    of its heaviest path and lags need no more thought.
//! 2. A made-up root with one slot has a free arc to each node that may be the head, so choosing
//!    the head is no special case.
//! 3. Weights count ticks. A tick divides every weight unless sums would then pass 2^62. In that
//!    case weights are rounded down, which keeps every lower bound true.

mod arcs;
mod weighing;

use std::sync::OnceLock;

use arcs::{Arc, Arcs, Outgoing};
use weighing::{Weighing, choose_tick, in_ticks};

use super::Limits;
use super::effort::Stop;
use super::ideal::IdealRoutes;
use crate::model::network::NodeId;
use crate::model::plan::Plan;
use crate::model::time::Time;
use crate::support::buffer::Buffer;

pub(crate) type Ticks = u64;
pub(crate) const NEVER: Ticks = u64::MAX;

/// A node of the problem. The plan's nodes come first, in input order, and the root last.
pub(crate) type Node = usize;

pub(crate) struct Problem {
    pub ids: Vec<NodeId>,
    pub root: Node,
    /// How many children each node may have. None is more than the node has arcs.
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
    arcs: Arcs,
    tick: u128,
    ideal: OnceLock<IdealRoutes>,
}

impl Problem {
    /// Covers the nodes of the `unlimited` plan.
    pub fn new(unlimited: &Plan, any_head: bool, limits: &Limits) -> Problem {
        let graph = unlimited.network().graph();
        let ids: Vec<_> = graph.nodes().filter(|&id| unlimited.includes(id)).collect();
        let root = ids.len();
        let mut node_of = vec![None; graph.node_count()];
        for (node, &id) in (0..).zip(&ids) {
            node_of[id as usize] = Some(node);
        }
        let node = |id: NodeId| node_of[id as usize].map_or(root, |node: u32| node as Node);
        let likely_head = node(unlimited.head_id());

        let (tick, is_exact) = choose_tick(graph, &ids);
        let mut lags = Buffer::zeroed(root);
        for (lag, &id) in lags.iter_mut().zip(&ids) {
            *lag = in_ticks(graph.lag(id), tick);
        }
        let ideal_arc = |&id: &NodeId| match unlimited.parent_id(id) {
            Some(parent) => Arc {
                weight: lags[node(parent)]
                    + in_ticks(graph.trip(parent, id).total(), tick)
                    + lags[node(id)],
                other: node(parent),
            },
            None => Arc { weight: 0, other: root },
        };
        let ideal_arcs = ids.iter().map(ideal_arc).collect();
        let mut fanouts: Vec<_> = ids.iter().map(|&id| limits.of(id)).chain([1]).collect();
        let fixed_head = (!any_head).then_some(likely_head);
        let arcs = Weighing {
            graph,
            ids: &ids,
            node_of: &node_of,
            lags: &lags,
            fanouts: &fanouts,
            fixed_head,
            tick,
        }
        .arcs();
        for (node, fanout) in fanouts.iter_mut().enumerate() {
            *fanout = arcs.outgoing(node).len().min(*fanout);
        }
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
            arcs,
            tick,
            ideal: OnceLock::new(),
        }
    }

    /// The root included.
    pub fn size(&self) -> usize {
        self.root + 1
    }

    /// Whether one more node may hang under `parent`, beside that many `siblings`. With
    /// [`Problem::may_reach`], this is the only place where a limit is enforced.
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

    /// Worked out on first use, unless [`Problem::prepare_ideal`] has done so.
    #[inline]
    pub fn ideal(&self) -> &IdealRoutes {
        self.ideal.get_or_init(|| IdealRoutes::new(self, Stop::NEVER).expect("nothing can stop it"))
    }

    /// `None` if `stop` comes first.
    pub fn prepare_ideal(&self, stop: Stop) -> Option<()> {
        if self.ideal.get().is_none() {
            let ideal = IdealRoutes::new(self, stop)?;
            self.ideal.get_or_init(|| ideal);
        }
        stop.check()
    }

    pub fn time(&self, ticks: Ticks) -> Time {
        Time::from_billionths(u128::from(ticks) * self.tick)
    }

    /// Rounded down.
    pub fn ticks(&self, time: Time) -> Ticks {
        in_ticks(time, self.tick)
    }
}
