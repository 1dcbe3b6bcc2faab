//! The tree that would be the best if all nodes and links were alike, filled in input order.

use crate::solve::search::problem::capacity::Capacity;
use crate::solve::search::problem::tree::{FeasibleTree, Tree};
use crate::solve::search::problem::{Node, Problem};

/// `None` if the network lacks one of its links, or it breaks a limit.
pub(crate) fn tree(problem: &Problem) -> Option<FeasibleTree> {
    let head = problem.likely_head;
    let order: Vec<Node> =
        [head].into_iter().chain((0..problem.root).filter(|&node| node != head)).collect();
    let by_position =
        Capacity::new(problem.most_favourable(), order.len()).parents(order.len(), 0)?;
    let mut parents = vec![problem.root; problem.size()];
    for (&node, parent) in order.iter().zip(by_position).skip(1) {
        problem.weight(order[parent], node)?;
        parents[node] = order[parent];
    }
    FeasibleTree::measure(problem, Tree::new(parents))
}
