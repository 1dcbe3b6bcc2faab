//! Flat adjacency: one record a node, laid out as the contest format lists it.

use super::NodeId;
use super::packed::PackedTime;
use crate::buffer::Buffer;

/// Words before a record's contacts: the lag and the count.
pub(crate) const RECORD_HEADER: usize = 2;

/// `words[starts[node]..]` holds `lag, count, contact...`, so one cache miss brings in all that a
/// search needs of a node, and a contest file's numbers are the array as they stand.
#[derive(Clone)]
pub(crate) struct Records {
    pub words: Buffer<u32>,
    pub starts: Buffer<u32>,
    /// No record's lag word is greater.
    pub greatest_lag: PackedTime,
}

impl Records {
    #[inline]
    pub fn view(&self) -> RecordsView<'_> {
        RecordsView { words: &self.words, starts: &self.starts }
    }

    pub fn set_lag(&mut self, node: NodeId, lag: PackedTime) {
        self.words[self.starts[node as usize] as usize] = lag.0;
        self.greatest_lag = self.greatest_lag.max(lag);
    }
}

/// The records as plain slices, for inner loops.
#[derive(Clone, Copy)]
pub(crate) struct RecordsView<'a> {
    pub words: &'a [u32],
    pub starts: &'a [u32],
}

impl<'a> RecordsView<'a> {
    #[inline]
    pub fn start(self, node: NodeId) -> usize {
        self.starts[node as usize] as usize
    }

    #[inline]
    pub fn lag(self, node: NodeId) -> PackedTime {
        PackedTime(self.words[self.start(node)])
    }

    /// The nodes that may be children of `node`. A contest file's may repeat, or include `node`.
    #[inline]
    pub fn contacts(self, node: NodeId) -> &'a [NodeId] {
        self.contacts_at(self.start(node))
    }

    #[inline]
    pub fn contacts_at(self, start: usize) -> &'a [NodeId] {
        let first = start + RECORD_HEADER;
        &self.words[first..first + self.words[start + 1] as usize]
    }

    /// Where the node's links begin in an array that has an entry a contact and no headers.
    #[inline]
    pub fn first_link(self, node: NodeId) -> usize {
        self.start(node) - RECORD_HEADER * node as usize
    }
}
