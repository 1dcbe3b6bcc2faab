//! Finding a matrix whose rows and columns are matched by position, because it has labels on one
//! side at most, or only numbers on the other. The test on the data is that it is square.

use std::collections::HashSet;

use super::labelled::key_of;
use super::{MatrixLayout, label_of};
use crate::read::table::choice::Evidence;
use crate::read::table::diagonal::{Diagonal, MOST_JUDGED};
use crate::read::table::{MOST_TITLE_ROWS, Rows, Table, is_total};
use crate::read::text::cell::{Cell, filled, text_at};
use crate::read::values::figures::{
    counts_up, is_entry, is_figure, is_gap, is_whole, whole_number,
};
use crate::read::values::heading::is_default_name;
use crate::support::error::Error;

#[derive(Clone, Copy)]
pub(in crate::read) struct Positional {
    pub size: usize,
    /// The sampled row at which the figures start. Any header is just above it.
    pub first_row: usize,
    pub has_header: bool,
    pub has_size_line: bool,
    /// The cells before a row's first entry: none, a label, or an index and a label.
    pub lead: usize,
    pub names: Names,
    pub rows: RowPlaces,
    pub(super) diagonal: Diagonal,
}

/// Where the nodes get their names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Names {
    Header,
    RowLabels,
    Positions,
}

/// Which nodes the rows belong to. A triangle with no diagonal has an empty first or last row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum RowPlaces {
    AllButFirst,
    AllButLast,
    /// Every node has a row, and an empty row counts.
    AllWithEmpty,
    All,
}

/// All that the test for squareness needs to know of a row.
struct Shape {
    cells: usize,
    filled: usize,
    /// Which of its first cells are words.
    is_word: [bool; 6],
    is_total: bool,
}

impl Shape {
    /// Whether the row is something below the matrix: a note, a total or another header.
    fn ends_matrix(&self, lead: usize) -> bool {
        let entries = &self.is_word[lead.min(self.filled)..self.filled.min(self.is_word.len())];
        self.is_total || 2 * entries.iter().filter(|&&is_word| is_word).count() > entries.len()
    }
}

/// The shape of every row, empty ones included. A table that is too long to be square is cut short.
fn shapes(table: &Table) -> Result<Vec<Shape>, Error> {
    let (mut rows, mut row) = (table.rows_from(0).keeping_empty(2), Vec::new());
    let (mut shapes, mut count, mut widest) = (Vec::new(), 0, 0);
    while count <= widest + MOST_TITLE_ROWS + 2 && rows.next_into(&mut row)? {
        let is_word = std::array::from_fn(|column| !is_entry(text_at(&row, column)));
        let shape = Shape {
            cells: row.len(),
            filled: filled(&row).len(),
            is_word,
            is_total: is_total(row[0].text()),
        };
        (count, widest) = (count + usize::from(shape.filled > 0), widest.max(shape.cells));
        shapes.push(shape);
    }
    Ok(shapes)
}

/// The layouts that fit, those with the best diagonals first.
pub(super) fn find(table: &Table) -> Result<Vec<(Evidence, MatrixLayout)>, Error> {
    let Ok(shapes) = shapes(table) else { return Ok(Vec::new()) };
    let after_each_row =
        (1..).zip(&shapes).filter(|(_, shape)| shape.filled > 0).map(|(after, _)| after);
    let starts =
        [0].into_iter().chain(after_each_row).take(MOST_TITLE_ROWS.min(table.sample.len()));
    let mut found = Vec::new();
    for (first_row, start) in starts.enumerate() {
        for lead in 0..=2 {
            let end = shapes[start..].iter().position(|shape| shape.ends_matrix(lead));
            let body = &shapes[start..end.map_or(shapes.len(), |end| start + end)];
            for rows in [
                RowPlaces::All,
                RowPlaces::AllWithEmpty,
                RowPlaces::AllButFirst,
                RowPlaces::AllButLast,
            ] {
                let Some(size) = square_size(body, lead, rows) else { continue };
                found.extend(Candidate::new(table, first_row, lead, rows, size)?.judge());
            }
        }
    }
    found.sort_by_key(|(_, layout)| std::cmp::Reverse((layout.diagonal, layout.rows)));
    Ok(found
        .into_iter()
        .map(|(evidence, layout)| (evidence, MatrixLayout::Positional(layout)))
        .collect())
}

