//! The plan as JSON, a node a line.
//!
//! The numbers are written directly: a JSON library would round exact times through a float.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::to_string;

use super::number::or_null;
use super::replays;
use super::shape::TreeShape;
use crate::model::{ClushTimes, PlanNode, Round, Solution};

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{{")?;
    for (key, value) in summary(solution, round)? {
        writeln!(out, "  \"{key}\": {value},")?;
    }
    out.write_all(b"  \"nodes\": [")?;
    for (index, node) in round.nodes().enumerate() {
        out.write_all(if index == 0 { b"\n    {\"name\": " } else { b",\n    {\"name\": " })?;
        serde_json::to_writer(&mut *out, &node.name())?;
        out.write_all(b", \"parent\": ")?;
        serde_json::to_writer(&mut *out, &node.parent().map(|parent| parent.name()))?;
        let (depth, lag, slack) = (node.depth(), node.lag(), node.slack());
        let (received, sent) = (node.request_received(), node.reply_sent());
        write!(out, r#", "depth": {depth}, "lag": {lag}, "request_received": {received}, "#)?;
        write!(out, r#""reply_sent": {sent}, "slack": {slack}"#)?;
        if solution.after_a_loss.is_some() {
            out.write_all(b", \"standby\": ")?;
            serde_json::to_writer(&mut *out, &node.standby().map(|standby| standby.name()))?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"\n  ]\n}\n")
}

/// The keys that come before the nodes, each with its value as JSON.
fn summary(solution: &Solution, round: &Round) -> io::Result<Vec<(&'static str, String)>> {
    let TreeShape { depth, relays, largest_relay, star_time } = TreeShape::of(round);
    let path: Vec<_> = round.critical_path().map(|node| to_string(&node.name())).try_collect()?;
    let mut entries = vec![
        ("round_time", round.round_time().to_string()),
        ("lower_bound", solution.lower_bound().to_string()),
        ("optimal", solution.is_optimal().to_string()),
        ("head", to_string(&round.head().name())?),
        ("critical_path", format!("[{}]", path.join(", "))),
        ("depth", depth.to_string()),
        ("relays", relays.to_string()),
        ("fewest_relays", (relays == 0 || solution.has_fewest_relays()).to_string()),
        ("largest_relay", to_string(&largest_relay.map(PlanNode::name))?),
        ("largest_relay_cuts_off", largest_relay.map_or(0, PlanNode::descendants).to_string()),
        ("star_time", or_null(star_time)),
    ];
    entries.extend(solution.after_a_loss.map(|time| ("round_time_after_a_loss", time.to_string())));
    if let Some(ClushTimes { plan, star, .. }) = solution.clush {
        entries.extend([("clush_time", or_null(plan)), ("clush_star_time", or_null(star))]);
    }
    if let Some(measurements) = replays::to_json(&solution.replays)? {
        let times = solution.replays().iter().copied().map(or_null).join(", ");
        entries.extend([("replays", format!("[{times}]")), ("measurements", measurements)]);
    }
    entries.extend(solution.settings.clone().map(|settings| ("settings", settings)));
    Ok(entries)
}
