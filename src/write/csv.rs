//! The plan as CSV.

use std::fmt::Display;
use std::io::{self, Write};

use crate::model::round::{PlanNode, Round};
use crate::model::solution::Solution;
use crate::support::formula_guard;

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    // Keep the cause's kind, so that a closed pipe is still known for one.
    write_rows(round, solution.after_a_loss.is_some(), out).map_err(|error| match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    })
}

fn write_rows(round: &Round, has_standbys: bool, out: &mut impl Write) -> csv::Result<()> {
    // Naming the comment mark gets a name with `#` quoted.
    let mut table = csv::WriterBuilder::new().comment(Some(b'#')).from_writer(out);
    let headings = ["name", "parent", "depth", "lag", "request_received", "reply_sent", "slack"];
    table.write_record(headings.into_iter().chain(has_standbys.then_some("standby")))?;
    let name_of = |node: Option<PlanNode>| {
        node.map_or(String::new(), |node| formula_guard::add(node.name()).into_owned())
    };
    let mut field = Vec::new();
    for node in round.nodes() {
        table.write_field(&*formula_guard::add(node.name()))?;
        table.write_field(name_of(node.parent()))?;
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
            table.write_field(name_of(node.standby()))?;
        }
        table.write_record(None::<&[u8]>)?;
    }
    Ok(table.flush()?)
}
