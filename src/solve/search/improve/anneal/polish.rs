//! Improving a plan in other ways than its round time.

use super::draw::MoveRequest;
use super::replica::Replica;
use crate::solve::effort::{Effort, Stop};
use crate::solve::search::improve::energy::falling;
use crate::solve::search::improve::evaluator::Evaluator;
use crate::solve::search::improve::ideal::IdealRoutes;
use crate::solve::search::problem::{FeasibleTree, Node, Problem, Ticks, relay_count};
use crate::solve::search::tuning::{GATHERING_STAGES, LATENESS_COST, gathering_temperature};

/// Annealing leaves nodes that have slack on needless detours. This brings those nodes forward as far
/// as is easy, and never lengthens the round.
pub(crate) fn tidy(
    problem: &Problem,
    ideal: &IdealRoutes,
    start: &FeasibleTree,
    seed: u64,
    effort: &mut Effort,
) -> FeasibleTree {
    let mut replica = Replica::new(Evaluator::new(problem, start, start.ticks as f64), ideal, seed);
    while !effort.is_spent() {
        let node = replica.any_node();
        let ceiling = replica.plan.ticks();
        let request = MoveRequest::free(node, ceiling);
        if replica.propose(request, effort).is_some_and(|rise| rise < -1e-9) {
            replica.plan.accept(ceiling, effort);
            replica.plan.keep();
        }
    }
    replica.plan.plan()
}

/// Anneals towards fewer relays within the same round time, for about that many `steps`. Gives the
/// plan with the fewest relays that was met, or `None` if `stop` comes first.
///
/// The count of relays changes only when one loses its last child, so most moves would look alike.
/// The cost is instead the plan's spread, which [`Evaluator::change_in_spread`] defines.
pub(crate) fn gather(
    problem: &Problem,
    start: &FeasibleTree,
    seed: u64,
    steps: u64,
    stop: Stop,
) -> Option<FeasibleTree> {
    let ideal = IdealRoutes::new(problem, stop)?;
    stop.check()?;
    let mut replica =
        Replica::new(Evaluator::new(problem, start, start.ticks as f64), &ideal, seed);
    let temperatures = gathering_temperature(steps / problem.size() as u64);

    let mut best = (start.relay_count(), start.clone());
    for stage in (0..GATHERING_STAGES).take_while(|_| !stop.is_due()) {
        let temperature = falling(temperatures, stage as f64 / GATHERING_STAGES as f64);
        let mut effort = stop.after(steps / GATHERING_STAGES);
        while !effort.is_spent() {
            try_to_gather(&mut replica, start.ticks, temperature, &mut effort);
        }
        let count = relay_count(&replica.plan.tree().parents);
        if count < best.0 {
            best = (count, replica.plan.plan());
        }
    }
    Some(best.1)
}

fn try_to_gather(replica: &mut Replica, deadline: Ticks, temperature: f64, effort: &mut Effort) {
    let node = replica.any_node();
    // The parent of a near node is likely to be a near relay with many children.
    let near = replica.random.pick(replica.plan.problem.parents(node));
    let near = if replica.random.below(2) == 0 { near } else { None };
    let parent = near.map(|near| replica.plan.tree().parents[near as Node]);
    let Some(lateness) = replica.propose(MoveRequest { node, parent, ceiling: deadline }, effort)
    else {
        return;
    };

    let spread = replica.plan.change_in_spread();
    effort.spend(3 * replica.changes.len());
    if spread + LATENESS_COST * lateness <= temperature * replica.random.exponential() {
        replica.plan.accept(deadline, effort);
        replica.plan.keep();
    }
}
