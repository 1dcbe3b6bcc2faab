//! Renaming the hosts of the best plan, so that it differs from a draft as little as it can.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use itertools::Itertools;

use super::repair::Draft;
use crate::model::{NodeId, Plan, PlanNode, Round};

/// Only hosts of one site and with the same costs are swapped, so the plan's times stay as they are.
pub(super) fn aligned<'n>(best: &Plan<'n>, draft: &Draft) -> Plan<'n> {
    let network = best.network();
    let round = Round::play(best);
    if network.graph().sites().is_none() {
        return best.clone();
    }

    let kind = |host| (network.site_of(host), network.traits_of(host));
    let mut loads = vec![0; network.node_count()];
    for &parent in draft.parents.iter().flatten() {
        loads[parent as usize] += 1;
    }

    // The hosts by their kind and their parent in the draft, and under `None` by their kind alone.
    let mut free = HashMap::<_, VecDeque<_>>::new();
    let hosts = best.links().map(|(host, _)| host);
    for host in hosts.sorted_by_key(|&host| Reverse(loads[host as usize])) {
        if let Some(parent) = draft.parents[host as usize] {
            let is_relay = loads[host as usize] > 0;
            free.entry((kind(host), Some((parent, is_relay)))).or_default().push_back(host);
        }
        free.entry((kind(host), None)).or_default().push_back(host);
    }

    let mut new_names = Vec::from_iter(network.node_ids());
    let mut is_taken = vec![false; network.node_count()];
    let mut take = |place: PlanNode, under: Option<(NodeId, bool)>| {
        let hosts = free.get_mut(&(kind(place.id), under))?;
        std::iter::from_fn(|| hosts.pop_front())
            .find(|&host| !std::mem::replace(&mut is_taken[host as usize], true))
    };

    // The relays choose first, from the top. Within each level, those that can keep a parent go first.
    let mut places: Vec<_> = round.nodes().filter(|place| place.depth() > 0).collect();
    let level = |place: &PlanNode| if place.descendants() > 0 { place.depth() } else { usize::MAX };
    places.sort_by_key(|place| (level(place), Reverse(place.children().len())));
    for places in places.chunk_by(|one, other| level(one) == level(other)) {
        let under = |place: PlanNode| {
            Some((new_names[place.parent()?.id as usize], place.descendants() > 0))
        };
        let kept: Vec<_> = places.iter().map(|&place| take(place, under(place))).collect();
        for (&place, host) in places.iter().zip(kept) {
            new_names[place.id as usize] = host.or_else(|| take(place, None)).unwrap_or(place.id);
        }
    }
    best.renamed(&new_names)
}
