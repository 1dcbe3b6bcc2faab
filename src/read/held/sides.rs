//! What a frame's index and headings settle, which its file would leave to the figures.
//!
//! A file's first row may be data, so its labels must prove themselves. A frame's headings are never
//! data, and so a matrix can be known by them even where it is small and has no diagonal.

use std::collections::HashSet;

use super::frame::Frame;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{is_word_for_total, key_of, names_an_index};
use crate::read::values::{
    Fields, Heading, is_default_name, is_entry, is_gap, is_whole, is_zero, value_of, whole_number,
};
use crate::support::{Error, Result};

pub(super) struct Sides {
    /// 1 if the first column only counts the rows, and otherwise 0.
    pub skipped: usize,
    pub known: Known,
}

/// What is known of the columns that are not skipped.
#[derive(Clone, Copy)]
pub(super) enum Known {
    Nothing,
    /// The first of them labels the rows of a matrix, and the headings label its columns.
    BothLabelled,
    /// They are a square, and the headings label its rows too.
    ColumnsLabelled,
    /// The first of them labels a square, whose headings only count its columns.
    RowsLabelled,
    /// They are a list of links.
    Links,
}

impl Sides {
    pub fn of(frame: &impl Frame, sample: &[Vec<String>], options: &ReadOptions) -> Result<Sides> {
        let index = usize::from(frame.has_numbered_index());
        let view = View { headings: frame.headings(), sample, row_count: frame.row_count() };
        let first = view.headings[index].as_str();

        let is_list =
            options.given_fields().next().is_some() || options.format == Some(Format::Links);
        let (skipped, known) = if is_list {
            (index, Known::Nothing)
        } else if options.format.is_none() && view.starts_with_ends(index) {
            (index, Known::Links)
        } else if !frame.is_pivoted() && view.has_row_labels_alone(0) {
            (0, Known::RowsLabelled)
        } else if !frame.is_pivoted() && is_corner(first) && view.has_row_labels_alone(index) {
            (index, Known::RowsLabelled)
        } else if index == 1 && is_whole(first) {
            view.under_numbered_headings(options)?
        } else if is_whole(first) || (!is_corner(first) && view.has_diagonal(index, is_gap)) {
            let is_sure = view.has_diagonal(index, is_zero) && !is_default_name(first);
            (index, if is_sure { Known::ColumnsLabelled } else { Known::Nothing })
        } else if index == 1 && !is_corner(first) && !view.counts_rows() && view.shares_a_label(0) {
            return Err(index_in_doubt());
        } else if view.is_labelled_from(index, frame.is_pivoted())
            && !view.may_be_bare_list(index, options)
        {
            (index, Known::BothLabelled)
        } else {
            (index, Known::Nothing)
        };
        Ok(Sides { skipped, known })
    }
}

/// Whether a heading is one that stands above the labels of rows, and is no node's name.
fn is_corner(heading: &str) -> bool {
    heading.is_empty() || heading == "index" || names_an_index(heading)
}

fn index_in_doubt() -> Error {
    Error::expected("one reading", "an index of numbers that could label the rows or only count them")
        .with_help("give the index a name if it has the labels, and otherwise give the rows the columns' labels")
}

/// The headings and the sampled rows.
struct View<'f> {
    headings: &'f [String],
    sample: &'f [Vec<String>],
    row_count: usize,
}

