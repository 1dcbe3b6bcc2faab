//! From a list of links to adjacency: a counting sort by node, then a merge of each node's links.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use itertools::Itertools;

use super::adjacency::{Adjacency, Record};
use super::packed::{PackedTime, TimeStore};
use super::{LinkRule, NodeId};
use crate::support::{Buffer, parallel, prefetch};

/// One direction of a link, as an input lists it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ListedLink {
    pub from: NodeId,
    pub to: NodeId,
    pub latency: PackedTime,
}

/// The latencies to a contact and back.
pub(crate) type BothWays = [PackedTime; 2];

/// A listed link as one of its ends sees it. Sorting groups these by the other end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
struct End(u64);

impl End {
    fn new(other: NodeId, incoming: bool, latency: PackedTime) -> End {
        End(u64::from(other) << 33 | u64::from(incoming) << 32 | u64::from(latency.0))
    }

    fn other(self) -> NodeId {
        (self.0 >> 33) as NodeId
    }

    fn is_incoming(self) -> bool {
        self.0 >> 32 & 1 == 1
    }

    fn latency(self) -> PackedTime {
        PackedTime(self.0 as u32)
    }
}

pub(crate) struct Assembled {
    pub adjacency: Adjacency,
    /// One entry for each contact.
    pub latencies: Buffer<BothWays>,
    /// The directions that are listed more than once, with figures that differ much.
    pub unsteady: Vec<Unsteady>,
}

/// A direction whose slowest measurement is more than one and a half times its quickest.
#[derive(Clone, Copy)]
pub(crate) struct Unsteady {
    pub ends: [NodeId; 2],
    pub range: [PackedTime; 2],
}

/// Gives each node the sorted contacts that `rule` allows it as children, and a latency pair for
/// each contact. Lags are left at 0. O(links × log(greatest degree)).
pub(crate) fn assemble(
    node_count: usize,
    links: &[ListedLink],
    rule: LinkRule,
    times: &TimeStore,
) -> Assembled {
    let mut first_end = Buffer::<u32>::zeroed(node_count + 1);
    let first_end = &mut first_end[..];
    for link in links {
        first_end[link.from as usize + 1] += 1;
        first_end[link.to as usize + 1] += 1;
    }
    for node in 0..node_count {
        first_end[node + 1] += first_end[node];
    }

    let end_count = 2 * links.len();
    let mut latencies = Buffer::<BothWays>::zeroed(end_count);
    let mut contacts = Buffer::zeroed(end_count);
    let mut records = Buffer::<Record>::zeroed(node_count + 1);

    let threads = parallel::threads_for(end_count);
    let boundary = |share: usize| match share == threads {
        true => node_count,
        false => first_end.partition_point(|&end| (end as usize) < end_count / threads * share),
    };
    let mut rest = (&mut latencies[..], &mut contacts[..], &mut records[..]);
    let shares = (0..threads).filter_map(|share| {
        let nodes = boundary(share)..boundary(share + 1);
        let ends = (first_end[nodes.end] - first_end[nodes.start]) as usize;
        Some(Share {
            first_end: &first_end[nodes.start..=nodes.end],
            latencies: rest.0.split_off_mut(..ends)?,
            contacts: rest.1.split_off_mut(..ends)?,
            records: rest.2.split_off_mut(..nodes.len())?,
            nodes,
            unsteady: Vec::new(),
        })
    });
    let merged = parallel::map(threads, shares, |mut share| {
        share.collect_ends(links);
        (share.merge_ends(rule, times), share.nodes, share.unsteady)
    });

    // Close the gap that merging left at the end of each share.
    let mut total = 0;
    let mut unsteady = Vec::new();
    for (count, nodes, found) in merged {
        unsteady.extend(found);
        let start = first_end[nodes.start] as usize;
        contacts.copy_within(start..start + count, total);
        latencies.copy_within(start..start + count, total);
        for record in &mut records[nodes] {
            record.first_link += total as u32;
        }
        total += count;
    }

    records[node_count].first_link = total as u32;
    contacts.truncate(total);
    latencies.truncate(total);
    Assembled { adjacency: Adjacency::new(records, contacts, PackedTime(0)), latencies, unsteady }
}

/// One thread's nodes, and their part of each array.
struct Share<'a> {
    nodes: Range<usize>,
    first_end: &'a [u32],
    /// Holds [`End`]s at first. The merge overwrites those that it has read.
    latencies: &'a mut [BothWays],
    contacts: &'a mut [NodeId],
    records: &'a mut [Record],
    unsteady: Vec<Unsteady>,
}

