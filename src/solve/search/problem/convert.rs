//! Between plans over a network and trees of a problem.

use super::tree::{FeasibleTree, Tree};
use super::{Node, Problem};
use crate::model::{Network, NodeId, Parents, Plan};

/// The plan that the problem's `parents` stand for.
pub(crate) fn as_plan<'n>(network: &'n Network, problem: &Problem, parents: &[Node]) -> Plan<'n> {
    let head = parents.iter().position(|&parent| parent == problem.root).unwrap_or_default();
    let mut by_id = Parents::new(network.node_count(), problem.ids[head]);
    for (&id, &parent) in
        problem.ids.iter().zip(parents).filter(|&(_, &parent)| parent != problem.root)
    {
        by_id.set(id, problem.ids[parent]);
    }
    Plan::of_parents(network, problem.ids[head], by_id)
}

pub(crate) fn as_tree(problem: &Problem, plan: &Plan) -> Option<FeasibleTree> {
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
