//! Recognising a format from the content.

use super::contest::{self, words::Words};
use super::figures::is_figure;
use super::json::start_of_json;
use super::links::Columns;
use super::matrix::Layout;
use super::table::{Cell, SAMPLE_ROWS, Sample, Separator, filled, span_of};
use super::{Format, ReadOptions};
use crate::error::Error;
use crate::text::quoted;
use crate::watch::Watch;

/// Judges a long input by its opening, so that an endless stream of the wrong thing is not read.
pub(super) fn refuse_hopeless(opening: &str, options: &ReadOptions) -> Result<(), Error> {
    refuse_other_formats(opening)?;
    let has_no_pairs = |sample: Sample| {
        sample.rows.len() == SAMPLE_ROWS && sample.rows.iter().all(|row| row.len() == 1)
    };
    if Sample::each_way(opening).all(has_no_pairs) {
        detect(opening, options).map(drop)
    } else {
        Ok(())
    }
}

/// Refuses the graph formats that are not read, with the way to one that is.
fn refuse_other_formats(text: &str) -> Result<(), Error> {
    let start = text.trim_start();
    let start = start[..start.floor_char_boundary(2000)].to_lowercase();
    let words: Vec<_> = start.split_inclusive(['[', '{']).flat_map(str::split_whitespace).collect();
    let has = |phrase: &[&str]| words.windows(phrase.len()).any(|window| window == phrase);
    let (found, reader) = if start.starts_with('<') && start.contains("<graphml") {
        ("GraphML", "read_graphml")
    } else if (has(&["graph", "["]) || has(&["graph["])) && !start.contains('{') {
        ("GML", "read_gml")
    } else if ["<?xml", "<!doctype", "<html"].iter().any(|opening| start.starts_with(opening)) {
        return Err(Error::input("expected a network, found XML or HTML")
            .with_help("export the links as CSV, or download the raw file"));
    } else {
        return Ok(());
    };
    let help = format!(
        "export it as JSON with NetworkX: `json.dump(nx.node_link_data(nx.{reader}(FILE)), out)`"
    );
    Err(Error::input(format!("expected a contest file, a table or JSON, found {found}"))
        .with_help(help))
}

/// The format, and how a table's rows are split.
pub(super) fn detect<'a>(
    text: &'a str,
    options: &ReadOptions,
) -> Result<(Format, Option<Sample<'a>>), Error> {
    refuse_other_formats(text)?;
    match options.format {
        Some(format @ (Format::Contest | Format::Json)) => return Ok((format, None)),
        None if start_of_json(text).is_some() => return Ok((Format::Json, None)),
        None if contest::has_contest_opening(text) => return Ok((Format::Contest, None)),
        _ => {}
    }
    let sample = best_sample(text);
    let Some(format) = options.format else {
        return recognise(sample, options);
    };
    Ok((format, Some(sample)))
}

/// Splits by the separator that gives a header, or else figures, or else two cells a row.
/// A comma can be within names in a file split by spaces, and within numbers in one split by semicolons.
fn best_sample(text: &str) -> Sample<'_> {
    let score = |sample: &Sample| {
        let rows = || sample.rows.iter().filter(|row| row.len() > 1);
        let most = |count: usize| {
            count > 0 && 2 * count >= rows().count() && 4 * count >= sample.rows.len()
        };
        let by_spaces = matches!(sample.separator.0, b' ' | b'\t');
        if by_spaces && most(rows().filter(|row| row[0].text().ends_with([',', ';', '|'])).count())
        {
            return 0;
        }
        let width = sample.rows.last().map_or(0, Vec::len);
        let has_figure = |row: &&Vec<_>| match sample.separator {
            Separator::SPACES => row.get(2).is_some_and(|cell: &Cell| is_figure(cell.text())),
            _ => row.len() > 2 && row[1..].iter().any(|cell| is_figure(cell.text())),
        };
        if Columns::has_known_header(sample) {
            4
        } else if most(rows().filter(has_figure).count()) {
            3
        } else {
            u8::from(width > 1) + u8::from(most(rows().count()))
        }
    };
    let best = Sample::each_way(text)
        .enumerate()
        .max_by_key(|(order, sample)| (score(sample), usize::MAX - order));
    best.map_or_else(|| Sample::new(text, Separator::SPACES), |(_, sample)| sample)
}

