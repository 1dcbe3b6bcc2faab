//! A frame that is a matrix.

use std::collections::HashMap;

use super::frame::Frame;
use super::provenance::Provenance;
use super::sheet::Sheet;
use crate::model::NodeId;
use crate::read::formats::matrix;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{
    BodyRow, Grid, MOST_JUDGED, MatrixFit, Table, is_word_for_total, not_square,
};
use crate::read::text::{Cell, filled, text_at};
use crate::read::values::{Reading, is_gap};
use crate::support::{Error, Result, quoted};

/// Where one node of a matrix stands in the frame.
#[derive(Clone, Debug, Default)]
pub struct MatrixNode {
    /// The row of its figures as a sender.
    pub row: Option<usize>,
    /// The column of its figures as a receiver.
    pub column: Option<usize>,
    /// The column in which its row has its label. With none, its label is its column's heading.
    pub label_column: Option<usize>,
}

/// The `sample` and its `table` have the first rows of the `frame`, without the columns that are `skipped`.
pub(super) fn read<F: Frame>(
    frame: &F,
    sample: &Sheet,
    table: Table,
    fit: &MatrixFit,
    skipped: usize,
    options: &ReadOptions,
) -> Result<(Vec<MatrixNode>, Provenance), F::Error> {
    let layout = &fit.layout;
    let mut sheet = sample.clone();
    let labels = layout.labels.map(|column| column + skipped);
    for row in rows_past_sample(frame, sample.rows().len() - 1, labels)? {
        sheet.add_row(row.get(skipped..).unwrap_or_default());
    }

    let table = &table.within(sheet.text());
    let width = table.sample[0].len();
    let body_row = |cells: Vec<_>| {
        let filled = if cells.len() == width { filled(&cells).len() } else { width };
        BodyRow { cells, len: width, filled }
    };
    let body: Vec<_> = sheet.rows().skip(1).map(body_row).collect();
    let grid = Grid::new(layout, &body, true).ok_or_else(|| not_square(table))?;

    if options.format.is_none() && layout.is_by_label {
        refuse_margins(&grid, &body)?;
    }

    // The doubts on a matrix are about slips in typing, and nobody typed a pivot table.
    let format = if frame.is_pivoted() { Some(Format::Matrix) } else { options.format };
    let options = ReadOptions { format, ..options.clone() };
    let mut reading = Reading::new(sheet.text(), &options, Vec::new());
    matrix::vet(table, fit, &grid, &mut reading)?;

    let corner = layout.labels.map_or("", |column| text_at(&layout.margins.header, column));
    let provenance = Provenance {
        is_table: true,
        heading: if frame.title().is_empty() { corner } else { frame.title() }.to_owned(),
        warnings: reading.warnings,
        ..Provenance::default()
    };
    Ok((nodes_of(&grid, &sheet, skipped), provenance))
}

/// Each row from the `first` on, with just enough cells to give its label and to show whether it is a total.
fn rows_past_sample<F: Frame>(
    frame: &F,
    first: usize,
    label_column: Option<usize>,
) -> Result<Vec<Vec<String>>, F::Error> {
    let (headings, row_count) = (frame.headings(), frame.row_count());
    let Some(labels) = label_column else { return Ok(vec![Vec::new(); row_count - first]) };

    // If the last row has a column of its own, that column shows whether the two are totals.
    let mut rows = frame.cells(first..row_count, labels + 1)?;
    if rows.last().is_some_and(|last| !headings.contains(&last[labels])) {
        rows = frame.cells(first..row_count, headings.len().min(labels + 1 + MOST_JUDGED))?;
    }

    for (index, row) in (first..).zip(&mut rows) {
        if is_word_for_total(&row[labels]) || index + 1 == row_count {
            *row = frame.cells(index..index + 1, headings.len())?.concat();
        }
    }
    Ok(rows)
}

fn nodes_of(grid: &Grid, sheet: &Sheet, skipped: usize) -> Vec<MatrixNode> {
    let mut nodes = vec![MatrixNode::default(); grid.size];
    let placed = |lines: &[Option<NodeId>]| {
        let lines = lines.iter().enumerate();
        lines.filter_map(|(line, &node)| Some((line, node? as usize))).collect::<Vec<_>>()
    };
    for (row, node) in placed(&grid.rows) {
        nodes[node].row = Some(row);
    }
    for (column, node) in placed(&grid.columns) {
        nodes[node].column = Some(column + skipped);
    }
    for (node, name) in nodes.iter_mut().zip(&grid.names) {
        let (line, column) = sheet.position_of(name);
        node.label_column = (line > 0).then_some(column + skipped);
    }
    nodes
}

/// Refuses a last node that alone has a figure on the diagonal, as margins under any name have.
fn refuse_margins(grid: &Grid, body: &[BodyRow]) -> Result<()> {
    let column_of: HashMap<_, _> = grid.columns.iter().copied().zip(0..).collect();
    let own_cells = body.iter().zip(&grid.rows).filter(|(_, node)| node.is_some());
    let mut figures = own_cells.filter_map(|(row, node)| {
        let own = text_at(&row.cells, *column_of.get(node)?);
        (!is_gap(own)).then_some(*node)
    });

    match figures.next() {
        Some(first @ Some(node))
            if grid.size > 2
                && [&grid.rows, &grid.columns].iter().all(|lines| lines.last() == Some(&first)) =>
        {
            let name = grid.names.get(node as usize).map_or("", Cell::text);
            let found = format!("that {} alone has a figure there, as a total would", quoted(name));
            Err(Error::expected("nothing on the diagonal", found)
                .with_help("drop its row and its column; `--from matrix` takes it for a node"))
        }
        _ => Ok(()),
    }
}
