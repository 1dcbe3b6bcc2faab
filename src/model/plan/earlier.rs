//! A plan that was made when the network had other nodes.

use std::collections::{BTreeSet, HashMap};
use std::iter::successors;
use std::sync::Arc;

use itertools::Itertools;

use super::{AsWritten, Plan, PlanBuilder, Pool};
use crate::model::network::{Network, NodeId};
use crate::support::Result;

pub(crate) struct Earlier<'o> {
    /// The plan, over a network that has only the names in the plan.
    pub plan: Plan<'o>,
    /// What each of its nodes is in today's network, unless the node is gone.
    pub today: Vec<Option<NodeId>>,
}

impl Earlier<'_> {
    /// `None` if the plan's head is gone.
    pub fn head_today(&self) -> Option<NodeId> {
        self.today[self.plan.head_id() as usize]
    }

    pub fn gone(&self) -> Vec<String> {
        let names = self.plan.network.nodes().filter(|node| self.today[node.index()].is_none());
        names.map(|node| node.name().into_owned()).collect()
    }

    /// What those of the plan's `nodes` that are not gone are today.
    pub fn still_here(&self, nodes: &[NodeId]) -> impl Iterator<Item = NodeId> {
        nodes.iter().filter_map(|&node| self.today[node as usize])
    }

    /// The nodes of today's `network` that the plan lacks.
    pub fn added(&self, network: &Network) -> Vec<NodeId> {
        let mut is_known = vec![false; network.node_count()];
        for &node in self.today.iter().flatten() {
            is_known[node as usize] = true;
        }
        network.node_ids().filter(|&node| !is_known[node as usize]).collect()
    }

    /// The plan over today's `network`, if that needs no node to be hung or moved.
    pub fn unmoved_on<'n>(&self, network: &'n Network) -> Option<Plan<'n>> {
        let today = |node: NodeId| self.today[node as usize];
        let mut builder = PlanBuilder::new(network);
        builder.add(today(self.plan.head_id())?, None).ok()?;
        for (node, parent) in self.plan.links() {
            if let Some(node) = today(node) {
                builder.add(node, Some(today(parent)?)).ok()?;
            }
        }
        builder.finish().ok()
    }

    /// The plan with nothing mended. A new node hangs under the head, as it does under clush, and the
    /// children of a node that is gone hang under the other host of its pair, or else under the nearest
    /// node above that is left.
    pub fn carried_to<'n>(&self, network: &'n Network, head: NodeId) -> Result<Plan<'n>> {
        let today = |node: NodeId| self.today[node as usize];
        let added = self.added(network);

        let pairs = self.plan.standbys.iter();
        let partner_of: HashMap<_, _> =
            pairs.flat_map(|(&relay, &standby)| [(relay, standby), (standby, relay)]).collect();
        let in_place_of = |old| today(old).or_else(|| today(*partner_of.get(&old)?));

        let mut builder = PlanBuilder::new(network);
        let mut strays = BTreeSet::from_iter(added.iter().copied());
        for old in self.plan.network.node_ids() {
            let Some(node) = today(old) else { continue };
            let parent = self.plan.parent_id(old);
            let mut ancestors = successors(parent, |&above| self.plan.parent_id(above));
            builder.add(node, ancestors.find_map(in_place_of))?;
            if parent.is_some_and(|parent| today(parent).is_none()) {
                strays.insert(node);
            }
        }
        for &node in &added {
            builder.add(node, Some(head))?;
        }
        for (&relay, &standby) in &self.plan.standbys {
            if let (Some(relay), Some(standby)) = (today(relay), today(standby)) {
                builder.standbys.insert(relay, standby);
            }
        }

        let mut plan = builder.finish().map_err(|defect| defect.error)?;
        plan.as_written = Arc::new(AsWritten {
            pools: self.carried_pools(&added),
            added,
            gone: self.gone(),
            strays,
            objections: self.plan.as_written.objections.clone(),
            unknown_standby: None,
            warnings: self.plan.as_written.warnings.clone(),
        });
        Ok(plan)
    }

    /// The file's pools without the nodes that are gone, and with the `added` nodes under the head.
    fn carried_pools(&self, added: &[NodeId]) -> Vec<Pool> {
        let left =
            |nodes: &[NodeId]| nodes.iter().filter_map(|&node| self.today[node as usize]).collect();
        let carried =
            |pool: &Pool| Pool { members: left(&pool.members), children: left(&pool.children) };
        let mut pools = self.plan.as_written.pools.iter().map(carried).collect_vec();

        // Once a whole pool is gone, only the parents say where its children are.
        if pools.iter().any(|pool| pool.members.is_empty()) {
            return Vec::new();
        }

        if let Some(of_head) = pools.first_mut() {
            of_head.children.extend(added);
        }
        pools
    }
}
