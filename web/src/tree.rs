//! A user's own tree, and its text in a link.
//!
//! The text has every node's parent, so a link keeps its tree even if a later release finds another best
//! plan. It lists positions with dots between them. `3x40` is forty of 3, and `-` is a node out of reach.

use std::collections::HashSet;

use itertools::Itertools;
use spamway::{Outcome, Round};

#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    /// The head is its own parent.
    pub parents: Vec<Option<usize>>,
}

impl Tree {
    pub fn best_of(outcome: &Outcome) -> Tree {
        let mut parents = vec![None; outcome.network().node_count()];
        for node in Round::play(outcome.solution().plan()).nodes() {
            parents[node.index()] = Some(node.parent().unwrap_or(node).index());
        }
        Tree { parents }
    }

    /// `None` unless the `text` is a tree of that many nodes.
    pub fn parse(text: &str, node_count: usize) -> Option<Tree> {
        let mut parents = Vec::new();
        for run in text.split('.') {
            let (parent, count) = run.split_once('x').unwrap_or((run, "1"));
            let parent = if parent == "-" { None } else { Some(parent.parse().ok()?) };
            let count = count.parse().ok().filter(|&count| count <= node_count - parents.len())?;
            parents.extend(std::iter::repeat_n(parent, count));
        }
        (parents.len() == node_count).then_some(Tree { parents })
    }

    pub fn text(&self) -> String {
        let run = |(count, parent): (usize, &Option<usize>)| {
            let parent = parent.map_or("-".to_owned(), |parent| parent.to_string());
            if count == 1 { parent } else { format!("{parent}x{count}") }
        };
        self.parents.iter().dedup_with_count().map(run).join(".")
    }

    pub fn with_parent(&self, node: usize, parent: usize) -> Tree {
        let mut tree = self.clone();
        tree.parents[node] = Some(parent);
        tree
    }

    /// The nodes that have another parent in the `other` tree.
    pub fn moved_from(&self, other: &Tree) -> HashSet<usize> {
        self.parents.iter().zip(&other.parents).positions(|(own, other)| own != other).collect()
    }
}
