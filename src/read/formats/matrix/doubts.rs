//! Readings of a matrix that fit, but that an ordinary file of another kind would fit too.

use itertools::Itertools;

use crate::read::options::Format;
use crate::read::table::{
    Diagonal, Grid, MatrixFit, Outline, Rows, Shape, Table, are_consecutive, has_repeat,
    header_misfit, label_of,
};
use crate::read::text::{Cell, filled, text_at};
use crate::read::values::{Reading, counts_up, is_entry, is_figure, is_gap};
use crate::support::{Error, Result, WarningKind, quoted};

/// So many rows are enough to show a triangle that is padded at the wrong end.
const SHIFTED_ROWS: usize = 4;
/// Fewer pairs agree with their mirror image by luck.
const LEAST_MIRRORED_PAIRS: i32 = 3;

/// The `grid` is that of all the rows, where the `fit` has that of the sample.
pub(super) fn of_layout(
    table: &Table,
    fit: &MatrixFit,
    grid: &Grid,
    reading: &Reading,
) -> Result<()> {
    let faults = [lost_heading, corner_twice, label_as_corner];
    if let Some(error) = faults.iter().find_map(|fault| fault(table, fit, grid)) {
        return Err(error);
    }
    let doubts = [
        shifted_triangle,
        no_diagonal,
        figures_as_labels,
        header_as_row,
        figure_on_diagonal,
        misspelt_label,
    ];
    match doubts.iter().find_map(|doubt| doubt(table, fit, grid)) {
        Some(error) => reading.refuse_unless_named(Format::Matrix, error),
        None => Ok(()),
    }
}

fn is_triangle(table: &Table, fit: &MatrixFit) -> bool {
    Shape::of_rows(fit.layout.margins.body(table)).outline != Outline::Full
}

/// A header that has lost a label is a cell short. It may look like one with no corner, but then its
/// first cell is no row's label. Or it leaves one row with no column, where the last column is empty.
fn lost_heading(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let layout = &fit.layout;
    let margins = &layout.margins;
    let header = margins.written_header();
    if !layout.is_by_label {
        return None;
    }

    let first_node = grid.columns.iter().find(|node| node.is_some())?;
    let starts_with_corner = margins.lacks_corner && !grid.rows.contains(first_node);
    let cells = table.sample[margins.title_rows].len() + usize::from(margins.lacks_corner);
    let rows = margins.body(table);
    let one_sided = grid.one_sided_nodes();
    // Every row may end in a separator that the header lacks, so a cell more is not enough.
    let has_column_too_few = rows.iter().all(|row| row.len() == cells + 1)
        && one_sided.iter().any(|&node| grid.rows.contains(&Some(node)))
        && (one_sided.len() == 1 || rows.iter().any(|row| filled(row).len() > cells));
    (starts_with_corner || has_column_too_few).then(|| {
        let help = "a label may be lost; if none is, put a word above the rows' labels";
        header_misfit(table.text, header, header.len() + 1).with_help(help)
    })
}

/// A corner that is there twice would be a node, and would move every label by one column.
fn corner_twice(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let header = &fit.layout.margins.header;
    let first = grid.columns.iter().position(Option::is_some)?;
    let pair = header.get(first.checked_sub(1)?..=first)?;
    (fit.layout.is_by_label && has_repeat(pair) && !grid.rows.contains(&grid.columns[first]))
        .then(|| header_misfit(table.text, header, header.len() - 1))
}

/// Spaces hide an empty corner and an empty diagonal. Every row is then a cell short, and the first
/// label stands in the corner.
fn label_as_corner(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let layout = &fit.layout;
    let first = layout.margins.body(table).first()?;
    let corner = layout.margins.header.get(layout.labels?)?;
    let has_no_column = !grid.columns.contains(&grid.rows[0]);
    (layout.is_by_label && has_no_column && label_of(corner) == layout.label_in(first)).then(|| {
        let message = "expected a cell for each label of the header, found one too few";
        table.error_at(first, message).with_help("write `-` or 0 in each empty cell")
    })
}

/// A spreadsheet saves the short rows of an upper triangle with their empty cells at the end.
fn shifted_triangle(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let rows = fit.layout.margins.body(table).get(..SHIFTED_ROWS)?;
    let first_length = filled(&rows[0]).len();
    let is_shifted = rows.iter().all(|row| row.len() == rows[0].len())
        && (0..).zip(rows).all(|(index, row)| filled(row).len() + index == first_length)
        // The first row may lack its diagonal.
        && first_length + 1 >= grid.columns.len()
        && fit.diagonal != Diagonal::Gaps;
    is_shifted.then(|| {
        let message = "expected each figure in its own column, found that each row has one fewer than the last";
        let help = "if this is an upper triangle, put the empty cells before the figures";
        table.error_at(filled(&rows[1]), message).with_help(help)
    })
}

/// Where no label matches a row to a column, only the figures can show that a table is a matrix. The
/// same holds for a triangle, whose rows could as well end before the diagonal, and for a header that
/// could be a row of figures.
fn no_diagonal(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let MatrixFit { layout, diagonal, .. } = fit;
    let rows = layout.margins.body(table);
    let has_figure_as_corner =
        layout.margins.written_header().first().is_some_and(|first| is_figure(first.text()));
    let is_shown = *diagonal > Diagonal::Other
        || (layout.is_by_label && !is_triangle(table, fit) && !has_figure_as_corner)
        || fit.mirrored_pairs >= LEAST_MIRRORED_PAIRS
        || grid.rows.first() == Some(&Some(1));
    (!is_shown).then(|| {
        let message = "expected a matrix, whose diagonal has zeros, gaps or each row's least figure, found a table with no such diagonal";
        table.error_at(filled(&rows[0]), message)
    })
}

