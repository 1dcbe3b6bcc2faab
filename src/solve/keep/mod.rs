//! `--keep`: an earlier plan, changed as little as will do.
//!
//! 1. The best plan is found. The earlier plan is a candidate in that search.
//! 2. `keeper` finds a plan that is nearly as quick, and moves few nodes.
//! 3. If `check` would find a much quicker plan with the same relays, that becomes the best plan.

mod align;
mod approach;
mod families;
mod keeper;
mod repair;

use std::time::Duration;

use families::StandbyWish;
use keeper::{Keeper, Kept};
use repair::repair;

use super::check::{Ranking, Replayed};
use super::effort::Stop;
use super::objective::Objective;
use super::options::{Head, SolveOptions};
use super::pairs::with_children_under_relays;
use super::pipeline;
use super::search::Limits;
use super::unlimited::{Heads, best_unlimited};
use crate::model::{Chosen, Claim, Earlier, Network, Plan, QuickestRoutes, Time};
use crate::support::{ErrorKind, Result};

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
        return nearest(earlier, best, options, within);
    }

    // The main search has used up any time limit.
    let time_limit = options.time_limit.map(|_| Duration::ZERO);
    let checking = SolveOptions { time_limit, ..options.clone() };

    let mut kept = nearest(earlier, best.clone(), options, within)?;
    for _ in 0..MOST_CHECKS {
        let own = Replayed::new(kept.plan.clone(), &checking)?;
        let Ranking { better, standing } = own.rank(&best.plan, &checking)?;
        let passes = standing.own_score <= standing.best_score.plus_percent(within);
        let Some(better) = better.filter(|_| !passes) else { break };

        best = Chosen { claim: best.claim, ..better };
        kept = nearest(earlier, best.clone(), options, within)?;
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
) -> Result<Chosen<'n>> {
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
    let keep_under = |head| {
        let keeper = Keeper { objective: objective_from(head), best: &best.plan, head, allowed };
        keeper.keep(earlier, deadline).transpose()
    };
    let kept = earlier_head.into_iter().chain([best.plan.head_id()]).find_map(keep_under);

    Ok(match kept.transpose()? {
        Some(Kept { score, plan }) if !plan.is_same_as(&best.plan) => Chosen {
            plan,
            round_time: score.round_time,
            left_out: best.left_out,
            claim: best.claim.map(|claim| claim_of_kept(claim, best.plan, score.time > least.time)),
        },
        _ => best,
    })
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
