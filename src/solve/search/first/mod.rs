//! A first plan within the limits, or the reason why there is none.

mod chain;
pub(crate) mod even;
pub(crate) mod greedy;
mod growth;
mod leaves;
pub(crate) mod no_plan;
pub(crate) mod obvious;
pub(crate) mod relays_first;
mod teams;

use greedy::GreedyTree;

use super::bounds::hops;
use super::bounds::obstacles::{self, Obstacle};
use super::exact::branch::{BranchAndBound, Verdict};
use super::improve::Search;
use super::problem::{FeasibleTree, NEVER, Problem, Task, Tree};
use super::tuning::{FIRST_REPAIR_STEPS_PER_NODE, REPAIR};
use crate::model::Time;
use crate::solve::effort::Stop;
use crate::solve::unlimited::Unlimited;
use crate::support::Result;

/// `known` is a plan to beat.
pub(crate) fn first_plan(
    search: &mut Search,
    unlimited: &Unlimited,
    mut known: Option<FeasibleTree>,
) -> Result<FeasibleTree> {
    let task = search.task;
    let problem = search.problem;
    if problem.has_send_times() {
        known = FeasibleTree::quickest([known, greedy::with_usual_fanout(problem)]);
        if task.stop.is_due()
            && let Some(found) = known
        {
            return Ok(found);
        }
    }

    let Some(depth) = problem.depth_limit else {
        let found = within_fanouts(search, known).map_err(|obstacle| {
            no_plan::because_of(obstacle, unlimited.plan.network(), problem, &task.limits)
        })?;
        return found.ok_or_else(|| no_plan::found(&task.limits));
    };

    let routes = hops::from_any_head(problem, depth, task.stop);
    if routes.bound == NEVER {
        return Err(no_plan::explain(&task, unlimited));
    }
    search.bound = search.bound.max(routes.bound);
    let greedy = GreedyTree::grow(problem).ok();
    let greedy = greedy.and_then(|greedy| FeasibleTree::measure(problem, greedy.tree));
    match FeasibleTree::quickest([known, routes.tree, greedy]) {
        Some(found) => Ok(found),
        None => shallow_plan(&task, unlimited, problem, depth),
    }
}

/// The problem must have no depth limit. `Ok(None)` if neither a plan nor a proof was found.
fn within_fanouts(
    search: &mut Search,
    known: Option<FeasibleTree>,
) -> Result<Option<FeasibleTree>, Obstacle> {
    let problem = search.problem;
    let stop = search.task.stop;
    let best_of = |found, known| FeasibleTree::quickest([found, known]);
    let mut greedy = GreedyTree::grow(problem).map_err(Obstacle::CutOff)?;
    if let Some(obstacle) = obstacles::bottleneck(problem, &greedy.tree) {
        return Err(obstacle);
    }

    let mut effort = Stop::NEVER.after(FIRST_REPAIR_STEPS_PER_NODE * problem.size() as u64);
    if greedy.repair(problem, &mut search.random, &mut effort) {
        return Ok(best_of(greedy.finish(problem), known));
    }
    let mut effort = stop.part(4).after(REPAIR.most / 4);
    if let Some(obstacle) = obstacles::too_few_slots(problem, greedy.tree.clone(), &mut effort) {
        return Err(obstacle);
    }

    let mut steps = REPAIR.steps(problem.size());
    let is_chain = problem.allows_only_a_chain();
    loop {
        let mut effort = stop.after(if is_chain { steps / 4 } else { steps });
        if greedy.repair(problem, &mut search.random, &mut effort) {
            return Ok(best_of(greedy.finish(problem), known));
        }
        if is_chain
            && let Some(tree) = chain::find(problem, &mut search.random, &mut stop.after(steps))
        {
            return Ok(best_of(FeasibleTree::measure(problem, tree), known));
        }
        if known.is_some() {
            return Ok(known);
        }
        match BranchAndBound::run(problem, NEVER - 1, &mut stop.after(steps)) {
            Verdict::Found(found) => return Ok(Some(found)),
            Verdict::Refuted(_) => return Err(Obstacle::Exhausted),
            Verdict::OutOfEffort if stop.deadline.is_none() || stop.is_due() => return Ok(None),
            Verdict::OutOfEffort => search.task.report(0, 1),
        }
        steps = steps.saturating_mul(2);
    }
}

/// Any plan of `problem`, found by a search for a shallow one.
///
/// Depth is the round time of a network whose every trip is 1. So the search for a quick plan, run on
/// that network, is also the search for a shallow one, and its bounds are bounds on depth.
fn shallow_plan(
    task: &Task,
    unlimited: &Unlimited,
    problem: &Problem,
    depth: usize,
) -> Result<FeasibleTree> {
    let by_hops = unlimited.plan.network().by_hops();
    let shallowest = no_plan::check_reach(task, &by_hops, unlimited)?;
    let hops = Problem::new(&shallowest.plan, unlimited.any_head, &task.limits.without_depth());
    let goal = hops.ticks(Time::whole(depth as u64));

    let mut search = Search::new(task, &hops, hops.ticks(shallowest.round_time));
    search.goal = Some(goal);
    let first = first_plan(&mut search, &shallowest, None)?;
    let found = search.improve(first);

    if search.bound > goal {
        let needed = hops.time(search.bound);
        let reason = format!("the fan-outs need a depth of at least {needed}, and D = {depth}");
        return Err(no_plan::exists(&task.limits, reason));
    }
    FeasibleTree::measure(problem, Tree::new(found.parents))
        .ok_or_else(|| no_plan::found(&task.limits))
}
