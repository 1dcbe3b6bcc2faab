//! `--keep`: an earlier plan, changed as little as will do.
//!
//! 1. `repair` fits the earlier plan to today's nodes.
//! 2. While that draft is too slow, its latest nodes take their routes from the best plan found, which
//!    `align` has made as like the draft as it can. At worst this ends with that best plan.
//! 3. Each move is undone if the plan is good enough without it.

mod align;
mod repair;

use std::cmp::Reverse;

use itertools::Itertools;
use repair::{Draft, repair};

use super::objective::{Objective, Score};
use super::options::{Head, SolveOptions};
use super::search::{Limits, route_times, standby};
use crate::model::{Claim, Earlier, NodeId, Parents, Plan, QuickestRoutes, Round, Time};
use crate::result::Solution;

/// Undoing moves takes about this many visits to a node in all.
const UNDOING_VISITS: usize = 1 << 22;

/// The plan that is nearest to the `earlier` one, of those that are at most `within` percent slower than the `best`.
pub(crate) fn keep<'n>(
    earlier: &Earlier,
    best: Solution<'n>,
    options: &SolveOptions,
    within: Time,
) -> Solution<'n> {
    let (network, router) = (best.plan.network(), options.router(best.plan.network()));
    let limits_from = |head| Limits::new(network, options.rules(), Some(head));
    let objective_from =
        |head| Objective { options, limits: limits_from(head), clush: router.as_ref() };
    let least = objective_from(best.plan.head_id()).score(&mut best.plan.clone()).0;
    // Where the search chose the head, the earlier head is tried first.
    let earlier_head = earlier.today[earlier.plan.head_id() as usize]
        .filter(|&head| options.head == Head::Best && best.plan.includes(head));
    let kept = earlier_head.into_iter().chain([best.plan.head_id()]).find_map(|head| {
        let allowed = least.time.plus_percent(within);
        let keeper = Keeper { objective: objective_from(head), best: &best.plan, head, allowed };
        let deadline = best.round_time.plus_percent(Time::from_billionths(within.billionths() / 2));
        let draft =
            repair(earlier, &best.plan, head, keeper.objective.limits, options.standby, deadline);
        keeper.judge(&draft).or_else(|| keeper.approach(draft))
    });
    let Some((score, plan)) = kept else { return best };
    if plan.links().eq(best.plan.links()) && plan.standbys == best.plan.standbys {
        return best;
    }
    let Solution { plan: best_plan, claim, .. } = best;
    let claim = claim.map(|claim| Claim {
        has_best_standbys: claim.has_best_standbys && score.time == least.time,
        has_fewest_relays: claim.has_fewest_relays.map(|is_proved| is_proved && score == least),
        is_compromise: score.time > least.time,
        routes: QuickestRoutes::Relaxed(match claim.routes {
            QuickestRoutes::Taken => best_plan,
            QuickestRoutes::Matched(routes) | QuickestRoutes::Relaxed(routes) => routes,
        }),
        ..claim
    });
    Solution {
        claim,
        round_time: score.round_time,
        after_a_loss: options.standby.then(|| Round::play(&plan).time_after_a_loss()),
        clush: router.as_ref().map(|router| router.times(&plan)),
        plan,
        ..best
    }
}

struct Keeper<'a, 'n> {
    objective: Objective<'a>,
    best: &'a Plan<'n>,
    head: NodeId,
    allowed: Time,
}

