//! What some changes of parent would do, worked out without walking the branches that they shift.
//!
//! The *affected* nodes are those that change parent, and their old and new parents. Every other node
//! keeps its distance from the nearest affected node above it. So only the affected nodes need new
//! times, and each carries the sums over its unaffected descendants along with it.

use super::timed_tree::{Position, TimedTree};
use crate::solve::effort::Effort;
use crate::solve::search::problem::{Change, NEVER, Node, Ticks};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    NotStarted,
    WaitingForLeader,
    Placed,
}

#[derive(Clone, Copy)]
struct Affected {
    node: Node,
    /// The weight of the arc from its new parent, if it changes parent.
    new_weight: Option<Ticks>,
    /// The index of the affected node that sets its time: its new parent, or else its nearest ancestor.
    leader: Option<u32>,
    /// After the changes.
    children: u32,
    position: Position,
    progress: Progress,
    has_affected_child: bool,
    /// Some affected nodes may lie below this node's unaffected children. This is the present energy of
    /// their branches.
    nested_energy: Option<f64>,
}

/// While a proposal is open, each affected node's mark is one more than the node's index in the
/// proposal.
#[derive(Clone, Default)]
pub(super) struct Proposal {
    affected: Vec<Affected>,
    /// Indices of affected nodes, each waiting for the next.
    waiting: Vec<u32>,
}

impl Proposal {
    /// Drops the last proposal and takes up this one. `None` if it changes nothing, moves a node twice
    /// or a pinned one, needs a missing arc, or breaks a fan-out.
    #[inline]
    pub fn open(&mut self, timed: &mut TimedTree, changes: &[Change]) -> Option<()> {
        self.clear_marks(timed);
        self.affected.clear();
        for &Change { node, parent } in changes {
            let old_parent = timed.tree.parents[node];
            if parent == old_parent {
                continue;
            }
            if timed.states[node].is_pinned {
                return None;
            }

            let weight = timed.problem.weight(parent, node)?;
            let moved = self.index_of(node, timed);
            let (new, old) = (self.index_of(parent, timed), self.index_of(old_parent, timed));
            self.affected[new].children += 1;
            self.affected[old].children = self.affected[old].children.checked_sub(1)?;
            self.affected[old].has_affected_child = true;
            self.affected[moved].leader = Some(new as u32);
            if self.affected[moved].new_weight.replace(weight).is_some() {
                return None;
            }
        }

        let fits = |own: &Affected| timed.problem.may_have(own.node, own.children as usize);
        (!self.affected.is_empty() && self.affected.iter().all(fits)).then_some(())
    }

    /// The rise in energy. `None` if the changes make a cycle, or surely put a node past the `ceiling`
    /// or the depth limit.
    #[inline]
    pub fn price(&mut self, timed: &TimedTree, ceiling: Ticks, effort: &mut Effort) -> Option<f64> {
        self.find_leaders(timed, effort);
        self.waiting.clear();
        let mut rise = 0.0;
        for first in 0..self.affected.len() as u32 {
            let mut next = Some(first);
            while let Some(index) = next {
                let own = &mut self.affected[index as usize];
                match own.progress {
                    Progress::NotStarted => own.progress = Progress::WaitingForLeader,
                    Progress::WaitingForLeader => return None,
                    Progress::Placed => break,
                }
                self.waiting.push(index);
                next = own.leader;
            }
            while let Some(index) = self.waiting.pop() {
                self.place(index as usize, timed);
                rise += self.affected[index as usize].price(timed, ceiling, effort)?;
            }
        }
        Some(rise)
    }

    /// Makes the changes, which must have got a price, and adds those that take them back to `undo`.
    pub fn carry_out(
        &mut self,
        timed: &mut TimedTree,
        undo: &mut Vec<Change>,
        effort: &mut Effort,
    ) {
        for &Affected { node, new_weight, leader, .. } in &self.affected {
            if let Some((weight, leader)) = new_weight.zip(leader) {
                undo.push(Change { node, parent: timed.tree.parents[node] });
                timed.tree.set_parent(node, self.affected[leader as usize].node);
                timed.states[node].weight = weight;
            }
        }

        for &Affected { node, position, .. } in &self.affected {
            if std::mem::replace(&mut timed.states[node].position, position) != position {
                timed.pass_down(node, effort);
            }
        }
        self.clear_marks(timed);
        timed.pass_up(self.affected.iter().map(|own| own.node), effort);
        self.affected.clear();
    }

