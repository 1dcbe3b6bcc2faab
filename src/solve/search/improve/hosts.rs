//! Plans for hosts at sites, in time and memory that grow with the hosts and not with their pairs.
//!
//! The hosts are sorted into `kinds`, and `groups` plans for those by counting.

use std::cmp::Reverse;

use super::thinning::Thinning;
use crate::solve::search::problem::kinds::Kinds;

use super::groups::{GroupSearch, Groups, Member, Outline};
use crate::model::network::{Graph, Sites};
use crate::model::plan::Plan;
use crate::model::solution::Solution;
use crate::model::time::Time;
use crate::solve::search::first::file_order;
use crate::solve::search::problem::measure::round_time;
use crate::solve::search::problem::task::Task;
use crate::solve::search::problem::ticks::Ticks;
use crate::solve::search::tuning;
use crate::support::random::Random;

/// About the most memory that counting takes.
pub(crate) const BYTES_PER_HOST: usize = 200;

/// Whether the nodes are hosts with too many pairs to search over.
pub(crate) fn are_many(graph: &Graph) -> bool {
    graph.sites().is_some_and(|sites| {
        let site_links: usize = sites.used().map(|site| sites.links_of(site).len()).sum();
        graph.contact_count()
            > tuning::MOST_HOST_PAIRS.max(tuning::PAIRS_PER_SITE_LINK * site_links)
    })
}

pub(crate) struct Counted<'n> {
    /// `None` if no plan was found within the limits.
    pub plan: Option<Plan<'n>>,
    pub bound: Time,
}

pub(crate) fn plan<'n>(task: &Task, unlimited: &Solution<'n>, sites: &Sites) -> Counted<'n> {
    let kinds = Kinds::new(unlimited, sites, &task.limits);
    let network = unlimited.plan.network();
    let depth = task.limits.depth().filter(|&depth| depth + 1 < network.node_count());
    let bound = crate::solve::search::bounds::sites::lower_bound(&kinds, depth);
    let is_last = are_many(network.graph());
    let counting = Counting {
        task,
        kinds: &kinds,
        weight: &|from, to| kinds.weight(from, to),
        depth,
        bound,
        is_last,
    };
    let counted = counting.places().and_then(|places| kinds.plan(&places));

    // These two serve where the limits are too tight for an outline. They leave no room for standbys.
    let others = (counted.is_none() || !task.options.standby)
        .then(|| [Some(unlimited.plan.clone()), widest_first(task, &unlimited.plan)]);
    let others =
        others.into_iter().flatten().flatten().filter(|plan| task.limits.breach(plan).is_none());
    let cost = |plan: &Plan| round_time(plan) + task.options.set_up_time(plan.relay_count());
    Counted { plan: counted.into_iter().chain(others).min_by_key(cost), bound: kinds.time(bound) }
}

/// The tree that is filled level by level, with the greatest fan-outs first. No tree is shallower.
fn widest_first<'n>(task: &Task, unlimited: &Plan<'n>) -> Option<Plan<'n>> {
    let network = unlimited.network();
    let mut hosts: Vec<_> = network.node_ids().filter(|&host| unlimited.includes(host)).collect();
    hosts.sort_by_key(|&host| (Reverse(task.limits.of(host)), network.measured_as(host)));
    file_order::plan(unlimited, hosts.into_iter(), &task.limits)
}

struct Counting<'a> {
    task: &'a Task<'a>,
    kinds: &'a Kinds<'a>,
    weight: &'a (dyn Fn(usize, usize) -> Option<Ticks> + Sync),
    depth: Option<usize>,
    bound: Ticks,
    /// Whether no search over single hosts will follow.
    is_last: bool,
}

impl Counting<'_> {
    /// The best tree found, with few relays if those are wanted.
    fn places(&self) -> Option<Vec<Member>> {
        let (options, mut random) = (self.task.options, Random::new(self.task.options.seed));
        let set_up = self.kinds.ticks(options.set_up_time(1));
        let searches = if self.is_last && set_up == 0.0 { 1 } else { 2 };
        let groups = self.groups(&|_| 1);
        let starts = [Outline::nearest_first(&groups), Outline::flat(&groups)];
        let quickest = self.search(&groups, &starts, searches, &mut random)?;
        if !(self.is_last && options.fewest_relays) {
            return quickest.members(&groups);
        }

        let thinning = Thinning { groups: &|least_children| self.groups(least_children), set_up };
        let first = thinning.best(&quickest)?;
        if set_up == 0.0 {
            return Some(first.places);
        }
        // Larger blocks may want another outline.
        let mut groups = self.groups(&|_| first.least_children);
        groups.set_up = set_up;
        let second = self
            .search(&groups, &[quickest], 1, &mut random)
            .and_then(|outline| thinning.best(&outline));
        Some(second.filter(|second| second.cost < first.cost).unwrap_or(first).places)
    }

    fn groups(&self, least_children: &dyn Fn(usize) -> usize) -> Groups<'_> {
        Groups::new(
            self.kinds.groups(least_children, 1 + usize::from(self.task.options.standby)),
            self.weight,
            self.depth,
            self.kinds.heads.clone(),
        )
    }

    /// It takes one of so many `shares` of the time that is left.
    fn search(
        &self,
        groups: &Groups,
        starts: &[Outline],
        shares: u32,
        random: &mut Random,
    ) -> Option<Outline> {
        let budget = if self.is_last { &tuning::HOSTS } else { &tuning::CLUSTERS };
        let (threads, stop) = (self.task.options.thread_count(), self.task.stop.part(shares));
        let search = GroupSearch {
            groups,
            bound: self.bound,
            steps: budget.steps(groups.groups.len()),
            threads,
            stop,
        };
        let mut best = search.run(starts, random)?;
        // Under a time limit it goes on, until a plan meets the bound.
        let is_proved = |outline: &Outline| {
            outline
                .finishing_times(groups)
                .is_some_and(|times| times.iter().all(|&time| time <= self.bound))
        };
        while self.is_last && stop.deadline.is_some() && !stop.is_due() && !is_proved(&best) {
            best = search.run(&[best], random)?;
        }
        Some(best)
    }
}
