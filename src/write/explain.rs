//! The round in plain sentences, in time order.

use std::io::{self, Write};

use super::number::with_unit;

use crate::model::{PlanNode, Round, Time};
use crate::support::{first_few, split_route};

/// Each node takes four sentences, so a larger round is told along its critical path only.
const MOST_NODES: usize = 40;

/// Orders events at one time so that causes come first: requests by depth, then replies back up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Down { depth: usize, is_sending: bool },
    Up { height: usize, is_sending: bool },
}

type Event = (Time, Phase, String);

pub(super) fn write(round: &Round, out: &mut impl Write) -> io::Result<()> {
    let mut events = Vec::new();
    if round.node_count() <= MOST_NODES {
        round.nodes().for_each(|node| add_events(node, &mut events));
    } else {
        let count = round.node_count();
        writeln!(out, "The plan has {count} nodes, so this follows only its critical path.\n")?;
        let path: Vec<_> = round.critical_path().collect();
        let [start, middle, end] = split_route(&path);
        start.iter().chain(end).for_each(|&node| add_events(node, &mut events));
        if let (Some(&first), Some(&last)) = (middle.first(), middle.last()) {
            let (count, from, to) = (middle.len(), first.shown(), last.shown());
            let there =
                format!("the request passes through {count} more relays, from {from} to {to}.");
            let back = "the reply passes back through those relays.".to_owned();
            events.push((first.request_received(), down(first, false), there));
            events.push((last.reply_sent(), up(last, true), back));
        }
    }
    events.sort_by_key(|&(time, phase, _)| (time, phase));
    let width = events.iter().map(|(time, ..)| time.to_string().len()).max().unwrap_or(0);
    let unit = round.network().unit().map_or(String::new(), |unit| format!(" {unit}"));
    for (time, _, sentence) in &events {
        writeln!(out, "At {time:>width$}{unit}, {sentence}")?;
    }
    Ok(())
}

fn down(node: PlanNode, is_sending: bool) -> Phase {
    Phase::Down { depth: node.depth(), is_sending }
}

fn up(node: PlanNode, is_sending: bool) -> Phase {
    Phase::Up { height: usize::MAX - node.depth(), is_sending }
}

fn add_events(node: PlanNode, events: &mut Vec<Event>) {
    let (name, children) = (node.shown(), first_few(node.children().map(PlanNode::shown)));
    let (is_leaf, sending) = (node.children().len() == 0, sending(node));
    let mut add = |time, phase, sentence| events.push((time, phase, sentence));
    let Some(parent) = node.parent() else {
        if is_leaf {
            let sentence = format!("{name} has nobody to ask, and the round ends.");
            return add(Time::ZERO, down(node, true), sentence);
        }
        let sends = format!("{name}, the head, sends the request to {children}{sending}.");
        add(Time::ZERO, down(node, true), sends);
        let ends = format!("{name} has read its last reply, and the round ends.");
        return add(node.reply_sent(), up(node, true), ends);
    };
    let gets = format!("{name} gets the request{}.", reading(node));
    add(node.request_received(), down(node, false), gets);
    if !is_leaf {
        let passes = format!("{name} passes the request on to {children}{sending}.");
        add(node.request_read(), down(node, true), passes);
    }
    let (last, above) = (if is_leaf { "the request" } else { "its last reply" }, parent.shown());
    let replies = format!("{name} has read {last} and replies to {above}.");
    add(node.reply_sent(), up(node, true), replies);
    let arrives = format!("{above} gets the reply from {name}{}.", reading(parent));
    add(node.reply_arrived(), up(parent, false), arrives);
}

fn reading(node: PlanNode) -> String {
    match node.lag() {
        Time::ZERO => String::new(),
        lag => format!(" and takes {} to read it", with_unit(lag, node.network().unit())),
    }
}

fn sending(node: PlanNode) -> String {
    if node.sending() == Time::ZERO {
        return String::new();
    }
    let [sending, end] =
        [node.sending(), node.requests_sent()].map(|time| with_unit(time, node.network().unit()));
    format!("; sending takes it {sending}, until {end}")
}
