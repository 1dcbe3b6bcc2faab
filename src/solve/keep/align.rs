//! Renaming the hosts of the best plan, so that it differs from a draft as little as it can.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use itertools::Itertools;

use super::repair::Draft;
use crate::model::{Network, NodeId, Plan, PlanNode, Round, Time};

/// Only hosts of one site and with the same costs are swapped, so the plan's times stay as they are.
pub(super) fn aligned<'n>(best: &Plan<'n>, draft: &Draft) -> Plan<'n> {
    let network = best.network();
    if network.graph().sites().is_none() {
        return best.clone();
    }

    // The relays choose first, from the top. Within each level, those that can keep a parent go first.
    let round = Round::play(best);
    let mut places: Vec<_> = round.nodes().filter(|place| place.depth() > 0).collect();
    let level = |place: &PlanNode| if place.descendants() > 0 { place.depth() } else { usize::MAX };
    places.sort_by_key(|place| (level(place), Reverse(place.children().len())));

    let mut free = FreeHosts::of(best, draft);
    let mut host_in_place = Vec::from_iter(network.node_ids());
    for places in places.chunk_by(|one, other| level(one) == level(other)) {
        let mut unmoved = Vec::new();
        for place in places {
            let role = place.parent().map(|parent| Role {
                parent: host_in_place[parent.id as usize],
                is_relay: place.descendants() > 0,
            });
            unmoved.push(free.take_like(place.id, role));
        }
        for (place, host) in places.iter().zip(unmoved) {
            let host = host.or_else(|| free.take_like(place.id, None));
            host_in_place[place.id as usize] = host.unwrap_or(place.id);
        }
    }
    best.renamed(&host_in_place)
}

/// Hosts of one kind can trade places: they have the same site, costs and limits.
type Kind = (usize, (Time, Time, Option<u32>, bool));

/// What a host does in the draft.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Role {
    parent: NodeId,
    is_relay: bool,
}

/// The hosts that have no place yet. Those with the most children in the draft come first.
struct FreeHosts<'n> {
    network: &'n Network,
    /// Each host waits twice: under its role, and under `None`.
    queues: HashMap<(Kind, Option<Role>), VecDeque<NodeId>>,
    is_taken: Vec<bool>,
}

impl<'n> FreeHosts<'n> {
    fn of(best: &Plan<'n>, draft: &Draft) -> FreeHosts<'n> {
        let network = best.network();
        let mut loads = vec![0; network.node_count()];
        for &parent in draft.parents.iter().flatten() {
            loads[parent as usize] += 1;
        }

        let mut queues = HashMap::<_, VecDeque<_>>::new();
        let hosts = best.links().map(|(host, _)| host);
        for host in hosts.sorted_by_key(|&host| Reverse(loads[host as usize])) {
            let kind = kind_of(network, host);
            if let Some(parent) = draft.parents[host as usize] {
                let role = Role { parent, is_relay: loads[host as usize] > 0 };
                queues.entry((kind, Some(role))).or_default().push_back(host);
            }
            queues.entry((kind, None)).or_default().push_back(host);
        }
        FreeHosts { network, queues, is_taken: vec![false; network.node_count()] }
    }

    /// A host of the same kind as `like`, and in that `role` if one is given.
    fn take_like(&mut self, like: NodeId, role: Option<Role>) -> Option<NodeId> {
        let queue = self.queues.get_mut(&(kind_of(self.network, like), role))?;
        while let Some(host) = queue.pop_front() {
            if !self.is_taken[host as usize] {
                self.is_taken[host as usize] = true;
                return Some(host);
            }
        }
        None
    }
}

fn kind_of(network: &Network, host: NodeId) -> Kind {
    (network.site_of(host), network.traits_of(host))
}
