//! A plan that changes. Moves only propose changes of parent; this alone prices them, checks them
//! against the limits, makes them and takes them back.

mod proposal;
mod timed_tree;

use proposal::Proposal;
use timed_tree::{State, TimedTree};

use super::energy::Scale;
use crate::solve::effort::Effort;
use crate::solve::search::problem::{Change, FeasibleTree, NEVER, Node, Problem, Ticks, Tree};

/// The tree is a plan within the limits before and after every call.
#[derive(Clone)]
pub(crate) struct Evaluator<'p> {
    pub problem: &'p Problem,
    timed: TimedTree<'p>,
    proposal: Proposal,
    /// The changes that would take back all since [`Evaluator::keep`], oldest first.
    undo: Vec<Change>,
    /// Where each accepted proposal starts in `undo`.
    undo_starts: Vec<usize>,
}

impl<'p> Evaluator<'p> {
    /// A node's energy doubles in `smoothing` ticks.
    pub fn new(problem: &'p Problem, start: &FeasibleTree, smoothing: f64) -> Evaluator<'p> {
        let mut timed = TimedTree::new(problem, Tree::new(start.parents.clone()));
        timed.rescale(Scale::new(start.ticks, smoothing));
        Evaluator {
            problem,
            timed,
            proposal: Proposal::default(),
            undo: Vec::new(),
            undo_starts: Vec::new(),
        }
    }

    /// O(nodes).
    pub fn set_smoothing(&mut self, smoothing: f64) {
        self.timed.rescale(Scale::new(self.ticks(), smoothing));
    }

    /// The rise in energy that the changes would bring. `None` if they would not leave a plan within
    /// the fan-outs, would move a pinned node, or would surely pass the `ceiling` or the depth limit.
    #[inline]
    pub fn price(
        &mut self,
        changes: &[Change],
        ceiling: Ticks,
        effort: &mut Effort,
    ) -> Option<f64> {
        effort.spend(3 * changes.len());
        self.proposal.open(&mut self.timed, changes)?;
        self.proposal.price(&self.timed, ceiling, effort)
    }

    /// What the changes that were last priced add to the *spread*: the sum of the square roots of the
    /// nodes' fan-outs. The spread falls whenever a child leaves a small family for a larger one.
    pub fn change_in_spread(&self) -> f64 {
        let root = |load: usize| (load as f64).sqrt();
        self.proposal
            .loads()
            .map(|(node, after)| root(after) - root(self.tree().children[node].len()))
            .sum()
    }

    /// Makes the changes of the last call of [`Evaluator::price`], which must have given one. They are
    /// taken back at once if they prove to pass the `deadline` or the depth limit.
    pub fn accept(&mut self, deadline: Ticks, effort: &mut Effort) -> bool {
        self.undo_starts.push(self.undo.len());
        self.proposal.carry_out(&mut self.timed, &mut self.undo, effort);
        let deepest = self.state(self.problem.root).below.levels;
        let is_valid = self.ticks() <= deadline && self.problem.may_reach(deepest);
        if !is_valid {
            self.undo_last(effort);
        }
        is_valid
    }

    /// Makes all that was accepted so far final.
    #[inline]
    pub fn keep(&mut self) {
        self.undo.clear();
        self.undo_starts.clear();
    }

    /// Takes back all that was accepted since [`Evaluator::keep`].
    pub fn undo(&mut self, effort: &mut Effort) {
        while !self.undo_starts.is_empty() {
            self.undo_last(effort);
        }
    }

    fn undo_last(&mut self, effort: &mut Effort) {
        let Some(start) = self.undo_starts.pop() else { return };
        self.proposal
            .open(&mut self.timed, &self.undo[start..])
            .and_then(|()| self.proposal.price(&self.timed, NEVER, effort))
            .expect("the plan before a change was valid");
        self.proposal.carry_out(&mut self.timed, &mut self.undo, effort);
        self.undo.truncate(start);
    }

    /// A pinned node keeps its parent. This makes all that was accepted final.
    pub fn set_pinned(&mut self, node: Node, is_pinned: bool) {
        self.keep();
        self.timed.states[node].is_pinned = is_pinned;
    }

    /// Prices the node as if it were that much later, from the next change of smoothing on.
    pub fn set_handicap(&mut self, node: Node, handicap: Ticks) {
        self.timed.states[node].handicap = handicap;
    }

    #[inline]
    pub fn tree(&self) -> &Tree {
        &self.timed.tree
    }

    #[inline]
    pub fn state(&self, node: Node) -> &State {
        &self.timed.states[node]
    }

    /// The round time.
    #[inline]
    pub fn ticks(&self) -> Ticks {
        self.state(self.problem.root).height()
    }

    pub fn plan(&self) -> FeasibleTree {
        FeasibleTree { parents: self.tree().parents.clone(), ticks: self.ticks() }
    }

    /// A node at the round time of the last change of smoothing has an energy of 1.
    #[inline]
    pub fn energy(&self) -> f64 {
        self.timed.energy(self.problem.root)
    }

    /// Lays the energies of the node's children's branches and its own end to end, and gives the child
    /// at that `share` of the whole length. `None` for the node itself.
    #[inline]
    pub fn child_by_energy(&self, node: Node, share: f64) -> Option<Node> {
        let state = self.state(node);
        let mut left =
            share * (state.below.energy + 1.0 / self.timed.scale.factor(state.position.sending));
        self.tree().children[node].iter().copied().find(|&child| {
            left -= self.state(child).energy_for_parent;
            left < 0.0
        })
    }

    /// The whole plan's energy, on a scale that depends on the smoothing alone.
    pub fn comparable_energy(&self) -> f64 {
        self.state(self.problem.root).energy_for_parent
    }
}
