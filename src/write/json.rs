//! The plan as JSON, a node a line.
//!
//! The numbers are written directly: a JSON library would round exact times through a float.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;

use super::number::or_null;
use super::replays;
use super::shape::TreeShape;
use crate::model::{PlanNode, RackLoss, Round};
use crate::result::Solution;

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{{")?;
    write_entry("round_time", round.round_time(), out)?;
    write_entry("lower_bound", solution.lower_bound(), out)?;
    write_entry("optimal", solution.is_optimal(), out)?;
    write_entry("head", serde_json::to_string(&round.head().name())?, out)?;
    write_critical_path(round, out)?;
    write_shape(solution, round, out)?;
    if let Some(loss) = solution.plan().worst_rack_loss() {
        write_rack_loss(&loss, out)?;
    }

    if let Some(time) = solution.round_time_after_a_loss() {
        write_entry("round_time_after_a_loss", time, out)?;
    }
    if let Some(times) = solution.under_clush() {
        write_entry("clush_time", or_null(times.plan), out)?;
        write_entry("clush_star_time", or_null(times.star), out)?;
        if solution.rules().standby {
            write_entry("clush_time_after_a_loss", or_null(times.after_a_loss), out)?;
        }
    }
    if !solution.replays().is_empty() {
        let times = solution.replays().iter().copied().map(or_null).join(", ");
        write_entry("replays", format_args!("[{times}]"), out)?;
        replays::write_json(solution.replays_in_full(), out)?;
    }
    for (key, value) in &solution.extras().json {
        write_entry(key, value, out)?;
    }

    write_nodes(round, solution.round_time_after_a_loss().is_some(), out)?;
    writeln!(out, "}}")
}

pub(super) fn write_rack_loss(loss: &RackLoss, out: &mut impl Write) -> io::Result<()> {
    write_entry("worst_rack", serde_json::to_string(&loss.rack)?, out)?;
    write_entry("worst_rack_cuts_off", loss.cut_off, out)
}

/// Writes a key of the outer object, and a comma after its `value`, which must be JSON already.
fn write_entry(key: &str, value: impl Display, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "  \"{key}\": {value},")
}

fn write_critical_path(round: &Round, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"  \"critical_path\": [")?;
    for (index, node) in round.critical_path().enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        serde_json::to_writer(&mut *out, &node.name())?;
    }
    out.write_all(b"],\n")
}

fn write_shape(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    let TreeShape { depth, relays, largest_relay, star_time } = TreeShape::of(round);
    let largest_name = serde_json::to_string(&largest_relay.map(PlanNode::name))?;
    let cut_off = largest_relay.map_or(0, PlanNode::descendants);

    write_entry("depth", depth, out)?;
    write_entry("relays", relays, out)?;
    write_entry("fewest_relays", relays == 0 || solution.has_fewest_relays(), out)?;
    write_entry("largest_relay", largest_name, out)?;
    write_entry("largest_relay_cuts_off", cut_off, out)?;
    write_entry("star_time", or_null(star_time), out)
}

fn write_nodes(round: &Round, has_standbys: bool, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"  \"nodes\": [")?;
    for (index, node) in round.nodes().enumerate() {
        out.write_all(if index == 0 { b"\n    {\"name\": " } else { b",\n    {\"name\": " })?;
        serde_json::to_writer(&mut *out, &node.name())?;
        out.write_all(b", \"parent\": ")?;
        serde_json::to_writer(&mut *out, &node.parent().map(|parent| parent.name()))?;
        write!(
            out,
            r#", "depth": {}, "lag": {}, "request_received": {}, "reply_sent": {}, "slack": {}"#,
            node.depth(),
            node.lag(),
            node.request_received(),
            node.reply_sent(),
            node.slack(),
        )?;
        if has_standbys {
            out.write_all(b", \"standby\": ")?;
            serde_json::to_writer(&mut *out, &node.standby().map(|standby| standby.name()))?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"\n  ]\n")
}
