//! A priority queue for keys of any size that never fall below the last one taken.
//!
//! A key waits in the bucket of the highest 6-bit digit in which it differs from `floor`. The
//! least bucket is split until it is small, then moves to a small heap. So an entry moves a few
//! times at most, and the search learns which nodes are coming in time to prefetch them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::network::{NODE_BITS, NodeId};
use crate::time::Time;

/// A time and a node in one word, ordered by time and then by node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct Entry(u128);

impl Entry {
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
const SMALL_BUCKET: usize = 64;

#[derive(Default)]
pub(super) struct RadixQueue {
    /// Every entry up to `floor`. The buckets hold the rest.
    near: BinaryHeap<Reverse<Entry>>,
    floor: u128,
    buckets: Vec<Vec<Entry>>,
    occupied: [u64; LEVELS],
}

impl RadixQueue {
    #[inline]
    pub fn push(&mut self, entry: Entry) {
        if entry.0 <= self.floor {
            return self.near.push(Reverse(entry));
        }
        let level = (entry.0 ^ self.floor).ilog2() / DIGIT_BITS;
        let digit = (entry.0 >> (level * DIGIT_BITS)) as usize % 64;
        let index = level as usize * 64 + digit;
        if self.buckets.len() <= index {
            self.buckets.resize(index + 1, Vec::new());
        }
        self.buckets[index].push(entry);
        self.occupied[level as usize] |= 1 << digit;
    }

    /// Takes the least entry. `coming` hears of each group of entries shortly before their turn.
    #[inline]
    pub fn pop(&mut self, mut coming: impl FnMut(&[Entry])) -> Option<Entry> {
        while self.near.is_empty() {
            let level = self.occupied.iter().position(|&digits| digits != 0)?;
            let index = level * 64 + self.occupied[level].trailing_zeros() as usize;
            self.occupied[level] &= self.occupied[level] - 1;
            let mut bucket = std::mem::take(&mut self.buckets[index]);
            // Any entry of the least bucket is a floor that leaves the other buckets right.
            if bucket.len() <= SMALL_BUCKET {
                coming(&bucket);
                self.floor = bucket.iter().max()?.0;
                self.near.extend(bucket.drain(..).map(Reverse));
            } else {
                self.floor = bucket.iter().min()?.0;
                bucket.drain(..).for_each(|entry| self.push(entry));
            }
            self.buckets[index] = bucket;
        }
        self.near.pop().map(|Reverse(entry)| entry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn gives_the_order_of_a_binary_heap() {
        let mut random = Random::new(3);
        for spread in [1, 3, 1000, 1 << 40, 1 << 80] {
            let (mut queue, mut heap) = (RadixQueue::default(), BinaryHeap::new());
            let mut now = 0;
            for step in 0..30_000 {
                for _ in 0..if step < 10_000 { random.below(5) } else { 0 } {
                    let delay =
                        (u128::from(random.next()) << 32 | u128::from(random.next())) % spread;
                    let entry = Entry::new(Time::from_billionths(now + delay), random.below(5000));
                    queue.push(entry);
                    heap.push(Reverse(entry));
                }
                let least = heap.pop().map(|Reverse(entry)| entry);
                assert!(queue.pop(|_| ()) == least);
                now = least.map_or(now, |entry| entry.time().billionths());
            }
        }
    }
}