impl View<'_> {
    /// The index and the headings are both numbers, which may be labels or pandas' defaults.
    fn under_numbered_headings(&self, options: &ReadOptions) -> Result<(usize, Known)> {
        let by_label: Vec<_> =
            self.sample.iter().filter_map(|row| Some(&row[self.column_of(row, 0)?])).collect();
        let has_diagonal_by_label =
            |test: fn(&str) -> bool| !by_label.is_empty() && by_label.iter().all(|cell| test(cell));

        if self.may_be_bare_list(0, options) {
            let is_square = self.row_count + 1 == self.headings.len();
            let may_be_matrix =
                self.has_only_figures(1) && (is_square || has_diagonal_by_label(is_gap));
            return Ok((usize::from(!may_be_matrix), Known::Nothing));
        }

        let is_in_order =
            self.sample.iter().zip(&self.headings[1..]).all(|(row, own)| row[0] == *own);
        if is_in_order || !self.counts_rows() || !self.has_diagonal(1, is_gap) {
            return Ok((
                0,
                if self.has_only_figures(1) { Known::BothLabelled } else { Known::Nothing },
            ));
        }

        // The diagonal shows whether the rows go by their index or by their position. Zeros say most.
        let lacks_a_label = by_label.len() < self.sample.len();
        match (self.has_diagonal(1, is_zero), has_diagonal_by_label(is_zero)) {
            (false, true) => Ok((0, Known::BothLabelled)),
            (true, by_label) if !by_label || lacks_a_label => Ok((1, Known::ColumnsLabelled)),
            (false, false) if !has_diagonal_by_label(is_gap) => Ok((1, Known::ColumnsLabelled)),
            _ => match self.are_mirrored() {
                [true, false] => Ok((0, Known::BothLabelled)),
                [false, true] => Ok((1, Known::ColumnsLabelled)),
                _ => Err(index_in_doubt()),
            },
        }
    }

    /// Whether the column at `corner` labels the rows of a matrix.
    fn is_labelled_from(&self, corner: usize, is_pivoted: bool) -> bool {
        let headings =
            || self.headings[corner + 1..].iter().filter(|text| !is_word_for_total(text));
        if headings().next().is_none() || !self.has_only_figures(corner + 1) {
            return false;
        }

        let names_a_field = |text: &String| {
            let heading = Heading::parse(text);
            !is_whole(text)
                && (heading.names_an_end() || heading.names_a_property() || is_default_name(text))
        };
        // Figures cannot be the receivers of senders that are words, and no number heads a list's receivers.
        let has_named_senders = Heading::parse(&self.headings[corner]).names_an_end()
            && (self.sample.iter().all(|row| !is_entry(&row[corner]))
                || headings().any(|text| is_whole(text)));

        !headings().any(names_a_field)
            && (is_pivoted
                || has_named_senders
                || (headings().all(|text| is_whole(text))
                    && !self.is_square_under_defaults(corner))
                || self.shares_a_label(corner))
    }

    /// Whether the two headings from the `first` on are those of a link's ends. A matrix may have the hosts `node1` and `node2`.
    fn starts_with_ends(&self, first: usize) -> bool {
        let headings = self.headings[first..].iter().take(2).map(String::as_str);
        !headings.clone().any(|text| text.contains(|digit: char| digit.is_ascii_digit()))
            && Fields::of_names("column", headings).has_exact_ends()
    }

    /// Whether the headings after the `corner` only count the columns of a square.
    fn is_square_under_defaults(&self, corner: usize) -> bool {
        self.row_count > 1
            && self.row_count + corner + 1 == self.headings.len()
            && self.counts_columns(corner)
    }

    /// Whether the column at `corner` labels the rows and the columns of a square, as its diagonal shows.
    fn has_row_labels_alone(&self, corner: usize) -> bool {
        if !self.is_square_under_defaults(corner) || !self.has_diagonal(corner + 1, is_gap) {
            return false;
        }

        // A label that is a small number has a column of that number, and the zeros show which of the two it means.
        let is_own_zero = |row: &Vec<String>| Some(is_zero(&row[self.column_of(row, corner)?]));
        let by_label: Vec<_> = self.sample.iter().map(is_own_zero).collect();
        by_label.iter().all(Option::is_none)
            || (self.has_diagonal(corner + 1, is_zero)
                && by_label.iter().any(|&own| own != Some(true)))
    }

    fn counts_columns(&self, corner: usize) -> bool {
        (0..)
            .zip(&self.headings[corner + 1..])
            .all(|(number, heading)| whole_number(heading) == Some(number))
    }

    /// Whether the columns after the index at `corner` could be links under the default headings.
    fn may_be_bare_list(&self, corner: usize, options: &ReadOptions) -> bool {
        let headings = &self.headings[corner + 1..];
        let is_name = |cell: &String| is_whole(cell) || !is_entry(cell);
        ["", "index"].contains(&self.headings[corner].as_str())
            && options.format.is_none()
            && headings.len() >= if options.latency.is_some() { 2 } else { 3 }
            && self.counts_columns(corner)
            && self.sample.iter().all(|row| row[corner + 1..][..2].iter().all(is_name))
    }

    fn counts_rows(&self) -> bool {
        (0..).zip(self.sample).all(|(number, row)| whole_number(&row[0]) == Some(number))
    }

    fn has_only_figures(&self, first_column: usize) -> bool {
        self.sample.iter().all(|row| row[first_column..].iter().all(|cell| is_entry(cell)))
    }

    /// Whether the columns from the `first` on are a square, and each cell of its diagonal passes the `test`.
    fn has_diagonal(&self, first: usize, test: fn(&str) -> bool) -> bool {
        self.row_count == self.headings.len() - first
            && (first..).zip(self.sample).all(|(own, row)| test(&row[own]))
    }

    fn shares_a_label(&self, corner: usize) -> bool {
        let labels: HashSet<_> = self.sample.iter().map(|row| key_of(&row[corner])).collect();
        self.headings[corner + 1..].iter().any(|heading| labels.contains(&key_of(heading)))
    }

    /// The column whose heading is the label that the `row` has at `corner`.
    fn column_of(&self, row: &[String], corner: usize) -> Option<usize> {
        (corner + 1..self.headings.len()).find(|&column| self.headings[column] == row[corner])
    }

    /// Whether the sampled rows are symmetric if they go by their index, and if they go by their position.
    fn are_mirrored(&self) -> [bool; 2] {
        let by_index = self.sample.iter().map(|row| self.column_of(row, 0)).collect();
        let by_position = Some((1..=self.sample.len()).collect());

        [by_index, by_position].map(|columns: Option<Vec<usize>>| {
            let Some(columns) = columns else { return false };
            let figure = |from: usize, to: usize| value_of(&self.sample[from][columns[to]]);
            (0..columns.len()).all(|from| (0..from).all(|to| figure(from, to) == figure(to, from)))
        })
    }
}
