//! Branch and bound: is there a plan that takes at most a target time?
//!
//! With some arcs forced and others forbidden, the shortest-path tree is a lower bound. If it is
//! within the limits it is a plan. If not, take an arc out of an overloaded node, the one that
//! leads to the latest node, and try it first forced and then forbidden. A path that is too
//! long has its arcs tried in the same way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solve::search::effort::Effort;
use crate::solve::search::problem::{NEVER, Node, Problem, Ticks};
use crate::solve::search::tree::FeasibleTree;

pub(crate) enum Outcome {
    Found(FeasibleTree),
    /// No plan takes less than this, which is past the target; `NEVER` if there is no plan.
    Refuted(Ticks),
    OutOfEffort,
}

/// What is wrong with the shortest-path tree.
enum Conflict {
    None,
    /// The arc to this node is one to decide on.
    At(Node),
    /// No plan under the decisions so far meets the target.
    Hopeless,
}

struct Decision {
    parent: Node,
    child: Node,
    /// The arc's position among the parent's.
    index: usize,
    is_forced: bool,
}

pub(crate) struct BranchAndBound<'a> {
    problem: &'a Problem,
    forced_parents: Vec<Option<Node>>,
    forced_loads: Vec<usize>,
    /// By the arc's position. A node's list stays empty until one of its arcs is forbidden.
    is_forbidden: Vec<Vec<bool>>,
    /// The shortest-path tree: each node's time, and its parent with the arc's index.
    times: Vec<Ticks>,
    arcs: Vec<(Node, usize)>,
    order: Vec<Node>,
}

impl BranchAndBound<'_> {
    pub fn run(problem: &Problem, target: Ticks, effort: &mut Effort) -> Outcome {
        let size = problem.size();
        let mut search = BranchAndBound {
            problem,
            forced_parents: vec![None; size],
            forced_loads: vec![0; size],
            is_forbidden: vec![Vec::new(); size],
            times: vec![0; size],
            arcs: vec![(problem.root, 0); size],
            order: Vec::new(),
        };
        let mut decisions: Vec<Decision> = Vec::new();
        let mut least_refuted = NEVER;
        // Forcing an arc of the tree changes nothing until it fills its parent.
        let mut is_current = false;
        while !effort.is_spent() {
            if !is_current {
                search.find_shortest_paths(effort);
            }
            effort.spend(4 * size);
            let ticks = search.times.iter().copied().max().unwrap_or(NEVER);
            // A search that was cut short has not reached every node.
            if effort.is_spent() {
                break;
            }
            let conflict = if ticks <= target { search.conflict() } else { Conflict::Hopeless };
            if let Conflict::None = conflict {
                return Outcome::Found(FeasibleTree {
                    parents: search.arcs.iter().map(|arc| arc.0).collect(),
                    ticks,
                });
            }
            if let Conflict::At(child) = conflict {
                let (parent, index) = search.arcs[child];
                search.forced_parents[child] = Some(parent);
                search.forced_loads[parent] += 1;
                is_current = problem.may_hang(parent, search.forced_loads[parent]);
                decisions.push(Decision { parent, child, index, is_forced: true });
                continue;
            }
            if ticks > target {
                least_refuted = least_refuted.min(ticks);
            }
            is_current = false;
            while let Some(done) = decisions.pop_if(|decision| !decision.is_forced) {
                search.is_forbidden[done.parent][done.index] = false;
            }
            let Some(last) = decisions.last_mut() else {
                return Outcome::Refuted(least_refuted);
            };
            last.is_forced = false;
            search.forced_parents[last.child] = None;
            search.forced_loads[last.parent] -= 1;
            search.is_forbidden[last.parent].resize(problem.outgoing(last.parent).len(), false);
            search.is_forbidden[last.parent][last.index] = true;
        }
        Outcome::OutOfEffort
    }

    fn find_shortest_paths(&mut self, effort: &mut Effort) {
        let problem = self.problem;
        self.times.fill(NEVER);
        self.times[problem.root] = 0;
        self.order.clear();
        let mut waiting = BinaryHeap::from([Reverse((0, problem.root))]);
        while let Some(Reverse((time, parent))) = waiting.pop() {
            effort.spend(16);
            if effort.is_spent() {
                return;
            }
            if time > self.times[parent] {
                continue;
            }
            self.order.push(parent);
            effort.spend(problem.outgoing(parent).len() / 2);
            let has_room = problem.may_hang(parent, self.forced_loads[parent]);
            for (index, arc) in problem.outgoing(parent).iter().enumerate() {
                if time + arc.weight < self.times[arc.other]
                    && self.forced_parents[arc.other].map_or(
                        has_room && self.is_forbidden[parent].get(index) != Some(&true),
                        |forced| forced == parent,
                    )
                {
                    self.times[arc.other] = time + arc.weight;
                    self.arcs[arc.other] = (parent, index);
                    waiting.push(Reverse((time + arc.weight, arc.other)));
                }
            }
        }
    }

    fn conflict(&self) -> Conflict {
        if let Some(child) = self.most_critical_conflict() {
            return Conflict::At(child);
        }
        let mut levels = vec![0; self.times.len()];
        for &node in &self.order[1..] {
            levels[node] = levels[self.arcs[node].0] + 1;
            if !self.problem.may_reach(levels[node]) {
                let path = std::iter::successors(Some(node), |&node| Some(self.arcs[node].0));
                let unforced = path
                    .take(levels[node] as usize)
                    .filter(|&node| self.forced_parents[node].is_none());
                return unforced.last().map_or(Conflict::Hopeless, Conflict::At);
            }
        }
        Conflict::None
    }

    /// Among the unforced children of overloaded nodes, the first whose branch ends latest.
    fn most_critical_conflict(&self) -> Option<Node> {
        let (mut loads, mut ends) = (vec![0; self.times.len()], self.times.clone());
        for &node in self.order[1..].iter().rev() {
            let parent = self.arcs[node].0;
            loads[parent] += 1;
            ends[parent] = ends[parent].max(ends[node]);
        }
        let is_conflict = |node: Node| {
            self.forced_parents[node].is_none()
                && !self.problem.may_have(self.arcs[node].0, loads[self.arcs[node].0])
        };
        self.order[1..]
            .iter()
            .copied()
            .filter(|&node| is_conflict(node))
            .min_by_key(|&node| Reverse(ends[node]))
    }
}
