//! Finding the plan with the shortest round. `docs/model.md` has the proof.

mod check;
mod effort;
mod head;
mod options;
mod routes;
mod search;
mod tool;
mod unlimited;

pub(crate) use check::check;
pub use options::{Head, SolveOptions};
pub(crate) use routes::quickest_routes;
use search::Task;
pub use tool::Tool;
use unlimited::{Heads, best_unlimited};

use crate::model::network::Network;
use crate::model::round::Round;
use crate::model::solution::{SetUp, Solution};
use crate::model::time::Time;
use crate::support::error::Error;

pub(crate) fn solve<'n>(
    network: &'n Network,
    options: &SolveOptions,
) -> Result<Solution<'n>, Error> {
    let heads = match &options.head {
        Head::First => Heads::Only(0),
        Head::Named(name) => Heads::Only(network.find_head(name)?),
        Head::Best => Heads::Any,
    };
    let unlimited = best_unlimited(network, heads, options)?;
    let task = Task::new(network, options, (!unlimited.any_head).then(|| unlimited.plan.head_id()));
    let mut solution = match options.standby {
        true => search::best_with_standbys(&task, unlimited)?,
        false => search::plan_with_few_relays(&task, unlimited)?,
    };
    if network.graph().sites().is_some() {
        Round::check_room(&solution.plan)?;
        solution.plan = search::neighbours::keep_together(&solution.plan);
    }
    solution.set_up = (options.set_up > Time::ZERO).then(|| SetUp {
        time: options.set_up_time(solution.plan.relay_count()),
        was_weighed: search::are_many_hosts(network.graph()),
    });
    solution.in_file_order = search::time_in_file_order(&solution.plan, &task.limits);
    solution.warnings.extend(solution.plan.one_sided_warning());
    Ok(solution)
}
