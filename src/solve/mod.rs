//! Finding the plan with the shortest round. `docs/model.md` has the proof, and `pipeline` has the steps.

mod check;
mod effort;
mod head;
mod keep;
mod method;
mod objective;
mod options;
mod pairs;
mod phases;
mod pipeline;
mod proof;
mod routes;
mod search;
mod tool;
mod unlimited;

pub(crate) use check::{Ranking, RelayCounts, Replayed, Standing};
pub(crate) use keep::keep;
pub(crate) use options::FileExtras;
pub use options::{Head, SolveOptions};
pub(crate) use pairs::with_children_under_relays;
pub(crate) use routes::quickest_routes;
use search::{Limits, obvious};
pub use tool::Tool;

use crate::model::{Chosen, Network, Plan, Rules, Time};
use crate::support::Result;

pub(crate) fn solve<'n>(network: &'n Network, options: &SolveOptions) -> Result<Chosen<'n>> {
    pipeline::solve(network, options, None)
}

/// The round time of a tree that is filled in input order up to the limits, where that tree is a plan.
pub(crate) fn time_in_file_order(plan: &Plan, rules: Rules) -> Option<Time> {
    obvious::time_in_file_order(plan, &Limits::new(plan.network(), rules, Some(plan.head_id())))
}
