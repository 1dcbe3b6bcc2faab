//! Reading the rows of a plain matrix on several threads. Each chunk takes its turn to claim as many
//! rows of the table as it has lines.

use std::sync::Mutex;

use bytemuck::Pod;

use super::row::{Row, Spelling};
use crate::model::Cells;
use crate::read::text::Chunks;
use crate::support::parallel::Sequencer;
use crate::support::{Buffer, Stage, Watch};

pub(super) struct Body<'a> {
    pub chunks: Chunks<'a>,
    pub spelling: Spelling,
    pub threads: usize,
    pub watch: Watch<'a>,
}

/// Each row, with how many lines below the body's first it stands.
type Rows = Vec<(Row, usize)>;

/// The part of the table that no chunk has claimed yet, with its first row and that row's line.
struct Unclaimed<'c, C> {
    row: usize,
    line: usize,
    cells: &'c mut [C],
}

impl Body<'_> {
    /// The smallest form of cell is tried first. One that does not suit a file nearly always fails
    /// in its first chunk.
    pub fn read(&self) -> Option<(Cells, Rows)> {
        // Every cell of a triangle takes a byte, so a header alone cannot claim much memory.
        if self.spelling.size.pow(2) > 4 * self.chunks.bytes.len() {
            return None;
        }
        let narrow = |step| move |(cells, rows)| (Cells::Narrow { cells, step }, rows);
        (self.read_as::<u32, 3>().map(narrow(1_000_000)))
            .or_else(|| self.read_as::<u32, 6>().map(narrow(1000)))
            .or_else(|| self.read_as::<u64, 9>().map(|(cells, rows)| (Cells::Wide(cells), rows)))
    }

    fn read_as<C: Pod + TryFrom<u64> + Send, const PLACES: usize>(
        &self,
    ) -> Option<(Buffer<C>, Rows)> {
        let size = self.spelling.size;
        let count = self.chunks.count();
        let mut cells = Buffer::<C>::try_zeroed(size * size)?;
        let found = Mutex::new(Vec::new());

        let unclaimed = Unclaimed { row: 0, line: 0, cells: &mut cells[..] };
        let job = |sequencer: &Sequencer<Unclaimed<C>>, index, buffer: &mut Vec<u8>| {
            self.watch.report(Stage::Reading, index, count);
            let (lines, line_ends) = self.lines_of(self.chunks.get(index, buffer)?.1);

            let (first_row, first_line, own_cells) = sequencer.in_order(index, |unclaimed| {
                let own_cells = unclaimed.cells.split_off_mut(..lines.len() * size)?;
                let claim = (unclaimed.row, unclaimed.line, own_cells);
                unclaimed.row += lines.len();
                unclaimed.line += line_ends;
                Some(claim)
            })?;

            for ((row, cells), (line, text)) in
                (first_row..).zip(own_cells.chunks_mut(size)).zip(lines)
            {
                let row = self.spelling.read_row::<C, PLACES>(text, row, cells)?;
                found.lock().ok()?.push((row, first_line + line));
            }
            Some(())
        };
        let (unclaimed, is_finished) = Sequencer::run(unclaimed, self.threads, count, job);

        let mut rows = found.into_inner().ok()?;
        if !is_finished || unclaimed.row != size || rows.len() != size {
            return None;
        }
        rows.sort_unstable_by_key(|&(_, line)| line);
        Some((cells, rows))
    }

    /// The lines that are not blank, each with its number, and how many line ends there are.
    fn lines_of<'t>(&self, text: &'t [u8]) -> (Vec<(usize, &'t [u8])>, usize) {
        let mut lines = Vec::new();
        let mut start = 0;
        let mut line_ends = 0;
        for end in memchr::memchr_iter(b'\n', text).chain([text.len()]) {
            let line = &text[start..end];
            let line = if self.spelling.separator == b' ' {
                line.trim_ascii_end()
            } else {
                line.strip_suffix(b"\r").unwrap_or(line)
            };
            if !line.is_empty() {
                lines.push((line_ends, line));
            }
            start = end + 1;
            line_ends += usize::from(end < text.len());
        }
        (lines, line_ends)
    }
}