impl Share<'_> {
    #[inline(never)]
    fn collect_ends(&mut self, links: &[ListedLink]) {
        const BATCH: usize = 128;
        let firsts = &self.first_end[..self.nodes.len()];
        let mut next_free = firsts.iter().map(|first| first - self.first_end[0]).collect_vec();

        // In batches, so that the cache misses of each step overlap.
        let mut ours = [(0, End(0)); 2 * BATCH + 1];
        for batch in links.chunks(BATCH) {
            let mut count = 0;
            for link in batch {
                for (node, other, incoming) in
                    [(link.from, link.to, false), (link.to, link.from, true)]
                {
                    let index = (node as usize).wrapping_sub(self.nodes.start);
                    ours[count] = (index, End::new(other, incoming, link.latency));
                    count += usize::from(index < next_free.len());
                }
            }

            for (index, _) in &mut ours[..count] {
                let slot = next_free[*index];
                next_free[*index] += 1;
                *index = slot as usize;
                prefetch(self.latencies, *index);
            }

            for &(slot, end) in &ours[..count] {
                self.latencies[slot] = bytemuck::cast(end);
            }
        }
    }

    /// Returns how many contacts are left. Their positions count from the start of the share.
    #[inline(never)]
    fn merge_ends(&mut self, rule: LinkRule, times: &TimeStore) -> usize {
        let base = self.first_end[0] as usize;
        let mut ends = Vec::<End>::new();
        let mut link_count = 0;
        for (index, node) in self.nodes.clone().enumerate() {
            let slots =
                self.first_end[index] as usize - base..self.first_end[index + 1] as usize - base;
            sort_into(&self.latencies[slots], &mut ends);

            self.records[index].first_link = link_count as u32;
            for group in ends.chunk_by(|first, second| first.other() == second.other()) {
                let contact = group[0].other();
                if contact as usize == node {
                    continue;
                }
                if group.len() > 1
                    && let Some(range) = wide_range(group, times)
                {
                    self.unsteady.push(Unsteady { ends: [node as NodeId, contact], range });
                }
                if let Some(both_ways) = merge(group, rule, times) {
                    self.contacts[link_count] = contact;
                    self.latencies[link_count] = both_ways;
                    link_count += 1;
                }
            }
        }
        link_count
    }
}

#[inline]
fn sort_into(slots: &[BothWays], sorted: &mut Vec<End>) {
    sorted.clear();
    sorted.extend(slots.iter().map(|&slot| bytemuck::cast::<_, End>(slot)));
    match slots.len() {
        ..=16 => sort_by_rank::<16>(slots, sorted),
        17..=32 if sorted.iter().all(|end| end.other() < u32::MAX / 32) => {
            sort_by_rank::<32>(slots, sorted)
        }
        _ => sorted.sort_unstable(),
    }
}

/// Sorts at most `MOST` ends by counting each one's rank, which has no branch to mispredict.
#[inline]
fn sort_by_rank<const MOST: usize>(slots: &[BothWays], sorted: &mut [End]) {
    let ends = || slots.iter().map(|&slot| bytemuck::cast::<_, End>(slot));

    // A node and a position fit in 32 bits, and no two are equal. Signed compares vectorise.
    let mut keys = [i32::MAX; MOST];
    for (position, (key, end)) in (0..).zip(keys.iter_mut().zip(ends())) {
        *key = ((end.other() * MOST as u32 + position) ^ 1 << 31) as i32;
    }
    for (key, end) in keys.iter().zip(ends()) {
        sorted[keys.iter().map(|other| u32::from(other < key)).sum::<u32>() as usize] = end;
    }
}

/// The quickest latency each way among the listings of one link, if `rule` allows the link.
#[inline]
fn merge(listings: &[End], rule: LinkRule, times: &TimeStore) -> Option<BothWays> {
    if let ([only], LinkRule::Either) = (listings, rule) {
        return Some([only.latency(); 2]);
    }
    let quickest = |incoming| {
        let this_way = listings.iter().filter(|end| end.is_incoming() == incoming);
        this_way.map(|end| end.latency()).min_by_key(|&latency| times.unpack(latency))
    };
    rule.both_ways(quickest(false), quickest(true))
}

/// The quickest and the slowest of the outgoing `listings`, if they differ much.
#[inline]
fn wide_range(listings: &[End], times: &TimeStore) -> Option<[PackedTime; 2]> {
    let outgoing = || listings.iter().filter(|end| !end.is_incoming()).map(|end| end.latency());
    outgoing().nth(1)?;
    let value = |latency: &PackedTime| times.unpack(*latency).billionths();
    let range = [outgoing().min_by_key(value)?, outgoing().max_by_key(value)?];
    (2 * value(&range[1]) > 3 * value(&range[0])).then_some(range)
}
