//! The test of a table as a matrix: it has a diagonal, and mostly agrees with its mirror image.

use std::collections::HashSet;

use super::Table;
use super::diagonal::{Diagonal, MOST_JUDGED};
use super::grid::{BodyRow, Grid, MatrixLayout, key_of, label_of};
use super::margins::Margins;
use crate::read::text::cell::{Cell, filled, text_at};
use crate::read::values::figures::{
    counts_up, has_mark, is_entry, is_figure, is_gap, is_missing, is_whole, value_of,
};
use crate::read::values::heading::is_default_name;
use crate::support::error::Error;

/// The row labels are looked for in this many columns of words.
const MOST_LABEL_COLUMNS: usize = 8;

pub(in crate::read) struct MatrixFit<'a> {
    pub layout: MatrixLayout<'a>,
    /// The grid of the sampled rows.
    pub grid: Grid<'a>,
    pub diagonal: Diagonal,
    /// In the points of [`choice`](super::choice).
    pub support: i32,
    /// Whether the header would do as well as the first row of a matrix that has no labels.
    has_unclear_header: bool,
}

impl<'a> MatrixFit<'a> {
    /// The best way to read the table as a matrix, if there is any.
    pub(super) fn best(
        table: &Table<'a>,
        margins: &[Margins<'a>],
    ) -> Result<Option<MatrixFit<'a>>, Error> {
        let layouts = margins
            .iter()
            .filter(|margins| !margins.is_in_comment)
            .flat_map(|margins| layouts(table, margins));
        let mut fits: Vec<_> = layouts.filter_map(|layout| MatrixFit::of(table, layout)).collect();
        fits.sort_by_key(|fit| -fit.support);
        let unclear = fits.iter().find(|fit| fit.has_unclear_header);
        if let Some(labelled) = unclear.filter(|_| fits[0].layout.labels.is_none()) {
            let message =
                "expected a clear first row, found numbers that could be labels or latencies";
            let help =
                "write a word in the corner cell if they are labels, or 0 if they are latencies";
            return Err(table.error_at(&labelled.layout.margins.header, message).with_help(help));
        }
        Ok(fits.into_iter().next())
    }

    fn of(table: &Table<'a>, layout: MatrixLayout<'a>) -> Option<MatrixFit<'a>> {
        let (body, is_complete) = layout.body(table, false).ok()?;
        let grid = Grid::new(&layout, &body, is_complete)?;
        let figures = Figures::of(&layout, &grid, &body);
        figures.are_entries().then_some(())?;
        let (diagonal, own_cells) = figures.diagonal();
        let labels = Labels::of(&layout, &grid, &body);
        let is_clear = table.has_marked_header || labels.differ_from(&figures);
        let for_labels = match layout.is_by_label {
            true => labels.support_by_label(&layout, diagonal, is_clear)?,
            false => labels.support_by_position(&layout, diagonal)?,
        };
        let sizes = &layout.margins.sizes;
        if !layout.is_by_label && is_complete && sizes.iter().any(|&size| size != grid.size as u64)
        {
            return None;
        }

        let is_square = !layout.is_by_label && (grid.size > 2 || !sizes.is_empty());
        let is_too_long = |row: &BodyRow| row.filled > grid.columns.len();
        // A label with no figures and no column is likelier the name of the index than a node.
        let starts_with_stray_label = body[0].filled == 1 && figures.rows[0].1.is_none();
        let support = diagonal.support(own_cells)
            + figures.mirror_support()
            + for_labels
            + i32::from(is_square)
            - 3 * i32::from(body.iter().any(is_too_long))
            - i32::from(starts_with_stray_label)
            - layout.margins.doubt(table);
        let has_unclear_header = layout.is_by_label
            && !is_clear
            && labels.are_all_shared()
            && labels.columns.iter().all(|label| is_whole(label) && !has_mark(label));
        Some(MatrixFit { has_unclear_header, layout, grid, diagonal, support })
    }
}

/// The places where the row labels could be, each with the ways to match rows to columns.
fn layouts<'a>(table: &Table<'a>, margins: &Margins<'a>) -> Vec<MatrixLayout<'a>> {
    let body = margins.body(table);
    let width = body.iter().map(|row| filled(row).len()).max().unwrap_or(0);
    let layout = |labels, is_by_label, empty_width| MatrixLayout {
        margins: margins.clone(),
        labels,
        is_by_label,
        empty_width,
    };
    let has_index = counts_up(body.iter().take(2).map(|row| row[0].text()));
    let has_words = |column: usize| body.iter().take(2).any(|row| !is_entry(text_at(row, column)));
    let later = (1..width).filter(|&column| {
        has_words(column) || (column == 1 && has_index && !is_entry(text_at(&margins.header, 1)))
    });
    let mut found = Vec::new();
    for column in later.take(MOST_LABEL_COLUMNS).chain([0]) {
        found.extend((!margins.header.is_empty()).then(|| layout(Some(column), true, usize::MAX)));
        found.extend(
            (column == 0 || (column == 1 && has_index))
                .then(|| layout(Some(column), false, usize::MAX)),
        );
    }
    if !margins.lacks_corner {
        found
            .extend([usize::MAX, width.max(2)].map(|empty_width| layout(None, false, empty_width)));
    }
    found
}

