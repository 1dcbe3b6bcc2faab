//! Rows of cells, and a sample of the first of them. `choice` says how they are read.

mod as_list;
mod as_matrix;
mod choice;
mod damage;
mod diagonal;
mod entries;
mod fence;
mod grid;
mod labels;
mod margins;
mod named;
mod points;
pub(super) mod printed;
mod rows;
mod rule;
mod separator;
mod shape;
mod split;
mod titles;
mod totals;

pub(super) use as_list::ListFit;
pub(super) use as_matrix::MatrixFit;
pub(super) use choice::{AsContest, Layout, choose, not_square, two_formats};
pub(super) use diagonal::{Diagonal, MOST_JUDGED};
pub(super) use fence::{fenced, within_fence};
pub(super) use grid::{BodyRow, Grid, by_loose_key, key_of, label_of};
pub(super) use labels::are_consecutive;
pub(super) use margins::{Margins, names_an_index};
pub(super) use named::{NamedTable, headings_in, is_decoration};
pub(super) use rows::Rows;
pub(super) use shape::{
    Outline, Shape, cells_up_to_last_figure, has_repeat, header_misfit, is_comment,
};
pub(super) use split::Separator;
use split::Splitter;
pub(super) use titles::is_title;
pub(super) use totals::{is_word_for_total, label_of_total, sums_up};

use super::text::MOST_TITLE_ROWS;
use super::values::{Fields, is_figure};
use crate::read::text::{Cell, filled, span_of, text_at};
use crate::support::{Error, Warning, WarningKind, counted, first_line, line_of};

/// The sample ends at this many rows or cells, whichever comes first.
const SAMPLE_ROWS: usize = 2000;
const SAMPLE_CELLS: usize = 20_000;
/// However wide the rows are, the sample has this many.
const LEAST_SAMPLE_ROWS: usize = 8;

/// The most rows that the sample of a table of that `width` can have.
pub(crate) fn rows_in_sample(width: usize) -> usize {
    SAMPLE_CELLS.div_ceil(width).clamp(LEAST_SAMPLE_ROWS, SAMPLE_ROWS)
}

enum Source<'a> {
    Text(Separator),
    /// Rows that another format's reader has taken apart.
    Cells(Vec<Vec<Cell<'a>>>),
}

pub(crate) struct Table<'a> {
    pub text: &'a str,
    source: Source<'a>,
    /// The first rows that are not empty. Each reading of the table is tested on these.
    pub sample: Vec<Vec<Cell<'a>>>,
    /// Where to read from to get each row of the sample next, and then the row after them.
    starts: Vec<usize>,
    /// Whether the format itself says that the first row is a header.
    pub has_marked_header: bool,
    /// Whether the sample has every row.
    pub is_complete: bool,
    /// Where the comments among the sampled rows start.
    pub comments: Vec<usize>,
    /// What cut the sample short.
    pub fault: Option<Error>,
}

impl<'a> Table<'a> {
    pub fn split(text: &'a str, separator: Separator) -> Table<'a> {
        Table::new(text, Source::Text(separator))
    }

    pub fn of_cells(text: &'a str, rows: Vec<Vec<Cell<'a>>>) -> Table<'a> {
        Table::new(text, Source::Cells(rows))
    }

    pub fn with_marked_header(self) -> Table<'a> {
        Table { has_marked_header: true, ..self }
    }

    /// The same table, for errors that point into a longer `text`, which starts with the table's own.
    pub fn within(self, text: &'a str) -> Table<'a> {
        Table { text, ..self }
    }

    fn new(text: &'a str, source: Source<'a>) -> Table<'a> {
        let mut rows = Rows::new(text, &source, 0);
        let mut sample = Vec::new();
        let mut starts = vec![0];
        let mut row = Vec::new();
        let mut cells = 0;
        let mut has_more = Ok(true);
        while sample.len() < SAMPLE_ROWS
            && (cells < SAMPLE_CELLS || sample.len() < LEAST_SAMPLE_ROWS)
        {
            has_more = rows.next_into(&mut row);
            if !matches!(has_more, Ok(true)) {
                break;
            }
            cells += row.len();
            sample.push(row.clone());
            starts.push(rows.position());
        }

        let comments = rows.into_comments();
        let is_complete = matches!(has_more, Ok(false));
        Table {
            text,
            source,
            sample,
            starts,
            has_marked_header: false,
            is_complete,
            comments,
            fault: has_more.err(),
        }
    }

    /// `None` if the rows were not split from the text here.
    pub fn separator(&self) -> Option<Separator> {
        match self.source {
            Source::Text(separator) => Some(separator),
            Source::Cells(_) => None,
        }
    }

    pub fn is_split_by_semicolons(&self) -> bool {
        self.separator() == Some(Separator::SEMICOLON)
    }

    pub fn is_split_by_spaces(&self) -> bool {
        self.separator() == Some(Separator::SPACES)
    }

    /// The position just past the sampled row before `row`.
    pub fn start_of(&self, row: usize) -> usize {
        self.starts[row]
    }

    /// The rows from that row of the sample to the end of the table.
    pub fn rows_from(&self, row: usize) -> Rows<'_, 'a> {
        Rows::new(self.text, &self.source, self.starts[row])
    }

    /// The first rows, which might be a header.
    pub fn header_candidates(&self) -> impl Iterator<Item = (usize, &[Cell<'a>])> {
        self.sample.iter().map(|row| filled(row)).enumerate().take(MOST_TITLE_ROWS)
    }

    /// The first row of several cells, for an error to point at.
    fn first_wide_row(&self) -> &[Cell<'a>] {
        let mut rows = self.sample.iter().map(|row| filled(row));
        rows.clone().find(|row| row.len() > 1).or(rows.next()).unwrap_or_default()
    }

    /// The columns of the sample from `first_row` on.
    fn fields<'t>(&'t self, header: &'t [Cell], first_row: usize) -> Fields<'t> {
        let rows = &self.sample[first_row..];
        let width = rows.iter().map(|row| filled(row).len()).fold(header.len(), usize::max);
        let field = |column: usize| {
            let values = rows.iter().filter_map(|row| row.get(column)).map(Cell::text);
            (text_at(header, column), values.collect())
        };
        Fields::new("column", (0..width).map(field))
    }

    pub fn error_at(&self, row: &[Cell], message: impl Into<String>) -> Error {
        Error::input(message).at(self.text, span_of(row))
    }

    pub fn line_of(&self, row: &[Cell]) -> usize {
        line_of(self.text, span_of(row).start)
    }

    /// Warns of skipped rows that start with `#` and would pass for data, since such a row may be a
    /// node's.
    pub fn warn_of_comments(&self, comments: &[usize], warnings: &mut Vec<Warning>) {
        let Some(separator) = self.separator() else { return };
        let mut row = Vec::new();
        let like_data = comments.iter().filter(|&&start| {
            let line = first_line(&self.text[start..]);
            let is_set_off = line[1..].starts_with([' ', '\t', '#', '%']);
            let has_row = !is_set_off
                && Splitter::new(&line[1..], 0, separator)
                    .next_into(&mut row, usize::MAX)
                    .unwrap_or(false);
            has_row && row.iter().skip(1).any(|cell| is_figure(cell.text()))
        });

        if let [first, rest @ ..] = &like_data.copied().collect::<Vec<_>>()[..] {
            let rows = counted(rest.len() + 1, "row");
            let line = line_of(self.text, *first);
            warnings.push(Warning::new(WarningKind::Skipped, format!(
                "skipped {rows} starting with `#`, first on line {line}; put a name that starts with `#` in quotes"
            )));
        }
    }
}
