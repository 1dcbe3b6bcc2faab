//! Dijkstra's method in its O(nodes²) form, for a latency table. It gives the same plan as `dijkstra`.
//!
//! Few of a relay's offers improve on the best so far. So a scan of floats, which the compiler turns
//! into vector code, rules out those that clearly do not, and the rest are judged in exact times.
//! With lists of contacts and `dijkstra`, a run on a table of 4,000 hosts takes 7.6 times as long.

use super::dijkstra::Costs;
use super::radix_heap::Entry;
use crate::model::{Cells, Graph, LatencyTable, NodeId, Time};
use crate::support::{Buffer, parallel};

/// Nodes are scanned, and their least key is kept, in blocks of this many.
const BLOCK: usize = 32;
/// Covers the rounding of the few float operations behind a comparison, each within 2^-24.
const MARGIN: f32 = 1.0 + 1.0 / (1 << 20) as f32;

/// Every pair's trip in billionths, to a float's precision. It is infinite where there is no link.
pub(super) struct RoughTrips(Buffer<f32>);

impl RoughTrips {
    pub fn of(table: &LatencyTable, graph: &Graph) -> RoughTrips {
        let share = graph.trips() as f32 * if graph.has_round_trips() { 0.5 } else { 1.0 };
        RoughTrips(match table.cells() {
            Cells::Narrow { cells, step } => {
                add_transpose(cells, table.size(), |cell| cell as f32, *step as f32 * share)
            }
            Cells::Wide(cells) => add_transpose(cells, table.size(), |cell| cell as f32, share),
        })
    }

    pub fn search<'g>(&self, graph: &'g Graph, head: NodeId) -> Costs<'g> {
        let size = graph.node_count();
        let mut best_offers = Buffer::zeroed(size);
        best_offers[head as usize] = Entry::new(Time::ZERO, head + 1);
        // An offer must be below this to matter. It is 0 for a node that is settled.
        let mut ceilings = vec![f32::INFINITY; size];
        let mut queue = BlockQueue::new(size);
        queue.lower(Entry::new(graph.lag(head), head));

        while let Some(relay) = queue.pop() {
            ceilings[relay.node() as usize] = 0.0;
            let leaving = relay.time().billionths() as f32;
            let trips = self.0[relay.node() as usize * size..][..size].chunks(BLOCK);
            for ((trips, ceilings), first) in
                trips.zip(ceilings.chunks_mut(BLOCK)).zip((0..).step_by(BLOCK))
            {
                let may_improve = |trip: f32, ceiling: f32| leaving + trip < ceiling;
                let pairs = trips.iter().zip(&*ceilings);
                if !pairs.fold(false, |any, (&trip, &ceiling)| any | may_improve(trip, ceiling)) {
                    continue;
                }
                for ((&trip, ceiling), node) in trips.iter().zip(ceilings).zip(first..) {
                    if !may_improve(trip, *ceiling) {
                        continue;
                    }
                    let cost = relay.time() + graph.trip(relay.node(), node).total();
                    let best = &mut best_offers[node as usize];
                    if best.node() == 0 || cost < best.time() {
                        *best = Entry::new(cost, relay.node() + 1);
                        *ceiling = cost.billionths() as f32 * MARGIN;
                        queue.lower(Entry::new(cost + graph.lag(node) + graph.lag(node), node));
                    }
                }
            }
        }
        Costs::new(graph, head, best_offers)
    }
}

/// Each cell plus its mirror image, times `scale`. It works in tiles, so that the reads down a column
/// share cache lines.
fn add_transpose<C: Copy + Sync>(
    cells: &[C],
    size: usize,
    to_float: impl Fn(C) -> f32 + Sync,
    scale: f32,
) -> Buffer<f32> {
    const TILE: usize = 64;
    let mut trips = Buffer::zeroed(cells.len());
    let bands = trips.chunks_mut(TILE * size).zip((0..).step_by(TILE));
    parallel::map(parallel::threads_for(cells.len()), bands, |(band, top)| {
        let mut mirror = [[0.0; TILE]; TILE];
        for left in (0..size).step_by(TILE) {
            let (columns, rows) = (left..size.min(left + TILE), top..size.min(top + TILE));
            for (across, column) in columns.clone().enumerate() {
                for (mirrored, &cell) in
                    mirror.iter_mut().zip(&cells[column * size..][rows.clone()])
                {
                    mirrored[across] = to_float(cell);
                }
            }
            for ((trips, row), mirrored) in band.chunks_mut(size).zip(rows).zip(&mirror) {
                let figures = cells[row * size..][columns.clone()].iter().zip(mirrored);
                for (trip, (&there, &back)) in trips[columns.clone()].iter_mut().zip(figures) {
                    *trip = rough_trip(to_float(there), back) * scale;
                }
            }
        }
    });
    trips
}

#[inline]
fn rough_trip(there: f32, back: f32) -> f32 {
    let sum = there + back;
    let trip = if there == 0.0 || back == 0.0 { sum + sum } else { sum };
    if sum == 0.0 { f32::INFINITY } else { trip }
}

/// A priority queue with one key for each node.
struct BlockQueue {
    keys: Vec<Entry>,
    least_of_block: Vec<Entry>,
}

impl BlockQueue {
    fn new(size: usize) -> BlockQueue {
        BlockQueue {
            keys: vec![Entry::MAX; size],
            least_of_block: vec![Entry::MAX; size.div_ceil(BLOCK)],
        }
    }

    fn lower(&mut self, key: Entry) {
        self.keys[key.node() as usize] = key;
        let least = &mut self.least_of_block[key.node() as usize / BLOCK];
        *least = key.min(*least);
    }

    fn pop(&mut self) -> Option<Entry> {
        let least = *self.least_of_block.iter().min().filter(|&&key| key != Entry::MAX)?;
        self.keys[least.node() as usize] = Entry::MAX;
        let block = least.node() as usize / BLOCK;
        self.least_of_block[block] = *self.keys[block * BLOCK..].iter().take(BLOCK).min()?;
        Some(least)
    }
}