/// The cells between the first nodes.
struct Figures<'f, 'a> {
    /// Each node's entries, with a cell for every column that has a node, and where its own stands.
    rows: Vec<(Vec<Cell<'a>>, Option<usize>)>,
    corner: &'f str,
}

impl<'f, 'a> Figures<'f, 'a> {
    fn of(layout: &'f MatrixLayout<'a>, grid: &Grid, body: &[BodyRow<'a>]) -> Self {
        let rows: Vec<_> = body
            .iter()
            .zip(&grid.rows)
            .filter_map(|(row, &node)| Some((row, node?)))
            .take(MOST_JUDGED)
            .collect();
        let mut columns: Vec<_> = grid
            .columns
            .iter()
            .zip(0..)
            .filter_map(|(&node, column)| Some((node?, column)))
            .collect();
        columns.sort_unstable();
        columns.truncate(MOST_JUDGED + 1);
        // An upper triangle that is not padded starts each row at the diagonal.
        let is_ragged =
            body.len() > 2 && (0..3).all(|index| body[index].len + index == grid.columns.len());
        let entries = |(index, (row, node)): (usize, (&BodyRow<'a>, _))| {
            let shift = if is_ragged { index } else { 0 };
            let cell = |&(_, column): &(_, usize)| {
                let cell = column
                    .checked_sub(shift)
                    .filter(|&at| shift == 0 || at >= layout.lead())
                    .and_then(|at| row.cells.get(at));
                cell.cloned().unwrap_or(Cell::empty_at(0))
            };
            (
                columns.iter().map(cell).collect(),
                columns.iter().position(|&(other, _)| other == node),
            )
        };
        let corner = layout.labels.map_or("", |column| text_at(&layout.margins.header, column));
        Figures { rows: rows.into_iter().enumerate().map(entries).collect(), corner }
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|(entries, _)| entries).map(Cell::text)
    }

    /// A stray word is allowed, so that the reader can point at it. A column of words is not.
    fn are_entries(&self) -> bool {
        let words = self.cells().filter(|cell| !is_entry(cell)).count();
        self.cells().any(is_figure)
            && words <= usize::from(self.rows.len() > 2) + self.rows.len() / 4
    }

    /// The rows that have a column, with the position of that.
    fn with_own_cell(&self) -> impl Iterator<Item = (&[Cell<'a>], usize)> + Clone {
        self.rows.iter().filter_map(|(entries, own)| Some((&entries[..], (*own)?)))
    }

    fn diagonal(&self) -> (Diagonal, usize) {
        (Diagonal::of(self.with_own_cell()), self.with_own_cell().count())
    }

    /// A point for each of the first pairs that take about as long each way, if most pairs do.
    fn mirror_support(&self) -> i32 {
        let (mut measured, mut alike) = (0, 0);
        let figure = |cell: &Cell| value_of(cell.text()).filter(|_| !is_gap(cell.text()));
        for (index, (first, of_first)) in self.with_own_cell().enumerate() {
            for (second, of_second) in self.with_own_cell().take(index) {
                if let (Some(there), Some(back)) =
                    (figure(&first[of_second]), figure(&second[of_first]))
                {
                    measured += 1;
                    alike += i32::from(there.max(back).times(4) <= there.min(back).times(5));
                }
            }
        }
        if 2 * alike > measured { alike.min(4) } else { 0 }
    }
}

/// The labels of the nodes' rows and of their columns. A side with no labels is empty.
struct Labels<'l> {
    rows: Vec<&'l str>,
    columns: Vec<&'l str>,
    shared: usize,
}

impl<'l> Labels<'l> {
    fn of(layout: &'l MatrixLayout, grid: &'l Grid, body: &'l [BodyRow]) -> Labels<'l> {
        let rows = body
            .iter()
            .zip(&grid.rows)
            .filter(|(_, node)| node.is_some() && layout.labels.is_some());
        let rows: Vec<_> = rows.map(|(row, _)| layout.label_in(&row.cells)).collect();
        let columns =
            layout.margins.header.iter().zip(&grid.columns).filter(|(_, node)| node.is_some());
        let columns: Vec<_> = columns.map(|(label, _)| label_of(label)).collect();
        let keys: HashSet<_> = rows.iter().map(|label| key_of(label)).collect();
        let shared = columns
            .iter()
            .filter(|label| !keys.is_empty() && keys.contains(&key_of(label)))
            .count();
        Labels { rows, columns, shared }
    }

    fn are_all_shared(&self) -> bool {
        self.shared == self.rows.len()
    }

    /// Whether the header is surely not one more row of the `figures`.
    fn differ_from(&self, figures: &Figures) -> bool {
        let is_diagonal = |(entries, own): (&[Cell], usize)| entries[own].text() == figures.corner;
        // pandas writes labels as `10` and latencies as `10.0`.
        let is_written_differently = !self.columns.iter().any(|label| has_mark(label))
            && figures.cells().filter(|cell| is_figure(cell)).all(has_mark);
        !is_missing(figures.corner)
            || !figures.with_own_cell().all(is_diagonal)
            || !self.columns.iter().all(|label| is_entry(label))
            || counts_up(self.columns.iter().copied())
            || is_written_differently
    }

    /// `None` if these cannot be labels.
    fn support_by_label(
        &self,
        layout: &MatrixLayout,
        diagonal: Diagonal,
        is_clear: bool,
    ) -> Option<i32> {
        let Labels { rows, columns, shared } = self;
        let corner = text_at(&layout.margins.header, layout.labels?);
        let is_most = 2 * shared > rows.len().min(columns.len());
        let has_numbers = columns.iter().any(|label| is_figure(label));
        let are_labels = 4 * distinct(rows) >= 3 * rows.len()
            && !columns.iter().all(|label| is_missing(label))
            && !is_figure(corner)
            && (!has_numbers || distinct(columns) == columns.len())
            && (columns.len() > 1 || rows.len() <= 2)
            && (*shared > 1 || !(has_numbers || layout.margins.lacks_corner))
            && (layout.labels == Some(0) || (*shared > 1 && is_most && !rows.contains(&corner)))
            && (is_most || !(has_numbers || rows.iter().all(|label| is_entry(label))));
        // A link's latency can pass for a label, so numbers count only where they all agree.
        let each = match has_numbers {
            false => 3,
            true => i32::from(self.are_all_shared()) * (2 + i32::from(diagonal > Diagonal::Other)),
        };
        let for_shared = if is_most {
            each * (*shared).min(3) as i32 + i32::from(self.are_all_shared())
        } else {
            *shared as i32
        };
        let for_corner = 4 * i32::from(
            corner.is_empty() && !layout.margins.lacks_corner && !has_numbers && !is_most,
        );
        are_labels.then_some(if is_clear { for_shared + for_corner } else { -3 })
    }

    /// `None` if these cannot be labels, or should be matched by their words.
    fn support_by_position(&self, layout: &MatrixLayout, diagonal: Diagonal) -> Option<i32> {
        let [rows, columns] = [&self.rows, &self.columns].map(|labels| Side::of(labels));
        let (rows, columns) = (rows?, columns?);
        let has_figure_in_corner =
            layout.margins.header.iter().take(layout.lead()).any(|cell| is_figure(cell.text()));
        let are_default = self.columns.iter().all(|label| is_default_name(label));
        let fits = match (rows, columns) {
            (Side::Words, Side::Words) => {
                are_default || (self.shared == 0 && diagonal > Diagonal::Other)
            }
            (Side::Counting, Side::Counting) => diagonal == Diagonal::Gaps,
            (Side::Numbers | Side::Counting, Side::Numbers | Side::Counting) => false,
            (Side::Numbers, _) | (_, Side::Numbers) => diagonal > Diagonal::Other,
            _ => true,
        };
        let is_in_place = layout.lead() < 2 || rows == Side::Words;
        let support = |side| match side {
            Side::Numbers => -2,
            Side::Unlabelled | Side::Counting => 0,
            Side::Words => 1,
        };
        (fits && is_in_place && !has_figure_in_corner).then_some(support(rows) + support(columns))
    }
}

fn distinct(labels: &[&str]) -> usize {
    labels.iter().collect::<HashSet<_>>().len()
}

/// What one side of a matrix is labelled with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Unlabelled,
    Numbers,
    /// 0, 1, 2 and so on, or the same from 1.
    Counting,
    Words,
}

impl Side {
    /// `None` if they cannot name nodes. Numbers must be whole and differ, and `NA` is a name only
    /// beside other words. A word that is repeated is left for the reader to point at.
    fn of(labels: &[&str]) -> Option<Side> {
        let has_words = labels.iter().any(|label| !is_entry(label));
        let is_label = |label: &&str| {
            !label.is_empty() && (is_whole(label) || (has_words && !is_figure(label)))
        };
        let most_repeats = usize::from(has_words && labels.len() > 3);
        (labels.iter().all(is_label) && distinct(labels) + most_repeats >= labels.len()).then(
            || match labels {
                [] => Side::Unlabelled,
                _ if has_words => Side::Words,
                _ if counts_up(labels.iter().copied()) => Side::Counting,
                _ => Side::Numbers,
            },
        )
    }
}
