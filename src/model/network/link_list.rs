//! Links as an input lists them: one for each direction, and one for each repeat.

use super::{ListedLink, NodeId, TimeStore};
use crate::model::time::Time;
use crate::support::Buffer;

/// A sender, a receiver and the figure between them.
pub(crate) type Measurement = (NodeId, NodeId, Time);

#[derive(Clone, Default)]
pub(crate) struct LinkList {
    pub(super) links: Buffer<ListedLink>,
    pub(super) times: TimeStore,
}

impl LinkList {
    pub fn len(&self) -> usize {
        self.links.len()
    }

    #[inline]
    pub fn push(&mut self, (from, to, figure): Measurement) {
        self.links.push(ListedLink { from, to, latency: self.times.pack(figure) });
    }

    pub fn append(&mut self, more: LinkList) {
        if self.links.is_empty() {
            *self = more
        } else {
            more.iter().for_each(|link| self.push(link))
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Measurement> {
        self.links.iter().map(|link| (link.from, link.to, self.times.unpack(link.latency)))
    }
}

impl FromIterator<Measurement> for LinkList {
    fn from_iter<I: IntoIterator<Item = Measurement>>(measurements: I) -> LinkList {
        let mut list = LinkList::default();
        measurements.into_iter().for_each(|measurement| list.push(measurement));
        list
    }
}
