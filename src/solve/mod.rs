//! Finding the plan with the shortest round. `docs/model.md` has the proof.

mod check;
mod head;
mod routes;
mod search;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use check::check;
use routes::Routes;
pub(crate) use routes::quickest_routes;
use search::{Limits, Task};

use crate::model::network::{Graph, LinkRule, Network, NodeId};
use crate::model::plan::Plan;
use crate::model::solution::Solution;
use crate::support::error::{Error, ErrorKind};
use crate::support::memory::check_room;
use crate::support::parallel;
use crate::support::watch::{Watch, Watcher};

/// Which node starts the round.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Head {
    /// The first node that the input names; in a matrix, its first row.
    #[default]
    First,
    /// The node with this name or label.
    Named(String),
    /// The node that gives the shortest round; of several, the first.
    Best,
}

/// What to solve for. Start from `SolveOptions::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Which node starts the round.
    pub head: Head,
    /// Plan for the nodes that the head can reach, and name the rest in a warning.
    pub skip_unreachable: bool,
    /// The most children that a node may have, unless it has a limit of its own.
    pub fanout: Option<u32>,
    /// The most links that a node may be from the head.
    pub depth: Option<u32>,
    /// Of the plans with the round time that is found, look for one with few relays.
    pub fewest_relays: bool,
    /// Search this long for a plan within the limits, and not for a fixed amount of work. The
    /// plan then depends on the machine.
    pub time_limit: Option<Duration>,
    /// Seeds that search.
    pub seed: u64,
    /// How many threads look for the best head and for a plan within the limits; by default one
    /// for each core. The plan does not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// Is told how far a long search has come, and may stop it.
    pub watcher: Option<Arc<dyn Watcher>>,
}

impl SolveOptions {
    fn thread_count(&self) -> usize {
        self.threads.map_or_else(parallel::cores, usize::from)
    }

    fn watch(&self) -> Watch<'_> {
        Watch(self.watcher.as_deref())
    }
}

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
    let task = Task::new(Limits::new(network, options), options);
    solution = task.before_relays().apply_limits(solution, None)?;
    if options.fewest_relays {
        solution = task.reduce_relays(solution)?;
    }
    solution.in_file_order = task.time_in_file_order(&solution.plan);
    solution.warnings.extend(solution.plan.one_sided_warning());
    Ok(solution)
}

/// The nodes to choose the head from.
#[derive(Clone, Copy)]
enum Heads {
    Only(NodeId),
    /// Those that reach just the same nodes as this one.
    PeersOf(NodeId),
    Any,
}

fn choose_head(graph: &Graph, heads: Heads, options: &SolveOptions) -> NodeId {
    let anchor = match heads {
        Heads::Only(head) => return head,
        Heads::PeersOf(node) => node,
        Heads::Any => match head::widest_reach(graph) {
            // There will be no plan, and any widest head serves to say why.
            (node, count) if count < graph.node_count() && !options.skip_unreachable => {
                return node;
            }
            (node, _) => node,
        },
    };
    let threads = if graph.contact_count() < 1 << 15 { 1 } else { options.thread_count() };
    head::best_peer_of(graph, anchor, threads, options.watch())
}

/// The best plan with no limits.
fn best_unlimited<'n>(
    network: &'n Network,
    heads: Heads,
    options: &SolveOptions,
) -> Result<Solution<'n>, Error> {
    let any_head = !matches!(heads, Heads::Only(_));
    check_room(routes::bytes_to_search(network.graph(), any_head))?;
    let head = choose_head(network.graph(), heads, options);
    let Routes { parents, reached, round_time } = quickest_routes(network.graph(), head);
    let plan = Plan::of_parents(network, head, parents);
    let mut warnings = Vec::new();
    if reached < network.node_count() {
        if !options.skip_unreachable {
            return Err(out_of_reach(&plan, any_head));
        }
        warnings.push(plan.left_out_warning());
    }
    Ok(Solution { warnings, ..Solution::new(plan, round_time, any_head) })
}

fn out_of_reach(plan: &Plan, any_head: bool) -> Error {
    let help = match plan.network().graph().rule() {
        LinkRule::Either => "`--skip-unreachable` plans for the rest",
        _ => {
            "`--skip-unreachable` plans for the rest; `--links either` allows links that only one side lists"
        }
    };
    let lead = if any_head { "no head can reach every node: " } else { "" };
    Error::new(ErrorKind::Unreachable, format!("{lead}{}", plan.describe_left_out()))
        .with_help(help)
}
