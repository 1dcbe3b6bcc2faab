//! The tree that tools which ignore latency build.

use crate::model::network::NodeId;
use crate::model::plan::{Parents, Plan};
use crate::model::time::Time;
use crate::solve::search::problem::Problem;
use crate::solve::search::problem::limits::Limits;
use crate::solve::search::problem::measure::{deepest, round_time};
use crate::solve::search::problem::tree::{FeasibleTree, Tree};

pub(crate) fn tree(problem: &Problem) -> Option<FeasibleTree> {
    let mut parents = vec![problem.root; problem.size()];
    for (parent, child) in links(0..problem.root, problem.likely_head, |node| problem.limits[node])?
    {
        problem.weight(parent, child)?;
        parents[child] = parent;
    }
    FeasibleTree::measure(problem, Tree::new(parents))
}

/// The round time of the plan's nodes in that tree, if there are fan-outs to fill and it is a plan.
pub(crate) fn time_in_file_order(plan: &Plan, limits: &Limits) -> Option<Time> {
    let network = Some(plan.network()).filter(|_| limits.has_fanouts())?;
    let filled = self::plan(plan, network.node_ids().filter(|&node| plan.includes(node)), limits)?;
    // With send times, the star is timed anyway.
    let least_depth = if network.has_send_times() { 2 } else { 0 };
    (least_depth..=limits.depth().unwrap_or(usize::MAX))
        .contains(&deepest(&filled).0)
        .then(|| round_time(&filled))
}

/// That tree for the `nodes` in their order, with the head of `other`, if the network has its links.
pub(crate) fn plan<'n>(
    other: &Plan<'n>,
    nodes: impl Iterator<Item = NodeId>,
    limits: &Limits,
) -> Option<Plan<'n>> {
    let (network, head) = (other.network(), other.head_id());
    let mut parents = Parents::new(network.node_count(), head);
    for (parent, child) in links(nodes, head, |node| limits.of(node))? {
        parents.set(child, parent);
    }
    let filled = Plan::of_parents(network, head, parents);
    network.graph().first_unlinked(|node| filled.parent_id(node)).is_none().then_some(filled)
}

/// Its links: row by row in input order, `head` first.
fn links<T: Copy + PartialEq>(
    nodes: impl Iterator<Item = T>,
    head: T,
    limit: impl Fn(T) -> usize,
) -> Option<Vec<(T, T)>> {
    let order: Vec<T> = [head].into_iter().chain(nodes.filter(|&node| node != head)).collect();
    let slots = order
        .iter()
        .enumerate()
        .flat_map(|(index, &parent)| std::iter::repeat_n((index, parent), limit(parent)));
    let links: Vec<_> = slots
        .zip(1..order.len())
        .take_while(|&((parent_index, _), index)| parent_index < index)
        .map(|((_, parent), index)| (parent, order[index]))
        .collect();
    (links.len() + 1 == order.len()).then_some(links)
}
