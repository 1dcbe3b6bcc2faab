//! Saying that there is no plan, or only that none was found.

use super::Limits;
use super::bounds::obstacles::{self, Obstacle};
use super::construct::greedy::GreedyTree;
use super::effort::Stop;
use super::problem::{Node, Problem};
use crate::model::network::Network;
use crate::support::error::{Error, ErrorKind};
use crate::support::text::{counted, first_few};

/// The problem must have no depth limit.
pub(super) fn find_obstacle(problem: &Problem, stop: Stop) -> Obstacle {
    match GreedyTree::grow(problem) {
        Ok(greedy) => obstacles::find(problem, &greedy.tree, &mut stop.after(100_000_000))
            .unwrap_or(Obstacle::Exhausted),
        Err(node) => Obstacle::CutOff(node),
    }
}

pub(super) fn exists(limits: &Limits, reason: String) -> Error {
    Error::new(
        ErrorKind::NoPlanExists,
        format!("no plan exists within {}: {reason}", limits.name()),
    )
}

pub(super) fn reason(network: &Network, problem: &Problem, obstacle: Obstacle) -> String {
    let shown = |node: Node| network.shown(problem.ids[node]);
    match obstacle {
        Obstacle::CutOff(node) => {
            format!("every route to {} passes a node that may have no children", shown(node))
        }
        Obstacle::Bottleneck(node, parts) => {
            format!(
                "{} is the only way to {} of the network, and its fan-out is {}",
                shown(node),
                counted(parts, "part"),
                problem.limits[node]
            )
        }
        Obstacle::TooFewSlots { children, parents } => {
            too_few_slots(problem, children, parents, shown)
        }
        Obstacle::Exhausted => "every tree was ruled out".to_owned(),
    }
}

fn too_few_slots(
    problem: &Problem,
    children: Vec<Node>,
    mut parents: Vec<Node>,
    shown: impl Fn(Node) -> String,
) -> String {
    let names = |mut nodes: Vec<Node>| {
        nodes.sort_unstable();
        first_few(nodes.iter().map(|&node| shown(node)), nodes.len())
    };
    let heads = parents.extract_if(.., |&mut node| node == problem.root).count();
    let slots: usize = parents.iter().map(|&node| problem.limits[node]).sum();
    if slots == 0 {
        let but = if heads > 0 { ", and only one can be the head" } else { "" };
        return format!("no node that may have children links to {}{but}", names(children));
    }
    let besides = if heads > 0 { " besides the head" } else { "" };
    let count = counted(children.len() - heads, "node");
    format!("{count}{besides} can only be under {}, with room for {slots} in all", names(parents))
}

pub(super) fn found(limits: &Limits) -> Error {
    Error::new(
        ErrorKind::NoPlanFound,
        format!(
            "no plan was found within {}, but it is not proved that there is none",
            limits.name()
        ),
    )
    .with_help("search for longer with `--time-limit SECONDS`, or try another `--seed`")
}
