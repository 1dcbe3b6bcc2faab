//! The depth, loads and exact round time of a plan. [`Round`](crate::Round) checks them with
//! code of its own.

use super::walk::sum_downwards;
use crate::model::{Network, NodeId, Plan, Time};

/// How many children each node has.
pub(crate) fn loads(plan: &Plan) -> Vec<usize> {
    let mut loads = vec![0; plan.network().node_count()];
    for parent in plan.network().node_ids().filter_map(|node| plan.parent_id(node)) {
        loads[parent as usize] += 1;
    }
    loads
}

/// The plan's depth, and the first node that is that deep.
pub(crate) fn deepest(plan: &Plan) -> (usize, NodeId) {
    let depths = plan.network().node_ids().zip(sum_along_routes(plan, |_, _| 1u32));
    let deeper = |deepest: (NodeId, u32), next: (NodeId, u32)| {
        if next.1 > deepest.1 { next } else { deepest }
    };
    let (node, depth) = depths.fold((plan.head_id(), 0), deeper);
    (depth as usize, node)
}

pub(crate) fn round_time(plan: &Plan) -> Time {
    route_times(plan).into_iter().max().unwrap_or_default()
}

/// For each node, when the round would end if it waited for that node's own answer alone.
pub(crate) fn route_times(plan: &Plan) -> Vec<Time> {
    let network = plan.network();
    let sending = |(node, load): (NodeId, usize)| match load {
        0 => Time::ZERO,
        _ => network.send_time(node).times(load),
    };
    let sending: Vec<_> = network.node_ids().zip(loads(plan)).map(sending).collect();
    sum_along_routes(plan, |parent, child| {
        sending[parent as usize] + arc_time(network, parent, child)
    })
}

pub(crate) fn arc_time(network: &Network, parent: NodeId, child: NodeId) -> Time {
    network.lag(parent) + network.graph().trip(parent, child).total() + network.lag(child)
}

fn sum_along_routes<T: Copy + Default + std::ops::Add<Output = T>>(
    plan: &Plan,
    step: impl Fn(NodeId, NodeId) -> T,
) -> Vec<T> {
    let own_step = |node| plan.parent_id(node).map_or(T::default(), |parent| step(parent, node));
    let steps = plan.network().node_ids().map(own_step).collect();
    sum_downwards(steps, |node| plan.parent_id(node as NodeId).map(|parent| parent as usize))
}
