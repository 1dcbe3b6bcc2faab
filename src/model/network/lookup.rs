//! Finding the node that a user means.

use std::collections::BinaryHeap;

use super::{Names, Network, NodeId};
use crate::support::error::{Error, ErrorKind};
use crate::support::text::{first_few, quoted};

impl Network {
    pub(crate) fn find(&self, name: &str) -> Option<NodeId> {
        self.names.find(name)
    }

    /// The node with that name or, failing that, those with that label.
    pub(crate) fn candidates_for(&self, name: &str) -> Vec<NodeId> {
        self.find(name).map_or_else(|| self.labels.nodes_with(name), |node| vec![node])
    }

    /// The node with that name or, failing that, the only one with that label.
    pub(crate) fn find_by_name_or_label(&self, name: &str) -> Result<NodeId, Error> {
        let labelled = self.candidates_for(name);
        match labelled[..] {
            [] => Err(self.unknown_name(ErrorKind::Input, name)),
            [node] => Ok(node),
            _ => {
                let ids = first_few(
                    labelled.iter().map(|&node| quoted(&self.name(node))),
                    labelled.len(),
                );
                let message =
                    format!("expected one node called {}, found {}", quoted(name), labelled.len());
                Err(Error::input(message).with_help(format!("give its id: {ids}")))
            }
        }
    }

    pub(crate) fn unknown_name(&self, kind: ErrorKind, name: &str) -> Error {
        let help = match *self.names {
            Names::Contest(count) => format!("the nodes are Z0 to Z{}", count - 1),
            Names::Given(_) => format!("the nearest name is {}", self.nearest_names(name, 1)),
        };
        Error::new(
            kind,
            format!("expected a node of the network, found the unknown name {}", quoted(name)),
        )
        .with_help(help)
    }

    /// A name that contains the wanted one wins, as `us-east-1` should find `Virginia us-east-1`.
    pub(crate) fn nearest_names(&self, wanted: &str, count: usize) -> String {
        // Comparing is quadratic in the length.
        let folded =
            |name: &str| name.chars().take(100).flat_map(char::to_lowercase).collect::<String>();
        let wanted = folded(wanted);
        let distance = |name: &str| {
            let name = folded(name);
            (!name.contains(&wanted), strsim::osa_distance(&wanted, &name))
        };
        let ranked = |node| {
            let by_name = distance(&self.name(node));
            (self.labels.get(node).map_or(by_name, |label| distance(label).min(by_name)), node)
        };
        let mut nearest = BinaryHeap::new();
        for node in self.node_ids() {
            nearest.push(ranked(node));
            if nearest.len() > count {
                nearest.pop();
            }
        }
        let count = nearest.len();
        first_few(
            nearest
                .into_sorted_vec()
                .into_iter()
                .map(|(_, node)| format!("`{}`", self.shown(node))),
            count,
        )
    }
}
