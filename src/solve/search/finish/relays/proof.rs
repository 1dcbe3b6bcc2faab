//! Proving that a plan has the fewest relays: by counting slots, or by trying every smaller set.

use itertools::Itertools;

use super::cover::Cover;
use crate::solve::effort::{Effort, Stop};
use crate::solve::search::exact::subsets::{self, Optimum};
use crate::solve::search::problem::{FeasibleTree, Node, Problem, Ticks, Tree};
use crate::solve::search::tuning::{MOST_NODES_FOR_EXACT_RELAYS, RELAY_SETS_STEPS};

/// The fewest relays that have a slot for every node.
fn fewest_by_room(problem: &Problem) -> usize {
    let others = (0..problem.root).filter(|&node| node != problem.likely_head);
    let fanouts = others.map(|node| problem.limits[node]).sorted_unstable().rev().collect_vec();
    let mut slots = problem.limits[problem.likely_head];
    let mut relays = 0;
    while slots + 1 < problem.root
        && let Some(fanout) = fanouts.get(relays)
    {
        slots += fanout;
        relays += 1;
    }
    relays
}

/// Tries sets of relays from the smallest up, as far as is affordable. Gives the best plan known,
/// and a number of relays that no plan can do with fewer than.
pub(super) fn try_small_sets(
    problem: &Problem,
    known: FeasibleTree,
    deadline: Ticks,
    stop: Stop,
) -> (FeasibleTree, usize) {
    let may_relay = |&node: &Node| node != problem.likely_head && problem.may_hang(node, 0);
    let mut cover = Cover::new(problem, deadline);
    let mut effort = stop.after(RELAY_SETS_STEPS);
    let by_room = fewest_by_room(problem);
    let mut fewest = by_room;

    for count in by_room..known.relay_count() {
        let mut is_unsettled = false;
        for relays in (0..problem.root).filter(may_relay).combinations(count) {
            // Trying one set takes about nodes² steps, and cannot be cut short.
            if effort.is_spent() || (count as u64).pow(2) / 2 > RELAY_SETS_STEPS {
                return (known, fewest);
            }
            if cover.covers(&relays, &mut effort) {
                effort.spend(16 * problem.size());
                match cover.tree().map(Some).or_else(|| solve_with(problem, &relays, &mut effort)) {
                    Some(Some(tree)) if tree.ticks <= deadline => return (tree, fewest),
                    Some(_) => {}
                    None => is_unsettled = true,
                }
            }
        }
        if fewest == count && !is_unsettled {
            fewest += 1;
        }
    }
    (known, fewest)
}

/// The best plan within the limits in which only `relays` have children. The outer `None` is for a
/// network that is too large to tell.
fn solve_with(
    problem: &Problem,
    relays: &[Node],
    effort: &mut Effort,
) -> Option<Option<FeasibleTree>> {
    if problem.root > MOST_NODES_FOR_EXACT_RELAYS {
        return None;
    }

    let may_relay = |node: Node| node == problem.likely_head || relays.contains(&node);
    let limit_of = |node| if may_relay(node) { problem.limits[node] } else { 0 };
    let limits = (0..problem.root).map(limit_of).collect_vec();
    let weight = |parent, child| problem.weight(parent, child).map_or(0, u128::from);
    let send_time = |node| problem.sending(node, 1).into();
    match subsets::solve(problem, &limits, weight, send_time, effort) {
        Optimum::Found(parents) => Some(FeasibleTree::measure(problem, Tree::new(parents))),
        Optimum::NoPlan => Some(None),
        Optimum::OutOfEffort => None,
    }
}