/// How many nodes there are, if the rows of `body` are a square or a triangle when so placed.
fn square_size(body: &[Shape], lead: usize, places: RowPlaces) -> Option<usize> {
    let width = body.iter().map(|row| row.filled).max()?.checked_sub(lead)?;
    let full_row = body.iter().filter(|row| row.filled > 0).map(|row| row.cells).min()?.max(width);
    let keeps_empty = places == RowPlaces::AllWithEmpty;
    let rows: Vec<_> = body
        .iter()
        .filter(|row| row.filled > 0 || (keeps_empty && row.cells >= full_row))
        .collect();
    let count = rows.len();
    let is_lower_triangle = (1..).zip(&rows).all(|(diagonal, row)| row.filled <= lead + diagonal);
    let is_padded = count > width && rows.iter().all(|row| row.cells >= lead + count);
    let (fits, size) = match places {
        RowPlaces::All => (
            count == width || is_padded || (count == width + 1 && is_lower_triangle && lead > 0),
            count,
        ),
        RowPlaces::AllWithEmpty => (
            lead == 0 && (count == width || is_padded) && rows.iter().any(|row| row.filled == 0),
            count,
        ),
        RowPlaces::AllButFirst => {
            (lead == 0 && count == width && count > 2 && is_lower_triangle, count + 1)
        }
        RowPlaces::AllButLast => (lead == 0 && count + 1 == width && count > 1, width),
    };
    let starts_rightly =
        is_lower_triangle || rows.first().is_some_and(|row| row.cells >= lead + width);
    (fits && starts_rightly && size > 1).then_some(size)
}

/// What one side of a matrix is labelled with. The later kinds are less likely to be latencies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Unlabelled,
    Numbers,
    /// 0, 1, 2 and so on, or the same from 1.
    Counting,
    Words,
}

impl Side {
    fn of(labels: &[&str]) -> Side {
        match labels {
            [] => Side::Unlabelled,
            _ if !labels.iter().all(|label| is_figure(label)) => Side::Words,
            _ if counts_up(labels.iter().copied()) => Side::Counting,
            _ => Side::Numbers,
        }
    }
}

struct Candidate<'t, 'a> {
    table: &'t Table<'a>,
    layout: Positional,
    /// Its first rows.
    rows: Vec<Vec<Cell<'a>>>,
}

impl<'t, 'a> Candidate<'t, 'a> {
    fn new(
        table: &'t Table<'a>,
        first_row: usize,
        lead: usize,
        places: RowPlaces,
        size: usize,
    ) -> Result<Self, Error> {
        let mut layout = Positional {
            size,
            first_row,
            has_header: false,
            has_size_line: false,
            lead,
            names: Names::Positions,
            rows: places,
            diagonal: Diagonal::Other,
        };
        let (mut reader, mut row, mut rows) = (layout.rows_in(table), Vec::new(), Vec::new());
        while rows.len() < layout.row_nodes().len().min(MOST_JUDGED)
            && reader.next_into(&mut row)?
        {
            rows.push(row.iter().take(lead + MOST_JUDGED + 1).cloned().collect::<Vec<_>>());
        }
        // A triangle that is not padded starts each row at the diagonal.
        let is_ragged = rows.len() > 2
            && (0..3).all(|index| {
                table
                    .sample
                    .get(first_row + index)
                    .is_some_and(|row| row.len() + index == lead + size)
            });
        let entries = rows.iter().map(|row| row.get(lead..).unwrap_or_default());
        layout.diagonal = Diagonal::of(
            entries.zip(layout.row_nodes().map(|node| if is_ragged { 0 } else { node })),
        );
        Ok(Candidate { table, layout, rows })
    }

