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

struct Event {
    time: Time,
    phase: Phase,
    sentence: String,
}

pub(super) fn write(round: &Round, out: &mut impl Write) -> io::Result<()> {
    let mut events = Vec::new();
    let count = round.node_count();
    if count <= MOST_NODES {
        for node in round.nodes() {
            add_events(node, &mut events);
        }
    } else {
        writeln!(out, "The plan has {count} nodes, so this follows only its critical path.\n")?;
        add_critical_events(round, &mut events);
    }
    events.sort_by_key(|event| (event.time, event.phase));

    let width = events.iter().map(|event| event.time.to_string().len()).max().unwrap_or(0);
    let unit = round.network().unit().map_or(String::new(), |unit| format!(" {unit}"));
    for Event { time, sentence, .. } in &events {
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

/// The middle of a long critical path is summed up in two events.
fn add_critical_events(round: &Round, events: &mut Vec<Event>) {
    let path: Vec<_> = round.critical_path().collect();
    let [start, middle, end] = split_route(&path);
    for &node in start.iter().chain(end) {
        add_events(node, events);
    }

    if let (Some(&first), Some(&last)) = (middle.first(), middle.last()) {
        let relays =
            format!("{} more relays, from {} to {}", middle.len(), first.shown(), last.shown());
        events.push(Event {
            time: first.request_received(),
            phase: down(first, false),
            sentence: format!("the request passes through {relays}."),
        });
        events.push(Event {
            time: last.reply_sent(),
            phase: up(last, true),
            sentence: "the reply passes back through those relays.".to_owned(),
        });
    }
}

fn add_events(node: PlanNode, events: &mut Vec<Event>) {
    match node.parent() {
        Some(parent) => add_child_events(node, parent, events),
        None => add_head_events(node, events),
    }
}

fn add_head_events(head: PlanNode, events: &mut Vec<Event>) {
    let name = head.shown();
    if head.children().len() == 0 {
        events.push(Event {
            time: Time::ZERO,
            phase: down(head, true),
            sentence: format!("{name} has nobody to ask, and the round ends."),
        });
        return;
    }

    events.push(Event {
        time: Time::ZERO,
        phase: down(head, true),
        sentence: format!(
            "{name}, the head, sends the request to {}{}.",
            children(head),
            sending(head)
        ),
    });
    events.push(Event {
        time: head.reply_sent(),
        phase: up(head, true),
        sentence: format!("{name} has read its last reply, and the round ends."),
    });
}

fn add_child_events(node: PlanNode, parent: PlanNode, events: &mut Vec<Event>) {
    let name = node.shown();
    let parent_name = parent.shown();
    let is_leaf = node.children().len() == 0;

    events.push(Event {
        time: node.request_received(),
        phase: down(node, false),
        sentence: format!("{name} gets the request{}.", reading(node)),
    });
    if !is_leaf {
        events.push(Event {
            time: node.request_read(),
            phase: down(node, true),
            sentence: format!(
                "{name} passes the request on to {}{}.",
                children(node),
                sending(node)
            ),
        });
    }

    let last_read = if is_leaf { "the request" } else { "its last reply" };
    events.push(Event {
        time: node.reply_sent(),
        phase: up(node, true),
        sentence: format!("{name} has read {last_read} and replies to {parent_name}."),
    });
    events.push(Event {
        time: node.reply_arrived(),
        phase: up(parent, false),
        sentence: format!("{parent_name} gets the reply from {name}{}.", reading(parent)),
    });
}

fn children(node: PlanNode) -> String {
    first_few(node.children().map(PlanNode::shown))
}

fn reading(node: PlanNode) -> String {
    if node.lag() == Time::ZERO {
        String::new()
    } else {
        format!(" and takes {} to read it", with_unit(node.lag(), node.network().unit()))
    }
}

fn sending(node: PlanNode) -> String {
    if node.sending() == Time::ZERO {
        return String::new();
    }
    let unit = node.network().unit();
    let sending = with_unit(node.sending(), unit);
    let end = with_unit(node.requests_sent(), unit);
    format!("; sending takes it {sending}, until {end}")
}
