//! Branch and bound: is there a plan that takes at most a target time?
//!
//! With some arcs forced and others forbidden, the shortest-path tree is a lower bound; a node's sending
//! there counts only its forced children. If the tree is within the limits and truly meets the target, it
//! is the answer. If not, take an arc out of a node that is overloaded or sends for too long, the one
//! that leads to the latest node, and try it first forced and then forbidden. A path that is too deep
//! has its arcs tried in the same way.
//!
//! It raises the benchmark's bounds by at most 0.3%, but is the only method that can prove that a
//! network too large for `subsets` has no plan, where no simple obstacle shows it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solve::effort::Effort;
use crate::solve::search::problem::{FeasibleTree, NEVER, Node, Problem, Ticks};

/// Whether some plan meets the target.
pub(crate) enum Verdict {
    Found(FeasibleTree),
    /// No plan takes less than this, which is past the target; `NEVER` if there is no plan.
    Refuted(Ticks),
    OutOfEffort,
}

/// What is wrong with the shortest-path tree.
enum Conflict {
    /// Nothing is wrong, and the tree takes this long.
    None(Ticks),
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
    pub fn run(problem: &Problem, target: Ticks, effort: &mut Effort) -> Verdict {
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
        // Forcing an arc of the tree changes nothing unless it fills its parent or delays its siblings.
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

            let conflict =
                if ticks <= target { search.conflict(target) } else { Conflict::Hopeless };
            if let Conflict::None(ticks) = conflict {
                let parents = search.arcs.iter().map(|arc| arc.0).collect();
                return Verdict::Found(FeasibleTree { parents, ticks });
            }
            if let Conflict::At(child) = conflict {
                let (parent, index) = search.arcs[child];
                search.forced_parents[child] = Some(parent);
                search.forced_loads[parent] += 1;
                is_current = problem.may_hang(parent, search.forced_loads[parent])
                    && problem.sending(parent, 1) == 0;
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
                return Verdict::Refuted(least_refuted);
            };
            last.is_forced = false;
            search.forced_parents[last.child] = None;
            search.forced_loads[last.parent] -= 1;
            search.is_forbidden[last.parent].resize(problem.outgoing(last.parent).len(), false);
            search.is_forbidden[last.parent][last.index] = true;
        }
        Verdict::OutOfEffort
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
            let forced = time + problem.sending(parent, self.forced_loads[parent]);
            let unforced = forced + problem.sending(parent, 1);
            for (index, arc) in problem.outgoing(parent).iter().enumerate() {
                if forced + arc.weight >= self.times[arc.other] {
                    continue;
                }
                let is_open = has_room && self.is_forbidden[parent].get(index) != Some(&true);
                let arrival = match self.forced_parents[arc.other] {
                    Some(own) if own == parent => forced + arc.weight,
                    None if is_open => unforced + arc.weight,
                    _ => continue,
                };
                if arrival < self.times[arc.other] {
                    self.times[arc.other] = arrival;
                    self.arcs[arc.other] = (parent, index);
                    waiting.push(Reverse((arrival, arc.other)));
                }
            }
        }
    }

    fn conflict(&self, target: Ticks) -> Conflict {
        let (loads, ends) = self.loads_and_ends();
        let is_at_fault = |node: Node| {
            !self.problem.may_have(node, loads[node])
                || (ends[node] > target && self.problem.sending(node, 1) > 0)
        };
        let is_unforced = |&node: &Node| self.forced_parents[node].is_none();
        let unforced = self.order[1..].iter().copied().filter(is_unforced);
        let at_fault = unforced.filter(|&node| is_at_fault(self.arcs[node].0));
        if let Some(child) = at_fault.min_by_key(|&node| Reverse(ends[node])) {
            return Conflict::At(child);
        }

        let mut levels = vec![0; self.times.len()];
        for &node in &self.order[1..] {
            levels[node] = levels[self.arcs[node].0] + 1;
            if !self.problem.may_reach(levels[node]) {
                let path = std::iter::successors(Some(node), |&node| Some(self.arcs[node].0));
                let unforced = path.take(levels[node] as usize).filter(is_unforced);
                return unforced.last().map_or(Conflict::Hopeless, Conflict::At);
            }
        }
        Conflict::None(ends[self.problem.root])
    }

    /// Each node's count of children, and when its branch truly ends.
    fn loads_and_ends(&self) -> (Vec<usize>, Vec<Ticks>) {
        let mut loads = vec![0; self.times.len()];
        let mut ends = self.times.clone();
        for &node in &self.order[1..] {
            loads[self.arcs[node].0] += 1;
        }

        // With no send times, the shortest paths have the true times already.
        let delayed = if self.problem.has_send_times() { &self.order[1..] } else { &[] };
        for &node in delayed {
            let (parent, index) = self.arcs[node];
            let weight = self.problem.outgoing(parent).get(index).map_or(0, |arc| arc.weight);
            ends[node] = ends[parent] + self.problem.sending(parent, loads[parent]) + weight;
        }

        for &node in self.order[1..].iter().rev() {
            let parent = self.arcs[node].0;
            ends[parent] = ends[parent].max(ends[node]);
        }
        (loads, ends)
    }
}
