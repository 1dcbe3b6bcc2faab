//! Recognising a format from the content. `table::choice` goes on from here for tables.

use super::formats::{contest, declared, foreign, fping, gml, networkx};
use super::options::{Format, ReadOptions};
use super::table::{
    AsContest, Diagonal, Layout, Margins, MatrixFit, Table, choose, printed, two_formats,
};
use super::text::{filled, start_of_json};
use crate::support::Result;

/// How a text is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Contest,
    Json,
    Gml,
    Fping,
    Dimacs,
    MatrixMarket,
    /// A list of links in which each line ends in a Python dict.
    Dicts,
    /// Rows of cells: a list of links or a matrix.
    Table,
}

pub(super) fn syntax_of(text: &str, format: Option<Format>) -> Result<Syntax> {
    Ok(match format {
        Some(Format::Contest) => Syntax::Contest,
        Some(Format::Json) => Syntax::Json,
        Some(Format::Gml) => Syntax::Gml,
        Some(Format::Fping) => Syntax::Fping,
        _ if printed::has_brackets(text) => Syntax::Table,
        Some(Format::Links | Format::Matrix) if is_json_from_the_start(text) => Syntax::Json,
        Some(Format::Links | Format::Matrix) => marked_list(text).unwrap_or(Syntax::Table),
        None if is_json_from_the_start(text) && !fping::is_json(text.trim_start()) => Syntax::Json,
        None if fping::is_fping(text) => Syntax::Fping,
        None => {
            foreign::refuse(text)?;
            if gml::start_of_graph(text).is_some() {
                Syntax::Gml
            } else if start_of_json(text).is_some() {
                Syntax::Json
            } else if let Some(syntax) = marked_list(text) {
                syntax
            } else if contest::has_contest_opening(text) {
                Syntax::Contest
            } else {
                Syntax::Table
            }
        }
    })
}

fn is_json_from_the_start(text: &str) -> bool {
    text.trim_start().starts_with(['{', '[']) && start_of_json(text).is_some()
}

/// The lists of links that have a mark of their own.
fn marked_list(text: &str) -> Option<Syntax> {
    if declared::is_matrix_market(text) {
        Some(Syntax::MatrixMarket)
    } else if declared::is_dimacs(text) {
        Some(Syntax::Dimacs)
    } else {
        networkx::has_dicts(text).then_some(Syntax::Dicts)
    }
}

/// Judges a long input by its opening, so that an endless stream of the wrong thing is not read.
pub(super) fn refuse_hopeless(opening: &str, syntax: Syntax, options: &ReadOptions) -> Result<()> {
    let has_no_pairs =
        |table: Table| !table.is_complete && table.sample.iter().all(|row| row.len() == 1);
    let is_cut_json = opening.contains(['{', '[']);
    if syntax == Syntax::Table
        && options.format.is_none()
        && !is_cut_json
        && Table::each_split(opening).all(has_no_pairs)
    {
        layout_of(&Table::best_split(opening), options)?;
    }
    Ok(())
}

/// The layout of a table that was split from text, and so may be a wrapped contest file.
pub(super) fn layout_of<'t, 'a>(
    table: &'t Table<'a>,
    options: &ReadOptions,
) -> Result<Layout<'t, 'a>> {
    choose(table, options, || {
        let is_split_by_white_space =
            table.separator().is_some_and(|separator| separator.0.is_ascii_whitespace());
        // Uneven rows of whole numbers are best explained by the contest reader.
        let mut widths =
            table.sample.iter().map(|row| filled(row).len()).skip_while(|&width| width == 1);
        let first_width = widths.next();
        if is_split_by_white_space && contest::is_valid(table.text) {
            AsContest::Valid
        } else if is_split_by_white_space
            && contest::starts_with_numbers(table.text)
            && widths.any(|width| Some(width) != first_width)
        {
            AsContest::Damaged
        } else {
            AsContest::Unlike
        }
    })
}

/// The matrix in a text that starts as a contest file does, if it is surely no damaged one of those.
pub(super) fn sure_matrix<'a>(table: &Table<'a>) -> Option<Box<MatrixFit<'a>>> {
    let fit = Box::new(MatrixFit::best(table, &Margins::each(table, false)).ok()??);
    let MatrixFit { layout, grid, diagonal, .. } = &*fit;
    let above = &table.sample[..layout.margins.first_row];
    let has_count_above =
        above.iter().any(|row| row[0].text().starts_with(|first: char| first.is_ascii_digit()));
    let is_sure = match layout.margins.sizes[..] {
        [] if layout.is_by_label => *diagonal == Diagonal::Gaps && grid.size > 2,
        [] => {
            *diagonal == Diagonal::Gaps
                && (!has_count_above || !layout.margins.header.is_empty())
                && grid.rows[0] == Some(0)
                && grid.size > 2
                && layout.labels.is_none()
        }
        _ => *diagonal > Diagonal::Other && !layout.is_by_label,
    };
    is_sure.then_some(fit)
}

/// Refuses a contest file whose `n` ends a line of words, if it is also a table under that title.
pub(super) fn refuse_titled_table(text: &str, options: &ReadOptions) -> Result<()> {
    if options.format.is_some() || !contest::has_words_before_count(text) {
        return Ok(());
    }
    let table = Table::best_split(text);
    match choose(&table, options, || AsContest::Unlike) {
        Ok(layout) => Err(two_formats(&table, Format::Contest, layout.format())),
        Err(_) => Ok(()),
    }
}

/// The matrix that the general reader would find in the opening of a long input, if any.
pub(super) fn plain_matrix<'a>(
    opening: &Table<'a>,
    options: &ReadOptions,
) -> Option<Box<MatrixFit<'a>>> {
    match syntax_of(opening.text, options.format).ok()? {
        Syntax::Contest if options.format.is_none() => sure_matrix(opening),
        Syntax::Table if printed::find(opening.text).is_none() => {
            match layout_of(opening, options) {
                Ok(Layout::Matrix(fit)) => Some(fit),
                _ => None,
            }
        }
        _ => None,
    }
}
