//! Giving a node to each row and each column of a matrix, and accounting for those that get none.

use std::collections::{HashMap, HashSet};

use super::label_of;
use super::labelled::{Labelled, key_of, repeats_header};
use super::positional::{Names, Positional, RowPlaces};
use crate::model::network::{NetworkBuilder, NodeId};
use crate::read::table::diagonal::Diagonal;
use crate::read::table::{Rows, Table, is_total};
use crate::read::text::cell::{Cell, filled, text_at};
use crate::read::values::figures::{counts_up, is_entry, is_figure, is_gap};
use crate::read::values::heading::is_default_name;
use crate::read::values::reading::Reading;
use crate::support::error::Error;
use crate::support::text::{counted, first_few, loosely, quoted};
use crate::support::warning::{Warning, WarningKind};

/// These may be totals or nodes, and the data must tell which.
const MAYBE_TOTALS: [&str; 5] = ["all", "min", "max", "std", "count"];

/// The node of each row and of each cell of a row. A label, a note or a total has none.
pub(super) struct Grid {
    pub rows: Vec<Option<NodeId>>,
    pub columns: Vec<Option<NodeId>>,
}

impl Grid {
    pub fn by_position(
        table: &Table,
        layout: &Positional,
        reading: &mut Reading,
    ) -> Result<Grid, Error> {
        let header =
            if layout.has_header { filled(&table.sample[layout.first_row - 1]) } else { &[] };
        let (corner, labels) = header.split_at(header.len().saturating_sub(layout.size));
        if let Some(corner) = corner.last() {
            reading.figures.note_heading(corner.text(), &corner.span);
        }
        let builder = &mut reading.builder;
        match layout.names {
            Names::Positions => {
                for node in 0..layout.size {
                    builder.add_node(&node.to_string());
                }
            }
            Names::Header => {
                for label in labels {
                    add_new_label(table, label, builder)?;
                }
            }
            Names::RowLabels => {
                let (mut rows, mut row) = (layout.rows_in(table), Vec::new());
                while builder.node_count() < layout.size && rows.next_into(&mut row)? {
                    add_new_label(table, label_in(table, &row, layout.lead - 1)?, builder)?;
                }
            }
        }

        let title_rows =
            layout.first_row - usize::from(layout.has_header) - usize::from(layout.has_size_line);
        table.warn_of_title(title_rows, layout.has_header, &mut reading.warnings);
        if let Some(message) = guess_made(table, layout, labels) {
            reading.warnings.push(Warning::new(WarningKind::Choice, message));
        }
        let node = |index| Some(index as NodeId);
        let columns =
            std::iter::repeat_n(None, layout.lead).chain((0..layout.size).map(node)).collect();
        Ok(Grid { rows: layout.row_nodes().map(node).collect(), columns })
    }

    pub fn by_label(
        table: &Table,
        layout: &Labelled,
        reading: &mut Reading,
    ) -> Result<Grid, Error> {
        let mut header = vec![Cell::empty_at(0); usize::from(layout.lacks_corner)];
        header.extend_from_slice(filled(&table.sample[layout.header]));
        header.resize(header.len().max(layout.labels + 1), Cell::empty_at(0));
        let mut matcher = Matcher {
            table,
            layout,
            header: &header,
            builder: &mut reading.builder,
            totals: Vec::new(),
            respelled: Vec::new(),
            unused: Vec::new(),
        };
        let rows = matcher.name_rows(table.rows_from(layout.first_row))?;
        let columns = matcher.match_columns()?;
        let grid = Grid { rows, columns };

        table.warn_of_title(layout.header, true, &mut reading.warnings);
        matcher.warn(&grid, &mut reading.warnings);
        note_headings(table, layout, &header[layout.labels], reading);
        Ok(grid)
    }
}

/// Notes what the headings say of the figures.
pub(super) fn note_headings(
    table: &Table,
    layout: &Labelled,
    corner: &Cell,
    reading: &mut Reading,
) {
    // pandas puts the name of the figures in a row above, and the corner holds it otherwise.
    let above = layout.header.checked_sub(1).map(|above| filled(&table.sample[above]));
    let repeated = above
        .and_then(|row| row.last().filter(|last| row.len() > 2 && last.text() == row[1].text()));
    for heading in repeated.into_iter().chain([corner]) {
        reading.figures.note_heading(heading.text(), &heading.span);
    }
}