    /// Each affected node, with its count of children after the changes.
    pub fn loads(&self) -> impl Iterator<Item = (Node, usize)> {
        self.affected.iter().map(|own| (own.node, own.children as usize))
    }

    #[inline]
    fn clear_marks(&self, timed: &mut TimedTree) {
        for own in &self.affected {
            timed.states[own.node].mark = 0;
        }
    }

    #[inline]
    fn index_of(&mut self, node: Node, timed: &mut TimedTree) -> usize {
        let state = &mut timed.states[node];
        if state.mark == 0 {
            self.affected.push(Affected {
                node,
                new_weight: None,
                leader: None,
                children: timed.tree.children[node].len() as u32,
                position: state.position,
                progress: Progress::NotStarted,
                has_affected_child: false,
                nested_energy: None,
            });
            state.mark = self.affected.len() as u32;
        }
        state.mark as usize - 1
    }

    /// Finds the leaders of the nodes that keep their parents.
    #[inline]
    fn find_leaders(&mut self, timed: &TimedTree, effort: &mut Effort) {
        // No node that is earlier than this shifts, so a walk upwards can end there.
        let mut earliest = NEVER;
        for own in &mut self.affected {
            let sending = timed.problem.sending(own.node, own.children as usize);
            if std::mem::replace(&mut own.position.sending, sending) != sending
                || own.new_weight.is_some()
            {
                earliest = earliest.min(own.position.time);
            }
        }

        for index in 0..self.affected.len() {
            let Affected { node, new_weight: None, .. } = self.affected[index] else { continue };
            let ancestors = timed.tree.upwards(node).skip(1).map(|above| &timed.states[above]);
            let ancestors = ancestors.take_while(|above| above.position.time >= earliest);
            let mut ancestors = ancestors.inspect(|_| effort.spend(1));
            let Some(above) = ancestors.find(|above| above.mark > 0) else { continue };
            self.affected[index].leader = Some(above.mark - 1);
            let leader = &mut self.affected[above.mark as usize - 1];
            if timed.tree.parents[node] == leader.node {
                leader.has_affected_child = true;
            } else {
                *leader.nested_energy.get_or_insert(0.0) += timed.energy(node);
            }
        }
    }

    /// Works out an affected node's new position. The node's leader must be placed already.
    #[inline]
    fn place(&mut self, index: usize, timed: &TimedTree) {
        let leader = self.affected[index].leader.map(|leader| &self.affected[leader as usize]);
        let leader = leader.map(|leader| (timed.states[leader.node].position, leader.position));
        let Affected { position, new_weight, progress, .. } = &mut self.affected[index];
        *progress = Progress::Placed;
        let Some((before, after)) = leader else { return };
        let (distance, levels) = match *new_weight {
            Some(weight) => (weight, timed.level_step),
            None => (position.time - before.departure(), position.level - before.level),
        };
        position.time = after.departure() + distance;
        position.level = after.level + levels;
    }
}

impl Affected {
    /// The rise in the energy of the node and its unaffected descendants.
    #[inline]
    fn price(&self, timed: &TimedTree, ceiling: Ticks, effort: &mut Effort) -> Option<f64> {
        let state = &timed.states[self.node];
        let after = self.position;
        let before = state.position;
        if before == after {
            return Some(0.0);
        }

        let mut below = if self.has_affected_child {
            // The effort for a change covers a few children, so only a larger family costs more.
            effort.spend(self.children as usize / 32 * 16);
            timed.branches(self.node, |child| child.mark == 0)
        } else {
            state.below
        };
        if self.nested_energy.is_some() {
            // The last or deepest node may be in the branch of another affected node, and that branch
            // is checked separately.
            (below.height, below.levels) = (0, 0);
        }
        if after.departure() + below.height > ceiling
            || !timed.problem.may_reach(after.level + below.levels)
        {
            return None;
        }

        let energy_at = |time| timed.scale.energy_at(time);
        let own = [energy_at(before.time + state.handicap), energy_at(after.time + state.handicap)];
        let departure = match before.sending | after.sending | state.handicap {
            0 => own,
            _ => [energy_at(before.departure()), energy_at(after.departure())],
        };
        let carried = self
            .nested_energy
            .map_or(below.energy, |nested| (below.energy - nested / departure[0]).max(0.0));
        Some(own[1] - own[0] + (departure[1] - departure[0]) * carried)
    }
}
