//! A plan's depth and exact round time. [`Round`](crate::Round) checks both with code of its own.

use std::cmp::Reverse;

use itertools::Itertools;

use super::walk::sum_downwards;
use crate::model::{Network, NodeId, Plan, Time};

/// The plan's depth, and the first node that is that deep.
pub(crate) fn deepest(plan: &Plan) -> (usize, NodeId) {
    let depths = sum_along_routes(plan, |_, _| 1u32);
    let deepest = depths.iter().position_min_by_key(|&depth| Reverse(depth)).unwrap_or_default();
    (depths[deepest] as usize, deepest as NodeId)
}

pub(crate) fn round_time(plan: &Plan) -> Time {
    route_times(plan).into_iter().max().unwrap_or_default()
}

/// For each node, when the round would end if it waited for that node's own answer alone.
pub(crate) fn route_times(plan: &Plan) -> Vec<Time> {
    let network = plan.network();
    let loads = plan.loads();
    sum_along_routes(plan, |parent, child| {
        let sending = network.send_time(parent).times(loads[parent as usize] as usize);
        sending + arc_time(network, parent, child)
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
