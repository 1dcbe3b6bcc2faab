//! A plan as each node's children, with the time that a branch would take through another node.

use std::cell::Cell;

use crate::model::{Network, NodeId, Plan, Time};
use crate::solve::search::problem::{arc_time, parents_first, route_times};

/// All that an answer of [`Families::time_to_serve`] depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Question {
    relay: NodeId,
    /// The standby's site, lag and send time.
    site: NodeId,
    lag: Time,
    send_time: Time,
}

pub(super) struct Families<'n> {
    pub network: &'n Network,
    pub children: Vec<Vec<NodeId>>,
    /// The length of each node's route, and of the longest route that passes through the node.
    pub times: Vec<Time>,
    pub ends: Vec<Time>,
    /// The last answer of [`Families::time_to_serve`], as neighbouring hosts are mostly alike.
    last_answer: Cell<Option<(Question, Option<Time>)>>,
}

impl<'n> Families<'n> {
    pub fn of(plan: &Plan<'n>) -> Families<'n> {
        let network = plan.network();
        let times = route_times(plan);
        let mut children = vec![Vec::new(); times.len()];
        let mut ends = times.clone();
        let parent_of = |node: usize| Some(plan.parent_id(node as NodeId)? as usize);
        for node in parents_first(times.len(), parent_of).into_iter().rev() {
            if let Some(parent) = parent_of(node) {
                children[parent].push(node as NodeId);
                ends[parent] = ends[parent].max(ends[node]);
            }
        }
        for family in &mut children {
            family.sort_unstable();
        }
        Families { network, children, times, ends, last_answer: Cell::new(None) }
    }

    pub fn is_leaf(&self, node: NodeId) -> bool {
        self.children[node as usize].is_empty()
    }

    /// How much longer the route to `standby` would get if that node served the relay's children.
    /// `None` if it lacks a link to one of them.
    pub fn time_to_serve(&self, standby: NodeId, relay: NodeId) -> Option<Time> {
        let network = self.network;
        let question = Question {
            relay,
            site: network.measured_as(standby),
            lag: network.lag(standby),
            send_time: network.send_time(standby),
        };
        let answer = match self.last_answer.get() {
            Some((last, answer)) if last == question => answer,
            _ => self.work_out_time_to_serve(standby, relay),
        };
        self.last_answer.set(Some((question, answer)));
        answer
    }

    fn work_out_time_to_serve(&self, standby: NodeId, relay: NodeId) -> Option<Time> {
        let mut latest = Time::ZERO;
        let family = &self.children[relay as usize];
        for &child in family {
            if !self.network.graph().has_link(standby, child) {
                return None;
            }
            let below = self.ends[child as usize].saturating_sub(self.times[child as usize]);
            latest = latest.max(arc_time(self.network, standby, child) + below);
        }
        Some(self.network.send_time(standby).times(family.len()) + latest)
    }
}
