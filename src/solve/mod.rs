//! Finding the plan with the shortest round. `docs/model.md` has the proof.

mod check;
mod head;
mod neighbours;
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
        Head::Named(name) => Heads::Only(network.find_by_name_or_label(name)?),
        Head::Best => Heads::Any,
    };
    let mut solution = best_unlimited(network, heads, options)?;
    let task = Task::new(network, options);
    solution = search::best_plan(&task.before_relays(), solution, None)?;
    if options.fewest_relays {
        solution = search::reduce_relays(&task, solution)?;
    }
    if network.graph().sites().is_some() {
        Round::check_room(&solution.plan)?;
        solution.plan = neighbours::keep_together(&solution.plan);
    }
    solution.set_up = (options.set_up > Time::ZERO).then(|| SetUp {
        time: options.set_up_time(solution.plan.relay_count()),
        was_weighed: search::are_many_hosts(network.graph()),
    });
    solution.in_file_order = search::time_in_file_order(&solution.plan, &task.limits);
    solution.warnings.extend(solution.plan.one_sided_warning());
    Ok(solution)
}