    fn judge(mut self) -> Option<(Evidence, Positional)> {
        let header = self.header();
        self.layout.has_header = header.is_some();
        if self.table.has_marked_header && !(header.is_some() && self.layout.first_row == 1) {
            return None;
        }
        self.account_for_title()?;
        let lead = self.layout.lead;
        let labels: Vec<_> = self
            .rows
            .iter()
            .filter_map(|row| row.get(lead.checked_sub(1)?))
            .map(label_of)
            .collect();
        let (columns, rows) = (Side::of(header.as_deref().unwrap_or_default()), Side::of(&labels));
        let has_index = || counts_up(self.rows.iter().map(|row| row[0].text()));
        if !self.are_rows_placed_rightly()
            || !are_labels(&labels)
            || (lead == 2 && !(rows == Side::Words && has_index()))
        {
            return None;
        }
        let has_numbers_on_both_sides =
            [columns, rows].iter().all(|side| matches!(side, Side::Numbers | Side::Counting));
        let are_both_indexes =
            columns == rows && rows == Side::Counting && self.layout.diagonal == Diagonal::Gaps;
        if (has_numbers_on_both_sides && !are_both_indexes) || !self.holds_entries() {
            return None;
        }
        self.layout.names = match (header, columns, rows) {
            (Some(header), _, Side::Words) => {
                self.may_ignore(&header, &labels).then_some(Names::RowLabels)?
            }
            (_, Side::Words, _) | (Some(_), _, Side::Unlabelled) => Names::Header,
            (_, _, Side::Unlabelled) => Names::Positions,
            _ => Names::RowLabels,
        };
        Some((self.evidence(columns.max(rows))?, self.layout))
    }

    /// Words on both sides are matched by label, unless they are unrelated and there is a diagonal.
    fn may_ignore(&self, header: &[&str], row_labels: &[&str]) -> bool {
        let keys: HashSet<_> = header.iter().map(|label| key_of(label)).collect();
        let are_unrelated = !row_labels.iter().any(|label| keys.contains(&key_of(label)));
        header.iter().all(|label| is_default_name(label))
            || (are_unrelated && self.layout.diagonal > Diagonal::Other)
    }

    /// `labels` is the side with the surer labels.
    fn evidence(&self, labels: Side) -> Option<Evidence> {
        let Positional { size, lead, diagonal, .. } = self.layout;
        // With three cells a row or fewer, a list of links could have the same shape.
        let is_narrow = lead + size <= 3;
        Some(match (labels, diagonal) {
            // The first column of a lower triangle would pass for such labels.
            (Side::Numbers | Side::Counting, _)
                if lead > 0 && !self.layout.has_header && !self.has_last_column() =>
            {
                return None;
            }
            (Side::Numbers | Side::Counting, _) if self.layout.rows < RowPlaces::AllWithEmpty => {
                return None;
            }
            (Side::Words, Diagonal::Gaps) => Evidence::Diagonal,
            (Side::Counting, Diagonal::Gaps) if size > 2 => Evidence::Diagonal,
            (Side::Numbers | Side::Unlabelled, Diagonal::Gaps) | (Side::Words, Diagonal::Least)
                if !is_narrow =>
            {
                Evidence::Diagonal
            }
            (_, Diagonal::Gaps) => Evidence::Shape,
            (Side::Numbers | Side::Counting, _) if is_narrow => return None,
            (Side::Numbers, Diagonal::Other) => return None,
            _ if size > 2 || self.layout.has_size_line => Evidence::Shape,
            _ => Evidence::Weak,
        })
    }

    /// A stray word is allowed, so that the reader can point at it.
    fn holds_entries(&self) -> bool {
        let entries = self
            .rows
            .iter()
            .flat_map(|row| row.iter().skip(self.layout.lead).take(self.layout.size));
        entries.filter(|cell| !is_entry(cell.text())).count()
            <= usize::from(self.layout.size > 2) + self.rows.len() / 8
    }

