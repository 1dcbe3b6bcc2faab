//! Where the entries of each row stand, in a full matrix or a triangle.

use std::ops::Range;

use crate::model::NodeId;
use crate::read::table::{
    BodyRow, Grid, MatrixFit, Outline, Shape, Table, header_misfit, is_comment,
};
use crate::read::text::{Cell, filled, text_at};
use crate::read::values::{is_figure, is_gap};
use crate::support::{Error, Result};

pub(super) struct RowShape<'g> {
    grid: &'g Grid<'g>,
    pub shape: Shape,
    /// The columns from the first node's to the last node's.
    entries: Range<usize>,
    /// Whether each row of a lower triangle ends before its own column.
    pub lacks_diagonal: bool,
    /// Whether the cells of the diagonal are empty, so that an editor may have trimmed one off.
    has_empty_diagonal: bool,
}

impl<'g> RowShape<'g> {
    /// The shape that most of the `body` has. It must suit the columns of the `grid`.
    pub fn of(table: &Table, fit: &MatrixFit, grid: &'g Grid, body: &[BodyRow]) -> Result<Self> {
        let first = grid.columns.iter().position(Option::is_some).unwrap_or(0);
        let last = grid.columns.iter().rposition(Option::is_some).unwrap_or(0);
        let mut rows = RowShape {
            grid,
            shape: shape_of(body),
            entries: first..last + 1,
            lacks_diagonal: false,
            has_empty_diagonal: false,
        };

        let of_nodes = body.iter().enumerate().zip(&grid.rows);
        let sound: Vec<_> = of_nodes
            .filter(|((index, row), _)| row.len == rows.shape.length(*index))
            .filter_map(|((index, row), &node)| Some((index, row, rows.own_column(node?))))
            .collect();
        let outline = rows.shape.outline;
        rows.lacks_diagonal = outline == Outline::Lower
            && sound.first().is_some_and(|&(_, row, own)| Some(row.len) == own);
        let is_empty = |(_, row, own): &(_, &BodyRow, Option<usize>)| {
            own.is_none_or(|own| text_at(&row.cells, own).is_empty())
        };
        rows.has_empty_diagonal =
            outline != Outline::Upper && !rows.lacks_diagonal && sound.iter().all(is_empty);

        let suits = |&(index, row, own): &(usize, &BodyRow, Option<usize>)| match (outline, own) {
            (Outline::Full, _) => {
                let mut past_columns = row.cells.iter().skip(grid.columns.len());
                let is_note = |cell: &Cell| !is_figure(cell.text());
                row.len >= rows.entries.end
                    && (is_comment(text_at(&row.cells, grid.columns.len()))
                        || past_columns.all(is_note))
            }
            (Outline::Lower, Some(own)) => {
                let length = own + usize::from(!rows.lacks_diagonal);
                row.filled <= length && row.len >= length
            }
            (Outline::Upper, Some(own)) => {
                let length = rows.entries.end - (own - first);
                row.filled <= length
                    && row.len >= length
                    && (index != 1 || is_gap(text_at(&row.cells, first)))
            }
            (_, None) => false,
        };
        let misfits: Vec<_> = sound.iter().filter(|row| !suits(row)).collect();
        let Some(&&(_, row, own)) = misfits.first() else { return Ok(rows) };

        let header = fit.layout.margins.written_header();
        let longest = sound.iter().map(|(_, row, _)| row.filled).max().unwrap_or(0);
        let columns = longest + usize::from(rows.lacks_diagonal);
        if !header.is_empty() && (misfits.len() > 1 || own.is_none()) && columns != header.len() {
            return Err(header_misfit(table.text, header, columns));
        }
        let message = match outline {
            Outline::Full => "expected a cell for each column, and no figure past the last",
            _ => "expected a row of a triangle, which starts or ends at the row's own column",
        };
        Err(table.error_at(&row.cells, format!("{message}, found a row of {}", row.filled)))
    }

    fn own_column(&self, node: NodeId) -> Option<usize> {
        let in_order = self.entries.start + node as usize;
        match self.grid.columns.get(in_order) == Some(&Some(node)) {
            true => Some(in_order),
            false => self.grid.columns.iter().position(|&column| column == Some(node)),
        }
    }

    /// The entries of the `row` at `index`, which is the `node`'s, each with its column's node.
    pub fn entries<'r, 'a>(
        &self,
        text: &str,
        index: usize,
        row: &'r [Cell<'a>],
        node: NodeId,
    ) -> Result<impl Iterator<Item = (&'r Cell<'a>, NodeId)>> {
        let Range { start, end } = self.entries;
        let own = self.own_column(node);
        let columns = match (self.shape.outline, own) {
            (Outline::Lower, Some(own)) => start..own + usize::from(!self.lacks_diagonal),
            (Outline::Upper, Some(own)) => own..end,
            _ => start..end,
        };

        let needed = start + columns.len();
        let is_trimmed = self.has_empty_diagonal
            && own == Some(columns.end.wrapping_sub(1))
            && row.len() + 1 == needed
            && filled(row).len() == row.len();
        if !is_trimmed && !self.shape.fits(index, row, needed) {
            return Err(self.shape.misfit(text, index, row));
        }

        let cells = row.iter().skip(start).zip(&self.grid.columns[columns]);
        Ok(cells.filter_map(|(cell, &to)| Some((cell, to?))))
    }
}

/// The error for the first row of the `body` that is longer or shorter than the others make it.
pub(super) fn odd_row(table: &Table, body: &[BodyRow]) -> Option<Error> {
    let shape = shape_of(body);
    let (index, row) =
        body.iter().enumerate().find(|(index, row)| row.len != shape.length(*index))?;
    Some(shape.misfit_of_length(table.text, index, &row.cells, row.len))
}

fn shape_of(body: &[BodyRow]) -> Shape {
    Shape::of(&body.iter().map(|row| row.len).collect::<Vec<_>>())
}
