//! The first entries of a matrix, and how well they agree with their mirror image.

use itertools::Itertools;

use super::diagonal::{Diagonal, MOST_JUDGED};
use super::grid::{BodyRow, Grid, MatrixLayout};
use super::points::MOST_MIRRORED_PAIRS;
use crate::read::text::{Cell, text_at};
use crate::read::values::{is_entry, is_figure, is_gap, is_like_figure, value_of};

const SELF_PING_RATIO: usize = 10;

/// The cells between the first nodes.
pub(super) struct Entries<'f, 'a> {
    /// Each node's entries, with a cell for every column that has a node, and where its own stands.
    pub rows: Vec<(Vec<Cell<'a>>, Option<usize>)>,
    pub corner: &'f str,
}

impl<'f, 'a> Entries<'f, 'a> {
    pub fn of(layout: &'f MatrixLayout<'a>, grid: &Grid, body: &[BodyRow<'a>]) -> Self {
        let rows: Vec<_> = body
            .iter()
            .zip(&grid.rows)
            .filter_map(|(row, &node)| Some((row, node?)))
            .take(MOST_JUDGED)
            .collect();
        let columns: Vec<_> = grid
            .columns
            .iter()
            .zip(0..)
            .filter_map(|(&node, column)| Some((node?, column)))
            .k_smallest(MOST_JUDGED + 1)
            .collect();

        // An upper triangle that is not padded starts each row at the diagonal.
        let is_ragged = body.len() > 2
            && (0..3).all(|index| body[index].len + index == body[0].len)
            && body[0].len >= grid.columns.len();
        let entries = |(index, (row, node)): (usize, (&BodyRow<'a>, _))| {
            let shift = if is_ragged { index } else { 0 };
            let cell = |&(_, column): &(_, usize)| {
                let cell = column
                    .checked_sub(shift)
                    .filter(|&at| shift == 0 || at >= layout.lead())
                    .and_then(|at| row.cells.get(at));
                cell.cloned().unwrap_or(Cell::empty_at(0))
            };
            let own = columns.iter().position(|&(other, _)| other == node);
            (columns.iter().map(cell).collect(), own)
        };

        let corner = layout.labels.map_or("", |column| text_at(&layout.margins.header, column));
        Entries { rows: rows.into_iter().enumerate().map(entries).collect(), corner }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|(entries, _)| entries).map(Cell::text)
    }

    /// A stray word is allowed, so that the reader can point at it. A column of words is not.
    pub fn are_entries(&self) -> bool {
        let words = self.cells().filter(|cell| !is_entry(cell) && !is_like_figure(cell)).count();
        self.cells().any(is_figure)
            && words <= usize::from(self.rows.len() > 2) + self.rows.len() / 4
    }

    /// The rows that have a column, with the position of that.
    pub fn with_own_cell(&self) -> impl Iterator<Item = (&[Cell<'a>], usize)> + Clone {
        self.rows.iter().filter_map(|(entries, own)| Some((&entries[..], (*own)?)))
    }

    pub fn diagonal(&self) -> (Diagonal, usize) {
        (Diagonal::of(self.with_own_cell()), self.with_own_cell().count())
    }

    /// What the cells just before the diagonal hold. If they pass for a diagonal themselves, the first
    /// row may be a title above a triangle.
    pub fn diagonal_one_row_down(&self) -> Diagonal {
        Diagonal::of(self.later_rows().map(|(entries, own)| (entries, own - 1)))
    }

    /// Whether those cells are all as far below every other figure as a host's ping to itself is.
    pub fn has_self_pings_one_row_down(&self) -> bool {
        let values =
            |cells: &[Cell]| Vec::from_iter(cells.iter().filter_map(|cell| value_of(cell.text())));
        let own = self.later_rows().flat_map(|(entries, own)| values(&entries[own - 1..own])).max();
        let other = self.later_rows().flat_map(|(entries, own)| values(&entries[..own - 1])).min();
        own.zip(other).is_some_and(|(own, other)| own.times(SELF_PING_RATIO) <= other)
    }

    fn later_rows(&self) -> impl Iterator<Item = (&[Cell<'a>], usize)> {
        self.with_own_cell().filter(|&(_, own)| own > 0)
    }

    /// A point for each of the first pairs that take about as long each way, if most pairs do.
    pub fn mirror_support(&self) -> i32 {
        let (mut measured, mut alike) = (0, 0);
        let figure = |cell: &Cell| if is_gap(cell.text()) { None } else { value_of(cell.text()) };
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
        if 2 * alike > measured { alike.min(MOST_MIRRORED_PAIRS) } else { 0 }
    }
}
