//! Dijkstra's method (1959) with a radix heap, for any latencies and lags. O(links × log(nodes)) at
//! worst.
//!
//! A node's key is `lag(head) + cost + 2·lag`, the cost of leaving it. As in `dial`, that queues
//! each node once where all links have one latency, however large the lags are.
//!
//! Nearly all the time goes on cache misses. So the offers of a whole batch of relays are listed
//! first, on several threads if it is large, and then accepted in the order that a plain queue
//! would give. The plan is the same for any batches and threads.

use super::node_bits::NodeBits;
use super::radix_heap::{Entry, RadixHeap};
use super::{RELAYS_PER_SHARE, Routes};
use crate::model::{Graph, Lists, NodeId, PackedTime, Parents, Time};
use crate::support::{Buffer, parallel, prefetch};

/// The quickest route from one head to every node that it can reach.
pub(crate) struct Costs<'n> {
    graph: &'n Graph,
    head: NodeId,
    /// `lag(head) + cost` and the parent plus one; zero for a node that has had no offer.
    best_offers: Buffer<Entry>,
}

/// `threads` is called only for a large batch, as counting the cores slows a small run.
pub(super) fn search<'g>(
    graph: &'g Graph,
    lists: &Lists,
    head: NodeId,
    threads: fn() -> usize,
) -> Costs<'g> {
    let mut best_offers = Buffer::zeroed(graph.node_count());
    best_offers[head as usize] = Entry::new(Time::ZERO, head + 1);
    let settled = NodeBits::new(graph.node_count());
    let mut search = DijkstraSearch {
        graph,
        lists,
        best: &mut best_offers,
        settled,
        queue: RadixHeap::default(),
    };

    let mut batch = vec![Entry::new(graph.lag(head), head)];
    let mut shares = Vec::new();
    let mut late = Offers::default();
    while !batch.is_empty() {
        batch.retain(|relay| !search.settled.contains(relay.node()));
        let share_count = batch.len().div_ceil(RELAYS_PER_SHARE);
        shares.resize_with(shares.len().max(share_count), Offers::default);
        let jobs = batch.chunks(RELAYS_PER_SHARE).zip(&mut shares);
        let list = |(relays, offers)| search.list_offers(relays, offers);
        if batch.len() < 2 * RELAYS_PER_SHARE {
            for job in jobs {
                list(job);
            }
        } else {
            parallel::map(threads(), jobs, list);
        }

        for (relays, offers) in batch.chunks(RELAYS_PER_SHARE).zip(&shares) {
            for (index, &relay) in relays.iter().enumerate() {
                while let Some(latecomer) = search.queue.pop_before(relay) {
                    search.list_offers(&[latecomer], &mut late);
                    search.accept_offers(latecomer.node(), &late, 0);
                }
                search.accept_offers(relay.node(), offers, index);
            }
        }
        search.queue.take_batch(&mut batch);
    }
    Costs { graph, head, best_offers }
}

/// The offers of some relays that beat the best known when they were listed.
#[derive(Default)]
struct Offers {
    /// Each is a cost and the node that it is for.
    offers: Vec<Entry>,
    /// Relay `i`'s are `offers[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Room for the links to unsettled nodes.
    open_links: Vec<(u32, u32)>,
}

struct DijkstraSearch<'a> {
    graph: &'a Graph,
    lists: &'a Lists,
    best: &'a mut [Entry],
    settled: NodeBits,
    queue: RadixHeap,
}

