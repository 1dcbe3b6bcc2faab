//! The search for networks whose links all have one latency, in O(nodes + links).
//!
//! A node's key is `cost + 2·lag`, the cost of leaving it. Relays are taken in key order, so the
//! first offer that a node gets is its best: one queue entry a node and one bit test a link.
//!
//! The time goes on cache misses. A child's key is at least one trip past its parent's, so all
//! relays within a trip of the least key can be taken as a batch, and their misses overlapped.

use super::Routes;
use super::node_set::NodeSet;
use super::ring_queue::RingQueue;
use crate::network::{Latencies, Network, NodeId, PackedTime, RecordsView};
use crate::plan::Parents;
use crate::time::{Time, common_divisor};
use crate::vector::prefetch;

/// How many items ahead memory is requested.
const LOOKAHEAD: usize = 12;

/// `None` unless the links have one latency and the lags are whole and small enough for a ring.
pub(super) fn search(network: &Network, head: NodeId) -> Option<Routes> {
    let scale = Scale::fitting(network)?;
    let node_count = network.node_count();
    let records = network.records.view();
    let mut parents = Parents::new(node_count, head);
    let mut search = Search {
        records,
        scale,
        parents: &mut parents.0,
        placed: NodeSet::new(node_count),
        queue: RingQueue::new(scale.span),
        reached: 1,
        latest: 0,
    };
    search.run(Relay { key: 0, node: head, start: records.starts[head as usize] });

    let Search { reached, latest, .. } = search;
    let latest = Time::from_billionths(u128::from(latest) * scale.tick / 2);
    let round_time = if reached == 1 { Time::ZERO } else { network.lag(head) + latest };
    Some(Routes { parents, reached, round_time })
}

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
    fn fitting(network: &Network) -> Option<Scale> {
        let PackedTime(greatest_lag) = network.records.greatest_lag;
        if !matches!(network.latencies, Latencies::Uniform(_))
            || greatest_lag >= PackedTime::WHOLE_LIMIT
        {
            return None;
        }
        let (trip, twice) = (network.link_at(0).trip().billionths(), Time::whole(2).billionths());
        let tick = common_divisor(trip, twice);
        let (trip, per_lag) = (trip / tick, twice / tick);
        let span = 2 * trip + per_lag * u128::from(greatest_lag) + 1;
        // A longer ring would cost more to set up and to scan than it saves.
        let fits = span <= network.node_count().clamp(1 << 11, 1 << 16) as u128;
        fits.then_some(Scale {
            tick,
            trip: trip as u64,
            per_lag: per_lag as u64,
            span: span as usize,
        })
    }
}

#[derive(Clone, Copy)]
struct Relay {
    key: u64,
    node: NodeId,
    /// Where its record starts.
    start: u32,
}

/// A node that has had its first offer, from the relay at index `from` of the batch.
#[derive(Clone, Copy, Default)]
struct Offer {
    node: NodeId,
    from: u32,
}

struct Search<'a> {
    records: RecordsView<'a>,
    scale: Scale,
    /// The inside of [`Parents`].
    parents: &'a mut [u32],
    placed: NodeSet,
    queue: RingQueue<(NodeId, u32)>,
    reached: usize,
    /// The greatest `cost + lag` so far, in half ticks.
    latest: u64,
}

impl Search<'_> {
    fn run(&mut self, head: Relay) {
        self.placed.insert(head.node);
        let mut batch = vec![head];
        let mut offers = Vec::new();
        while !batch.is_empty() && self.reached < self.parents.len() {
            if let [only] = batch[..]
                && self.queue.is_empty()
            {
                self.follow_chain(only);
            } else {
                let count = self.make_offers(&batch, &mut offers);
                self.accept_offers(&batch, &offers[..count]);
            }
            batch.clear();
            self.queue.take_window(self.scale.trip.max(1), |key, relays| {
                batch.extend(relays.iter().map(|&(node, start)| Relay { key, node, start }));
            });
        }
    }

    /// Serves the only relay. For as long as each has one new child, the queue is not needed.
    fn follow_chain(&mut self, mut relay: Relay) {
        loop {
            self.queue.skip_to(relay.key);
            let mut last_child: Option<Relay> = None;
            for &node in self.records.contacts_at(relay.start as usize) {
                if !self.placed.contains(node) {
                    self.placed.insert(node);
                    if let Some(sibling) = last_child.replace(self.place(node, relay)) {
                        self.queue.push(sibling.key, (sibling.node, sibling.start));
                    }
                }
            }
            match last_child {
                Some(child) if self.queue.is_empty() => relay = child,
                Some(child) => return self.queue.push(child.key, (child.node, child.start)),
                None => return,
            }
        }
    }

    /// Fills the front of `offers` with the batch's new contacts, and returns how many there are.
    fn make_offers(&mut self, batch: &[Relay], offers: &mut Vec<Offer>) -> usize {
        let words = self.records.words;
        let mut count = 0;
        for (from, relay) in batch.iter().enumerate() {
            if let Some(ahead) = batch.get(from + LOOKAHEAD) {
                prefetch(words, ahead.start as usize);
                prefetch(words, ahead.start as usize + 16);
            }
            let contacts = self.records.contacts_at(relay.start as usize);
            if offers.len() < count + contacts.len() {
                offers.resize(count + contacts.len(), Offer::default());
            }
            // Whether a contact is new cannot be predicted, so write it down either way.
            for &node in contacts {
                offers[count] = Offer { node, from: from as u32 };
                count += usize::from(self.placed.insert(node));
            }
        }
        count
    }

    fn accept_offers(&mut self, batch: &[Relay], offers: &[Offer]) {
        let records = self.records;
        for group in offers.chunks(64) {
            for offer in group {
                prefetch(records.words, records.start(offer.node));
                prefetch(self.parents, offer.node as usize);
            }
            for offer in group {
                let child = self.place(offer.node, batch[offer.from as usize]);
                self.queue.push(child.key, (child.node, child.start));
            }
        }
    }

    #[inline(always)]
    fn place(&mut self, node: NodeId, parent: Relay) -> Relay {
        let start = self.records.starts[node as usize];
        let relaying = u64::from(self.records.words[start as usize]) * self.scale.per_lag;
        let cost = parent.key + self.scale.trip;
        self.parents[node as usize] = parent.node + 1;
        self.reached += 1;
        self.latest = self.latest.max(2 * cost + relaying);
        Relay { key: cost + relaying, node, start }
    }
}
