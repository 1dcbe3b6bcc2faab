//! The order of the search: construct, then anneal and bound by turns until the two meet.

use std::time::Instant;

use super::anneal::Annealing;
use super::anneal::replica::Replica;
use super::bounds::counting;
use super::bounds::obstacles::{self, Obstacle};
use super::bounds::prices::Prices;
use super::construct::chain;
use super::construct::greedy::GreedyTree;
use super::effort::{Effort, Stop};
use super::exact::branch::{BranchAndBound, Outcome};
use super::problem::{NEVER, Problem, Ticks};
use super::tree::FeasibleTree;
use crate::support::parallel;
use crate::support::random::Random;
use crate::support::watch::Stage;

/// The default effort of annealing: this much for each node, up to the most.
const STEPS_PER_NODE: u64 = 3_000_000;
const MOST_STEPS: u64 = 320_000_000;
/// Past this size the work is too little to share among many replicas.
const MOST_NODES_FOR_MANY_REPLICAS: usize = 3000;
const REPAIR_STEPS: u64 = 400_000_000;
/// This much repair for each node is done even when the time is up, as it usually gives a plan.
const FIRST_REPAIR_STEPS: u64 = 200;
/// The first round is this much shorter, as it often settles an easy network.
const FIRST_ROUND_SHARE: u64 = 16;
/// One part in this many of a time limit is left for tidying.
const TIDYING_SHARE: u32 = 32;

pub(super) struct LimitedSearch<'a> {
    pub problem: &'a Problem,
    /// No plan takes less.
    pub bound: Ticks,
    /// If this is given, any plan so quick will do, and so will a proof that there is none.
    pub goal: Option<Ticks>,
    pub random: Random,
    pub threads: usize,
    pub started: Instant,
    pub stop: Stop<'a>,
}

