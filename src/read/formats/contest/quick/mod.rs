//! The contest reader for large files of plain numbers.
//!
//! Threads read and scan chunks side by side. Each then takes its turn to find where the nodes in
//! its chunk start, which depends on every chunk before it, and afterwards copies them into the arrays.
//! It makes every check that the careful reader makes. When one fails it declines the file, and the
//! careful reader then finds the fault and words the error. With that reader alone, a run on a large
//! sparse network or grid takes 2.8 times as long.

mod cursor;
mod destination;
mod rows;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

use cursor::Cursor;
use destination::{Destination, Scanned};
use rows::{Flags, SharedRows};

use crate::model::{Adjacency, MAX_LINKS, PackedTime, Record};
use crate::read::text::{Chunks, Input, Source};
use crate::support::parallel::Sequencer;
use crate::support::{Buffer, Stage, Watch, room_for_numbers, scan_numbers};

/// Small enough that a chunk and its numbers stay in the cache between the steps.
pub(super) const CHUNK_BYTES: usize = 64 << 10;
/// A chunk looks this far past its share to finish a number.
const LONGEST_NUMBER: usize = 32;

pub(super) struct QuickReader<'a> {
    pub input: &'a Input,
    /// The bytes after `n`.
    pub body: Range<usize>,
    pub node_count: usize,
    pub chunk_bytes: usize,
    pub threads: usize,
    pub watch: Watch<'a>,
}

/// What a thread keeps from one chunk to the next.
#[derive(Default)]
struct Scratch {
    text: Vec<u8>,
    numbers: Vec<u32>,
    /// The positions in `numbers` at which nodes start.
    starts: Vec<u32>,
    flags: Flags,
}

impl QuickReader<'_> {
    pub fn read(&self) -> Option<Adjacency> {
        // Rows of bits then take at most an eighth of the file's size.
        let is_dense = self.node_count.saturating_mul(self.node_count) <= self.body.len();
        if is_dense
            && let Some(rows) = SharedRows::new(self.node_count)
            && let Some(adjacency) = self.read_into(Some(rows))
        {
            return Some(adjacency);
        }
        self.read_into(None)
    }

    /// Keeps the contacts in `rows` if those are given, and otherwise as lists.
    fn read_into(&self, rows: Option<SharedRows>) -> Option<Adjacency> {
        // A number and its space take two bytes. Room that is not written costs nothing.
        let most_contacts = self.body.len().div_ceil(2).checked_sub(2 * self.node_count)?;
        let mut contacts = Buffer::try_zeroed(most_contacts.min(MAX_LINKS))?;
        let mut records = Buffer::<Record>::try_zeroed(self.node_count + 1)?;
        let free = Destination {
            records: &mut records[..self.node_count],
            contacts: &mut contacts,
            first_node: 0,
            first_link: 0,
            previous_contact: None,
        };
        let cursor = Cursor { free, contacts_due: 0, count_is_due: false };

        let chunks = Chunks {
            source: Source::Input(self.input),
            bytes: self.body.clone(),
            share: self.chunk_bytes,
            find_end: |text| text.iter().position(|byte| !byte.is_ascii_digit()),
            longest_item: LONGEST_NUMBER,
        };
        let room = room_for_numbers(self.chunk_bytes.min(self.body.len()) + LONGEST_NUMBER + 1);

        let greatest_lag = AtomicU32::new(0);
        let job = |sequencer: &Sequencer<Cursor>, index, scratch: &mut Scratch| {
            let Scratch { text, numbers, starts, flags } = scratch;
            self.watch.report(Stage::Reading, index, chunks.count());
            numbers.resize(room, 0);
            let count = scan_numbers(chunks.get(index, text)?.1, numbers)?;
            let (destination, skipped) =
                sequencer.in_order(index, |cursor| cursor.advance(&numbers[..count], starts))?;

            let chunk = Scanned { numbers, range: skipped..count, starts };
            let lag = match &rows {
                Some(rows) => destination.fill_rows(&chunk, rows, flags)?,
                None => destination.fill_lists(&chunk, self.node_count)?,
            };
            greatest_lag.fetch_max(lag, Ordering::Relaxed);
            (lag < PackedTime::WHOLE_LIMIT).then_some(())
        };
        let (cursor, finished) = Sequencer::run(cursor, self.threads, chunks.count(), job);

        let Cursor { free, contacts_due, count_is_due } = cursor;
        let link_count = free.first_link;
        let is_complete = free.records.is_empty() && contacts_due == 0 && !count_is_due;

        records[self.node_count].first_link = link_count as u32;
        contacts.truncate(link_count);
        let greatest_lag = PackedTime(greatest_lag.into_inner());
        (finished && is_complete).then(|| match rows {
            Some(rows) => Adjacency::of_bits(records, rows.finish(), contacts, greatest_lag),
            None => Adjacency::new(records, contacts, greatest_lag),
        })
    }
}
