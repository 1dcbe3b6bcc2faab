//! Quick proofs that no plan is within the limits.

use std::collections::VecDeque;

use crate::solve::effort::Effort;
use crate::solve::search::problem::{Node, Problem, Tree};

pub(crate) enum Obstacle {
    /// Every route to this node passes through one that may have no children.
    CutOff(Node),
    /// This node alone links the head to this many separate parts of the network.
    Bottleneck(Node, usize),
    /// The `children` can only hang under the `parents`, which have too few slots. If the root is
    /// among the parents, one of the children may be the head.
    TooFewSlots { children: Vec<Node>, parents: Vec<Node> },
    /// Every tree was ruled out.
    Exhausted,
}

/// `tree` is any tree over all the nodes, within the limits or not.
pub(crate) fn find(problem: &Problem, tree: &Tree, effort: &mut Effort) -> Option<Obstacle> {
    bottleneck(problem, tree).or_else(|| too_few_slots(problem, tree.clone(), effort))
}

/// Looks for cut vertices by depth-first search, ignoring the arcs' directions. O(arcs).
pub(crate) fn bottleneck(problem: &Problem, tree: &Tree) -> Option<Obstacle> {
    // A bottleneck has too many children in every tree, so it must have too many in this tree.
    if !(0..problem.root).any(|node| tree.is_overloaded(problem, node)) {
        return None;
    }

    // With a free choice of head the root links everything, and would hide every cut vertex.
    // One of a node's parts may then be the head's side.
    let any_head = problem.heads().len() > 1;
    let start = problem.likely_head;
    let neighbours = |node: Node| {
        let linked = problem.outgoing(node).children.iter().chain(problem.parents(node));
        linked.map(|&other| other as Node).filter(|&other| other != problem.root)
    };

    let mut depths = vec![usize::MAX; problem.size()];
    depths[start] = 0;
    // Each item is a node, its unvisited neighbours, the least depth that is seen from its subtree,
    // and its count of parts.
    let mut stack = vec![(start, neighbours(start), 0, 0)];
    while let Some((node, rest, highest, parts)) = stack.last_mut() {
        if let Some(next) = rest.next() {
            *highest = depths[next].min(*highest);
            if depths[next] == usize::MAX {
                depths[next] = stack.len();
                stack.push((next, neighbours(next), depths[next], 0));
            }
            continue;
        }

        let (node, highest) = (*node, *highest);
        let parts = usize::saturating_sub(*parts, usize::from(any_head && node == start));
        if !problem.may_have(node, parts) {
            return Some(Obstacle::Bottleneck(node, parts));
        }
        stack.pop();
        if let Some((parent, _, parent_highest, parent_parts)) = stack.last_mut() {
            *parent_highest = highest.min(*parent_highest);
            *parent_parts += usize::from(highest >= depths[*parent]);
        }
    }
    None
}

/// Matches nodes to slots, cycles allowed, by augmenting paths. If even that fails, the nodes that
/// the last search met break Hall's condition.
pub(crate) fn too_few_slots(
    problem: &Problem,
    mut matching: Tree,
    effort: &mut Effort,
) -> Option<Obstacle> {
    // For each parent, the last search that reached the parent, and the child that could move there.
    let mut met = vec![(0, 0); problem.size()];
    let mut search = 0;
    for start in 0..problem.size() {
        while matching.is_overloaded(problem, start) {
            search += 1;
            met[start].0 = search;
            let mut full = Vec::new();
            let mut waiting = VecDeque::from([start]);
            let mut free = loop {
                let Some(parent) = waiting.pop_front() else {
                    let children = full.iter().flat_map(|&node: &Node| &matching.children[node]);
                    let children = children.copied().collect();
                    return Some(Obstacle::TooFewSlots { children, parents: full });
                };
                if matching.has_room(problem, parent) {
                    break parent;
                }
                full.push(parent);
                for &child in &matching.children[parent] {
                    effort.spend(problem.parents(child).len());
                    for other in problem.parents(child).iter().map(|&other| other as Node) {
                        if met[other].0 != search {
                            met[other] = (search, child);
                            if matching.has_room(problem, other) {
                                waiting.push_front(other)
                            } else {
                                waiting.push_back(other)
                            }
                        }
                    }
                }
                if effort.is_spent() {
                    return None;
                }
            };

            while free != start {
                let child = met[free].1;
                let vacated = matching.parents[child];
                matching.set_parent(child, free);
                free = vacated;
            }
        }
    }
    None
}
