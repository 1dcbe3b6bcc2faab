//! One replica of the annealing: a plan with its own random numbers, and random moves on it.

use super::draw::{Draw, MoveRequest};
use crate::solve::effort::Effort;
use crate::solve::search::improve::evaluator::Evaluator;
use crate::solve::search::improve::ideal::IdealRoutes;
use crate::solve::search::problem::{Change, Node};
use crate::solve::search::tuning::MOST_LATE_NODES;
use crate::support::Random;

pub(super) struct Replica<'a> {
    pub plan: Evaluator<'a>,
    pub ideal: &'a IdealRoutes,
    pub random: Random,
    /// The changes of the move that was last proposed.
    pub changes: Vec<Change>,
}

impl<'a> Replica<'a> {
    pub fn new(plan: Evaluator<'a>, ideal: &'a IdealRoutes, seed: u64) -> Replica<'a> {
        Replica { plan, ideal, random: Random::new(seed), changes: Vec::new() }
    }

    /// Draws a move and gives its rise in energy, if the evaluator would take it.
    pub fn propose(&mut self, request: MoveRequest, effort: &mut Effort) -> Option<f64> {
        let mut draw =
            Draw { plan: &self.plan, ideal: self.ideal, random: &mut self.random, request };
        draw.any_move(effort)?.list_changes(self.plan.tree(), &mut self.changes);
        self.plan.price(&self.changes, request.ceiling, effort)
    }

    pub fn any_node(&mut self) -> Node {
        self.random.below(self.plan.problem.root as u32) as Node
    }

    /// Some nodes of a path down from the head, on which each branch is drawn by its energy.
    pub fn draw_late_nodes(&mut self, path: &mut Vec<Node>, effort: &mut Effort) {
        path.clear();
        let mut node = self.plan.problem.root;
        loop {
            let luck = f64::from(self.random.below(u32::MAX)) / f64::from(u32::MAX);
            effort.spend(2 * self.plan.tree().children[node].len());
            let Some(child) = self.plan.child_by_energy(node, luck) else { break };
            path.push(child);
            node = child;
        }
        while path.len() > MOST_LATE_NODES {
            path.swap_remove(self.random.below(path.len() as u32) as usize);
        }
    }

    pub fn energy(&self) -> f64 {
        self.plan.energy()
    }

    /// The greatest rise in energy to accept, by the Metropolis rule.
    pub fn allowance(&mut self, temperature: f64) -> f64 {
        self.energy() * temperature * self.random.exponential()
    }
}
