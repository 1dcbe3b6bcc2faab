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

    #[inline]
    pub fn row(&self, node: NodeId) -> &[u64] {
        &self.words[node as usize * self.words_per_row..][..self.words_per_row]
    }

    #[inline]
    pub fn contains(&self, from: NodeId, to: NodeId) -> bool {
        self.row(from)[to as usize / WORD_BITS] >> (to as usize % WORD_BITS) & 1 == 1
    }

    #[inline]
    pub(super) fn contacts(&self, node: NodeId) -> SetBits<'_> {
        SetBits { words: self.row(node), ..SetBits::default() }
    }
}

/// The positions of the bits that are set, in order.
#[derive(Default)]
pub(super) struct SetBits<'a> {
    /// The words after the current one.
    words: &'a [u64],
    bits: u64,
    /// The position just past the current word.
    end: u32,
}

impl Iterator for SetBits<'_> {
    type Item = NodeId;

    #[inline]
    fn next(&mut self) -> Option<NodeId> {
        while self.bits == 0 {
            self.bits = *self.words.split_off_first()?;
            self.end += u64::BITS;
        }
        let position = self.end - u64::BITS + self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        Some(position)
    }
}
