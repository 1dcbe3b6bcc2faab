//! The plan as a tree for the terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::outline::Outline;
use super::shape::TreeShape;
use super::verdict;
use crate::model::{Round, Solution};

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
    let (times, shape) = (verdict::times(solution), TreeShape::of(round).describe(solution));
    for line in times.into_iter().chain(solution.describe_replays()).chain(shape) {
        writeln!(out, "{line}")?;
    }
    writeln!(out)?;

    let outline = Outline::of(round, MOST_DEPTH);
    let has_leaves = outline.rows.iter().any(|row| !row.leaves.is_empty());
    let mut table = vec![(false, HEADINGS.map(String::from).to_vec())];
    for row in &outline.rows {
        let times = row.node.iter().flat_map(|node| {
            [node.lag(), node.request_received(), node.sending(), node.reply_sent(), node.slack()]
        });
        let name = row.lines.clone() + &row.title(str::to_owned);
        let cells = [name].into_iter().chain(times.map(|time| time.to_string()));
        table.push((row.is_critical, cells.collect()));
    }
    if !round.network().has_send_times() {
        for (_, cells) in table.iter_mut().filter(|(_, cells)| cells.len() > SENDING) {
            cells.remove(SENDING);
        }
    }
    let width_of =
        |at: usize| table.iter().filter_map(|(_, cells)| Some(cells.get(at)?.width())).max();
    let widths: Vec<usize> = (0..HEADINGS.len()).filter_map(width_of).collect();

    // Node sets differ much in length, so they come last and are not padded.
    let heading = if has_leaves { "leaves" } else { "" };
    let leaves = [heading].into_iter().chain(outline.rows.iter().map(|row| &*row.leaves));
    for ((is_critical, cells), leaves) in table.iter().zip(leaves) {
        let mut line = format!("{} {}", if *is_critical { '*' } else { ' ' }, cells[0]);
        line += &" ".repeat(widths[0] - cells[0].width());
        for (cell, width) in cells.iter().zip(&widths).skip(1) {
            line += &format!("  {cell:>width$}");
        }
        line += &format!("  {leaves}");
        let [on, off] = if colour && *is_critical { CRITICAL_STYLE } else { [""; 2] };
        writeln!(out, "{on}{}{off}", line.trim_end())?;
    }

    let unit =
        round.network().unit().map_or(String::new(), |unit| format!(" Times are in {unit}."));
    writeln!(out, "\n* marks the critical path.{unit}")?;
    if let Some(note) = &outline.fold_note {
        writeln!(out, "{note}")?;
    }
    Ok(())
}
