//! Saying that there is no plan, or only that none was found.

use itertools::Itertools;

use super::greedy::GreedyTree;
use crate::model::Network;
use crate::solve::effort::Stop;
use crate::solve::search::bounds::counting;
use crate::solve::search::bounds::obstacles::{self, Obstacle};
use crate::solve::search::problem::{Limits, Node, Problem, Task, deepest};
use crate::solve::search::tuning::REPAIR;
use crate::solve::unlimited::{Heads, Unlimited, best_unlimited};
use crate::support::{Error, ErrorKind, Result, counted, first_few};

/// Refuses limits that have too few slots for the nodes, however those are linked.
pub(crate) fn check_slots(
    unlimited: &Unlimited,
    limits: &Limits,
    has_standbys: bool,
) -> Result<()> {
    let plan = &unlimited.plan;
    // With no depth, a chain has room for any number of nodes unless some may have no children.
    if !(plan.network().has_fanouts() || (limits.has_fanouts() && limits.depth().is_some())) {
        return Ok(());
    }

    let depth = limits.depth().unwrap_or(usize::MAX);
    let nodes = || plan.network().node_ids().filter(|&node| plan.includes(node));
    let widest = nodes().max_by_key(|&node| limits.of(node));
    let head = if unlimited.any_head { widest.unwrap_or_default() } else { plan.head_id() };
    let mut others: Vec<_> =
        nodes().filter(|&node| node != head).map(|node| limits.of(node)).collect();
    let count = others.len() + 1;
    if has_standbys {
        // A pair has no more room than its lesser member. At best, the nodes pair up from the widest.
        others.sort_unstable();
        for standby in others.iter_mut().rev().step_by(2) {
            *standby = 0;
        }
    }
    let room = counting::room(limits.of(head), others, depth);
    if room >= count {
        return Ok(());
    }

    let fanouts =
        limits.only_fanout().map_or("the fan-outs".to_owned(), |fanout| format!("K = {fanout}"));
    let room = counted(room, "node");
    let depth = limits.depth().map_or(String::new(), |depth| format!(" and D = {depth}"));
    let standbys = if has_standbys { " if each relay has a standby" } else { "" };
    Err(exists(
        limits,
        format!("{fanouts}{depth} have room for {room}{standbys}, and there are {count}"),
    ))
}

/// The shallowest plan with no fan-out limits, unless even that is too deep. `by_hops` is the network
/// with every trip 1.
pub(crate) fn check_reach<'n>(
    task: &Task,
    by_hops: &'n Network,
    unlimited: &Unlimited,
) -> Result<Unlimited<'n>> {
    let head = unlimited.plan.head_id();
    let heads = if unlimited.any_head { Heads::PeersOf(head) } else { Heads::Only(head) };
    let shallowest = best_unlimited(by_hops, heads, task.options, Stop::NEVER)?;
    let (depth, node) = deepest(&shallowest.plan);
    let Some(limit) = task.limits.depth().filter(|&limit| depth > limit) else {
        return Ok(shallowest);
    };

    let node = by_hops.shown(node);
    let head = by_hops.shown(shallowest.plan.head_id());
    let central = if unlimited.any_head { ", the most central head" } else { "" };
    let links = counted(depth, "link");
    Err(exists(&task.limits, format!("{node} is {links} from {head}{central}, and D = {limit}")))
}

/// It is proved that there is no plan; look for a reason that a person can check.
pub(crate) fn explain(task: &Task, unlimited: &Unlimited) -> Error {
    let network = unlimited.plan.network();
    if let Err(too_far) = check_reach(task, &network.by_hops(), unlimited) {
        return too_far;
    }

    let problem = Problem::new(&unlimited.plan, unlimited.any_head, &task.limits.without_depth());
    let obstacle = match GreedyTree::grow(&problem) {
        Ok(greedy) => {
            let mut effort = task.stop.after(REPAIR.most / 4);
            obstacles::find(&problem, &greedy.tree, &mut effort).unwrap_or(Obstacle::Exhausted)
        }
        Err(unreached) => Obstacle::CutOff(unreached),
    };
    because_of(obstacle, network, &problem, &task.limits)
}

pub(crate) fn exists(limits: &Limits, reason: String) -> Error {
    let message = format!("no plan exists within {}: {reason}", limits.name());
    Error::new(ErrorKind::NoPlanExists, message)
}

pub(crate) fn because_of(
    obstacle: Obstacle,
    network: &Network,
    problem: &Problem,
    limits: &Limits,
) -> Error {
    let shown = |node: Node| network.shown(problem.ids[node]);
    let reason = match obstacle {
        Obstacle::CutOff(node) => {
            format!("every route to {} passes a node that may have no children", shown(node))
        }
        Obstacle::Bottleneck(node, parts) => {
            format!(
                "{} is the only way to {} of the network, and its fan-out is {}",
                shown(node),
                counted(parts, "part"),
                problem.limits[node]
            )
        }
        Obstacle::TooFewSlots { children, parents } => {
            too_few_slots(problem, children, parents, shown)
        }
        Obstacle::Exhausted => "every tree was ruled out".to_owned(),
    };
    exists(limits, reason)
}

fn too_few_slots(
    problem: &Problem,
    children: Vec<Node>,
    mut parents: Vec<Node>,
    shown: impl Fn(Node) -> String,
) -> String {
    let names = |nodes: Vec<Node>| first_few(nodes.into_iter().sorted().map(&shown));
    let heads = parents.extract_if(.., |&mut node| node == problem.root).count();
    let slots: usize = parents.iter().map(|&node| problem.limits[node]).sum();
    if slots == 0 {
        let but = if heads > 0 { ", and only one can be the head" } else { "" };
        return format!("no node that may have children links to {}{but}", names(children));
    }

    let besides = if heads > 0 { " besides the head" } else { "" };
    let count = counted(children.len() - heads, "node");
    format!("{count}{besides} can only be under {}, with room for {slots} in all", names(parents))
}

pub(crate) fn found(limits: &Limits) -> Error {
    let limits = limits.name();
    let message =
        format!("no plan was found within {limits}, but it is not proved that there is none");
    Error::new(ErrorKind::NoPlanFound, message)
        .with_help("search for longer with `--time-limit SECONDS`, or try another `--seed`")
}
