//! Finding a matrix whose rows and columns are matched by their labels.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{MatrixLayout, label_of};
use crate::model::network::canonical;
use crate::read::table::choice::Evidence;
use crate::read::table::diagonal::{Diagonal, MOST_JUDGED};
use crate::read::table::{MOST_TITLE_ROWS, Table, is_total};
use crate::read::text::cell::{Cell, filled, text_at};
use crate::read::values::figures::{
    counts_up, is_entry, is_figure, is_missing, is_whole, whole_number,
};
use crate::support::error::Error;
use crate::support::text::loosely;

/// The row labels are looked for in this many columns of words.
const MOST_LABEL_COLUMNS: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::read) struct Labelled {
    /// The sampled row of column labels.
    pub header: usize,
    /// Whether that row has no cell above the row labels, so that it is one cell short.
    pub lacks_corner: bool,
    pub first_row: usize,
    /// The column of row labels.
    pub labels: usize,
}

/// What a row's label and a column's must share to be one node.
pub(super) fn key_of(label: &str) -> String {
    let loose = if is_figure(label) { String::new() } else { loosely(label) };
    if loose.is_empty() { canonical(label).into_owned() } else { loose }
}

/// Whether `row` has the labels of `header` again, and so starts another table.
pub(super) fn repeats_header(header: &[Cell], row: &[Cell]) -> bool {
    let (header, row) = (filled(header), filled(row));
    let labels = header.get(1..).unwrap_or_default();
    row.len() == header.len()
        && labels.len() > 1
        && labels.iter().zip(&row[1..]).all(|(label, cell)| label.text() == cell.text())
        && !labels.iter().any(|label| label.text() == label_of(&row[0]))
}

pub(super) fn find(table: &Table) -> Result<Vec<(Evidence, MatrixLayout)>, Error> {
    let mut found = Vec::new();
    for (index, header) in
        table.header_candidates().take_while(|&(index, _)| may_be_header(table, index))
    {
        let first_row = index + 1 + usize::from(has_second_row(table, index));
        let Some(first) = table.sample.get(first_row).filter(|_| header.len() > 1) else {
            continue;
        };
        // After an index, the labels may be numbers too. They go first, as the index may match as well.
        let follows_index = header[0].text().is_empty()
            && is_whole(text_at(first, 1))
            && !is_entry(text_at(header, 1));
        let has_word = |&column: &usize| {
            table.sample[first_row..].iter().take(2).any(|row| !is_entry(text_at(row, column)))
        };
        let word_columns = (1..first.len()).filter(has_word);
        for labels in follows_index
            .then_some(1)
            .into_iter()
            .chain([0])
            .chain(word_columns)
            .take(MOST_LABEL_COLUMNS)
        {
            let candidate = Candidate::new(table, index, first_row, labels);
            found.extend(
                candidate
                    .evidence()?
                    .map(|evidence| (evidence, MatrixLayout::Labelled(candidate.layout))),
            );
        }
    }
    Ok(found)
}

/// Nothing below a row of data is a header, and nor are figures below a full row of headings.
fn may_be_header(table: &Table, index: usize) -> bool {
    let Some(above) = index.checked_sub(1).map(|above| &table.sample[above]) else { return true };
    let row = &table.sample[index];
    let has_figure = |row: &[Cell]| row.iter().skip(2).any(|cell| is_figure(cell.text()));
    let headings: HashSet<_> = above.iter().map(Cell::text).collect();
    // Split by spaces, a title may have as many words as the header has cells.
    let is_full_header = headings.len() == above.len() && !table.is_split_by_spaces();
    let is_below_data = has_figure(above) || (has_figure(row) && is_full_header);
    let rows_with_figures =
        table.sample[..index].iter().filter(|row| row.iter().any(|cell| is_figure(cell.text())));
    rows_with_figures.count() <= MOST_TITLE_ROWS / 4
        && !table.has_marked_header
        && (above.len() != row.len() || !is_below_data)
}

/// Whether the row below the header holds only the name of the row labels, as pandas writes it.
fn has_second_row(table: &Table, header: usize) -> bool {
    let (labels, Some([name])) =
        (&table.sample[header], table.sample.get(header + 1).map(|row| filled(row)))
    else {
        return false;
    };
    // The first row of a lower triangle looks the same, but its label has a column.
    let is_label = |cell: &Cell| key_of(label_of(cell)) == key_of(label_of(name));
    !is_figure(name.text()) && !labels.iter().any(is_label)
}

/// How well the rows' labels agree with the columns'.
#[derive(Clone, Copy)]
struct Agreement {
    shared: usize,
    is_most: bool,
    is_full: bool,
    diagonal: Diagonal,
}

