//! A first plan where no node may have two children: one path through every node.
//!
//! The path always goes on to the neighbour that has the fewest ways left (Warnsdorff's rule). When
//! it is stuck, its end links back into it and the part after that is reversed (Pósa's rotation).
//! It shortens no round, but finds a chain in a sparse network where repairing a greedy tree does not.

use crate::solve::effort::Effort;
use crate::solve::search::problem::{Node, Problem, Tree};
use crate::solve::search::tuning::ROTATIONS_PER_NODE;
use crate::support::Random;

pub(crate) fn find(problem: &Problem, random: &mut Random, effort: &mut Effort) -> Option<Tree> {
    while !effort.is_spent() {
        if let Some(path) = attempt(problem, random, effort) {
            let mut parents = vec![problem.root; problem.size()];
            for pair in path.windows(2) {
                parents[pair[1]] = pair[0];
            }
            return Some(Tree::new(parents));
        }
    }
    None
}

fn attempt(problem: &Problem, random: &mut Random, effort: &mut Effort) -> Option<Vec<Node>> {
    let mut ways_left: Vec<_> =
        (0..problem.size()).map(|node| problem.outgoing(node).len()).collect();
    let mut positions = vec![None; problem.size()];
    positions[problem.root] = Some(0);
    let mut path = vec![problem.root];
    let mut rotations = 0;
    effort.spend(problem.size());

    while path.len() < problem.size() {
        let arcs = problem.outgoing(path[path.len() - 1]);
        effort.spend(8 + 2 * arcs.len());
        // A dead end is taken last, as the path could not go on from it.
        let unvisited = arcs.iter().map(|arc| arc.other).filter(|&node| positions[node].is_none());
        if let Some(next) = unvisited
            .min_by_key(|&node| (!problem.may_hang(node, 0), ways_left[node], random.next()))
        {
            for &parent in problem.parents(next) {
                ways_left[parent as usize] -= 1;
            }
            positions[next] = Some(path.len());
            path.push(next);
            continue;
        }

        rotations += 1;
        if rotations > ROTATIONS_PER_NODE * problem.size() || effort.is_spent() {
            return None;
        }
        let pivot = random
            .pick(problem.parents(path[path.len() - 1]))
            .and_then(|parent| positions[parent as usize]);
        let tail = pivot.map_or(path.len(), |pivot| pivot + 1);
        effort.spend(2 * (path.len() - tail));
        if path[tail..].windows(2).all(|pair| problem.weight(pair[1], pair[0]).is_some()) {
            path[tail..].reverse();
            for position in tail..path.len() {
                positions[path[position]] = Some(position);
            }
        }
    }
    Some(path)
}
