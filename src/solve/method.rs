//! The method for a network, which is decided once, and the phases that the method runs.

use std::collections::BTreeSet;

use super::objective::Objective;
use super::search::{self, Task};
use crate::model::{Network, Sites};
use crate::solve::unlimited::Unlimited;

/// With standbys, every tree of so many nodes is tried, however long that takes.
const MOST_NODES_FOR_EVERY_TREE: usize = 8;
/// A larger network gets a fixed effort, which is enough for every tree if its links are few.
const MOST_NODES_TO_TRY_EVERY_TREE: usize = 24;
/// Hosts that have at most so many pairs are searched singly.
const FEW_PAIRS: usize = 1 << 16;
/// Groups fit badly where a site has more than `FEW_KINDS` kinds of host, so more pairs are allowed there.
const FEW_PAIRS_OF_UNLIKE_HOSTS: usize = 1 << 22;
const FEW_KINDS: usize = 3;
/// Groups save nothing where each site has only a few hosts.
const FEW_PAIRS_PER_SITE_LINK: usize = 16;
/// Under clush, groups seldom beat the even trees of hosts that are all alike, and then by less than 1%.
/// More hosts than these are not worth the time.
const MOST_LIKE_HOSTS_FOR_GROUPS: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// The quickest routes are the answer.
    NoSearch,
    /// Every tree is tried. This is exact with standbys.
    EveryTree,
    /// Dynamic programming over sets of nodes. This is exact for the round time.
    Subsets,
    SingleNodes,
    /// Hosts that are alike are counted, and their pairs are never listed.
    Groups,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    ObviousPlans,
    Subsets,
    RelaysFirst,
    Groups,
    /// The lower bound of `Groups`, without its plans.
    Bound,
    SingleNodes,
    Pools,
    EveryTree,
    FewerRelays,
    Sites,
    Racks,
}

impl Method {
    pub fn choose(task: &Task, objective: Objective, unlimited: &Unlimited) -> Method {
        let network = unlimited.plan.network();
        let size = network.node_count() - unlimited.left_out;
        if objective.is_round_time()
            && !network.has_send_times()
            && task.limits.allow(&unlimited.plan)
        {
            Method::NoSearch
        } else if task.options.standby && size <= MOST_NODES_FOR_EVERY_TREE {
            Method::EveryTree
        } else if search::is_small(task, unlimited) {
            Method::Subsets
        } else if has_few_pairs(network, task)
            && (objective.is_round_time() || !is_uniform(network, task))
        {
            Method::SingleNodes
        } else {
            Method::Groups
        }
    }

    pub fn phases(self, task: &Task, objective: Objective, unlimited: &Unlimited) -> Vec<Phase> {
        let network = unlimited.plan.network();
        let is_plain = objective.is_round_time();
        let size = network.node_count() - unlimited.left_out;
        let is_searched = self != Method::NoSearch;
        let is_by_nodes = matches!(self, Method::Subsets | Method::SingleNodes);
        let may_list_pairs = is_by_nodes || (!is_searched && has_few_pairs(network, task));
        let may_gain_by_pools = match self {
            Method::EveryTree => objective.clush.is_some(),
            Method::Groups => !is_uniform(network, task),
            _ => true,
        };
        let has_groups = matches!(self, Method::SingleNodes | Method::Groups)
            && network.graph().sites().is_some();
        let may_gain_by_groups =
            objective.clush.is_none() || size <= MOST_LIKE_HOSTS_FOR_GROUPS || may_gain_by_pools;
        let may_lack_slots = network.has_fanouts()
            || (task.options.standby && task.limits.has_fanouts() && may_gain_by_pools);

        let phases = [
            (Phase::ObviousPlans, is_searched),
            (Phase::Subsets, matches!(self, Method::EveryTree | Method::Subsets)),
            (Phase::RelaysFirst, has_groups && may_lack_slots),
            (Phase::Groups, has_groups && may_gain_by_groups),
            (Phase::Bound, has_groups && !may_gain_by_groups),
            // After subsets, this has work to do only if their time ran out.
            (Phase::SingleNodes, is_by_nodes),
            (Phase::Pools, may_gain_by_pools && !is_plain),
            (Phase::EveryTree, task.options.standby && size <= MOST_NODES_TO_TRY_EVERY_TREE),
            (Phase::FewerRelays, task.options.fewest_relays && (may_list_pairs || !is_plain)),
            (Phase::Sites, is_searched && network.site_count() > 1),
            (Phase::Racks, task.options.standby && network.rack_names().is_some()),
        ];
        phases.into_iter().filter_map(|(phase, is_run)| is_run.then_some(phase)).collect()
    }
}

impl Phase {
    /// Whether the phase builds on the best plan so far, so that a better plan is a reason to run it again.
    pub fn builds_on_best(self) -> bool {
        matches!(self, Phase::SingleNodes | Phase::FewerRelays | Phase::EveryTree | Phase::Pools)
    }

    /// Whether the phase is worth running where a good plan is in hand, and only few hosts may relay.
    pub fn is_in_brief_search(self) -> bool {
        matches!(self, Phase::Subsets | Phase::RelaysFirst | Phase::Pools | Phase::EveryTree)
    }

    /// Its name under `--verbose`, and its weight when a time limit is shared out.
    pub fn name_and_weight(self) -> (&'static str, u32) {
        match self {
            Phase::ObviousPlans => ("obvious plans", 0),
            Phase::EveryTree => ("every tree", 4),
            Phase::Subsets => ("subsets", 18),
            Phase::RelaysFirst => ("relays first", 0),
            Phase::Groups => ("groups", 6),
            Phase::Bound => ("bound", 0),
            Phase::SingleNodes => ("single nodes", 6),
            Phase::FewerRelays => ("fewer relays", 2),
            Phase::Pools => ("pools", 12),
            Phase::Sites => ("sites", 1),
            Phase::Racks => ("racks", 1),
        }
    }
}

/// Whether a search can list every pair of nodes that are linked. An input of links has listed them itself.
pub(super) fn has_few_pairs(network: &Network, task: &Task) -> bool {
    let Some(sites) = network.graph().sites() else { return true };
    let pairs = network.graph().contact_count();
    pairs <= FEW_PAIRS.max(FEW_PAIRS_PER_SITE_LINK * sites.link_count())
        || (pairs <= FEW_PAIRS_OF_UNLIKE_HOSTS && most_kinds(network, sites, task) > FEW_KINDS)
}

/// The most different costs that the hosts of one site have, counted as far as one past [`FEW_KINDS`].
fn most_kinds(network: &Network, sites: &Sites, task: &Task) -> usize {
    let kinds_at = |site| {
        let mut kinds = BTreeSet::new();
        for &host in sites.hosts_at(site) {
            if kinds.len() <= FEW_KINDS {
                kinds.insert((network.lag(host), network.send_time(host), task.limits.of(host)));
            }
        }
        kinds.len()
    };
    sites.used().map(kinds_at).max().unwrap_or(0)
}

/// Whether every link and every host is like the others, so that an even tree is the best.
fn is_uniform(network: &Network, task: &Task) -> bool {
    let Some(sites) = network.graph().sites() else { return false };
    sites.link_count() == 1 && most_kinds(network, sites, task) == 1
}