fn recognise<'a>(
    sample: Sample<'a>,
    options: &ReadOptions,
) -> Result<(Format, Option<Sample<'a>>), Error> {
    let format = if Columns::has_exact_header(&sample) {
        Format::Links
    } else if Layout::labelled(&sample)?.is_some() {
        Format::Matrix
    } else if Columns::has_known_header(&sample) {
        Format::Links
    } else {
        by_shape(&sample, options)?
    };
    Ok((format, Some(sample)))
}

/// With no header to go by, the count and the width of the rows decide.
fn by_shape(sample: &Sample, options: &ReadOptions) -> Result<Format, Error> {
    let text = sample.text;
    let layout = Layout::by_position(sample);
    let rows = &sample.rows[layout.map_or(0, |layout| layout.first_row)..];
    let widths = || rows.iter().map(|row| filled(row).len());
    let width = widths().max().unwrap_or(0);
    let square = layout.map(|layout| layout.square(sample)).transpose()?.flatten();
    let has_names = layout.is_none_or(|layout| layout.labels.is_some());

    let mut fitting = Vec::new();
    let is_contest = sample.separator.0.is_ascii_whitespace() && !has_names && {
        let listing = contest::careful::read(text, Watch::default(), |_| ());
        listing.is_ok_and(|listing| listing.records.node_count() > 1)
    };
    fitting.extend(is_contest.then_some(Format::Contest));
    // Only a zero diagonal tells these from links: names down the side, or labels along the top.
    let is_marked = |has_zero_diagonal| {
        has_zero_diagonal
            && layout.is_some_and(|layout| layout.labels.is_some() || layout.header.is_some())
    };
    let is_matrix =
        square.is_some_and(|has_zero_diagonal| has_zero_diagonal || (width > 2 && !has_names));
    fitting.extend(is_matrix.then_some(Format::Matrix));
    let gives_latencies = widths().all(|width| width == 3) || options.latency.is_some();
    let is_fraction = |cell: &Cell| is_figure(cell.text()) && cell.text().contains(['.', ',']);
    let is_links = match (has_names, fitting.is_empty()) {
        (true, is_only_choice) => {
            width >= 2
                && is_only_choice
                && !(width > 3 && rows.iter().any(|row| is_fraction(&row[0])))
        }
        (false, true) => {
            (2..=3).contains(&width)
                || (width > 3 && layout.is_some_and(|layout| layout.header.is_some()))
        }
        (false, false) => {
            width <= 3
                && gives_latencies
                && widths().all(|each| each == width)
                && !square.is_some_and(is_marked)
        }
    };
    fitting.extend(is_links.then_some(Format::Links));

    let first_row = rows.first().map_or(&[][..], |row| filled(row));
    match fitting[..] {
        [only] => Ok(only),
        [first, second, ..] => {
            let message = format!(
                "expected one format, found that this could be {} or {}",
                first.description(),
                second.description()
            );
            Err(sample.error_at(first_row, message).with_help(format!(
                "say which with `--from {}` or `--from {}`",
                first.word(),
                second.word()
            )))
        }
        // Whole numbers that fit nothing are best explained by the contest reader.
        [] if Words::below_title(text).take(3).all(|word| word.number.is_some())
            && widths().any(|each| each != width) =>
        {
            Ok(Format::Contest)
        }
        [] => Err(sample.fault.clone().unwrap_or_else(|| {
            let found = quoted(&text[span_of(first_row)]);
            let message = format!(
                "expected a contest file, a list of links, a square matrix or JSON, found {found}"
            );
            sample
                .error_at(first_row, message)
                .with_help("`--from` names the format, and then says what is wrong")
        })),
    }
}
