//! A seeded generator of our own. `generate` promises the same network for a seed on every platform
//! and in every release, and no crate promises that of its ranges.

/// The SplitMix64 sequence.
#[derive(Clone)]
pub(crate) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: u32) -> u32 {
        ((u128::from(self.next()) * u128::from(bound)) >> 64) as u32
    }

    /// A number from 1 to `most`. Each power of two is about as likely as the others.
    pub fn small_up_to(&mut self, most: usize) -> usize {
        let halvings = self.below(most.ilog2() + 1);
        1 + self.below((most >> halvings) as u32) as usize
    }

    /// A number from 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A number from a nearly exponential distribution. A float's bits, read as a whole number, stand
    /// in for its logarithm, which would not be the same on every machine.
    pub fn exponential(&mut self) -> f64 {
        let bits = ((self.next() >> 11 | 1) as f64).to_bits();
        1023.0 + 53.0 - bits as f64 / (1u64 << 52) as f64
    }

    /// One of `items`, unless there are none.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len() as u32) as usize).copied()
    }

    /// Fewer than `bound` characters from the `alphabet`.
    #[cfg(test)]
    pub fn text<C: Copy + Into<char>>(&mut self, bound: u32, alphabet: &[C]) -> String {
        (0..self.below(bound)).filter_map(|_| self.pick(alphabet)).map(C::into).collect()
    }
}
