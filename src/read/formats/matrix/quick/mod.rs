//! The reader for the body of a large matrix of plain numbers, in which row and column `i` are one node.
//!
//! The general reader's tests judge the first rows. Threads then read the body straight into a latency
//! table. Anything that would need a look at the whole file, or an error, makes this reader decline,
//! and the general one then starts afresh. With that one alone, a run on a table of 4,000 hosts takes
//! 11 times as long.

mod body;
mod row;
#[cfg(test)]
mod tests;

use body::Body;
use encoding_rs::UTF_8;
use row::{Row, Spelling};

use super::rows::RowShape;
use super::{accounts, add_nodes, doubts};
use crate::model::{Gaps, LatencyTable, MAX_LINKS, Time};
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{MatrixFit, Outline, Rows, Table, is_word_for_total, label_of};
use crate::read::text::{Cell, Chunks, Input, Source, Tally, encoding_of, span_of};
use crate::read::values::{Reading, Unbuilt};
use crate::support::parallel;

/// The first bytes are judged, and more of them if they have too few rows.
const OPENING_BYTES: [usize; 4] = [1 << 18, 1 << 20, 1 << 22, 1 << 24];
/// Small enough to stay in the cache between reading and parsing.
const CHUNK_BYTES: usize = 1 << 19;

/// Gives the matrix that the general reader would find in the opening of an input, if any.
pub(crate) type FindMatrix = for<'a> fn(&Table<'a>, &ReadOptions) -> Option<Box<MatrixFit<'a>>>;

/// The input must have been received whole.
pub(crate) fn read(input: &Input, options: &ReadOptions, find: FindMatrix) -> Option<Unbuilt> {
    let threads = parallel::threads_for(input.len());
    QuickReader { input, options, chunk_bytes: CHUNK_BYTES, threads }.read(find)
}

struct QuickReader<'a> {
    input: &'a Input,
    options: &'a ReadOptions,
    chunk_bytes: usize,
    threads: usize,
}

impl QuickReader<'_> {
    fn read(&self, find: FindMatrix) -> Option<Unbuilt> {
        for length in OPENING_BYTES {
            let mut opening = vec![0; length.min(self.input.len())];
            self.input.read_at(0, &mut opening).ok()?;
            let (_, mark) =
                encoding_of(&opening).ok().filter(|&(encoding, _)| encoding == UTF_8)?;
            let Some(end) = memchr::memrchr(b'\n', &opening) else { continue };
            let table = Table::best_split(str::from_utf8(&opening[mark..=end]).ok()?);
            if !table.is_complete {
                return self.read_body(&table, mark, &*find(&table, self.options)?);
            }
            if length >= self.input.len() {
                break;
            }
        }
        None
    }

    /// The `table`'s text starts `offset` bytes into the input.
    fn read_body(&self, table: &Table, offset: usize, fit: &MatrixFit) -> Option<Unbuilt> {
        let first_cell = span_of(fit.layout.margins.body(table).first()?).start;
        let start = table.text[..first_cell].rfind('\n').map_or(0, |line_end| line_end + 1);
        let chunks = Chunks {
            source: Source::Input(self.input),
            bytes: offset + start..self.input.len(),
            share: self.chunk_bytes,
            find_end: |text| memchr::memchr(b'\n', text),
            longest_item: OPENING_BYTES[3],
        };
        let body = Body {
            chunks,
            spelling: spelling_of(table, fit)?,
            threads: self.threads,
            watch: self.options.watch(),
        };
        let mut reading = Reading::new(table.text, self.options, Vec::new());
        doubts::of_layout(table, fit, &fit.grid, &reading).ok()?;
        let (cells, rows) = body.read()?;

        reading.has_semicolons = table.is_split_by_semicolons();
        name_nodes(table, fit, &rows, &mut reading)?;
        accounts::of_margins(table, fit, &mut reading);
        table.warn_of_comments(&table.comments, &mut reading.warnings);

        for (node, (row, line)) in (0..).zip(&rows) {
            reading.builder.add_link(node, node, Time::from_billionths(row.own.into()));
            reading.dropped_zeros += row.zeros;
            let minus_ones = Tally { count: row.minus_ones, first: (start, *line) };
            reading.figures.minus_ones.absorb(minus_ones);
        }

        // A table cannot hold a link of no latency.
        if self.options.zero_links && reading.dropped_zeros > 0 {
            return None;
        }
        reading.gaps = Gaps::of_square(rows.len());
        reading.builder.set_table(LatencyTable::new(rows.len(), cells));
        reading.finish(Format::Matrix).ok()
    }
}

