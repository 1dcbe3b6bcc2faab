//! Choosing how to read a table: list the layouts that fit, and take the one with the best evidence.
//! If two formats fit equally well, the user is asked.

use super::Table;
use crate::read::formats::contest::careful;
use crate::read::formats::contest::words::Words;
use crate::read::formats::links::LinkLayout;
use crate::read::formats::matrix::MatrixLayout;
use crate::read::options::{Format, ReadOptions};
use crate::read::text::cell::{filled, span_of};
use crate::support::error::Error;
use crate::support::text::quoted;
use crate::support::watch::Watch;

/// Why a layout should be believed. More is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Evidence {
    /// It could be read so, if nothing else fits.
    Weak,
    /// Its rows have the right number of cells, of the right kinds.
    Shape,
    /// It has labels, and a diagonal such as a matrix has.
    Diagonal,
    /// Its header speaks of ends or of a latency.
    Headings,
    /// Its rows and its columns have the same labels.
    Labels,
    /// Its header is `source,target` or the like, and those words are not nodes.
    ExactHeadings,
}

pub(in crate::read) enum Layout<'a> {
    /// The numbers of a contest file, wrapped so that they look like a table.
    Contest,
    Links(LinkLayout<'a>),
    Matrix(MatrixLayout),
}

impl Layout<'_> {
    pub fn format(&self) -> Format {
        match self {
            Layout::Contest => Format::Contest,
            Layout::Links(_) => Format::Links,
            Layout::Matrix(_) => Format::Matrix,
        }
    }
}

pub(in crate::read) fn choose<'a>(
    table: &Table<'a>,
    options: &ReadOptions,
) -> Result<Layout<'a>, Error> {
    let mut fitting = Vec::new();
    let links = LinkLayout::find(table, options);
    if links.as_ref().is_none_or(|(evidence, _)| *evidence < Evidence::ExactHeadings) {
        fitting.extend(
            MatrixLayout::find(table)?.map(|(evidence, layout)| (evidence, Layout::Matrix(layout))),
        );
    }
    fitting.extend(links.map(|(evidence, layout)| (evidence, Layout::Links(layout))));
    let mut best = fitting.iter().map(|&(evidence, _)| evidence).max();
    if best <= Some(Evidence::Shape) && is_contest(table) {
        fitting.insert(0, (Evidence::Shape, Layout::Contest));
        best = Some(Evidence::Shape);
    }
    fitting.retain(|(evidence, _)| Some(*evidence) == best);
    // Of two weak layouts, the list's error is the more useful.
    if fitting.len() == 1 || best == Some(Evidence::Weak) {
        return Ok(fitting.swap_remove(fitting.len() - 1).1);
    }

    let first_row = table.sample.iter().map(|row| filled(row)).find(|row| row.len() > 1);
    let first_row = first_row.or(table.sample.first().map(|row| filled(row))).unwrap_or_default();
    let (message, help) = match (&fitting[..], &table.fault) {
        ([(_, first), (_, second), ..], _) => {
            let (first, second) = (first.format(), second.format());
            let both = format!("{} or {}", first.description(), second.description());
            let help =
                format!("say which with `--from {}` or `--from {}`", first.word(), second.word());
            (format!("expected one format, found that this could be {both}"), help)
        }
        _ if is_like_contest(table) => return Ok(Layout::Contest),
        (_, Some(fault)) => return Err(fault.clone()),
        (_, None) => {
            let found = quoted(&table.text[span_of(first_row)]);
            let expected = "a contest file, a list of links, a square matrix, JSON or GML";
            let help = "`--from` names the format, and then says what is wrong";
            (format!("expected {expected}, found {found}"), help.to_owned())
        }
    };
    Err(table.error_at(first_row, message).with_help(help))
}

fn is_contest(table: &Table) -> bool {
    let listing = || careful::read(table.text, Watch::default(), |_| ());
    table.separator().is_some_and(|separator| separator.0.is_ascii_whitespace())
        && listing().is_ok_and(|listing| listing.adjacency.node_count() > 1)
}

/// Uneven rows of whole numbers are best explained by the contest reader.
fn is_like_contest(table: &Table) -> bool {
    let mut words = Words::below_title(table.text).skip(1).take(3);
    let mut widths =
        table.sample.iter().map(|row| filled(row).len()).skip_while(|&width| width == 1);
    let first_width = widths.next();
    table.separator().is_some()
        && words.all(|word| word.number.is_some())
        && widths.any(|width| Some(width) != first_width)
}
