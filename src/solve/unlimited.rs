//! The best plan with no limits: the quickest routes from the head.

use super::effort::Stop;
use super::head;
use super::options::SolveOptions;
use super::routes::{self, Routes, quickest_routes};
use crate::model::{Graph, LinkRule, Network, NodeId, Plan, Time};
use crate::support::{Detail, Error, ErrorKind, Result, check_room};

/// The nodes to choose the head from.
#[derive(Clone, Copy)]
pub(crate) enum Heads {
    Only(NodeId),
    /// Those that reach just the same nodes as this one.
    PeersOf(NodeId),
    Any,
}

/// The plan in which every node has its quickest route. It may break the limits, and its time leaves
/// out the sending.
pub(crate) struct Unlimited<'n> {
    pub plan: Plan<'n>,
    pub round_time: Time,
    /// It is below the round time only if the choice of the head was cut short.
    pub lower_bound: Time,
    /// Whether the search may choose another head than this plan's.
    pub any_head: bool,
    /// How many nodes the head cannot reach.
    pub left_out: usize,
}

/// The head, and a time that no head beats if that was worked out.
fn choose_head(
    graph: &Graph,
    heads: Heads,
    options: &SolveOptions,
    stop: Stop,
) -> (NodeId, Option<Time>) {
    let anchor = match heads {
        Heads::Only(head) => return (head, None),
        Heads::PeersOf(node) => node,
        Heads::Any => match head::widest_reach(graph) {
            // There will be no plan, and any widest head serves to say why.
            (node, count) if count < graph.node_count() && !options.skip_unreachable => {
                return (node, None);
            }
            (node, _) => node,
        },
    };
    let threads = if graph.contact_count() < 1 << 15 { 1 } else { options.thread_count() };
    let (head, bound) = head::best_peer_of(graph, anchor, threads, stop);
    (head, Some(bound))
}

/// `stop` may cut the choice of the head short.
pub(super) fn best_unlimited<'n>(
    network: &'n Network,
    heads: Heads,
    options: &SolveOptions,
    stop: Stop,
) -> Result<Unlimited<'n>> {
    let any_head = !matches!(heads, Heads::Only(_));
    check_room(routes::bytes_to_search(network.graph(), any_head))?;
    let (head, bound) = choose_head(network.graph(), heads, options, stop);
    let Routes { parents, reached, round_time } = quickest_routes(network.graph(), head);
    let plan = Plan::of_parents(network, head, parents);
    let left_out = network.node_count() - reached;
    if left_out > 0 && !options.skip_unreachable {
        return Err(out_of_reach(&plan, any_head));
    }
    Ok(Unlimited { plan, round_time, lower_bound: bound.unwrap_or(round_time), any_head, left_out })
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
        .with_detail(Detail::OutOfReach(plan.left_out().map(|node| node.name().into()).collect()))
}
