//! Annealing a plan towards fewer relays, with no node later than a deadline.
//!
//! The count of relays changes only when one loses its last child, so most moves would look alike.
//! The cost is instead the sum of the square roots of the nodes' fan-outs. That falls whenever a
//! child leaves a small family for a larger one.

use super::moves::{Move, MoveRequest};
use super::soft_tree::{Change, SoftTree, power_of_two};
use crate::solve::search::effort::{Effort, Stop};
use crate::solve::search::problem::{Node, Problem, Ticks};
use crate::solve::search::tree::{FeasibleTree, relay_count};
use crate::support::random::Random;

const STAGES: u64 = 40;
/// The cost of lateness. Relays that are reached early can serve more nodes by the deadline.
const LATENESS_COST: f64 = 0.3;

/// The plan with the fewest relays that was met in about that many `steps`.
pub(crate) fn gather(
    problem: &Problem,
    start: &FeasibleTree,
    steps: u64,
    stop: Stop,
    random: &mut Random,
) -> FeasibleTree {
    if problem.prepare_ideal(stop).is_none() {
        return start.clone();
    }
    let mut soft = SoftTree::new(problem, start.parents.clone());
    soft.set_smoothing(start.ticks as f64);
    let mut gathering = Gathering {
        problem,
        soft,
        deadline: start.ticks,
        changes: Vec::new(),
        undo: Vec::new(),
        loads: Vec::new(),
    };
    // A large plan gets so few moves for each node that it has no time to cool.
    let hottest = if steps > 20_000 * problem.size() as u64 { -2.5 } else { -7.0 };
    let mut best = (start.relay_count(), start.clone());
    for stage in (0..STAGES).take_while(|_| !stop.is_due()) {
        let temperature = power_of_two(hottest + (-7.0 - hottest) * stage as f64 / STAGES as f64);
        let mut effort = stop.after(steps / STAGES);
        while !effort.is_spent() {
            gathering.try_move(temperature, random, &mut effort);
        }
        let soft = &gathering.soft;
        let count = relay_count(&soft.tree.parents);
        if count < best.0 {
            best = (
                count,
                FeasibleTree { parents: soft.tree.parents.clone(), ticks: soft.root().height },
            );
        }
    }
    best.1
}

struct Gathering<'a> {
    problem: &'a Problem,
    soft: SoftTree,
    deadline: Ticks,
    changes: Vec<Change>,
    undo: Vec<Change>,
    /// Each parent that the move touches, with its fan-out afterwards.
    loads: Vec<(Node, usize)>,
}

impl Gathering<'_> {
    fn try_move(&mut self, temperature: f64, random: &mut Random, effort: &mut Effort) {
        let problem = self.problem;
        let mover = random.below(problem.root as u32) as Node;
        // The parent of a near node is likely to be a near relay with many children.
        let near = random.pick(problem.parents(mover)).filter(|_| random.below(2) == 0);
        let request = MoveRequest {
            mover,
            parent: near.map(|near| self.soft.tree.parents[near as usize]),
            ceiling: self.deadline,
        };
        let Some(lateness) =
            Move::propose(problem, &self.soft, request, &mut self.changes, random, effort)
        else {
            return;
        };
        let cost =
            self.cost_of_changes() + LATENESS_COST * lateness / self.soft.energy_at(self.deadline);
        effort.spend(self.changes.len() * self.loads.len());
        if cost > temperature * random.exponential() {
            return;
        }
        self.undo.clear();
        self.undo.extend(self.changes.iter().map(|&(node, ..)| self.soft.arc_to(node)));
        self.soft.apply(&self.changes, effort);
        if self.soft.root().height > self.deadline {
            self.soft.apply(&self.undo, effort);
        }
    }

    fn cost_of_changes(&mut self) -> f64 {
        let tree = &self.soft.tree;
        self.loads.clear();
        for &(node, parent, _) in &self.changes {
            for (parent, change) in [(parent, 1), (tree.parents[node], -1)] {
                let index =
                    self.loads.iter().position(|&(known, _)| known == parent).unwrap_or_else(
                        || {
                            self.loads.push((parent, tree.children[parent].len()));
                            self.loads.len() - 1
                        },
                    );
                self.loads[index].1 = self.loads[index].1.saturating_add_signed(change);
            }
        }
        let cost = |load: usize| (load as f64).sqrt();
        self.loads
            .iter()
            .map(|&(parent, load)| cost(load) - cost(tree.children[parent].len()))
            .sum()
    }
}
