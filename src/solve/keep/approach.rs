//! Moving a draft towards a plan that is good enough, the latest nodes first.

use std::cmp::Reverse;

use super::repair::Draft;
use crate::model::{NodeId, Plan, Round, Time};
use crate::solve::search::{Limits, route_times};

/// Each batch of moves is a quarter larger than the one before, and a quarter more for every so many
/// nodes. A large plan is slow to judge, so it is judged only a few times.
const NODES_PER_GROWTH: usize = 8192;

/// Gives each node that the draft lacks its route in the `target`.
pub(super) fn complete(draft: &mut Draft, target: &Plan) {
    for (node, _) in target.links() {
        if draft.parents[node as usize].is_none() {
            take_route(draft, target, node);
        }
    }
}

/// The first plan on the way to the `target` that the `judge` passes. The draft must be complete.
pub(super) fn approach<'n, Passed>(
    mut draft: Draft,
    target: &Plan<'n>,
    limits: &Limits,
    judge: impl Fn(Plan<'n>) -> Option<Passed>,
) -> Option<Passed> {
    let growth = 1 + draft.parents.len() / NODES_PER_GROWTH;
    let mut moves = 0;
    loop {
        let plan = draft.plan(target, target.head_id())?;
        if let Some(passed) = judge(plan.clone()) {
            return Some(passed);
        }

        let moves_before = moves;
        let batch_end = moves + 1 + moves * growth / 4;
        for node in by_urgency(&plan, target, limits) {
            if moves < batch_end && take_route(&mut draft, target, node) {
                moves += 1;
            }
        }
        if moves == moves_before {
            return judge(target.clone());
        }
    }
}

/// The nodes, from the one whose move helps most: the children of a node that has too many, and then
/// the latest. A node delays its siblings, so it is as urgent as the latest of those.
fn by_urgency(plan: &Plan, target: &Plan, limits: &Limits) -> Vec<NodeId> {
    let times = route_times(plan);
    let round = Round::play(plan);

    let mut nodes: Vec<_> = round.nodes().filter(|node| node.depth() > 0).collect();
    nodes.sort_by_cached_key(|&node| {
        let parent = node.parent().unwrap_or(node);
        let breaks_limit = parent.children().len() > limits.of(parent.id)
            || limits.depth().is_some_and(|depth| node.depth() > depth);
        let is_astray = target.parent_id(node.id) != Some(parent.id);
        let delays_siblings = is_astray && parent.sending() > Time::ZERO;
        let slack = if delays_siblings { parent.slack() } else { node.slack() };
        let must_move = breaks_limit && is_astray;
        (Reverse(must_move), slack, Reverse(times[node.id as usize]))
    });
    nodes.iter().map(|node| node.id).collect()
}

/// Gives the node its whole route in the `target`, which cannot make a cycle, and the standbys along
/// that route. False if the node had all that.
fn take_route(draft: &mut Draft, target: &Plan, mut node: NodeId) -> bool {
    let mut has_moved = false;
    while let Some(parent) = target.parent_id(node) {
        for server in target.servers(node) {
            has_moved |= draft.parents[server as usize].replace(parent) != Some(parent);
        }
        if let Some(&standby) = target.standbys.get(&node) {
            draft.standbys.insert(node, standby);
        }
        node = parent;
    }
    has_moved
}