/// A table that has lost its tip or a heading looks like a smaller one, with its first figures as labels.
fn figures_as_labels(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let layout = &fit.layout;
    let rows = layout.margins.body(table);
    let labels: Vec<_> =
        rows.iter().take(grid.rows.len()).map(|row| layout.label_in(row)).collect();
    let are_figures = labels.iter().all(|label| is_figure(label))
        && !are_consecutive(&labels)
        && !counts_up(labels.iter().copied());
    let is_cell_short = is_triangle(table, fit) || layout.margins.lacks_corner;
    (!layout.is_by_label && is_cell_short && are_figures).then(|| {
        let message =
            "expected a clear first column, found numbers that could be labels or latencies";
        table.error_at(filled(&rows[0]), message)
    })
}

/// A header of numbers with one of them twice looks like one more row, but has the other rows' labels.
fn header_as_row(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let margins = &fit.layout.margins;
    let rows = margins.body(table);
    let rows = &rows[..grid.size.min(rows.len())];
    let (first, others) = rows.split_first().filter(|(first, _)| has_repeat(first))?;

    let numbers = first.iter().map(Cell::text).filter(|text| is_figure(text));
    let are_labels = |column: usize| {
        let labels = others.iter().map(|row| row.get(column).map_or("", label_of));
        // The first row of a symmetric matrix is its first column as it stands.
        labels.clone().eq(numbers.clone().dedup().take(others.len()))
            && !(is_entry(first[0].text())
                && labels.eq(first[1..].iter().map(Cell::text).take(others.len())))
    };
    let has_index = counts_up(others.iter().map(|row| row[0].text()));
    let is_header = margins.header.is_empty()
        && grid.size > 3
        && (are_labels(0) || (has_index && are_labels(1)));
    is_header.then(|| {
        let message =
            "expected a row of latencies, found what looks like a header with a label twice";
        table.error_at(filled(first), message)
    })
}

/// Where no label places a row, one figure on a diagonal of gaps shows that its row is out of place.
fn figure_on_diagonal(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let layout = &fit.layout;
    let rows = layout.margins.body(table);
    if layout.is_by_label || grid.size < 3 || grid.rows[0] != Some(0) {
        return None;
    }

    let is_upper = rows.get(1)?.len() < rows[0].len();
    let own_cells = rows.iter().zip(&grid.rows).filter_map(|(row, &node)| {
        row.get(layout.lead() + if is_upper { 0 } else { node? as usize })
    });
    let figure = own_cells.filter(|cell| !is_gap(cell.text())).exactly_one().ok()?;
    let expected = "a zero or a gap on the diagonal, as the other rows have";
    Some(Error::expected(expected, quoted(figure.text())).at(table.text, figure.span.clone()))
}

/// One host under two spellings would be planned for twice.
fn misspelt_label(table: &Table, fit: &MatrixFit, grid: &Grid) -> Option<Error> {
    let layout = &fit.layout;
    let &[of_row, of_column] = &grid.one_sided_nodes()[..] else { return None };
    let row = grid.rows.iter().position(|&node| node == Some(of_row))?;
    let column = grid.columns.iter().position(|&node| node == Some(of_column))?;
    let own_cell = text_at(layout.margins.body(table).get(row)?, column);
    let is_on_diagonal = column == layout.lead() + row && grid.size > 3;
    (layout.is_by_label && is_on_diagonal && is_gap(own_cell)).then(|| {
        let [wanted, found] = [of_column, of_row].map(|node| &grid.names[node as usize]);
        let expected = format!("the label {}, as this row's column has", quoted(label_of(wanted)));
        Error::expected(expected, quoted(label_of(found)))
            .at(table.text, found.span.clone())
            .with_help("spell the two alike if they are one node")
    })
}

/// Reads the `rest` below the matrix. Figures there may be the matrix's own, unless it is whole without them.
pub(super) fn of_rest(
    table: &Table,
    fit: &MatrixFit,
    grid: &Grid,
    rest: &mut Rows,
    reading: &mut Reading,
) -> Result<()> {
    let mut row = Vec::new();
    if !rest.next_into(&mut row)? {
        return Ok(());
    }
    let line = table.line_of(&row);
    let break_in_table = table.error_at(
        filled(&row),
        "expected the matrix's next row, found other words, and more figures below them",
    );

    // The top of a triangle is a triangle too, so only a header shows that it is whole.
    let is_whole = match fit.layout.is_by_label {
        true => grid.one_sided_nodes().is_empty(),
        false => !fit.layout.margins.header.is_empty() || !is_triangle(table, fit),
    };
    while !is_whole && rest.next_into(&mut row)? {
        if row.iter().skip(1).any(|cell| is_figure(cell.text())) {
            let help = "take out this line, or else the figures below it";
            reading.refuse_unless_named(Format::Matrix, break_in_table.with_help(help))?;
            break;
        }
    }
    let message = format!("read only the first table, and nothing from line {line} on");
    reading.warn(WarningKind::Skipped, message);
    Ok(())
}
