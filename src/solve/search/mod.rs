//! The methods that `pipeline` calls where send times, limits or standbys make the problem hard.
//! `docs/limits.md` describes them.
//!
//! | folder | holds |
//! | --- | --- |
//! | `problem` | the network and its limits, as the search sees them |
//! | `first` | the obvious plans, relays first, a first plan within the limits, and the reasons why there is none |
//! | `improve` | annealing, over single nodes, over groups of nodes that are alike, or over pools |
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
pub(super) use improve::{hosts, pools};
pub(super) use problem::{ChildCost, Limits, Task, arc_time, round_time, route_times};
use problem::{Node, Problem, as_plan, as_tree, bytes_to_search};

use crate::model::{Plan, Time};
use crate::solve::unlimited::Unlimited;
use crate::support::{Result, check_room};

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
    let send_time = |node: Node| network.send_time(problem.ids[node]).billionths();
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
    if network.graph().sites().is_some() {
        search.share = tuning::share_for_hosts(network.graph().contact_count());
    }
    let first =
        first::first_plan(&mut search, unlimited, known.and_then(|plan| as_tree(&problem, plan)))?;
    let best = search.improve_and_tidy(first);

    let plan = as_plan(network, &problem, &best.parents);
    let time = if problem.is_exact { problem.time(best.ticks) } else { round_time(&plan) };
    Ok((plan, time, problem.time(search.bound)))
}
