//! Keeping neighbours in the list of hosts together, as they are often neighbours in the machine room.

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use itertools::Itertools;

use crate::model::{NodeId, Plan, Round};

/// The same plan with hosts that are alike swapped, so that each branch is a run of consecutive hosts
/// that starts with its relay. Only hosts of one `place` are swapped.
pub(crate) fn keep_together<'n>(plan: &Plan<'n>, place: impl Fn(NodeId) -> usize) -> Plan<'n> {
    let network = plan.network();
    let round = Round::play(plan);
    let mut free_by_kind = IndexMap::<_, VecDeque<_>, RandomState>::default();
    let mut kind_of = vec![0; network.node_count()];
    for host in plan.links().map(|(host, _)| host).sorted_by_key(|&host| network.site_of(host)) {
        let kind = free_by_kind.entry((place(host), network.traits_of(host)));
        kind_of[host as usize] = kind.index();
        kind.or_default().push_back(host);
    }

    let mut new_names = network.node_ids().collect_vec();
    let mut waiting = vec![round.head()];
    while let Some(node) = waiting.pop() {
        for host in [node].into_iter().chain(node.standby()).filter(|host| host.depth() > 0) {
            new_names[host.id as usize] =
                free_by_kind[kind_of[host.id as usize]].pop_front().unwrap_or(host.id);
        }

        let standbys = node.children().filter_map(|child| Some(child.standby()?.id));
        let standbys = standbys.sorted_unstable().collect_vec();
        let first = waiting.len();
        waiting.extend(node.children().filter(|child| standbys.binary_search(&child.id).is_err()));
        // At each site the largest branches come first.
        waiting[first..].sort_by_key(|child| {
            Reverse((place(child.id), Reverse(child.descendants()), child.id))
        });
    }
    plan.renamed(&new_names)
}
