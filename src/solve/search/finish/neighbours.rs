//! Keeping neighbours in the list of hosts together, as they are often neighbours in the machine room.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use foldhash::fast::RandomState;

use crate::model::{NodeId, Plan, Round};

/// The same plan with hosts that are alike swapped, so that each branch is a run of consecutive hosts
/// that starts with its relay. Only hosts of one `place` are swapped.
pub(crate) fn keep_together<'n>(plan: &Plan<'n>, place: impl Fn(NodeId) -> usize) -> Plan<'n> {
    let (network, round) = (plan.network(), Round::play(plan));
    let mut hosts: Vec<_> = plan.links().map(|(host, _)| host).collect();
    hosts.sort_by_key(|&host| network.site_of(host));
    let (mut kinds, mut kind_of) =
        (HashMap::<_, _, RandomState>::default(), vec![0; network.node_count()]);
    let mut free = Vec::<VecDeque<NodeId>>::new();
    for host in hosts {
        let costs = (network.lag(host), network.send_time(host), network.fanout(host));
        let kind =
            *kinds.entry((place(host), costs, network.can_relay(host))).or_insert(free.len());
        free.resize_with(kinds.len(), VecDeque::new);
        free[kind].push_back(host);
        kind_of[host as usize] = kind;
    }

    let mut new_names: Vec<_> = network.node_ids().collect();
    let mut waiting = vec![round.head()];
    while let Some(node) = waiting.pop() {
        for host in [node].into_iter().chain(node.standby()).filter(|host| host.depth() > 0) {
            new_names[host.id as usize] =
                free[kind_of[host.id as usize]].pop_front().unwrap_or(host.id);
        }
        let mut standbys: Vec<_> =
            node.children().filter_map(|child| Some(child.standby()?.id)).collect();
        standbys.sort_unstable();
        let first = waiting.len();
        waiting.extend(node.children().filter(|child| standbys.binary_search(&child.id).is_err()));
        // At each site the largest branches come first.
        waiting[first..].sort_by_key(|child| {
            Reverse((place(child.id), Reverse(child.descendants()), child.id))
        });
    }
    plan.renamed(&new_names)
}
