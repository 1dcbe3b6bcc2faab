//! Annealing a plan and raising the bound by turns, until the two meet.

pub(crate) mod anneal;
mod clusters;
mod energy;
pub(crate) mod evaluator;
mod groups;
pub(crate) mod hosts;
mod ideal;
pub(crate) mod moves;
pub(crate) mod pools;

use std::cell::OnceCell;

use super::bounds::prices::Prices;
use super::bounds::{counting, distant};
use super::exact::branch::{BranchAndBound, Verdict};
use super::problem::{FeasibleTree, Problem, Task, Ticks};
use super::tuning::{self, Schedule, TIDYING, UNDER_LIMITS, WITH_SEND_TIMES};
use crate::solve::effort::Effort;
use crate::support::{Random, parallel};
use anneal::{Annealing, tidy};
use clusters::Clusters;
use groups::{GroupSearch, Outline};
use ideal::IdealRoutes;

pub(crate) struct Search<'a> {
    pub task: Task<'a>,
    pub problem: &'a Problem,
    /// No plan takes less.
    pub bound: Ticks,
    /// If this is given, any plan so quick will do, and so will a proof that there is none.
    pub goal: Option<Ticks>,
    /// The search gets one of so many parts of its usual steps.
    pub share: u64,
    pub random: Random,
    /// `None` if the time ran out while the routes were worked out.
    ideal: OnceCell<Option<IdealRoutes>>,
}

impl<'a> Search<'a> {
    pub fn new(task: &Task<'a>, problem: &'a Problem, bound: Ticks) -> Search<'a> {
        let random = Random::new(task.options.seed);
        Search { task: *task, problem, bound, goal: None, share: 1, random, ideal: OnceCell::new() }
    }

    /// The best plan found from `first`, with the nodes that have slack brought forward.
    pub fn improve_and_tidy(&mut self, first: FeasibleTree) -> FeasibleTree {
        let stop = self.task.stop;
        self.task.stop = stop.share(tuning::TIDYING_TIME_SHARE - 1, tuning::TIDYING_TIME_SHARE);
        let best = self.improve(first);
        self.task.stop = stop;

        let seed = self.random.next();
        let mut effort = stop.after(TIDYING.steps(self.problem.size()));
        match self.ideal() {
            Some(ideal) if !stop.is_due() => tidy(self.problem, ideal, &best, seed, &mut effort),
            _ => best,
        }
    }

    /// The best plan found, starting from `best`.
    pub fn improve(&mut self, mut best: FeasibleTree) -> FeasibleTree {
        let problem = self.problem;
        let stop = self.task.stop;
        self.count_bounds(&best);
        let usual = if problem.has_send_times() { &WITH_SEND_TIMES } else { &UNDER_LIMITS };
        let mut prices = Prices::new(problem);
        for round in 0.. {
            let has_done_its_work =
                if self.task.is_brief { round == 1 } else { round == 2 && stop.deadline.is_none() };
            if self.is_over(&best) || has_done_its_work {
                break;
            }

            let mut schedule = usual;
            if round == 1
                && let Some(found) = self.by_clusters().filter(|found| found.ticks < best.ticks)
            {
                best = found;
                schedule = &tuning::REFINING;
            }

            let steps = |schedule: &Schedule| match (
                schedule.budget.steps(problem.size()) / self.share,
                round,
            ) {
                (steps, 0) => steps / tuning::FIRST_ROUND_SHARE,
                (steps, _) => steps << (round - 1).min(30),
            };
            let (own_steps, usual_steps) = (steps(schedule), steps(usual));
            best = self.anneal(&best, schedule, own_steps, round).unwrap_or(best);

            if !self.is_over(&best) {
                // With send times, the bound from distant nodes is already close on a network of
                // clusters.
                let steps = if problem.has_send_times() { own_steps } else { usual_steps };
                self.raise_bound(&mut best, &mut prices, steps);
            }
        }
        best
    }

    /// The bounds that are found once.
    fn count_bounds(&mut self, best: &FeasibleTree) {
        if !self.is_over(best) {
            self.bound = self.bound.max(counting::chain(self.problem));
        }
        if !self.is_over(best) {
            let mut effort = self.task.stop.part(4).after(tuning::DISTANT_STEPS);
            self.bound = self.bound.max(distant::lower_bound(self.problem, &mut effort));
        }
    }

    fn anneal(
        &mut self,
        start: &FeasibleTree,
        schedule: &Schedule,
        steps: u64,
        round: u32,
    ) -> Option<FeasibleTree> {
        let problem = self.problem;
        let stop = self.task.stop;
        let threads = self.task.options.thread_count();
        let mut random = Random::new(self.random.next());
        // Later rounds run only under a time limit. The plan may then depend on the machine, so the
        // population may follow the count of cores.
        let population =
            schedule.population(problem.size()).max(if round < 2 { 1 } else { threads });
        let bound = self.bound.max(self.goal.unwrap_or(0));
        let ideal = self.ideal()?;
        let annealing =
            Annealing { problem, ideal, bound, steps, schedule, population, threads, stop };

        let mut done = 0;
        Some(annealing.run(start, &mut random, |more| {
            done += more;
            self.task.report(if round == 0 { 0 } else { done }, steps);
        }))
    }

    fn by_clusters(&mut self) -> Option<FeasibleTree> {
        let threads = self.task.options.thread_count();
        let stop = self.task.stop.part(4);
        Clusters::find(self.problem)?.tree(|groups| {
            let steps = tuning::CLUSTERS.steps(groups.groups.len());
            let search = GroupSearch { groups, bound: 0, steps, threads, stop };
            let start = Outline::nearest_first(groups, |_| 0..groups.groups.len());
            search.run(&[start], &mut self.random)?.members(groups)
        })
    }

    fn ideal(&self) -> Option<&IdealRoutes> {
        self.ideal.get_or_init(|| IdealRoutes::new(self.problem, self.task.stop)).as_ref()
    }

    fn is_over(&self, best: &FeasibleTree) -> bool {
        best.ticks <= self.bound
            || self.goal.is_some_and(|goal| !(self.bound..best.ticks).contains(&goal))
            || self.task.stop.is_due()
    }

    /// Branch and bound and the prices work side by side, and neither sees the other's result.
    fn raise_bound(&mut self, best: &mut FeasibleTree, prices: &mut Prices, annealed: u64) {
        let Search { problem, bound, goal, .. } = *self;
        let stop = self.task.stop.part(2);
        let known = best.ticks;
        let mut branching = stop.after(annealed / tuning::BRANCHING_SHARE);
        let (by_branching, by_prices) = parallel::both(
            self.task.options.thread_count(),
            || refute_targets(problem, bound, goal, best, &mut branching),
            || prices.raise(known, annealed / tuning::PRICES_SHARE, stop),
        );
        self.bound = by_branching.max(by_prices);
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
    for sixteenths in tuning::TARGET_SIXTEENTHS.into_iter().cycle() {
        let Some(gap) = best.ticks.checked_sub(bound + 1) else { break };
        let target = goal.unwrap_or(bound + (u128::from(gap) * sixteenths / 16) as Ticks);
        match BranchAndBound::run(problem, target, effort) {
            Verdict::Found(found) => *best = found,
            Verdict::Refuted(higher) => bound = higher.min(best.ticks),
            Verdict::OutOfEffort => break,
        }
        if goal.is_some() {
            break;
        }
    }
    bound
}
