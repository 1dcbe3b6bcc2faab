//! A round as the page draws and tells it.

use std::collections::{HashMap, HashSet};
use std::io;

use serde_json::{Value, json};
use spamway::{Event, EventKind, PlanFormat, PlanNode, Round, Solution, Time, node_set, printable};

use crate::drawing::{Content, Drawing, Item, LONGEST_NODE_SET, MOST_DRAWN, Opened};

/// `moved` has the nodes that the user gave another parent.
pub fn round(
    solution: &Solution,
    opened: &Opened,
    moved: &HashSet<usize>,
    has_hosts: bool,
) -> Value {
    let round = Round::play(solution.plan());
    let items = Drawing::new(&round, opened, moved, has_hosts).items();

    let left_out = solution.plan().left_out().take(MOST_DRAWN).map(|node| {
        json!({"kind": "unreached", "parent": null, "name": printable(&node.name()), "opens": [], "isCritical": false})
    });
    let boxes = items.iter().map(|item| item_json(item, moved)).chain(left_out);

    let or_why_not = |text: io::Result<String>| text.unwrap_or_else(|error| error.to_string());
    json!({
        "kind": "round",
        "time": solution.round_time().to_string(),
        "clushTime": solution.clush_time().map(Time::to_f64),
        "items": Value::from_iter(boxes),
        "events": events(&round, &items),
        "reasons": or_why_not(written(|out| solution.write_reasons(out))).trim_end(),
        "timeline": or_why_not(written(|out| solution.write_plan(PlanFormat::Svg, out))),
    })
}

pub fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

fn item_json(item: &Item, moved: &HashSet<usize>) -> Value {
    let mut json = match &item.content {
        Content::Fold(count) => json!({"kind": "fold", "count": count}),
        Content::Nodes(group) => {
            let node = group[0];
            json!({
                "kind": "nodes",
                "node": node.index(),
                "count": group.len(),
                "name": name_of(group),
                "standby": node.standby().map(|standby| printable(&standby.name()).into_owned()),
                "isMoved": moved.contains(&node.index()),
                "lag": node.lag().to_string(),
                "latencies": node.latencies().map(|times| times.map(Time::to_f64)),
                "asked": node.parent().map_or(0.0, |parent| parent.requests_sent().to_f64()),
                "received": node.request_received().to_f64(),
                "replied": node.reply_sent().to_f64(),
                "arrived": node.reply_arrived().to_f64(),
                "work": work_of(node),
            })
        }
    };
    json["parent"] = json!(item.parent);
    json["opens"] = json!(item.opens);
    json["isCritical"] = json!(item.is_critical);
    json
}

/// A node's name, or the node set of several. A long set gives way to its first and last names, if those are shorter.
fn name_of(group: &[PlanNode]) -> String {
    let [first, .., last] = group else { return printable(&group[0].name()).into_owned() };
    let set = node_set(group.iter().map(|node| node.name()));
    let ends = format!("{} … {}", first.name(), last.name());
    printable(if set.len() > LONGEST_NODE_SET.max(ends.len()) { &ends } else { &set }).into_owned()
}

/// The events of the nodes that are drawn. The first leaf of a node set speaks for the others.
fn events(round: &Round, items: &[Item]) -> Value {
    let mut drawn = HashMap::new();
    for (position, item) in items.iter().enumerate() {
        if let Content::Nodes(group) = &item.content {
            drawn.insert(group[0].index(), (position, group.len()));
        }
    }

    let told = |event: Event| {
        let is_reply_read = event.kind() == EventKind::ReadsReply;
        let subject = if is_reply_read { event.peers()[0] } else { event.node() };
        let (item, count) = drawn[&subject.index()];
        let others = match (count - 1, is_reply_read) {
            (0, _) => String::new(),
            (others, true) => format!(" The rest of that node set, {others} more, reply with it."),
            (others, false) => format!(" The rest of its node set, {others} more, do the same."),
        };
        json!({
            "at": event.time().to_f64(),
            "time": event.time().to_string(),
            "item": drawn.get(&event.node().index()).map_or(item, |&(actor, _)| actor),
            "sentence": event.sentence() + &others,
        })
    };
    round.events_of(|node| drawn.contains_key(&node.index())).into_iter().map(told).collect()
}

/// The spans in which the node reads or sends. Readings that overlap make one span.
fn work_of(node: PlanNode) -> Value {
    let mut spans: Vec<(&str, Time, Time)> = Vec::new();
    for event in node.events().into_iter().filter(|event| event.end() > event.time()) {
        let activity = if event.kind() == EventKind::SendsRequests { "sending" } else { "reading" };
        match spans.last_mut() {
            Some((last, _, end)) if *last == activity && event.time() <= *end => *end = event.end(),
            _ => spans.push((activity, event.time(), event.end())),
        }
    }

    let span = |(activity, from, to): (&str, Time, Time)| json!({"activity": activity, "from": from.to_f64(), "to": to.to_f64()});
    spans.into_iter().map(span).collect()
}