impl<'n> Keeper<'_, 'n> {
    /// `None` if the draft lacks a node.
    fn plan_of(&self, draft: &Draft) -> Option<Plan<'n>> {
        let network = self.best.network();
        let mut parents = Parents::new(network.node_count(), self.head);
        for node in network.node_ids().filter(|&node| self.best.includes(node)) {
            parents.set(node, draft.parents[node as usize]?);
        }
        Some(Plan::of_parents(network, self.head, parents))
    }

    /// The draft as a plan, if it is valid and good enough.
    fn judge(&self, draft: &Draft) -> Option<(Score, Plan<'n>)> {
        let limits = &self.objective.limits;
        let plan = self.plan_of(draft).filter(|plan| limits.allow(plan))?;
        let scored = |mut plan: Plan<'n>| {
            plan.standbys = draft.standbys.clone();
            let (score, lacking) = self.objective.score(&mut plan);
            lacking.is_empty().then_some((score, plan))
        };
        let (score, plan) =
            scored(plan.clone()).or_else(|| scored(standby::make_room(&plan, limits)))?;
        (score.time <= self.allowed).then_some((score, plan))
    }

    fn approach(&self, mut draft: Draft) -> Option<(Score, Plan<'n>)> {
        if self.head != self.best.head_id() {
            return None;
        }
        let (target, before) = (align::aligned(self.best, &draft), draft.parents.clone());
        let nodes = || target.links().map(|(node, _)| node);
        for node in nodes().filter(|&node| before[node as usize].is_none()) {
            take_route(&mut draft, &target, node);
        }
        let mut moves = 0;
        let mut kept = loop {
            if let Some(kept) = self.judge(&draft) {
                break kept;
            }
            // The batches grow, so that a large plan is judged only some dozens of times.
            let (batch_end, count) = (moves + 1 + moves / 4, moves);
            for node in self.by_urgency(&self.plan_of(&draft)?, &target) {
                moves += usize::from(moves < batch_end && take_route(&mut draft, &target, node));
            }
            if moves == count {
                draft.standbys = target.standbys.clone();
                break self.judge(&draft)?;
            }
        };

        let has_moved = |node: usize| before[node].is_some() && before[node] != draft.parents[node];
        let moved = nodes().filter(|&node| has_moved(node as usize)).collect_vec();
        for &node in moved.iter().cycle().take((2 * moved.len()).min(UNDOING_VISITS / before.len()))
        {
            let (old, new) = (before[node as usize], draft.parents[node as usize]);
            let mut above = std::iter::successors(old, |&node| draft.parents[node as usize])
                .take_while(|&node| node != self.head);
            if old != new && above.all(|ancestor| ancestor != node) {
                draft.parents[node as usize] = old;
                match self.judge(&draft) {
                    Some(nearer) => kept = nearer,
                    None => draft.parents[node as usize] = new,
                }
            }
        }
        Some(kept)
    }

    /// The nodes, from the one whose move helps most: the children of a node that has too many, and then
    /// the latest. A node delays its siblings, so it is as urgent as the latest of those.
    fn by_urgency(&self, plan: &Plan, target: &Plan) -> Vec<NodeId> {
        let (times, round) = (route_times(plan), Round::play(plan));
        let mut nodes: Vec<_> = round.nodes().filter(|node| node.depth() > 0).collect();
        nodes.sort_by_cached_key(|&node| {
            let (parent, limits) = (node.parent().unwrap_or(node), &self.objective.limits);
            let breaks_limit = parent.children().len() > limits.of(parent.id)
                || limits.depth().is_some_and(|depth| node.depth() > depth);
            let is_astray = target.parent_id(node.id) != Some(parent.id);
            let delays_siblings = is_astray && parent.sending() > Time::ZERO;
            let slack = if delays_siblings { parent.slack() } else { node.slack() };
            (!(breaks_limit && is_astray), slack, Reverse(times[node.id as usize]))
        });
        nodes.iter().map(|node| node.id).collect()
    }
}

/// Gives the node its whole route in the `target`, which cannot make a cycle. False if it had that route.
fn take_route(draft: &mut Draft, target: &Plan, mut node: NodeId) -> bool {
    let mut has_moved = false;
    while let Some(parent) = target.parent_id(node) {
        has_moved |= draft.parents[node as usize].replace(parent) != Some(parent);
        node = parent;
    }
    has_moved
}
