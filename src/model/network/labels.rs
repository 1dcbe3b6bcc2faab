//! The labels that some formats give to nodes, to be shown beside their names.

use std::collections::{BTreeMap, BTreeSet};

use super::{NodeId, canonical};

#[derive(Clone, Default)]
pub(super) struct Labels {
    by_node: BTreeMap<NodeId, String>,
    by_label: BTreeSet<(String, NodeId)>,
}

impl Labels {
    /// The node must have no label yet.
    pub fn insert(&mut self, node: NodeId, label: &str) {
        self.by_node.insert(node, label.to_owned());
        self.insert_alias(node, label);
    }

    /// Adds a label that finds the node but is not shown.
    pub fn insert_alias(&mut self, node: NodeId, alias: &str) {
        self.by_label.insert((canonical(alias).into_owned(), node));
    }

    /// Takes the labels of `other`, whose node `n` is here called `ids[n]`. Those that are here
    /// already keep their meaning.
    pub fn merge(&mut self, other: &Labels, ids: &[NodeId]) {
        for (&node, label) in &other.by_node {
            self.by_node.entry(ids[node as usize]).or_insert_with(|| label.clone());
        }
        let new = other.by_label.iter().filter(|(label, _)| self.nodes_with(label).is_empty());
        let new: Vec<_> = new.map(|(label, node)| (label.clone(), ids[*node as usize])).collect();
        self.by_label.extend(new);
    }

    pub fn get(&self, node: NodeId) -> Option<&str> {
        self.by_node.get(&node).map(String::as_str)
    }

    /// The nodes that have this label, in input order.
    pub fn nodes_with(&self, label: &str) -> Vec<NodeId> {
        let label = canonical(label).into_owned();
        let range = (label.clone(), 0)..=(label, NodeId::MAX);
        self.by_label.range(range).map(|&(_, node)| node).collect()
    }
}
