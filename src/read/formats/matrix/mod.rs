//! A matrix: rows are senders and columns are receivers.

mod accounts;
mod doubts;
pub(crate) mod quick;
mod rows;

use rows::{RowShape, odd_row};

use crate::model::{NetworkBuilder, NodeId};
use crate::read::table::{Grid, MatrixFit, Table, label_of, not_square};
use crate::read::text::Cell;
use crate::read::values::{Reading, check_name};
use crate::support::{Error, Result, Stage, quoted};

pub(crate) fn read(table: &Table, fit: &MatrixFit, reading: &mut Reading) -> Result<()> {
    let layout = &fit.layout;
    let (body, _) = layout.body(table, true)?;
    let grid = Grid::new(layout, &body, true)
        .ok_or_else(|| odd_row(table, &body).unwrap_or_else(|| not_square(table)))?;
    let shape = RowShape::of(table, fit, &grid, &body)?;

    // Each row's shape is checked first, as a lost cell may have moved a figure among the labels.
    let mut rows = layout.rows(table);
    let mut row = Vec::new();
    let named = add_nodes(table.text, &grid.names, grid.size, &mut reading.builder);
    for (index, &from) in grid.rows.iter().enumerate() {
        reading.watch().report(Stage::Reading, index, grid.rows.len());
        rows.next_into(&mut row)?;
        let Some(from) = from else { continue };
        for (cell, to) in shape.entries(table.text, index, &row, from)?.filter(|_| named.is_ok()) {
            reading.add_entry([from, to], cell)?;
        }
        reading.builder.check_size()?;
    }
    named?;

    account_for(table, fit, &grid, reading)?;
    let mut rest = rows.keeping_empty(usize::MAX);
    doubts::of_rest(table, fit, &grid, &mut rest, reading)?;
    table.warn_of_comments(&rest.into_comments(), &mut reading.warnings);
    Ok(())
}

/// Does all that [`read`] does with the labels, and reads no figure.
pub(crate) fn vet(
    table: &Table,
    fit: &MatrixFit,
    grid: &Grid,
    reading: &mut Reading,
) -> Result<()> {
    add_nodes(table.text, &grid.names, grid.size, &mut reading.builder)?;
    account_for(table, fit, grid, reading)
}

/// Refuses a doubtful layout, and warns of what a sound one guessed or left out.
fn account_for(table: &Table, fit: &MatrixFit, grid: &Grid, reading: &mut Reading) -> Result<()> {
    doubts::of_layout(table, fit, grid, reading)?;
    accounts::of_margins(table, fit, reading);
    accounts::of_grid(grid, fit.layout.is_by_label, reading);
    Ok(())
}

/// Adds a node for each of the `names`, or else `size` nodes that are numbered from 0.
fn add_nodes(text: &str, names: &[Cell], size: usize, builder: &mut NetworkBuilder) -> Result<()> {
    for (node, label) in (0 as NodeId..).zip(names) {
        check_name(text, label)
            .map_err(|error| error.with_help("if this is a node, give it another name"))?;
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
