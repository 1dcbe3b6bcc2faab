//! Copying a chunk's numbers to where they belong.

use std::ops::Range;

use super::rows::{Flags, SharedRows};
use crate::model::{NodeId, PackedTime, Record};

/// The part of each array that some numbers are to fill.
pub(super) struct Destination<'a> {
    pub records: &'a mut [Record],
    pub contacts: &'a mut [NodeId],
    /// Where `records` and `contacts` start in the whole arrays.
    pub first_node: usize,
    pub first_link: usize,
    /// The number just before these, if that is a contact.
    pub previous_contact: Option<NodeId>,
}

/// The numbers of a chunk.
pub(super) struct Scanned<'a> {
    /// Has room past the last number.
    pub numbers: &'a [u32],
    pub range: Range<usize>,
    /// The positions at which nodes start.
    pub starts: &'a [u32],
}

impl Destination<'_> {
    /// Fills in the records and the contacts, and gives the greatest lag. `None` if a contact is not
    /// a node.
    pub fn fill_lists(self, chunk: &Scanned, node_count: usize) -> Option<u32> {
        const PIECE: usize = 8;
        let numbers = chunk.numbers;
        let contacts = self.contacts;
        let greatest_lag = chunk.split(
            self.records,
            self.first_link,
            #[inline(always)]
            |at, list| {
                // A short list is copied as a whole piece, whose excess the next list overwrites.
                match contacts[at..].first_chunk_mut::<PIECE>() {
                    Some(piece) if list.len() <= PIECE => {
                        piece.copy_from_slice(&numbers[list.start..list.start + PIECE])
                    }
                    _ => contacts[at..at + list.len()].copy_from_slice(&numbers[list]),
                }
                Some(())
            },
        )?;
        let greatest = contacts.iter().fold(0, |greatest, &contact| contact.max(greatest));
        ((greatest as usize) < node_count).then_some(greatest_lag)
    }

    /// Fills in the records and `rows`, and gives the greatest lag. `None` if `rows` declines a list.
    pub fn fill_rows(self, chunk: &Scanned, rows: &SharedRows, flags: &mut Flags) -> Option<u32> {
        // The first list is the rest of an earlier node's. In the first chunk it is empty.
        let mut node = self.first_node.wrapping_sub(1);
        let mut previous = self.previous_contact;
        chunk.split(self.records, self.first_link, |_, list| {
            let contacts = &chunk.numbers[list];
            if previous.take().zip(contacts.first()).is_some_and(|(earlier, &next)| earlier >= next)
            {
                return None;
            }
            rows.add(node, contacts, flags)?;
            node = node.wrapping_add(1);
            Some(())
        })
    }
}

impl Scanned<'_> {
    /// Fills in the records, and gives the greatest lag. `keep` gets each list of contacts, after the
    /// count of those before it in the chunk.
    #[inline]
    fn split(
        &self,
        records: &mut [Record],
        first_link: usize,
        mut keep: impl FnMut(usize, Range<usize>) -> Option<()>,
    ) -> Option<u32> {
        let mut next = self.range.start;
        let mut kept = 0;
        let mut greatest_lag = 0;
        for (record, &start) in records.iter_mut().zip(self.starts) {
            let start = start as usize;
            keep(kept, next..start)?;
            kept += start - next;
            let lag = self.numbers[start];
            *record = Record { first_link: (first_link + kept) as u32, lag: PackedTime(lag) };
            greatest_lag = greatest_lag.max(lag);
            next = start + 2;
        }
        keep(kept, next.min(self.range.end)..self.range.end)?;
        Some(greatest_lag)
    }
}