/// How the rows must be written, if the sampled ones are plain.
fn spelling_of(table: &Table, fit: &MatrixFit) -> Option<Spelling> {
    let MatrixFit { layout, grid, .. } = fit;
    let size = grid.size;
    let lead = layout.lead();
    let rows = layout.margins.body(table);
    let is_in_order = |nodes: &[_]| nodes.iter().copied().eq((0..nodes.len() as u32).map(Some));
    let is_plain = grid.columns.len() == lead + size
        && is_in_order(&grid.columns[lead..])
        && is_in_order(&grid.rows)
        && grid.unused.is_empty()
        && grid.respelled.is_empty()
        && layout.empty_width == usize::MAX
        && layout.margins.sizes.iter().all(|&declared| declared == size as u64)
        && size.pow(2) <= MAX_LINKS;
    if !is_plain {
        return None;
    }

    let (body, _) = layout.body(table, false).ok()?;
    let RowShape { shape, lacks_diagonal, .. } = RowShape::of(table, fit, grid, &body).ok()?;
    let first_entries = match shape.outline {
        Outline::Lower => usize::from(!lacks_diagonal),
        Outline::Full | Outline::Upper => size,
    };
    let has_final_separator = match shape.length(0).checked_sub(lead + first_entries)? {
        0 => false,
        1 => true,
        _ => return None,
    };

    let entries = |row| Vec::as_slice(row).get(lead..).unwrap_or_default();
    // A comma needs no second look only where semicolons show that it is a decimal mark.
    let has_comma = || rows.iter().flat_map(entries).any(|cell| cell.text().contains(','));
    let mark = if table.is_split_by_semicolons() && has_comma() { b',' } else { b'.' };
    Some(Spelling {
        size,
        lead,
        outline: shape.outline,
        lacks_diagonal,
        has_final_separator,
        separator: table.separator()?.0,
        mark,
    })
}

/// Adds the nodes, unless a row's label is not its column's, or might be a total's.
fn name_nodes(
    table: &Table,
    fit: &MatrixFit,
    rows: &[(Row, usize)],
    reading: &mut Reading,
) -> Option<()> {
    let MatrixFit { layout, grid, .. } = fit;
    let label = |(row, _): &'_ (Row, usize)| {
        let mut cells = Vec::new();
        let text = str::from_utf8(&row.label).ok()?;
        Rows::of_text(text, 0, table.separator()?).next_into(&mut cells).ok()?;
        let [cell] = &cells[..] else { return None };
        Some(Cell { untrimmed: cell.text().to_owned().into(), span: 0..0 })
    };
    let labelled = if layout.labels.is_some() { rows } else { &[] };
    let of_rows = labelled.iter().map(label).collect::<Option<Vec<_>>>()?;
    let names = if grid.names.len() == grid.size { &grid.names } else { &of_rows };

    let is_matched =
        !layout.is_by_label || of_rows.iter().map(label_of).eq(names.iter().map(label_of));
    let may_be_total = names.iter().chain(&of_rows).any(|name| is_word_for_total(label_of(name)));
    if !is_matched || may_be_total {
        return None;
    }
    add_nodes(table.text, names, grid.size, &mut reading.builder).ok()
}
