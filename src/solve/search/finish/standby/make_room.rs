//! Moving leaves to stand beside the relays of a plan that was found without standbys.

use std::collections::VecDeque;

use itertools::Either::{Left, Right};

use super::families::Families;
use crate::model::{NodeId, Plan, Standbys, Time};
use crate::solve::search::problem::{Limits, arc_time};
use crate::solve::search::tuning::standbys_tried;

/// Goes from the head down. A relay that can get no leaf as its standby gives its children to its
/// parent, or takes those of a sibling, which then stands by. Otherwise the relay is left without one.
pub(crate) fn make_room<'n>(plan: &Plan<'n>, limits: &Limits) -> Plan<'n> {
    let size = plan.network().node_count();
    let mut moves = Moves {
        families: Families::of(plan),
        limits,
        parents: plan.network().node_ids().map(|node| plan.parent_id(node)).collect(),
        standbys: Standbys::new(),
        is_standby: vec![false; size],
        tried: standbys_tried(size),
    };

    let mut waiting = VecDeque::from([plan.head_id()]);
    while let Some(relay) = waiting.pop_front() {
        let mut below = moves.families.children[relay as usize].clone();
        if let Some(parent) = moves.parents[relay as usize]
            && !below.is_empty()
        {
            moves.provide_for(relay, parent, &mut below);
        }
        waiting.extend(below);
    }
    plan.with_parents(|node, parent| moves.parents[node as usize].unwrap_or(parent))
}

struct Moves<'a, 'n> {
    /// The times in these families are those from before any move.
    families: Families<'n>,
    limits: &'a Limits<'a>,
    parents: Vec<Option<NodeId>>,
    standbys: Standbys,
    is_standby: Vec<bool>,
    /// How many leaves are tried in each place.
    tried: usize,
}

impl Moves<'_, '_> {
    fn provide_for(&mut self, relay: NodeId, parent: NodeId, below: &mut Vec<NodeId>) {
        let room = self.room(parent);
        let timed = self
            .leaves_near(relay, parent)
            .filter_map(|leaf| Some((self.time_through(leaf, relay, parent, room)?, leaf)));
        if let Some((_, standby)) = timed.min_by_key(|&(time, _)| time) {
            self.hang(standby, parent);
            self.appoint(standby, relay);
        } else if below.len() <= room && below.iter().all(|&child| self.may_get(parent, child)) {
            for &child in below.iter() {
                self.hang(child, parent);
            }
        } else if let Some(sibling) = self.sibling_to_join(relay, parent) {
            for child in self.families.children[sibling as usize].clone() {
                self.hang(child, relay);
                below.push(child);
            }
            self.appoint(sibling, relay);
        }
    }

    fn appoint(&mut self, standby: NodeId, relay: NodeId) {
        self.standbys.insert(relay, standby);
        self.is_standby[standby as usize] = true;
    }

    /// Another relay with no standby, such that each of the two could serve both families.
    fn sibling_to_join(&self, relay: NodeId, parent: NodeId) -> Option<NodeId> {
        let family = |node: NodeId| &self.families.children[node as usize];
        let can_take = |server, other| {
            family(server).len() + family(other).len() <= self.limits.of(server)
                && family(other).iter().all(|&child| self.may_get(server, child))
        };
        let is_open = |&sibling: &NodeId| {
            sibling != relay && !family(sibling).is_empty() && !self.standbys.contains_key(&sibling)
        };
        let mut siblings = family(parent).iter().copied().filter(is_open).take(self.tried);
        siblings.find(|&sibling| can_take(relay, sibling) && can_take(sibling, relay))
    }

    /// Free leaves among the relay's siblings, in its own branch, and at its site.
    fn leaves_near(&self, relay: NodeId, parent: NodeId) -> impl Iterator<Item = NodeId> {
        let network = self.families.network;
        let children = &self.families.children;
        let mut waiting = VecDeque::from([relay]);
        let below = std::iter::from_fn(move || {
            let node = waiting.pop_front()?;
            let room = self.tried.saturating_sub(waiting.len());
            waiting.extend(children[node as usize].iter().take(room));
            Some(node)
        });
        // Relays come first at a site, so leaves are soonest found from its end.
        let at_site = match network.graph().sites() {
            Some(sites) => Left(sites.hosts_at(sites.site_of(relay)).iter().rev().copied()),
            None => Right(network.graph().contacts(parent)),
        };

        let is_free = |&node: &NodeId| {
            self.parents[node as usize].is_some()
                && self.families.is_leaf(node)
                && !self.is_standby[node as usize]
        };
        let siblings = children[parent as usize].iter().copied().filter(is_free).take(self.tried);
        let at_site = at_site.take(8 * self.tried).filter(is_free).take(self.tried);
        siblings.chain(below.filter(is_free).take(self.tried)).chain(at_site)
    }

    /// From the parent's sending to the end of the relay's branch. `None` if `leaf` cannot stand by.
    fn time_through(
        &self,
        leaf: NodeId,
        relay: NodeId,
        parent: NodeId,
        room: usize,
    ) -> Option<Time> {
        let network = self.families.network;
        let own_parent = self.parents[leaf as usize];
        let is_moved = own_parent != Some(parent);
        let is_child = own_parent == Some(relay);
        let to_serve = self.families.children[relay as usize].len() - usize::from(is_child);
        let is_stuck = is_moved && (room == 0 || !self.may_get(parent, leaf));
        if is_stuck || to_serve > self.limits.of(leaf) {
            return None;
        }

        let sending = if is_moved { network.send_time(parent) } else { Time::ZERO };
        let serving = self.families.time_to_serve(leaf, relay, is_child)?;
        Some(sending + arc_time(network, parent, leaf) + serving)
    }

    /// Whether the parent may take the child. Its standby must be able to serve the child too.
    fn may_get(&self, parent: NodeId, child: NodeId) -> bool {
        self.servers(parent).all(|server| self.families.network.graph().has_link(server, child))
    }

    fn room(&self, parent: NodeId) -> usize {
        let limit = self.servers(parent).map(|server| self.limits.of(server)).min().unwrap_or(0);
        limit.saturating_sub(self.families.children[parent as usize].len())
    }

    fn servers(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        [parent].into_iter().chain(self.standbys.get(&parent).copied())
    }

    fn hang(&mut self, node: NodeId, parent: NodeId) {
        if let Some(old) = self.parents[node as usize].replace(parent).filter(|&old| old != parent)
        {
            self.families.children[old as usize].retain(|&child| child != node);
            self.families.children[parent as usize].push(node);
        }
    }
}