/// What was guessed in taking this layout, unless it is certain.
fn guess_made(table: &Table, layout: &Positional, labels: &[Cell]) -> Option<String> {
    let first_row = &table.sample[layout.first_row];
    let has_numbered_rows = layout.lead == 1 && is_figure(label_of(&first_row[0]));
    let has_word_header = !labels.iter().all(|label| is_default_name(label.text()));
    Some(if layout.rows == RowPlaces::AllButFirst {
        "took the rows as a triangle with no diagonal, so node 0 has no row of its own".to_owned()
    } else if layout.has_header
        && layout.lead == 0
        && labels.iter().all(|label| is_figure(label.text()))
    {
        format!(
            "took the numbers on line {} as labels, and not as latencies",
            table.line_of(labels)
        )
    } else if layout.names == Names::Positions && layout.diagonal == Diagonal::Other {
        "took the table as a matrix with no labels, though its diagonal is not zero".to_owned()
    } else if has_numbered_rows && !layout.has_header {
        "took the numbers in the first column as labels, and not as latencies".to_owned()
    } else if layout.has_header
        && layout.names == Names::RowLabels
        && (has_word_header || has_numbered_rows)
    {
        "the rows and the columns have different labels, so they were matched by position"
            .to_owned()
    } else {
        return None;
    })
}

struct Matcher<'m, 'a> {
    table: &'m Table<'a>,
    layout: &'m Labelled,
    /// One cell above each cell of a row.
    header: &'m [Cell<'a>],
    builder: &'m mut NetworkBuilder,
    totals: Vec<String>,
    respelled: Vec<String>,
    unused: Vec<String>,
}

impl Matcher<'_, '_> {
    /// Adds the rows' nodes, as far as the end of the first table.
    fn name_rows(&mut self, mut rows: Rows) -> Result<Vec<Option<NodeId>>, Error> {
        let own_header = &self.table.sample[self.layout.header];
        let columns: HashMap<_, _> =
            self.header.iter().map(|label| key_of(label_of(label))).zip(0..).collect();
        let (mut nodes, mut row) = (Vec::new(), Vec::new());
        while rows.next_into(&mut row)? && !repeats_header(own_header, &row) {
            let name = row.get(self.layout.labels).map_or("", label_of);
            let own_column = columns.get(&key_of(name)).copied();
            if own_column.is_none() && nodes.len() > 1 && is_note(&row, self.header.len()) {
                break;
            }
            let is_last_column = own_column == Some(self.header.len() - 1);
            let has_own_figure =
                own_column.is_none_or(|column| is_last_column && !is_gap(text_at(&row, column)));
            if is_total(name) || (may_be_total(name) && has_own_figure) {
                self.totals.push(name.to_owned());
                nodes.push(None);
            } else {
                let label = label_in(self.table, &row, self.layout.labels)?;
                nodes.push(Some(add_new_label(self.table, label, self.builder)?));
            }
        }
        Ok(nodes)
    }

    fn match_columns(&mut self) -> Result<Vec<Option<NodeId>>, Error> {
        // Rows that no column names exactly, by their loose spelling, unless two share it.
        let exact: HashSet<_> =
            self.header.iter().filter_map(|label| self.builder.find(label_of(label))).collect();
        let mut unmatched: HashMap<String, Option<NodeId>> = HashMap::new();
        for node in (0..self.builder.node_count() as NodeId).filter(|node| !exact.contains(node)) {
            let key = key_of(self.builder.name(node));
            unmatched.entry(key).and_modify(|shared| *shared = None).or_insert(Some(node));
        }

        let (mut columns, mut has_column) = (Vec::new(), HashSet::new());
        for (column, label) in self.header.iter().enumerate() {
            let name = label_of(label);
            let node = if column == self.layout.labels {
                None
            } else if let Some(node) = self.builder.find(name) {
                Some(node)
            } else if let Some(Some(node)) = unmatched.remove(&key_of(name)) {
                self.respelled.push(format!(
                    "{} to {}",
                    quoted(name),
                    quoted(self.builder.name(node))
                ));
                Some(node)
            } else {
                self.column_with_no_row(column, label, has_column.is_empty())?
            };
            if node.is_some_and(|node| !has_column.insert(node)) {
                return Err(repeated_label(self.table, label));
            }
            columns.push(node);
        }
        Ok(columns)
    }

