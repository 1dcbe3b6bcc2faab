//! The second step through a table: its rows must have one shape, whatever they mean.
//!
//! Without this step, a row that has lost a cell would make some other reading the best, such as one
//! that takes the row for a header.

use std::cmp::Reverse;
use std::collections::HashSet;

use itertools::Itertools;

use super::labels::are_consecutive;
use super::margins::Margins;
use super::shape::{Outline, Shape, cells_up_to_last_figure, has_repeat, header_misfit};
use super::{Table, label_of, label_of_total};
use crate::read::options::ReadOptions;
use crate::read::text::{Cell, filled};
use crate::read::values::{counts_up, is_entry, is_figure};
use crate::support::{Error, Result};

/// A list with an index has so many columns. A wider table cannot leave out its latencies.
const WIDEST_PLAIN_LIST: usize = 4;

/// Those of the `candidates` under which every row is in shape. If there are none, the error is on the
/// first odd row, under the margins that have fewest.
pub(super) fn sound_margins<'a>(
    table: &Table<'a>,
    candidates: &[Margins<'a>],
    options: &ReadOptions,
) -> Result<Vec<Margins<'a>>> {
    let bodies = candidates.iter().map(|margins| Body::of(table, margins));
    let judged: Vec<_> =
        bodies.filter(Body::has_likely_header).map(|body| (body.faults(options), body)).collect();

    let sound = judged.iter().filter(|(faults, _)| faults.count == 0);
    let sound: Vec<_> = sound.map(|(_, body)| body.margins.clone()).collect();
    if !sound.is_empty() {
        return Ok(sound);
    }

    // Of margins that are as good, those with a header and the shortest title are the likeliest.
    let rank = |(faults, body): &(Faults, Body)| {
        (faults.count, body.margins.title_rows, Reverse(body.margins.first_row))
    };
    match judged.into_iter().min_by_key(rank) {
        Some((Faults { first: Some(error), .. }, body)) if body.is_mostly_sound() => Err(error),
        // Rows of all lengths are no table with a slip in it, so the readings word the error.
        _ => Ok(candidates.to_vec()),
    }
}

/// The rows that are out of shape, with the header as one of them.
struct Faults {
    count: usize,
    first: Option<Error>,
}

/// The sampled rows below some margins, as far as a note or a second table.
struct Body<'t, 'a> {
    text: &'a str,
    margins: &'t Margins<'a>,
    rows: &'t [Vec<Cell<'a>>],
    shape: Shape,
    /// Whether no rows lie past the sample.
    is_complete: bool,
}

impl<'t, 'a> Body<'t, 'a> {
    fn of(table: &'t Table<'a>, margins: &'t Margins<'a>) -> Self {
        let rows = margins.body(table);
        let rows = &rows[..rows.len() - rows_from_note(rows, margins)];
        let shape = Shape::of_rows(rows);
        Body { text: table.text, margins, rows, shape, is_complete: table.is_complete }
    }

