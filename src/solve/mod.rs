//! Finding the plan with the shortest round. `docs/model.md` has the proof, and `pipeline` has the steps.

mod check;
mod effort;
mod head;
mod keep;
mod method;
mod objective;
mod options;
mod phases;
mod pipeline;
mod proof;
mod routes;
mod search;
mod tool;
mod unlimited;

pub(crate) use check::Replayed;
pub(crate) use keep::keep;
pub use options::{Head, SolveOptions};
pub(crate) use routes::quickest_routes;
use search::{Limits, Task, obvious};
pub use tool::Tool;
use unlimited::Heads;

use crate::model::Network;
use crate::result::Solution;
use crate::support::Result;

pub(crate) fn solve<'n>(network: &'n Network, options: &SolveOptions) -> Result<Solution<'n>> {
    let heads = match &options.head {
        Head::First => Heads::Only(0),
        Head::Named(name) => Heads::Only(network.find_head(name)?),
        Head::Best => Heads::Any,
    };
    let mut solution =
        pipeline::best_plan(network, heads, Task::new(network, options, None), None)?;
    let limits = Limits::new(network, options.rules(), Some(solution.plan.head_id()));
    solution.in_file_order = obvious::time_in_file_order(&solution.plan, &limits);
    solution.warnings.extend(solution.plan.one_sided_warning());
    Ok(solution)
}
