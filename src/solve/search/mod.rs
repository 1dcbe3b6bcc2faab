//! The methods that `pipeline` calls where send times, limits or standbys make the problem hard.
//! `docs/limits.md` describes them.
//!
//! | folder | holds |
//! | --- | --- |
//! | `problem` | the network and its limits, as the search sees them |
//! | `first` | the obvious plans, relays first, a first plan within the limits, and the reasons why there is none |
//! | `improve` | annealing, over single nodes or over groups of nodes that are alike |
//! | `bounds` | times that no plan beats |
//! | `exact` | methods that prove their result |
//! | `finish` | fewer relays, standbys, and neighbours kept together |

mod bounds;
mod exact;
mod finish;
mod first;
mod improve;
mod problem;
#[cfg(test)]
mod tests;
mod tuning;

pub(super) use exact::every_tree;
use exact::subsets::{self, Optimum};
pub(super) use finish::neighbours::keep_together;
pub(super) use finish::relays::reduce_relays;
pub(super) use finish::standby;
pub(super) use first::even::{EvenTrees, Levels};
pub(super) use first::relays_first::RelaysFirst;
pub(super) use first::{no_plan, obvious};
use improve::Search;
use improve::anneal::replayed::{Judge, anneal_on};
pub(super) use improve::hosts;
pub(super) use problem::{ChildCost, Limits, Task, arc_time, round_time, route_times};
use problem::{Node, Offer, Problem, as_plan, as_tree, bytes_to_search};

use crate::model::{Plan, Time};
use crate::solve::unlimited::Unlimited;
use crate::support::{Random, Result, check_room, parallel};

/// Whether [`by_subsets`] would be quick enough.
pub(super) fn is_small(task: &Task, unlimited: &Unlimited) -> bool {
    unlimited.plan.network().node_count() - unlimited.left_out <= tuning::MOST_NODES_SOLVED
        && subsets::is_affordable(&Problem::new(&unlimited.plan, unlimited.any_head, &task.limits))
}

/// The plan with the shortest round, unless the time runs out.
pub(super) fn by_subsets<'n>(task: &Task, unlimited: &Unlimited<'n>) -> Result<Option<Plan<'n>>> {
    let network = unlimited.plan.network();
    let problem = Problem::new(&unlimited.plan, unlimited.any_head, &task.limits);
    check_room(subsets::bytes_to_solve(&problem))?;

    let weight = |parent: Node, child: Node| {
        arc_time(network, problem.ids[parent], problem.ids[child]).billionths()
    };
    let send_time = |node: Node| task.limits.send_time(problem.ids[node]).billionths();
    let mut effort = task.stop.after(u64::MAX);
    match subsets::solve(&problem, &problem.limits, weight, send_time, &mut effort) {
        Optimum::Found(parents) => Ok(Some(as_plan(network, &problem, &parents))),
        Optimum::OutOfEffort => Ok(None),
        Optimum::NoPlan => Err(no_plan::explain(task, unlimited)),
    }
}

/// The quickest plan found by annealing single nodes, its round time, and a time that no plan beats.
/// `known` is a plan to beat, and `bound` is the best bound so far.
pub(super) fn by_nodes<'n>(
    task: &Task,
    unlimited: &Unlimited<'n>,
    known: Option<&Plan>,
    bound: Time,
) -> Result<(Plan<'n>, Time, Time)> {
    let network = unlimited.plan.network();
    check_room(bytes_to_search(network.graph()))?;
    let problem = Problem::new(&unlimited.plan, unlimited.any_head, &task.limits);

    let mut search = Search::new(task, &problem, problem.ticks(bound));
    let first =
        first::first_plan(&mut search, unlimited, known.and_then(|plan| as_tree(&problem, plan)))?;
    let best = search.improve_and_tidy(first);

    let plan = as_plan(network, &problem, &best.parents);
    let time = if problem.is_exact { problem.time(best.ticks) } else { round_time(&plan) };
    Ok((plan, time, problem.time(search.bound)))
}

/// Offers the cheapest plans that annealing finds from `start`. With standbys they are judged by `cost`.
/// Without, the round with so many `relay_sends` is much quicker to work out. Under a time limit the
/// annealing starts again, at twice the length, until the time is up.
pub(super) fn polish<'n>(
    task: &Task,
    unlimited: &Unlimited<'n>,
    start: &Plan,
    relay_sends: usize,
    cost: impl Fn(&Plan) -> f64 + Sync,
    offer: Offer<'_, 'n>,
) {
    let network = unlimited.plan.network();
    let problem = Problem::new(&unlimited.plan, unlimited.any_head, &task.limits);
    let Some(start) = as_tree(&problem, start) else { return };
    let mut random = Random::new(task.options.seed);
    let mut steps = tuning::POLISHING.steps(problem.size());
    let cost = |parents: &[Node]| cost(&as_plan(network, &problem, parents));
    let judge =
        if task.options.standby { Judge::Caller(&cost) } else { Judge::RelaySends(relay_sends) };

    loop {
        let runs = tuning::POLISHING_SKIPPED.map(|skipped| (random.next(), skipped));
        let found = parallel::map(task.options.thread_count(), runs, |run| {
            anneal_on(judge, &problem, &start, run, steps, task.stop)
        });
        for parents in found.into_iter().flatten() {
            offer(as_plan(network, &problem, &parents));
        }
        if task.stop.deadline.is_none() || task.stop.is_due() {
            return;
        }
        steps = steps.saturating_mul(2);
    }
}
