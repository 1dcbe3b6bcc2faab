//! A set with one bit for each node, so that it stays in the cache. With a `Vec<bool>` in its
//! place, a run on a grid of four million nodes takes about 14% longer.

use crate::model::{NodeId, set_bits};

pub(crate) struct NodeBits(Vec<u64>);

impl NodeBits {
    pub fn new(node_count: usize) -> NodeBits {
        NodeBits(vec![0; node_count.div_ceil(64)])
    }

    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.0[node as usize / 64] >> (node % 64) & 1 == 1
    }

    /// Returns whether the node is new, without a branch.
    #[inline]
    pub fn insert(&mut self, node: NodeId) -> bool {
        let word = &mut self.0[node as usize / 64];
        let before = *word;
        *word |= 1 << (node % 64);
        *word != before
    }

    /// Inserts the nodes whose bits are set in `words`, and calls `on_new` with each new one in order.
    pub fn insert_all(&mut self, words: &[u64], mut on_new: impl FnMut(NodeId)) {
        for ((own, &word), first) in self.0.iter_mut().zip(words).zip((0..).step_by(64)) {
            for bit in set_bits(word & !*own) {
                on_new(first + bit);
            }
            *own |= word;
        }
    }
}
