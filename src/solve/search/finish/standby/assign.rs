//! Choosing a standby for each relay of a plan, from the head down.

use std::collections::{HashSet, VecDeque};

use crate::model::loss::time_below;
use crate::model::network::{Network, NodeId};
use crate::model::plan::{Parents, Plan, Standbys};
use crate::model::round::Round;
use crate::model::time::Time;
use crate::solve::search::problem::limits::Limits;
use crate::solve::search::problem::measure::arc_time;
use crate::solve::search::tuning::STANDBYS_TRIED;

pub(super) struct Assignment<'a, 'n> {
    network: &'n Network,
    limits: &'a Limits<'a>,
    head: NodeId,
    parents: Parents,
    children: Vec<Vec<NodeId>>,
    /// As in the plan before any leaf was moved.
    times_below: Vec<Time>,
    standbys: Standbys,
    is_standby: Vec<bool>,
}

impl<'a, 'n> Assignment<'a, 'n> {
    pub fn new(plan: &Plan<'n>, limits: &'a Limits<'a>) -> Self {
        let (network, head, size) = (plan.network(), plan.head_id(), plan.network().node_count());
        let (mut parents, mut children) = (Parents::new(size, head), vec![Vec::new(); size]);
        let mut times_below = vec![Time::ZERO; size];
        for node in Round::play(plan).nodes() {
            times_below[node.id as usize] = time_below(node);
            if let Some(parent) = node.parent() {
                parents.set(node.id, parent.id);
                children[parent.id as usize].push(node.id);
            }
        }
        let (standbys, is_standby) = (Standbys::new(), vec![false; size]);
        Assignment { network, limits, head, parents, children, times_below, standbys, is_standby }
    }