    fn has_last_column(&self) -> bool {
        let Positional { size, lead, .. } = self.layout;
        self.rows.iter().any(|row| filled(row).len() == lead + size.min(MOST_JUDGED + 1))
    }

    /// The column labels, if the row above has one for each column.
    fn header(&self) -> Option<Vec<&'t str>> {
        let row = filled(&self.table.sample[self.layout.first_row.checked_sub(1)?]);
        let corner =
            row.len().checked_sub(self.layout.size).filter(|&cells| cells <= self.layout.lead)?;
        let labels: Vec<_> = row[corner..].iter().map(label_of).collect();
        let has_figure_in_corner = row[..corner].iter().any(|cell| is_figure(cell.text()));
        (are_labels(&labels)
            && !has_figure_in_corner
            && !labels.iter().any(|label| is_total(label)))
        .then_some(labels)
    }

    /// Notes a size line. `None` if a row above is so like the matrix's own that it cannot be a title.
    fn account_for_title(&mut self) -> Option<()> {
        let size = self.layout.size;
        let mut title =
            &self.table.sample[..self.layout.first_row - usize::from(self.layout.has_header)];
        if let [above @ .., last] = title
            && filled(last).len() <= 2
            && filled(last).iter().all(|cell| whole_number(cell.text()) == Some(size as u64))
        {
            (title, self.layout.has_size_line) = (above, true);
        }
        let is_like_data = |row: &Vec<Cell>| {
            let figures = row.iter().filter(|cell| is_figure(cell.text())).count();
            figures > 0
                && (2 * figures >= size.max(3)
                    || figures == filled(row).len()
                    || row.len() == self.rows[0].len())
        };
        (!title.iter().any(is_like_data)).then_some(())
    }

    /// Only a diagonal of gaps shows that an empty row or column is in its place, or was left out.
    fn are_rows_placed_rightly(&self) -> bool {
        let Positional { rows, diagonal, size, .. } = self.layout;
        match rows {
            // A label alone on the first row could as well be a title.
            RowPlaces::All
                if self.layout.lead > 0 && self.rows[0].len() == 1 && !self.layout.has_header =>
            {
                false
            }
            RowPlaces::All => {
                size > MOST_JUDGED || self.has_last_column() || diagonal == Diagonal::Gaps
            }
            RowPlaces::AllWithEmpty => diagonal == Diagonal::Gaps,
            RowPlaces::AllButFirst => {
                let above = self
                    .layout
                    .first_row
                    .checked_sub(1)
                    .map(|above| filled(&self.table.sample[above]));
                let has_label_for_each_row = above.is_some_and(|row| row.len() + 1 == size);
                !has_label_for_each_row
                    && Diagonal::of(self.rows.iter().map(Vec::as_slice).zip(0..)) == Diagonal::Other
            }
            RowPlaces::AllButLast => (1..)
                .zip(&self.rows)
                .all(|(lower, row)| row.iter().take(lower).all(|cell| is_gap(cell.text()))),
        }
    }
}

/// Whether `cells` could name nodes: they differ, the numbers among them are whole, and `NA` is a
/// name only beside other words.
fn are_labels(cells: &[&str]) -> bool {
    let has_words = cells.iter().any(|cell| !is_entry(cell));
    cells.iter().all(|cell| !cell.is_empty() && (is_whole(cell) || (has_words && !is_figure(cell))))
        && cells.iter().collect::<HashSet<_>>().len() == cells.len()
}

impl Positional {
    /// The node of each row.
    pub fn row_nodes(&self) -> std::ops::Range<usize> {
        match self.rows {
            RowPlaces::AllButFirst => 1..self.size,
            RowPlaces::AllButLast => 0..self.size - 1,
            RowPlaces::AllWithEmpty | RowPlaces::All => 0..self.size,
        }
    }

    pub fn rows_in<'t, 'a>(&self, table: &'t Table<'a>) -> Rows<'t, 'a> {
        let rows = table.rows_from(self.first_row);
        if self.rows == RowPlaces::AllWithEmpty { rows.keeping_empty(self.size) } else { rows }
    }
}