impl DijkstraSearch<'_> {
    /// Neither step has a branch that depends on the links, so the cache misses of many links overlap.
    #[inline(never)]
    fn list_offers(&self, relays: &[Entry], Offers { offers, bounds, open_links }: &mut Offers) {
        const LOOKAHEAD: usize = 24;
        let contacts = self.lists.adjacency.view().contacts;
        let pairs = self.lists.packed_latencies();
        let open_links = self.open_links(relays, open_links);

        offers.resize(open_links.len(), Entry::MAX);
        bounds.clear();
        bounds.resize(relays.len() + 1, 0);

        let fetch = |&(link, _): &(u32, u32)| {
            prefetch(self.best, contacts[link as usize] as usize);
            prefetch(pairs, link as usize);
        };
        for early in open_links.iter().take(LOOKAHEAD) {
            fetch(early);
        }

        let mut count = 0;
        for (at, &(link, index)) in open_links.iter().enumerate() {
            if let Some(ahead) = open_links.get(at + LOOKAHEAD) {
                fetch(ahead);
            }
            let node = contacts[link as usize];
            let cost = relays[index as usize].time()
                + self.graph.trip_at(self.lists, link as usize).total();
            offers[count] = Entry::new(cost, node);
            count += usize::from(self.improves(node, cost));
            bounds[index as usize + 1] = count;
        }

        // A relay with no open link has no offers.
        offers.truncate(count);
        for index in 0..relays.len() {
            bounds[index + 1] = bounds[index + 1].max(bounds[index]);
        }
    }

    /// The links from the `relays` to unsettled nodes, each with its relay's index.
    #[inline]
    fn open_links<'r>(&self, relays: &[Entry], room: &'r mut Vec<(u32, u32)>) -> &'r [(u32, u32)] {
        const LOOKAHEAD: usize = 12;
        let adjacency = self.lists.adjacency.view();
        for relay in relays.iter().take(2 * LOOKAHEAD) {
            prefetch(adjacency.records, relay.node() as usize);
        }
        for relay in relays.iter().take(LOOKAHEAD) {
            adjacency.prefetch_contacts(relay.node());
        }

        let mut count = 0;
        for (index, relay) in relays.iter().enumerate() {
            if let Some(far) = relays.get(index + 2 * LOOKAHEAD) {
                prefetch(adjacency.records, far.node() as usize);
                prefetch(adjacency.records, far.node() as usize + 1);
            }
            if let Some(near) = relays.get(index + LOOKAHEAD) {
                adjacency.prefetch_contacts(near.node());
            }

            let contacts = adjacency.contacts(relay.node());
            room.resize(room.len().max(count + contacts.len()), (0, 0));
            for (link, &node) in (adjacency.first_link(relay.node()) as u32..).zip(contacts) {
                room[count] = (link, index as u32);
                count += usize::from(!self.settled.contains(node));
            }
        }
        &room[..count]
    }

    #[inline]
    fn accept_offers(&mut self, relay: NodeId, listed: &Offers, index: usize) {
        const LOOKAHEAD: usize = 16;
        let Offers { offers, bounds, .. } = listed;
        if !self.settled.insert(relay) {
            return;
        }

        let records = self.lists.adjacency.view().records;
        let has_lags = self.lists.adjacency.greatest_lag() != PackedTime(0);
        for at in bounds[index]..bounds[index + 1] {
            if let Some(ahead) = offers.get(at + LOOKAHEAD).map(|offer| offer.node() as usize) {
                prefetch(self.best, ahead);
                prefetch(records, if has_lags { ahead } else { 0 });
            }
            let (node, cost) = (offers[at].node(), offers[at].time());
            if self.improves(node, cost) {
                self.best[node as usize] = Entry::new(cost, relay + 1);
                let lag = if has_lags { self.graph.lag(node) } else { Time::ZERO };
                self.queue.push(Entry::new(cost + lag + lag, node));
            }
        }
    }

    /// On a tie the earlier relay keeps the node, which favours shallow plans.
    #[inline]
    fn improves(&self, node: NodeId, cost: Time) -> bool {
        let known = self.best[node as usize];
        (known.node() == 0) | (cost < known.time())
    }
}

impl<'n> Costs<'n> {
    pub(super) fn new(graph: &'n Graph, head: NodeId, best_offers: Buffer<Entry>) -> Costs<'n> {
        Costs { graph, head, best_offers }
    }

    /// The least time in which the head can ask `node` and read its reply, if it can at all.
    pub fn round_time_to(&self, node: NodeId) -> Option<Time> {
        if node == self.head {
            return Some(Time::ZERO);
        }
        let offer = self.best_offers[node as usize];
        (offer.node() != 0).then(|| offer.time() + self.graph.lag(node))
    }

    pub fn routes(&self) -> Routes {
        let mut parents = Parents::new(self.graph.node_count(), self.head);
        for (node, offer) in (0..).zip(self.best_offers.iter()) {
            if let Some(parent) = offer.node().checked_sub(1) {
                parents.set(node, parent);
            }
        }

        let times = self.graph.nodes().filter_map(|node| self.round_time_to(node));
        let (reached, round_time) =
            times.fold((0, Time::ZERO), |(count, latest), time| (count + 1, latest.max(time)));
        Routes { parents, reached, round_time }
    }
}
