//! A plan that was made when the network had other nodes.

use std::sync::Arc;

use itertools::Itertools;

use super::{AsWritten, Plan, PlanBuilder, Pool};
use crate::model::network::{Network, NodeId};
use crate::support::Result;

pub(crate) struct Earlier<'o> {
    /// It is over a network of just its own names.
    pub plan: Plan<'o>,
    /// What each of its nodes is in today's network, unless the node is gone.
    pub today: Vec<Option<NodeId>>,
}

impl Earlier<'_> {
    pub fn gone(&self) -> Vec<String> {
        let names = self.plan.network.nodes().filter(|node| self.today[node.index()].is_none());
        names.map(|node| node.name().into_owned()).collect()
    }

    /// The nodes of today's `network` that the plan lacks.
    pub fn added(&self, network: &Network) -> Vec<NodeId> {
        let mut is_known = vec![false; network.node_count()];
        self.today.iter().flatten().for_each(|&node| is_known[node as usize] = true);
        network.node_ids().filter(|&node| !is_known[node as usize]).collect()
    }

    /// The plan with nothing mended. A new node hangs under the head, as it does under clush, and the
    /// children of a node that is gone hang under the nearest node above that is left.
    pub fn carried_to<'n>(&self, network: &'n Network, head: NodeId) -> Result<Plan<'n>> {
        let (today, added) = (|node: NodeId| self.today[node as usize], self.added(network));
        let parent_of = |node: &NodeId| self.plan.parent_id(*node);
        let mut builder = PlanBuilder::new(network);
        for (old, node) in self.plan.network.node_ids().filter_map(|old| Some((old, today(old)?))) {
            builder.add(node, std::iter::successors(parent_of(&old), parent_of).find_map(today))?;
        }
        added.iter().try_for_each(|&node| builder.add(node, Some(head)))?;
        let pairs = self.plan.standbys.iter();
        builder
            .standbys
            .extend(pairs.filter_map(|(&relay, &standby)| today(relay).zip(today(standby))));
        let mut plan = builder.finish().map_err(|(error, _)| error)?;

        let left = |nodes: &[NodeId]| nodes.iter().filter_map(|&node| today(node)).collect();
        let carried =
            |pool: &Pool| Pool { members: left(&pool.members), children: left(&pool.children) };
        let mut pools = self.plan.as_written.pools.iter().map(carried).collect_vec();
        pools.iter_mut().take(1).for_each(|of_head| of_head.children.extend(&added));
        // Once a whole pool is gone, only the parents say where its children are.
        if pools.iter().any(|pool| pool.members.is_empty()) {
            pools.clear();
        }
        let warnings = self.plan.as_written.warnings.clone();
        let written =
            AsWritten { pools, added, gone: self.gone(), unknown_standby: None, warnings };
        plan.as_written = Arc::new(written);
        Ok(plan)
    }
}
