//! A first plan: grow a tree greedily, then repair the limits that it had to break.

use super::growth;
use crate::solve::effort::Effort;
use crate::solve::search::problem::{
    Alike, Capacity, FeasibleTree, NEVER, Node, Problem, Ticks, Tree,
};
use crate::solve::search::tuning::MOST_PARENTS_TRIED;
use crate::support::Random;

/// Grows a tree with about the fan-out that would be best if all arcs were like the mean ideal one.
/// With send times and no such limit, the first nodes get far too many children. This gains up to 28%.
pub(crate) fn with_usual_fanout(problem: &Problem) -> Option<FeasibleTree> {
    let level =
        problem.unlimited.iter().map(|arc| arc.weight).sum::<Ticks>() / problem.root as Ticks;
    let capacity = Capacity::new(Alike { level, ..problem.most_favourable() }, problem.root);
    let fanout = (problem.root - 1).div_ceil(capacity.step_for(problem.root, 0)?.child_size.max(1));
    let (parents, times) = growth::grow(problem, fanout as u32);
    if times.contains(&NEVER) {
        return None;
    }
    FeasibleTree::measure(problem, Tree::new(parents))
}

/// A tree over every node, which may break limits.
pub(crate) struct GreedyTree {
    pub tree: Tree,
    /// When each node was reached as the tree grew.
    times: Vec<Ticks>,
    /// Whether no repair has been tried, so that the `times` still hold.
    is_as_grown: bool,
}

impl GreedyTree {
    /// Fails with a node that it did not reach.
    pub fn grow(problem: &Problem) -> Result<GreedyTree, Node> {
        let (parents, times) = growth::grow(problem, u32::MAX);
        match times.iter().position(|&time| time == NEVER) {
            Some(unreached) => Err(unreached),
            None => Ok(GreedyTree { tree: Tree::new(parents), times, is_as_grown: true }),
        }
    }

    /// The tree, once it is repaired. If nothing was moved, its times need not be worked out again.
    pub fn finish(self, problem: &Problem) -> Option<FeasibleTree> {
        if !self.is_as_grown || problem.has_send_times() {
            return FeasibleTree::measure(problem, self.tree);
        }
        Some(FeasibleTree { ticks: self.times.into_iter().max()?, parents: self.tree.parents })
    }

    /// Moves branches off overloaded nodes until none is left, and says whether that worked. It
    /// takes no account of a depth limit.
    ///
    /// A branch goes to a free slot if one is in reach. Otherwise it overloads another node, so
    /// that the overload moves around until a free slot is in reach. A branch may be hung from any of its nodes,
    /// which is what finds a chain in a sparse network.
    pub fn repair(&mut self, problem: &Problem, random: &mut Random, effort: &mut Effort) -> bool {
        let mut overloaded: Vec<_> =
            (0..problem.size()).filter(|&node| self.tree.is_overloaded(problem, node)).collect();
        while !overloaded.is_empty() && !effort.is_spent() {
            let index = random.below(overloaded.len() as u32) as usize;
            let node = overloaded[index];
            if !self.tree.is_overloaded(problem, node) {
                overloaded.swap_remove(index);
                continue;
            }

            self.is_as_grown = false;
            let attempts = (0..3).filter_map(|_| self.find_slot(problem, node, random, effort));
            let Some((_, path, mut parent)) = attempts.min_by_key(|&(cost, ..)| cost) else {
                continue;
            };
            if !self.tree.has_room(problem, parent) && !self.tree.is_overloaded(problem, parent) {
                overloaded.push(parent);
            }
            for &step in path.iter().rev() {
                self.tree.set_parent(step, parent);
                parent = step;
            }
        }
        overloaded.is_empty()
    }

    /// A path down from a child of `node`, a new parent for the path's end, and what that costs:
    /// `NEVER` if the parent has no free slot.
    fn find_slot(
        &self,
        problem: &Problem,
        node: Node,
        random: &mut Random,
        effort: &mut Effort,
    ) -> Option<(Ticks, Vec<Node>, Node)> {
        let tree = &self.tree;
        let has_room = |node: Node| tree.has_room(problem, node);
        let top = random.pick(&tree.children[node])?;
        let mut path = vec![top];
        if random.below(3) == 0 {
            let mut end = top;
            while let Some(child) = random.pick(&tree.children[end])
                && problem.weight(child, end).is_some()
            {
                end = child;
                path.push(end);
                if has_room(end) && random.below(2) == 0 {
                    break;
                }
            }
            // Reversing the path gives its end one more child, so the end needs a free slot of its own.
            if !has_room(end) {
                path.truncate(1);
            }
        }
        effort.spend(path.len() + MOST_PARENTS_TRIED);

        let end = path[path.len() - 1];
        let parents = problem.parents(end);
        let mut is_outside = |parent: Node| {
            !tree.upwards(parent).inspect(|_| effort.spend(1)).any(|above| above == top)
        };
        let start = random.below(parents.len() as u32) as usize;
        let tried = || {
            (start..start + parents.len().min(MOST_PARENTS_TRIED))
                .map(|index| parents[index % parents.len()] as Node)
        };

        let free = tried().filter(|&parent| has_room(parent) && is_outside(parent));
        let best = free
            .filter_map(|parent| Some((self.times[parent] + problem.weight(parent, end)?, parent)))
            .min();
        let is_a_change = |parent| parent != node || end != top;
        let (cost, parent) = best.or_else(|| {
            Some((NEVER, tried().find(|&parent| is_a_change(parent) && is_outside(parent))?))
        })?;
        Some((cost, path, parent))
    }
}
