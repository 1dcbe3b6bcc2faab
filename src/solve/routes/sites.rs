//! Dijkstra's method over sites, where the nodes are hosts. O(hosts + site links × log(sites)).
//!
//! With no limits, all the hosts of a site are reached at once, and only the one with the least lag
//! need relay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dijkstra::Costs;
use super::radix_heap::Entry;
use crate::model::{Graph, NodeId, Sites, Time};
use crate::support::Buffer;

/// The first of the site's hosts that have the least lag.
pub(crate) fn quickest_host(graph: &Graph, sites: &Sites, site: NodeId) -> Option<NodeId> {
    sites.hosts_at(site).iter().copied().min_by_key(|&host| graph.lag(host))
}

pub(super) fn search<'g>(graph: &'g Graph, sites: &Sites, head: NodeId) -> Costs<'g> {
    // When each site's hosts are reached, and from which host.
    let mut arrivals: Vec<Option<(Time, NodeId)>> = vec![None; sites.site_count()];
    let mut has_relayed = vec![false; sites.site_count()];
    let mut waiting = BinaryHeap::from([Reverse((graph.lag(head), head))]);
    while let Some(Reverse((leaving, relay))) = waiting.pop() {
        if std::mem::replace(&mut has_relayed[sites.site_of(relay) as usize], true) {
            continue;
        }
        for &(site, figures) in sites.links_of(sites.site_of(relay)) {
            let arrival = leaving + graph.trip_of(figures).total();
            if arrivals[site as usize].is_none_or(|(known, _)| arrival < known) {
                arrivals[site as usize] = Some((arrival, relay));
                if let Some(next) = quickest_host(graph, sites, site) {
                    waiting.push(Reverse((arrival + graph.lag(next).times(2), next)));
                }
            }
        }
    }

    let mut best_offers = Buffer::zeroed(graph.node_count());
    for (host, offer) in graph.nodes().zip(best_offers.iter_mut()) {
        if let Some((arrival, parent)) = arrivals[sites.site_of(host) as usize] {
            *offer = Entry::new(arrival, parent + 1);
        }
    }
    best_offers[head as usize] = Entry::new(Time::ZERO, head + 1);
    Costs::new(graph, head, best_offers)
}
