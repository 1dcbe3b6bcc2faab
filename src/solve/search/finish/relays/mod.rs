//! Of the plans that are no slower than a given one, one with few relays.

mod cover;
mod proof;

use cover::Cover;

use crate::model::plan::Plan;
use crate::model::solution::Solution;
use crate::solve::routes::{Routes, quickest_routes};
use crate::solve::search::improve::anneal::gather;
use crate::solve::search::improve::hosts;
use crate::solve::search::problem::convert::{as_plan, as_tree};
use crate::solve::search::problem::measure::round_time;
use crate::solve::search::problem::task::Task;
use crate::solve::search::problem::tree::FeasibleTree;
use crate::solve::search::problem::{Problem, bytes_to_search};
use crate::solve::search::tuning::{COVER_STEPS_PER_GATHERING_STEP, gathering_steps};
use crate::support::error::Error;
use crate::support::memory::check_room;
use crate::support::parallel;
use crate::support::random::Random;
use crate::support::watch::Stage;

/// Keeps the head, the limits and the round time.
pub(crate) fn reduce_relays<'n>(
    task: &Task,
    mut solution: Solution<'n>,
) -> Result<Solution<'n>, Error> {
    task.stop.watch.report(Stage::Searching, 0, 1);
    solution.has_fewest_relays = Some(false);
    let (network, head) = (solution.plan.network(), solution.plan.head_id());
    // Many hosts were given few relays as they were counted.
    if task.stop.is_due() || hosts::are_many(network.graph()) {
        return Ok(solution);
    }
    check_room(bytes_to_search(network.graph()))?;
    let Routes { parents, .. } = quickest_routes(network.graph(), head);
    let problem = Problem::new(&Plan::of_parents(network, head, parents), false, &task.limits);
    let Some(start) = as_tree(&problem, &solution.plan) else { return Ok(solution) };
    let (best, is_proved) = fewest_relays(task, &problem, start);

    // Where weights were rounded, a plan that looks as quick may not be.
    let plan = as_plan(network, &problem, &best.parents);
    let round_time = round_time(&plan);
    if round_time <= solution.round_time {
        let is_for_any_head = !solution.any_head || best.relay_count() == 0;
        solution.has_fewest_relays = Some(is_proved && is_for_any_head && problem.is_exact);
        solution.round_time = round_time;
        let before = std::mem::replace(&mut solution.plan, plan);
        solution.with_quickest_routes = solution.unlimited.is_none().then_some(before);
    }
    Ok(solution)
}

/// The plan found, and whether it is proved that none has fewer relays.
fn fewest_relays(task: &Task, problem: &Problem, start: FeasibleTree) -> (FeasibleTree, bool) {
    let deadline = start.ticks;
    let (start, fewest_possible) = proof::try_small_sets(problem, start, deadline, task.stop);
    if start.relay_count() <= fewest_possible {
        return (start, true);
    }
    let steps = gathering_steps(problem.size());
    let mut random = Random::new(task.options.seed);
    let ways = [Cover::suits(problem), false].map(|is_covering| (is_covering, random.next()));
    let found = parallel::map(task.options.thread_count(), ways, |(is_covering, seed)| {
        if !is_covering {
            return gather(problem, &start, seed, steps, task.stop);
        }
        let mut effort = task.stop.after(COVER_STEPS_PER_GATHERING_STEP * steps);
        Cover::new(problem, deadline).search(&start, &mut effort, &mut Random::new(seed))
    });
    let best = found.into_iter().flatten().min_by_key(FeasibleTree::relay_count).unwrap_or(start);
    let is_proved = best.relay_count() <= fewest_possible;
    (best, is_proved)
}
