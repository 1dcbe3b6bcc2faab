//! The moves of the local search. A move only lists changes of parent, and they need not leave a plan.
//!
//! A gain, here and in the other parts of the search, is how much longer a round of `benches/limits.rs`
//! gets when that part is taken out.

use crate::solve::search::problem::{Change, Node, Tree};

/// Each move gives `node` a new parent. Unless the move says otherwise, a node keeps its children.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    /// The node goes under `parent`.
    Relocate { node: Node, parent: Node },
    /// The node takes the slot of `displaced`, which goes under `refuge`. This gains up to 5%.
    Evict { node: Node, displaced: Node, refuge: Node },
    /// The node and `other` trade both parents and children. This gains up to 2%.
    Swap { node: Node, other: Node },
    /// The node takes the slot of its ancestor `top`, and the path between them is reversed, as 2-opt
    /// does a tour. To make room, the node may hand a `spare` child to `top`. This gains 9% on a chain.
    Reverse { node: Node, top: Node, spare: Option<Node> },
}

impl Move {
    /// Replaces `changes` with this move's.
    #[inline]
    pub fn list_changes(self, tree: &Tree, changes: &mut Vec<Change>) {
        changes.clear();
        let parents = &tree.parents;
        let mut hang = |node: Node, parent: Node| changes.push(Change { node, parent });
        match self {
            Move::Relocate { node, parent } => hang(node, parent),
            Move::Evict { node, displaced, refuge } => {
                hang(node, parents[displaced]);
                hang(displaced, refuge);
            }
            Move::Swap { node, other } => {
                for [one, partner] in [[node, other], [other, node]] {
                    hang(one, if parents[partner] == one { partner } else { parents[partner] });
                    for &child in tree.children[partner].iter().filter(|&&child| child != one) {
                        hang(child, one);
                    }
                }
            }
            Move::Reverse { node, top, spare } => {
                hang(node, parents[top]);
                if let Some(spare) = spare {
                    hang(spare, top);
                }
                for below in tree.upwards(node).take_while(|&step| step != top) {
                    hang(parents[below], below);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The parents of 0 to 5 after the move, in this tree under the root 6:
    ///
    /// ```text
    /// 0 ─┬─ 1 ── 2 ── 3
    ///    └─ 4 ── 5
    /// ```
    fn after(step: Move) -> Vec<Node> {
        let mut tree = Tree::new(vec![6, 0, 1, 2, 0, 4, 6]);
        let mut changes = Vec::new();
        step.list_changes(&tree, &mut changes);
        for Change { node, parent } in changes {
            tree.set_parent(node, parent);
        }
        tree.parents[..6].to_vec()
    }

    #[test]
    fn evict_moves_two_branches() {
        assert_eq!(after(Move::Evict { node: 2, displaced: 4, refuge: 1 }), [6, 0, 0, 2, 1, 4]);
    }

    #[test]
    fn swap_trades_the_places_of_two_nodes_even_if_they_are_parent_and_child() {
        assert_eq!(after(Move::Swap { node: 2, other: 4 }), [6, 0, 0, 4, 1, 2]);
        assert_eq!(after(Move::Swap { node: 1, other: 0 }), [1, 6, 0, 2, 1, 4]);
    }

    #[test]
    fn reverse_turns_a_path_over() {
        assert_eq!(after(Move::Reverse { node: 3, top: 1, spare: None }), [6, 2, 3, 0, 0, 4]);
        assert_eq!(after(Move::Reverse { node: 2, top: 1, spare: Some(3) }), [6, 2, 0, 1, 0, 4]);
    }
}
