//! The routes that nodes would have if there were no limits. They guide the search.

use std::cmp::Reverse;

use crate::solve::effort::Stop;
use crate::solve::search::problem::{Node, Problem, Ticks, sum_downwards};
use crate::solve::search::tuning::{FARTHEST_KEPT, IDEAL_PARENTS_KEPT};
use crate::support::parallel;

pub(crate) struct IdealRoutes {
    /// The few nodes that would answer last, last first.
    pub farthest: Vec<Node>,
    /// For each node, the count of its parents that are kept, followed by those parents.
    parents: Vec<[u32; IDEAL_PARENTS_KEPT + 1]>,
}

impl IdealRoutes {
    /// `None` if `stop` comes first.
    pub fn new(problem: &Problem, stop: Stop) -> Option<IdealRoutes> {
        const SHARE: usize = 256;
        stop.check()?;
        let weights = problem.unlimited.iter().map(|arc| arc.weight).chain([0]).collect();
        let times = sum_downwards(weights, |node| problem.unlimited.get(node).map(|arc| arc.other));

        let mut parents = vec![[0; IDEAL_PARENTS_KEPT + 1]; problem.size()];
        let threads =
            parallel::threads_for(problem.size() * (problem.parents(problem.root - 1).len() + 1));
        let shares = parents.chunks_mut(SHARE).enumerate();
        let finished = parallel::map(threads, shares, |(index, share)| {
            stop.check()?;
            let mut offers = Vec::new();
            for (node, [count, kept @ ..]) in (index * SHARE..).zip(share) {
                list_offers(problem, &times, node, &mut offers);
                for (slot, (_, parent)) in
                    kept.iter_mut().zip(least(&mut offers, IDEAL_PARENTS_KEPT))
                {
                    *slot = *parent;
                    *count += 1;
                }
            }
            Some(())
        });
        finished.into_iter().collect::<Option<()>>()?;

        let mut by_time: Vec<_> =
            (0..problem.root).map(|node| (Reverse(times[node]), node)).collect();
        let farthest = least(&mut by_time, FARTHEST_KEPT).iter().map(|&(_, node)| node).collect();
        Some(IdealRoutes { farthest, parents })
    }

    /// The few parents through which the node would answer soonest, best first.
    #[inline]
    pub fn parents(&self, node: Node) -> &[u32] {
        let [count, kept @ ..] = &self.parents[node];
        &kept[..*count as usize]
    }
}

/// Fills `offers` with the node's time through each parent that it may have, and that parent.
fn list_offers(problem: &Problem, times: &[Ticks], node: Node, offers: &mut Vec<(Ticks, u32)>) {
    offers.clear();
    for &parent in problem.parents(node).iter().filter(|&&parent| parent as Node != problem.root) {
        // An arc weighs as much either way, and a node's own arcs are in the cache.
        let weight =
            problem.weight(node, parent as Node).or_else(|| problem.weight(parent as Node, node));
        if let Some(weight) = weight {
            offers.push((times[parent as usize] + weight, parent));
        }
    }
}

/// The least `count` of `items`, in order.
fn least<T: Ord>(items: &mut [T], count: usize) -> &[T] {
    let least = if count < items.len() { items.select_nth_unstable(count).0 } else { items };
    least.sort_unstable();
    least
}
