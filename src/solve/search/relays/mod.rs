//! Of the plans that are no slower than a given one, one with few relays.

mod cover;
mod proof;

use std::time::{Duration, Instant};

use cover::Cover;

use super::anneal::gather::gather;
use super::convert::{as_plan, as_tree};
use super::effort::Stop;
use super::problem::Problem;
use super::tree::FeasibleTree;
use super::{Task, bytes_to_search};
use crate::model::plan::Plan;
use crate::model::solution::Solution;
use crate::solve::routes::{Routes, quickest_routes};
use crate::support::error::Error;
use crate::support::memory::check_room;
use crate::support::parallel;
use crate::support::random::Random;
use crate::support::watch::Stage;

/// The effort of each of two searches: this much for each node, up to the most.
const STEPS_PER_NODE: u64 = 300_000;
const MOST_STEPS: u64 = 50_000_000;

impl<'a> Task<'a> {
    /// The same task, but if relays are to be reduced it leaves them a quarter of the time.
    pub fn before_relays(&self) -> Task<'a> {
        let left = |end: Instant| {
            if self.options.fewest_relays { (end - self.started) / 4 } else { Duration::ZERO }
        };
        let deadline = self.stop.deadline.map(|end| end - left(end));
        Task { stop: Stop { deadline, ..self.stop }, ..*self }
    }

    /// Keeps the head, the limits and the round time.
    pub fn reduce_relays<'n>(&self, mut solution: Solution<'n>) -> Result<Solution<'n>, Error> {
        self.stop.watch.report(Stage::Searching, 0, 1);
        solution.has_fewest_relays = Some(false);
        let (network, head) = (solution.plan.network(), solution.plan.head_id());
        if self.stop.is_due() {
            return Ok(solution);
        }
        check_room(bytes_to_search(network.graph()))?;
        let Routes { parents, .. } = quickest_routes(network.graph(), head);
        let problem = Problem::new(&Plan::of_parents(network, head, parents), false, &self.limits);
        let Some(start) = as_tree(&problem, &solution.plan) else { return Ok(solution) };
        let (best, is_proved) = self.fewest_relays(&problem, start);

        // Where weights were rounded, a plan that looks as quick may not be.
        let (plan, round_time) = as_plan(network, &problem, &best.parents);
        if round_time <= solution.round_time {
            let is_for_any_head = !solution.any_head || best.relay_count() == 0;
            solution.has_fewest_relays = Some(is_proved && is_for_any_head && problem.is_exact);
            solution.round_time = round_time;
            let before = std::mem::replace(&mut solution.plan, plan);
            solution.with_quickest_routes = solution.unlimited.is_none().then_some(before);
        }
        Ok(solution)
    }

    /// The plan found, and whether it is proved that none has fewer relays.
    fn fewest_relays(&self, problem: &Problem, start: FeasibleTree) -> (FeasibleTree, bool) {
        let deadline = start.ticks;
        let (start, fewest_possible) = proof::try_small_sets(problem, start, deadline, self.stop);
        if start.relay_count() <= fewest_possible {
            return (start, true);
        }
        let steps = (STEPS_PER_NODE * problem.size() as u64)
            .min(MOST_STEPS.max(100 * problem.size() as u64));
        let mut random = Random::new(self.options.seed);
        let found = parallel::map(
            self.options.thread_count(),
            [0, 1].map(|way| (way, random.next())),
            |(way, seed)| {
                let mut random = Random::new(seed);
                if way == 0 && Cover::suits(problem) {
                    Cover::new(problem, deadline).search(
                        &start,
                        &mut self.stop.after(4 * steps),
                        &mut random,
                    )
                } else {
                    gather(problem, &start, steps, self.stop, &mut random)
                }
            },
        );
        let best = found.into_iter().min_by_key(FeasibleTree::relay_count).unwrap_or(start);
        let is_proved = best.relay_count() <= fewest_possible;
        (best, is_proved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::network::NetworkBuilder;
    use crate::model::time::Time;
    use crate::solve::SolveOptions;
    use crate::solve::search::Limits;

    #[test]
    fn a_quarter_of_a_time_limit_is_left_for_the_relays() {
        let mut builder = NetworkBuilder::new();
        builder.link("a", "b", Time::whole(1));
        let network = builder.build().unwrap();
        let options = SolveOptions {
            time_limit: Some(Duration::from_secs(8)),
            fewest_relays: true,
            ..Default::default()
        };
        let task = Task::new(Limits::new(&network, &options), &options);
        let deadline = task.before_relays().stop.deadline;
        assert_eq!(deadline, Some(task.started + Duration::from_secs(6)));
    }
}
