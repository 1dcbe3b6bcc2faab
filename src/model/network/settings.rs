//! What an input says of single nodes, which takes the place of what is common to all.

use std::collections::BTreeMap;

use super::NodeId;
use crate::model::time::Time;

/// What is said of one node.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct NodeSettings {
    pub lag: Option<Time>,
    pub send_time: Option<Time>,
    pub fanout: Option<u32>,
    /// The node can be asked, but it may have children only as the head.
    pub may_not_relay: bool,
    /// The node failed too often to relay. Unlike `may_not_relay`, this ban may be lifted.
    pub is_failing: bool,
}

impl NodeSettings {
    const NONE: NodeSettings = NodeSettings {
        lag: None,
        send_time: None,
        fanout: None,
        may_not_relay: false,
        is_failing: false,
    };
    pub const LEAF: NodeSettings = NodeSettings { may_not_relay: true, ..NodeSettings::NONE };
    pub const FAILING: NodeSettings = NodeSettings { is_failing: true, ..NodeSettings::NONE };
}

/// For each common setting, whether some node has no value of its own.
#[derive(Clone, Copy)]
pub(crate) struct TakesCommon {
    pub lag: bool,
    pub send_time: bool,
    pub fanout: bool,
}

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub lags: BTreeMap<NodeId, Time>,
    pub send_times: BTreeMap<NodeId, Time>,
    pub fanouts: BTreeMap<NodeId, u32>,
    pub non_relays: Flags,
    /// The nodes that are banned from relaying because they are failing.
    pub failing: Flags,
    pub common_lag: Time,
    pub common_send_time: Time,
}

impl Settings {
    /// What `own` leaves out stays as it is.
    pub fn set(&mut self, node: NodeId, own: NodeSettings) {
        if let Some(lag) = own.lag {
            self.lags.insert(node, lag);
        }
        if let Some(time) = own.send_time {
            self.send_times.insert(node, time);
        }
        if let Some(limit) = own.fanout {
            self.fanouts.insert(node, limit);
        }
        if own.may_not_relay {
            self.non_relays.insert(node);
        }
        if own.is_failing {
            self.failing.insert(node);
        }
    }

    pub fn can_relay(&self, node: NodeId) -> bool {
        !self.non_relays.contains(node) && !self.failing.contains(node)
    }

    pub fn own(&self, node: NodeId) -> NodeSettings {
        NodeSettings {
            lag: self.lags.get(&node).copied(),
            send_time: self.send_times.get(&node).copied(),
            fanout: self.fanouts.get(&node).copied(),
            may_not_relay: self.non_relays.contains(node),
            is_failing: self.failing.contains(node),
        }
    }

    pub fn send_time(&self, node: NodeId) -> Time {
        self.send_times.get(&node).copied().unwrap_or(self.common_send_time)
    }

    /// Whether one of that many nodes has a send time.
    pub fn has_send_times(&self, node_count: usize) -> bool {
        (self.common_send_time > Time::ZERO && self.send_times.len() < node_count)
            || self.send_times.values().any(|&time| time > Time::ZERO)
    }
}

/// A set of nodes, as a flag for each. It ends at the last node that is in the set.
#[derive(Clone, Default)]
pub(super) struct Flags(Vec<bool>);

impl Flags {
    fn insert(&mut self, node: NodeId) {
        self.0.resize(self.0.len().max(node as usize + 1), false);
        self.0[node as usize] = true;
    }

    pub fn contains(&self, node: NodeId) -> bool {
        self.0.get(node as usize) == Some(&true)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeId> {
        (0..self.0.len() as NodeId).filter(|&node| self.contains(node))
    }
}

impl FromIterator<NodeId> for Flags {
    fn from_iter<I: IntoIterator<Item = NodeId>>(nodes: I) -> Flags {
        let mut flags = Flags::default();
        for node in nodes {
            flags.insert(node);
        }
        flags
    }
}
