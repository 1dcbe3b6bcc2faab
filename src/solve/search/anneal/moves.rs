//! The moves of the local search, each priced without touching the tree.
//!
//! A move hangs one node, the *mover*, under a new parent. It takes a free slot there, or else the
//! slot of one of the children. That child is then *displaced*, and the move must rehang it too.

use super::soft_tree::{Change, SoftTree};
use crate::solve::search::effort::Effort;
use crate::solve::search::problem::{Node, Problem, Ticks};
use crate::support::random::Random;

/// What a move is to do.
#[derive(Clone, Copy)]
pub(crate) struct MoveRequest {
    pub mover: Node,
    /// Its new parent, unless that is left to chance.
    pub parent: Option<Node>,
    /// No node may come later than this.
    pub ceiling: Ticks,
}

pub(crate) struct Move<'a> {
    problem: &'a Problem,
    soft: &'a SoftTree,
    changes: &'a mut Vec<Change>,
    mover: Node,
    ceiling: Ticks,
    /// The mover's old slot.
    vacancy: Slot,
    /// The displaced node and its child on the way to the mover, if it is above the mover.
    above_mover: Option<[Node; 2]>,
    energy_gain: f64,
}

/// Where the displaced node goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Displacement {
    SwapsPlaces,
    GoesUnderMover,
    /// To the mover's old slot.
    SwapsParents,
    /// To a free slot near it.
    IsEvicted,
}

/// A place for a child: the parent, with its time and level after the move.
#[derive(Clone, Copy)]
struct Slot {
    parent: Node,
    time: Ticks,
    level: u32,
}

impl Slot {
    /// Under a node that the move leaves where it is.
    fn under(parent: Node, soft: &SoftTree) -> Slot {
        Slot { parent, time: soft.states[parent].time, level: soft.states[parent].level }
    }
}

/// What moves along with a node.
struct Load {
    height: Ticks,
    levels_below: u32,
    relative_energy: f64,
}

impl<'a> Move<'a> {
    /// Writes a random move to `changes` and gives its gain in energy, unless it would break a limit
    /// or a pin, need a missing arc or pass the ceiling.
    pub fn propose(
        problem: &'a Problem,
        soft: &'a SoftTree,
        MoveRequest { mover, parent, ceiling }: MoveRequest,
        changes: &'a mut Vec<Change>,
        random: &mut Random,
        effort: &mut Effort,
    ) -> Option<f64> {
        changes.clear();
        let vacancy = Slot::under(soft.tree.parents[mover], soft);
        let mut proposal = Move {
            problem,
            soft,
            changes,
            mover,
            ceiling,
            vacancy,
            above_mover: None,
            energy_gain: 0.0,
        };
        let outcome = proposal
            .choose_slot(parent, random)
            .and_then(|(parent, displaced)| proposal.enter(parent, displaced, random, effort));
        effort.spend(12 + 3 * proposal.changes.len());
        outcome.map(|()| proposal.energy_gain)
    }

    /// The new parent and the displaced node: a slot under a near node, or else that node's own slot.
    fn choose_slot(
        &self,
        parent: Option<Node>,
        random: &mut Random,
    ) -> Option<(Node, Option<Node>)> {
        let tree = &self.soft.tree;
        let near = match parent {
            Some(parent) => parent,
            None if random.below(4) == 0 => {
                favouring_first(self.problem.ideal().parents(self.mover), 0, random)?
            }
            None => self.near_parent(self.mover, random)?,
        };
        Some(if parent.is_none() && near != self.problem.root && random.below(4) == 0 {
            (tree.parents[near], Some(near))
        } else if self.has_room(near) && random.below(4) > 0 {
            (near, None)
        } else {
            (near, random.pick(&tree.children[near]))
        })
    }

    /// Hangs the mover under `parent`, in a free slot or in that of `displaced`.
    fn enter(
        &mut self,
        parent: Node,
        displaced: Option<Node>,
        random: &mut Random,
        effort: &mut Effort,
    ) -> Option<()> {
        let (soft, mover) = (self.soft, self.mover);
        let slot = Slot::under(parent, soft);
        require(displaced != Some(mover))?;
        require(slot.time + self.problem.weight(parent, mover)? <= self.ceiling)?;
        require(!soft.is_within(parent, mover, effort))?;
        let child = random.pick(&soft.tree.children[mover]);
        match displaced {
            None => self.take_free_slot(slot, child, random),
            Some(displaced) => self.displace(displaced, slot, child, random, effort),
        }
    }

