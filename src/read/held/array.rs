//! A matrix that a program holds as floats. It goes into a latency table with no text in between.

use super::figures::quick_billionths;
use super::provenance::Provenance;
use crate::model::{Cells, Gaps, LatencyTable, MAX_LINKS, Network, NetworkBuilder, NodeId, Time};
use crate::read::options::{Format, ReadOptions};
use crate::read::values::latency_between;
use crate::support::{
    Buffer, Error, Result, Warning, WarningKind, counted, out_of_memory, parallel,
};

/// Stands in a cell for a figure of 0, until it is known whether that is a link.
const ZERO: u64 = u64::MAX;
const ROWS_PER_SHARE: usize = 64;

#[derive(Clone, derive_more::Debug)]
#[debug("Array {{ size: {}, .. }}", names.len())]
pub(crate) struct Array {
    names: Vec<String>,
    /// Each counts billionths.
    cells: Buffer<u64>,
    zeros: usize,
    /// The figures that no cell holds: those of the diagonal, and the very small and very large.
    others: Vec<([usize; 2], Time)>,
    pub provenance: Provenance,
}

impl Array {
    pub fn new(
        names: Vec<String>,
        read_row: impl Fn(usize, &mut [f64]) + Sync,
        mut provenance: Provenance,
    ) -> Result<Array> {
        let size = names.len();
        if size == 0 || size.saturating_pow(2) > MAX_LINKS {
            let expected = format!("from 1 to {} rows", MAX_LINKS.isqrt());
            return Err(Error::expected(expected, size));
        }

        let mut cells = Buffer::try_zeroed(size * size).ok_or_else(out_of_memory)?;
        let shares = cells.chunks_mut(ROWS_PER_SHARE * size).zip((0..).step_by(ROWS_PER_SHARE));
        let found = parallel::map(parallel::threads_for(size * size), shares, |(rows, first)| {
            let mut figures = vec![0.0; size];
            let mut zeros = 0;
            let mut minus_ones = 0;
            let mut others = Vec::new();
            for (row, from) in rows.chunks_mut(size).zip(first..) {
                read_row(from, &mut figures);
                for (to, (cell, &figure)) in row.iter_mut().zip(&figures).enumerate() {
                    if let Some(billionths) = quick_billionths(figure).filter(|_| from != to) {
                        *cell = billionths;
                    } else if figure == 0.0 && from != to {
                        *cell = ZERO;
                        zeros += 1;
                    } else if figure == -1.0 && provenance.is_table {
                        minus_ones += usize::from(from != to);
                    } else if !(figure.is_nan() || figure == f64::INFINITY) {
                        let time = Time::try_from(figure).map_err(|error| {
                            let cell = latency_between(&names[from], &names[to]);
                            Error::input(format!("{cell}, in row {from} and column {to}: {error}"))
                        })?;
                        match u64::try_from(time.billionths()) {
                            Ok(billionths @ 1..) if billionths != ZERO && from != to => {
                                *cell = billionths
                            }
                            _ => others.push(([from, to], time)),
                        }
                    }
                }
            }
            Ok((zeros, minus_ones, others))
        });

        let (zeros, minus_ones, others): (Vec<usize>, Vec<usize>, Vec<_>) =
            found.into_iter().collect::<Result<_>>()?;
        if let count @ 1.. = minus_ones.iter().sum() {
            let message = format!("took {} of -1 as no link", counted(count, "figure"));
            provenance.warnings.push(Warning::new(WarningKind::MissingMeasurement, message));
        }
        Ok(Array { names, cells, zeros: zeros.iter().sum(), others: others.concat(), provenance })
    }

    pub fn into_network(mut self, options: &ReadOptions) -> Result<Network> {
        let size = self.names.len();
        let mut reading = self.provenance.start(options);
        reading.builder = NetworkBuilder::of_names(self.names.iter())?;
        reading.gaps = Gaps::of_square(size);
        reading.dropped_zeros = if options.zero_links { 0 } else { self.zeros };
        if reading.dropped_zeros > 0 {
            for cell in self.cells.iter_mut().filter(|cell| **cell == ZERO) {
                *cell = 0;
            }
        }

        let builder = &mut reading.builder;
        for &([from, to], time) in &self.others {
            builder.add_link(from as NodeId, to as NodeId, time);
        }
        if builder.link_count() == 0 && reading.dropped_zeros == self.zeros {
            builder.set_table(LatencyTable::new(size, Cells::Wide(self.cells)));
        } else {
            for (index, &cell) in self.cells.iter().enumerate().filter(|&(_, &cell)| cell > 0) {
                let time =
                    if cell == ZERO { Time::ZERO } else { Time::from_billionths(cell.into()) };
                builder.add_link((index / size) as NodeId, (index % size) as NodeId, time);
                builder.check_size()?;
            }
        }

        self.provenance.finish(reading, Format::Matrix)
    }
}
