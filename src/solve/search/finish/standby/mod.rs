//! A standby for every relay: a leaf beside it that has a link to each of its children.
//!
//! A few plans that were found without standbys are each given them, and the best is kept.

mod assign;

pub(crate) use crate::model::loss::worst_round;
use assign::Assignment;

use crate::model::network::{Costs, Network};
use crate::model::plan::Plan;
use crate::model::round::Round;
use crate::model::solution::Solution;
use crate::solve::search::improve::hosts;
use crate::solve::search::plan_with_few_relays;
use crate::solve::search::problem::limits::Limits;
use crate::solve::search::problem::measure::round_time;
use crate::solve::search::problem::task::Task;
use crate::support::error::{Error, ErrorKind};

pub(crate) fn best_with_standbys<'n>(
    task: &Task,
    unlimited: Solution<'n>,
) -> Result<Solution<'n>, Error> {
    let network = unlimited.plan.network();
    Round::check_room(&unlimited.plan)?;
    let mut solution = plan_with_few_relays(&task.part(2), unlimited.clone())?;
    let first = Assignment::new(&solution.plan, &task.limits).with_moves();
    let is_as_quick = |plan: &Plan| round_time(plan).max(worst_round(plan)) <= solution.round_time;
    let mut plans = Vec::from_iter(first.clone().ok());
    if !plans.iter().any(is_as_quick) {
        let roomier = match network.graph().sites() {
            _ if hosts::are_many(network.graph()) => None,
            Some(sites) => hosts::plan(task, &unlimited, sites).plan,
            None => with_half_the_children(task, &solution, &unlimited),
        };
        let others = roomier
            .into_iter()
            .chain(star(&solution.plan))
            .filter(|plan| task.limits.breach(plan).is_none());
        plans.extend(
            others.filter_map(|plan| Assignment::new(&plan, &task.limits).with_moves().ok()),
        );
    }
    let cost = |plan: &Plan| {
        let time = round_time(plan);
        (time.max(worst_round(plan)) + task.options.set_up_time(plan.relay_count()), time)
    };
    let Some(plan) = plans.into_iter().min_by_key(cost) else {
        let relay = network.shown(first.err().unwrap_or_default());
        let message =
            format!("no plan was found in which every relay has a standby: {relay} has none");
        return Err(Error::new(ErrorKind::NoPlanFound, message).with_help(WHAT_IT_NEEDS));
    };
    (solution.round_time, solution.after_a_loss) = (round_time(&plan), Some(worst_round(&plan)));
    solution.has_fewest_relays = solution.has_fewest_relays.map(|_| plan.relay_count() == 0);
    (solution.plan, solution.unlimited) = (plan, Some(unlimited.plan));
    Ok(solution)
}

const WHAT_IT_NEEDS: &str = "a standby is a leaf with the same parent as its relay, and a link to each of the relay's children; it counts as a child";

/// A plan for the network in which each child costs twice as much, which leaves room for standbys.
fn with_half_the_children<'n>(
    task: &Task,
    first: &Solution<'n>,
    unlimited: &Solution<'n>,
) -> Option<Plan<'n>> {
    let network = first.plan.network();
    let send_time = network.send_time(first.plan.head_id()).times(2);
    let doubled: Network = network
        .clone()
        .with_costs(&Costs { send_time: Some(send_time), ..Costs::default() })
        .ok()?;
    let start =
        Solution::new(unlimited.plan.on(&doubled), unlimited.round_time, unlimited.any_head);
    let task = Task { limits: task.limits.halved(), ..*task };
    Some(plan_with_few_relays(&task, start).ok()?.plan.on(network))
}

fn star<'n>(other: &Plan<'n>) -> Option<Plan<'n>> {
    let star = other.with_parents(|_, _| other.head_id());
    star.network().graph().first_unlinked(|node| star.parent_id(node)).is_none().then_some(star)
}

/// The user's plan with a standby for each relay: the one that it names, or else the best beside it.
pub(crate) fn find_standbys<'n>(plan: &Plan<'n>, limits: &Limits) -> Result<Plan<'n>, Error> {
    Assignment::new(plan, limits).without_moves(&plan.standbys).map_err(|relay| {
        let message = format!(
            "expected a standby for every relay, found none for {}",
            plan.network().shown(relay)
        );
        Error::new(ErrorKind::InvalidPlan, message).with_help(WHAT_IT_NEEDS)
    })
}
