//! `--keep`: an earlier plan, changed as little as will do.
//!
//! 1. The best plan is found. The earlier plan is a candidate in that search.
//! 2. `repair` fits the earlier plan to today's nodes.
//! 3. While that draft is too slow, its latest nodes take their routes from the best plan found, which
//!    `align` has made as like the draft as it can. At worst this ends with that best plan.
//! 4. Each move is undone if the plan is good enough without it.
//! 5. If `check` would find a much quicker plan with the same relays, that becomes the best plan.

mod align;
mod repair;

use std::cmp::Reverse;
use std::time::Duration;

use itertools::Itertools;
use repair::{Draft, StandbyWish, repair};

use super::check::{Ranking, Replayed};
use super::effort::Stop;
use super::objective::{Objective, Score};
use super::options::{Head, SolveOptions};
use super::pairs::with_children_under_relays;
use super::pipeline;
use super::search::{Limits, route_times};
use super::unlimited::{Heads, best_unlimited};
use crate::model::{Chosen, Claim, Earlier, Network, NodeId, Plan, QuickestRoutes, Round, Time};
use crate::support::{ErrorKind, Result};

/// Undoing moves takes about this many visits to a node in all.
const UNDOING_VISITS: usize = 1 << 22;

/// A kept plan is held to a better plan with its own relays at most so many times.
const MOST_CHECKS: usize = 6;

/// A plan that is at most `within` percent slower than the best found, and as near to the `earlier` one as
/// a heuristic can make it.
pub(crate) fn keep<'n>(
    earlier: &Earlier,
    network: &'n Network,
    options: &SolveOptions,
    within: Time,
) -> Result<Chosen<'n>> {
    // The children of a pool were dealt among its members, which here are a relay and its standby.
    let paired;
    let mut earlier = earlier;
    if options.standby {
        let plan = with_children_under_relays(&earlier.plan);
        paired = Earlier { plan, today: earlier.today.clone() };
        earlier = &paired;
    }

    let best = match pipeline::solve(network, options, earlier.unmoved_on(network).as_ref()) {
        Err(setback) if setback.kind() == ErrorKind::NoPlanFound => {
            let mended = mended(earlier, network, options).ok_or(setback)?;
            pipeline::solve(network, options, Some(&mended))?
        }
        found => found?,
    };
    nearest_that_passes(earlier, best, options, within)
}

/// For clush, `check` also searches among a plan's own relays, and may find a quicker plan there than the
/// `best`. A kept plan must stand that test too, or the weekly job would never mend a check that fails.
fn nearest_that_passes<'n>(
    earlier: &Earlier,
    mut best: Chosen<'n>,
    options: &SolveOptions,
    within: Time,
) -> Result<Chosen<'n>> {
    if options.clush_millisecond.is_none() {
        return Ok(nearest(earlier, best, options, within));
    }

    // The main search has used up any time limit.
    let time_limit = options.time_limit.map(|_| Duration::ZERO);
    let checking = SolveOptions { time_limit, ..options.clone() };

    let mut kept = nearest(earlier, best.clone(), options, within);
    for _ in 0..MOST_CHECKS {
        let own = Replayed::new(kept.plan.clone(), &checking)?;
        let Ranking { better, standing } = own.rank(&best.plan, &checking)?;
        let passes = standing.own_score <= standing.best_score.plus_percent(within);
        let Some(better) = better.filter(|_| !passes) else { break };

        best = Chosen { claim: best.claim, ..better };
        kept = nearest(earlier, best.clone(), options, within);
    }
    Ok(kept)
}

/// The earlier plan fitted to today's nodes, with no best plan to go by.
fn mended<'n>(earlier: &Earlier, network: &'n Network, options: &SolveOptions) -> Option<Plan<'n>> {
    let head = match &options.head {
        Head::Named(name) => network.find_head(name).ok()?,
        _ => earlier.head_today()?,
    };
    let routes = best_unlimited(network, Heads::Only(head), options, Stop::NEVER).ok()?.plan;
    let limits = Limits::new(network, options.rules(), Some(head));
    let standbys = if options.standby { StandbyWish::ForEveryRelay } else { StandbyWish::None };
    repair(earlier, &routes, head, limits, standbys, Time::ZERO).plan(&routes, head)
}

fn nearest<'n>(
    earlier: &Earlier,
    best: Chosen<'n>,
    options: &SolveOptions,
    within: Time,
) -> Chosen<'n> {
    let network = best.plan.network();
    let router = options.router(network);
    let objective_from = |head| Objective {
        options,
        limits: Limits::new(network, options.rules(), Some(head)),
        clush: router.as_ref(),
    };
    let (least, _) = objective_from(best.plan.head_id()).score(&mut best.plan.clone());
    let allowed = least.time.plus_percent(within);
    // The times of the repair are rough, so the repair aims at only half of the allowance.
    let deadline = best.round_time.plus_percent(Time::from_billionths(within.billionths() / 2));

    // Where the search chose the head, the earlier head is tried first.
    let earlier_head =
        earlier.head_today().filter(|&head| options.head == Head::Best && best.plan.includes(head));
    let kept = earlier_head.into_iter().chain([best.plan.head_id()]).find_map(|head| {
        let keeper = Keeper { objective: objective_from(head), best: &best.plan, head, allowed };
        keeper.keep(earlier, deadline)
    });

    match kept {
        Some((score, plan)) if !plan.is_same_as(&best.plan) => Chosen {
            plan,
            round_time: score.round_time,
            left_out: best.left_out,
            claim: best.claim.map(|claim| claim_of_kept(claim, best.plan, score.time > least.time)),
        },
        _ => best,
    }
}