    /// Such a column is a total, an index or a note, or else a node that sends nothing.
    fn column_with_no_row(
        &mut self,
        column: usize,
        label: &Cell,
        is_leading: bool,
    ) -> Result<Option<NodeId>, Error> {
        let name = label_of(label);
        let cells = || {
            self.table.sample[self.layout.first_row..]
                .iter()
                .take(self.builder.node_count())
                .map(|row| text_at(row, column))
        };
        let has_figures = cells().any(is_figure);
        let is_before_labels = is_leading && column < self.layout.labels;
        if is_total(name) || may_be_total(name) {
            self.totals.push(name.to_owned());
        } else if name.is_empty() && (!has_figures || (is_before_labels && counts_up(cells()))) {
            // An empty column or an unnamed index is certainly no node.
        } else if (!has_figures && !cells().all(is_entry))
            || (is_before_labels && (name.is_empty() || counts_up(cells())))
        {
            self.unused.push(if name.is_empty() {
                format!("column {}", column + 1)
            } else {
                quoted(name)
            });
        } else {
            return add_new_label(self.table, label, self.builder).map(Some);
        }
        Ok(None)
    }

    fn warn(mut self, grid: &Grid, warnings: &mut Vec<Warning>) {
        let [rows, columns] =
            [&grid.rows, &grid.columns].map(|nodes| nodes.iter().flatten().collect::<HashSet<_>>());
        let one_sided = (0..self.builder.node_count() as NodeId)
            .filter(|node| !rows.contains(node) || !columns.contains(node));
        let one_sided = one_sided.map(|node| quoted(self.builder.name(node))).collect();
        self.totals.sort_unstable();
        self.totals.dedup();
        let totals = self.totals.iter().map(|label| quoted(label)).collect();
        for (kind, items, start, noun, end) in [
            (
                WarningKind::Names,
                self.respelled,
                "matched",
                "column",
                " to rows that are spelled differently",
            ),
            (WarningKind::Skipped, self.unused, "ignored", "column", " with no latencies"),
            (WarningKind::Skipped, totals, "took", "label", " for totals, and not for nodes"),
            (
                WarningKind::Names,
                one_sided,
                "the matrix has only a row or only a column for",
                "node",
                "",
            ),
        ] {
            if let count @ 1.. = items.len() {
                let message =
                    format!("{start} {}{end}: {}", counted(count, noun), first_few(items, count));
                warnings.push(Warning::new(kind, message));
            }
        }
    }
}

pub(super) fn may_be_total(label: &str) -> bool {
    label.len() < 8 && MAYBE_TOTALS.contains(&&*loosely(label))
}

/// Whether a row is text below the matrix: it is short or has several words, and few figures.
fn is_note(row: &[Cell], width: usize) -> bool {
    let cells = filled(row).get(1..).unwrap_or_default();
    let words = cells.iter().filter(|cell| !is_entry(cell.text())).count();
    (cells.is_empty() && row.len() < width)
        || (2 * words > cells.len() && (words > 1 || row.len() < width))
}

fn label_in<'r, 'a>(
    table: &Table,
    row: &'r [Cell<'a>],
    column: usize,
) -> Result<&'r Cell<'a>, Error> {
    row.get(column).ok_or_else(|| table.error_at(row, "expected a label in this row, found none"))
}

fn add_new_label(
    table: &Table,
    label: &Cell,
    builder: &mut NetworkBuilder,
) -> Result<NodeId, Error> {
    if label_of(label).is_empty() {
        return Err(
            Error::input("expected a label, found nothing").at(table.text, label.span.clone())
        );
    }
    let new_node = builder.node_count() as NodeId;
    if builder.add_node(label_of(label)) != new_node {
        return Err(repeated_label(table, label));
    }
    Ok(new_node)
}

fn repeated_label(table: &Table, label: &Cell) -> Error {
    Error::input(format!("expected a new label, found {} again", quoted(label.text())))
        .at(table.text, label.span.clone())
}
