//! Every tree of a small network in which each relay could have a standby.
//!
//! Nodes choose their children from the head down, so a route's time is final as soon as it is made.

use crate::model::{NodeId, Parents, Plan, Time, set_bits};
use crate::solve::effort::Effort;
use crate::solve::search::problem::{Limits, arc_time};
use crate::solve::unlimited::Unlimited;

/// Takes a tree, and gives the time that a later tree must not pass, once there is one.
type Offer<'a, 'n> = &'a mut dyn FnMut(Plan<'n>) -> Option<Time>;

/// A set of nodes, by their positions among those of the plan.
type Set = u32;

#[derive(Clone, Copy)]
struct Placed {
    node: usize,
    time: Time,
    depth: usize,
    /// The siblings that have not taken children of their own.
    siblings: Set,
}

/// Offers the trees, and says whether it got through them all. Each offer gives a new `ceiling`, and
/// trees whose round takes longer are passed over. There must be at most 32 nodes.
pub(crate) fn offer_all<'n>(
    unlimited: &Unlimited<'n>,
    limits: &Limits,
    ceiling: Option<Time>,
    effort: &mut Effort,
    offer: Offer<'_, 'n>,
) -> bool {
    let plan = &unlimited.plan;
    let network = plan.network();
    let ids: Vec<_> = network.node_ids().filter(|&node| plan.includes(node)).collect();
    let links_from = |&from: &NodeId| {
        let linked = (0..ids.len()).filter(|&to| network.graph().has_link(from, ids[to]));
        linked.fold(0, |set, to| set | 1 << to)
    };
    let links = ids.iter().map(links_from).collect();
    let parents = Parents::new(network.node_count(), plan.head_id());
    let mut trees = Trees { plan, limits, ids: &ids, links, head: 0, parents, ceiling, offer };

    for (node, &id) in
        ids.iter().enumerate().filter(|&(_, &id)| unlimited.any_head || id == plan.head_id())
    {
        trees.head = id;
        trees.parents.set(id, id);
        let others = Set::MAX >> (32 - ids.len()) & !(1 << node);
        trees.complete(&[Placed { node, time: Time::ZERO, depth: 0, siblings: 0 }], others, effort);
    }
    !effort.is_spent()
}

struct Trees<'a, 'o, 'n> {
    plan: &'a Plan<'n>,
    limits: &'a Limits<'a>,
    ids: &'a [NodeId],
    /// The nodes that each node links to.
    links: Vec<Set>,
    head: NodeId,
    parents: Parents,
    ceiling: Option<Time>,
    offer: Offer<'o, 'n>,
}

impl Trees<'_, '_, '_> {
    /// The `open` nodes have not chosen their children yet. This recurses once for each node.
    fn complete(&mut self, open: &[Placed], unplaced: Set, effort: &mut Effort) {
        if unplaced == 0 {
            effort.spend(40 * self.ids.len());
            let plan = Plan::of_parents(self.plan.network(), self.head, self.parents.clone());
            self.ceiling = (self.offer)(plan);
            return;
        }

        let Some((&parent, rest)) = open.split_first() else { return };
        let is_deepest = self.limits.depth() == Some(parent.depth);
        let linked = if is_deepest { 0 } else { self.links[parent.node] & unplaced };
        let families =
            std::iter::successors(Some(linked), |&family| Some(family.checked_sub(1)? & linked));
        for family in families {
            effort.spend(2 * self.ids.len());
            if effort.is_spent() {
                return;
            }
            if let Some(open) = self.place(parent, family, rest) {
                self.complete(&open, unplaced & !family, effort);
            }
        }
    }

    /// Hangs the `family` under `parent`, and gives the nodes that are open then. `None` if that is
    /// too slow or breaks a limit, or if no sibling of the parent could serve the family.
    fn place(&mut self, parent: Placed, family: Set, rest: &[Placed]) -> Option<Vec<Placed>> {
        let network = self.plan.network();
        let count = family.count_ones() as usize;
        let members = |set: Set| set_bits(set.into()).map(|node| node as usize);
        let can_serve = |node: usize| {
            family & !self.links[node] == 0 && count <= self.limits.of(self.ids[node])
        };
        let needs_standby = family != 0 && parent.depth > 0;
        if !can_serve(parent.node) || (needs_standby && !members(parent.siblings).any(can_serve)) {
            return None;
        }

        let mut open = rest.to_vec();
        for other in &mut open {
            other.siblings &= !(Set::from(needs_standby) << parent.node);
        }

        let departure = parent.time + network.send_time(self.ids[parent.node]).times(count);
        for node in members(family) {
            let time = departure + arc_time(network, self.ids[parent.node], self.ids[node]);
            if self.ceiling.is_some_and(|ceiling| time > ceiling) {
                return None;
            }
            self.parents.set(self.ids[node], self.ids[parent.node]);
            open.push(Placed {
                node,
                time,
                depth: parent.depth + 1,
                siblings: family & !(1 << node),
            });
        }
        Some(open)
    }
}
