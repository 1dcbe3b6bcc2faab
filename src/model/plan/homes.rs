//! Where each of today's nodes was in an earlier plan.

use super::{Earlier, Plan, Standbys};
use crate::model::network::{Network, NodeId};

pub(crate) struct Homes {
    /// For each node, its earlier parent and that parent's standby, as far as those are left.
    servers: Vec<[Option<NodeId>; 2]>,
    is_new: Vec<bool>,
    was_relay: Vec<bool>,
    was_standby: Vec<bool>,
    standbys: Standbys,
}

impl Homes {
    pub fn new(earlier: &Earlier, network: &Network) -> Homes {
        let today = |node: NodeId| earlier.today[node as usize];
        let standby_today = |relay| today(*earlier.plan.standbys.get(&relay)?);
        let size = network.node_count();
        let mut homes = Homes {
            servers: vec![[None; 2]; size],
            is_new: vec![true; size],
            was_relay: vec![false; size],
            was_standby: vec![false; size],
            standbys: Standbys::new(),
        };

        for (node, parent) in earlier.plan.links() {
            if let Some(node) = today(node) {
                homes.is_new[node as usize] = false;
                homes.servers[node as usize] = [today(parent), standby_today(parent)];
            }
            if let Some(parent) = today(parent) {
                homes.was_relay[parent as usize] = true;
            }
        }
        for &relay in earlier.plan.standbys.keys() {
            if let Some(standby) = standby_today(relay) {
                homes.was_standby[standby as usize] = true;
                homes.standbys.extend(today(relay).map(|relay| (relay, standby)));
            }
        }
        homes
    }

    /// The node's earlier parent and that parent's standby. A new node has neither.
    pub fn of(&self, node: NodeId) -> [Option<NodeId>; 2] {
        self.servers[node as usize]
    }

    /// The earlier head counts as a relay.
    pub fn was_relay(&self, node: NodeId) -> bool {
        self.was_relay[node as usize]
    }

    pub fn has_served(&self, node: NodeId) -> bool {
        self.was_relay(node) || self.was_standby[node as usize]
    }

    pub fn standby_of(&self, relay: NodeId) -> Option<NodeId> {
        self.standbys.get(&relay).copied()
    }

    /// How many nodes the plan takes from a home that is still there.
    pub fn moves_in(&self, plan: &Plan) -> usize {
        let has_moved = |&(node, parent): &(NodeId, NodeId)| {
            self.of(node) != [None; 2] && !self.of(node).contains(&Some(parent))
        };
        plan.links().filter(has_moved).count()
    }

    /// Whether a node that the earlier plan lacks hangs outside its own rack or site.
    pub fn has_new_stray(&self, plan: &Plan) -> bool {
        let site_of = |node| plan.network().site_of(node);
        plan.links()
            .any(|(node, parent)| self.is_new[node as usize] && site_of(node) != site_of(parent))
    }
}
