//! The best plan with send times, within limits on fan-out and depth, and with few relays.
//! `docs/limits.md` gives the method.
//!
//! A network becomes a `problem`. A small one is solved by `exact`. For the rest, `start` finds a
//! first plan, and `improve` anneals it and raises the `bounds` by turns. Hosts at sites are
//! first counted, in `hosts`, and searched only if they are few.

mod bounds;
mod exact;
mod finish;
mod first;
mod improve;
mod problem;
#[cfg(test)]
mod tests;
mod tuning;

use exact::subsets::{self, Outcome};
pub(super) use finish::neighbours;
pub(super) use finish::relays::reduce_relays;
pub(super) use finish::standby::{best_with_standbys, find_standbys, worst_round};
pub(super) use first::file_order::time_in_file_order;
use first::no_plan;
use improve::Search;
use improve::hosts;
pub(super) use improve::hosts::are_many as are_many_hosts;
use problem::convert::{as_plan, as_tree};
pub(super) use problem::limits::Breach;
use problem::measure;
pub(super) use problem::task::Task;
use problem::{Node, Problem, bytes_to_search};

use crate::model::network::Sites;
use crate::model::plan::Plan;
use crate::model::solution::Solution;
use crate::model::time::Time;
use crate::support::error::Error;
use crate::support::memory::check_room;
use crate::support::watch::Stage;

/// The best plan found, with few relays if those are wanted.
pub(super) fn plan_with_few_relays<'n>(
    task: &Task,
    unlimited: Solution<'n>,
) -> Result<Solution<'n>, Error> {
    let solution = best_plan(&task.before_relays(), unlimited, None)?;
    if task.options.fewest_relays { reduce_relays(task, solution) } else { Ok(solution) }
}

/// Turns the best solution with no limits and no send times into the best found with them. `to_beat`
/// is a plan within the limits that is already known.
pub(super) fn best_plan<'n>(
    task: &Task,
    mut solution: Solution<'n>,
    to_beat: Option<&Plan>,
) -> Result<Solution<'n>, Error> {
    let network = solution.plan.network();
    if !network.has_send_times() && task.limits.breach(&solution.plan).is_none() {
        return Ok(solution);
    }
    task.stop.watch.report(Stage::Searching, 0, 1);
    no_plan::check_slots(&solution, &task.limits)?;
    let (plan, bound) = match network.graph().sites() {
        Some(sites) => plan_for_hosts(task, &solution, sites, to_beat)?,
        None => plan_for_nodes(task, &solution, to_beat)?,
    };
    solution.round_time = measure::round_time(&plan);
    solution.lower_bound = bound.max(solution.lower_bound);
    solution.unlimited = Some(std::mem::replace(&mut solution.plan, plan));
    solution.limits_name = task.limits.can_bind().then(|| task.limits.name());
    Ok(solution)
}

/// The best plan found, and a time that no plan beats.
fn plan_for_nodes<'n>(
    task: &Task,
    unlimited: &Solution<'n>,
    to_beat: Option<&Plan>,
) -> Result<(Plan<'n>, Time), Error> {
    let network = unlimited.plan.network();
    check_room(bytes_to_search(network.graph()))?;
    let problem = Problem::new(&unlimited.plan, unlimited.any_head, &task.limits);
    if let Some(parents) = solve_exactly(task, unlimited, &problem)? {
        let plan = as_plan(network, &problem, &parents);
        return Ok((plan.clone(), measure::round_time(&plan)));
    }
    let (parents, bound) = search(task, unlimited, &problem, to_beat)?;
    Ok((as_plan(network, &problem, &parents), bound))
}

fn plan_for_hosts<'n>(
    task: &Task,
    unlimited: &Solution<'n>,
    sites: &Sites,
    to_beat: Option<&Plan>,
) -> Result<(Plan<'n>, Time), Error> {
    let network = unlimited.plan.network();
    check_room(hosts::BYTES_PER_HOST * network.node_count())?;
    let hosts::Counted { plan, bound } = hosts::plan(task, unlimited, sites);
    let are_many = hosts::are_many(network.graph());
    match plan {
        Some(plan) if are_many || measure::round_time(&plan) <= bound => Ok((plan, bound)),
        None if are_many => {
            no_plan::check_reach(task, &network.by_hops(), unlimited)?;
            Err(no_plan::found(&task.limits))
        }
        counted => {
            let known =
                to_beat.into_iter().chain(&counted).min_by_key(|plan| measure::round_time(plan));
            plan_for_nodes(task, unlimited, known).map(|(plan, other)| (plan, bound.max(other)))
        }
    }
}

/// The parents in the best plan, unless that would cost too much.
fn solve_exactly(
    task: &Task,
    unlimited: &Solution,
    problem: &Problem,
) -> Result<Option<Vec<Node>>, Error> {
    if !subsets::is_affordable(problem) {
        return Ok(None);
    }
    check_room(subsets::bytes_to_solve(problem))?;
    let network = unlimited.plan.network();
    let weight = |parent: Node, child: Node| {
        measure::arc_time(network, problem.ids[parent], problem.ids[child]).billionths()
    };
    let send_time = |node: Node| network.send_time(problem.ids[node]).billionths();
    let mut effort = task.stop.leaving(tuning::FALLBACK_TIME_SHARE).after(u64::MAX);
    match subsets::solve(problem, &problem.limits, weight, send_time, &mut effort) {
        Outcome::Best(parents) => Ok(Some(parents)),
        Outcome::OutOfEffort => Ok(None),
        Outcome::NoPlan => Err(no_plan::explain(task, unlimited)),
    }
}

/// The parents in the best plan found, and a time that no plan beats.
fn search(
    task: &Task,
    unlimited: &Solution,
    problem: &Problem,
    to_beat: Option<&Plan>,
) -> Result<(Vec<Node>, Time), Error> {
    let mut search = Search::new(task, problem, problem.ticks(unlimited.round_time));
    let known = to_beat.and_then(|plan| as_tree(problem, plan));
    let first = first::first_plan(&mut search, unlimited, known)?;
    Ok((search.improve_and_tidy(first).parents, problem.time(search.bound)))
}
