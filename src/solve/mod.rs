//! Finding the plan with the shortest round. `docs/model.md` has the proof.

mod dijkstra;
mod first_offer;
mod node_set;
mod radix_queue;
mod ring_queue;

use crate::error::{Error, ErrorKind, Warning};
use crate::network::{LinkRule, Network, NodeId};
use crate::plan::{Parents, Plan};
use crate::solution::Solution;
use crate::time::Time;

/// What to solve for. Start from `SolveOptions::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Plan for the nodes that the head can reach, and name the rest in a warning.
    pub skip_unreachable: bool,
}

/// Finds the plan with the shortest round.
///
/// # Errors
/// [`ErrorKind::Unreachable`] if the head cannot reach every node.
pub fn solve<'n>(network: &'n Network, options: &SolveOptions) -> Result<Solution<'n>, Error> {
    let head = 0;
    let Routes { parents, reached, round_time } = quickest_routes(network, head);
    let plan = Plan { network, head, parents };
    let mut warnings = Vec::new();
    if reached < network.node_count() {
        if !options.skip_unreachable {
            return Err(out_of_reach(&plan));
        }
        warnings.push(Warning(format!("{}; the plan covers the rest", plan.describe_left_out())));
    }
    warnings.extend(plan.one_sided_warning());
    Ok(Solution { plan, round_time, warnings })
}

/// A shortest-path tree over the nodes that the head can reach.
pub(crate) struct Routes {
    pub parents: Parents,
    pub reached: usize,
    pub round_time: Time,
}

pub(crate) fn quickest_routes(network: &Network, head: NodeId) -> Routes {
    first_offer::search(network, head).unwrap_or_else(|| dijkstra::search(network, head).routes())
}

fn out_of_reach(plan: &Plan) -> Error {
    let help = match plan.network.rule {
        LinkRule::Either => "`--skip-unreachable` plans for the rest",
        _ => {
            "`--skip-unreachable` plans for the rest; `--links either` allows links that only one side lists"
        }
    };
    Error::new(ErrorKind::Unreachable, plan.describe_left_out()).with_help(help)
}
