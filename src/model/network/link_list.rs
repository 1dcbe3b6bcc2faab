//! Links as an input lists them: one for each direction, and one for each repeat.

use super::{ListedLink, NodeId, PackedTime, TimeStore};
use crate::model::time::Time;
use crate::support::Buffer;

/// A sender, a receiver and the figure between them.
pub(crate) type Measurement = (NodeId, NodeId, Time);

/// A link's ends with the lower first, so that both its directions compare as equal.
pub(crate) fn unordered([from, to]: [NodeId; 2]) -> [NodeId; 2] {
    [from.min(to), from.max(to)]
}

/// The ends of a measurement's link, as [`unordered`] gives them.
pub(crate) fn ends_of((from, to, _): Measurement) -> [NodeId; 2] {
    unordered([from, to])
}

#[derive(Clone, Default)]
pub(crate) struct LinkList {
    links: Buffer<ListedLink>,
    /// The store that packed the links' latencies.
    times: TimeStore,
}

impl LinkList {
    /// An empty list with room for `most` links.
    pub(super) fn with_room(most: usize) -> LinkList {
        LinkList { links: Buffer::with_room(most), times: TimeStore::default() }
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    #[inline]
    pub fn push(&mut self, (from, to, figure): Measurement) {
        self.links.push(ListedLink { from, to, latency: self.times.pack(figure) });
    }

    pub fn append(&mut self, more: LinkList) {
        if self.is_empty() {
            *self = more;
            return;
        }
        for measurement in more.iter() {
            self.push(measurement);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Measurement> {
        self.links.iter().map(|link| (link.from, link.to, self.times.unpack(link.latency)))
    }

    /// The ends of the links whose latency is 0.
    pub(super) fn zero_links(&self) -> impl Iterator<Item = [NodeId; 2]> {
        let zeros = self.links.iter().filter(|link| link.latency == PackedTime(0));
        zeros.map(|link| [link.from, link.to])
    }

    pub(super) fn into_parts(self) -> (Buffer<ListedLink>, TimeStore) {
        (self.links, self.times)
    }
}

impl FromIterator<Measurement> for LinkList {
    fn from_iter<I: IntoIterator<Item = Measurement>>(measurements: I) -> LinkList {
        let mut list = LinkList::default();
        measurements.into_iter().for_each(|measurement| list.push(measurement));
        list
    }
}
