//! A round as events, each with its time, its nodes and its sentence.

use std::cmp::Reverse;

use super::number::with_unit;
use crate::model::{PlanNode, Round, Time};
use crate::support::{first_few, split_route};

/// Each node takes four sentences, so a larger round is told along its critical path only.
const MOST_NODES: usize = 40;

/// What a node does in an [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// The node gets the request from its parent, and reads it.
    ReadsRequest,
    /// The node sends the request to its children.
    SendsRequests,
    /// The node gets the reply of one child, and reads it.
    ReadsReply,
    /// The node replies to its parent.
    Replies,
    /// The head has read its last reply.
    EndsRound,
    /// The request passes down a long run of relays, from the node to another.
    PassesDown,
    /// The reply passes back up that run, from the node to another.
    PassesUp,
}

/// One thing that happens in a [`Round`].
#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    kind: EventKind,
    node: PlanNode<'a>,
    /// The child whose reply is read, or the far end of a run of relays. Otherwise this is `node`.
    other: PlanNode<'a>,
}

/// Orders the events of one moment so that causes come first: requests by depth, then replies back up.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Down { depth: usize, is_sending: bool },
    Up { depth: Reverse<usize>, is_sending: bool },
}

impl<'a> Event<'a> {
    fn new(kind: EventKind, node: PlanNode<'a>) -> Event<'a> {
        Event { kind, node, other: node }
    }

    fn reply_from(child: PlanNode<'a>, parent: PlanNode<'a>) -> Event<'a> {
        Event { kind: EventKind::ReadsReply, node: parent, other: child }
    }

    /// What happens.
    pub fn kind(self) -> EventKind {
        self.kind
    }

    /// The node that acts.
    pub fn node(self) -> PlanNode<'a> {
        self.node
    }

    /// The nodes that the message comes from or goes to.
    pub fn peers(self) -> Vec<PlanNode<'a>> {
        match self.kind {
            EventKind::ReadsRequest | EventKind::Replies => Vec::from_iter(self.node.parent()),
            EventKind::SendsRequests => self.node.children().collect(),
            EventKind::ReadsReply | EventKind::PassesDown | EventKind::PassesUp => vec![self.other],
            EventKind::EndsRound => Vec::new(),
        }
    }

    /// When the event starts.
    pub fn time(self) -> Time {
        match self.kind {
            EventKind::ReadsRequest | EventKind::PassesDown => self.node.request_received(),
            EventKind::SendsRequests => self.node.request_read(),
            EventKind::ReadsReply => self.other.reply_arrived(),
            EventKind::Replies | EventKind::EndsRound | EventKind::PassesUp => {
                self.node.reply_sent()
            }
        }
    }

    /// When the reading, the sending or the passing is over. Any other event takes no time.
    pub fn end(self) -> Time {
        match self.kind {
            EventKind::ReadsRequest | EventKind::ReadsReply => self.time() + self.node.lag(),
            EventKind::SendsRequests => self.node.requests_sent(),
            EventKind::Replies | EventKind::EndsRound => self.time(),
            EventKind::PassesDown => self.other.requests_sent(),
            EventKind::PassesUp => self.other.reply_sent(),
        }
    }

    /// What happens, for people. The sentence goes on from the time, as in "At 10, …".
    pub fn sentence(self) -> String {
        let Event { kind, node, other } = self;
        let name = node.shown();
        let is_leaf = node.children().len() == 0;

        match (kind, node.parent()) {
            (EventKind::ReadsRequest, _) => format!("{name} gets the request{}.", reading(node)),
            (EventKind::SendsRequests, None) => {
                format!("{name}, the head, sends the request to {}.", sending(node))
            }
            (EventKind::SendsRequests, Some(_)) => {
                format!("{name} passes the request on to {}.", sending(node))
            }
            (EventKind::ReadsReply, _) => {
                format!("{name} gets the reply from {}{}.", other.shown(), reading(node))
            }
            (EventKind::Replies | EventKind::EndsRound, Some(parent)) => {
                let last_read = if is_leaf { "the request" } else { "its last reply" };
                format!("{name} has read {last_read} and replies to {}.", parent.shown())
            }
            (EventKind::Replies | EventKind::EndsRound, None) => {
                let reason = if is_leaf { "has nobody to ask" } else { "has read its last reply" };
                format!("{name} {reason}, and the round ends.")
            }
            (EventKind::PassesDown, _) => format!(
                "the request passes through {} more relays, from {name} to {}.",
                other.depth() - node.depth() + 1,
                other.shown()
            ),
            (EventKind::PassesUp, _) => "the reply passes back through those relays.".to_owned(),
        }
    }

    fn phase(self) -> Phase {
        let depth = self.node.depth();
        match self.kind {
            EventKind::ReadsRequest | EventKind::PassesDown => {
                Phase::Down { depth, is_sending: false }
            }
            EventKind::SendsRequests => Phase::Down { depth, is_sending: true },
            EventKind::ReadsReply => Phase::Up { depth: Reverse(depth), is_sending: false },
            EventKind::Replies | EventKind::EndsRound | EventKind::PassesUp => {
                Phase::Up { depth: Reverse(depth), is_sending: true }
            }
        }
    }
}

