//! A plan played message by message. It shares no logic with the solvers, so it can check them.

use std::borrow::Cow;

use crate::model::network::{Network, NodeId, Trip};
use crate::model::plan::Plan;
use crate::model::time::Time;
use crate::support::{Result, check_room, prefetch};

/// What happens when in one round of a plan.
#[derive(derive_more::Debug)]
#[debug("Round {{ round_time: {}, .. }}", self.round_time())]
pub struct Round<'a> {
    plan: &'a Plan<'a>,
    /// Node `n`'s children are `children[first_child[n]..first_child[n + 1]]`, in input order.
    first_child: Vec<u32>,
    children: Vec<NodeId>,
    timings: Vec<Timing>,
    counts_sending: bool,
}

#[derive(Clone, Copy, Default)]
struct Timing {
    request_received: Time,
    reply_sent: Time,
    reply_arrived: Time,
    slack: Time,
    depth: u32,
    descendants: u32,
}

impl<'a> Round<'a> {
    /// Fails unless there is memory to play the plan.
    pub(crate) fn check_room(plan: &Plan) -> Result<()> {
        check_room((size_of::<Timing>() + 24) * plan.network().node_count())
    }

    /// Plays the plan, in O(nodes).
    pub fn play(plan: &'a Plan<'a>) -> Round<'a> {
        Round::play_with(plan, |parent, child| plan.network().graph().trip(parent, child), true)
    }

    /// Plays the plan as if sending took no time.
    pub(crate) fn play_without_sending(plan: &'a Plan<'a>) -> Round<'a> {
        Round::play_with(plan, |parent, child| plan.network().graph().trip(parent, child), false)
    }

    /// Plays the plan with the latencies that `trip` gives for a parent and its child.
    pub(crate) fn play_with(
        plan: &'a Plan<'a>,
        trip: impl Fn(NodeId, NodeId) -> Trip,
        counts_sending: bool,
    ) -> Round<'a> {
        let network = plan.network();
        let (first_child, children) = list_children(plan);
        let children_of = |node: NodeId| {
            &children[first_child[node as usize] as usize..first_child[node as usize + 1] as usize]
        };
        let mut timings = vec![Timing::default(); network.node_count()];

        // Requests go down. The link to a node is listed before the links to its children.
        let mut links = Vec::with_capacity(children.len());
        let mut next = Some(plan.head_id());
        for visited in 0.. {
            let Some(node) = next else { break };
            let own = timings[node as usize];
            let is_head = node == plan.head_id();
            let has_read =
                if is_head { Time::ZERO } else { own.request_received + network.lag(node) };
            timings[node as usize].reply_sent = has_read;

            let send_time = if counts_sending { network.send_time(node) } else { Time::ZERO };
            let has_sent = has_read + send_time.times(children_of(node).len());
            for &child in children_of(node) {
                timings[child as usize].request_received = has_sent + trip(node, child).there;
                timings[child as usize].depth = own.depth + 1;
                links.push((node, child));
            }
            prefetch_timings(&timings, links.get(visited + LOOKAHEAD));
            next = links.get(visited).map(|&(_, child)| child);
        }

        // Replies come up. A parent replies once it has read the last of them.
        for (index, &(parent, node)) in links.iter().enumerate().rev() {
            prefetch_timings(&timings, links.get(index.wrapping_sub(LOOKAHEAD)));
            let own = &mut timings[node as usize];
            own.reply_arrived = own.reply_sent + trip(parent, node).back;
            let read = own.reply_arrived + network.lag(parent);
            let below = own.descendants;

            let above = &mut timings[parent as usize];
            above.reply_sent = above.reply_sent.max(read);
            above.descendants += below + 1;
        }

        for (index, &(parent, node)) in links.iter().enumerate() {
            prefetch_timings(&timings, links.get(index + LOOKAHEAD));
            let above = timings[parent as usize];
            let own = &mut timings[node as usize];
            own.slack = (above.reply_sent + above.slack)
                .saturating_sub(own.reply_arrived + network.lag(parent));
        }
        Round { plan, first_child, children, timings, counts_sending }
    }

    /// When the head has read its last reply.
    pub fn round_time(&self) -> Time {
        self.head().reply_sent()
    }

    /// The head, from which the whole plan can be walked.
    pub fn head(&self) -> PlanNode<'_> {
        self.node(self.plan.head_id())
    }

    /// Every node of the plan, in input order.
    pub fn nodes(&self) -> impl Iterator<Item = PlanNode<'_>> {
        let ids = self.network().node_ids().filter(|&node| self.plan.includes(node));
        ids.map(|node| self.node(node))
    }

    /// The route from the head to the last node to answer; of several, the first in input order.
    pub fn critical_path(&self) -> impl Iterator<Item = PlanNode<'_>> {
        std::iter::successors(Some(self.head()), |node| {
            node.children().find(|child| child.slack() == Time::ZERO)
        })
    }

    /// The nodes besides the head that have children, in input order.
    pub(crate) fn relays(&self) -> impl Iterator<Item = PlanNode<'_>> {
        self.nodes().filter(|node| node.depth() > 0 && node.descendants() > 0)
    }

    pub(crate) fn relays_without_standby(&self) -> impl Iterator<Item = PlanNode<'_>> {
        self.relays().filter(|relay| relay.standby().is_none())
    }

    pub(crate) fn network(&self) -> &'a Network {
        self.plan.network()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.head().descendants() + 1
    }

    fn node(&self, id: NodeId) -> PlanNode<'_> {
        PlanNode { round: self, id }
    }
}