    /// Leaves are moved to stand beside relays, and a relay that can get no standby gives its
    /// children to its parent. The error is a relay for which neither works.
    pub fn with_moves(mut self) -> Result<Plan<'n>, NodeId> {
        let mut waiting = VecDeque::from(self.children[self.head as usize].clone());
        while let Some(relay) = waiting.pop_front() {
            if self.is_leaf(relay) {
                continue;
            }
            let (parent, below) = (self.parent(relay), self.children[relay as usize].clone());
            match self.best_of(self.leaves_near(relay), relay) {
                Some(standby) => {
                    self.hang(standby, parent);
                    self.pair(relay, standby);
                }
                None if self.may_take_over(parent, relay) => {
                    for &child in &below {
                        self.hang(child, parent);
                    }
                }
                None => return Err(relay),
            }
            waiting.extend(below);
        }
        Ok(self.into_plan())
    }

    /// Nothing is moved. The `given` pairs stand where they can. The error is a relay with no standby.
    pub fn without_moves(mut self, given: &Standbys) -> Result<Plan<'n>, NodeId> {
        for (&relay, &standby) in given {
            let is_beside =
                relay != self.head && self.parents.get(relay) == self.parents.get(standby);
            if is_beside
                && !self.is_leaf(relay)
                && self.best_of([standby].into_iter(), relay).is_some()
            {
                self.pair(relay, standby);
            }
        }
        for relay in self.network.node_ids() {
            if relay != self.head && !self.is_leaf(relay) && !self.standbys.contains_key(&relay) {
                let siblings = self.children[self.parent(relay) as usize].iter().copied();
                let standby = self.best_of(siblings, relay).ok_or(relay)?;
                self.pair(relay, standby);
            }
        }
        Ok(self.into_plan())
    }

    /// The relay's siblings, its own branch, its site, and then the rest of a small network.
    fn leaves_near(&self, relay: NodeId) -> impl Iterator<Item = NodeId> {
        let mut waiting = VecDeque::from([relay]);
        let below = std::iter::from_fn(move || {
            let node = waiting.pop_front()?;
            waiting.extend(
                self.children[node as usize]
                    .iter()
                    .take(STANDBYS_TRIED.saturating_sub(waiting.len())),
            );
            Some(node)
        });
        let siblings = self.children[self.parent(relay) as usize].iter().copied();
        let is_small = self.network.node_count() <= 4 * STANDBYS_TRIED;
        let others = self.network.node_ids().take_while(move |_| is_small);
        let sites = self.network.graph().sites();
        let at_site = sites.map_or(&[][..], |sites| sites.hosts_at(sites.site_of(relay)));
        // Relays come first at a site, so leaves are soonest found from its end.
        let at_site = at_site.iter().rev().copied().filter(|&node| self.is_free(node));
        let below = below.filter(|&node| self.is_leaf(node));
        siblings.chain(below.take(STANDBYS_TRIED)).chain(at_site.take(STANDBYS_TRIED)).chain(others)
    }

    /// The free leaf among `nodes` through which the relay's branch would answer soonest.
    fn best_of(&self, nodes: impl Iterator<Item = NodeId>, relay: NodeId) -> Option<NodeId> {
        let (network, parent) = (self.network, self.parent(relay));
        // Of hosts that are alike, and as far from their place, one will do.
        let mut seen = HashSet::new();
        let is_new = |&node: &NodeId| {
            let place = [parent, relay].map(|other| self.parent(node) == other);
            seen.insert((
                network.measured_as(node),
                network.lag(node),
                network.send_time(node),
                self.limits.of(node),
                place,
            ))
        };
        let timed = nodes
            .filter(|&node| self.is_free(node))
            .filter(is_new)
            .filter_map(|node| Some((self.time_through(node, relay)?, node)));
        timed.min_by_key(|&(time, _)| time).map(|(_, node)| node)
    }

    /// From the parent's sending to the end of the relay's branch. `None` if `standby` cannot serve it.
    fn time_through(&self, standby: NodeId, relay: NodeId) -> Option<Time> {
        let (network, parent) = (self.network, self.parent(relay));
        let is_moved = self.parent(standby) != parent;
        let has_place = !is_moved || (self.room(parent) > 0 && self.may_get(parent, standby));
        let children =
            self.children[relay as usize].iter().copied().filter(|&child| child != standby);
        let count = children.clone().count();
        (has_place && count <= self.limits.of(standby)).then_some(())?;
        let mut latest = Time::ZERO;
        for child in children {
            network.graph().has_link(standby, child).then_some(())?;
            latest =
                latest.max(arc_time(network, standby, child) + self.times_below[child as usize]);
        }
        let sending = network.send_time(parent).times(is_moved.into())
            + network.send_time(standby).times(count);
        Some(arc_time(network, parent, standby) + sending + latest)
    }

    fn may_take_over(&self, parent: NodeId, relay: NodeId) -> bool {
        let children = &self.children[relay as usize];
        children.len() <= self.room(parent)
            && children.iter().all(|&child| self.may_get(parent, child))
    }

    /// A parent's standby must be able to serve whatever the parent gets.
    fn may_get(&self, parent: NodeId, child: NodeId) -> bool {
        self.servers(parent).all(|server| self.network.graph().has_link(server, child))
    }

    fn room(&self, parent: NodeId) -> usize {
        let limit = self.servers(parent).map(|server| self.limits.of(server)).min().unwrap_or(0);
        limit.saturating_sub(self.children[parent as usize].len())
    }

    fn servers(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        [parent].into_iter().chain(self.standbys.get(&parent).copied())
    }

    fn parent(&self, node: NodeId) -> NodeId {
        self.parents.get(node).unwrap_or(node)
    }

    /// Whether the node is a leaf of the plan that stands by for no relay yet.
    fn is_free(&self, node: NodeId) -> bool {
        node != self.head
            && self.parents.get(node).is_some()
            && self.is_leaf(node)
            && !self.is_standby[node as usize]
    }

    fn is_leaf(&self, node: NodeId) -> bool {
        self.children[node as usize].is_empty()
    }

    fn hang(&mut self, node: NodeId, parent: NodeId) {
        let old = self.parent(node);
        self.children[old as usize].retain(|&child| child != node);
        self.children[parent as usize].push(node);
        self.parents.set(node, parent);
    }

    fn pair(&mut self, relay: NodeId, standby: NodeId) {
        self.standbys.insert(relay, standby);
        self.is_standby[standby as usize] = true;
    }

    fn into_plan(mut self) -> Plan<'n> {
        // A relay may have given its last child to stand by.
        self.standbys.retain(|&relay, _| !self.children[relay as usize].is_empty());
        let mut plan = Plan::of_parents(self.network, self.head, self.parents);
        plan.standbys = self.standbys;
        plan
    }
}
