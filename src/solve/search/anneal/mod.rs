//! Population annealing: several replicas of a plan are annealed side by side.
//!
//! The cooling schedule has stages, each with a lower temperature and less smoothing than the last.
//! Most replicas begin with the ideal routes to the farthest nodes pinned, because single moves
//! seldom find those. In the late stages the worst replica copies the best one's plan. Each replica
//! has its own random numbers and its own share of the work, so the result is the same on any
//! number of threads.

pub(super) mod gather;
pub(super) mod moves;
pub(super) mod replica;
pub(super) mod soft_tree;

use crate::solve::search::effort::Stop;
use crate::solve::search::problem::{Problem, Ticks};
use crate::solve::search::tree::FeasibleTree;
use crate::support::parallel;
use crate::support::random::Random;
use replica::{CoolingStep, Replica};
use soft_tree::power_of_two;

const MOST_STAGES: u64 = 48;
/// Starting a stage costs a pass over the plan, so each must have this many steps for each node.
const LEAST_STEPS_PER_NODE: u64 = 30;
/// The share of the stages after which replicas are copied, and after which routes are unpinned.
const COPYING_FROM: f64 = 0.63;
const PINNED_UNTIL: f64 = 0.75;
/// How many routes each replica pins.
const PINNED_ROUTES: [usize; 8] = [0, 4, 1, 2, 0, 8, 16, 32];

pub(crate) struct Annealing<'a> {
    pub problem: &'a Problem,
    /// A plan this quick ends the search.
    pub bound: Ticks,
    pub steps: u64,
    pub population: usize,
    pub threads: usize,
    pub stop: Stop<'a>,
}

impl Annealing<'_> {
    /// Anneals from `start`. After each stage, `report` is called with the steps that it took.
    pub fn run(
        &self,
        start: &FeasibleTree,
        random: &mut Random,
        mut report: impl FnMut(u64),
    ) -> FeasibleTree {
        let least_steps = LEAST_STEPS_PER_NODE * (self.problem.size() * self.population) as u64;
        let stages = (self.steps / least_steps).clamp(2, MOST_STAGES) as u32;
        let steps = self.steps / u64::from(stages);
        let steps_per_replica = steps / self.population as u64;
        let mut replicas = Vec::new();
        for &routes in PINNED_ROUTES.iter().cycle().take(self.population) {
            let Some(mut replica) = Replica::new(self.problem, start, random.next(), self.stop)
            else {
                return start.clone();
            };
            // A chain must pass every node anyway, so a short route to one of them gains nothing.
            replica.pin_routes(
                if self.problem.allows_only_a_chain() { 0 } else { routes },
                &mut self.stop.after(4 * steps_per_replica),
            );
            replicas.push(replica);
        }

        let mut best = start.clone();
        for stage in 0..stages {
            if best.ticks <= self.bound || self.stop.is_due() {
                break;
            }
            let progress = f64::from(stage) / f64::from(stages - 1);
            if progress > PINNED_UNTIL {
                for replica in &mut replicas {
                    replica.unpin();
                }
            }
            let cooling = self.cooling_schedule(progress, best.ticks);
            // Under a time limit a stage is also cut short by its share of the time.
            let turns_left = (stages - stage) * self.population.div_ceil(self.threads) as u32;
            let finds = parallel::map(self.threads, &mut replicas, |replica| {
                replica.run_stage(
                    cooling,
                    self.bound..best.ticks,
                    &mut self.stop.part(turns_left).after(steps_per_replica),
                )
            });
            best = finds.into_iter().flatten().min_by_key(|found| found.ticks).unwrap_or(best);
            if progress > COPYING_FROM {
                replicas.sort_by(|first, second| {
                    first.relative_energy().total_cmp(&second.relative_energy())
                });
                if let [fittest, .., worst] = &mut replicas[..] {
                    worst.copy_plan_of(fittest);
                }
            }
            report(steps);
        }
        best
    }

    /// The smoothing and the temperature fall geometrically. Their first and last values were
    /// chosen by trial on networks of several kinds.
    fn cooling_schedule(&self, progress: f64, best: Ticks) -> CoolingStep {
        let falling = |first: f64, last: f64| power_of_two(first + (last - first) * progress);
        CoolingStep {
            smoothing: falling(-3.5, -9.0) * best as f64,
            temperature: falling(4.5, -1.0) / self.problem.size() as f64,
        }
    }
}
