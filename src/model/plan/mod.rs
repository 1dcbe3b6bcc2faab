//! A plan: a parent for every node but the head.

mod builder;
mod earlier;
mod homes;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::DerefMut;
use std::sync::Arc;

pub(crate) use builder::{PlanBuilder, invalid_plan};
pub(crate) use earlier::Earlier;
pub(crate) use homes::Homes;

use itertools::Itertools;

use crate::model::network::{LinkRule, Links, Network, NetworkNode, NodeId};
use crate::support::{Buffer, Error, Warning, WarningKind, counted, first_few, parallel, prefetch};

/// Each node's parent, stored plus one so that zeroed memory means "not in the plan".
/// The head is its own parent.
#[derive(Clone)]
pub(crate) struct Parents<Storage = Buffer<u32>>(Storage);

impl Parents {
    pub fn new(node_count: usize, head: NodeId) -> Parents {
        let mut parents = Parents(Buffer::zeroed(node_count));
        parents.set(head, head);
        parents
    }

    /// The same parents as a plain slice, for inner loops.
    pub fn view_mut(&mut self) -> Parents<&mut [u32]> {
        Parents(&mut self.0)
    }
}

impl<Storage: DerefMut<Target = [u32]>> Parents<Storage> {
    pub fn get(&self, node: NodeId) -> Option<NodeId> {
        self.0[node as usize].checked_sub(1)
    }

    #[inline]
    pub fn prefetch(&self, node: NodeId) {
        prefetch(&self.0, node as usize);
    }

    pub fn set(&mut self, node: NodeId, parent: NodeId) {
        self.0[node as usize] = parent + 1;
    }
}

/// A tree over a network's links: who passes the request to whom.
#[derive(Clone, derive_more::Debug)]
#[debug("Plan {{ head: {:?}, .. }}", self.head().name())]
pub struct Plan<'n> {
    network: &'n Network,
    head: NodeId,
    parents: Parents,
    /// The standby of each relay that has one.
    pub(crate) standbys: Standbys,
    /// What the file said beyond the parents. It is empty if the plan was not read from one.
    pub(crate) as_written: Arc<AsWritten>,
}

/// Parents that share their children, so that any of them may serve any child.
#[derive(Clone)]
pub(crate) struct Pool {
    pub members: Vec<NodeId>,
    pub children: Vec<NodeId>,
}

/// How a plan's pools hang from each other. Each pool is named by its index, and the head's is 0.
pub(crate) struct Nesting {
    /// The pool that each node is a child of.
    pub pool_of: Vec<usize>,
    /// For each pool, the pools whose members are its children.
    pub below: Vec<Vec<usize>>,
}

impl Nesting {
    pub fn of(pools: &[Pool], node_count: usize) -> Nesting {
        let mut pool_of = vec![0; node_count];
        for (index, pool) in pools.iter().enumerate() {
            for &child in &pool.children {
                pool_of[child as usize] = index;
            }
        }

        let mut below = vec![Vec::new(); pools.len()];
        for (index, pool) in pools.iter().enumerate().skip(1) {
            below[pool_of[pool.members[0] as usize]].push(index);
        }
        Nesting { pool_of, below }
    }
}

#[derive(Default)]
pub(crate) struct AsWritten {
    /// The head's comes first. Only a `topology.conf` has pools.
    pub pools: Vec<Pool>,
    /// The hosts that the file lacks, and the names in the file that are no hosts now.
    pub added: Vec<NodeId>,
    pub gone: Vec<String>,
    /// The nodes whose parent the file did not choose: those that it lacks, and those whose parent is
    /// gone. They do not count against a limit.
    pub strays: BTreeSet<NodeId>,
    /// Why ClusterShell would not run the `topology.conf`.
    pub objections: Vec<String>,
    /// Points at a standby that is no node. That is a fault only where standbys are checked.
    pub unknown_standby: Option<Error>,
    pub warnings: Vec<Warning>,
}

self_cell::self_cell!(
    /// A plan with a clone of its network, so that it borrows nothing.
    pub(crate) struct OwnedPlan {
        owner: Network,
        #[covariant]
        dependent: Plan,
    }
    impl {Debug}
);

pub(crate) type Standbys = BTreeMap<NodeId, NodeId>;

impl<'n> Plan<'n> {
    /// A plan from a solver, whose `parents` must be a tree over the network's links.
    pub(crate) fn of_parents(network: &'n Network, head: NodeId, parents: Parents) -> Plan<'n> {
        assert!(parents.0.len() == network.node_count() && parents.get(head) == Some(head));
        Plan { network, head, parents, standbys: Standbys::new(), as_written: Arc::default() }
    }

    /// The node that starts the round.
    pub fn head(&self) -> NetworkNode<'n> {
        self.network.node_at(self.head)
    }

