//! Mending an earlier plan: its `families` are hung as far as the limits allow, and then the other nodes.

use std::collections::{HashMap, VecDeque};

use super::families::{Families, StandbyWish};
use crate::model::{Earlier, Network, NodeId, Parents, Plan, Standbys, Time};
use crate::solve::search::{Limits, arc_time};

/// Past this many looks at a parent, the nodes that are left take their places from the best plan.
const MOST_LOOKS: usize = 30_000_000;

/// The end of a branch is passed up this many levels, which keeps the work on a long chain linear.
const LEVELS_TIMED: usize = 8;

/// A tree that may lack some nodes.
pub(super) struct Draft {
    /// The head is its own parent.
    pub parents: Vec<Option<NodeId>>,
    pub standbys: Standbys,
}

impl Draft {
    /// The draft as a plan over the nodes that `covering` has. `None` if the draft lacks one. The
    /// standbys are only wishes, and some may be unable to serve.
    pub fn plan<'n>(&self, covering: &Plan<'n>, head: NodeId) -> Option<Plan<'n>> {
        let network = covering.network();
        let mut parents = Parents::new(network.node_count(), head);
        for node in network.node_ids().filter(|&node| covering.includes(node)) {
            parents.set(node, self.parents[node as usize]?);
        }
        let mut plan = Plan::of_parents(network, head, parents);
        plan.standbys = self.standbys.clone();
        Some(plan)
    }
}

struct Repair<'a> {
    network: &'a Network,
    limits: Limits<'a>,
    draft: Draft,
    /// The children that each node is to keep.
    wanted: Vec<Vec<NodeId>>,
    heights: HashMap<NodeId, Time>,
    /// The nodes that wait for a parent.
    orphans: VecDeque<NodeId>,
    relays: Vec<NodeId>,
    places: Vec<Place>,
}

/// The times are rough: a new child delays its siblings, but not the nodes below those.
#[derive(Clone, Copy, Default)]
struct Place {
    depth: usize,
    children: usize,
    /// When the node has sent to its children, and when its branch ends.
    sent: Time,
    end: Time,
    is_standby: bool,
}

/// The draft has the nodes of the `covering` plan as far as it can. A node stays at its own site if the
/// round then still ends by the `deadline`.
pub(super) fn repair(
    earlier: &Earlier,
    covering: &Plan,
    head: NodeId,
    limits: Limits,
    standbys: StandbyWish,
    deadline: Time,
) -> Draft {
    let network = covering.network();
    let size = network.node_count();
    let Families { children: wanted, standbys, heights } =
        Families::new(earlier, covering, head, limits, standbys);
    let mut places = vec![Place::default(); size];
    for &standby in standbys.values() {
        places[standby as usize].is_standby = true;
    }

    let mut repair = Repair {
        network,
        limits,
        draft: Draft { parents: vec![None; size], standbys },
        wanted,
        heights,
        orphans: VecDeque::new(),
        relays: Vec::new(),
        places,
    };
    repair.hang(head, head);

    let mut has_place = vec![false; size];
    let standbys = repair.draft.standbys.values();
    for &node in repair.wanted.iter().flatten().chain(&repair.orphans).chain(standbys) {
        has_place[node as usize] = true;
    }
    for node in network.node_ids().filter(|&node| covering.includes(node)) {
        if repair.draft.parents[node as usize].is_none() && !has_place[node as usize] {
            repair.orphans.push_back(node);
        }
    }

    let mut looks = 0;
    while let Some(node) = repair.orphans.pop_front()
        && looks < MOST_LOOKS
    {
        if repair.draft.parents[node as usize].is_some() {
            continue;
        }
        looks += repair.relays.len();
        let mut parent = repair.best_parent(node, repair.relays.iter().copied(), deadline);
        if parent.is_none() {
            looks += size;
            parent = repair.best_parent(node, network.node_ids(), deadline);
        }
        if let Some(parent) = parent {
            repair.hang_with_standby(node, parent);
        }
    }
    repair.draft
}

impl Repair<'_> {
    /// Whether the parent, and its standby, may have the child beside so many others.
    fn may_have(&self, parent: NodeId, child: NodeId, others: usize) -> bool {
        let can_serve = |&server: &NodeId| {
            others < self.limits.of(server) && self.network.graph().has_link(server, child)
        };
        self.limits.depth().is_none_or(|limit| self.places[parent as usize].depth < limit)
            && [&parent].into_iter().chain(self.draft.standbys.get(&parent)).all(can_serve)
    }

    fn best_parent(
        &self,
        node: NodeId,
        candidates: impl Iterator<Item = NodeId>,
        deadline: Time,
    ) -> Option<NodeId> {
        let is_open = |&parent: &NodeId| {
            let Place { children, is_standby, .. } = self.places[parent as usize];
            self.draft.parents[parent as usize].is_some()
                && !is_standby
                && self.may_have(parent, node, children)
        };
        let height = self.heights.get(&node).copied().unwrap_or_default();
        candidates.filter(is_open).min_by_key(|&parent| {
            let Place { sent, end, .. } = self.places[parent as usize];
            let end = end.max(sent + arc_time(self.network, parent, node) + height)
                + self.network.send_time(parent);
            let is_elsewhere = self.network.site_of(parent) != self.network.site_of(node);

            // Of the parents that are in time, one at the node's own site comes first.
            let is_late = end > deadline;
            (is_late, !is_late && is_elsewhere, end)
        })
    }

    /// A standby that has no room beside its relay waits for another parent.
    fn hang_with_standby(&mut self, node: NodeId, parent: NodeId) {
        self.hang(node, parent);
        let standby = self.draft.standbys.get(&node).copied();
        match standby.filter(|&standby| self.draft.parents[standby as usize].is_none()) {
            Some(standby)
                if self.may_have(parent, standby, self.places[parent as usize].children) =>
            {
                self.hang(standby, parent);
            }
            Some(standby) => self.orphans.push_back(standby),
            None => {}
        }
    }

    /// Hangs the node with all of its branch that the limits allow. The head is its own `parent`.
    fn hang(&mut self, top: NodeId, parent: NodeId) {
        if top != parent {
            let above = &mut self.places[parent as usize];
            let send = self.network.send_time(parent);
            above.children += 1;
            above.sent += send;
            above.end += send;
            if above.children == 1 && above.depth > 0 {
                self.relays.push(parent);
            }
        }

        let mut waiting = vec![(top, parent)];
        while let Some((node, parent)) = waiting.pop() {
            self.draft.parents[node as usize] = Some(parent);
            let mut arrival = Time::ZERO;
            if node != parent {
                arrival = self.places[parent as usize].sent + arc_time(self.network, parent, node);
                self.places[node as usize].depth = self.places[parent as usize].depth + 1;
            }

            let mut children = 0;
            for child in std::mem::take(&mut self.wanted[node as usize]) {
                if self.may_have(node, child, children) {
                    waiting.push((child, node));
                    children += 1;
                } else {
                    self.orphans.push_back(child);
                }
            }

            let sent = arrival + self.network.send_time(node).times(children);
            self.places[node as usize] = Place { children, sent, ..self.places[node as usize] };
            if children > 0 || node == parent {
                self.relays.push(node);
            }
            let upwards =
                std::iter::successors(Some(node), |&node| self.draft.parents[node as usize]);
            for above in upwards.take(LEVELS_TIMED) {
                self.places[above as usize].end = self.places[above as usize].end.max(sent);
            }
        }
    }
}
