//! How a table is read, in four steps.
//!
//! 1. `margins` finds what may stand above the figures.
//! 2. `damage` keeps the margins under which the rows have one shape, or else refuses the odd row.
//! 3. `as_matrix` and `as_list` test each reading on the figures, and give it `points`.
//! 4. The reading with most points is taken. If none fits, or two are close, the user is asked.

use super::Table;
use super::as_list::ListFit;
use super::as_matrix::MatrixFit;
use super::damage::sound_margins;
use super::margins::Margins;
use super::points::{CLEAR_LEAD, VALID_CONTEST};
use super::shape::header_misfit;
use crate::read::options::{Format, ReadOptions};
use crate::read::text::{filled, span_of};
use crate::read::values::is_figure;
use crate::support::{Error, Result, counted};

pub(crate) enum Layout<'t, 'a> {
    Contest,
    Links(ListFit<'t, 'a>),
    Matrix(Box<MatrixFit<'a>>),
}

impl Layout<'_, '_> {
    pub fn format(&self) -> Format {
        match self {
            Layout::Contest => Format::Contest,
            Layout::Links(_) => Format::Links,
            Layout::Matrix(_) => Format::Matrix,
        }
    }
}

/// What the text is as a contest file, however its numbers are wrapped.
#[derive(PartialEq, Eq)]
pub(crate) enum AsContest {
    Valid,
    Damaged,
    Unlike,
}

pub(crate) fn choose<'t, 'a>(
    table: &'t Table<'a>,
    options: &ReadOptions,
    as_contest: impl Fn() -> AsContest,
) -> Result<Layout<'t, 'a>> {
    let margins = Margins::each(table, options.format == Some(Format::Matrix));
    let margins = match sound_margins(table, &margins, options) {
        Ok(sound) => sound,
        // The lines of a contest file may be wrapped anywhere.
        Err(_) if options.format.is_none() && as_contest() == AsContest::Valid => margins,
        Err(odd_row) => return Err(odd_row),
    };
    let list = || ListFit::best(table, &margins, options);
    let matrix = || Ok(MatrixFit::best(table, &margins)?.map(Box::new));
    match options.format {
        Some(Format::Links) => return list().map(Layout::Links).ok_or_else(|| unread(table)),
        Some(Format::Matrix) => {
            return matrix()?.map(Layout::Matrix).ok_or_else(|| not_square(table));
        }
        _ => {}
    }

    let is_left_to_us = options.given_fields().next().is_none();
    let matrix = match matrix()? {
        Some(fit) if fit.rules_out_a_list() && is_left_to_us => return Ok(Layout::Matrix(fit)),
        fit => fit,
    };
    let list = list().map(|fit| (fit.support(options), fit)).filter(|&(support, _)| support >= 0);

    // Coarse figures recur by luck, so they do not show that columns under unknown names are ends.
    let is_list_in_doubt = is_left_to_us
        && matrix.as_ref().is_some_and(|fit| fit.may_have_two_sets_of_hosts())
        && list.as_ref().is_some_and(|(_, fit)| fit.has_guessed_ends());
    let matrix = matrix.filter(|fit| fit.support > 0 || is_list_in_doubt);

    let mut fits = Vec::from_iter(list.map(|(support, fit)| (support, Layout::Links(fit))));
    fits.extend(matrix.map(|fit| (fit.support, Layout::Matrix(fit))));
    if fits.iter().all(|&(support, _)| support < VALID_CONTEST + CLEAR_LEAD)
        && as_contest() == AsContest::Valid
    {
        fits.push((VALID_CONTEST, Layout::Contest));
    }
    fits.sort_by_key(|&(support, _)| -support);

    if let [(best, first), (next, second), ..] = &fits[..]
        && (is_too_close(*best, *next) || (is_list_in_doubt && first.format() == Format::Links))
    {
        return Err(two_formats(table, first.format(), second.format()));
    }
    match fits.into_iter().next() {
        Some((_, Layout::Links(list))) => list.refuse_node_block().map(|()| Layout::Links(list)),
        Some((_, layout)) => Ok(layout),
        None if as_contest() == AsContest::Damaged => Ok(Layout::Contest),
        None if margins.iter().all(|margins| margins.lacks_corner) && !margins.is_empty() => {
            let header = margins[0].written_header();
            Err(header_misfit(table.text, header, header.len() + 1))
        }
        None => Err(unread(table)),
    }
}

pub(crate) fn two_formats(table: &Table, first: Format, second: Format) -> Error {
    let both = format!("{} or {}", first.description(), second.description());
    let help = format!("say which with `--from {}` or `--from {}`", first.word(), second.word());
    let message = format!("expected one format, found that this could be {both}");
    table.error_at(table.first_wide_row(), message).with_help(help)
}

fn is_too_close(best: i32, next: i32) -> bool {
    next > 0 && best - next < CLEAR_LEAD
}

fn unread(table: &Table) -> Error {
    let row = table.first_wide_row();
    let expected = match table.separator() {
        Some(_) => "a contest file, a list of links, a square matrix, JSON or GML",
        None => "a list of links or a square matrix",
    };
    let help = "`--from` names the format, and then says what is wrong";
    table.fault.clone().unwrap_or_else(|| {
        Error::expected_in(table.text, expected, &table.text[span_of(row)]).with_help(help)
    })
}

/// The error for a table that was to be a matrix.
pub(crate) fn not_square(table: &Table) -> Error {
    let mut rows = table.rows_from(0);
    let mut row = Vec::new();
    let mut count = 0;
    let mut most = 0;
    loop {
        match rows.next_into(&mut row) {
            Ok(true) => {}
            Ok(false) => break,
            Err(fault) => return fault,
        }
        let figures = row.iter().filter(|cell| is_figure(cell.text())).count();
        count += usize::from(figures > 0);
        most = most.max(figures);
    }

    let found = format!("{} with up to {}", counted(count, "row"), counted(most, "figure"));
    let message = format!("expected a square matrix, or labels that match, found {found}");
    table.error_at(filled(table.first_wide_row()), message)
}
