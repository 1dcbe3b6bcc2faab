//! Dial's method (1969): Dijkstra's search with a bucket queue, for networks whose links all have
//! one latency. O(nodes + links).
//!
//! A node's key is `cost + 2·lag`, the cost of leaving it. Relays are taken in key order, so the
//! first offer that a node gets is its best. Each node is therefore queued once, and each link
//! costs one bit test.
//!
//! The time goes on cache misses. A child's key is at least one trip past its parent's, so all
//! relays within a trip of the least key can be taken as a batch, and their misses overlapped.
//! With `dijkstra` in its place, a run on a large sparse network or grid takes 2.4 to 3.4 times as long.

use super::bucket_queue::BucketQueue;
use super::node_bits::NodeBits;
use super::{RELAYS_PER_SHARE, Routes};
use crate::model::{
    AdjacencyView, BitMatrix, Graph, Links, Lists, NodeId, PackedTime, Parents, Time,
    common_divisor,
};
use crate::support::{parallel, prefetch};

/// How many items ahead memory is requested.
const LOOKAHEAD: usize = 16;

/// `None` unless the links have one latency, and the lags are whole and fit a bucket queue.
pub(super) fn search(graph: &Graph, head: NodeId) -> Option<Routes> {
    let Links::Lists(Lists { adjacency: stored, .. }) = graph.links() else { return None };
    let scale = Scale::fitting(graph, stored.greatest_lag())?;
    let node_count = graph.node_count();
    let bits = stored.bits();
    let adjacency = match bits {
        Some(_) => AdjacencyView { records: stored.records(), contacts: &[] },
        None => stored.view(),
    };

    let mut parents = Parents::new(node_count, head);
    let mut search = DialSearch {
        adjacency,
        bits,
        scale,
        parents: parents.view_mut(),
        placed: NodeBits::new(node_count),
        queue: BucketQueue::new(scale.span),
        reached: 1,
        latest: 0,
    };
    search.run(head);

    let DialSearch { reached, latest, .. } = search;
    let latest = Time::from_billionths(u128::from(latest) * scale.tick / 2);
    let round_time = if reached == 1 { Time::ZERO } else { graph.lag(head) + latest };
    Some(Routes { parents, reached, round_time })
}

type Key = u64;

/// Keys count ticks: the longest time that divides both a trip and two units of lag.
#[derive(Clone, Copy)]
struct Scale {
    /// Billionths in a tick.
    tick: u128,
    trip: u64,
    /// Ticks that a relay adds for each unit of its lag.
    per_lag: u64,
    /// How far apart the keys in the queue can be.
    span: usize,
}

impl Scale {
    fn fitting(graph: &Graph, PackedTime(greatest_lag): PackedTime) -> Option<Scale> {
        if greatest_lag >= PackedTime::WHOLE_LIMIT {
            return None;
        }

        let trip = graph.uniform_trip()?.total().billionths();
        let twice = Time::whole(2).billionths();
        let tick = common_divisor(trip, twice);
        let (trip, per_lag) = (trip / tick, twice / tick);
        let span = 2 * trip + per_lag * u128::from(greatest_lag) + 1;

        // A longer ring would cost more to set up and to scan than it saves.
        let fits = span <= graph.node_count().clamp(1 << 11, 1 << 16) as u128;
        fits.then_some(Scale {
            tick,
            trip: trip as u64,
            per_lag: per_lag as u64,
            span: span as usize,
        })
    }
}

/// A node that has its parent and has yet to make its offers.
#[derive(Clone, Copy)]
struct Relay {
    node: NodeId,
    /// The range of its contacts.
    first_link: u32,
    end_link: u32,
}

impl Relay {
    #[inline(always)]
    fn prefetch_contacts(self, contacts: &[NodeId]) {
        prefetch(contacts, self.first_link as usize);
        prefetch(contacts, (self.end_link as usize).wrapping_sub(1));
    }
}

/// A node that has had its first offer, from the relay at index `from` of the batch.
#[derive(Clone, Copy, Default)]
struct Offer {
    node: NodeId,
    from: u32,
}

struct DialSearch<'a> {
    adjacency: AdjacencyView<'a>,
    /// If this matrix is given, it holds the contacts and the adjacency has none.
    bits: Option<&'a BitMatrix>,
    scale: Scale,
    parents: Parents<&'a mut [u32]>,
    placed: NodeBits,
    queue: BucketQueue<Relay>,
    reached: usize,
    /// The greatest `cost + lag` so far, in half ticks.
    latest: u64,
}