    /// The parent of the node that [`Network::node`] finds by that name. `None` for the head, for a
    /// node that is left out and for an unknown name.
    pub fn parent(&self, name: &str) -> Option<NetworkNode<'n>> {
        let parent = self.parent_id(self.network.node(name)?.index() as NodeId)?;
        Some(self.network.node_at(parent))
    }

    /// The standby of the relay with that name. See [`SolveOptions::standby`](crate::SolveOptions::standby).
    pub fn standby(&self, name: &str) -> Option<NetworkNode<'n>> {
        let standby = self.standbys.get(&(self.network.node(name)?.index() as NodeId))?;
        Some(self.network.node_at(*standby))
    }

    /// The nodes that are not in the plan because the head cannot reach them, in input order.
    pub fn left_out(&self) -> impl Iterator<Item = NetworkNode<'n>> {
        self.left_out_ids().map(|node| self.network.node_at(node))
    }

    /// The plan in which `new_names[node]` takes the place of each node.
    pub(crate) fn renamed(&self, new_names: &[NodeId]) -> Plan<'n> {
        let new = |node: NodeId| new_names[node as usize];
        let mut parents = Parents::new(new_names.len(), new(self.head));
        for (node, parent) in self.links() {
            parents.set(new(node), new(parent));
        }
        let standbys =
            self.standbys.iter().map(|(&relay, &standby)| (new(relay), new(standby))).collect();
        Plan { standbys, ..Plan::of_parents(self.network, new(self.head), parents) }
    }

    /// The same nodes, each under the parent that `new_parent` gives for it and its present parent.
    /// The result has no standbys.
    pub(crate) fn with_parents(&self, new_parent: impl Fn(NodeId, NodeId) -> NodeId) -> Plan<'n> {
        let mut plan = self.bare_tree();
        for (node, parent) in self.links() {
            plan.parents.set(node, new_parent(node, parent));
        }
        plan
    }

    /// The same parents, without the standbys and without what the plan's file said.
    pub(crate) fn bare_tree(&self) -> Plan<'n> {
        Plan::of_parents(self.network, self.head, self.parents.clone())
    }

    /// The plan in which the head asks every node itself, if the head has all those links.
    pub(crate) fn star(&self) -> Option<Plan<'n>> {
        let star = self.with_parents(|_, _| self.head);
        self.network.graph().first_unlinked(|node| star.parent_id(node)).is_none().then_some(star)
    }

    /// The same tree and standbys over another network that has the same nodes and links.
    pub(crate) fn on<'other>(&self, network: &'other Network) -> Plan<'other> {
        Plan {
            standbys: self.standbys.clone(),
            ..Plan::of_parents(network, self.head, self.parents.clone())
        }
    }

    /// As [`Plan::on`], with what the plan's file said too.
    pub(crate) fn as_written_on<'other>(&self, network: &'other Network) -> Plan<'other> {
        Plan { as_written: self.as_written.clone(), ..self.on(network) }
    }

    /// Whether both plans have the same parents and the same standbys.
    pub(crate) fn is_same_as(&self, other: &Plan) -> bool {
        self.links().eq(other.links()) && self.standbys == other.standbys
    }

    /// The pools of the plan's file, or else the head and then each relay with its standby.
    pub(crate) fn pools(&self) -> Cow<'_, [Pool]> {
        if !self.as_written.pools.is_empty() {
            return Cow::Borrowed(&self.as_written.pools);
        }

        let mut pools = vec![Pool { members: vec![self.head], children: Vec::new() }];
        let mut pool_of = vec![None; self.network.node_count()];
        pool_of[self.head as usize] = Some(0);
        for (node, parent) in self.links() {
            let pool = *pool_of[parent as usize].get_or_insert(pools.len());
            if pool == pools.len() {
                pools.push(Pool { members: self.servers(parent).collect(), children: Vec::new() });
            }
            pools[pool].children.push(node);
        }
        Cow::Owned(pools)
    }

    /// Each node but the head, with its parent.
    pub(crate) fn links(&self) -> impl DoubleEndedIterator<Item = (NodeId, NodeId)> {
        self.network.node_ids().filter_map(|node| Some((node, self.parent_id(node)?)))
    }

    /// The node, and then its standby if it has one.
    pub(crate) fn servers(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        [node].into_iter().chain(self.standbys.get(&node).copied())
    }

    pub(crate) fn links_between_sites(&self) -> usize {
        let site_of = |node| self.network.site_of(node);
        self.links().filter(|&(node, parent)| site_of(node) != site_of(parent)).count()
    }

    pub(crate) fn network(&self) -> &'n Network {
        self.network
    }

    pub(crate) fn head_id(&self) -> NodeId {
        self.head
    }

    /// False for a node that was skipped as out of reach.
    pub(crate) fn includes(&self, node: NodeId) -> bool {
        self.parents.get(node).is_some()
    }

    #[inline]
    pub(crate) fn parent_id(&self, node: NodeId) -> Option<NodeId> {
        self.parents.get(node).filter(|&parent| parent != node)
    }

    /// How many children each node has.
    pub(crate) fn loads(&self) -> Vec<u32> {
        let mut loads = vec![0; self.network.node_count()];
        for (_, parent) in self.links() {
            loads[parent as usize] += 1;
        }
        loads
    }

    pub(crate) fn relay_count(&self) -> usize {
        let loads = self.loads();
        self.links().filter(|&(node, _)| loads[node as usize] > 0).count()
    }

    pub(crate) fn left_out_ids(&self) -> impl Iterator<Item = NodeId> {
        self.network.node_ids().filter(|&node| !self.includes(node))
    }

    /// "2 nodes: Z4, Z7".
    pub(crate) fn list_left_out(&self) -> String {
        let left_out = self.left_out_ids().collect_vec();
        let names = first_few(left_out.iter().map(|&node| self.network.shown(node)));
        format!("{}: {names}", counted(left_out.len(), "node"))
    }

    pub(crate) fn describe_left_out(&self) -> String {
        format!("{} cannot reach {}", self.network.shown(self.head), self.list_left_out())
    }

    pub(crate) fn left_out_warning(&self) -> Warning {
        let message = format!("{}; the plan covers the rest", self.describe_left_out());
        Warning::new(WarningKind::Unreachable, message)
    }

    /// Names the links of the plan that the child does not list back. O(links).
    pub(crate) fn one_sided_warning(&self) -> Option<Warning> {
        let network = self.network;
        if network.graph().rule() != LinkRule::Listed {
            return None;
        }

        let one_sided = match network.graph().links() {
            Links::Lists(stored) if let Some(bits) = stored.adjacency.bits() => {
                self.links_not_listed_back(|node, parent| bits.contains(node, parent))
            }
            Links::Lists(stored) => {
                let adjacency = stored.adjacency.view();
                self.links_not_listed_back(|node, parent| lists(adjacency.contacts(node), parent))
            }
            _ => self.links_not_listed_back(|node, parent| network.graph().has_link(node, parent)),
        };
        if one_sided.is_empty() {
            return None;
        }

        let describe = |ends: &[NodeId; 2]| ends.map(|end| network.shown(end)).join(" → ");
        let message = format!(
            "the plan uses {} that the child does not list back: {}; `--links mutual` forbids such links",
            counted(one_sided.len(), "link"),
            first_few(one_sided.iter().map(describe))
        );
        Some(Warning::new(WarningKind::OneSidedLink, message))
    }

    /// Each `[parent, child]` of the plan for which `lists(child, parent)` is false.
    fn links_not_listed_back(
        &self,
        lists: impl Fn(NodeId, NodeId) -> bool + Sync,
    ) -> Vec<[NodeId; 2]> {
        let threads = parallel::threads_for(self.network.graph().contact_count());
        let share = self.network.node_count().div_ceil(threads);
        let shares = (0..).step_by(share).zip(self.parents.0.chunks(share));

        let found_by_share = parallel::map(threads, shares, |(first, parents)| {
            let mut found = Vec::new();
            for (node, &stored) in (first..).zip(parents) {
                if let Some(parent) = stored.checked_sub(1)
                    && !lists(node, parent)
                    && parent != node
                {
                    found.push([parent, node]);
                }
            }
            found
        });
        found_by_share.concat()
    }
}

/// On a short list, stopping early costs more in mispredicted branches than it saves.
#[inline]
fn lists(contacts: &[NodeId], node: NodeId) -> bool {
    match *contacts {
        [first, .., last] if contacts.len() <= 4 => {
            let middle = [contacts[1], contacts[contacts.len() - 2]];
            (first == node) | (middle[0] == node) | (middle[1] == node) | (last == node)
        }
        _ => contacts
            .chunks(64)
            .any(|chunk| chunk.iter().fold(false, |found, &contact| found | (contact == node))),
    }
}
