//! The reader for a large matrix of plain numbers, whose rows have the labels of its columns in order.
//!
//! The general reader's rules judge the first rows. Threads then read the body straight into a latency
//! table. Anything that would need a look at the whole file, or a message with a line in it, makes
//! this reader decline, and the general one then starts afresh. With that one alone, a run on a
//! table of 4,000 hosts takes 14 times as long.

mod body;
mod cells;
#[cfg(test)]
mod tests;

use body::{Body, Spelling};
use encoding_rs::UTF_8;

use super::grid::{may_be_total, note_headings};
use super::labelled::Labelled;
use super::triangle::{SHIFT_ROWS, Triangle, are_shifted_left};
use super::{MatrixLayout, label_of};
use crate::model::network::{LatencyTable, MAX_LINKS, NodeId};
use crate::read::detect;
use crate::read::detect::Syntax;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::choice::Layout;
use crate::read::table::{Separator, Table, choice, is_total, markdown};
use crate::read::text::cell::{Cell, filled};
use crate::read::text::decode::encoding_of;
use crate::read::text::input::Input;
use crate::read::values::reading::{Reading, Unbuilt};
use crate::support::parallel;

/// The first bytes are judged, and more of them if they have too few rows.
const OPENING_BYTES: [usize; 4] = [1 << 18, 1 << 20, 1 << 22, 1 << 24];
/// Small enough to stay in the cache between reading and parsing.
const CHUNK_BYTES: usize = 1 << 19;

/// The input must have been received whole.
pub(in crate::read) fn read(input: &Input, options: &ReadOptions) -> Option<Unbuilt> {
    read_in_chunks(input, options, CHUNK_BYTES, parallel::threads_for(input.len()))
}

fn read_in_chunks(
    input: &Input,
    options: &ReadOptions,
    chunk_bytes: usize,
    threads: usize,
) -> Option<Unbuilt> {
    for length in OPENING_BYTES {
        let mut opening = vec![0; length.min(input.len())];
        input.read_at(0, &mut opening).ok()?;
        let (_, mark) = encoding_of(&opening).ok().filter(|&(encoding, _)| encoding == UTF_8)?;
        let Some(end) = memchr::memrchr(b'\n', &opening) else { continue };
        let text = str::from_utf8(&opening[mark..=end]).ok()?;
        let table = Table::best_split(text);
        if !table.is_complete {
            let mut reading = Reading::new(text, options, Vec::new());
            let layout = plain_layout(&table, options)?;
            let spelling = read_header(&table, &layout, &mut reading)?;
            let bytes = mark + table.start_of(layout.first_row)..input.len();
            let watch = options.watch();
            let (cells, zeros) =
                Body { input, bytes, spelling: &spelling, chunk_bytes, threads, watch }.read()?;
            // A table cannot hold a link of no latency.
            if options.zero_links && zeros > 0 {
                return None;
            }
            reading.dropped_zeros = zeros;
            reading.builder.set_table(LatencyTable::new(spelling.labels.len(), cells));
            return reading.finish(Format::Matrix).ok();
        }
        if length >= input.len() {
            break;
        }
    }
    None
}

/// The layout that the general reader would choose, if it has labels above and in the first column.
fn plain_layout(table: &Table, options: &ReadOptions) -> Option<Labelled> {
    if !matches!(table.separator()?.0, b',' | b';' | b'\t')
        || !matches!(options.format, None | Some(Format::Matrix))
        || detect::syntax_of(table.text, options.format).ok()? != Syntax::Table
        || markdown::find(table.text, &mut Vec::new()).is_some()
    {
        return None;
    }
    let layout = match options.format {
        Some(_) => Layout::Matrix(MatrixLayout::assuming(table).ok()?),
        None => choice::choose(table, options).ok()?,
    };
    match layout {
        Layout::Matrix(MatrixLayout::Labelled(layout)) if layout.labels == 0 => Some(layout),
        _ => None,
    }
}

/// Adds a node for each column, and says how the rows must be written.
fn read_header<'a>(
    table: &Table<'a>,
    layout: &Labelled,
    reading: &mut Reading,
) -> Option<Spelling<'a>> {
    let header = filled(&table.sample[layout.header]);
    let (corner, columns) = header.split_at(usize::from(!layout.lacks_corner));
    let mut labels = Vec::new();
    for (node, column) in (0 as NodeId..).zip(columns) {
        let (name, written) = (label_of(column), &table.text[column.span.clone()]);
        let is_doubtful = name.is_empty() || is_total(name) || may_be_total(name);
        if is_doubtful || written.starts_with(['#', '%']) || reading.builder.add_node(name) != node
        {
            return None;
        }
        labels.push(written.as_bytes());
    }
    table.warn_of_title(layout.header, true, &mut reading.warnings);
    note_headings(table, layout, corner.first().unwrap_or(&Cell::empty_at(0)), reading);

    let (rows, mut triangle) = (&table.sample[layout.first_row..], Triangle::Unknown);
    for (diagonal, row) in rows.iter().take(2).enumerate() {
        triangle.first_column(&row[1..], Some(diagonal), labels.len())?;
    }
    let lengths: Vec<_> = rows.iter().take(SHIFT_ROWS).map(|row| filled(&row[1..]).len()).collect();
    if triangle == Triangle::Unknown && are_shifted_left(&lengths, labels.len()) {
        return None;
    }
    let separator = table.separator()?;
    let has_comma = rows.iter().flat_map(|row| &row[1..]).any(|cell| cell.text().contains(','));
    // A comma needs no second look only where semicolons show that it is a decimal mark.
    let mark = if has_comma && separator == Separator::SEMICOLON { b',' } else { b'.' };
    reading.note_separator(table);
    (labels.len() > 1 && labels.len().pow(2) <= MAX_LINKS).then_some(Spelling {
        labels,
        triangle,
        separator: separator.0,
        mark,
    })
}
