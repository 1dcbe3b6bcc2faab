//! The figures of a network in which many pairs are linked: one cell for each direction.

use std::ops::Range;

use super::{LinkList, LinkRule, Measurement, NodeId};
use crate::model::time::Time;
use crate::support::Buffer;

/// A row for each sender and a column for each receiver. A cell of 0 has no measurement, and the
/// diagonal is all 0.
pub(crate) enum Cells {
    /// Each counts steps of that many billionths.
    Narrow { cells: Buffer<u32>, step: u64 },
    /// Each counts billionths.
    Wide(Buffer<u64>),
}

pub(crate) struct LatencyTable {
    size: usize,
    cells: Cells,
}

impl LatencyTable {
    pub fn new(size: usize, cells: Cells) -> LatencyTable {
        LatencyTable { size, cells }
    }

    /// `None` if there are few links, or a cell cannot hold one: it is a repeat, or has no latency.
    pub(super) fn of_links(size: usize, links: &LinkList) -> Option<LatencyTable> {
        let count = size.checked_mul(size).filter(|&count| 4 * links.len() >= count)?;
        let mut cells = Buffer::try_zeroed(count)?;
        for (from, to, figure) in links.iter() {
            let figure = u64::try_from(figure.billionths()).ok()?;
            let cell = &mut cells[from as usize * size + to as usize];
            if figure == 0 || from == to || std::mem::replace(cell, figure) != 0 {
                return None;
            }
        }
        Some(LatencyTable::new(size, Cells::Wide(cells)))
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    fn nodes(&self) -> Range<NodeId> {
        0..self.size as NodeId
    }

    #[inline]
    pub(super) fn figure(&self, from: NodeId, to: NodeId) -> Option<Time> {
        let index = from as usize * self.size + to as usize;
        let billionths = match &self.cells {
            Cells::Narrow { cells, step } => u64::from(cells[index]) * step,
            Cells::Wide(cells) => cells[index],
        };
        (billionths > 0).then(|| Time::from_billionths(billionths.into()))
    }

    /// The figures there and back, or zeros for a pair that is not linked.
    #[inline]
    pub(super) fn figures(&self, from: NodeId, to: NodeId) -> [Time; 2] {
        LinkRule::Either.both_ways(self.figure(from, to), self.figure(to, from)).unwrap_or_default()
    }

    /// The ends and the figure of each measurement, row by row.
    pub(super) fn measurements(&self) -> impl Iterator<Item = Measurement> {
        self.nodes().flat_map(move |from| {
            self.nodes().filter_map(move |to| Some((from, to, self.figure(from, to)?)))
        })
    }
}
