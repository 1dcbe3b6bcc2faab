//! Mending an earlier plan: what is gone is dropped, a lost relay is replaced, and new nodes are hung.

use std::cmp::Reverse;
use std::collections::VecDeque;

use itertools::Itertools;

use crate::model::{Earlier, Network, NodeId, Parents, Plan, PlanNode, Round, Standbys, Time};
use crate::solve::search::{Limits, arc_time};

/// Past this many looks at a parent, the nodes that are left take their places from the best plan.
const MOST_LOOKS: usize = 30_000_000;

/// So many leaves are tried in the place of a lost relay, each for its links to so many others.
const LINKS_COUNTED: usize = 32;
/// The end of a branch is passed up this many levels, which keeps the work on a long chain linear.
const LEVELS_TIMED: usize = 8;

/// A tree that may lack some nodes.
pub(super) struct Draft {
    /// The head is its own parent.
    pub parents: Vec<Option<NodeId>>,
    pub standbys: Standbys,
}

impl Draft {
    /// The draft as a plan over the nodes that `covering` has. `None` if the draft lacks one.
    pub fn plan<'n>(&self, covering: &Plan<'n>, head: NodeId) -> Option<Plan<'n>> {
        let network = covering.network();
        let mut parents = Parents::new(network.node_count(), head);
        for node in network.node_ids().filter(|&node| covering.includes(node)) {
            parents.set(node, self.parents[node as usize]?);
        }
        Some(Plan::of_parents(network, head, parents))
    }
}

/// Which relays the repair gives a standby, by moving one of their leaves up if need be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StandbyWish {
    None,
    /// Those that had one.
    AsBefore,
    ForEveryRelay,
}

struct Repair<'a> {
    network: &'a Network,
    limits: Limits<'a>,
    draft: Draft,
    /// The children that each node is to keep.
    wanted: Vec<Vec<NodeId>>,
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
    let mut repair = Repair {
        network,
        limits,
        draft: Draft { parents: vec![None; size], standbys: Standbys::new() },
        wanted: vec![Vec::new(); size],
        orphans: VecDeque::new(),
        relays: Vec::new(),
        places: vec![Place::default(); size],
    };
    repair.list_families(earlier, covering, head, standbys);
    repair.hang(head, head);

    let mut has_place = vec![false; size];
    for &node in repair.wanted.iter().flatten().chain(&repair.orphans) {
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
        looks += repair.relays.len();
        let mut parent = repair.best_parent(node, repair.relays.iter().copied(), deadline);
        if parent.is_none() {
            looks += size;
            parent = repair.best_parent(node, network.node_ids(), deadline);
        }
        if let Some(parent) = parent {
            repair.hang(node, parent);
        }
    }
    repair.draft
}

impl Repair<'_> {
    /// Goes from the leaves up. The place of a relay that is lost goes to its standby, or else to one of its
    /// leaves, and the place of a standby that is lost goes to a leaf of its relay.
    fn list_families(
        &mut self,
        earlier: &Earlier,
        covering: &Plan,
        head: NodeId,
        standbys: StandbyWish,
    ) {
        let round = Round::play(&earlier.plan);
        let today = |node: PlanNode| {
            earlier.today[node.id as usize].filter(|&node| covering.includes(node) && node != head)
        };

        let relays = round.relays().chain([round.head()]);
        let mut families: Vec<Vec<_>> = vec![Vec::new(); earlier.plan.network().node_count()];
        for relay in relays.sorted_by_key(|relay| Reverse(relay.depth())) {
            let mut family = std::mem::take(&mut families[relay.id as usize]);
            family.extend(relay.children().filter_map(today));
            let Some(above) = relay.parent() else {
                self.wanted[head as usize] = family;
                continue;
            };

            let standby = relay
                .standby()
                .filter(|standby| standbys != StandbyWish::None && standby.descendants() == 0);
            let needs_standby = standby.is_some() || standbys == StandbyWish::ForEveryRelay;
            let servers = [relay].into_iter().chain(standby).filter_map(today);
            let mut servers = servers.filter(|&node| self.limits.of(node) > 0).collect_vec();
            while servers.len() < 1 + usize::from(needs_standby) && family.len() > 1 {
                let Some(server) = self.take_leaf_to_serve(&mut family) else { break };
                servers.push(server);
                families[above.id as usize].push(server);
            }

            match servers[..] {
                [] => families[above.id as usize].extend(family),
                [server, ..] => self.wanted[server as usize] = family,
            }
            if let [server, standby] = servers[..] {
                self.draft.standbys.insert(server, standby);
                self.places[standby as usize].is_standby = true;
            }
        }
    }

    /// Takes a leaf that can serve the `family` out of it, or else out of the largest family below it.
    fn take_leaf_to_serve(&mut self, family: &mut Vec<NodeId>) -> Option<NodeId> {
        let best_among = |nodes: &[NodeId]| {
            let is_fit = |&node: &NodeId| {
                self.wanted[node as usize].is_empty()
                    && !self.places[node as usize].is_standby
                    && self.limits.of(node) > 0
            };
            let links_to = |node| {
                let others = family.iter().take(LINKS_COUNTED);
                others.filter(|&&other| self.network.graph().has_link(node, other)).count()
            };
            let fit = (0..nodes.len()).filter(|&index| is_fit(&nodes[index])).take(LINKS_COUNTED);
            fit.min_by_key(|&index| {
                (Reverse(links_to(nodes[index])), self.network.lag(nodes[index]))
            })
        };

        if let Some(index) = best_among(family) {
            return Some(family.remove(index));
        }

        let best_below = |child: usize| Some((child, best_among(&self.wanted[child])?));
        let below = family.iter().filter_map(|&child| best_below(child as usize));
        let (child, index) = below.max_by_key(|&(child, _)| self.wanted[child].len())?;
        Some(self.wanted[child].remove(index))
    }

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
        candidates.filter(is_open).min_by_key(|&parent| {
            let Place { sent, end, .. } = self.places[parent as usize];
            let end = end.max(sent + arc_time(self.network, parent, node))
                + self.network.send_time(parent);
            let is_elsewhere = self.network.site_of(parent) != self.network.site_of(node);

            // Of the parents that are in time, one at the node's own site comes first.
            let is_late = end > deadline;
            (is_late, !is_late && is_elsewhere, end)
        })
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