/// What is left of the `claim` of the `best` plan once another plan is kept in its place.
fn claim_of_kept<'n>(claim: Claim<'n>, best: Plan<'n>, is_slower: bool) -> Claim<'n> {
    let routes = match claim.routes {
        QuickestRoutes::Taken => QuickestRoutes::PassedOver(best),
        others => others,
    };
    Claim {
        // The count was proved only for plans that are as quick as the best.
        least_relays: claim.least_relays.map(|least| if is_slower { 0 } else { least }),
        is_compromise: is_slower,
        routes,
        ..claim
    }
}

struct Keeper<'a, 'n> {
    objective: Objective<'a>,
    best: &'a Plan<'n>,
    head: NodeId,
    allowed: Time,
}

impl<'n> Keeper<'_, 'n> {
    fn keep(&self, earlier: &Earlier, deadline: Time) -> Option<(Score, Plan<'n>)> {
        let draft_with = |standbys| {
            repair(earlier, self.best, self.head, self.objective.limits, standbys, deadline)
        };
        let wants_standbys = self.objective.options.standby;

        // A relay that has no standby yet may have a leaf beside it that can serve, which moves nobody.
        if wants_standbys && Round::play(&earlier.plan).relays_without_standby().next().is_some() {
            let draft = draft_with(StandbyWish::AsBefore);
            let kept = self.valid_plan(&draft).and_then(|plan| self.scored(plan, &draft));
            if let Some(kept) = kept.filter(|(score, _)| score.time <= self.allowed) {
                return Some(kept);
            }
        }

        let draft =
            draft_with(if wants_standbys { StandbyWish::ForEveryRelay } else { StandbyWish::None });
        self.judge(&draft).or_else(|| self.approach(draft))
    }

    fn valid_plan(&self, draft: &Draft) -> Option<Plan<'n>> {
        draft.plan(self.best, self.head).filter(|plan| self.objective.limits.allow(plan))
    }

    /// `None` if a relay lacks a standby. The standbys of the `draft` stay where they can.
    fn scored(&self, mut plan: Plan<'n>, draft: &Draft) -> Option<(Score, Plan<'n>)> {
        plan.standbys = draft.standbys.clone();
        let (score, lacking) = self.objective.score(&mut plan);
        lacking.is_empty().then_some((score, plan))
    }

    /// The draft as a plan, if it is valid and good enough.
    fn judge(&self, draft: &Draft) -> Option<(Score, Plan<'n>)> {
        let plan = self.valid_plan(draft)?;
        let (score, plan) = self.scored(plan, draft)?;
        (score.time <= self.allowed).then_some((score, plan))
    }

    /// Moves nodes towards the best plan until the draft is good enough.
    fn approach(&self, mut draft: Draft) -> Option<(Score, Plan<'n>)> {
        if self.head != self.best.head_id() {
            return None;
        }

        let target = align::aligned(self.best, &draft);
        let before = draft.parents.clone();
        for (node, _) in target.links() {
            if before[node as usize].is_none() {
                take_route(&mut draft, &target, node);
            }
        }

        let kept = self.move_until_good(&mut draft, &target)?;
        Some(self.undo_needless_moves(draft, &before).unwrap_or(kept))
    }

    fn move_until_good(&self, draft: &mut Draft, target: &Plan) -> Option<(Score, Plan<'n>)> {
        let mut moves = 0;
        loop {
            if let Some(kept) = self.judge(draft) {
                return Some(kept);
            }

            // The batches grow, so that a large plan is judged only some dozens of times.
            let moves_before = moves;
            let batch_end = moves + 1 + moves / 4;
            for node in self.by_urgency(&draft.plan(self.best, self.head)?, target) {
                if moves < batch_end && take_route(draft, target, node) {
                    moves += 1;
                }
            }

            if moves == moves_before {
                draft.standbys = target.standbys.clone();
                return self.judge(draft);
            }
        }
    }

    /// Gives nodes back the parents that they had `before`. `None` if every move is needed.
    fn undo_needless_moves(
        &self,
        mut draft: Draft,
        before: &[Option<NodeId>],
    ) -> Option<(Score, Plan<'n>)> {
        let has_moved = |node: usize| before[node].is_some() && before[node] != draft.parents[node];
        let moved = (0..before.len()).filter(|&node| has_moved(node)).collect_vec();
        let tries = (2 * moved.len()).min(UNDOING_VISITS / before.len());

        let mut nearest = None;
        for &node in moved.iter().cycle().take(tries) {
            let old = before[node];
            let new = draft.parents[node];
            let mut above = std::iter::successors(old, |&node| draft.parents[node as usize])
                .take_while(|&node| node != self.head);
            if old == new || above.any(|ancestor| ancestor as usize == node) {
                continue;
            }

            draft.parents[node] = old;
            match self.judge(&draft) {
                Some(nearer) => nearest = Some(nearer),
                None => draft.parents[node] = new,
            }
        }
        nearest
    }

    /// The nodes, from the one whose move helps most: the children of a node that has too many, and then
    /// the latest. A node delays its siblings, so it is as urgent as the latest of those.
    fn by_urgency(&self, plan: &Plan, target: &Plan) -> Vec<NodeId> {
        let times = route_times(plan);
        let round = Round::play(plan);
        let limits = &self.objective.limits;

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