impl DialSearch<'_> {
    fn run(&mut self, head: NodeId) {
        self.placed.insert(head);
        let mut batch = vec![(0, self.relay(head))];
        let mut offers = Vec::new();
        while !batch.is_empty() && self.reached + 1 < self.adjacency.records.len() {
            if let [only] = &mut batch[..]
                && self.queue.len() == 0
                && self.bits.is_none()
            {
                *only = self.follow_chain(only.0, only.1.node);
                self.queue.skip_to(only.0);
            }

            match self.bits {
                Some(bits) => self.make_offers_by_bits(bits, &batch, &mut offers),
                None => self.make_offers(&batch, &mut offers),
            }
            self.accept_offers(&batch, &offers);

            batch.clear();
            self.queue.take_window(self.scale.trip.max(1), |key, relays| {
                batch.extend(relays.iter().map(|&relay| (key, relay)));
            });
        }
    }

    /// Follows a chain without the queue, while each relay has just one new contact.
    #[inline(never)]
    fn follow_chain(&mut self, mut key: Key, mut node: NodeId) -> (Key, Relay) {
        let mut previous = node;
        loop {
            let is_new =
                |&&contact: &&NodeId| contact != previous && !self.placed.contains(contact);
            let mut new = self.adjacency.contacts(node).iter().filter(is_new);
            let (Some(&only), None) = (new.next(), new.next()) else { break };
            self.placed.insert(only);
            key = self.place(only, node, key);
            (previous, node) = (node, only);
        }
        (key, self.relay(node))
    }

    /// Lists the batch's first offers. Threads only read, so the list is the same for any number of
    /// threads.
    fn make_offers(&mut self, batch: &[(Key, Relay)], offers: &mut Vec<Offer>) {
        let contacts = self.adjacency.contacts;
        let placed = &self.placed;
        if batch.len() < 2 * RELAYS_PER_SHARE {
            list_offers(contacts, placed, batch, 0, offers);
        } else {
            let threads = (batch.len() / RELAYS_PER_SHARE).min(parallel::cores());
            let list_share = |(index, relays)| {
                let mut offers = Vec::new();
                list_offers(contacts, placed, relays, index * RELAYS_PER_SHARE, &mut offers);
                offers
            };
            let shares =
                parallel::map(threads, batch.chunks(RELAYS_PER_SHARE).enumerate(), list_share);
            offers.clear();
            for share in &shares {
                offers.extend_from_slice(share);
            }
        }

        let mut kept = 0;
        for index in 0..offers.len() {
            offers[kept] = offers[index];
            kept += usize::from(self.placed.insert(offers[index].node));
        }
        offers.truncate(kept);
    }

    /// Lists the same offers as [`DialSearch::make_offers`], 64 contacts at a time.
    fn make_offers_by_bits(
        &mut self,
        bits: &BitMatrix,
        batch: &[(Key, Relay)],
        offers: &mut Vec<Offer>,
    ) {
        offers.clear();
        for (from, (_, relay)) in (0..).zip(batch) {
            self.placed.insert_all(bits.row(relay.node), |node| offers.push(Offer { node, from }));
        }
    }

    #[inline(never)]
    fn accept_offers(&mut self, batch: &[(Key, Relay)], offers: &[Offer]) {
        // Prefetching a relay's contacts pays only if the queue is so short that they are still in
        // the cache when the relay is taken.
        let comes_soon = self.queue.len() < 1 << 14;
        for group in offers.chunks(64) {
            for offer in group {
                prefetch(self.adjacency.records, offer.node as usize);
                prefetch(self.adjacency.records, offer.node as usize + 1);
                self.parents.prefetch(offer.node);
            }
            for offer in group {
                let (parent_key, parent) = batch[offer.from as usize];
                let key = self.place(offer.node, parent.node, parent_key);
                let child = self.relay(offer.node);
                if comes_soon {
                    child.prefetch_contacts(self.adjacency.contacts);
                }
                self.queue.push(key, child);
            }
        }
    }

    /// Gives the node its parent, and returns its key.
    #[inline(always)]
    fn place(&mut self, node: NodeId, parent: NodeId, parent_key: Key) -> Key {
        let relaying = u64::from(self.adjacency.lag(node).0) * self.scale.per_lag;
        let cost = parent_key + self.scale.trip;
        self.parents.set(node, parent);
        self.reached += 1;
        self.latest = self.latest.max(2 * cost + relaying);
        cost + relaying
    }

    #[inline(always)]
    fn relay(&self, node: NodeId) -> Relay {
        let [first_link, end_link] =
            [node, node + 1].map(|node| self.adjacency.first_link(node) as u32);
        Relay { node, first_link, end_link }
    }
}

/// Replaces `offers` with one to each unplaced contact of `relays`, which are at `first` in their
/// batch.
#[inline(never)]
fn list_offers(
    contacts: &[NodeId],
    placed: &NodeBits,
    relays: &[(Key, Relay)],
    first: usize,
    offers: &mut Vec<Offer>,
) {
    for (_, relay) in relays.iter().take(LOOKAHEAD) {
        relay.prefetch_contacts(contacts);
    }

    let mut count = 0;
    for (index, (_, relay)) in relays.iter().enumerate() {
        if let Some((_, ahead)) = relays.get(index + LOOKAHEAD) {
            ahead.prefetch_contacts(contacts);
        }
        let contacts = &contacts[relay.first_link as usize..relay.end_link as usize];
        if offers.len() < count + contacts.len() {
            offers.resize(count + contacts.len() + 256, Offer::default());
        }
        // Whether a contact is placed cannot be predicted, so write it down either way.
        let offers = &mut offers[..];
        for &node in contacts {
            offers[count] = Offer { node, from: (first + index) as u32 };
            count += usize::from(!placed.contains(node));
        }
    }
    offers.truncate(count);
}
