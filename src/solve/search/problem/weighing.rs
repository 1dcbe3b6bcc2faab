//! Turning a graph's links into arcs whose weights count ticks.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::arcs::{Arc, Arcs};
use super::ticks::{Node, Ticks, in_ticks, measure, tick_for};
use crate::model::{Graph, Network, NodeId};
use crate::support::{parallel, prefetch};

/// The billionths in a tick, and whether it divides every lag, send time and trip of these nodes.
pub(super) fn choose_tick(network: &Network, ids: &[NodeId]) -> (u128, bool) {
    let graph = network.graph();
    let trips_from = |ids: &[NodeId]| {
        measure(ids.iter().flat_map(|&id| graph.links_from(id)).map(|(_, trip)| trip.total()))
    };
    let parts = match graph.uniform_trip() {
        Some(trip) => vec![measure([trip.total()].into_iter())],
        None => {
            parallel::map(parallel::threads_for(graph.contact_count()), ids.chunks(256), trips_from)
        }
    };
    let lags = measure(ids.iter().map(|&id| graph.lag(id)));
    let send_times = measure(ids.iter().map(|&id| network.send_time(id)));
    tick_for(&parts, [lags, send_times], ids.len())
}

pub(super) struct Weighing<'a> {
    pub graph: &'a Graph,
    pub ids: &'a [NodeId],
    pub node_of: &'a [Option<u32>],
    pub lags: &'a [Ticks],
    pub fanouts: &'a [usize],
    pub fixed_head: Option<Node>,
    pub tick: u128,
}

impl Weighing<'_> {
    pub fn arcs(&self) -> Arcs {
        let root = self.ids.len();
        let count = self.graph.contact_count();
        let reversed = (!self.graph.is_symmetric()).then(|| self.graph.reversed());
        let only_parents = self.only_parents(reversed.as_ref().unwrap_or(self.graph));
        // A node with one possible parent is never that parent's parent. Without those arcs a dead end
        // has no slots, so a count of slots does not take it for a relay.
        let has_exceptions = !only_parents.is_empty() || self.fanouts.contains(&0);
        let is_arc = |parent: Node, child: Node| {
            if has_exceptions {
                self.is_allowed(parent, child) && only_parents.get(&parent) != Some(&child)
            } else {
                Some(child) != self.fixed_head
            }
        };

        Arcs::new(root + 1, count, parallel::threads_for(count), |node, outgoing, incoming| {
            incoming.clear();
            if node == root {
                outgoing.clear();
                let heads = (0..root).filter(|&head| self.may_be_head(head));
                outgoing.extend(heads.map(|other| Arc { weight: 0, other }));
                return;
            }

            self.list(self.graph, node, outgoing);
            match &reversed {
                Some(reversed) => self.list(reversed, node, incoming),
                None => incoming.extend_from_slice(outgoing),
            }
            outgoing.retain(|arc| is_arc(node, arc.other));
            incoming.retain(|arc| is_arc(arc.other, node));
            if self.may_be_head(node) {
                incoming.push(Arc { weight: 0, other: root });
            }
        })
    }

    #[inline]
    fn node(&self, id: NodeId) -> Option<Node> {
        let has_every_node = self.ids.len() == self.node_of.len();
        (if has_every_node { Some(id) } else { self.node_of[id as usize] }).map(|node| node as Node)
    }

    fn may_be_head(&self, node: Node) -> bool {
        self.fixed_head.is_none_or(|head| head == node)
    }

    fn is_allowed(&self, parent: Node, child: Node) -> bool {
        parent != child && self.fanouts[parent] > 0 && Some(child) != self.fixed_head
    }

    /// The nodes that have just one possible parent, with that parent. `inward` has each link reversed.
    fn only_parents(&self, inward: &Graph) -> HashMap<Node, Node, RandomState> {
        let only_parent = |(node, &id): (Node, &NodeId)| {
            let contacts = inward.contacts(id).filter_map(|contact| self.node(contact));
            let mut parents = contacts.filter(|&parent| self.is_allowed(parent, node));
            let first = parents.next()?;
            (!self.may_be_head(node) && parents.all(|parent| parent == first))
                .then_some((node, first))
        };
        self.ids.iter().enumerate().filter_map(only_parent).collect()
    }

    /// Fills `arcs` with the node's links in `graph`, lightest first.
    fn list(&self, graph: &Graph, node: Node, arcs: &mut Vec<Arc>) {
        arcs.clear();
        let mut add = |contact, weight| {
            if let Some(other) = self.node(contact).filter(|&other| other != node) {
                prefetch(self.lags, other);
                arcs.push(Arc { weight, other });
            }
        };
        if let Some(trip) = graph.uniform_trip() {
            let weight = in_ticks(trip.total(), self.tick);
            for contact in graph.contacts(self.ids[node]) {
                add(contact, weight);
            }
        } else {
            for (contact, trip) in graph.links_from(self.ids[node]) {
                add(contact, in_ticks(trip.total(), self.tick));
            }
        }

        // A loop of its own, so that its cache misses overlap.
        for arc in arcs.iter_mut() {
            arc.weight += self.lags[node] + self.lags[arc.other];
        }
        // As one number, arcs compare without a branch.
        arcs.sort_unstable_by_key(|arc| u128::from(arc.weight) << 64 | arc.other as u128);
        arcs.dedup();
    }
}
