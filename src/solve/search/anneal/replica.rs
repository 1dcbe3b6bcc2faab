//! One replica of the annealing: a plan that changes by random moves, under the Metropolis rule.

use std::ops::Range;

use super::moves::{Move, MoveRequest, favouring_first};
use super::soft_tree::{Change, SoftTree};
use crate::solve::search::effort::{Effort, Stop};
use crate::solve::search::problem::{NEVER, Node, Problem, Ticks};
use crate::solve::search::tree::FeasibleTree;
use crate::support::random::Random;

/// A move is refused unpriced if it makes a node later than the round by this many times the
/// smoothing.
const MARGIN: f64 = 6.0;
const BATCHES_PER_REROUTE: u32 = 12;
const MOST_LATE_NODES: usize = 24;
const LONGEST_ROUTE: usize = 16;
/// Batches without progress before a reroute is given up.
const PATIENCE: u32 = 8;

/// One stage of the cooling schedule.
#[derive(Clone, Copy)]
pub(crate) struct CoolingStep {
    /// The ticks in which a node's energy doubles.
    pub smoothing: f64,
    /// About the share by which a move may raise the energy.
    pub temperature: f64,
}

pub(crate) struct Replica<'a> {
    problem: &'a Problem,
    soft: SoftTree,
    random: Random,
    /// The move last proposed.
    changes: Vec<Change>,
    /// What would take back each move of the current trial.
    undo: Vec<Vec<Change>>,
}

