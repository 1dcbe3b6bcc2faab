//! Lower bounds from counting: a limit makes a tree deep, and depth takes time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solve::search::problem::{NEVER, Problem, Ticks};

pub(crate) fn lower_bound(problem: &Problem) -> Ticks {
    ideal_tree(problem).max(chain(problem))
}

/// Imagines a tree in which every node's first child is as near as the nearest first child of any
/// real node, its second child as near as the nearest second child, and so on. No plan places all
/// its nodes sooner than that tree does.
fn ideal_tree(problem: &Problem) -> Ticks {
    let nearest_children = |nodes: &mut dyn Iterator<Item = usize>| {
        let mut nearest = Vec::new();
        for node in nodes {
            nearest.resize(nearest.len().max(problem.limits[node]), NEVER);
            let arcs = problem.outgoing(node).iter().take(problem.limits[node]);
            for (nearest, arc) in nearest.iter_mut().zip(arcs) {
                *nearest = arc.weight.min(*nearest);
            }
        }
        nearest
    };
    let of_head = nearest_children(&mut problem.heads());
    let of_others = nearest_children(&mut (0..problem.root));

    // A slot's time, its parent's time, whether that is the head, and which of its slots it is.
    let slot = |start: Ticks, is_head: bool, index: usize| {
        let nearest = if is_head { &of_head } else { &of_others };
        nearest.get(index).map(|weight| Reverse((start + weight, start, is_head, index)))
    };
    let mut slots = BinaryHeap::from_iter(slot(0, true, 0));
    let mut last = 0;
    for _ in 1..problem.root {
        let Some(Reverse((time, start, is_head, index))) = slots.pop() else { break };
        slots.extend(slot(start, is_head, index + 1).into_iter().chain(slot(time, false, 0)));
        last = time;
    }
    last
}

/// Where no node may have two children, the plan is one path. Every lag but those at its ends is
/// paid twice, and its trips take no less than the lightest spanning tree's, found by Prim's
/// method.
fn chain(problem: &Problem) -> Ticks {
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
    let (mut placed, mut slots) = (0, head);
    for _ in 0..depth.min(others.len()) {
        let level = &others[placed..placed + slots.min(others.len() - placed)];
        (placed, slots) = (
            placed + level.len(),
            level.iter().fold(0, |slots, &fanout| fanout.saturating_add(slots)),
        );
    }
    1 + placed
}
