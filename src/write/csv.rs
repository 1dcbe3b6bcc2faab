//! The plan as CSV.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use csv::QuoteStyle;

use crate::model::{PlanNode, Round};
use crate::result::Solution;
use crate::support::formula_guard;

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    // The error keeps its kind, so that the caller can still recognise a closed pipe.
    write_rows(round, solution.round_time_after_a_loss().is_some(), out).map_err(
        |error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => error.into(),
        },
    )
}

fn write_rows(round: &Round, has_standbys: bool, out: &mut impl Write) -> csv::Result<()> {
    let has_formula = |node: PlanNode| formula_guard::has_formula_inside(&node.name());
    let needs_quotes = !round.network().is_contest() && round.nodes().any(has_formula);
    let mut table = csv::WriterBuilder::new()
        .quote_style(if needs_quotes { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary })
        // The writer quotes a name that holds the comment mark, so no row is read back as a comment.
        .comment(Some(b'#'))
        .from_writer(out);

    let headings = ["name", "parent", "depth", "lag", "request_received", "reply_sent", "slack"];
    table.write_record(headings.into_iter().chain(has_standbys.then_some("standby")))?;

    let mut field = Vec::new();
    for node in round.nodes() {
        table.write_field(&*first_cell(node, has_standbys))?;
        table.write_field(&*later_cell(node.parent()))?;
        let numbers: [&dyn Display; 5] = [
            &node.depth(),
            &node.lag(),
            &node.request_received(),
            &node.reply_sent(),
            &node.slack(),
        ];
        for number in numbers {
            field.clear();
            write!(field, "{number}")?;
            table.write_field(&field)?;
        }
        if has_standbys {
            table.write_field(&*later_cell(node.standby()))?;
        }
        table.write_record(None::<&[u8]>)?;
    }
    Ok(table.flush()?)
}

/// Guards a name against spreadsheets. A leaf that is no standby appears only in the first column,
/// where a guard at its start is enough.
fn first_cell(node: PlanNode<'_>, has_standbys: bool) -> Cow<'_, str> {
    let name = node.name();
    let is_only_here = node.descendants() == 0 && !has_standbys && !name.contains('\'');
    if is_only_here { formula_guard::add(name) } else { formula_guard::add_throughout(name) }
}

/// The name of a parent or a standby, guarded throughout. The cell is empty if there is no such node.
fn later_cell(node: Option<PlanNode<'_>>) -> Cow<'_, str> {
    match node {
        Some(node) => formula_guard::add_throughout(node.name()),
        None => "".into(),
    }
}
