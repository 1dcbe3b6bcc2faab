//! Of the plans that are no slower than a given one, one with few relays.

mod cover;
mod proof;

use cover::Cover;

use crate::model::Plan;
use crate::solve::routes::{Routes, quickest_routes};
use crate::solve::search::improve::anneal::gather;
use crate::solve::search::problem::{
    FeasibleTree, Problem, Task, as_plan, as_tree, bytes_to_search, round_time,
};
use crate::solve::search::tuning::{COVER_STEPS_PER_GATHERING_STEP, gathering_steps};
use crate::solve::unlimited::Heads;
use crate::support::{Random, Result, check_room, parallel};

/// A plan with the same head and limits whose round is no longer, and whether it is proved that no such
/// plan has fewer relays.
pub(crate) fn reduce_relays<'n>(task: &Task, plan: &Plan<'n>) -> Result<(Plan<'n>, bool)> {
    let network = plan.network();
    let head = plan.head_id();
    check_room(bytes_to_search(network.graph()))?;
    let Routes { parents, .. } = quickest_routes(network.graph(), head);
    let limits = task.limits.for_heads(Heads::Only(head));
    let problem = Problem::new(&Plan::of_parents(network, head, parents), false, &limits);
    let Some(start) = as_tree(&problem, plan) else { return Ok((plan.clone(), false)) };
    let (best, is_proved) = fewest_relays(task, &problem, start);

    // Where weights were rounded, a plan that looks as quick may not be.
    let reduced = as_plan(network, &problem, &best.parents);
    if round_time(&reduced) > round_time(plan) {
        return Ok((plan.clone(), false));
    }
    Ok((reduced, is_proved && problem.is_exact))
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
