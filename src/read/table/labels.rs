//! Whether the cells along a matrix's sides are labels, and the points that they bring.

use std::collections::HashSet;

use super::diagonal::Diagonal;
use super::entries::Entries;
use super::grid::{BodyRow, Grid, MatrixLayout, key_of, label_of};
use crate::read::text::{Cell, text_at};
use crate::read::values::{
    counts_up, has_mark, is_default_name, is_entry, is_figure, is_missing, is_whole,
};

/// The labels of the nodes' rows and of their columns. A side with no labels is empty.
pub(super) struct Labels<'l> {
    rows: Vec<&'l str>,
    pub columns: Vec<&'l str>,
    shared: usize,
}

impl<'l> Labels<'l> {
    pub fn of(layout: &'l MatrixLayout, grid: &'l Grid, body: &'l [BodyRow]) -> Labels<'l> {
        let rows = body
            .iter()
            .zip(&grid.rows)
            .filter(|(_, node)| node.is_some() && layout.labels.is_some());
        let rows: Vec<_> = rows.map(|(row, _)| layout.label_in(&row.cells)).collect();
        let columns =
            layout.margins.header.iter().zip(&grid.columns).filter(|(_, node)| node.is_some());
        let columns: Vec<_> = columns.map(|(label, _)| label_of(label)).collect();
        let keys: HashSet<_> = rows.iter().map(|label| key_of(label)).collect();
        let shared = columns
            .iter()
            .filter(|label| !keys.is_empty() && keys.contains(&key_of(label)))
            .count();
        Labels { rows, columns, shared }
    }

    pub fn are_all_shared(&self) -> bool {
        self.shared == self.rows.len()
    }

    /// Whether the header is surely not one more row of the `figures`.
    pub fn differ_from(&self, figures: &Entries) -> bool {
        let is_diagonal = |(entries, own): (&[Cell], usize)| entries[own].text() == figures.corner;
        // pandas writes labels as `10` and latencies as `10.0`.
        let is_written_differently = !self.columns.iter().any(|label| has_mark(label))
            && figures.cells().filter(|cell| is_figure(cell)).all(has_mark);
        !is_missing(figures.corner)
            || !figures.with_own_cell().all(is_diagonal)
            || !self.columns.iter().all(|label| is_entry(label))
            || counts_up(self.columns.iter().copied())
            || is_written_differently
    }

    /// `None` if these cannot be labels.
    pub fn support_by_label(
        &self,
        layout: &MatrixLayout,
        diagonal: Diagonal,
        is_clear: bool,
    ) -> Option<i32> {
        let Labels { rows, columns, shared } = self;
        let corner = text_at(&layout.margins.header, layout.labels?);
        let is_most = 2 * shared > rows.len().min(columns.len());
        let has_numbers = columns.iter().any(|label| is_figure(label));
        let are_labels = 4 * distinct(rows) >= 3 * rows.len()
            && !columns.iter().all(|label| is_missing(label))
            && !is_figure(corner)
            && (!has_numbers || distinct(columns) == columns.len())
            && (columns.len() > 1 || rows.len() <= 2)
            && (*shared > 1 || !(has_numbers || layout.margins.lacks_corner))
            && (layout.labels == Some(0) || (*shared > 1 && is_most && !rows.contains(&corner)))
            && (is_most || !(has_numbers || rows.iter().all(|label| is_entry(label))));
        // A link's latency can pass for a label, so numbers count only where they all agree.
        let each = match has_numbers {
            false => 3,
            true => i32::from(self.are_all_shared()) * (2 + i32::from(diagonal > Diagonal::Other)),
        };
        let for_shared = if is_most {
            each * (*shared).min(3) as i32 + i32::from(self.are_all_shared())
        } else {
            *shared as i32
        };
        let for_corner = 4 * i32::from(
            corner.is_empty() && !layout.margins.lacks_corner && !has_numbers && !is_most,
        );
        are_labels.then_some(if is_clear { for_shared + for_corner } else { -3 })
    }

    /// `None` if these cannot be labels, or should be matched by their words.
    pub fn support_by_position(&self, layout: &MatrixLayout, diagonal: Diagonal) -> Option<i32> {
        let [rows, columns] = [&self.rows, &self.columns].map(|labels| Side::of(labels));
        let (rows, columns) = (rows?, columns?);
        let has_figure_in_corner =
            layout.margins.header.iter().take(layout.lead()).any(|cell| is_figure(cell.text()));
        let are_default = self.columns.iter().all(|label| is_default_name(label));
        let fits = match (rows, columns) {
            (Side::Words, Side::Words) => {
                are_default || (self.shared == 0 && diagonal > Diagonal::Other)
            }
            (Side::Counting, Side::Counting) => diagonal == Diagonal::Gaps,
            (Side::Numbers | Side::Counting, Side::Numbers | Side::Counting) => false,
            (Side::Numbers, _) | (_, Side::Numbers) => diagonal > Diagonal::Other,
            _ => true,
        };
        let is_in_place = layout.lead() < 2 || rows == Side::Words;
        let support = |side| match side {
            Side::Numbers => -2,
            Side::Unlabelled | Side::Counting => 0,
            Side::Words => 1,
        };
        (fits && is_in_place && !has_figure_in_corner).then_some(support(rows) + support(columns))
    }
}

fn distinct(labels: &[&str]) -> usize {
    labels.iter().collect::<HashSet<_>>().len()
}

/// What one side of a matrix is labelled with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Unlabelled,
    Numbers,
    /// 0, 1, 2 and so on, or the same from 1.
    Counting,
    Words,
}

impl Side {
    /// `None` if they cannot name nodes. Numbers must be whole and differ, and `NA` is a name only
    /// beside other words. A word that is repeated is left for the reader to point at.
    fn of(labels: &[&str]) -> Option<Side> {
        let has_words = labels.iter().any(|label| !is_entry(label));
        let is_label = |label: &&str| {
            !label.is_empty() && (is_whole(label) || (has_words && !is_figure(label)))
        };
        let most_repeats = usize::from(has_words && labels.len() > 3);
        (labels.iter().all(is_label) && distinct(labels) + most_repeats >= labels.len()).then(
            || match labels {
                [] => Side::Unlabelled,
                _ if has_words => Side::Words,
                _ if counts_up(labels.iter().copied()) => Side::Counting,
                _ => Side::Numbers,
            },
        )
    }
}
