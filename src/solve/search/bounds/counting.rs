//! Bounds from counting what a tree must hold. The bound for a chain is 2.5 times any other on the
//! benchmark's chain of 50 nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solve::search::problem::{NEVER, Node, Problem, Ticks};

/// Where no node may have two children, the plan is one path. Every lag but those at its ends is
/// paid twice, and its trips take no less than the lightest spanning tree's, found by Prim's
/// method.
pub(crate) fn chain(problem: &Problem) -> Ticks {
    if !problem.allows_only_a_chain() {
        return 0;
    }
    let mut nearest = vec![Some(NEVER); problem.root];
    let mut waiting = BinaryHeap::from([Reverse((0, problem.likely_head))]);
    let lags = &problem.lags;
    let head_lag = problem.heads().map(|head| lags[head]).max().unwrap_or(0);
    let mut total = 2 * lags.iter().sum::<Ticks>() - head_lag - lags.iter().max().unwrap_or(&0);
    while let Some(Reverse((weight, node))) = waiting.pop() {
        if nearest[node].take().is_none() {
            continue;
        }
        total += weight;
        let from_parent =
            |&parent: &u32| Some((parent as Node, problem.weight(parent as Node, node)?));
        let to_children = problem.outgoing(node).iter().map(|arc| (arc.other, arc.weight));
        for (other, weight) in
            to_children.chain(problem.parents(node).iter().filter_map(from_parent))
        {
            if let Some(Some(known)) = nearest.get_mut(other)
                && let trip = weight - lags[node] - lags[other]
                && trip < *known
            {
                *known = trip;
                waiting.push(Reverse((trip, other)));
            }
        }
    }
    total
}

/// The most nodes that a tree of that `depth` can have. `head` is the greatest fan-out that a head
/// has, and `others` are the other nodes' fan-outs. The greatest are placed nearest the head.
pub(crate) fn room(head: usize, mut others: Vec<usize>, depth: usize) -> usize {
    others.sort_unstable_by_key(|&fanout| Reverse(fanout));
    let (mut placed, mut slots) = (0, head);
    for _ in 0..depth.min(others.len()) {
        let level = &others[placed..placed + slots.min(others.len() - placed)];
        placed += level.len();
        slots = level.iter().copied().fold(0, usize::saturating_add);
    }
    1 + placed
}
