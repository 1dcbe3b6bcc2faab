//! Recognising a format from the content. `layouts.rs` goes on from here for tables.

use super::formats::{contest, declared, foreign, fping, gml, networkx};
use super::options::{Format, ReadOptions};
use super::table::{Table, choice};
use super::text::json::start_of_json;
use crate::support::error::Error;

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

pub(super) fn syntax_of(text: &str, format: Option<Format>) -> Result<Syntax, Error> {
    Ok(match format {
        Some(Format::Contest) => Syntax::Contest,
        Some(Format::Json) => Syntax::Json,
        Some(Format::Gml) => Syntax::Gml,
        Some(Format::Fping) => Syntax::Fping,
        Some(Format::Links | Format::Matrix) => marked_list(text).unwrap_or(Syntax::Table),
        None if text.trim_start().starts_with(['{', '[']) && start_of_json(text).is_some() => {
            Syntax::Json
        }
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
pub(super) fn refuse_hopeless(
    opening: &str,
    syntax: Syntax,
    options: &ReadOptions,
) -> Result<(), Error> {
    let has_no_pairs =
        |table: Table| !table.is_complete && table.sample.iter().all(|row| row.len() == 1);
    let is_cut_json = opening.contains(['{', '[']);
    if syntax == Syntax::Table
        && options.format.is_none()
        && !is_cut_json
        && Table::each_split(opening).all(has_no_pairs)
    {
        choice::choose(&Table::best_split(opening), options)?;
    }
    Ok(())
}
