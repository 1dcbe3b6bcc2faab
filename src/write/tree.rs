//! The plan as a tree for the terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::outline::{Outline, Row};
use super::shape::TreeShape;
use super::verdict;
use crate::model::Round;
use crate::result::Solution;

/// Deeper indents would push the times off the screen.
const MOST_DEPTH: usize = 24;
const HEADINGS: [&str; 6] = ["node", "lag", "gets request", "sending", "replies", "slack"];
/// The column that only a network with send times has.
const SENDING: usize = 3;
const CRITICAL_STYLE: [&str; 2] = ["\x1b[1;31m", "\x1b[0m"];

pub(super) fn write(
    solution: &Solution,
    round: &Round,
    colour: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let times = verdict::times(solution);
    let shape = TreeShape::of(round).describe(solution);
    for line in times.into_iter().chain(solution.describe_replays()).chain(shape) {
        writeln!(out, "{line}")?;
    }
    writeln!(out)?;

    let outline = Outline::of(round, MOST_DEPTH);
    write_table(&table(&outline.rows, round.network().has_send_times()), colour, out)?;

    let unit =
        round.network().unit().map_or(String::new(), |unit| format!(" Times are in {unit}."));
    writeln!(out, "\n* marks the critical path.{unit}")?;
    if let Some(note) = &outline.fold_note {
        writeln!(out, "{note}")?;
    }
    Ok(())
}

struct Line<'a> {
    is_critical: bool,
    /// The name and then the times. A row that only counts hidden nodes has no times.
    cells: Vec<String>,
    leaves: &'a str,
}

/// The headings, and a line for each row.
fn table<'a>(rows: &'a [Row], has_send_times: bool) -> Vec<Line<'a>> {
    let has_leaves = rows.iter().any(|row| !row.leaves.is_empty());
    let mut table = vec![Line {
        is_critical: false,
        cells: HEADINGS.map(String::from).to_vec(),
        leaves: if has_leaves { "leaves" } else { "" },
    }];

    for row in rows {
        let mut cells = vec![format!("{}{}", row.lines, row.title(str::to_owned))];
        if let Some(node) = row.node {
            let times = [
                node.lag(),
                node.request_received(),
                node.sending(),
                node.reply_sent(),
                node.slack(),
            ];
            cells.extend(times.map(|time| time.to_string()));
        }
        table.push(Line { is_critical: row.is_critical, cells, leaves: &row.leaves });
    }

    if !has_send_times {
        for line in table.iter_mut().filter(|line| line.cells.len() > SENDING) {
            line.cells.remove(SENDING);
        }
    }
    table
}

fn write_table(table: &[Line], colour: bool, out: &mut impl Write) -> io::Result<()> {
    let mut widths = [0; HEADINGS.len()];
    for line in table {
        for (width, cell) in widths.iter_mut().zip(&line.cells) {
            *width = cell.width().max(*width);
        }
    }

    for Line { is_critical, cells, leaves } in table {
        let mark = if *is_critical { '*' } else { ' ' };
        let padding = " ".repeat(widths[0] - cells[0].width());
        let mut text = format!("{mark} {}{padding}", cells[0]);
        for (cell, width) in cells.iter().zip(&widths).skip(1) {
            text += &format!("  {cell:>width$}");
        }
        // Node sets differ much in length, so they come last and are not padded.
        text += &format!("  {leaves}");

        let [on, off] = if colour && *is_critical { CRITICAL_STYLE } else { [""; 2] };
        writeln!(out, "{on}{}{off}", text.trim_end())?;
    }
    Ok(())
}
