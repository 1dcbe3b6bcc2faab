//! A tree with each node's time, and sums over each node's branch.

use crate::solve::effort::Effort;
use crate::solve::search::improve::energy::Scale;
use crate::solve::search::problem::{Node, Problem, Ticks, Tree};

/// What a node has from the path above it, and from the count of its children.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Position {
    /// The length of the path from the root.
    pub time: Ticks,
    /// The time that it spends on its children, which delays every one of them.
    pub sending: Ticks,
    /// The arcs on the path from the root. With no depth limit it stays 0, which spares updating it.
    pub level: u32,
}

impl Position {
    /// When its requests leave.
    #[inline]
    pub fn departure(self) -> Ticks {
        self.time + self.sending
    }
}

/// Sums over some branches, each measured from the same moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Branches {
    /// Until their last node.
    pub height: Ticks,
    pub levels: u32,
    /// As a multiple of the energy of one node at that moment.
    pub energy: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct State {
    pub position: Position,
    /// The branches of its children, from its departure.
    pub(super) below: Branches,
    /// The arc from the parent: its weight, and the whole branch's energy from the parent's departure.
    pub(super) weight: Ticks,
    pub(super) energy_for_parent: f64,
    /// A pinned node keeps its parent.
    pub(super) is_pinned: bool,
    /// The node's own energy is counted as if the node were this much later.
    pub(super) handicap: Ticks,
    /// Scratch space for one operation, which must leave it 0.
    pub(super) mark: u32,
}

impl State {
    /// From the node's time until the last node of its branch.
    #[inline]
    pub fn height(&self) -> Ticks {
        self.position.sending + self.below.height
    }
}

#[derive(Clone)]
pub(super) struct TimedTree<'p> {
    pub problem: &'p Problem,
    pub tree: Tree,
    pub states: Vec<State>,
    pub scale: Scale,
    /// What an arc adds to a level.
    pub level_step: u32,
    stack: Vec<Node>,
}

impl<'p> TimedTree<'p> {
    /// Every arc of the tree must exist. Call [`TimedTree::rescale`] before asking for an energy.
    pub fn new(problem: &'p Problem, tree: Tree) -> Self {
        let state = |(node, weight): (Node, Ticks)| {
            let sending = problem.sending(node, tree.children[node].len());
            let position = Position { sending, ..Position::default() };
            State { weight, position, ..State::default() }
        };
        let weights = tree.weights(problem).expect("a plan has only arcs that exist");
        let states = weights.into_iter().enumerate().map(state).collect();

        let mut timed = TimedTree {
            problem,
            tree,
            states,
            scale: Scale::default(),
            level_step: problem.depth_limit.is_some().into(),
            stack: Vec::new(),
        };
        for node in timed.tree.top_down().into_iter().skip(1) {
            timed.follow_parent(node);
        }
        timed
    }

    /// O(nodes).
    pub fn rescale(&mut self, scale: Scale) {
        self.scale = scale;
        for node in self.tree.top_down().into_iter().rev() {
            self.sum_up(node);
        }
    }

    /// The energy of a node's whole branch.
    #[inline]
    pub fn energy(&self, node: Node) -> f64 {
        let state = &self.states[node];
        self.scale.energy_at(state.position.time - state.weight) * state.energy_for_parent
    }

    /// Sums over the branches of those of the node's children that are `wanted`.
    #[inline]
    pub fn branches(&self, node: Node, wanted: impl Fn(&State) -> bool) -> Branches {
        let mut sums = Branches::default();
        for child in self.tree.children[node].iter().map(|&child| &self.states[child]) {
            if wanted(child) {
                sums.height = sums.height.max(child.weight + child.height());
                sums.levels = sums.levels.max(self.level_step + child.below.levels);
                sums.energy += child.energy_for_parent;
            }
        }
        sums
    }

    /// Passes a change in the position of `top` down its branch, but not into marked nodes.
    pub fn pass_down(&mut self, top: Node, effort: &mut Effort) {
        self.stack.extend(&self.tree.children[top]);
        while let Some(node) = self.stack.pop() {
            if self.states[node].mark == 0 && self.follow_parent(node) {
                self.stack.extend(&self.tree.children[node]);
            }
            effort.spend(1);
        }
    }

    /// Sums again the branches of the `changed` nodes and of their ancestors: each once, and after
    /// those below it.
    pub fn pass_up(&mut self, changed: impl Iterator<Item = Node> + Clone, effort: &mut Effort) {
        // A mark is one more than the count of the node's children that are still to be summed.
        for start in changed.clone() {
            for (node, steps) in self.tree.upwards(start).zip(0..) {
                let mark = &mut self.states[node].mark;
                let was_marked = *mark > 0;
                *mark += u32::from(!was_marked) + u32::from(steps > 0);
                if was_marked {
                    break;
                }
            }
        }

        for mut node in changed {
            while self.states[node].mark == 1 {
                self.states[node].mark = 0;
                self.sum_up(node);
                effort.spend(3 + self.tree.children[node].len());
                node = self.tree.parents[node];
                self.states[node].mark = self.states[node].mark.saturating_sub(1);
            }
        }
    }

    /// Works out the node's time and level from its parent's, and says whether they changed.
    #[inline]
    fn follow_parent(&mut self, node: Node) -> bool {
        let above = self.states[self.tree.parents[node]].position;
        let State { position, weight, .. } = &mut self.states[node];
        let time = above.departure() + *weight;
        let level = above.level + self.level_step;
        std::mem::replace(position, Position { time, level, ..*position }) != *position
    }

    #[inline]
    fn sum_up(&mut self, node: Node) {
        let below = self.branches(node, |_| true);
        let state = &mut self.states[node];
        let own = self.scale.factor(state.weight + state.handicap);
        let departure = match state.position.sending {
            sending if sending == state.handicap => own,
            sending => self.scale.factor(state.weight + sending),
        };
        state.below = below;
        // The energy is capped, as infinities would make NaNs, whose bits differ between machines.
        state.energy_for_parent = (own + departure * below.energy).min(1e280);
    }
}
