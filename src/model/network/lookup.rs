//! Finding the node that a user means.

use itertools::Itertools;

use super::{Names, Network, NodeId};
use crate::support::{Error, ErrorKind, Result, first_few, quoted};

impl Network {
    pub(crate) fn find(&self, name: &str) -> Option<NodeId> {
        self.names.find(name)
    }

    /// The node with that name or, failing that, those with that label.
    pub(crate) fn candidates_for(&self, name: &str) -> Vec<NodeId> {
        self.find(name).map_or_else(|| self.labels.nodes_with(name), |node| vec![node])
    }

    /// The node with that name or, failing that, the only one with that label.
    pub(crate) fn find_by_name_or_label(&self, name: &str) -> Result<NodeId> {
        let labelled = self.candidates_for(name);
        match labelled[..] {
            [] => Err(self.unknown_name(ErrorKind::Input, name)),
            [node] => Ok(node),
            _ => {
                let ids = first_few(labelled.iter().map(|&node| quoted(&self.name(node))));
                let expected = format!("one node called {}", quoted(name));
                let help = format!("give its id: {ids}");
                Err(Error::expected(expected, labelled.len()).with_help(help))
            }
        }
    }

    pub(crate) fn find_head(&self, name: &str) -> Result<NodeId> {
        if !self.candidates_for(name).is_empty() {
            return self.find_by_name_or_label(name).map_err(Error::of_setting);
        }

        let (nodes, remedy) = match self.sites {
            Some(_) => ("hosts", "add the head to the file of hosts, with its site"),
            None => ("nodes", "the head must be measured like any other node"),
        };
        let message = format!("expected the head among the {nodes}, found no {}", quoted(name));
        let help = self.suggestion_for(name).unwrap_or_else(|| remedy.to_owned());
        Err(Error::setting(message).with_help(help))
    }

    pub(crate) fn unknown_name(&self, kind: ErrorKind, name: &str) -> Error {
        let message =
            format!("expected a node of the network, found the unknown name {}", quoted(name));
        let error = Error::new(kind, message);
        match self.suggestion_for(name) {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    /// What may have been meant by an unknown name, unless no name is like it.
    fn suggestion_for(&self, wanted: &str) -> Option<String> {
        if let Names::Contest(count) = *self.names {
            return Some(format!("the nodes are Z0 to Z{}", count - 1));
        }

        let short = wanted.split('.').next().filter(|&short| self.find(short).is_some());
        let ((is_apart, edits), node) = self.nearest(short.unwrap_or(wanted), 1).pop()?;
        (!is_apart || 3 * edits <= wanted.chars().count())
            .then(|| format!("the nearest name is `{}`", self.shown(node)))
    }

    pub(crate) fn nearest_names(&self, wanted: &str, count: usize) -> String {
        let nearest = self.nearest(wanted, count);
        first_few(nearest.iter().map(|&(_, node)| format!("`{}`", self.shown(node))))
    }

    /// The nearest nodes, each with whether its name lacks the wanted name, and the edits between
    /// the two. A name that contains the wanted name wins, as `us-east-1` should find
    /// `Virginia us-east-1`.
    fn nearest(&self, wanted: &str, count: usize) -> Vec<((bool, usize), NodeId)> {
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

        self.node_ids().map(ranked).k_smallest(count).collect()
    }
}