impl Agreement {
    /// `evidence`, if the diagonal bears it out.
    fn or_shape(self, evidence: Evidence) -> Evidence {
        if self.diagonal == Diagonal::Other { Evidence::Shape } else { evidence }
    }
}

struct Candidate<'t, 'a> {
    table: &'t Table<'a>,
    layout: Labelled,
    header: &'t [Cell<'a>],
    /// The sampled rows of this table, without its totals.
    rows: Vec<&'t [Cell<'a>]>,
    /// Where each label's figures stand in a row.
    columns: HashMap<String, usize>,
    /// The column labels, without the corner and the totals.
    labels: Vec<&'t str>,
}

impl<'t, 'a> Candidate<'t, 'a> {
    fn new(table: &'t Table<'a>, index: usize, first_row: usize, label_column: usize) -> Self {
        let header = filled(&table.sample[index]);
        let below = table.sample[first_row..].iter().map(Vec::as_slice);
        let is_margin = |label: &str| is_total(label) || label == "All";
        let mut rows: Vec<_> = below.take_while(|row| !repeats_header(header, row)).collect();
        rows.retain(|row| !is_margin(text_at(row, label_column)));
        while rows.len() > header.len()
            && rows.pop_if(|row| !row.iter().any(|cell| is_figure(cell.text()))).is_some()
        {}

        // R and pandas may leave the corner out. The first label is then a row's too.
        let corner = header[0].text();
        let is_listed_later = header[1..].iter().any(|label| label.text() == corner);
        let names_a_row = rows.iter().any(|row| label_of(&row[0]) == corner) && !is_listed_later;
        let has_long_row = rows.iter().any(|row| filled(row).len() == header.len() + 1);
        let names_a_row =
            names_a_row && (has_long_row || !header.iter().all(|label| is_entry(label.text())));
        let is_one_short =
            2 * rows.iter().filter(|row| filled(row).len() == header.len() + 1).count()
                > rows.len()
                || (is_figure(corner)
                    && rows.iter().all(|row| row.len() == header.len() + 1)
                    && rows.len() == header.len());
        let lacks_corner = label_column == 0 && !corner.is_empty() && (names_a_row || is_one_short);

        let placed = (usize::from(lacks_corner)..).zip(header.iter().map(label_of));
        let placed: Vec<_> = placed
            .filter(|&(column, label)| {
                column != label_column && !label.is_empty() && !is_margin(label)
            })
            .collect();
        let columns = placed.iter().map(|&(column, label)| (key_of(label), column)).collect();
        let labels = placed.into_iter().map(|(_, label)| label).collect();
        let layout = Labelled { header: index, lacks_corner, first_row, labels: label_column };
        Candidate { table, layout, header, rows, columns, labels }
    }

