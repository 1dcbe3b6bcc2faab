//! The links of a latency table, where a figure either way makes a link both ways.

use std::sync::Arc;

use super::bits::{BitMatrix, WORD_BITS};
use super::table::{Cells, LatencyTable};
use super::{Adjacency, NodeId, PackedTime, Record};
use crate::support::{Buffer, parallel};

pub(crate) struct DenseLinks {
    table: Arc<LatencyTable>,
    linked: BitMatrix,
    degrees: Vec<u32>,
}

impl DenseLinks {
    /// `None` if lists of contacts suit the table better: it has few links, or all have one latency.
    pub(super) fn of(table: &Arc<LatencyTable>) -> Option<DenseLinks> {
        let size = table.size();
        let linked = match table.cells() {
            Cells::Narrow { cells, .. } => linked_pairs(cells, size),
            Cells::Wide(cells) => linked_pairs(cells, size),
        };
        let degree = |row: &[u64]| row.iter().map(|word| word.count_ones()).sum();
        let degrees = linked.chunks(size.div_ceil(WORD_BITS)).map(degree).collect();
        let links =
            DenseLinks { table: table.clone(), linked: BitMatrix::new(size, linked), degrees };

        let mut figures = table.measurements().map(|(_, _, figure)| figure);
        let first = figures.next()?;
        (8 * links.contact_count() >= size * size && figures.any(|figure| figure != first))
            .then_some(links)
    }

    pub fn table(&self) -> &LatencyTable {
        &self.table
    }

    pub(super) fn contact_count(&self) -> usize {
        self.degrees.iter().map(|&degree| degree as usize).sum()
    }

    /// The same links as lists, with no lags.
    pub(super) fn adjacency(&self) -> Adjacency {
        let mut records = Vec::new();
        let mut contacts = Buffer::with_room(self.contact_count());
        for node in 0..self.degrees.len() as NodeId {
            records.push(Record { first_link: contacts.len() as u32, lag: PackedTime(0) });
            self.contacts(node).for_each(|contact| contacts.push(contact));
        }
        records.push(Record { first_link: contacts.len() as u32, lag: PackedTime(0) });
        Adjacency::new(records.into(), contacts, PackedTime(0))
    }

    pub(super) fn degree(&self, node: NodeId) -> usize {
        self.degrees[node as usize] as usize
    }

    #[inline]
    pub(super) fn contacts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.linked.contacts(node)
    }

    #[inline]
    pub(super) fn contains(&self, from: NodeId, to: NodeId) -> bool {
        self.linked.contains(from, to)
    }
}

/// Rows are taken in bands, so that the reads down a column share cache lines.
fn linked_pairs<C: Copy + Into<u64> + Sync>(cells: &[C], size: usize) -> Vec<u64> {
    const BAND_ROWS: usize = 16;
    let words = size.div_ceil(WORD_BITS);
    let mut linked = vec![0; size * words];
    let bands = linked.chunks_mut(BAND_ROWS * words).zip((0..).step_by(BAND_ROWS));
    parallel::map(parallel::threads_for(cells.len()), bands, |(band, first_row)| {
        for (word, first) in (0..size).step_by(WORD_BITS).enumerate() {
            for (bits, row) in band.chunks_mut(words).zip(first_row..) {
                let own = &cells[row * size..][first..size.min(first + WORD_BITS)];
                bits[word] = u64::MAX >> (WORD_BITS - own.len());
                if own.iter().fold(false, |has_gap, &cell| has_gap | (cell.into() == 0)) {
                    for (bit, &cell) in own.iter().enumerate() {
                        let is_gap =
                            cell.into() == 0 && cells[(first + bit) * size + row].into() == 0;
                        bits[word] ^= u64::from(is_gap) << bit;
                    }
                }
            }
        }
    });
    linked
}
