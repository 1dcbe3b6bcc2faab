//! A matrix: rows are senders and columns are receivers.

mod grid;
mod labelled;
mod positional;
pub(in crate::read) mod quick;
mod triangle;

use std::cmp::Reverse;

use crate::read::table::diagonal::Diagonal;
use grid::Grid;
use labelled::Labelled;
use positional::Positional;
use triangle::{SHIFT_ROWS, Triangle, are_shifted_left};

use crate::read::table::choice::Evidence;
use crate::read::table::{Rows, Table, check_width};
use crate::read::text::cell::{Cell, filled};
use crate::read::values::figures::is_figure;
use crate::read::values::reading::Reading;
use crate::support::error::Error;
use crate::support::text::counted;
use crate::support::warning::{Warning, WarningKind};
use crate::support::watch::Stage;

#[derive(Clone, Copy)]
pub(in crate::read) enum MatrixLayout {
    Labelled(Labelled),
    Positional(Positional),
}

impl MatrixLayout {
    /// The best layout of a table that may be something else, if it could be a matrix.
    pub fn find(table: &Table) -> Result<Option<(Evidence, MatrixLayout)>, Error> {
        let best = |layouts: Vec<(Evidence, MatrixLayout)>| {
            layouts.into_iter().min_by_key(|&(evidence, _)| Reverse(evidence))
        };
        let labelled = best(labelled::find(table)?);
        if labelled.is_some_and(|(evidence, _)| evidence == Evidence::Labels) {
            return Ok(labelled);
        }
        // Labels that match only in part give way to a square that has a diagonal.
        let positional = best(positional::find(table)?);
        let has_diagonal = positional.is_some_and(|(evidence, _)| evidence == Evidence::Diagonal);
        Ok(if has_diagonal {
            positional
        } else {
            best(labelled.into_iter().chain(positional).collect())
        })
    }

    /// The layout of a table that is known to be a matrix.
    pub fn assuming(table: &Table) -> Result<MatrixLayout, Error> {
        if let Some((_, layout)) = MatrixLayout::find(table)? {
            return Ok(layout);
        }
        let figures_in = |row: &[Cell]| row.iter().filter(|cell| is_figure(cell.text())).count();
        let rows: Vec<_> = table.sample.iter().filter(|row| figures_in(row) > 0).collect();
        let most = rows.iter().map(|row| figures_in(row)).max().unwrap_or(0);
        let at_least = if table.is_complete { "" } else { "at least " };
        let found = format!(
            "{at_least}{} with up to {}",
            counted(rows.len(), "row"),
            counted(most, "figure")
        );
        let message = format!("expected a square matrix, or labels that match, found {found}");
        Err(table.fault.clone().unwrap_or_else(|| {
            table.error_at(rows.first().map_or(&[], |row| filled(row)), message)
        }))
    }

    /// Whether it is so surely a matrix that it is not a damaged contest file.
    pub fn is_unmistakable(&self) -> bool {
        match self {
            MatrixLayout::Labelled(_) => false,
            MatrixLayout::Positional(layout) if layout.has_size_line => {
                layout.diagonal > Diagonal::Other
            }
            MatrixLayout::Positional(layout) => {
                layout.diagonal == Diagonal::Gaps
                    && layout.first_row == 0
                    && layout.rows != positional::RowPlaces::AllButFirst
                    && layout.size > 2
            }
        }
    }
}

/// A label without the colon that some programs put after it. An IPv6 address keeps its own.
fn label_of<'c>(cell: &'c Cell) -> &'c str {
    let text = cell.text();
    text.strip_suffix(':')
        .filter(|name| !name.is_empty() && !name.ends_with(':'))
        .map_or(text, str::trim_end)
}

pub(in crate::read) fn read(
    table: &Table,
    layout: &MatrixLayout,
    reading: &mut Reading,
) -> Result<(), Error> {
    let (grid, mut rows) = match layout {
        MatrixLayout::Labelled(layout) => {
            (Grid::by_label(table, layout, reading)?, table.rows_from(layout.first_row))
        }
        MatrixLayout::Positional(layout) => {
            (Grid::by_position(table, layout, reading)?, layout.rows_in(table))
        }
    };
    read_entries(table, &grid, &mut rows, reading)?;

    let (mut rest, mut row) = (rows.keeping_empty(usize::MAX), Vec::new());
    if rest.next_into(&mut row)? {
        let message =
            format!("read only the first table, and nothing from line {} on", table.line_of(&row));
        reading.warnings.push(Warning::new(WarningKind::Skipped, message));
    }
    table.warn_of_comments(&rest.into_comments(), &mut reading.warnings);
    Ok(())
}

fn read_entries(
    table: &Table,
    grid: &Grid,
    rows: &mut Rows,
    reading: &mut Reading,
) -> Result<(), Error> {
    let first_entry = grid.columns.iter().position(Option::is_some).unwrap_or(0);
    let columns = &grid.columns[first_entry..];
    let width = columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let mut triangle =
        if grid.rows.first() == Some(&Some(1)) { Triangle::Lower } else { Triangle::Unknown };
    let (mut row, mut first_lengths) = (Vec::new(), Vec::new());
    for (index, &from) in grid.rows.iter().enumerate() {
        reading.watch().report(Stage::Reading, index, grid.rows.len());
        rows.next_into(&mut row)?;
        let Some(from) = from else { continue };
        check_width(table.text, &row, grid.columns.len())?;
        let entries = row.get(first_entry..).unwrap_or_default();
        if first_lengths.len() < SHIFT_ROWS {
            first_lengths.push(filled(entries).len());
        }
        let diagonal = columns.iter().position(|&to| to == Some(from));
        let Some(first_column) = triangle.first_column(entries, diagonal, width) else {
            let expected = match triangle {
                Triangle::Unknown => counted(width, "figure"),
                _ => "a triangle's next row, as the rows above are short".to_owned(),
            };
            let message = format!("expected {expected}, found a row of {}", entries.len());
            return Err(table
                .error_at(&row, message)
                .with_help("write `-` where there is no measurement"));
        };
        for (cell, &to) in entries.iter().zip(&columns[first_column..]) {
            if let Some(to) = to {
                reading.add_entry([from, to], cell)?;
            }
        }
        reading.builder.check_size()?;
    }
    if triangle == Triangle::Unknown && are_shifted_left(&first_lengths, width) {
        let message = "each row has one figure fewer than the last, and was read from the first \
                       column; if this is an upper triangle, put the empty cells before the figures";
        reading.warnings.push(Warning::new(WarningKind::Choice, message));
    }
    Ok(())
}
