//! Annealing in which each move is judged by replaying the whole plan. That suits only small networks.

use super::draw::MoveRequest;
use super::replica::Replica;
use crate::solve::effort::{Effort, Stop};
use crate::solve::search::improve::energy::{Scale, falling};
use crate::solve::search::improve::evaluator::Evaluator;
use crate::solve::search::improve::ideal::IdealRoutes;
use crate::solve::search::problem::{FeasibleTree, NEVER, Node, Problem, Ticks};
use crate::solve::search::tuning::{
    POLISHING_SMOOTHING, POLISHING_SPREAD_COST, POLISHING_STAGES, POLISHING_TEMPERATURE,
    STEPS_TO_JUDGE_A_NODE,
};

/// What a plan is judged by.
#[derive(Clone, Copy)]
pub(crate) enum Judge<'a> {
    /// The round time, where sending to a child that is a relay counts as this many sends.
    RelaySends(usize),
    /// A time that the caller works out from the parents, as a multiple of the first plan's.
    Caller(&'a (dyn Fn(&[Node]) -> f64 + Sync)),
}

impl Judge<'_> {
    /// The plan's time, and an energy that rises with that time and with the lateness of every node.
    fn weigh(
        self,
        plan: &Evaluator,
        first: Ticks,
        scale: Scale,
        effort: &mut Effort,
    ) -> Option<(Ticks, f64)> {
        let problem = plan.problem;
        let tree = plan.tree();
        let relay_sends = match self {
            Judge::RelaySends(sends) => sends,
            Judge::Caller(_) => 1,
        };
        let times = tree.times(problem, relay_sends)?;
        let latest = *times.iter().max()?;
        let energy = times.iter().map(|&time| scale.energy_at(time)).sum::<f64>();
        effort.spend(2 * problem.size());

        let Judge::Caller(cost) = self else { return Some((latest, energy)) };
        effort.spend(STEPS_TO_JUDGE_A_NODE * problem.size());
        let time = (cost(&tree.parents) * first as f64) as Ticks;
        Some((time, energy + problem.size() as f64 * scale.energy_at(time)))
    }
}

/// The parents in the best plan that was met in about that many `steps`. The first `skipped` share of
/// the cooling is left out, so that more of `start` survives.
pub(crate) fn anneal_on(
    judge: Judge,
    problem: &Problem,
    start: &FeasibleTree,
    (seed, skipped): (u64, f64),
    steps: u64,
    stop: Stop,
) -> Option<Vec<Node>> {
    let ideal = IdealRoutes::new(problem, stop)?;
    let first = start.ticks.max(1);
    let mut replica = Replica::new(Evaluator::new(problem, start, first as f64), &ideal, seed);
    let mut best = (NEVER, start.parents.clone());
    let mut late = Vec::new();

    for stage in 0..POLISHING_STAGES {
        let progress = skipped + (1.0 - skipped) * f64::from(stage) / f64::from(POLISHING_STAGES);
        let smoothing = falling(POLISHING_SMOOTHING, progress) * first as f64;
        let scale = Scale::new(first, smoothing);
        let temperature = falling(POLISHING_TEMPERATURE, progress) / problem.size() as f64;
        let mut effort =
            stop.part(POLISHING_STAGES - stage).after(steps / u64::from(POLISHING_STAGES));
        replica.plan.set_smoothing(smoothing);

        let (mut time, mut energy) = judge.weigh(&replica.plan, first, scale, &mut effort)?;
        while !effort.is_spent() {
            if time <= best.0 {
                best = (time, replica.plan.tree().parents.clone());
            }

            // Moves that lengthen the round are allowed, since a new relay seldom helps until a second
            // move gives the relay a child or a standby.
            let ceiling = time.max(replica.plan.ticks()).saturating_add(2 * smoothing as Ticks);
            let mut has_moved = false;
            let mut spread = 0.0;
            while !effort.is_spent() && (!has_moved || replica.random.below(3) == 0) {
                if late.is_empty() && replica.random.below(4) == 0 {
                    replica.draw_late_nodes(&mut late, &mut effort);
                }
                let node = late.pop().unwrap_or_else(|| replica.any_node());
                if replica.propose(MoveRequest::free(node, ceiling), &mut effort).is_some() {
                    let change = replica.plan.change_in_spread();
                    if replica.plan.accept(NEVER, &mut effort) {
                        has_moved = true;
                        spread += change;
                    }
                }
            }

            let (new_time, new_energy) = judge.weigh(&replica.plan, first, scale, &mut effort)?;
            // Nodes with slack would otherwise drift apart under needless relays.
            let allowance =
                temperature * (replica.random.exponential() - POLISHING_SPREAD_COST * spread);
            if new_energy <= energy * (1.0 + allowance) {
                time = new_time;
                energy = new_energy;
                replica.plan.keep();
            } else {
                replica.plan.undo(&mut effort);
            }
        }
    }
    Some(best.1)
}
