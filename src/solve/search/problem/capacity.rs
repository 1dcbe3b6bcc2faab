//! How many nodes a branch holds by each time, where all links and nodes are alike.
//!
//! A level costs `level`, and `send` for each child. A branch with time `t` then holds
//! `n(t) = 1 + max over k of k·n(t − level − k·send)` nodes. Only the times at which `n` rises are kept.
//! Where relays have standbys, the 1 is a 2, as the standby beside a branch's top counts as part of the branch.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::limits::ChildCost;
use super::member::Member;
use super::ticks::Ticks;
use crate::solve::search::tuning::UPPER_CHILDREN_SHARE;

/// What all the nodes and links have in common.
#[derive(Clone, Copy)]
pub(crate) struct Alike {
    pub level: Ticks,
    pub send: Ticks,
    pub fanout: usize,
    pub depth: Option<usize>,
    /// A relay of leaves is timed as if it had at least this many, and any other relay as if it had a
    /// share of that, so that there are few relays.
    pub least_children: usize,
    /// What a child that is a relay takes from its parent.
    pub relay_cost: ChildCost,
}

impl Alike {
    /// Every child counts once, and relays may have few children.
    pub fn plain(level: Ticks, send: Ticks, fanout: usize, depth: Option<usize>) -> Alike {
        Alike { level, send, fanout, depth, least_children: 1, relay_cost: ChildCost::PLAIN }
    }
}

/// A branch that is larger than any quicker one.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub time: Ticks,
    pub size: usize,
    /// The size of each child's branch.
    pub child_size: usize,
}

const LEAF: Step = Step { time: 0, size: 1, child_size: 0 };

pub(crate) struct Capacity {
    alike: Alike,
    /// For branches of at most 0, 1, 2 and more levels, as far as that can matter.
    shallow: Vec<Vec<Step>>,
    deep: Vec<Step>,
}

impl Capacity {
    /// Covers branches of up to `most` nodes.
    pub fn new(alike: Alike, most: usize) -> Capacity {
        // One child is never better than two, so no best branch is deeper than a binary tree.
        let count = alike.depth.map_or(0, |depth| 1 + depth.min(most.ilog2() as usize));
        let shallow =
            std::iter::successors(Some(vec![LEAF]), |below| Some(steps(alike, Some(below), most)));
        Capacity { alike, shallow: shallow.take(count).collect(), deep: steps(alike, None, most) }
    }

    /// The steps of a branch whose top is that many links from the head, in rising order.
    #[inline]
    pub fn steps(&self, depth: usize) -> &[Step] {
        let Some(levels) = self.alike.depth.map(|limit| limit - depth) else { return &self.deep };
        match self.shallow.get(levels) {
            Some(steps) => steps,
            None if self.alike.fanout == 1 => &self.deep[..self.deep.len().min(levels + 1)],
            None => &self.deep,
        }
    }

    /// The quickest branch there that holds `size` nodes, unless the limits have no room for it.
    #[inline]
    pub fn step_for(&self, size: usize, depth: usize) -> Option<Step> {
        let steps = self.steps(depth);
        steps.get(steps.partition_point(|step| step.size < size)).copied()
    }

    /// The least round time of that many nodes.
    pub fn time_for(&self, size: usize) -> Option<Ticks> {
        Some(self.step_for(size, 0)?.time)
    }

    /// Lists the quickest branch of `size` nodes, whose `top` is at that depth. A branch that is too small
    /// to have a child beside its standby is listed as leaves.
    pub fn list_branch(
        &self,
        top: Member,
        size: usize,
        depth: usize,
        members: &mut Vec<Member>,
    ) -> Option<()> {
        let cost = self.alike.relay_cost;
        let mut waiting = vec![(top, size, depth)];
        while let Some((top, size, depth)) = waiting.pop() {
            if size <= cost.slots {
                members.extend(std::iter::repeat_n(top, if depth == 0 { 1 } else { size }));
                continue;
            }

            let child = Member { parent: members.len(), ..top };
            top.list_as_relay(cost, members);
            let below = size - cost.slots;
            let child_size = self.step_for(size, depth)?.child_size.max(1);
            let sizes = (0..below).step_by(child_size).map(|first| child_size.min(below - first));
            waiting.extend(sizes.rev().map(|size| (child, size, depth + 1)));
        }
        Some(())
    }
}

/// Lists a branch's steps in order of time, from each fan-out and each step of a child. A child's steps
/// are those in `below` under a depth limit, and otherwise the very steps that are being listed.
fn steps(alike: Alike, below: Option<&[Step]>, most: usize) -> Vec<Step> {
    let mut steps = vec![LEAF];
    let mut waiting = BinaryHeap::new();
    let candidate = |fanout: usize, child: usize, children: &[Step]| {
        let cost = if child == 0 { ChildCost::PLAIN } else { alike.relay_cost };
        let time =
            children.get(child)?.time + alike.level + alike.send * (fanout * cost.sends) as Ticks;
        (fanout * cost.slots <= alike.fanout).then_some(Reverse((time, child, fanout)))
    };

    let least_leaves = alike.least_children.min(alike.fanout).min(most - 1).max(1);
    let most_relays = (alike.fanout / alike.relay_cost.slots).min(most / (least_leaves + 1));
    let least_relays = (alike.least_children / UPPER_CHILDREN_SHARE).min(most_relays).max(1);
    waiting.extend(candidate(least_leaves, 0, &steps));

    while steps[steps.len() - 1].size < most
        && let Some(Reverse((time, child, fanout))) = waiting.pop()
    {
        let child_size = below.unwrap_or(&steps)[child].size;
        let size = alike.relay_cost.slots + fanout * child_size;
        if size > steps[steps.len() - 1].size {
            steps.push(Step { time, size, child_size });
        }

        let children = below.unwrap_or(&steps);
        waiting.extend(candidate(fanout, child + 1, children));
        if child == 0 {
            waiting.extend(candidate(fanout + 1, 0, children));
        }
        // The smaller fan-outs were passed over for leaves, but may still have relays below them.
        if (fanout, child) == (least_leaves, 0) {
            let passed_over = least_relays..least_leaves;
            waiting.extend(passed_over.filter_map(|fanout| candidate(fanout, 1, children)));
        }
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_known_optima() {
        for (size, level, send, time) in [
            (8, 6, 4, 32),
            (1024, 0, 1, 18),
            (1000, 250, 7, 941),
            (1001, 320, 20, 1540),
            (100_001, 320, 20, 2580),
        ] {
            let alike = Alike::plain(level, send, usize::MAX, None);
            assert_eq!(Capacity::new(alike, size).time_for(size), Some(time));
        }
    }
}
