//! One way to read a table as a matrix: the node of each row and of each column.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::diagonal::{Diagonal, MOST_JUDGED};
use super::margins::Margins;
use super::totals::{Lines, is_word_for_total};
use super::{Rows, Table};
use crate::model::{NodeId, canonical};
use crate::read::text::{Cell, filled, text_at};
use crate::read::values::{counts_up, is_entry, is_figure, is_gap, is_like_figure};
use crate::support::{Result, loosely, quoted};

#[derive(Clone)]
pub(crate) struct MatrixLayout<'a> {
    pub margins: Margins<'a>,
    /// The column of row labels.
    pub labels: Option<usize>,
    /// Whether rows and columns are matched by their labels, and not by their positions.
    pub is_by_label: bool,
    /// An empty row with this many cells is a node's.
    pub empty_width: usize,
}

/// A row of the body. Past the sample only its first cells are kept, as a matrix may be vast.
pub(crate) struct BodyRow<'a> {
    pub cells: Vec<Cell<'a>>,
    pub len: usize,
    pub filled: usize,
}

impl<'a> MatrixLayout<'a> {
    /// The cells before a row's first entry, where the labels come first.
    pub fn lead(&self) -> usize {
        self.labels.map_or(0, |column| column + 1)
    }

    pub fn rows<'t>(&self, table: &'t Table<'a>) -> Rows<'t, 'a> {
        table.rows_from(self.margins.first_row).keeping_empty(self.empty_width)
    }

    /// The rows as far as a note or a second table, and whether they get there. Only the sampled
    /// rows are read, unless it `reads_all`.
    pub fn body(&self, table: &Table<'a>, reads_all: bool) -> Result<(Vec<BodyRow<'a>>, bool)> {
        let mut rows = self.rows(table);
        let mut row = Vec::new();
        let mut body = Vec::new();
        let sampled = self.margins.body(table).len();
        while reads_all || table.is_complete || body.len() < sampled {
            if !rows.next_into(&mut row)?
                || self.margins.is_repeated_by(&row)
                || (body.len() > 1 && self.is_note(&row, &body))
            {
                return Ok((body, true));
            }
            let is_kept_whole = body.len() < sampled || is_word_for_total(self.label_in(&row));
            let kept = if is_kept_whole { row.len() } else { self.lead() + MOST_JUDGED };
            let cells = row.iter().take(kept).cloned().collect();
            body.push(BodyRow { cells, len: row.len(), filled: filled(&row).len() });
        }
        Ok((body, false))
    }

    pub fn label_in<'r>(&self, row: &'r [Cell]) -> &'r str {
        self.labels.and_then(|column| row.get(column)).map_or("", label_of)
    }

    /// Whether a row is text below the matrix: it is one word, or has more words than figures.
    fn is_note(&self, row: &[Cell], above: &[BodyRow]) -> bool {
        let entries = filled(row).get(self.labels.map_or(0, |_| 1)..).unwrap_or_default();
        let words = entries.iter().take(MOST_JUDGED).filter(|cell| !is_entry(cell.text())).count();
        let is_short = row.len() < above[0].len.max(above[1].len);
        let has_column = || {
            self.margins
                .header
                .iter()
                .any(|label| key_of(label_of(label)) == key_of(self.label_in(row)))
        };
        let is_text = 2 * words > entries.len().min(MOST_JUDGED)
            && (words > 1 || is_short || entries.len() == 1 && self.labels.is_none());
        (is_text || (entries.is_empty() && is_short && self.labels.is_some()))
            && !(self.is_by_label && has_column())
    }
}

/// A label without the colon that some programs put after it. An IPv6 address keeps its own.
pub(crate) fn label_of<'c>(cell: &'c Cell) -> &'c str {
    let text = cell.text();
    text.strip_suffix(':')
        .filter(|name| !name.is_empty() && !name.ends_with(':'))
        .map_or(text, str::trim_end)
}

/// What a row's label and a column's must share to be one node.
pub(crate) fn key_of(label: &str) -> String {
    let loose = if is_figure(label) { String::new() } else { loosely(label) };
    if loose.is_empty() { canonical(label).into_owned() } else { loose }
}

/// Each node by the [`key_of`] its name, or `None` for a key that several share.
pub(crate) fn by_loose_key(
    nodes: impl Iterator<Item = (impl AsRef<str>, NodeId)>,
) -> HashMap<String, Option<NodeId>> {
    let mut by_key = HashMap::new();
    for (name, node) in nodes {
        by_key
            .entry(key_of(name.as_ref()))
            .and_modify(|shared| *shared = None)
            .or_insert(Some(node));
    }
    by_key
}

