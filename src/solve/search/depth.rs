//! A first plan within a depth limit, or the reason why there is none.
//!
//! Depth is the round time of a network whose every trip is 1. So the search for a quick plan, run on
//! that network, is also the search for a shallow one, and its bounds are bounds on depth.

use super::bounds::counting;
use super::limits::deepest;
use super::problem::{Problem, Ticks};
use super::tree::{FeasibleTree, Tree};
use super::{Limits, Task, no_plan};
use crate::model::network::Network;
use crate::model::solution::Solution;
use crate::model::time::Time;
use crate::solve::{Heads, best_unlimited};
use crate::support::error::Error;
use crate::support::text::counted;

/// Refuses limits that have no room for all the nodes, however they are linked.
pub(super) fn check_room(unlimited: &Solution, limits: &Limits) -> Result<(), Error> {
    let Some(depth) = limits.depth().filter(|_| limits.has_fanouts()) else { return Ok(()) };
    let plan = &unlimited.plan;
    let nodes = || plan.network().node_ids().filter(|&node| plan.includes(node));
    let head = nodes()
        .max_by_key(|&node| limits.of(node))
        .filter(|_| unlimited.any_head)
        .unwrap_or(plan.head_id());
    let others: Vec<_> = nodes().filter(|&node| node != head).map(|node| limits.of(node)).collect();
    let (count, room) = (others.len() + 1, counting::room(limits.of(head), others, depth));
    if room >= count {
        return Ok(());
    }
    let fanouts =
        limits.only_fanout().map_or("the fan-outs".to_owned(), |fanout| format!("K = {fanout}"));
    let reason = format!(
        "{fanouts} and D = {depth} have room for {}, and there are {count}",
        counted(room, "node")
    );
    Err(no_plan::exists(limits, reason))
}

impl Task<'_> {
    /// The shallowest plan with no fan-out limits, unless even that is too deep. `by_hops` is the
    /// network with every trip 1.
    pub(super) fn check_reach<'n>(
        &self,
        by_hops: &'n Network,
        unlimited: &Solution,
    ) -> Result<Solution<'n>, Error> {
        let head = unlimited.plan.head_id();
        let heads = if unlimited.any_head { Heads::PeersOf(head) } else { Heads::Only(head) };
        let shallowest = best_unlimited(by_hops, heads, self.options)?;
        let (depth, node) = deepest(&shallowest.plan);
        let Some(limit) = self.limits.depth().filter(|&limit| depth > limit) else {
            return Ok(shallowest);
        };
        let (node, head) = (by_hops.shown(node), by_hops.shown(shallowest.plan.head_id()));
        let even = if unlimited.any_head { ", the most central head" } else { "" };
        Err(no_plan::exists(
            &self.limits,
            format!("{node} is {} from {head}{even}, and D = {limit}", counted(depth, "link")),
        ))
    }

    /// Any plan of `problem`, found by a search for a shallow one.
    pub(super) fn shallow_plan(
        &self,
        unlimited: &Solution,
        problem: &Problem,
        depth: usize,
    ) -> Result<FeasibleTree, Error> {
        let by_hops = unlimited.plan.network().by_hops();
        let shallowest = self.check_reach(&by_hops, unlimited)?;
        let hops = Problem::new(&shallowest.plan, unlimited.any_head, &self.limits.without_depth());
        let goal: Ticks = hops.ticks(Time::whole(depth as u64));
        let mut search = self.new_search(&hops, hops.ticks(shallowest.round_time));
        search.goal = Some(goal);
        let first = self.first_plan(&mut search, &shallowest, None)?;
        let found = search.improve(first);
        if search.bound > goal {
            let reason = format!(
                "the fan-outs need a depth of at least {}, and D = {depth}",
                hops.time(search.bound)
            );
            return Err(no_plan::exists(&self.limits, reason));
        }
        FeasibleTree::measure(problem, Tree::new(found.parents))
            .ok_or_else(|| no_plan::found(&self.limits))
    }
}
