//! The search for any latencies and lags: Dijkstra's algorithm, in O(links × log(nodes)) at worst.
//!
//! A node's key is `lag(head) + cost + 2·lag`, the cost of leaving it. As in `first_offer`, that
//! queues each node once where all links have one latency, however large the lags are.

use super::Routes;
use super::node_set::NodeSet;
use super::radix_queue::{Entry, RadixQueue};
use crate::buffer::Buffer;
use crate::network::{Latencies, Network, NodeId, PackedTime};
use crate::plan::Parents;
use crate::time::Time;
use crate::vector::prefetch;

/// The quickest route from one head to every node that it can reach.
pub(super) struct Costs<'n> {
    network: &'n Network,
    head: NodeId,
    /// `lag(head) + cost` and the parent plus one; zero for a node that has had no offer.
    best_offers: Buffer<Entry>,
}

pub(super) fn search(network: &Network, head: NodeId) -> Costs<'_> {
    let records = network.records.view();
    let has_lags = network.records.greatest_lag != PackedTime(0);
    let mut best_offers = Buffer::<Entry>::zeroed(network.node_count());
    let best = &mut best_offers[..];
    let mut settled = NodeSet::new(network.node_count());
    let mut queue = RadixQueue::default();
    best[head as usize] = Entry::new(Time::ZERO, head + 1);
    queue.push(Entry::new(network.lag(head), head));

    while let Some(next) = queue.pop(|coming| prefetch_relays(network, coming, &settled, best)) {
        let relay = next.node();
        if !settled.insert(relay) {
            continue;
        }
        for (index, &node) in (records.first_link(relay)..).zip(records.contacts(relay)) {
            if settled.contains(node) {
                continue;
            }
            let (cost, known) = (next.time() + network.link_at(index).trip(), best[node as usize]);
            // On a tie the earlier relay keeps the node, which favours shallow plans.
            if known.node() == 0 || cost < known.time() {
                best[node as usize] = Entry::new(cost, relay + 1);
                let lag =
                    if has_lags { network.times.unpack(records.lag(node)) } else { Time::ZERO };
                queue.push(Entry::new(cost + lag + lag, node));
            }
        }
    }
    Costs { network, head, best_offers }
}

/// Requests the relays' records, and then what their contacts will need.
fn prefetch_relays(network: &Network, coming: &[Entry], settled: &NodeSet, best: &[Entry]) {
    // A network this small is in the cache already.
    if best.len() < 1 << 15 {
        return;
    }
    let records = network.records.view();
    let relays = || coming.iter().map(|entry| entry.node()).filter(|&node| !settled.contains(node));
    for relay in relays() {
        prefetch(records.contacts, records.first_link(relay));
        if let Latencies::PerLink(pairs) = &network.latencies {
            prefetch(pairs, records.first_link(relay));
            prefetch(pairs, records.first_link(relay) + 8);
        }
    }
    for relay in relays() {
        records.contacts(relay).iter().take(32).for_each(|&node| prefetch(best, node as usize));
    }
}

impl Costs<'_> {
    /// The least time in which the head can ask `node` and read its reply, if it can at all.
    pub fn round_time_to(&self, node: NodeId) -> Option<Time> {
        if node == self.head {
            return Some(Time::ZERO);
        }
        let offer = self.best_offers[node as usize];
        (offer.node() != 0).then(|| offer.time() + self.network.lag(node))
    }

    pub fn routes(&self) -> Routes {
        let mut parents = Parents::new(self.network.node_count(), self.head);
        for (parent, offer) in parents.0.iter_mut().zip(self.best_offers.iter()) {
            *parent = offer.node();
        }
        let times = self.network.nodes().filter_map(|node| self.round_time_to(node));
        let (reached, round_time) =
            times.fold((0, Time::ZERO), |(count, latest), time| (count + 1, latest.max(time)));
        Routes { parents, reached, round_time }
    }
}