#[derive(Default)]
pub(crate) struct Grid<'a> {
    pub size: usize,
    /// Each node's label, or none at all if the nodes are numbered from 0.
    pub names: Vec<Cell<'a>>,
    /// A label, a note or a total has no node.
    pub rows: Vec<Option<NodeId>>,
    pub columns: Vec<Option<NodeId>>,
    /// These three are for warnings.
    pub totals: Vec<String>,
    pub respelled: Vec<String>,
    pub unused: Vec<String>,
}

impl<'a> Grid<'a> {
    /// `None` if the rows are to be matched by position, and are neither a square nor a triangle.
    /// `is_complete` if no rows follow the `body`.
    pub fn new(
        layout: &MatrixLayout<'a>,
        body: &[BodyRow<'a>],
        is_complete: bool,
    ) -> Option<Grid<'a>> {
        let lead = layout.lead();
        let header = &layout.margins.header;
        let width = body.iter().map(|row| row.filled).max()?.max(header.len()).max(lead);
        let of_rows: Vec<_> = body.iter().map(|row| layout.label_in(&row.cells)).collect();
        let of_columns: Vec<_> =
            (lead..width).map(|at| header.get(at).map_or("", label_of)).collect();
        let cell = |row: usize, column: usize| {
            let BodyRow { cells, len, .. } = &body[row];
            (lead + column < cells.len() || cells.len() == *len)
                .then(|| text_at(cells, lead + column))
        };

        let is_plain = layout.margins.is_plain;
        let mut total_rows =
            Lines { labels: &of_rows, across: &of_columns, cell: &cell, is_plain }.totals();
        let total_columns = Lines {
            labels: &of_columns,
            across: &of_rows,
            cell: &|column, row| cell(row, column),
            is_plain,
        }
        .totals();

        // A row of totals that has lost a cell no longer adds up, but its column still shows what it is.
        for (label, _) in of_columns.iter().zip(&total_columns).filter(|(_, is_total)| **is_total) {
            if let Some(row) = of_rows.iter().position(|row| row == label) {
                total_rows[row] = true;
            }
        }

        let mut grid = Grid::default();
        let labels = of_rows.iter().chain(&of_columns).zip(total_rows.iter().chain(&total_columns));
        let totals = labels.filter(|(_, is_total)| **is_total).map(|(label, _)| quoted(label));
        grid.totals = totals.sorted().dedup().collect();

        let mut nodes = 0..;
        grid.rows
            .extend(total_rows.iter().map(|&is_total| if is_total { None } else { nodes.next() }));
        let rows: Vec<_> = body
            .iter()
            .zip(&total_rows)
            .filter(|(_, is_total)| !**is_total)
            .map(|(row, _)| row)
            .collect();
        let row_label = |row: &&BodyRow<'a>| {
            let nothing = || Cell::empty_at(row.cells.last().map_or(0, |cell| cell.span.end));
            Some(row.cells.get(layout.labels?).cloned().unwrap_or_else(nothing))
        };
        grid.names.extend(rows.iter().filter_map(row_label));

