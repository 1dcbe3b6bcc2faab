//! Warnings for whatever a matrix's reading guessed, or gave no node.

use crate::read::table::{Grid, MatrixFit, Table, label_of};
use crate::read::text::filled;
use crate::read::values::{Reading, is_default_name, is_figure};
use crate::support::{WarningKind, counted, first_few, quoted};

/// Speaks of the title and of any guess, and notes what the headings say of the figures.
pub(super) fn of_margins(table: &Table, fit: &MatrixFit, reading: &mut Reading) {
    let layout = &fit.layout;
    let margins = &layout.margins;
    let is_size_right = !margins.sizes.is_empty() && !layout.is_by_label;
    margins.warn_of_title(table, is_size_right, &mut reading.warnings);
    if let Some(message) = guess_made(table, fit) {
        reading.warn(WarningKind::Choice, message);
    }

    // pandas puts the name of the figures in a row above, and the corner holds it otherwise.
    let above = margins.title_rows.checked_sub(1).map(|above| filled(&table.sample[above]));
    let repeated = above
        .and_then(|row| row.last().filter(|last| row.len() > 2 && last.text() == row[1].text()));
    for heading in
        repeated.into_iter().chain(layout.labels.and_then(|column| margins.header.get(column)))
    {
        reading.figures.note_heading(heading.text(), &heading.span);
    }
}

/// What was guessed in matching rows to columns by position, unless it is certain.
fn guess_made(table: &Table, fit: &MatrixFit) -> Option<String> {
    let MatrixFit { layout, grid, .. } = fit;
    let header = layout.margins.header.get(layout.lead()..).unwrap_or_default();
    let has_numbered_rows = is_figure(layout.label_in(&layout.margins.body(table)[0]));
    let has_word_header = !header.iter().all(|label| is_default_name(label.text()));
    let message = match (layout.labels, header) {
        _ if layout.is_by_label => return None,
        _ if grid.rows.first() == Some(&Some(1)) => {
            "took the rows as a triangle with no diagonal, so node 0 has no row of its own"
        }
        (None, [_, ..]) if header.iter().all(|label| is_figure(label.text())) => {
            return Some(format!(
                "took the numbers on line {} as labels, and not as latencies",
                table.line_of(header)
            ));
        }
        (Some(_), []) if has_numbered_rows => {
            "took the numbers in the first column as labels, and not as latencies"
        }
        (Some(_), [first, ..])
            if has_word_header != has_numbered_rows
                && (has_word_header || is_figure(label_of(first))) =>
        {
            "the rows and the columns have different labels, so they were matched by position"
        }
        _ => return None,
    };
    Some(message.to_owned())
}

/// Speaks of the rows and columns that are not simply a node's.
pub(super) fn of_grid(grid: &Grid, is_by_label: bool, reading: &mut Reading) {
    let one_sided = if is_by_label { grid.one_sided_nodes() } else { Vec::new() };
    let one_sided = one_sided.into_iter().map(|node| quoted(reading.builder.name(node))).collect();

    let mut warn = |kind, items: &Vec<String>, start: &str, noun: &str, end: &str| {
        if !items.is_empty() {
            let count = counted(items.len(), noun);
            reading.warn(kind, format!("{start} {count}{end}: {}", first_few(items)));
        }
    };
    let (names, skipped) = (WarningKind::Names, WarningKind::Skipped);
    warn(names, &grid.respelled, "matched", "column", " to rows that are spelled differently");
    warn(skipped, &grid.unused, "ignored", "column", " with no latencies");
    warn(skipped, &grid.totals, "took", "label", " for totals, and not for nodes");
    warn(names, &one_sided, "the matrix has only a row or only a column for", "node", "");
}
