//! Turning a dense network's lists of contacts into rows of bits. With lists alone, a run on 6,000
//! nodes takes about 12% longer, and eight times the memory.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::model::{BitMatrix, NodeId, WORD_BITS};
use crate::support::reserve;

/// A byte for each bit of a row. Setting bytes and then packing them is quicker than setting bits.
pub(super) type Flags = Vec<[u8; WORD_BITS]>;

/// The rows while they are filled. A chunk may end within a row, so threads share them.
pub(super) struct SharedRows {
    words: Vec<AtomicU64>,
    size: usize,
}

impl SharedRows {
    pub fn new(size: usize) -> Option<SharedRows> {
        let mut words = Vec::new();
        let count = size * size.div_ceil(WORD_BITS);
        reserve(&mut words, count).ok()?;
        words.resize_with(count, AtomicU64::default);
        Some(SharedRows { words, size })
    }

    /// Adds some of a node's contacts. `None` unless they are nodes, in rising order: a row could
    /// not give back any other list.
    pub fn add(&self, node: usize, contacts: &[NodeId], flags: &mut Flags) -> Option<()> {
        let (Some(&first), Some(&last)) = (contacts.first(), contacts.last()) else {
            return Some(());
        };
        // With no early exit, this becomes vector code.
        let pairs = contacts.iter().zip(&contacts[1..]);
        let is_rising = pairs.fold(true, |so_far, (earlier, later)| so_far & (earlier < later));
        if !is_rising || last as usize >= self.size {
            return None;
        }

        flags.resize(self.size.div_ceil(WORD_BITS), [0; WORD_BITS]);
        raise(flags.as_flattened_mut(), contacts);

        let row = &self.words[node * flags.len()..];
        for word in first as usize / WORD_BITS..=last as usize / WORD_BITS {
            row[word].fetch_or(pack(&flags[word]), Ordering::Relaxed);
            flags[word].fill(0);
        }
        Some(())
    }

    pub fn finish(self) -> BitMatrix {
        BitMatrix::new(self.size, self.words.into_iter().map(AtomicU64::into_inner).collect())
    }
}

/// Takes four contacts at a time. A loop over single contacts is so short that its speed halves
/// whenever the linker puts the loop across two cache lines.
fn raise(flags: &mut [u8], contacts: &[NodeId]) {
    let (fours, rest) = contacts.as_chunks::<4>();
    for four in fours {
        for &contact in four {
            flags[contact as usize] = 1;
        }
    }
    for &contact in rest {
        flags[contact as usize] = 1;
    }
}

fn pack(flags: &[u8; WORD_BITS]) -> u64 {
    // Multiplying by this moves the low bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let eights = flags.as_chunks().0.iter().rev();
    eights.fold(0, |word, &eight| word << 8 | u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56)
}
