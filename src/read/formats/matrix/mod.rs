//! A matrix: rows are senders and columns are receivers.

mod accounts;
pub(crate) mod quick;
mod triangle;

use triangle::{SHIFT_ROWS, Triangle, are_shifted_left};

use crate::model::{NetworkBuilder, NodeId};
use crate::read::table::{Grid, MatrixFit, Rows, Table, check_width, label_of, not_square};
use crate::read::text::{Cell, filled};
use crate::read::values::Reading;
use crate::support::{Error, Result, Stage, WarningKind, counted, quoted};

pub(crate) fn read(table: &Table, fit: &MatrixFit, reading: &mut Reading) -> Result<()> {
    let layout = &fit.layout;
    let (body, _) = layout.body(table, true)?;
    let grid = Grid::new(layout, &body, true).ok_or_else(|| not_square(table))?;
    add_nodes(table.text, &grid.names, grid.size, &mut reading.builder)?;
    accounts::of_margins(table, fit, reading);
    accounts::of_grid(&grid, layout.is_by_label, reading);
    let mut rows = layout.rows(table);
    read_entries(table, &grid, &mut rows, reading)?;

    let mut rest = rows.keeping_empty(usize::MAX);
    let mut row = Vec::new();
    if rest.next_into(&mut row)? {
        let message =
            format!("read only the first table, and nothing from line {} on", table.line_of(&row));
        reading.warn(WarningKind::Skipped, message);
    }
    table.warn_of_comments(&rest.into_comments(), &mut reading.warnings);
    Ok(())
}

/// Adds a node for each of the `names`, or else `size` nodes that are numbered from 0.
fn add_nodes(text: &str, names: &[Cell], size: usize, builder: &mut NetworkBuilder) -> Result<()> {
    for (node, label) in (0 as NodeId..).zip(names) {
        let message = match label_of(label) {
            "" => "expected a label, found nothing".to_owned(),
            name if builder.add_node(name) == node => continue,
            name => format!("expected a new label, found {} again", quoted(name)),
        };
        return Err(Error::input(message).at(text, label.span.clone()));
    }
    for node in names.len()..size {
        builder.add_node(&node.to_string());
    }
    Ok(())
}

fn read_entries(table: &Table, grid: &Grid, rows: &mut Rows, reading: &mut Reading) -> Result<()> {
    let first_entry = grid.columns.iter().position(Option::is_some).unwrap_or(0);
    let columns = &grid.columns[first_entry..];
    let width = columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let mut triangle =
        if grid.rows.first() == Some(&Some(1)) { Triangle::Lower } else { Triangle::Unknown };
    let mut row = Vec::new();
    let mut first_lengths = Vec::new();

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
            let help = "write `-` where there is no measurement";
            return Err(table.error_at(&row, message).with_help(help));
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
        reading.warn(WarningKind::Choice, message);
    }
    Ok(())
}
