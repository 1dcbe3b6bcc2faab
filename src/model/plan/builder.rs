//! A user's own plan, and the checks that make it a [`Plan`].

use std::iter::successors;

use super::{Parents, Plan, Standbys};
use crate::model::network::{LinkRule, Network, NodeId};
use crate::support::{Buffer, Error, ErrorKind, Result, route};

pub(crate) struct PlanBuilder<'n> {
    network: &'n Network,
    head: Option<NodeId>,
    parents: Parents,
    /// As the user gave them. Only a check under `standby` looks at them.
    pub standbys: Standbys,
}

/// Why the entries are not a plan.
pub(crate) struct Defect {
    pub error: Error,
    /// The node whose entry is to blame.
    pub node: Option<NodeId>,
}

pub(crate) fn invalid_plan(message: String) -> Error {
    Error::new(ErrorKind::InvalidPlan, message)
}

impl<'n> PlanBuilder<'n> {
    pub fn new(network: &'n Network) -> PlanBuilder<'n> {
        PlanBuilder {
            network,
            head: None,
            parents: Parents(Buffer::zeroed(network.node_count())),
            standbys: Standbys::new(),
        }
    }

    pub fn find(&self, name: &str) -> Result<NodeId> {
        self.network
            .find(name)
            .ok_or_else(|| self.network.unknown_name(ErrorKind::InvalidPlan, name))
    }

    /// Enters `node` under `parent`, or as the head.
    pub fn add(&mut self, node: NodeId, parent: Option<NodeId>) -> Result<()> {
        let shown = |node| self.network.shown(node);
        if self.parents.get(node).is_some() {
            let message = format!("expected each node once, found {} repeated", shown(node));
            return Err(invalid_plan(message));
        }

        match (parent, self.head) {
            (None, Some(head)) => {
                let (first, second) = (shown(head), shown(node));
                return Err(invalid_plan(format!(
                    "expected one head, found that both {first} and {second} have no parent"
                )));
            }
            (None, None) => self.head = Some(node),
            (Some(parent), _) if parent == node => {
                let help = "the head's parent is left empty";
                return Err(self.cycle_error(&[node, node]).with_help(help));
            }
            _ => {}
        }

        self.parents.set(node, parent.unwrap_or(node));
        Ok(())
    }

    /// O(links).
    pub fn finish(mut self) -> Result<Plan<'n>, Defect> {
        let network = self.network;
        self.find_cycle()?;

        // The head needs no entry of its own.
        let unlisted_parent = || {
            let mut parents = network.node_ids().filter_map(|node| self.parents.get(node));
            parents.find(|&parent| self.parents.get(parent).is_none())
        };
        let Some(head) = self.head.or_else(unlisted_parent) else {
            let error = invalid_plan("expected a plan, found no nodes".to_owned());
            return Err(Defect { error, node: None });
        };
        self.parents.set(head, head);
        let plan =
            Plan { standbys: self.standbys, ..Plan::of_parents(network, head, self.parents) };

        let lacks_parent = |node| plan.parent_id(node).is_some_and(|parent| !plan.includes(parent));
        if network.node_ids().any(lacks_parent)
            || network.graph().has_link_out(|node| plan.includes(node))
        {
            return Err(Defect { error: plan.missing_nodes_error(), node: None });
        }

        let unlinked = network.graph().first_unlinked(|node| plan.parent_id(node));
        match unlinked.and_then(|node| Some((plan.parent_id(node)?, node))) {
            Some((parent, node)) => {
                Err(Defect { error: no_link_error(network, parent, node), node: Some(node) })
            }
            None => Ok(plan),
        }
    }

    fn find_cycle(&self) -> Result<(), Defect> {
        let mut first_reached_from = vec![None; self.network.node_count()];
        for start in self.network.node_ids() {
            for node in successors(Some(start), |&node| self.parent_of(node)) {
                match first_reached_from[node as usize] {
                    None => first_reached_from[node as usize] = Some(start),
                    Some(walk) if walk != start => break,
                    Some(_) => {
                        let error = self.cycle_error(&self.cycle_through(node));
                        return Err(Defect { error, node: Some(node) });
                    }
                }
            }
        }
        Ok(())
    }

    /// The cycle that `start` is on, from `start` back to itself. Each node is the parent of
    /// the next.
    fn cycle_through(&self, start: NodeId) -> Vec<NodeId> {
        let ancestors = successors(self.parent_of(start), |&node| self.parent_of(node));
        let mut cycle = vec![start];
        cycle.extend(ancestors.take_while(|&node| node != start));
        cycle.push(start);
        cycle.reverse();
        cycle
    }

    /// `None` for the head, and for a node that has no entry.
    fn parent_of(&self, node: NodeId) -> Option<NodeId> {
        self.parents.get(node).filter(|&parent| parent != node)
    }

    fn cycle_error(&self, cycle: &[NodeId]) -> Error {
        let cycle = route(cycle, |&node| self.network.shown(node));
        invalid_plan(format!(
            "expected a tree, found a cycle in which each node is the parent of the next: {cycle}"
        ))
    }
}

fn no_link_error(network: &Network, parent: NodeId, node: NodeId) -> Error {
    let (parent, node) = (network.shown(parent), network.shown(node));
    let error = invalid_plan(format!(
        "{parent} cannot be the parent of {node}: there is no link from {parent} to {node}"
    ));

    if network.origin().dropped_links > Some(0) {
        error.with_help("it may be one of the doubtful links that `--drop-doubtful` left out")
    } else if network.graph().rule() != LinkRule::Either {
        error.with_help("if only one of them lists the other, `--links either` allows the link")
    } else {
        error
    }
}

impl<'n> Plan<'n> {
    /// A plan of your own, from a `(node, parent)` pair of names for each node but the head.
    /// It may leave out only nodes that the head cannot reach.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidPlan`] for a missing, unknown or repeated node, a link that does not
    /// exist, or a cycle.
    pub fn new<S: AsRef<str>>(
        network: &'n Network,
        head: &str,
        parents: impl IntoIterator<Item = (S, S)>,
    ) -> Result<Plan<'n>> {
        let mut builder = PlanBuilder::new(network);
        builder.add(builder.find(head)?, None)?;
        for (node, parent) in parents {
            builder.add(builder.find(node.as_ref())?, Some(builder.find(parent.as_ref())?))?;
        }
        builder.finish().map_err(|defect| defect.error)
    }

    pub(crate) fn missing_nodes_error(&self) -> Error {
        invalid_plan(format!("the plan is missing {}", self.list_left_out()))
    }
}
