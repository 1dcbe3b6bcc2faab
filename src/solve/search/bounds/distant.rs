//! A bound from the nodes that are far from the head, and the time that it takes to send to so many.
//!
//! Split each arc's weight into a `level` that all arcs have, and an excess. Suppose that `m` nodes
//! have an excess of at least `d` on every route. Without the excess, the last of them would still
//! come no sooner than in the best tree of `m + 1` nodes that are all alike. No plan beats the sum.
//! The other bounds are up to 17% lower.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use crate::solve::effort::Effort;
use crate::solve::search::problem::{Alike, Capacity, NEVER, Node, Problem, Ticks};

pub(crate) fn lower_bound(problem: &Problem, effort: &mut Effort) -> Ticks {
    let best = problem.most_favourable();
    // If the level is the lightest arc's weight, a long route of light arcs has hardly any excess. So a
    // lower level is tried too.
    let least_level = problem.lags.iter().min().map_or(0, |lag| 2 * lag).min(best.level);
    let capacity = |level| (level, Capacity::new(Alike { level, ..best }, problem.root));
    let levels = [best.level, least_level].into_iter().dedup();
    let capacities: Vec<_> = levels.map(capacity).collect();

    let from_head = |head| {
        capacities.iter().try_fold(0, |bound: Ticks, (level, capacity)| {
            let nearest_first = excesses(problem, head, *level, effort)?;
            let farthest_first = nearest_first[1..].iter().rev().map(|&excess| (excess, 1));
            Some(bound.max(of_excesses(capacity, farthest_first)))
        })
    };
    let from_any_head =
        problem.heads().map(from_head).try_fold(NEVER, |least, bound| Some(least.min(bound?)));
    from_any_head.or(capacities[0].1.time_for(problem.root)).unwrap_or(0)
}

/// The bound from the nodes other than the head. Each item is an excess, and how many nodes have it.
pub(crate) fn of_excesses(
    capacity: &Capacity,
    farthest_first: impl Iterator<Item = (Ticks, usize)>,
) -> Ticks {
    let mut with_head = 1;
    let sums = farthest_first.filter_map(|(excess, count)| {
        with_head += count;
        Some(excess + capacity.time_for(with_head)?)
    });
    sums.max().unwrap_or(0)
}

/// The least excess of each node that `head` reaches, in rising order, by Dijkstra's method.
fn excesses(
    problem: &Problem,
    head: Node,
    level: Ticks,
    effort: &mut Effort,
) -> Option<Vec<Ticks>> {
    let mut least = vec![NEVER; problem.root];
    let mut settled = Vec::new();
    least[head] = 0;
    let mut waiting = BinaryHeap::from([Reverse((0, head))]);
    while let Some(Reverse((excess, node))) = waiting.pop() {
        if excess > least[node] {
            continue;
        }
        settled.push(excess);
        effort.spend(16 + problem.outgoing(node).len() / 2);
        if effort.is_spent() {
            return None;
        }
        for arc in problem.outgoing(node).iter() {
            if excess + arc.weight - level < least[arc.other] {
                least[arc.other] = excess + arc.weight - level;
                waiting.push(Reverse((least[arc.other], arc.other)));
            }
        }
    }
    Some(settled)
}
