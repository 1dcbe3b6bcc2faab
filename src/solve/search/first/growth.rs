//! Growing a tree by always attaching the node that a free slot reaches soonest. A node is overloaded
//! only when no free slot reaches any. The tree keeps to the depth limit. A child is taken to wait only for
//! the siblings before it.
//!
//! This may overrun a time limit, so it takes offers in batches and overlaps their cache misses.

use crate::model::{NodeId, Time};
use crate::solve::routes::node_bits::NodeBits;
use crate::solve::routes::radix_heap::{Entry, RadixHeap};
use crate::solve::search::problem::{NEVER, Node, Problem, Ticks};
use crate::support::{Buffer, prefetch};

/// A node that is in the tree.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Placed {
    time: Ticks,
    parent: NodeId,
    level: u32,
    children: u32,
    /// The position of the arc that it is offering.
    offered: u32,
}

struct Growth<'p> {
    problem: &'p Problem,
    usual_fanout: u32,
    nodes: Buffer<Placed>,
    is_placed: NodeBits,
    unplaced: usize,
    /// Least first: how far the offer overloads its parent, and then the time of arrival.
    offers: RadixHeap,
}

/// Each node's parent and when it is reached, which is `NEVER` if it is not. A node with more children
/// than the `usual_fanout` counts as overloaded too.
pub(super) fn grow(problem: &Problem, usual_fanout: u32) -> (Vec<Node>, Vec<Ticks>) {
    const GROUP: usize = 32;
    let size = problem.size();
    let mut growth = Growth {
        problem,
        usual_fanout,
        nodes: Buffer::zeroed(size),
        is_placed: NodeBits::new(size),
        unplaced: size,
        offers: RadixHeap::default(),
    };
    growth.place(problem.root, problem.root, 0, 0);
    growth.place(problem.likely_head, problem.root, 0, 1);
    growth.offer(problem.likely_head);
    growth.offer(problem.root);

    let mut batch = Vec::new();
    while growth.unplaced > 0 {
        growth.offers.take_batch(&mut batch);
        if batch.is_empty() {
            break;
        }
        for group in batch.chunks(GROUP) {
            growth.prefetch(group);
            for &offer in group {
                while let Some(latecomer) = growth.offers.pop_before(offer) {
                    growth.accept(latecomer);
                }
                growth.accept(offer);
            }
        }
    }

    let outcome = |(node, placed): (Node, &Placed)| {
        if growth.is_placed.contains(node as NodeId) {
            (placed.parent as Node, placed.time)
        } else {
            (node, NEVER)
        }
    };
    growth.nodes.iter().enumerate().map(outcome).unzip()
}

impl Growth<'_> {
    fn place(&mut self, node: Node, parent: Node, time: Ticks, level: u32) {
        self.is_placed.insert(node as NodeId);
        self.nodes[node] =
            Placed { time, parent: parent as NodeId, level, children: 0, offered: 0 };
        self.unplaced -= 1;
    }

    fn offered_child(&self, parent: Node) -> Node {
        self.problem.outgoing(parent).children[self.nodes[parent].offered as usize] as Node
    }

    fn accept(&mut self, offer: Entry) {
        if self.unplaced == 0 {
            return;
        }
        let parent = offer.node() as Node;
        let child = self.offered_child(parent);
        if !self.is_placed.contains(child as NodeId) {
            let time = offer.time().billionths() as Ticks;
            let level = self.nodes[parent].level + 1;
            self.place(child, parent, time, level);
            self.nodes[parent].children += 1;
            self.offer(child);
        }
        self.offer(parent);
    }

    /// Queues the lightest arc from `parent` to a node that is not placed yet.
    fn offer(&mut self, parent: Node) {
        let problem = self.problem;
        let placed = &mut self.nodes[parent];
        let arcs = problem.outgoing(parent);
        let mut rest = arcs.children[placed.offered as usize..].iter();
        if problem.may_reach(placed.level + 1)
            && let Some(skipped) = rest.position(|&child| !self.is_placed.contains(child))
            && let Some(arc) = arcs.get(placed.offered as usize + skipped)
        {
            placed.offered += skipped as u32;
            let overload = if parent == problem.root {
                u32::MAX
            } else {
                let fanout = self.usual_fanout.min(problem.limits[parent] as u32);
                (placed.children + 1).saturating_sub(fanout)
            };
            let departure = placed.time + problem.sending(parent, placed.children as usize + 1);
            let key = u128::from(overload) << Ticks::BITS | u128::from(departure + arc.weight);
            self.offers.push(Entry::new(Time::from_billionths(key), parent as NodeId));
        }
    }

    fn prefetch(&self, offers: &[Entry]) {
        let fetch = |node: Node| {
            prefetch(&self.nodes, node);
            prefetch(&self.problem.limits, node);
            self.problem.outgoing(node).prefetch();
        };
        let parents = || offers.iter().map(|offer| offer.node() as Node);
        parents().for_each(fetch);
        let children = parents().map(|parent| self.offered_child(parent));
        children.filter(|&child| !self.is_placed.contains(child as NodeId)).for_each(fetch);
    }
}
