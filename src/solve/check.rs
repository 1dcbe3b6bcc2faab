//! Judging a user's own plan.

use std::collections::HashMap;

use super::options::{Head, SolveOptions};
use super::search::{self, Breach, Task};
use super::unlimited::{Heads, best_unlimited};
use crate::model::plan::Plan;
use crate::model::round::Round;
use crate::model::solution::{Comparison, RelayCounts, Solution};
use crate::support::error::{Error, ErrorKind};
use crate::support::text::route;

pub(crate) fn check(plan: &Plan, options: &SolveOptions) -> Result<Comparison, Error> {
    let network = plan.network();
    Round::check_room(plan)?;
    // A pool of ClusterShell's was read as two relays, which here are a relay and its standby.
    let paired = options.standby.then(|| with_children_under_relays(plan));
    let plan = paired.as_ref().unwrap_or(plan);
    if let Head::Named(name) = &options.head
        && let named = network.find_head(name)?
        && named != plan.head_id()
    {
        let (expected, found) = (network.shown(named), network.shown(plan.head_id()));
        return Err(Error::new(
            ErrorKind::InvalidPlan,
            format!("expected {expected} as the plan's head, found {found}"),
        ));
    }
    let mut warnings = Vec::new();
    if plan.left_out_ids().next().is_some() {
        if !options.skip_unreachable {
            let help = "the head cannot reach them; `--skip-unreachable` checks the rest";
            return Err(plan.missing_nodes_error().with_help(help));
        }
        warnings.push(plan.left_out_warning());
    }
    warnings.extend(plan.one_sided_warning());

    let task = Task::new(network, options, Some(plan.head_id()));
    let limits = task.limits;
    if let Some(breach) = limits.breach(plan) {
        let message = match breach {
            Breach::Fanout { node, children } => format!(
                "expected a fan-out of at most {} for {}, found {children}",
                limits.of(node),
                network.shown(node)
            ),
            Breach::Depth { node, depth } => format!(
                "expected a depth of at most {}, found {depth} for {}",
                limits.depth().unwrap_or(0),
                network.shown(node)
            ),
        };
        return Err(Error::new(ErrorKind::InvalidPlan, message));
    }

    let round = Round::play(plan);
    let round_time = round.round_time();
    let heads = match options.head {
        Head::Best => Heads::PeersOf(plan.head_id()),
        _ => Heads::Only(plan.head_id()),
    };
    let mut best = best_unlimited(network, heads, options)?;
    let with_standbys =
        options.standby.then(|| search::find_standbys(plan, &limits)).transpose()?;
    if round_time > best.round_time && options.standby {
        let own = Solution {
            lower_bound: best.lower_bound,
            ..Solution::new(plan.clone(), round_time, best.any_head)
        };
        best = search::best_with_standbys(&task, best).unwrap_or(own);
    } else if round_time > best.round_time {
        best = search::best_plan(&task.before_relays(), best, Some(plan))?;
    }
    let relays = (options.fewest_relays && !options.standby)
        .then(|| count_relays(&task, &round, plan, best.any_head));
    if best.round_time < round_time {
        best.verified_round()?;
    }
    Ok(Comparison {
        round_time,
        best_known: best.round_time.min(round_time),
        lower_bound: best.lower_bound,
        limits_name: best.limits_name,
        relays: relays.transpose()?,
        after_a_loss: with_standbys.as_ref().map(search::worst_round),
        quicker_plan: (best.round_time < round_time).then(|| best.plan.into_owned()),
        critical_path: route(&round.critical_path().collect::<Vec<_>>(), |node| node.shown()),
        unit: network.unit(),
        percentile: network.origin().percentile,
        replays: Vec::new(),
        warnings,
    })
}

/// The plan in which each relay has taken back the children of its standby, where it can.
fn with_children_under_relays<'n>(plan: &Plan<'n>) -> Plan<'n> {
    // Children that move within one level still form a tree.
    let depths: HashMap<_, _> =
        Round::play(plan).nodes().map(|node| (node.id, node.depth())).collect();
    let pairs =
        plan.standbys.iter().filter(|&(relay, standby)| depths.get(relay) == depths.get(standby));
    let relay_of: HashMap<_, _> = pairs.map(|(&relay, &standby)| (standby, relay)).collect();
    plan.with_parents(|node, parent| {
        relay_of
            .get(&parent)
            .copied()
            .filter(|&relay| plan.network().graph().has_link(relay, node))
            .unwrap_or(parent)
    })
}

fn count_relays(
    task: &Task,
    round: &Round,
    plan: &Plan,
    any_head: bool,
) -> Result<RelayCounts, Error> {
    let fewest =
        search::reduce_relays(task, Solution::new(plan.clone(), round.round_time(), any_head))?;
    Ok(RelayCounts {
        own: plan.relay_count(),
        fewest: fewest.plan.relay_count(),
        is_proved: fewest.has_fewest_relays(),
    })
}
