//! One host under two names in different inputs: `b` in one, and `b.example.org` in fping's output.

use std::collections::{HashMap, HashSet};

use crate::clustershell::{short_form, short_host_name};
use crate::model::{Network, NetworkBuilder, NodeId, Snapshot};

#[derive(Default)]
pub(super) struct Spellings {
    /// The nodes that fping's output names, and whether each sent pings there.
    pinged: HashMap<NodeId, bool>,
    /// The nodes with a domain whose input has their short name as another node.
    apart: HashSet<NodeId>,
}

impl Spellings {
    /// Notes an input whose node `n` is called `ids[n]`.
    pub fn add(&mut self, network: &Network, ids: &[NodeId], snapshot: &Snapshot) {
        if network.origin().has_only_round_trips {
            for &id in ids {
                self.pinged.entry(id).or_default();
            }
            network.graph().for_each_measurement(|(from, ..)| {
                self.pinged.insert(ids[from as usize], true);
            });
            for &(sender, ..) in &snapshot.lossy_lines {
                self.pinged.insert(sender, true);
            }
        }

        for (node, &id) in network.node_ids().zip(ids) {
            let name = network.name(node);
            if short_form(&name).is_some_and(|short| network.find(short).is_some()) {
                self.apart.insert(id);
            }
        }
    }

    /// Each node that takes another's name, and that other. The name that clush has for a sender wins,
    /// and otherwise the short one. A short name that two full names could mean is left alone.
    pub fn namesakes(&self, nodes: &NetworkBuilder) -> HashMap<NodeId, NodeId> {
        let mut namesakes = HashMap::new();
        if self.pinged.is_empty() {
            return namesakes;
        }

        let mut full_names = HashMap::<_, Vec<_>>::new();
        for node in 0..nodes.node_count() as NodeId {
            let short = short_host_name(nodes.name(node)).and_then(|short| nodes.find(short));
            if let Some(short) = short.filter(|&short| short != node) {
                full_names.entry(short).or_default().push(node);
            }
        }

        for (short, candidates) in full_names {
            let [full] = candidates[..] else { continue };
            if self.apart.contains(&full) {
                continue;
            }
            let (lost, kept) = match [short, full].map(|node| self.pinged.get(&node)) {
                [None, None] => continue,
                [Some(false), Some(true) | None] => (short, full),
                _ => (full, short),
            };
            namesakes.insert(lost, kept);
        }
        namesakes
    }
}

/// Finds the node that an error from ssh is about, which may have another spelling there.
pub(super) struct HostFinder<'a> {
    nodes: &'a NetworkBuilder,
    by_short_name: HashMap<&'a str, Vec<NodeId>>,
}

impl<'a> HostFinder<'a> {
    pub fn new(nodes: &'a NetworkBuilder) -> HostFinder<'a> {
        let mut by_short_name = HashMap::<_, Vec<_>>::new();
        for node in 0..nodes.node_count() as NodeId {
            let name = nodes.name(node);
            by_short_name.entry(short_form(name).unwrap_or(name)).or_default().push(node);
        }
        HostFinder { nodes, by_short_name }
    }

    /// A short name and a full one find each other, unless two hosts could be meant.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        if let Some(node) = self.nodes.find(name) {
            return Some(node);
        }
        let short = short_form(name).unwrap_or(name);
        let [only] = self.by_short_name.get(short)?[..] else { return None };
        (name == short || self.nodes.name(only) == short).then_some(only)
    }
}
