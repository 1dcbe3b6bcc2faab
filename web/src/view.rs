//! An outcome as the page shows it.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::io;

use serde_json::{Value, json};
use spamway::{
    Event, EventKind, Failure, FailureKind, Link, Note, Outcome, PlanFormat, PlanNode, Round,
    Shown, Solution, printable,
};

/// A network with more nodes is shown by its relays.
const MOST_DRAWN: usize = 48;
const MOST_RELAYS: usize = 64;
const USE_THE_COMMAND: &str = "the command `spamway plan` takes far larger networks than this page";

pub fn answer(outcome: &Outcome) -> Value {
    let best = outcome.solution();
    let network = outcome.network();
    let drawn = drawn_nodes(outcome);
    let nodes = drawn.iter().map(|name| json!({"name": name, "shown": printable(name)}));

    let is_whole = network.node_count() <= MOST_DRAWN;
    let links: Vec<_> = if is_whole { network.links().map(link).collect() } else { Vec::new() };

    json!({
        "kind": "answer",
        "unit": network.unit().map(|unit| unit.to_string()),
        "isOptimal": best.is_optimal(),
        "lowerBound": best.lower_bound().to_string(),
        "remarks": best.remarks(Shown::Drawing),
        "read": best.describe_input(),
        "notes": notes(outcome.notes()),
        "nodeCount": network.node_count(),
        "isWhole": is_whole,
        "nodes": Value::from_iter(nodes),
        "links": links,
        "round": round(best, &drawn),
    })
}

fn link(link: Link) -> Value {
    json!({
        "from": link.from().index(),
        "to": link.to().index(),
        "there": link.latency_there().to_f64(),
        "back": link.latency_back().to_f64(),
        "isOneWay": link.is_one_way(),
    })
}

/// The user's `own` tree, drawn on the same nodes as the `best`.
pub fn trial(own: &Solution, best: &Outcome) -> Value {
    json!({"kind": "trial", "round": round(own, &drawn_nodes(best))})
}

pub fn refusal(failure: &Failure) -> Value {
    let error = failure.error();
    let place = error.place().map(|place| {
        let text = place.excerpt();
        let marked = place.marked();
        let excerpt = [&text[..marked.start], &text[marked.clone()], &text[marked.end..]];
        json!({"line": place.line(), "column": place.column(), "excerpt": excerpt})
    });
    json!({
        "kind": "refusal",
        "text": error.to_string(),
        "message": error.message(),
        "help": if failure.kind() == FailureKind::Memory { Some(USE_THE_COMMAND) } else { error.help() },
        "file": error.file(),
        "place": place,
        "notes": notes(failure.notes()),
    })
}

pub fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

fn notes(notes: &[Note]) -> Value {
    notes
        .iter()
        .map(|note| json!({"text": note.to_string(), "isWarning": note.is_warning()}))
        .collect()
}

/// Every node of a small network. Of a large one, the start of the critical path and the highest relays.
fn drawn_nodes(best: &Outcome) -> Vec<String> {
    let network = best.network();
    if network.node_count() <= MOST_DRAWN {
        return network.nodes().map(|node| node.name().into()).collect();
    }

    let round = Round::play(best.solution().plan());
    let mut names: Vec<_> =
        round.critical_path().take(MOST_RELAYS / 4).map(PlanNode::name).collect();
    let mut waiting = VecDeque::from([round.head()]);
    while let Some(relay) = waiting.pop_front()
        && names.len() < MOST_RELAYS
    {
        if !names.contains(&relay.name()) {
            names.push(relay.name());
        }
        waiting.extend(relay.children().filter(|child| child.children().len() > 0));
    }
    names.into_iter().map(Cow::into_owned).collect()
}

/// The round, with a place for each `drawn` node that it reaches.
fn round(solution: &Solution, drawn: &[String]) -> Value {
    let round = Round::play(solution.plan());
    let indexes: HashMap<_, _> = drawn.iter().map(String::as_str).zip(0..).collect();
    let index_of = |node: PlanNode| indexes.get(&*node.name()).copied();
    let critical: Vec<usize> = round.critical_path().filter_map(index_of).collect();

    let mut places = vec![Value::Null; drawn.len()];
    for node in round.nodes() {
        let Some(index) = index_of(node) else { continue };
        let hidden = node.children().filter(|&child| index_of(child).is_none());
        places[index] = json!({
            "parent": node.parent().and_then(index_of),
            "isCritical": critical.contains(&index),
            "hidden": hidden.map(|child| 1 + child.descendants()).sum::<usize>(),
            "lag": node.lag().to_f64(),
            "received": node.request_received().to_f64(),
            "sent": node.requests_sent().to_f64(),
            "replied": node.reply_sent().to_f64(),
            "arrived": node.reply_arrived().to_f64(),
            "work": work_of(node),
        });
    }

    let told =
        |event: Event| json!({"time": event.time().to_string(), "sentence": event.sentence()});
    let or_why_not = |text: io::Result<String>| text.unwrap_or_else(|error| error.to_string());
    json!({
        "time": solution.round_time().to_string(),
        "clushTime": solution.clush_time().map(|time| time.to_f64()),
        "places": places,
        "events": Value::from_iter(round.events().into_iter().map(told)),
        "untold": round.describe_untold(),
        "reasons": or_why_not(written(|out| solution.write_reasons(out))).trim_end(),
        "timeline": or_why_not(written(|out| solution.write_plan(PlanFormat::Svg, out))),
    })
}

/// The spans in which the node reads or sends. The like replies of a large family make one span.
fn work_of(node: PlanNode) -> Value {
    let mut events = node.events();
    events.retain(|event| event.end() > event.time());
    events.dedup_by_key(|event| (event.kind(), event.time()));

    let span = |event: Event| {
        let is_sending = event.kind() == EventKind::SendsRequests;
        json!({
            "activity": if is_sending { "sending" } else { "reading" },
            "from": event.time().to_f64(),
            "to": event.end().to_f64(),
        })
    };
    events.into_iter().map(span).collect()
}
