//! Bounds from counting what a tree must hold. The bound for a chain is 2.5 times any other on the
//! benchmark's chain of 50 nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solve::search::problem::{NEVER, Problem, Ticks};

/// Where no node may have two children, the plan is one path. Every lag but those at its ends is
/// paid twice, and its trips take no less than the lightest spanning tree's, found by Prim's
/// method.
pub(crate) fn chain(problem: &Problem) -> Ticks {
    if !problem.allows_only_a_chain() {
        return 0;
    }

    let lags = &problem.lags;
    let head_lag = problem.heads().map(|head| lags[head]).max().unwrap_or(0);
    let mut total = 2 * lags.iter().sum::<Ticks>() - head_lag - lags.iter().max().unwrap_or(&0);

    let mut nearest = vec![Some(NEVER); problem.root];
    let mut waiting = BinaryHeap::from([Reverse((0, problem.likely_head))]);
    while let Some(Reverse((weight, node))) = waiting.pop() {
        if nearest[node].take().is_none() {
            continue;
        }
        total += weight;
        for arc in problem.outgoing(node).iter().chain(problem.incoming(node)) {
            if let Some(Some(known)) = nearest.get_mut(arc.other)
                && let trip = arc.weight - lags[node] - lags[arc.other]
                && trip < *known
            {
                *known = trip;
                waiting.push(Reverse((trip, arc.other)));
            }
        }
    }
    total
}

/// The most nodes that a tree of that `depth` can have. `head` is the greatest fan-out that a head
/// has, and `others` are the other nodes' fan-outs. The greatest are placed nearest the head.
pub(crate) fn room(head: usize, mut others: Vec<usize>, depth: usize) -> usize {
    others.sort_unstable_by_key(|&fanout| Reverse(fanout));
    let mut placed = 0;
    let mut slots = head;
    for _ in 0..depth.min(others.len()) {
        let level = &others[placed..placed + slots.min(others.len() - placed)];
        placed += level.len();
        slots = level.iter().copied().fold(0, usize::saturating_add);
    }
    1 + placed
}