impl<'a> PlanNode<'a> {
    /// All that the node does, in time order. Each reply that it reads is an event.
    pub fn events(self) -> Vec<Event<'a>> {
        let replies = self.children().map(|child| Event::reply_from(child, self));
        in_time_order(own_steps(self).chain(replies))
    }
}

impl Round<'_> {
    /// The events that tell the round, in time order. Of a large round these are only the events of the
    /// critical path, and [`Round::describe_untold`] then says so. [`PlanNode::events`] leaves nothing out.
    pub fn events(&self) -> Vec<Event<'_>> {
        if self.node_count() <= MOST_NODES {
            return self.events_of(|_| true);
        }

        let path: Vec<_> = self.critical_path().collect();
        let [start, middle, end] = split_route(&path);
        let mut events: Vec<_> =
            start.iter().chain(end).copied().flat_map(steps_with_reply).collect();
        if let (Some(&first), Some(&last)) = (middle.first(), middle.last()) {
            events.push(Event { kind: EventKind::PassesDown, node: first, other: last });
            events.push(Event { kind: EventKind::PassesUp, node: last, other: first });
        }
        in_time_order(events)
    }

    /// The steps of each node that `is_told`, with its parent's reading of its reply, in time order.
    pub fn events_of(&self, is_told: impl Fn(PlanNode) -> bool) -> Vec<Event<'_>> {
        in_time_order(self.nodes().filter(|&node| is_told(node)).flat_map(steps_with_reply))
    }

    /// One line on what [`Round::events`] leaves out, if it leaves out anything.
    pub fn describe_untold(&self) -> Option<String> {
        let count = self.node_count();
        (count > MOST_NODES)
            .then(|| format!("The plan has {count} nodes, so this follows only its critical path."))
    }
}

fn in_time_order<'a>(events: impl IntoIterator<Item = Event<'a>>) -> Vec<Event<'a>> {
    let mut events = Vec::from_iter(events);
    events.sort_by_key(|event| (event.time(), event.phase()));
    events
}

/// What the node does besides reading replies.
fn own_steps(node: PlanNode<'_>) -> impl Iterator<Item = Event<'_>> {
    let mut kinds = Vec::new();
    if node.depth() > 0 {
        kinds.push(EventKind::ReadsRequest);
    }
    if node.children().len() > 0 {
        kinds.push(EventKind::SendsRequests);
    }
    kinds.push(if node.depth() > 0 { EventKind::Replies } else { EventKind::EndsRound });
    kinds.into_iter().map(move |kind| Event::new(kind, node))
}

/// The node's own steps, and its parent's reading of its reply.
fn steps_with_reply(node: PlanNode<'_>) -> impl Iterator<Item = Event<'_>> {
    own_steps(node).chain(node.parent().map(|parent| Event::reply_from(node, parent)))
}

fn reading(node: PlanNode) -> String {
    if node.lag() == Time::ZERO {
        return String::new();
    }
    format!(" and takes {} to read it", with_unit(node.lag(), node.network().unit()))
}

/// The node's children, and how long it takes to send to them.
fn sending(node: PlanNode) -> String {
    let children = first_few(node.children().map(PlanNode::shown));
    if node.sending() == Time::ZERO {
        return children;
    }

    let unit = node.network().unit();
    let sending = with_unit(node.sending(), unit);
    let end = with_unit(node.requests_sent(), unit);
    format!("{children}; sending takes it {sending}, until {end}")
}
