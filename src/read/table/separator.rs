//! Which separator splits a table.
//!
//! More than one may occur: a comma can be within the names of a file that is split by spaces, and
//! within the numbers of one that is split by semicolons.

use std::cmp::Reverse;

use super::{Separator, Table};
use crate::read::text::{Cell, span_of};
use crate::read::values::{Fields, is_entry, is_figure};

/// What a split brings out. More is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Yield {
    Nothing,
    SomePairs,
    Pairs,
    Figures,
    Header,
}

impl<'a> Table<'a> {
    /// The table under each separator that the start of the text has, likeliest first.
    pub fn each_split(text: &'a str) -> impl Iterator<Item = Table<'a>> {
        let start = &text.as_bytes()[..text.len().min(1 << 20)];
        let is_present = move |separator: &Separator| {
            *separator == Separator::SPACES || start.contains(&separator.0)
        };
        Separator::ALL.into_iter().filter(is_present).map(|separator| Table::split(text, separator))
    }

    pub fn best_split(text: &'a str) -> Table<'a> {
        let best = Table::each_split(text).min_by_key(|table| Reverse(table.split_yield()));
        best.unwrap_or_else(|| Table::split(text, Separator::SPACES))
    }

    fn split_yield(&self) -> Yield {
        let split_rows = || self.sample.iter().filter(|row| row.len() > 1);
        let most = |test: &dyn Fn(&[Cell]) -> bool| {
            let count = split_rows().filter(|row| test(row)).count();
            count > 0 && 2 * count >= split_rows().count() && 4 * count >= self.sample.len()
        };
        let is_white_space =
            self.separator().is_some_and(|separator| separator.0.is_ascii_whitespace());
        let has_figure = |row: &[Cell]| match row {
            // A name with spaces in it may have a number as its second word.
            [_, _, third, rest @ ..] if self.is_split_by_spaces() => {
                let has_separator =
                    |cell: &Cell| cell.text().contains([',', ';', '|']) && !is_figure(cell.text());
                let is_split_only_so =
                    !row.iter().any(has_separator) && !self.text[span_of(row)].contains('\t');
                is_figure(third.text())
                    || (is_split_only_so && rest.last().is_some_and(|last| is_entry(last.text())))
            }
            [_, rest @ ..] => rest.len() > 1 && rest.iter().any(|cell| is_figure(cell.text())),
            [] => false,
        };
        if is_white_space && most(&|row| row[0].text().ends_with([',', ';', '|'])) {
            Yield::Nothing
        } else if self.header_candidates().any(|(index, row)| self.names_ends(index, row)) {
            Yield::Header
        } else if most(&has_figure) {
            Yield::Figures
        } else {
            match (most(&|_| true), self.sample.last().is_some_and(|row| row.len() > 1)) {
                (true, true) => Yield::Pairs,
                (false, false) => Yield::Nothing,
                _ => Yield::SomePairs,
            }
        }
    }

    /// Whether the sampled row at `index` has a heading for each end of a link, and is about as
    /// wide as the row below it.
    pub fn names_ends(&self, index: usize, row: &[Cell]) -> bool {
        let fits_next_row = self.sample.get(index + 1).is_none_or(|next| {
            next.len() > 1 && (!self.is_split_by_spaces() || row.len() <= next.len() + 1)
        });
        fits_next_row
            && !row.iter().skip(1).any(|cell| is_figure(cell.text()) && cell.text() != "0")
            && Fields::of_names("column", row.iter().map(Cell::text)).has_named_ends()
    }
}