    fn sound_rows(&self) -> impl Iterator<Item = &'t [Cell<'a>]> + Clone {
        let rows = self.rows.iter().enumerate();
        rows.filter(|(index, row)| row.len() == self.shape.length(*index)).map(|(_, row)| &row[..])
    }

    fn is_mostly_sound(&self) -> bool {
        2 * self.sound_rows().count() > self.rows.len()
    }

    fn most_filled(&self) -> usize {
        self.sound_rows().map(|row| filled(row).len()).max().unwrap_or(0)
    }

    /// A header with figures may be the first row, with a cell lost or repeated. It is believed if it
    /// is as long as a full table's rows, or if its figures are clearly labels.
    fn has_likely_header(&self) -> bool {
        let header = self.margins.written_header();
        let figures = header.iter().map(Cell::text).filter(|text| is_figure(text)).collect_vec();
        let is_as_long = self.shape.outline == Outline::Full
            && !self.margins.lacks_corner
            && header.len() >= self.most_filled();
        if figures.is_empty() || is_as_long {
            return true;
        }

        let has_index = counts_up(self.rows.iter().take(2).map(|row| row[0].text()));
        let sides = self.rows.iter().flat_map(|row| row.iter().take(1 + usize::from(has_index)));
        let labels: HashSet<_> = sides.map(label_of).collect();
        let compared = if self.is_complete { figures.len() } else { self.rows.len() };
        let unmatched = figures.iter().take(compared).filter(|figure| !labels.contains(*figure));
        // One node may have a column and no row, unless the header could be a row of figures.
        let most_unmatched = usize::from(!is_figure(header[0].text()) && figures.len() > 1);
        (figures.len() > 1 && counts_up(figures.iter().copied()))
            || are_consecutive(&figures)
            || unmatched.count() <= most_unmatched
            || header.iter().skip(1).filter(|cell| !is_entry(cell.text())).count() > figures.len()
    }

    fn faults(&self, options: &ReadOptions) -> Faults {
        let up_to_last_figure = cells_up_to_last_figure(self.sound_rows());
        let padding = self.sound_rows().map(|row| row.len() - filled(row).len()).min().unwrap_or(0);
        let is_full = self.shape.outline == Outline::Full;
        let may_lack_latency =
            options.latency.is_some() && is_full && self.shape.length(0) <= WIDEST_PLAIN_LIST;

        let odd_rows = self.rows.iter().enumerate().filter(|&(index, row)| {
            let length = self.shape.length(index);
            let needed = match is_full {
                // A long row may have the only figure below the last heading.
                true if row.len() > length => up_to_last_figure.max(self.margins.header.len()),
                true => up_to_last_figure,
                false => length.saturating_sub(padding),
            };
            let is_excused = || {
                label_of_total(row).is_some()
                    || (may_lack_latency && row.len().abs_diff(length) == 1 && !has_repeat(row))
                    || self.may_lack_diagonal(index, needed)
            };
            !self.shape.fits(index, row, needed) && !is_excused()
        });
        let odd_rows = odd_rows.collect_vec();

        let header = &self.margins.header;
        let is_short = header.len() < up_to_last_figure;
        let has_longest_row = self.is_complete || self.shape.outline != Outline::Lower;
        let is_long = has_repeat(header) && has_longest_row && header.len() > self.most_filled();
        if !header.is_empty() && (is_short || is_long) {
            let error = header_misfit(self.text, self.margins.written_header(), self.most_filled());
            return Faults { count: odd_rows.len() + 1, first: Some(error) };
        }
        let first = odd_rows.first().map(|&(index, row)| self.shape.misfit(self.text, index, row));
        Faults { count: odd_rows.len(), first }
    }

    /// An editor may trim the empty last cell of a diagonal. The matrix's reader checks that it is one.
    fn may_lack_diagonal(&self, index: usize, needed: usize) -> bool {
        let row = &self.rows[index];
        let is_last = self.rows[index + 1..].iter().all(|below| label_of_total(below).is_some());
        let own_cell_above = || self.rows[index.checked_sub(1)?].get(needed.checked_sub(2)?);
        is_last
            && own_cell_above().is_some_and(|cell| cell.text().is_empty())
            && row.len() + 1 == needed
            && filled(row).len() == row.len()
    }
}

/// How many of the `rows` there are from the first that is a note or the header again.
fn rows_from_note(rows: &[Vec<Cell>], margins: &Margins) -> usize {
    let words = |row: &[Cell]| row.iter().filter(|cell| !is_entry(cell.text())).count();
    let [first, second, later @ ..] = rows else { return 0 };
    let is_text = |row: &[Cell]| {
        let is_one_word = words(row) == 1 && filled(row).len() == 1;
        is_one_word || (words(row) > words(first).max(words(second)) && !has_repeat(row))
    };
    let ends_table = |(above, row): (&Vec<Cell>, &Vec<Cell>)| {
        (row.len() != above.len() && is_text(row)) || margins.is_repeated_by(row)
    };
    rows[1..].iter().tuple_windows().position(ends_table).map_or(0, |note| later.len() - note)
}
