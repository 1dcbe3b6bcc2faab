//! The best plan within limits on fan-out and depth, and with few relays. `docs/limits.md` gives the
//! method.

mod anneal;
mod bounds;
mod construct;
mod convert;
mod depth;
mod effort;
mod exact;
mod ideal;
mod improve;
mod limits;
mod no_plan;
mod problem;
mod relays;
#[cfg(test)]
mod tests;
mod tree;

use std::time::{Duration, Instant};

use bounds::hops;
use construct::greedy::GreedyTree;
use convert::{arc_time, as_plan, as_tree, time_in_file_order, tree_in_file_order};
use effort::Stop;
use exact::subsets::{self, Outcome};
use improve::LimitedSearch;
pub(super) use limits::{Breach, Limits};
use problem::{NEVER, Node, Problem};
use tree::FeasibleTree;

use super::SolveOptions;
use crate::model::network::Graph;
use crate::model::plan::Plan;
use crate::model::solution::Solution;
use crate::model::time::Time;
use crate::support::error::Error;
use crate::support::memory::check_room;
use crate::support::random::Random;
use crate::support::watch::Stage;

/// A longer time limit is cut to this, about 34 years, so that the deadline cannot overflow.
const LONGEST_SEARCH: Duration = Duration::from_secs(1 << 30);

/// About the most memory that the search takes.
fn bytes_to_search(graph: &Graph) -> usize {
    450 * graph.node_count() + 20 * graph.contact_count()
}

/// What every step of the work needs.
pub(super) struct Task<'a> {
    limits: Limits<'a>,
    options: &'a SolveOptions,
    started: Instant,
    stop: Stop<'a>,
}

impl<'a> Task<'a> {
    /// The time limit counts from now.
    pub fn new(limits: Limits<'a>, options: &'a SolveOptions) -> Task<'a> {
        let started = Instant::now();
        let deadline = options.time_limit.map(|limit| started + limit.min(LONGEST_SEARCH));
        Task { limits, options, started, stop: Stop { deadline, watch: options.watch() } }
    }

    /// Turns the best solution with no limits into the best found within them. `to_beat` is a plan
    /// within them that is already known.
    pub fn apply_limits<'n>(
        &self,
        mut solution: Solution<'n>,
        to_beat: Option<&Plan>,
    ) -> Result<Solution<'n>, Error> {
        if self.limits.breach(&solution.plan).is_none() {
            return Ok(solution);
        }
        self.stop.watch.report(Stage::Searching, 0, 1);
        depth::check_room(&solution, &self.limits)?;
        check_room(bytes_to_search(solution.plan.network().graph()))?;
        let problem = Problem::new(&solution.plan, solution.any_head, &self.limits);
        let (parents, bound) = match self.solve_exactly(&solution, &problem)? {
            Some(parents) => (parents, None),
            None => self
                .search(&solution, &problem, to_beat)
                .map(|(parents, bound)| (parents, Some(bound)))?,
        };
        let (plan, round_time) = as_plan(solution.plan.network(), &problem, &parents);
        solution.round_time = round_time;
        solution.lower_bound = bound.map_or(round_time, |bound| bound.max(solution.lower_bound));
        solution.unlimited = Some(std::mem::replace(&mut solution.plan, plan));
        solution.limits_name = self.limits.name();
        Ok(solution)
    }

    /// The round time of the plan's nodes in a tree filled in file order, if that is a plan.
    pub fn time_in_file_order(&self, plan: &Plan) -> Option<Time> {
        self.limits.has_fanouts().then(|| time_in_file_order(plan, &self.limits)).flatten()
    }

    /// The parents in the best plan, unless that would cost too much.
    fn solve_exactly(
        &self,
        unlimited: &Solution,
        problem: &Problem,
    ) -> Result<Option<Vec<Node>>, Error> {
        if !subsets::is_affordable(problem) {
            return Ok(None);
        }
        let network = unlimited.plan.network();
        let weight = |parent: Node, child: Node| {
            arc_time(network, problem.ids[parent], problem.ids[child]).billionths()
        };
        check_room(subsets::bytes_to_solve(problem))?;
        // Under a time limit the search keeps some of the time, in case this does not finish.
        let mut effort = self.stop.leaving(4).after(u64::MAX);
        match subsets::solve(problem, &problem.limits, weight, &mut effort) {
            Outcome::Best(parents) => Ok(Some(parents)),
            Outcome::OutOfEffort => Ok(None),
            Outcome::NoPlan => Err(self.explain_no_plan(unlimited)),
        }
    }

    /// The parents in the best plan found, and a time that no plan beats.
    fn search(
        &self,
        unlimited: &Solution,
        problem: &Problem,
        to_beat: Option<&Plan>,
    ) -> Result<(Vec<Node>, Time), Error> {
        let mut search = self.new_search(problem, problem.ticks(unlimited.round_time));
        let quickest = |trees: Vec<Option<FeasibleTree>>| {
            trees.into_iter().flatten().min_by_key(|tree| tree.ticks)
        };
        let mut known =
            vec![to_beat.and_then(|plan| as_tree(problem, plan)), tree_in_file_order(problem)];
        let first = match problem.depth_limit {
            None => self.first_plan(&mut search, unlimited, quickest(known))?,
            Some(depth) => {
                let routes = hops::from_any_head(problem, depth, self.stop);
                if routes.bound == NEVER {
                    return Err(self.explain_no_plan(unlimited));
                }
                search.bound = search.bound.max(routes.bound);
                known.push(routes.tree);
                known.push(
                    GreedyTree::grow(problem)
                        .ok()
                        .and_then(|greedy| FeasibleTree::measure(problem, greedy.tree)),
                );
                quickest(known).map_or_else(|| self.shallow_plan(unlimited, problem, depth), Ok)?
            }
        };
        Ok((search.improve_and_tidy(first).parents, problem.time(search.bound)))
    }

    fn first_plan(
        &self,
        search: &mut LimitedSearch,
        unlimited: &Solution,
        known: Option<FeasibleTree>,
    ) -> Result<FeasibleTree, Error> {
        let (network, problem) = (unlimited.plan.network(), search.problem);
        let found = search.first_plan(known).map_err(|obstacle| {
            no_plan::exists(&self.limits, no_plan::reason(network, problem, obstacle))
        })?;
        found.ok_or_else(|| no_plan::found(&self.limits))
    }

    fn new_search<'p>(&'p self, problem: &'p Problem, bound: problem::Ticks) -> LimitedSearch<'p> {
        let (random, threads) = (Random::new(self.options.seed), self.options.thread_count());
        LimitedSearch {
            problem,
            bound,
            goal: None,
            random,
            threads,
            started: self.started,
            stop: self.stop,
        }
    }

    /// It is proved that there is no plan; look for a reason that a person can check.
    fn explain_no_plan(&self, unlimited: &Solution) -> Error {
        if let Err(too_far) = self.check_reach(&unlimited.plan.network().by_hops(), unlimited) {
            return too_far;
        }
        let problem =
            Problem::new(&unlimited.plan, unlimited.any_head, &self.limits.without_depth());
        let obstacle = no_plan::find_obstacle(&problem, self.stop);
        no_plan::exists(&self.limits, no_plan::reason(unlimited.plan.network(), &problem, obstacle))
    }
}
