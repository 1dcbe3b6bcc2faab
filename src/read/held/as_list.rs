//! A frame whose rows are links.

use super::frame::Frame;
use super::provenance::Provenance;
use crate::read::formats::links;
use crate::read::options::ReadOptions;
use crate::read::table::{ListFit, Table, is_word_for_total};
use crate::read::text::{Cell, text_at};
use crate::support::{Warning, WarningKind, quoted};

/// The columns of a list of links.
#[derive(Debug)]
pub struct LinkColumns {
    /// The source's and the target's.
    pub ends: [usize; 2],
    /// `None` if every link takes `--latency`.
    pub latency: Option<usize>,
    /// How many of the first rows are links. A total may follow those.
    pub row_count: usize,
}

/// The `table` is a sample of the `frame`, without the columns that are `skipped`.
pub(super) fn read<F: Frame>(
    frame: &F,
    table: &Table,
    fit: &ListFit,
    skipped: usize,
    options: &ReadOptions,
) -> Result<(LinkColumns, Provenance), F::Error> {
    links::check_header(table, fit)?;
    let columns = fit.fields();
    let mut warnings = Vec::new();
    let link = columns.pick_link(options, &mut warnings)?;
    let latency = link.latency.filter(|&column| column < table.sample[0].len());
    if latency.is_none() && options.latency.is_none() {
        return Err(columns.no_latency_error().into());
    }

    let mut row_count = frame.row_count();
    let last = frame.cells(row_count - 1..row_count, frame.headings().len())?.concat();
    if is_total_of_links(&last[skipped..], fit.margins.body(table), link.ends) {
        let message = format!("skipped the last row, {}, as a total", quoted(&last[skipped]));
        warnings.push(Warning::new(WarningKind::Skipped, message));
        row_count -= 1;
    }

    let heading = latency.map_or("", |column| text_at(&fit.margins.header, column));
    let provenance = Provenance {
        is_table: true,
        heading: [heading, frame.title()].join(" ").trim().to_owned(),
        fields: Some(columns.describe(link)),
        warnings,
        ..Provenance::default()
    };
    let ends = link.ends.map(|column| column + skipped);
    let latency = latency.map(|column| column + skipped);
    Ok((LinkColumns { ends, latency, row_count }, provenance))
}

/// Whether the `last` row alone starts with a word for a total, and that word is no end of a whole link.
fn is_total_of_links(last: &[String], sample: &[Vec<Cell>], ends: [usize; 2]) -> bool {
    let is_link = ends.contains(&0) && ends.iter().all(|&end| !last[end].is_empty());
    let mut above = sample.iter().rev().skip(1);
    is_word_for_total(&last[0])
        && !is_link
        && above.len() > 0
        && above.all(|row| !is_word_for_total(text_at(row, 0)))
}