    /// `child` is one of the mover's children, which may stay behind in the mover's old slot.
    fn take_free_slot(
        &mut self,
        slot: Slot,
        child: Option<Node>,
        random: &mut Random,
    ) -> Option<()> {
        require(slot.parent != self.vacancy.parent && self.has_room(slot.parent))?;
        match child.filter(|_| random.below(4) == 0) {
            Some(child) => self.leave_behind(child, slot, None),
            None => self.move_branch(self.mover, slot).map(drop),
        }
    }

    /// Gives the mover the slot of `displaced`, and draws one of the ways to rehang that node.
    fn displace(
        &mut self,
        displaced: Node,
        slot: Slot,
        child: Option<Node>,
        random: &mut Random,
        effort: &mut Effort,
    ) -> Option<()> {
        use Displacement::*;
        let (soft, mover) = (self.soft, self.mover);
        if soft.is_within(self.vacancy.parent, displaced, effort) {
            let mut path = soft.tree.upwards(mover);
            self.above_mover =
                Some([displaced, path.find(|&step| soft.tree.parents[step] == displaced)?]);
        }
        match random.pick(&[SwapsPlaces, GoesUnderMover, SwapsParents, IsEvicted])? {
            SwapsPlaces => self.swap_places(displaced, slot),
            GoesUnderMover => match child.filter(|_| !self.has_room(mover) || random.below(2) == 0)
            {
                Some(child) => self.leave_behind(child, slot, Some(displaced)),
                None => self.insert_above(displaced, slot),
            },
            // Moving the displaced branch whole would take the mover's old slot along with it.
            SwapsParents | IsEvicted if self.above_mover.is_some() => {
                self.reverse_path(displaced, slot, child.filter(|_| !self.has_room(mover)))
            }
            SwapsParents => self.evict(displaced, self.vacancy.parent, slot, effort),
            IsEvicted => {
                let mut near = (0..4).filter_map(|_| self.near_parent(displaced, random));
                let new_parent = near.find(|&node| self.has_room(node))?;
                self.evict(displaced, new_parent, slot, effort)
            }
        }
    }

    /// The mover goes to `slot` with its branch, and takes the displaced node as one more child.
    fn insert_above(&mut self, displaced: Node, slot: Slot) -> Option<()> {
        require(self.has_room(self.mover))?;
        let moved = self.move_branch(self.mover, slot)?;
        self.move_branch(displaced, moved).map(drop)
    }

    /// The mover goes to `slot` and the displaced node under `new_parent`, each with its branch.
    fn evict(
        &mut self,
        displaced: Node,
        new_parent: Node,
        slot: Slot,
        effort: &mut Effort,
    ) -> Option<()> {
        let soft = self.soft;
        require(new_parent != slot.parent)?;
        require(!soft.is_within(new_parent, displaced, effort))?;
        require(!soft.is_within(new_parent, self.mover, effort))?;
        self.move_branch(self.mover, slot)?;
        self.move_branch(displaced, Slot::under(new_parent, soft)).map(drop)
    }

    fn near_parent(&self, node: Node, random: &mut Random) -> Option<Node> {
        favouring_first(self.problem.parents(node), 2, random)
    }

    fn has_room(&self, node: Node) -> bool {
        self.soft.tree.has_room(self.problem, node)
    }

    /// The mover goes to `slot`, and `child` fills its old slot. The displaced node becomes its child.
    fn leave_behind(&mut self, child: Node, slot: Slot, displaced: Option<Node>) -> Option<()> {
        let mover = self.move_alone(self.mover, slot)?;
        let others =
            self.soft.tree.children[self.mover].iter().copied().filter(|&other| other != child);
        for other in displaced.into_iter().chain(others) {
            self.move_branch(other, mover)?;
        }
        self.move_branch(child, self.vacancy).map(drop)
    }

