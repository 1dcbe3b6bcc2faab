//! Between plans over a network and trees of a problem.

use super::Limits;
use super::construct::file_order;
use super::problem::{Node, Problem};
use super::tree::{FeasibleTree, Tree};
use crate::model::network::{Network, NodeId};
use crate::model::plan::{Parents, Plan};
use crate::model::time::Time;

/// The plan that the problem's `parents` stand for, and its exact round time.
pub(super) fn as_plan<'n>(
    network: &'n Network,
    problem: &Problem,
    parents: &[Node],
) -> (Plan<'n>, Time) {
    let order = parents_first(parents);
    let head = problem.ids[order[0]];
    let link_to = |&node: &Node| (problem.ids[parents[node]], problem.ids[node]);
    let links: Vec<_> = order[1..].iter().map(link_to).collect();
    let mut parents = Parents::new(network.node_count(), head);
    for &(parent, child) in &links {
        parents.set(child, parent);
    }
    (Plan::of_parents(network, head, parents), round_time(network, &links))
}

/// Every node but the root, each after its parent.
fn parents_first(parents: &[Node]) -> Vec<Node> {
    let root = parents.len() - 1;
    let (mut order, mut is_listed) = (Vec::with_capacity(root), vec![false; root]);
    for mut node in 0..root {
        let start = order.len();
        while node != root && !std::mem::replace(&mut is_listed[node], true) {
            order.push(node);
            node = parents[node];
        }
        order[start..].reverse();
    }
    order
}

/// The round time of the plan's nodes in a tree filled in file order, if the network has its links.
pub(super) fn time_in_file_order(plan: &Plan, limits: &Limits) -> Option<Time> {
    let network = plan.network();
    let nodes = network.node_ids().filter(|&node| plan.includes(node));
    let links = file_order::links(nodes, plan.head_id(), |node| limits.of(node))?;
    // Parents come in order, so going back through the links meets each of the last node's ancestors.
    let (mut ancestor, mut depth) = (links.last().map(|&(_, child)| child), 0);
    for &(parent, child) in links.iter().rev() {
        if ancestor == Some(child) {
            (ancestor, depth) = (Some(parent), depth + 1);
        }
    }
    let is_too_deep = limits.depth().is_some_and(|limit| depth > limit);
    (!is_too_deep && network.graph().has_links(&links)).then(|| round_time(network, &links))
}

pub(super) fn as_tree(problem: &Problem, plan: &Plan) -> Option<FeasibleTree> {
    let node_of = |id: NodeId| {
        if problem.ids.get(id as usize) == Some(&id) {
            Some(id as Node)
        } else {
            problem.ids.binary_search(&id).ok()
        }
    };
    let parent_of = |&id: &NodeId| match plan.parent_id(id) {
        Some(parent) => node_of(parent),
        None => plan.includes(id).then_some(problem.root),
    };
    let parents =
        problem.ids.iter().map(parent_of).chain([Some(problem.root)]).collect::<Option<_>>()?;
    FeasibleTree::measure(problem, Tree::new(parents))
}

pub(super) fn tree_in_file_order(problem: &Problem) -> Option<FeasibleTree> {
    let mut parents = vec![problem.root; problem.size()];
    for (parent, child) in
        file_order::links(0..problem.root, problem.likely_head, |node| problem.limits[node])?
    {
        problem.weight(parent, child)?;
        parents[child] = parent;
    }
    FeasibleTree::measure(problem, Tree::new(parents))
}

pub(super) fn arc_time(network: &Network, parent: NodeId, child: NodeId) -> Time {
    network.lag(parent) + network.graph().trip(parent, child).total() + network.lag(child)
}

/// `links` has each parent's own link before those to its children.
fn round_time(network: &Network, links: &[(NodeId, NodeId)]) -> Time {
    let mut times = vec![Time::ZERO; network.node_count()];
    for &(parent, child) in links {
        times[child as usize] = times[parent as usize] + arc_time(network, parent, child);
    }
    times.into_iter().max().unwrap_or_default()
}
