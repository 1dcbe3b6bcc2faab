//! A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990): a priority queue for keys of any size
//! that never fall below the last one taken.
//!
//! An entry waits in the bucket of the highest 6-bit digit in which it differs from `floor`. The
//! least bucket is split until it is small, so an entry moves a few times at most. Entries come
//! out in batches, which lets a search overlap their cache misses. With a `BinaryHeap` in its
//! place, a run on five million links takes 2.3 times as long.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{NODE_BITS, NodeId, Time};

/// A time and a node in one word, ordered by time and then by node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Entry(u128);

impl Entry {
    /// Later than any that a search makes.
    pub const MAX: Entry = Entry(u128::MAX);

    #[inline]
    pub fn new(time: Time, node: NodeId) -> Entry {
        Entry(time.billionths() << NODE_BITS | u128::from(node))
    }

    #[inline]
    pub fn time(self) -> Time {
        Time::from_billionths(self.0 >> NODE_BITS)
    }

    #[inline]
    pub fn node(self) -> NodeId {
        self.0 as NodeId % (1 << NODE_BITS)
    }
}

const DIGIT_BITS: u32 = 6;
const LEVELS: usize = 128usize.div_ceil(DIGIT_BITS as usize);
const SMALL_BUCKET: usize = 16;
const LARGEST_BATCH: usize = 8192;

#[derive(Default)]
pub(crate) struct RadixHeap {
    /// Entries pushed since the last batch that belong before its end. The buckets hold the rest.
    latecomers: BinaryHeap<Reverse<Entry>>,
    /// How many entries the buckets hold.
    len: usize,
    floor: u128,
    buckets: Vec<Vec<Entry>>,
    occupied: [u64; LEVELS],
}

impl RadixHeap {
    #[inline]
    pub fn push(&mut self, entry: Entry) {
        if entry.0 <= self.floor {
            self.latecomers.push(Reverse(entry));
            return;
        }

        self.len += 1;
        let level = (entry.0 ^ self.floor).ilog2() / DIGIT_BITS;
        let digit = (entry.0 >> (level * DIGIT_BITS)) as usize % 64;
        let index = level as usize * 64 + digit;
        if self.buckets.len() <= index {
            self.buckets.resize(index + 1, Vec::new());
        }
        self.buckets[index].push(entry);
        self.occupied[level as usize] |= 1 << digit;
    }

    /// Takes the least latecomer, if it comes before `entry`.
    #[inline]
    pub fn pop_before(&mut self, entry: Entry) -> Option<Entry> {
        self.latecomers.peek().filter(|least| least.0 <= entry)?;
        self.latecomers.pop().map(|Reverse(least)| least)
    }

    /// Replaces `batch` with the least entries in order. It is a small share of the queue, so that
    /// few later entries belong within it.
    pub fn take_batch(&mut self, batch: &mut Vec<Entry>) {
        batch.clear();
        let wanted = (self.len / 24).clamp(1, LARGEST_BATCH);
        while batch.len() + self.latecomers.len() < wanted
            && let Some(level) = self.occupied.iter().position(|&digits| digits != 0)
        {
            let index = level * 64 + self.occupied[level].trailing_zeros() as usize;
            self.occupied[level] &= self.occupied[level] - 1;
            let mut bucket = std::mem::take(&mut self.buckets[index]);
            self.len -= bucket.len();
            // The floor may move to any entry of the least bucket: the entries of the other buckets
            // differ from all of those in the same digit, so they stay where they are.
            if bucket.len() <= wanted.max(SMALL_BUCKET) {
                self.floor = bucket.iter().max().map_or(self.floor, |entry| entry.0);
                batch.append(&mut bucket);
            } else {
                self.floor = bucket.iter().min().map_or(self.floor, |entry| entry.0);
                for entry in bucket.drain(..) {
                    self.push(entry);
                }
            }
            self.buckets[index] = bucket;
        }

        batch.extend(self.latecomers.drain().map(|Reverse(entry)| entry));
        batch.sort_unstable();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn gives_the_order_of_a_binary_heap() {
        let mut random = Random::new(3);
        for spread in [1, 3, 1000, 1 << 40, 1 << 80] {
            let mut queue = RadixHeap::default();
            let mut heap = BinaryHeap::new();
            let mut now = 0;
            let mut batch = Vec::new();
            let mut taken = 0;
            for step in 0..30_000 {
                for _ in 0..if step < 10_000 { random.below(5) } else { 0 } {
                    let delay =
                        (u128::from(random.next()) << 32 | u128::from(random.next())) % spread;
                    let entry = Entry::new(Time::from_billionths(now + delay), random.below(5000));
                    queue.push(entry);
                    heap.push(Reverse(entry));
                }
                let least = heap.pop().map(|Reverse(entry)| entry);
                if taken == batch.len() {
                    queue.take_batch(&mut batch);
                    taken = 0;
                }
                let next = batch.get(taken).map(|&entry| {
                    queue.pop_before(entry).unwrap_or_else(|| {
                        taken += 1;
                        entry
                    })
                });
                assert!(next == least);
                now = least.map_or(now, |entry| entry.time().billionths());
            }
        }
    }
}