    /// The mover and the displaced node trade parents and children.
    fn swap_places(&mut self, displaced: Node, slot: Slot) -> Option<()> {
        let (children, mover) = (&self.soft.tree.children, self.mover);
        require(self.problem.may_have(mover, children[displaced].len()))?;
        require(self.problem.may_have(displaced, children[mover].len()))?;
        let moved = self.move_alone(mover, slot)?;
        for &child in children[displaced].iter().filter(|&&child| child != mover) {
            self.move_branch(child, moved)?;
        }
        let moved = self.move_alone(
            displaced,
            if self.vacancy.parent == displaced { moved } else { self.vacancy },
        )?;
        for &child in &children[mover] {
            self.move_branch(child, moved)?;
        }
        Some(())
    }

    /// Reverses the path from the displaced node down to the mover, as 2-opt does a tour. To make room,
    /// the mover may hand the `spare` child to the displaced node.
    fn reverse_path(&mut self, displaced: Node, mut slot: Slot, spare: Option<Node>) -> Option<()> {
        let (tree, problem) = (&self.soft.tree, self.problem);
        require(spare.is_some() || self.has_room(self.mover))?;
        // Pricing a long path is slow, so first estimate the result from the two new arcs alone.
        let time = |node: Node| self.soft.states[node].time;
        if let Some(spare) = spare {
            let arrival = slot.time + problem.weight(slot.parent, self.mover)? + time(self.mover)
                - time(displaced)
                + problem.weight(displaced, spare)?;
            require(arrival + self.soft.states[spare].height <= self.ceiling)?;
        }
        self.above_mover = None;
        let mut below = spare;
        for step in tree.upwards(self.mover) {
            slot = self.move_alone(step, slot)?;
            for &child in tree.children[step].iter().filter(|&&child| Some(child) != below) {
                self.move_branch(child, slot)?;
            }
            if step == displaced {
                break;
            }
            below = Some(step);
        }
        spare.map_or(Some(()), |spare| self.move_branch(spare, slot).map(drop))
    }

    /// Moves one node, and gives the slot under it. Each of its children must be moved as well.
    #[inline]
    fn move_alone(&mut self, node: Node, slot: Slot) -> Option<Slot> {
        self.shift(node, slot, Load { height: 0, levels_below: 0, relative_energy: 1.0 })
    }

    /// Moves a node with its branch, and gives the slot under it.
    #[inline]
    fn move_branch(&mut self, node: Node, slot: Slot) -> Option<Slot> {
        let (soft, state) = (self.soft, &self.soft.states[node]);
        let mut load = Load {
            height: state.height,
            levels_below: state.levels_below,
            relative_energy: state.relative_energy,
        };
        if node == self.mover || self.above_mover.is_none_or(|above| !above.contains(&node)) {
            return self.shift(node, slot, load);
        }
        // The mover's branch is priced apart, and its old slot moves with this one.
        let mover = &soft.states[self.mover];
        load.relative_energy =
            (load.relative_energy - soft.energy(self.mover) / soft.energy_at(state.time)).max(1.0);
        if state.time + state.height == mover.time + mover.height {
            load.height = 0;
        }
        let moved = self.shift(node, slot, load)?;
        self.vacancy.time = self.vacancy.time - state.time + moved.time;
        self.vacancy.level = self.vacancy.level - state.level + moved.level;
        Some(moved)
    }

    #[inline]
    fn shift(&mut self, node: Node, slot: Slot, load: Load) -> Option<Slot> {
        let weight = self.problem.weight(slot.parent, node)?;
        let (time, level, state) = (slot.time + weight, slot.level + 1, &self.soft.states[node]);
        require(
            time + load.height <= self.ceiling && self.problem.may_reach(level + load.levels_below),
        )?;
        require(!state.is_pinned || self.soft.tree.parents[node] == slot.parent)?;
        self.energy_gain +=
            (self.soft.energy_at(time) - self.soft.energy_at(state.time)) * load.relative_energy;
        self.changes.push((node, slot.parent, weight));
        Some(Slot { parent: node, time, level })
    }
}

/// One of `items`, drawn evenly from all of them, from their first half, from their first quarter
/// and so on, down to about the first `2^even`. Each of those ranges is as likely as the others.
pub(crate) fn favouring_first(items: &[u32], even: u32, random: &mut Random) -> Option<Node> {
    let halvings = random.below(items.len().checked_ilog2()?.saturating_sub(even) + 1);
    random.pick(&items[..items.len() >> halvings]).map(|node| node as Node)
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