    fn row_labels(&self) -> impl Iterator<Item = &'t str> {
        self.rows.iter().map(|row| row.get(self.layout.labels).map_or("", label_of))
    }

    /// The column that has the label of each row, if one has.
    fn own_columns(&self) -> Vec<Option<usize>> {
        self.row_labels().map(|label| self.columns.get(&key_of(label)).copied()).collect()
    }

    fn evidence(&self) -> Result<Option<Evidence>, Error> {
        let own_columns = self.own_columns();
        let matched: BTreeSet<_> = own_columns.iter().flatten().copied().collect();
        if !self.is_grid(&matched) {
            return Ok(None);
        }
        let (rows, shared) = (self.rows.len(), matched.len());
        let first = self.layout.labels + 1;
        let entries =
            self.rows.iter().zip(&own_columns).filter_map(|(row, &column)| {
                Some((row.get(first..)?, column?.checked_sub(first)?))
            });
        let agreement = Agreement {
            shared,
            is_most: 2 * shared > rows.min(self.labels.len()),
            is_full: shared == rows && (shared == self.labels.len() || !self.table.is_complete),
            diagonal: Diagonal::of(entries),
        };
        if !self.labels.iter().any(|label| is_figure(label)) {
            Ok(self.evidence_of_words(agreement))
        } else if self.header.len() <= 3
            && self.rows.iter().all(|row| filled(row).len() <= self.header.len())
            && !is_entry(self.header[0].text())
        {
            // With three cells a row, a header that has numbers looks just like a link.
            Ok((agreement.is_full && shared > 1).then(|| agreement.or_shape(Evidence::Labels)))
        } else if self.labels.iter().all(|label| is_entry(label)) {
            self.evidence_of_numbers(agreement)
        } else {
            Ok(self.evidence_of_both(agreement))
        }
    }

    /// Whether the rows' labels differ, and the `matched` columns hold figures.
    fn is_grid(&self, matched: &BTreeSet<usize>) -> bool {
        let holds_entries = |&column: &usize| {
            2 * self.rows.iter().filter(|row| is_entry(text_at(row, column))).count()
                > self.rows.len()
        };
        let labels: HashSet<_> = self.row_labels().collect();
        let own_heading = text_at(self.header, self.layout.labels);
        4 * labels.len() >= 3 * self.rows.len()
            && (self.labels.len() > 1 || self.rows.len() <= 2)
            && (self.layout.labels == 0 || !labels.contains(own_heading))
            && holds_entries(matched.first().unwrap_or(&(self.layout.labels + 1)))
            && matched.iter().take(MOST_JUDGED).all(holds_entries)
    }

    fn evidence_of_words(&self, agreement: Agreement) -> Option<Evidence> {
        let is_first_column = self.layout.labels == 0;
        if self.labels.iter().all(|label| is_missing(label)) {
            None
        } else if agreement.is_most && (agreement.shared > 1 || is_first_column) {
            Some(Evidence::Labels)
        } else if !is_first_column
            || self.row_labels().any(str::is_empty)
            || self.row_labels().all(is_figure)
        {
            None
        } else if agreement.shared > 0 || self.header[0].text().is_empty() {
            Some(Evidence::Diagonal)
        } else {
            Some(Evidence::Weak)
        }
    }

    /// A link's latency can pass for a label, so among words the labels that are numbers must name rows.
    fn evidence_of_both(&self, agreement: Agreement) -> Option<Evidence> {
        if agreement.is_full && agreement.shared > 1 {
            return Some(Evidence::Labels);
        }
        let rows: HashSet<_> = self.row_labels().map(key_of).collect();
        let are_names = agreement.shared == self.rows.len().max(2)
            || self.labels.iter().all(|label| !is_figure(label) || rows.contains(&key_of(label)));
        (are_names && agreement.is_most).then(|| agreement.or_shape(Evidence::Diagonal))
    }

    /// A header of numbers must be told from the first row of a matrix that has no labels.
    fn evidence_of_numbers(&self, agreement: Agreement) -> Result<Option<Evidence>, Error> {
        let corner = text_at(self.header, self.layout.labels);
        let are_labels = self.columns.len() == self.labels.len()
            && self.labels.iter().all(|label| is_figure(label));
        let is_one_short = self.layout.lacks_corner
            && (agreement.is_full
                || self.rows.iter().any(|row| filled(row).len() > self.header.len()));
        if !are_labels || !agreement.is_most || (is_figure(corner) && !is_one_short) {
            return Ok(None);
        }
        // pandas writes labels as `10` and latencies as `10.0`.
        let has_mark = |text: &str| text.contains(['.', ',']);
        let entries = self.rows.iter().flat_map(|row| row.iter().skip(1).map(Cell::text));
        let is_written_differently = !self.labels.iter().any(|label| has_mark(label))
            && entries.filter(|entry| is_figure(entry)).all(has_mark);
        let could_be_diagonal = is_missing(corner)
            && !self.table.has_marked_header
            && !is_written_differently
            && (1..).zip(&self.rows).all(|(column, row)| text_at(row, column) == corner);
        if !agreement.is_full {
            let ascends = |labels: Vec<&str>| {
                labels
                    .iter()
                    .map(|label| whole_number(label))
                    .is_sorted_by(|first, second| first.is_some() && first < second)
            };
            let is_pivot = ascends(self.labels.clone()) && ascends(self.row_labels().collect());
            let evidence =
                if self.rows.len() > self.labels.len() && agreement.diagonal == Diagonal::Other {
                    Evidence::Weak
                } else {
                    agreement.or_shape(Evidence::Diagonal)
                };
            return Ok((!could_be_diagonal && (is_pivot || !is_entry(corner))).then_some(evidence));
        }
        if !could_be_diagonal || counts_up(self.labels.iter().copied()) {
            // Three links under the header `,0,1,2` have the labels of a matrix too.
            let is_like_list = self.labels.len() == 3 && corner.is_empty();
            return Ok(Some(if is_like_list {
                agreement.or_shape(Evidence::Labels)
            } else {
                Evidence::Labels
            }));
        }
        if !self.labels.iter().all(|label| is_whole(label)) {
            return Ok(None);
        }
        let message = "expected a clear first row, found numbers that could be labels or latencies";
        let help = "write a word in the corner cell if they are labels, or 0 if they are latencies";
        Err(self.table.error_at(self.header, message).with_help(help))
    }
}
