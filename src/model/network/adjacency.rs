//! Flat adjacency: one array of contacts, and one small record a node.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bytemuck::{Pod, Zeroable};

use super::{BitMatrix, NodeId, PackedTime};
use crate::support::{Buffer, prefetch};

/// All that a search needs to queue a node, so that reaching one costs one cache miss.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Record {
    /// Where its contacts start. They end where the next node's start.
    pub first_link: u32,
    pub lag: PackedTime,
}

#[derive(Clone)]
pub(crate) struct Adjacency {
    /// One for each node, and a last one to end the contacts.
    records: Buffer<Record>,
    contacts: Contacts,
    greatest_lag: PackedTime,
}

#[derive(Clone)]
enum Contacts {
    Lists(Buffer<NodeId>),
    Bits(Arc<ContactBits>),
}

/// A dense network's contacts. A plain search needs only the bits, so the lists are made on first use.
struct ContactBits {
    bits: BitMatrix,
    /// Memory that is set aside for the lists, so that making them cannot fail.
    room: Mutex<Buffer<NodeId>>,
    lists: OnceLock<Buffer<NodeId>>,
}

impl ContactBits {
    fn lists(&self, node_count: usize) -> &[NodeId] {
        self.lists.get_or_init(|| {
            let mut lists =
                std::mem::take(&mut *self.room.lock().unwrap_or_else(PoisonError::into_inner));
            let mut slots = lists.iter_mut();
            for node in 0..node_count as NodeId {
                for (contact, slot) in self.bits.contacts(node).zip(&mut slots) {
                    *slot = contact;
                }
            }
            lists
        })
    }
}

impl Adjacency {
    /// `records` has one for each node, and a last one to end the contacts. The readers check these
    /// conditions as they go, so a second pass over them is made only in debug builds.
    pub fn new(
        records: Buffer<Record>,
        contacts: Buffer<NodeId>,
        greatest_lag: PackedTime,
    ) -> Adjacency {
        assert_eq!(records.last().map(|end| end.first_link as usize), Some(contacts.len()));
        debug_assert!(records.is_sorted_by_key(|record| record.first_link));
        debug_assert!(records.iter().all(|record| record.lag <= greatest_lag));
        debug_assert!(contacts.iter().all(|&contact| (contact as usize) < records.len() - 1));
        Adjacency { records, contacts: Contacts::Lists(contacts), greatest_lag }
    }

    /// As [`Adjacency::new`], but `bits` has the contacts, and `room` is only as long as their lists.
    pub fn of_bits(
        records: Buffer<Record>,
        bits: BitMatrix,
        room: Buffer<NodeId>,
        greatest_lag: PackedTime,
    ) -> Adjacency {
        assert_eq!(records.last().map(|end| end.first_link as usize), Some(room.len()));
        let bits = ContactBits { bits, room: Mutex::new(room), lists: OnceLock::new() };
        Adjacency { records, contacts: Contacts::Bits(Arc::new(bits)), greatest_lag }
    }

    pub(super) fn set_every_lag(&mut self, lag: PackedTime) {
        for record in self.records.iter_mut() {
            record.lag = lag;
        }
        self.greatest_lag = lag;
    }

    /// No lag's packed form is greater.
    pub fn greatest_lag(&self) -> PackedTime {
        self.greatest_lag
    }

    pub fn node_count(&self) -> usize {
        self.records.len() - 1
    }

    pub fn contact_count(&self) -> usize {
        self.records[self.node_count()].first_link as usize
    }

    #[inline(always)]
    pub fn view(&self) -> AdjacencyView<'_> {
        let contacts = match &self.contacts {
            Contacts::Lists(lists) => lists,
            Contacts::Bits(bits) => bits.lists(self.node_count()),
        };
        AdjacencyView { records: &self.records, contacts }
    }

    /// The contacts as bits, if they are kept so. Reading those spares the making of lists.
    pub fn bits(&self) -> Option<&BitMatrix> {
        match &self.contacts {
            Contacts::Lists(_) => None,
            Contacts::Bits(contacts) => Some(&contacts.bits),
        }
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    pub(super) fn set_lag(&mut self, node: NodeId, lag: PackedTime) {
        self.records[node as usize].lag = lag;
        self.greatest_lag = self.greatest_lag.max(lag);
    }
}

/// The adjacency as plain slices, for inner loops.
#[derive(Clone, Copy)]
pub(crate) struct AdjacencyView<'a> {
    pub records: &'a [Record],
    pub contacts: &'a [NodeId],
}

impl<'a> AdjacencyView<'a> {
    pub fn lag(self, node: NodeId) -> PackedTime {
        self.records[node as usize].lag
    }

    pub fn first_link(self, node: NodeId) -> usize {
        self.records[node as usize].first_link as usize
    }

    #[inline]
    pub fn contacts(self, node: NodeId) -> &'a [NodeId] {
        &self.contacts[self.first_link(node)..self.first_link(node + 1)]
    }

    /// Asks for the node's first and last contacts to be brought into the cache.
    #[inline]
    pub fn prefetch_contacts(self, node: NodeId) {
        prefetch(self.contacts, self.first_link(node));
        prefetch(self.contacts, self.first_link(node + 1).wrapping_sub(1));
    }
}