/// A large plan's nodes are scattered in memory, so timings are prefetched this many links ahead.
const LOOKAHEAD: usize = 16;

fn prefetch_timings(timings: &[Timing], link: Option<&(NodeId, NodeId)>) {
    for node in link.into_iter().flat_map(|&(parent, child)| [parent, child]) {
        prefetch(timings, node as usize);
        prefetch(timings, node as usize + 1);
    }
}

/// A counting sort of the nodes by parent.
fn list_children(plan: &Plan) -> (Vec<u32>, Vec<NodeId>) {
    let mut first_child = plan.loads();
    first_child.push(0);

    let mut total = 0;
    for end in &mut first_child {
        total += *end;
        *end = total;
    }
    let mut children = vec![0; total as usize];
    for (node, parent) in plan.links().rev() {
        let first = &mut first_child[parent as usize];
        *first -= 1;
        children[*first as usize] = node;
    }
    (first_child, children)
}

/// One node of a plan, and its part in the round.
#[derive(Clone, Copy, derive_more::Debug)]
#[debug("PlanNode({:?})", self.name())]
pub struct PlanNode<'a> {
    round: &'a Round<'a>,
    pub(crate) id: NodeId,
}

impl<'a> PlanNode<'a> {
    /// Its name, as the input gave it. A contest file's nodes are Z0, Z1 and so on.
    pub fn name(self) -> Cow<'a, str> {
        self.round.network().name(self.id)
    }

    /// Its position among the network's nodes.
    pub fn index(self) -> usize {
        self.id as usize
    }

    /// Its parent, or `None` for the head.
    pub fn parent(self) -> Option<PlanNode<'a>> {
        self.round.plan.parent_id(self.id).map(|parent| self.round.node(parent))
    }

    /// Its children, in input order.
    pub fn children(self) -> impl ExactSizeIterator<Item = PlanNode<'a>> {
        let first_child = &self.round.first_child[self.id as usize..];
        let children = &self.round.children[first_child[0] as usize..first_child[1] as usize];
        children.iter().map(|&child| self.round.node(child))
    }

    /// The leaf beside it that serves its children if it is lost.
    pub fn standby(self) -> Option<PlanNode<'a>> {
        self.round.plan.standbys.get(&self.id).map(|&standby| self.round.node(standby))
    }

    /// How many links it is from the head.
    pub fn depth(self) -> usize {
        self.timing().depth as usize
    }

    /// Its time to read a message.
    pub fn lag(self) -> Time {
        self.round.network().lag(self.id)
    }

    /// The time that it spends sending to all its children.
    pub fn sending(self) -> Time {
        let children = if self.round.counts_sending { self.children().len() } else { 0 };
        self.round.network().send_time(self.id).times(children)
    }

    /// When the request arrives; 0 for the head.
    pub fn request_received(self) -> Time {
        self.timing().request_received
    }

    /// When it replies; for the head, the end of the round.
    pub fn reply_sent(self) -> Time {
        self.timing().reply_sent
    }

    /// How much later it could reply without lengthening the round.
    pub fn slack(self) -> Time {
        self.timing().slack
    }

    /// When it has read the request, and begins to send to its children if it has any.
    pub fn request_read(self) -> Time {
        if self.depth() == 0 { Time::ZERO } else { self.request_received() + self.lag() }
    }

    /// When its requests to its children leave.
    pub fn requests_sent(self) -> Time {
        self.request_read() + self.sending()
    }

    /// When its reply reaches its parent.
    pub fn reply_arrived(self) -> Time {
        self.timing().reply_arrived
    }

    /// The latency of the link from its parent, and of the way back. `None` for the head.
    pub fn latencies(self) -> Option<[Time; 2]> {
        let trip = self.network().graph().single_trip(self.parent()?.id, self.id);
        Some([trip.there, trip.back])
    }

    /// How many children the plan's file gave it, which leaves out the strays.
    pub(crate) fn planned_children(self) -> usize {
        let strays = &self.round.plan.as_written.strays;
        if strays.is_empty() {
            return self.children().len();
        }
        self.children().filter(|child| !strays.contains(&child.id)).count()
    }

    pub(crate) fn network(self) -> &'a Network {
        self.round.network()
    }

    /// How many nodes are below it.
    pub fn descendants(self) -> usize {
        self.timing().descendants as usize
    }

    pub(crate) fn shown(self) -> String {
        self.round.network().shown(self.id)
    }

    fn timing(self) -> &'a Timing {
        &self.round.timings[self.id as usize]
    }
}
