//! Links as a square of bits, with a row for each node.

use super::NodeId;

pub(crate) const WORD_BITS: usize = u64::BITS as usize;

pub(crate) struct BitMatrix {
    words: Vec<u64>,
    words_per_row: usize,
}

impl BitMatrix {
    /// `words` has `size` rows, and each starts on a new word.
    pub fn new(size: usize, words: Vec<u64>) -> BitMatrix {
        let words_per_row = size.div_ceil(WORD_BITS);
        assert_eq!(words.len(), size * words_per_row);
        BitMatrix { words, words_per_row }
    }

    pub fn row(&self, node: NodeId) -> &[u64] {
        &self.words[node as usize * self.words_per_row..][..self.words_per_row]
    }

    #[inline]
    pub fn contains(&self, from: NodeId, to: NodeId) -> bool {
        self.row(from)[to as usize / WORD_BITS] >> (to as usize % WORD_BITS) & 1 == 1
    }

    #[inline]
    pub(super) fn contacts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let words = self.row(node).iter().zip((0..).step_by(WORD_BITS));
        words.flat_map(|(&word, first)| set_bits(word).map(move |bit| first + bit))
    }
}

/// The positions of the bits that are set, from the lowest.
#[inline]
pub(crate) fn set_bits(word: u64) -> impl Iterator<Item = u32> {
    let without_lowest_bit = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
    std::iter::successors(Some(word), without_lowest_bit)
        .take_while(|&rest| rest != 0)
        .map(u64::trailing_zeros)
}