impl<'a> Replica<'a> {
    /// `None` if `stop` comes first, as it may in a large network.
    pub fn new(
        problem: &'a Problem,
        start: &FeasibleTree,
        seed: u64,
        stop: Stop,
    ) -> Option<Replica<'a>> {
        problem.prepare_ideal(stop)?;
        let mut soft = SoftTree::new(problem, start.parents.clone());
        stop.check()?;
        soft.set_smoothing(start.ticks as f64 / 8.0);
        stop.check()?;
        Some(Replica {
            problem,
            soft,
            random: Random::new(seed),
            changes: Vec::new(),
            undo: Vec::new(),
        })
    }

    /// The energy, on a scale that replicas at the same cooling step share.
    pub fn relative_energy(&self) -> f64 {
        self.soft.root().relative_energy
    }

    pub fn copy_plan_of(&mut self, other: &Replica) {
        self.soft.clone_from(&other.soft);
    }

    /// Anneals at one cooling step. Gives the quickest plan met that takes less than `wanted.end`,
    /// and stops early at one that takes no more than `wanted.start`.
    pub fn run_stage(
        &mut self,
        cooling: CoolingStep,
        mut wanted: Range<Ticks>,
        effort: &mut Effort,
    ) -> Option<FeasibleTree> {
        self.soft.set_smoothing(cooling.smoothing);
        let (mut best, mut movers) = (None, Vec::new());
        while !wanted.is_empty() && !effort.is_spent() {
            if self.random.below(BATCHES_PER_REROUTE) == 0 {
                self.reroute(cooling.temperature, effort);
            }
            // Late nodes matter most, but the others must keep moving to make room for them.
            self.draw_late_nodes(&mut movers, effort);
            movers.extend_from_within(..);
            for _ in 0..=movers.len() {
                movers.push(self.random.below(self.problem.root as u32) as Node);
            }
            for &mover in &movers {
                if self.ticks() < wanted.end {
                    wanted.end = self.ticks();
                    best = Some(FeasibleTree {
                        parents: self.soft.tree.parents.clone(),
                        ticks: wanted.end,
                    });
                    effort.spend(self.problem.size() / 16);
                }
                let ceiling = self.ticks() + (MARGIN * cooling.smoothing) as Ticks;
                if let Some(gain) =
                    self.propose(MoveRequest { mover, parent: None, ceiling }, effort)
                    && (gain <= 0.0 || gain <= self.allowance(cooling.temperature))
                {
                    self.soft.apply(&self.changes, effort);
                }
            }
        }
        best
    }

    /// Gives a late node a nearly ideal route, mends what that breaks, and takes it all back unless
    /// the result is good. Each single move along such a route would be refused.
    fn reroute(&mut self, temperature: f64, effort: &mut Effort) {
        let mut late = Vec::new();
        self.draw_late_nodes(&mut late, effort);
        let Some(end) = self.random.pick(&late) else { return };
        let route = self.shortcut_to(end);
        let allowed = self.energy() + self.allowance(temperature);
        self.undo.clear();
        for pair in route.windows(2).rev() {
            if !self.force(pair[0], pair[1], 6, effort) {
                break;
            }
        }

        let mut patience = if self.undo.is_empty() { 0 } else { PATIENCE };
        while patience > 0 && self.energy() > allowed && !effort.is_spent() {
            patience -= 1;
            self.draw_late_nodes(&mut late, effort);
            for &mover in late.iter().chain(&late) {
                let request = MoveRequest { mover, parent: None, ceiling: self.ticks() };
                if self.propose(request, effort).is_some_and(|gain| gain < -0.01 * self.energy()) {
                    self.apply_undoably(effort);
                    patience = PATIENCE;
                }
            }
        }
        if self.energy() > allowed {
            self.undo_all(effort);
        }
    }

    /// Forces the ideal routes to the `count` farthest nodes, as far as they fit, and pins them.
    pub fn pin_routes(&mut self, count: usize, effort: &mut Effort) {
        for &end in self.problem.ideal().farthest.iter().take(count) {
            let mut route = vec![end];
            while route.len() < LONGEST_ROUTE
                && let Some(parent) = self
                    .problem
                    .ideal()
                    .parents(route[route.len() - 1])
                    .first()
                    .map(|&parent| parent as Node)
            {
                route.push(parent);
                if parent == self.problem.likely_head {
                    break;
                }
            }
            for pair in route.windows(2).rev() {
                if effort.is_spent() || !self.force(pair[0], pair[1], 40, effort) {
                    break;
                }
                self.soft.states[pair[0]].is_pinned = true;
            }
        }
    }

    pub fn unpin(&mut self) {
        for state in &mut self.soft.states {
            state.is_pinned = false;
        }
    }

    /// Brings nodes forward as far as is easy without lengthening the round. Annealing leaves
    /// those that have slack on needless detours.
    pub fn tidy(mut self, effort: &mut Effort) -> FeasibleTree {
        self.soft.set_smoothing(self.ticks() as f64);
        while !effort.is_spent() {
            let (mover, ceiling) =
                (self.random.below(self.problem.root as u32) as Node, self.ticks());
            if self
                .propose(MoveRequest { mover, parent: None, ceiling }, effort)
                .is_some_and(|gain| gain < -1e-9)
            {
                self.undo.clear();
                self.apply_undoably(effort);
                if self.ticks() > ceiling {
                    self.undo_all(effort);
                }
            }
        }
        FeasibleTree { ticks: self.ticks(), parents: self.soft.tree.parents }
    }

    /// A route up from `end` through nearly ideal parents, cut where joining the plan would be
    /// quickest.
    fn shortcut_to(&mut self, end: Node) -> Vec<Node> {
        let (mut route, mut node, mut weight) = (vec![end], end, 0);
        let mut quickest = (self.soft.states[end].time, 1);
        while route.len() < LONGEST_ROUTE
            && let Some(parent) =
                favouring_first(self.problem.ideal().parents(node), 0, &mut self.random)
                    .filter(|parent| !route.contains(parent))
        {
            weight += self.problem.weight(parent, node).unwrap_or(0);
            route.push(parent);
            quickest = quickest.min((self.soft.states[parent].time + weight, route.len()));
            node = parent;
        }
        route.truncate(quickest.1);
        route
    }

    /// Puts `mover` under `parent` by the best of a few moves, whatever it costs. False if none
    /// can.
    fn force(&mut self, mover: Node, parent: Node, tries: usize, effort: &mut Effort) -> bool {
        if self.soft.tree.parents[mover] == parent {
            return true;
        }
        let request = MoveRequest { mover, parent: Some(parent), ceiling: NEVER };
        let moves =
            (0..tries).filter_map(|_| Some((self.propose(request, effort)?, self.changes.clone())));
        let Some((_, changes)) = moves.min_by(|first, second| first.0.total_cmp(&second.0)) else {
            return false;
        };
        self.changes = changes;
        self.apply_undoably(effort);
        true
    }

    /// Some nodes of a path down from the head, on which each branch is drawn by its energy.
    fn draw_late_nodes(&mut self, path: &mut Vec<Node>, effort: &mut Effort) {
        path.clear();
        let mut node = self.problem.root;
        loop {
            let mut share = self.soft.energy(node) * f64::from(self.random.below(u32::MAX))
                / f64::from(u32::MAX);
            let children = &self.soft.tree.children[node];
            effort.spend(2 * children.len());
            let is_drawn = |&&child: &&Node| {
                share -= self.soft.energy(child);
                share < 0.0
            };
            let Some(&child) = children.iter().find(is_drawn) else { break };
            path.push(child);
            node = child;
        }
        while path.len() > MOST_LATE_NODES {
            path.swap_remove(self.random.below(path.len() as u32) as usize);
        }
    }

    /// The greatest gain in energy to accept.
    fn allowance(&mut self, temperature: f64) -> f64 {
        self.energy() * temperature * self.random.exponential()
    }

    fn propose(&mut self, request: MoveRequest, effort: &mut Effort) -> Option<f64> {
        Move::propose(
            self.problem,
            &self.soft,
            request,
            &mut self.changes,
            &mut self.random,
            effort,
        )
    }

    fn apply_undoably(&mut self, effort: &mut Effort) {
        self.undo.push(self.changes.iter().map(|&(node, ..)| self.soft.arc_to(node)).collect());
        self.soft.apply(&self.changes, effort);
    }

    fn undo_all(&mut self, effort: &mut Effort) {
        for changes in self.undo.drain(..).rev() {
            self.soft.apply(&changes, effort);
        }
    }

    fn ticks(&self) -> Ticks {
        self.soft.root().height
    }

    fn energy(&self) -> f64 {
        self.soft.energy(self.problem.root)
    }
}