        let is_total = [vec![false; lead], total_columns].concat();
        if layout.is_by_label {
            grid.match_labels(layout, &rows, &is_total);
        } else {
            grid.match_positions(layout, &rows, &is_total, is_complete)?;
        }
        Some(grid)
    }

    /// The nodes that have only a row or only a column.
    pub fn one_sided_nodes(&self) -> Vec<NodeId> {
        let [rows, columns] =
            [&self.rows, &self.columns].map(|nodes| nodes.iter().flatten().collect::<HashSet<_>>());
        let is_one_sided = |node: &NodeId| !(rows.contains(node) && columns.contains(node));
        (0..self.size as NodeId).filter(is_one_sided).collect()
    }

    fn match_labels(&mut self, layout: &MatrixLayout<'a>, rows: &[&BodyRow], is_total: &[bool]) {
        let header = &layout.margins.header;
        let exact: HashSet<_> = header.iter().map(|label| canonical(label_of(label))).collect();
        let names: Vec<_> = self.names.iter().map(|name| label_of(name).to_owned()).collect();
        let mut by_name: HashMap<_, _> =
            names.iter().map(|name| canonical(name)).zip(0..).collect();
        // Rows that no column names exactly, by their loose spelling, unless two share it.
        let unmatched = names.iter().zip(0..).filter(|(name, _)| !exact.contains(&canonical(name)));
        let mut by_key = by_loose_key(unmatched);

        for (column, label) in header.iter().enumerate() {
            let name = label_of(label);
            let node = if Some(column) == layout.labels || is_total[column] {
                None
            } else if !name.is_empty()
                && let Some(node) = by_name.remove(&canonical(name))
            {
                Some(node)
            } else if !name.is_empty()
                && let Some(Some(node)) = by_key.remove(&key_of(name))
            {
                let of_row = quoted(&names[node as usize]);
                self.respelled.push(format!("{} to {of_row}", quoted(name)));
                Some(node)
            } else {
                let is_leading =
                    Some(column) < layout.labels && self.columns.iter().all(Option::is_none);
                self.column_with_no_row(label, is_leading, rows)
            };
            self.columns.push(node);
        }

        self.columns.resize(header.len().max(layout.lead()), None);
        self.size = self.names.len();
    }

    /// The next column is an index or a note, or else a node that sends nothing.
    fn column_with_no_row(
        &mut self,
        label: &Cell<'a>,
        is_leading: bool,
        rows: &[&BodyRow],
    ) -> Option<NodeId> {
        let name = label_of(label);
        let column = self.columns.len();
        let cells = || rows.iter().take(MOST_JUDGED).map(|row| text_at(&row.cells, column));
        let has_figures = cells().any(is_like_figure);
        let is_index = is_leading && counts_up(cells());
        if name.is_empty() && (!has_figures || is_index) {
            // An empty column or an unnamed index is certainly no node.
        } else if (!has_figures && !cells().all(is_entry))
            || is_index
            || (is_leading && name.is_empty())
        {
            self.unused.push(if name.is_empty() {
                format!("column {}", column + 1)
            } else {
                quoted(name)
            });
        } else {
            self.names.push(label.clone());
            return Some(self.names.len() as NodeId - 1);
        }
        None
    }

    fn match_positions(
        &mut self,
        layout: &MatrixLayout<'a>,
        rows: &[&BodyRow],
        is_total: &[bool],
        is_complete: bool,
    ) -> Option<()> {
        let lead = layout.lead();
        let header = &layout.margins.header;
        let count = rows.len();
        let end = is_total.iter().position(|&is_total| is_total).unwrap_or(usize::MAX);
        let width = rows.iter().map(|row| row.filled.min(end)).max()?.checked_sub(lead)?;
        let padded = rows.iter().map(|row| row.len.min(end)).min()?.saturating_sub(lead);
        let labels = header.get(lead..end.min(header.len())).unwrap_or_default();

        let is_lower = (1..).zip(rows).all(|(diagonal, row)| row.filled <= lead + diagonal);
        // A triangle with no diagonal has nothing to write for its first node or for its last.
        let has_no_diagonal =
            || Diagonal::of(rows.iter().map(|row| &row.cells[..]).zip(0..)) == Diagonal::Other;
        let lacks_first = lead == 0
            && is_lower
            && count > 2
            && count == width
            && (labels.len() == count + 1 || (labels.is_empty() && has_no_diagonal()));
        let starts_with_gaps = |(gaps, row): (_, &&BodyRow)| {
            row.cells.iter().take(gaps).all(|cell| is_gap(cell.text()))
        };
        let lacks_last = lead == 0
            && count > 1
            && count + 1 == width
            && (1..=MOST_JUDGED).zip(rows).all(starts_with_gaps);

        let size = match is_complete {
            true => count + usize::from(lacks_first || lacks_last),
            false if !header.is_empty() => labels.len(),
            // Every line may end in a separator.
            false if padded == width + 1 => width,
            false => width.max(padded) + usize::from(lacks_first),
        };

        let is_filled = width == size
            || padded >= size
            || (is_lower && width + 1 == size && (lead > 0 || lacks_first))
            || !is_complete;
        let fits = size > 1
            && count <= size
            && width <= size
            && is_filled
            && (header.is_empty() || labels.len() == size)
            && (is_lower || rows[0].len >= lead + width);
        if !fits {
            return None;
        }

        // Words name the nodes better than numbers do.
        let are_words = |names: &[Cell]| !names.iter().all(|name| is_figure(label_of(name)));
        if self.names.is_empty() || (are_words(labels) && !are_words(&self.names)) {
            self.names = labels.to_vec();
        }

        for node in self.rows.iter_mut().flatten() {
            *node += NodeId::from(lacks_first);
        }
        self.columns = (0..lead).map(|_| None).chain((0..size as NodeId).map(Some)).collect();
        self.columns.resize(self.columns.len().max(is_total.len()), None);
        self.size = size;
        Some(())
    }
}
