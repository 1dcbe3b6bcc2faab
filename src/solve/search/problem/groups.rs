//! A network as groups of nodes that are alike.

use super::capacity::{Alike, Capacity};
use super::limits::ChildCost;
use super::ticks::Ticks;

#[derive(Clone, Copy)]
pub(crate) struct Group {
    pub size: usize,
    pub send: Ticks,
    pub fanout: usize,
    /// This field and the next mean the same as in [`Alike`].
    pub least_children: usize,
    pub relay_cost: ChildCost,
}

/// The weight of the arc from a node of one group to a node of another, or of the same.
pub(crate) type Weights<'a> = &'a (dyn Fn(usize, usize) -> Option<Ticks> + Sync);

pub(crate) struct Groups<'a> {
    pub groups: Vec<Group>,
    pub weight: Weights<'a>,
    pub depth_limit: Option<usize>,
    /// The groups that the head may be in, the likeliest first.
    pub heads: Vec<usize>,
    /// For a branch within each group.
    pub(crate) capacities: Vec<Capacity>,
}

impl<'a> Groups<'a> {
    pub fn new(
        groups: Vec<Group>,
        weight: Weights<'a>,
        depth_limit: Option<usize>,
        heads: Vec<usize>,
    ) -> Groups<'a> {
        let capacity = |(index, group): (usize, &Group)| {
            let Group { size, send, fanout, least_children, relay_cost } = *group;
            let (level, fanout) = weight(index, index).map_or((0, 0), |level| (level, fanout));
            let alike =
                Alike { level, send, fanout, depth: depth_limit, least_children, relay_cost };
            // The head has no standby, but its branch is counted as if it had.
            Capacity::new(alike, size + relay_cost.slots - 1)
        };
        let capacities = groups.iter().enumerate().map(capacity).collect();
        Groups { groups, weight, depth_limit, heads, capacities }
    }
}
