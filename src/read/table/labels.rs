//! Whether the cells along a matrix's sides are labels, and the points that they bring.

use std::collections::HashSet;

use itertools::Itertools;

use super::diagonal::Diagonal;
use super::entries::Entries;
use super::grid::{BodyRow, Grid, MatrixLayout, key_of, label_of};
use super::points;
use crate::read::text::{Cell, text_at};
use crate::read::values::{
    Heading, counts_up, has_mark, is_default_name, is_entry, is_figure, is_missing, is_whole,
    whole_number,
};

/// The labels of the nodes' rows and of their columns. A side with no labels is empty.
pub(super) struct Labels<'l> {
    layout: &'l MatrixLayout<'l>,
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
        Labels { layout, rows, columns, shared }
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
            || are_consecutive(&self.columns)
            || is_written_differently
    }

    /// Whether each side has several different names, and no name is on both sides.
    pub fn are_two_sets_of_names(&self) -> bool {
        let is_name = |label: &&str| !is_entry(label) && !is_default_name(label);
        self.shared == 0
            && [&self.rows, &self.columns].iter().all(|side| {
                side.len() > 1 && distinct(side) == side.len() && side.iter().all(is_name)
            })
    }

    /// Whether the rows are some hosts and the columns are others, as offices and data centres are.
    pub fn are_two_sets_of_hosts(&self) -> bool {
        let is_heading = |label: &&str| Heading::parse(label).names_a_property();
        self.are_two_sets_of_names() && !self.columns.iter().any(is_heading)
    }

    fn are_mostly_shared(&self) -> bool {
        2 * self.shared > self.rows.len().min(self.columns.len())
    }

    fn has_numbered_columns(&self) -> bool {
        self.columns.iter().any(|label| is_figure(label))
    }

    /// Whether the cells along the sides could be names at all.
    fn can_name_nodes(&self, corner: &str) -> bool {
        let Labels { rows, columns, .. } = self;
        let rows_differ = 4 * distinct(rows) >= 3 * rows.len();
        let numbers_differ = !self.has_numbered_columns() || distinct(columns) == columns.len();
        let has_enough_columns = columns.len() > 1 || rows.len() <= 2;
        let is_header_of_names =
            !is_figure(corner) && !columns.iter().all(|label| is_missing(label));
        rows_differ && numbers_differ && has_enough_columns && is_header_of_names
    }

    /// Whether the sides share as many labels as it takes to believe in them. Words in their usual
    /// place need share none.
    fn share_enough(&self, corner: &str) -> bool {
        let are_several = self.shared > 1;
        let are_most = self.are_mostly_shared();
        if self.layout.labels != Some(0) {
            are_several && are_most && !self.rows.contains(&corner)
        } else if self.has_numbered_columns() {
            are_several && are_most
        } else {
            let are_rows_numbered = self.rows.iter().all(|label| is_entry(label));
            (are_several || !self.layout.margins.lacks_corner) && (are_most || !are_rows_numbered)
        }
    }

    /// `None` if these cannot be labels.
    pub fn support_by_label(&self, diagonal: Diagonal, is_clear: bool) -> Option<i32> {
        let corner = text_at(&self.layout.margins.header, self.layout.labels?);
        if !self.can_name_nodes(corner) || !self.share_enough(corner) {
            return None;
        }

        // A link's latency can pass for a label, so numbers count only if all agree or the corner is a word.
        let for_each = match self.has_numbered_columns() {
            false => points::SHARED_WORD,
            true if self.are_all_shared() || !is_entry(corner) => {
                points::SHARED_NUMBER + i32::from(diagonal > Diagonal::Other)
            }
            true => 0,
        };
        let has_empty_corner = corner.is_empty() && !self.layout.margins.lacks_corner;
        Some(match (is_clear, self.are_mostly_shared()) {
            (false, _) => -points::UNCLEAR_HEADER,
            (true, true) => {
                for_each * self.shared.min(points::MOST_SHARED_LABELS) as i32
                    + i32::from(self.are_all_shared())
            }
            (true, false) if has_empty_corner => self.shared as i32 + points::EMPTY_CORNER,
            (true, false) => {
                self.shared as i32
                    + points::TWO_SETS_OF_HOSTS * i32::from(self.are_two_sets_of_hosts())
            }
        })
    }

    /// `None` if these cannot be labels, or should be matched by their words.
    pub fn support_by_position(&self, diagonal: Diagonal, is_mirrored: bool) -> Option<i32> {
        let [rows, columns] = [&self.rows, &self.columns].map(|labels| Side::of(labels));
        let (rows, columns) = (rows?, columns?);
        let corner = self.layout.margins.header.iter().take(self.layout.lead());
        let has_figure_in_corner = corner.map(Cell::text).any(is_figure);

        let are_default = self.columns.iter().all(|label| is_default_name(label));
        let fits = match (rows, columns) {
            (Side::Words, Side::Words) => {
                // In a small table between two sets of hosts, the least figures fall on the diagonal by luck.
                let is_beyond_luck = is_mirrored && self.rows.len() > 2 || self.rows.len() > 5;
                are_default
                    || (self.shared == 0
                        && (diagonal == Diagonal::Gaps
                            || (diagonal == Diagonal::Least && is_beyond_luck)))
            }
            (Side::Counting, Side::Counting) => diagonal == Diagonal::Gaps,
            (Side::Numbers | Side::Counting, Side::Numbers | Side::Counting) => false,
            (Side::Numbers, _) | (_, Side::Numbers) => diagonal > Diagonal::Other,
            _ => true,
        };

        let is_in_place = self.layout.lead() < 2 || rows == Side::Words;
        let support = |side| match side {
            Side::Numbers => -points::SIDE_OF_NUMBERS,
            Side::Unlabelled | Side::Counting => 0,
            Side::Words => points::SIDE_OF_WORDS,
        };
        (fits && is_in_place && !has_figure_in_corner).then_some(support(rows) + support(columns))
    }
}

/// Whether the labels are like 101, 102, 103.
pub(crate) fn are_consecutive(labels: &[&str]) -> bool {
    let follows = |pair: &[&str]| {
        whole_number(pair[0]).is_some_and(|first| whole_number(pair[1]) == first.checked_add(1))
    };
    labels.len() > 2 && labels.windows(2).all(follows)
}

fn distinct(labels: &[&str]) -> usize {
    labels.iter().unique().count()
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
        let are_labels =
            labels.iter().all(is_label) && distinct(labels) + most_repeats >= labels.len();
        if !are_labels {
            return None;
        }

        Some(match labels {
            [] => Side::Unlabelled,
            _ if has_words => Side::Words,
            _ if counts_up(labels.iter().copied()) => Side::Counting,
            _ => Side::Numbers,
        })
    }
}
