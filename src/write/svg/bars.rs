//! The bars of one node's row: each reading, its sending, and the waits between them.

use super::layout::Layout;
use crate::model::{PlanNode, Time};
use crate::support::first_few;
use crate::write::events::{Event, EventKind};

/// Replies that arrive within so many pixels of each other share a bar. That bounds the bars of a row.
const LEAST_APART: f64 = 1.5;

pub(super) struct Bar {
    /// The class in `style.css`.
    pub class: &'static str,
    pub from: Time,
    pub to: Time,
    /// What the node does, as in "waits for replies".
    pub activity: String,
}

pub(super) fn of(node: PlanNode, layout: &Layout) -> Vec<Bar> {
    let mut bars = Vec::new();
    let mut replies = Vec::new();
    for event in node.events() {
        let (class, activity) = match event.kind() {
            EventKind::ReadsRequest => ("read", "reads the request"),
            EventKind::SendsRequests if event.end() > event.time() => {
                ("send", "sends to its children")
            }
            EventKind::ReadsReply => {
                replies.push(event);
                continue;
            }
            _ => continue,
        };
        bars.push(Bar { class, from: event.time(), to: event.end(), activity: activity.into() });
    }

    let mut busy_until = node.requests_sent();
    let mut unread = &replies[..];
    while let Some(first) = unread.first() {
        let right = layout.x(first.time()) + LEAST_APART;
        let (together, later) =
            unread.split_at(unread.partition_point(|reply| layout.x(reply.time()) < right));

        if busy_until < first.time() {
            let activity = "waits for replies".to_owned();
            bars.push(Bar { class: "wait", from: busy_until, to: first.time(), activity });
        }
        busy_until = together[together.len() - 1].end();
        bars.push(Bar {
            class: "read",
            from: first.time(),
            to: busy_until,
            activity: reading(together),
        });
        unread = later;
    }
    bars
}

fn reading(replies: &[Event]) -> String {
    let children: Vec<_> = replies.iter().flat_map(|reply| reply.peers()).collect();
    let noun = if replies.len() == 1 { "reply" } else { "replies" };
    format!("reads the {noun} of {}", first_few(children.into_iter().map(PlanNode::shown)))
}
