//! The plans that a person would draw: the star, trees filled row by row in file order, and even trees.
//! They are always candidates, so no search can end with a plan that is worse.

use std::cmp::Reverse;

use itertools::Itertools;

use super::even::{EvenTrees, Levels};
use crate::model::{NodeId, Parents, Plan, Time};
use crate::solve::search::problem::{Limits, Offer, arc_time, deepest, round_time};
use crate::solve::search::tuning::{LEAST_OBVIOUS_TREES, OBVIOUS_NODE_VISITS};

/// Offers trees over the nodes of `unlimited`, with its head. A small network gets all that there are,
/// and a large one the few that `estimate` expects to be the quickest.
pub(crate) fn offer_all<'n>(
    unlimited: &Plan<'n>,
    limits: &Limits,
    has_standbys: bool,
    estimate: impl Fn(&Levels) -> f64,
    offer: Offer<'_, 'n>,
) {
    let network = unlimited.network();
    let head = unlimited.head_id();
    let mut order = in_file_order(unlimited);
    let others = order.len() - 1;
    let mut try_plan = |plan: Option<Plan<'n>>| plan.map(&mut *offer);
    if network.graph().degree(head) >= others && limits.of(head) >= others {
        try_plan(unlimited.star());
    }

    // Finding the standbys of a tree takes several more visits to each node.
    let visits = order.len() * if has_standbys { 8 } else { 1 };
    let count = (OBVIOUS_NODE_VISITS / visits).max(LEAST_OBVIOUS_TREES);
    let by_estimate = |levels: &Levels| estimate(levels).to_bits();
    let likeliest = |mut shapes: Vec<Levels>| {
        shapes.sort_by_cached_key(by_estimate);
        shapes.into_iter().take(count)
    };

    if EvenTrees::may_exist(unlimited, limits) {
        let trees = EvenTrees::new(unlimited, limits, has_standbys);
        let quickest_of = |depth| trees.shapes(depth).into_iter().min_by_key(by_estimate);
        for levels in likeliest(trees.depths().filter_map(quickest_of).collect()) {
            try_plan(trees.build(&levels).filter(has_its_links));
        }
    }

    let fanouts = 2..others.min(limits.of(head).saturating_add(1));
    let full_trees =
        fanouts.take(OBVIOUS_NODE_VISITS >> 8).map(|fanout| Levels::full(fanout, others));
    let is_shallow =
        |levels: &Levels| limits.depth().is_none_or(|limit| levels.upper.len() < limit);
    for levels in likeliest(full_trees.filter(is_shallow).collect()) {
        try_plan(row_by_row(unlimited, &order, |node| limits.of(node).min(levels.leaves)));
    }

    if limits.has_fanouts() {
        try_plan(row_by_row(unlimited, &order, |node| limits.of(node)));
    }
    if limits.has_fanouts() && (network.has_fanouts() || network.graph().sites().is_some()) {
        // No tree is shallower than the one that has the greatest fan-outs first.
        order[1..]
            .sort_by_cached_key(|&node| (Reverse(limits.of(node)), network.measured_as(node)));
        try_plan(row_by_row(unlimited, &order, |node| limits.of(node)));
    }
}

/// Even trees with room to spare, so that their families can end where the sites do. None is expected to
/// take more than `allowance` times as long as the quickest even tree.
pub(crate) fn with_spare_room<'n>(
    trees: &EvenTrees<'_, 'n>,
    allowance: f64,
    estimate: impl Fn(&Levels) -> f64,
) -> impl Iterator<Item = Plan<'n>> {
    let tight: Vec<_> = trees.depths().flat_map(|depth| trees.shapes(depth)).collect();
    // The estimate counts the spare relays too, which the tree will not have.
    let most = allowance * allowance * tight.iter().map(&estimate).fold(f64::INFINITY, f64::min);
    let roomier = |levels: Levels| {
        let all = (levels.leaves..2 * levels.leaves)
            .map(move |leaves| Levels { leaves, ..levels.clone() });
        all.take_while(|levels| estimate(levels) <= most)
    };

    let shapes = tight.into_iter().flat_map(roomier);
    let shapes = shapes.sorted_by_cached_key(|levels| estimate(levels).to_bits());
    let count = (4 * OBVIOUS_NODE_VISITS / trees.node_count()).clamp(LEAST_OBVIOUS_TREES, 1000);
    shapes.take(count).rev().filter_map(|levels| trees.build(&levels).filter(has_its_links))
}

/// The mean time of the plan's links with the lags at their ends, which stands for one level of a tree.
pub(crate) fn typical_level(plan: &Plan) -> f64 {
    let arcs = plan.links().map(|(node, parent)| arc_time(plan.network(), parent, node));
    let (sum, count) = arcs.fold((Time::ZERO, 0), |(sum, count), time| (sum + time, count + 1));
    sum.to_f64() / f64::from(count.max(1))
}

/// The round time of the tree that a tool which ignores latency builds: the plan's nodes row by row in
/// file order, up to the fan-outs. `None` if there are no fan-outs to fill, or that tree is no plan.
pub(crate) fn time_in_file_order(plan: &Plan, limits: &Limits) -> Option<Time> {
    if !limits.has_fanouts() {
        return None;
    }
    let filled = row_by_row(plan, &in_file_order(plan), |node| limits.of(node))?;
    // With send times, the star is timed anyway.
    let least_depth = if plan.network().has_send_times() { 2 } else { 0 };
    let depths = least_depth..=limits.depth().unwrap_or(usize::MAX);
    depths.contains(&deepest(&filled).0).then(|| round_time(&filled))
}

/// The plan's head, and then its other nodes.
fn in_file_order(plan: &Plan) -> Vec<NodeId> {
    [plan.head_id()].into_iter().chain(plan.links().map(|(node, _)| node)).collect()
}

/// Each node in `order` takes as many of the next as its `fanout` allows. `None` if the fan-outs have
/// no room for them all, or the network of `other` lacks a link.
fn row_by_row<'n>(
    other: &Plan<'n>,
    order: &[NodeId],
    fanout: impl Fn(NodeId) -> usize,
) -> Option<Plan<'n>> {
    let mut parents = Parents::new(other.network().node_count(), order[0]);
    let mut placed = 1;
    for (index, &parent) in order.iter().enumerate() {
        if placed == order.len() || index == placed {
            break;
        }
        for &child in order[placed..].iter().take(fanout(parent)) {
            if !other.network().graph().has_link(parent, child) {
                return None;
            }
            parents.set(child, parent);
            placed += 1;
        }
    }
    (placed == order.len()).then(|| Plan::of_parents(other.network(), order[0], parents))
}

/// The last nodes are tried first, as a sparse network seldom has their links.
fn has_its_links(plan: &Plan) -> bool {
    plan.links().rev().all(|(node, parent)| plan.network().graph().has_link(parent, node))
}
