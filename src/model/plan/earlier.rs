//! A plan that was made when the network had other nodes.

use std::sync::Arc;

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
        let above = |node| {
            std::iter::successors(self.plan.parent_id(node), |&node| self.plan.parent_id(node))
        };
        let mut builder = PlanBuilder::new(network);
        for (old, node) in self.plan.network.node_ids().filter_map(|old| Some((old, today(old)?))) {
            builder.add(node, above(old).find_map(today))?;
        }
        added.iter().try_for_each(|&node| builder.add(node, Some(head)))?;
        builder.standbys.extend(
            self.plan
                .standbys
                .iter()
                .filter_map(|(&relay, &standby)| today(relay).zip(today(standby))),
        );
        let mut plan = builder.finish().map_err(|defect| defect.error)?;

        let written = self.plan.as_written.as_deref();
        let left = |nodes: &[NodeId]| nodes.iter().filter_map(|&node| today(node)).collect();
        let pools = written.iter().flat_map(|written| &written.pools);
        let mut pools: Vec<_> = pools
            .map(|pool| Pool { members: left(&pool.members), children: left(&pool.children) })
            .collect();
        pools.iter_mut().take(1).for_each(|of_head| of_head.children.extend(&added));
        // Once a whole pool is gone, only the parents say where its children are.
        if pools.iter().any(|pool| pool.members.is_empty()) {
            pools.clear();
        }
        let warnings = written.map_or(Vec::new(), |written| written.warnings.clone());
        plan.as_written = Some(Arc::new(AsWritten {
            pools,
            added,
            gone: self.gone(),
            unknown_standby: None,
            warnings,
        }));
        Ok(plan)
    }
}
