//! Dial's bucket queue, for keys that stay within a fixed span of the last one taken.

/// A ring with a bucket for each key, and a bitmap to skip the empty ones.
pub(super) struct BucketQueue<T> {
    buckets: Vec<Vec<T>>,
    occupied: Vec<u64>,
    /// Every key in the queue is in `floor..floor + buckets.len()`.
    floor: u64,
    len: usize,
}

impl<T: Copy> BucketQueue<T> {
    pub fn new(span: usize) -> Self {
        let size = span.next_power_of_two().max(64);
        BucketQueue {
            buckets: vec![Vec::new(); size],
            occupied: vec![0; size / 64],
            floor: 0,
            len: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Moves an empty queue on to start at `floor`.
    pub fn skip_to(&mut self, floor: u64) {
        self.floor = floor;
    }

    #[inline]
    pub fn push(&mut self, key: u64, item: T) {
        debug_assert!(key - self.floor < self.buckets.len() as u64);
        let index = key as usize & (self.buckets.len() - 1);
        self.buckets[index].push(item);
        self.occupied[index / 64] |= 1 << (index % 64);
        self.len += 1;
    }

    /// Takes, in order, every item whose key is less than `width` past the least key.
    #[inline]
    pub fn take_window(&mut self, width: u64, mut take: impl FnMut(u64, &[T])) {
        let mask = self.buckets.len() - 1;
        let mut key = self.floor;
        let mut end = u64::MAX;
        while self.len > 0 {
            let index = key as usize & mask;
            let ahead = self.occupied[index / 64] >> (index % 64);
            key += if ahead == 0 { 64 - index as u64 % 64 } else { ahead.trailing_zeros().into() };
            if key >= end {
                break;
            }
            if ahead == 0 {
                continue;
            }

            if end == u64::MAX {
                self.floor = key;
                end = key + width;
            }
            let index = key as usize & mask;
            take(key, &self.buckets[index]);
            self.len -= self.buckets[index].len();
            self.buckets[index].clear();
            self.occupied[index / 64] &= !(1 << (index % 64));
        }
    }
}
