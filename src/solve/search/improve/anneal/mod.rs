//! Population annealing: several replicas of a plan are annealed side by side.
//!
//! The cooling schedule has stages, each with a lower temperature and less smoothing than the last.
//! At first most replicas are steered towards plans that single moves seldom find: the ideal routes to
//! the farthest nodes are pinned, and those nodes are priced as later than they are. In the late stages the worst
//! replica copies the best one's plan. Each replica has its own random numbers and its own share of the
//! work, so the result is the same on any number of threads.
//!
//! Moving late nodes most gains up to 22%, the pins 2%, the handicaps 1% and the copying 1%.

mod draw;
mod polish;
mod replica;
mod reroute;

use std::ops::Range;

use draw::MoveRequest;
pub(crate) use polish::{gather, tidy};
use replica::Replica;

use super::energy::falling;
use super::evaluator::Evaluator;
use super::ideal::IdealRoutes;
use crate::solve::effort::{Effort, Stop};
use crate::solve::search::problem::{FeasibleTree, NEVER, Problem, Ticks};
use crate::solve::search::tuning::{self, Schedule};
use crate::support::{Random, parallel};

pub(crate) struct Annealing<'a> {
    pub problem: &'a Problem,
    pub ideal: &'a IdealRoutes,
    /// A plan this quick ends the search.
    pub bound: Ticks,
    pub steps: u64,
    pub schedule: &'a Schedule,
    pub population: usize,
    pub threads: usize,
    pub stop: Stop<'a>,
}

/// One stage of the cooling schedule.
#[derive(Clone, Copy)]
struct Stage {
    /// A node's energy doubles when the node is this many ticks later.
    smoothing: f64,
    /// About the share by which a move may raise the energy.
    temperature: f64,
    /// `None` once rerouting is over.
    batches_per_reroute: Option<u32>,
}

impl<'a> Annealing<'a> {
    /// Anneals from `start`. After each stage, `report` is called with the steps that it took.
    pub fn run(
        &self,
        start: &FeasibleTree,
        random: &mut Random,
        mut report: impl FnMut(u64),
    ) -> FeasibleTree {
        let least_steps =
            tuning::LEAST_STAGE_STEPS_PER_NODE * (self.problem.size() * self.population) as u64;
        let stages = (self.steps / least_steps).clamp(2, tuning::MOST_STAGES) as u32;
        let steps = self.steps / u64::from(stages);
        let steps_per_replica = steps / self.population as u64;

        let mut best = start.clone();
        let Some(mut replicas) = self.replicas(start, 4 * steps_per_replica, random) else {
            return best;
        };
        for stage in 0..stages {
            if best.ticks <= self.bound || self.stop.is_due() {
                break;
            }
            let progress = f64::from(stage) / f64::from(stages - 1);
            if progress > tuning::STEERED_UNTIL {
                for replica in &mut replicas {
                    replica.release();
                }
            }

            let settings = self.stage(progress, best.ticks);
            // Under a time limit a stage is also cut short by its share of the time.
            let turns_left = (stages - stage) * self.population.div_ceil(self.threads) as u32;
            let finds = parallel::map(self.threads, &mut replicas, |replica| {
                let mut effort = self.stop.part(turns_left).after(steps_per_replica);
                run_stage(replica, settings, self.bound..best.ticks, &mut effort)
            });
            best = FeasibleTree::quickest(finds).unwrap_or(best);

            if progress > self.schedule.copying_from {
                let energy = |replica: &Replica| replica.plan.comparable_energy();
                replicas.sort_by(|first, second| energy(first).total_cmp(&energy(second)));
                if let [fittest, .., worst] = &mut replicas[..] {
                    worst.plan.clone_from(&fittest.plan);
                }
            }
            report(steps);
        }
        best
    }

    /// `None` if the stop comes first, as it may in a large network.
    fn replicas(
        &self,
        start: &FeasibleTree,
        pinning_steps: u64,
        random: &mut Random,
    ) -> Option<Vec<Replica<'a>>> {
        self.stop.check()?;
        let plan = Evaluator::new(self.problem, start, self.stage(0.0, start.ticks).smoothing);
        let plans = std::iter::repeat_n(plan, self.population);

        // A chain must pass every node anyway, so a short route to one of them gains nothing.
        let is_chain = self.problem.allows_only_a_chain();
        let replica = |(plan, &(routes, handicap))| {
            self.stop.check()?;
            let mut replica = Replica::new(plan, self.ideal, random.next());
            replica
                .pin_routes(if is_chain { 0 } else { routes }, &mut self.stop.after(pinning_steps));
            replica.handicap(routes.clamp(1, tuning::MOST_HANDICAPPED), handicap);
            Some(replica)
        };
        plans.zip(self.schedule.steering.iter().cycle()).map(replica).collect()
    }

    fn stage(&self, progress: f64, best: Ticks) -> Stage {
        Stage {
            batches_per_reroute: (progress <= self.schedule.rerouting_until)
                .then_some(self.schedule.batches_per_reroute),
            smoothing: falling(self.schedule.smoothing, progress) * best as f64,
            temperature: falling(self.schedule.temperature, progress) / self.problem.size() as f64,
        }
    }
}

/// Gives the quickest plan met that takes less than `wanted.end`, and stops early at one that takes no
/// more than `wanted.start`.
fn run_stage(
    replica: &mut Replica,
    Stage { smoothing, temperature, batches_per_reroute }: Stage,
    mut wanted: Range<Ticks>,
    effort: &mut Effort,
) -> Option<FeasibleTree> {
    replica.plan.set_smoothing(smoothing);
    let margin = (tuning::CEILING_MARGIN * smoothing) as Ticks;
    let mut best = None;
    let mut nodes = Vec::new();
    while !wanted.is_empty() && !effort.is_spent() {
        if batches_per_reroute.is_some_and(|batches| replica.random.below(batches) == 0) {
            replica.reroute(temperature, effort);
        }

        // Late nodes matter most, but the others must keep moving to make room for them.
        replica.draw_late_nodes(&mut nodes, effort);
        nodes.extend_from_within(..);
        for _ in 0..=nodes.len() {
            nodes.push(replica.any_node());
        }

        for &node in &nodes {
            if replica.plan.ticks() < wanted.end {
                wanted.end = replica.plan.ticks();
                best = Some(replica.plan.plan());
                effort.spend(replica.plan.problem.size() / 16);
            }
            let request = MoveRequest::free(node, replica.plan.ticks() + margin);
            if let Some(rise) = replica.propose(request, effort)
                && (rise <= 0.0 || rise <= replica.allowance(temperature))
            {
                replica.plan.accept(NEVER, effort);
                replica.plan.keep();
            }
        }
    }
    best
}
