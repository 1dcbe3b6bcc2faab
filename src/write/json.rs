//! The plan as JSON, a node a line.
//!
//! The numbers are written directly: a JSON library would round exact times through a float.

use std::io::{self, Write};

use super::number::or_null;
use super::replays;
use super::shape::TreeShape;
use crate::model::{Round, Solution};

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    let (time, bound, optimal) =
        (round.round_time(), solution.lower_bound(), solution.is_optimal());
    write!(
        out,
        "{{\n  \"round_time\": {time},\n  \"lower_bound\": {bound},\n  \"optimal\": {optimal},\n  \"head\": "
    )?;
    serde_json::to_writer(&mut *out, &round.head().name())?;

    out.write_all(b",\n  \"critical_path\": [")?;
    for (index, node) in round.critical_path().enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        serde_json::to_writer(&mut *out, &node.name())?;
    }

    out.write_all(b"],\n")?;
    write_shape(solution, round, out)?;
    if let Some(time) = solution.after_a_loss {
        writeln!(out, "  \"round_time_after_a_loss\": {time},")?;
    }
    if let Some(times) = solution.clush {
        let [plan, star] = [times.plan, times.star].map(or_null);
        writeln!(out, "  \"clush_time\": {plan},\n  \"clush_star_time\": {star},")?;
    }
    if !solution.replays().is_empty() {
        let replays: Vec<_> = solution.replays().iter().copied().map(or_null).collect();
        writeln!(out, "  \"replays\": [{}],", replays.join(", "))?;
    }
    replays::write_json(&solution.replays, out)?;
    if let Some(settings) = &solution.settings {
        writeln!(out, "  \"settings\": {settings},")?;
    }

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
        if solution.after_a_loss.is_some() {
            out.write_all(b", \"standby\": ")?;
            serde_json::to_writer(&mut *out, &node.standby().map(|standby| standby.name()))?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"\n  ]\n}\n")
}

fn write_shape(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    let TreeShape { depth, relays, largest_relay, star_time } = TreeShape::of(round);
    writeln!(out, "  \"depth\": {depth},\n  \"relays\": {relays},")?;
    writeln!(out, "  \"fewest_relays\": {},", relays == 0 || solution.has_fewest_relays())?;
    out.write_all(b"  \"largest_relay\": ")?;
    serde_json::to_writer(&mut *out, &largest_relay.map(|relay| relay.name()))?;
    let cut_off = largest_relay.map_or(0, |relay| relay.descendants());
    writeln!(
        out,
        ",\n  \"largest_relay_cuts_off\": {cut_off},\n  \"star_time\": {},",
        or_null(star_time)
    )
}
