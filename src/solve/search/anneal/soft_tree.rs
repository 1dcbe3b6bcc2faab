//! A plan with a soft maximum of its nodes' times, kept up to date as the nodes move.
//!
//! The round time depends on the last node alone, so most moves would not change it. Annealing
//! lowers the *energy* instead: the sum of `2^(time / smoothing)` over the nodes. Late nodes
//! dominate that sum, and shifting a branch in time just multiplies the branch's energy.
//!
//! Only addition, multiplication and division of floats are used. They give the same bits on every
//! machine, which the library's `exp` and `ln` do not.

use crate::solve::search::effort::Effort;
use crate::solve::search::problem::{Node, Problem, Ticks};
use crate::solve::search::tree::Tree;

/// `2^power`, to about five digits.
#[inline]
pub(crate) fn power_of_two(power: f64) -> f64 {
    let shifted = power.clamp(-1000.0, 1000.0) + 1023.0;
    let whole = shifted as i64;
    let part = shifted - whole as f64;
    f64::from_bits((whole as u64) << 52)
        * (1.0 + part * (0.693_032 + part * (0.241_380 + part * (0.052_032 + part * 0.013_556))))
}

#[derive(Clone, Copy, Default)]
pub(crate) struct State {
    /// The weight of the path from the root.
    pub time: Ticks,
    /// The weight of the heaviest path down.
    pub height: Ticks,
    /// The branch's energy if this node's time were 0.
    pub relative_energy: f64,
    /// The arcs on the path from the root, and on the longest path down.
    pub level: u32,
    pub levels_below: u32,
    /// A pinned node keeps its parent.
    pub is_pinned: bool,
    /// The arc from the parent: its weight, and what it multiplies an energy by.
    weight: Ticks,
    factor: f64,
    /// While updating: one more than the count of its children still to be done.
    pending: u32,
}

/// A node's new parent, and the weight of the arc.
pub(crate) type Change = (Node, Node, Ticks);

#[derive(Clone)]
pub(crate) struct SoftTree {
    pub tree: Tree,
    pub states: Vec<State>,
    /// How many times a node's energy doubles in one tick.
    inverse_smoothing: f64,
    /// Levels matter only under a depth limit. Otherwise they all stay 0, which spares updating them.
    counts_levels: bool,
    /// Energies are scaled to this time, to keep them in range.
    origin: f64,
    touched: Vec<Node>,
    stack: Vec<Node>,
}

impl SoftTree {
    pub fn new(problem: &Problem, parents: Vec<Node>) -> SoftTree {
        let tree = Tree::new(parents);
        let mut states = vec![State::default(); problem.size()];
        // Parents are taken in the order in which their arcs are stored, which spares cache misses.
        for (parent, children) in tree.children.iter().enumerate() {
            for &child in children {
                states[child].weight = problem.weight(parent, child).unwrap_or(0);
            }
        }
        let mut soft = SoftTree {
            tree,
            states,
            inverse_smoothing: 0.0,
            origin: 0.0,
            counts_levels: problem.depth_limit.is_some(),
            touched: Vec::new(),
            stack: Vec::new(),
        };
        soft.set_smoothing(f64::MAX);
        soft
    }

    /// Sets the ticks in which a node's energy doubles. O(nodes).
    pub fn set_smoothing(&mut self, smoothing: f64) {
        self.origin = self.root().height as f64;
        // A relative energy must stay well below 2^1024.
        self.inverse_smoothing = 1.0 / smoothing.max(self.origin / 600.0).max(1e-3);
        let order = self.tree.top_down();
        for &node in &order {
            self.set_arc(node, self.states[node].weight);
            self.follow_parent(node);
        }
        for &node in order.iter().rev() {
            self.sum_children(node);
        }
    }

    pub fn root(&self) -> &State {
        &self.states[self.states.len() - 1]
    }

    /// The change that would put `node` where it is now.
    pub fn arc_to(&self, node: Node) -> Change {
        (node, self.tree.parents[node], self.states[node].weight)
    }

    /// The energy of one node at `time`.
    #[inline]
    pub fn energy_at(&self, time: Ticks) -> f64 {
        power_of_two((time as i64 as f64 - self.origin) * self.inverse_smoothing)
    }

    /// The energy of a node's whole branch.
    #[inline]
    pub fn energy(&self, node: Node) -> f64 {
        self.energy_at(self.states[node].time) * self.states[node].relative_energy
    }

    /// Whether `node` is in the branch that starts at `top`.
    #[inline]
    pub fn is_within(&self, node: Node, top: Node, effort: &mut Effort) -> bool {
        let top_time = self.states[top].time;
        let path = self.tree.upwards(node).inspect(|_| effort.spend(1));
        path.take_while(|&above| self.states[above].time >= top_time).any(|above| above == top)
    }

    /// Makes changes that together leave a tree. O(moved nodes + their ancestors).
    pub fn apply(&mut self, changes: &[Change], effort: &mut Effort) {
        let mut touched = std::mem::take(&mut self.touched);
        for &(node, parent, weight) in changes {
            touched.extend([self.tree.parents[node], parent]);
            self.tree.set_parent(node, parent);
            self.set_arc(node, weight);
        }
        for &(top, ..) in changes {
            self.stack.push(top);
            while let Some(node) = self.stack.pop() {
                if self.follow_parent(node) {
                    self.stack.extend(&self.tree.children[node]);
                    effort.spend(2);
                }
            }
        }

        // Sum each ancestor once, after all of its children that changed.
        for &start in &touched {
            for (node, below) in self.tree.upwards(start).zip(0..) {
                let state = &mut self.states[node];
                let was_marked = state.pending > 0;
                state.pending += u32::from(!was_marked) + u32::from(below > 0);
                if was_marked {
                    break;
                }
            }
        }
        for mut node in touched.drain(..) {
            while self.states[node].pending == 1 {
                self.states[node].pending = 0;
                self.sum_children(node);
                effort.spend(3 + self.tree.children[node].len());
                node = self.tree.parents[node];
                self.states[node].pending = self.states[node].pending.saturating_sub(1);
            }
        }
        self.touched = touched;
    }

    /// Works out the node's time and level from its parent's, and says whether they changed.
    #[inline]
    fn follow_parent(&mut self, node: Node) -> bool {
        let parent = self.tree.parents[node];
        let (above, state) = (self.states[parent], &mut self.states[node]);
        let before = (state.time, state.level);
        (state.time, state.level) = (
            above.time + state.weight,
            above.level + u32::from(self.counts_levels && parent != node),
        );
        before != (state.time, state.level)
    }

    #[inline]
    fn set_arc(&mut self, node: Node, weight: Ticks) {
        self.states[node].weight = weight;
        self.states[node].factor = power_of_two(weight as i64 as f64 * self.inverse_smoothing);
    }

    #[inline]
    fn sum_children(&mut self, node: Node) {
        let (mut height, mut levels_below, mut relative_energy) = (0, 0, 1.0);
        for &child in &self.tree.children[node] {
            let child = &self.states[child];
            height = height.max(child.weight + child.height);
            levels_below = levels_below.max(1 + child.levels_below);
            // Capped, as infinities would make NaNs, whose bits differ between machines.
            relative_energy = (relative_energy + child.factor * child.relative_energy).min(1e280);
        }
        let state = &mut self.states[node];
        (state.height, state.levels_below, state.relative_energy) =
            (height, levels_below, relative_energy);
    }
}
