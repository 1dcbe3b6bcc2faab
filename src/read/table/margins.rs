//! The first step through a table: what stands above its figures, whatever its layout.
//!
//! A few rows cannot be told apart by their looks alone: `0,1,2` may be a header or data. Each way
//! to take them is a [`Margins`], and the tests on the figures decide among those.

use itertools::Itertools;

use super::points::HEADER_OF_PROSE;
use super::shape::Shape;
use super::titles::{is_damaged, is_like_data, is_prose, is_title, reads_as_title};
use super::{MOST_TITLE_ROWS, Rows, Table};
use crate::read::text::{Cell, Tally, filled, span_of};
use crate::read::values::{HOST, Heading, SITE, counts_up, is_entry, is_figure, whole_number};
use crate::support::{Warning, WarningKind, loosely, quoted};

#[derive(Clone, Default)]
pub(crate) struct Margins<'a> {
    /// The sampled rows above the header or the body, with any size line as the last of them.
    pub title_rows: usize,
    /// The one or two numbers on the last of those rows, if it has nothing else.
    pub sizes: Vec<u64>,
    /// A cell above each column, or none.
    pub header: Vec<Cell<'a>>,
    /// Whether the header's first cell was added here, as R and pandas leave it out above an index.
    pub lacks_corner: bool,
    /// Whether the header is in a comment, as NumPy writes it.
    pub is_in_comment: bool,
    /// The sampled row at which the body starts.
    pub first_row: usize,
    /// Whether the user named the layout, so that no row or column may be guessed away.
    pub is_plain: bool,
}

