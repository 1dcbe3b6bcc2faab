//! Drawing a move at random. The draw favours moves that are likely to be valid and good, but only the
//! evaluator decides that. Drawing some parents from the ideal routes gains 1.4% on the largest network.

use itertools::Itertools;

use crate::solve::effort::Effort;
use crate::solve::search::improve::evaluator::Evaluator;
use crate::solve::search::improve::ideal::IdealRoutes;
use crate::solve::search::improve::moves::Move;
use crate::solve::search::problem::{Node, Ticks};
use crate::solve::search::tuning::{LONGEST_REVERSAL, REFUGES_TRIED};
use crate::support::Random;

/// What a move is to do.
#[derive(Clone, Copy)]
pub(super) struct MoveRequest {
    pub node: Node,
    /// Its new parent, unless that is left to chance.
    pub parent: Option<Node>,
    /// No node may come later than this.
    pub ceiling: Ticks,
}

impl MoveRequest {
    /// A move of the node to any parent.
    pub fn free(node: Node, ceiling: Ticks) -> MoveRequest {
        MoveRequest { node, parent: None, ceiling }
    }
}

pub(super) struct Draw<'a> {
    pub plan: &'a Evaluator<'a>,
    pub ideal: &'a IdealRoutes,
    pub random: &'a mut Random,
    pub request: MoveRequest,
}

impl Draw<'_> {
    #[inline]
    pub fn any_move(&mut self, effort: &mut Effort) -> Option<Move> {
        effort.spend(12);
        let node = self.request.node;
        let (parent, displaced) = self.slot()?;
        let arrival = self.plan.state(parent).position.departure()
            + self.plan.problem.weight(parent, node)?;
        if displaced == Some(node) || arrival > self.request.ceiling {
            return None;
        }

        let Some(displaced) = displaced else { return Some(Move::Relocate { node, parent }) };
        Some(match self.random.below(3) {
            0 => Move::Swap { node, other: displaced },
            // An ancestor of the node cannot be evicted, as the node's old place is in that ancestor's
            // branch.
            _ if self.is_ancestor(displaced, effort) => self.reversal(displaced, arrival)?,
            1 => Move::Evict { node, displaced, refuge: self.plan.tree().parents[node] },
            _ => Move::Evict { node, displaced, refuge: self.refuge_for(displaced)? },
        })
    }

    /// Draws a new parent. If the move is to take the slot of one of that parent's children, and not a
    /// free slot, the result has that child too.
    #[inline]
    fn slot(&mut self) -> Option<(Node, Option<Node>)> {
        let tree = self.plan.tree();
        let MoveRequest { node, parent, .. } = self.request;
        let near = match parent {
            Some(parent) => parent,
            None if self.one_in(4) => favouring_first(self.ideal.parents(node), 0, self.random)?,
            None => self.near_parent(node)?,
        };
        Some(if parent.is_none() && near != self.plan.problem.root && self.one_in(4) {
            (tree.parents[near], Some(near))
        } else if self.has_room(near) && !self.one_in(4) {
            (near, None)
        } else {
            (near, self.random.pick(&tree.children[near]))
        })
    }

    /// A long path is slow to price, so its result is first estimated from the two new arcs alone.
    fn reversal(&mut self, top: Node, arrival: Ticks) -> Option<Move> {
        let MoveRequest { node, ceiling, .. } = self.request;
        let children = &self.plan.tree().children[node];
        let spare = if self.has_room(node) { None } else { self.random.pick(children) };
        let time = |node: Node| self.plan.state(node).position.time;
        let end = match spare {
            Some(spare) => self.plan.problem.weight(top, spare)? + self.plan.state(spare).height(),
            None => 0,
        };
        let is_in_time = arrival + (time(node) - time(top)) + end <= ceiling;
        is_in_time.then_some(Move::Reverse { node, top, spare })
    }

    fn refuge_for(&mut self, displaced: Node) -> Option<Node> {
        (0..REFUGES_TRIED)
            .find_map(|_| self.near_parent(displaced).filter(|&near| self.has_room(near)))
    }

    /// Whether `top` is above the node, and not too far above.
    #[inline]
    fn is_ancestor(&self, top: Node, effort: &mut Effort) -> bool {
        let time = |node: Node| self.plan.state(node).position.time;
        let path = self.plan.tree().upwards(self.request.node).take(LONGEST_REVERSAL);
        let path = path.inspect(|_| effort.spend(1));
        path.take_while(|&above| time(above) >= time(top)).contains(&top)
    }

    #[inline]
    fn near_parent(&mut self, node: Node) -> Option<Node> {
        favouring_first(self.plan.problem.parents(node), 2, self.random)
    }

    #[inline]
    fn has_room(&self, node: Node) -> bool {
        self.plan.tree().has_room(self.plan.problem, node)
    }

    #[inline]
    fn one_in(&mut self, count: u32) -> bool {
        self.random.below(count) == 0
    }
}

/// One of `items`, drawn evenly from all of them, from their first half, from their first quarter
/// and so on, down to about the first `2^even`. Each of those ranges is as likely as the others.
#[inline]
pub(super) fn favouring_first(items: &[u32], even: u32, random: &mut Random) -> Option<Node> {
    let halvings = random.below(items.len().checked_ilog2()?.saturating_sub(even) + 1);
    random.pick(&items[..items.len() >> halvings]).map(|node| node as Node)
}