impl LimitedSearch<'_> {
    /// The best plan found, starting from `best`.
    pub fn improve(&mut self, mut best: FeasibleTree) -> FeasibleTree {
        if !self.is_over(&best) {
            self.bound = self.bound.max(counting::lower_bound(self.problem));
        }
        let default_steps = self.steps(STEPS_PER_NODE, MOST_STEPS);
        let (mut steps, mut done, mut prices) =
            (default_steps / FIRST_ROUND_SHARE, 0, Prices::new(self.problem));
        let total = steps + default_steps;
        for round in 0.. {
            if self.is_over(&best) || (round == 2 && self.stop.deadline.is_none()) {
                break;
            }
            let population =
                if self.problem.size() <= MOST_NODES_FOR_MANY_REPLICAS { 8 } else { 2 };
            let population = if round < 2 { population } else { population.max(self.threads) };
            let bound = self.bound.max(self.goal.unwrap_or(0));
            let annealing = Annealing {
                problem: self.problem,
                bound,
                steps,
                population,
                threads: self.threads,
                stop: self.stop,
            };
            let mut random = Random::new(self.random.next());
            best = annealing.run(&best, &mut random, |steps| {
                done += steps;
                self.report(done, total);
            });
            if !self.is_over(&best) {
                self.raise_bound(&mut best, &mut prices, steps / 3);
            }
            steps = if round == 0 { default_steps } else { steps.saturating_mul(2) };
        }
        best
    }

    fn is_over(&self, best: &FeasibleTree) -> bool {
        best.ticks <= self.bound
            || self.goal.is_some_and(|goal| !(self.bound..best.ticks).contains(&goal))
            || self.stop.is_due()
    }

    /// The best plan found from `first`, with the nodes that have slack brought forward.
    pub fn improve_and_tidy(&mut self, first: FeasibleTree) -> FeasibleTree {
        let stop = self.stop;
        self.stop = stop.leaving(TIDYING_SHARE);
        let best = self.improve(first);
        let mut effort = stop.after(self.steps(5_000, MOST_STEPS / 16));
        Replica::new(self.problem, &best, self.random.next(), stop)
            .map_or(best, |replica| replica.tidy(&mut effort))
    }

    /// A plan within the fan-outs, if one is found, or the proof that there is none. The problem must
    /// have no depth limit. `known` is a plan to beat.
    pub fn first_plan(
        &mut self,
        known: Option<FeasibleTree>,
    ) -> Result<Option<FeasibleTree>, Obstacle> {
        let problem = self.problem;
        let mut greedy = GreedyTree::grow(problem).map_err(Obstacle::CutOff)?;
        let best_of = |tree, known| {
            FeasibleTree::measure(problem, tree)
                .into_iter()
                .chain(known)
                .min_by_key(|found| found.ticks)
        };
        if let Some(obstacle) = obstacles::bottleneck(problem, &greedy.tree) {
            return Err(obstacle);
        }
        if greedy.repair(
            problem,
            &mut self.random,
            &mut Stop::NEVER.after(FIRST_REPAIR_STEPS * problem.size() as u64),
        ) {
            return Ok(best_of(greedy.tree, known));
        }
        if let Some(obstacle) = obstacles::too_few_slots(
            problem,
            greedy.tree.clone(),
            &mut self.stop.part(4).after(REPAIR_STEPS / 4),
        ) {
            return Err(obstacle);
        }
        let mut steps = self.steps(1_000_000, REPAIR_STEPS);
        let is_chain = problem.allows_only_a_chain();
        loop {
            let mut effort = self.stop.after(if is_chain { steps / 4 } else { steps });
            if greedy.repair(problem, &mut self.random, &mut effort) {
                return Ok(best_of(greedy.tree, known));
            }
            if is_chain
                && let Some(tree) =
                    chain::find(problem, &mut self.random, &mut self.stop.after(steps))
            {
                return Ok(best_of(tree, known));
            }
            if known.is_some() {
                return Ok(known);
            }
            match BranchAndBound::run(problem, NEVER - 1, &mut self.stop.after(steps)) {
                Outcome::Found(found) => return Ok(Some(found)),
                Outcome::Refuted(_) => return Err(Obstacle::Exhausted),
                Outcome::OutOfEffort if self.stop.deadline.is_none() || self.stop.is_due() => {
                    return Ok(None);
                }
                Outcome::OutOfEffort => self.report(0, 1),
            }
            steps = steps.saturating_mul(2);
        }
    }

    /// `per_node` steps for each node, up to `most`. A large network gets fewer, as its steps miss
    /// the cache and take longer.
    fn steps(&self, per_node: u64, most: u64) -> u64 {
        let size = self.problem.size() as u64;
        (per_node * size).min(most * 20_000 / (20_000 + size.min(80_000)))
    }

    /// Branch and bound and the prices work side by side, and neither sees the other's result.
    fn raise_bound(&mut self, best: &mut FeasibleTree, prices: &mut Prices, steps: u64) {
        let (stop, known, goal) = (self.stop.part(2), best.ticks, self.goal);
        let (by_branching, by_prices) = parallel::both(
            self.threads,
            || refute_targets(self.problem, self.bound, goal, best, &mut stop.after(steps)),
            || prices.raise(known, steps * 3 / 5, stop),
        );
        self.bound = by_branching.max(by_prices);
    }

    /// By the clock under a time limit, and otherwise by the work done.
    fn report(&self, steps: u64, total: u64) {
        let (done, total) = match self.stop.deadline {
            Some(deadline) => (
                self.started.elapsed().as_millis() as u64,
                (deadline - self.started).as_millis() as u64,
            ),
            None => (steps, total),
        };
        self.stop.watch.report(Stage::Searching, done as usize, total as usize);
    }
}

/// Tries to prove ever higher targets out of reach, and gives the new bound. A higher target costs far
/// more to refute, so little is lost by trying the low ones first.
fn refute_targets(
    problem: &Problem,
    mut bound: Ticks,
    goal: Option<Ticks>,
    best: &mut FeasibleTree,
    effort: &mut Effort,
) -> Ticks {
    for sixteenths in [0, 1, 2, 4, 8, 16].into_iter().cycle() {
        let Some(gap) = best.ticks.checked_sub(bound + 1) else { break };
        let target = goal.unwrap_or(bound + (u128::from(gap) * sixteenths / 16) as Ticks);
        match BranchAndBound::run(problem, target, effort) {
            Outcome::Found(found) => *best = found,
            Outcome::Refuted(higher) => bound = higher.min(best.ticks),
            Outcome::OutOfEffort => break,
        }
        if goal.is_some() {
            break;
        }
    }
    bound
}