impl<'a> Margins<'a> {
    /// Every way to start the body that takes no row of data for a title.
    pub fn each(table: &Table<'a>, is_plain: bool) -> Vec<Margins<'a>> {
        let mut found = Vec::new();
        for first_row in 0..=table.sample.len().min(MOST_TITLE_ROWS) {
            let body = &table.sample[first_row..];
            let header_row = header_above(table, first_row, is_plain);
            let mut add =
                |title_rows: usize, written: &[Cell<'a>], lacks_corner: bool, is_in_comment| {
                    let corner = vec![Cell::empty_at(span_of(written).start); lacks_corner.into()];
                    let last_of_title = table.sample[..title_rows].last();
                    let margins = Margins {
                        title_rows,
                        sizes: last_of_title.and_then(|row| sizes_on(row)).unwrap_or_default(),
                        header: [&corner, written].concat(),
                        lacks_corner,
                        is_in_comment,
                        first_row,
                        is_plain,
                    };
                    let is_marked = title_rows == 0 && !written.is_empty() && !lacks_corner;
                    if (is_marked || !table.has_marked_header) && margins.has_true_title(table) {
                        found.push(margins);
                    }
                };

            if let Some(index) = header_row {
                let header = filled(&table.sample[index]);
                add(index, header, false, false);
                if !header[0].text().is_empty() && is_a_cell_short(&table.sample[index], body) {
                    add(index, header, true, false);
                }
            }
            if !body.is_empty() {
                add(first_row, &[], false, false);
            }
            if let Some(header) = header_in_comment(table, first_row) {
                add(first_row, &header, false, true);
            }
        }
        found
    }

    /// The rows above the header or the body, without a size line.
    fn title<'t>(&self, table: &'t Table<'a>) -> &'t [Vec<Cell<'a>>] {
        &table.sample[..self.title_rows - usize::from(!self.sizes.is_empty())]
    }

    /// Whether none of the title's rows is the table's own, whole or damaged.
    fn has_true_title(&self, table: &Table<'a>) -> bool {
        let body = self.body(table);
        let title = self.title(table);
        let Some(first) = body.first() else { return self.title_rows == 0 };
        if title.iter().any(|row| is_like_data(row, first)) {
            return false;
        }

        // A header of words shows where the table starts. One with figures may be a row of data.
        let header = self.written_header();
        let has_figures = header.iter().any(|cell| is_figure(cell.text()));
        if !header.is_empty() && !has_figures {
            let is_header = |(index, row): (_, &Vec<Cell>)| {
                table.names_ends(index, filled(row)) && !reads_as_title(table, row)
            };
            return !title.iter().enumerate().any(is_header);
        }

        // Under a size line or a row of names, figures that are a cell short are the first row.
        let is_header_above =
            |row: &Vec<Cell>| filled(row).len() > header.len() && !reads_as_title(table, row);
        let are_labels = counts_up(header.iter().map(Cell::text)) && self.sizes.len() < 2;
        let is_short_row = self.lacks_corner
            && !are_labels
            && (!self.sizes.is_empty() || title.iter().any(is_header_above));
        !is_short_row && !title.iter().any(|row| is_damaged(table, row, body))
    }

    pub fn body<'t>(&self, table: &'t Table<'a>) -> &'t [Vec<Cell<'a>>] {
        &table.sample[self.first_row..]
    }

    /// The header as the file has it.
    pub fn written_header(&self) -> &[Cell<'a>] {
        &self.header[self.lacks_corner.into()..]
    }

    /// The points that count against these margins: for each row of several cells that they take as
    /// a title, and for a header that reads as a title does.
    pub fn doubt(&self, table: &Table<'a>) -> i32 {
        let has_prose = table.is_split_by_spaces() && self.header.iter().skip(1).any(is_prose);
        self.title(table).iter().filter(|row| filled(row).len() > 1).count() as i32
            + HEADER_OF_PROSE * i32::from(has_prose)
    }

    /// Names the rows that were taken as a title, unless they certainly are one: a row of one word
    /// cell, a row with no figure above a header, or a size line that `is_size_right`.
    pub fn warn_of_title(&self, table: &Table, is_size_right: bool, warnings: &mut Vec<Warning>) {
        let mut uncertain = Tally::default();
        for row in &table.sample[..self.title_rows - usize::from(is_size_right)] {
            let is_hint_for_excel = row[0].text().starts_with("sep=");
            if row.iter().any(|cell| is_figure(cell.text()))
                || (filled(row).len() > 1 && self.header.is_empty() && !is_hint_for_excel)
            {
                uncertain.note(span_of(row).start);
            }
        }
        if let Some((rows, line)) = uncertain.describe("row", table.text) {
            let message = format!("skipped {rows} as a title, first on line {line}");
            warnings.push(Warning::new(WarningKind::Skipped, message));
        }

        let below_header = &table.sample[self.title_rows..self.first_row].get(1);
        if let Some(name) =
            below_header.map(|row| row[0].text()).filter(|name| !names_an_index(name))
        {
            let message = format!(
                "took {} as the name of the index, and not as a node with no links",
                quoted(name)
            );
            warnings.push(Warning::new(WarningKind::Skipped, message));
        }
    }

    /// Whether the header is words for people, which spaces have cut into cells.
    pub fn has_title_as_header(&self, table: &Table) -> bool {
        let header = self.written_header();
        let starts_with_prose = self.header.iter().take(2).any(is_prose);
        table.is_split_by_spaces()
            && is_title(&table.text[span_of(header)])
            && (starts_with_prose || self.lacks_corner)
    }

    /// Whether `row` is the header again, as in files that were joined. The corner may differ.
    pub fn is_repeated_by(&self, row: &[Cell]) -> bool {
        let header = self.written_header();
        let row = filled(row);
        header.len() > 2
            && row.len() == header.len()
            && (row[0].text() == header[0].text() || !is_entry(row[0].text()))
            && header[1..].iter().map(Cell::text).eq(row[1..].iter().map(Cell::text))
            && !header[1..].iter().any(|label| label.text() == row[0].text())
    }
}

/// Whether the `body` has a column more than the `header`. One stray separator does not make one.
fn is_a_cell_short(header: &[Cell], body: &[Vec<Cell>]) -> bool {
    let shape = Shape::of_rows(body);
    let longest = shape.length(0).max(shape.length(body.len().saturating_sub(1)));
    longest > header.len() || body.iter().any(|row| filled(row).len() > filled(header).len())
}

pub(crate) fn names_an_index(name: &str) -> bool {
    HOST.is_named_by(name) || SITE.is_named_by(name) || Heading::parse(name).names_an_end()
}

/// The row that could be the header. pandas may put the name of the index on a row below it.
fn header_above(table: &Table, first_row: usize, is_plain: bool) -> Option<usize> {
    let above = first_row.checked_sub(1)?;
    let index = match filled(&table.sample[above]) {
        [name] if is_plain && !names_an_index(name.text()) => return None,
        [name] if !is_entry(name.text()) => above.checked_sub(1).filter(|&index| {
            // The first row of a lower triangle looks the same, but its label has a column.
            let header = &table.sample[index];
            let is_as_pandas_writes = [1, header.len()].contains(&table.sample[above].len())
                && table.sample[first_row..].iter().take(2).map(Vec::len).all_equal();
            let has_column =
                header.iter().any(|label| loosely(label.text()) == loosely(name.text()));
            !has_column && (is_as_pandas_writes || names_an_index(name.text()))
        })?,
        _ => above,
    };
    (filled(&table.sample[index]).len() > 1).then_some(index)
}

/// A header such as `# to,from,latency` in the last comment above the body.
fn header_in_comment<'a>(table: &Table<'a>, first_row: usize) -> Option<Vec<Cell<'a>>> {
    let first = filled(table.sample.get(first_row)?);
    let comment = *table.comments.iter().rfind(|&&start| start < span_of(first).start)?;
    let mut header = Vec::new();
    Rows::of_text(table.text, comment + 1, table.separator()?).next_into(&mut header).ok()?;
    let header = filled(&header);
    let is_in_comment = span_of(header).end < span_of(first).start;
    (is_in_comment && header.len() == first.len() && table.names_ends(first_row, header))
        .then(|| header.to_vec())
}

fn sizes_on(row: &[Cell]) -> Option<Vec<u64>> {
    let cells = Some(filled(row)).filter(|cells| cells.len() <= 2)?;
    cells.iter().map(|cell| whole_number(cell.text())).collect()
}
