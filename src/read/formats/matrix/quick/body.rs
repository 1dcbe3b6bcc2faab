//! Reading the rows of a plain matrix on several threads.
//!
//! A chunk has the rows that begin in it. Each takes its turn to claim that many rows of the table.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::Pod;

use super::cells::{CellReader, Entry, PADDING};
use crate::model::network::Cells;
use crate::read::formats::matrix::triangle::Triangle;
use crate::read::text::input::Input;
use crate::support::buffer::Buffer;
use crate::support::parallel::Sequencer;
use crate::support::watch::{Stage, Watch};

/// How the rows must be written.
pub(super) struct Spelling<'a> {
    /// Each row's label, with its quotes if it has any.
    pub labels: Vec<&'a [u8]>,
    pub triangle: Triangle,
    pub separator: u8,
    /// The decimal point or comma.
    pub mark: u8,
}

pub(super) struct Body<'a> {
    pub input: &'a Input,
    /// They follow a line end, or the first half of one.
    pub bytes: Range<usize>,
    pub spelling: &'a Spelling<'a>,
    pub chunk_bytes: usize,
    pub threads: usize,
    pub watch: Watch<'a>,
}

impl Body<'_> {
    /// The cells, and how many zeros stood off the diagonal. The smallest form is tried first, and a
    /// form that does not suit a file nearly always fails in its first chunk.
    pub fn read(&self) -> Option<(Cells, usize)> {
        // Every cell of a triangle takes a byte, so a header alone cannot claim much memory.
        if self.spelling.labels.len().pow(2) > 4 * self.bytes.len() {
            return None;
        }
        let narrow = |places| {
            let (cells, zeros) = self.read_as(places)?;
            Some((Cells::Narrow { cells, step: 10u64.pow(9 - places) }, zeros))
        };
        let wide = || self.read_as(9).map(|(cells, zeros)| (Cells::Wide(cells), zeros));
        narrow(3).or_else(|| narrow(6)).or_else(wide)
    }

    /// Each cell counts steps of the last of `places` decimal places.
    fn read_as<C: Pod + TryFrom<u64> + Send>(&self, places: u32) -> Option<(Buffer<C>, usize)> {
        let size = self.spelling.labels.len();
        let reader = CellReader::new(self.spelling.separator, self.spelling.mark, places);
        let mut cells = Buffer::<C>::try_zeroed(size * size)?;
        let (chunks, zeros) = (self.bytes.len().div_ceil(self.chunk_bytes), AtomicUsize::new(0));
        let ((next_row, _), is_finished) = Sequencer::run(
            (0, &mut cells[..]),
            self.threads,
            chunks,
            Vec::new,
            |sequencer, index, text| {
                self.watch.report(Stage::Reading, index, chunks);
                let lines = self.lines_of_chunk(index, text)?;
                let (first_row, rows) = sequencer.in_order(index, |(next_row, free)| {
                    *next_row += lines.len();
                    Some((*next_row - lines.len(), free.split_off_mut(..lines.len() * size)?))
                })?;
                for ((row, cells), line) in (first_row..).zip(rows.chunks_mut(size)).zip(lines) {
                    let found = self.spelling.read_row(&reader, text, line, row, cells)?;
                    zeros.fetch_add(found, Ordering::Relaxed);
                }
                Some(())
            },
        );
        (is_finished && next_row == size).then_some((cells, zeros.into_inner()))
    }

    /// Reads the chunk into `text`, and gives the lines that begin in it and are not empty.
    fn lines_of_chunk(&self, index: usize, text: &mut Vec<u8>) -> Option<Vec<Range<usize>>> {
        // It starts a byte early, to see whether a line begins with the chunk.
        let start = self.bytes.start + index * self.chunk_bytes - 1;
        let mut filled = 0;
        let mut read_more = |text: &mut Vec<u8>, most: usize| {
            let end = (filled + most).min(self.bytes.end - start);
            text.resize(text.len().max(end + PADDING), 0);
            self.input.read_at(start + filled, &mut text[filled..end]).ok()?;
            text[end] = b'\n';
            filled = end;
            Some(end)
        };
        let own = read_more(text, self.chunk_bytes)?;
        let (mut lines, mut known) = (Vec::new(), own);
        let mut line_end = match index {
            0 => 0,
            _ => memchr::memchr(b'\n', &text[..=own])?,
        };
        while line_end < own {
            let first = line_end + 1;
            line_end = first + memchr::memchr(b'\n', &text[first..=known])?;
            while line_end >= known && start + known < self.bytes.end {
                line_end = known;
                known = read_more(text, self.chunk_bytes / 16 + 1)?;
                line_end += memchr::memchr(b'\n', &text[line_end..=known])?;
            }
            let end = line_end - usize::from(text[line_end - 1] == b'\r');
            lines.extend(Some(first..end).filter(|line| !line.is_empty()));
        }
        Some(lines)
    }
}

impl Spelling<'_> {
    /// Fills the `cells` of `row` from its line, and counts the zeros off the diagonal.
    fn read_row<C: Pod + TryFrom<u64>>(
        &self,
        reader: &CellReader,
        text: &[u8],
        line: Range<usize>,
        row: usize,
        cells: &mut [C],
    ) -> Option<usize> {
        let mut at = line.end - text[line.clone()].strip_prefix(self.labels[row])?.len();
        if at < line.end && text[at] != self.separator {
            return None;
        }
        let (first, allowed_ends) = match self.triangle {
            Triangle::Unknown => (0, cells.len()..=cells.len()),
            Triangle::Lower => (0, row..=row + 1),
            Triangle::Upper => (row, cells.len()..=cells.len()),
        };
        let (mut column, mut zeros) = (first, 0);
        while at < line.end && column < cells.len() {
            let entry;
            (entry, at) = reader.read(text, at + 1, line.end)?;
            match entry {
                Entry::Steps(0) => zeros += usize::from(column != row),
                Entry::Steps(steps) => cells[column] = C::try_from(steps).ok()?,
                Entry::Missing => {}
            }
            column += 1;
        }
        cells[row] = C::zeroed();
        let has_trailing_separator = self.triangle == Triangle::Unknown && at + 1 == line.end;
        (allowed_ends.contains(&column) && (at == line.end || has_trailing_separator))
            .then_some(zeros)
    }
}
