//! A tree whose nodes can change parent in O(1).

use smallvec::SmallVec;

use super::walk::{parents_first, sum_downwards};
use super::{Node, Problem, Ticks};

/// A node's new parent.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub node: Node,
    pub parent: Node,
}

#[derive(Clone)]
pub(crate) struct Tree {
    /// The root is its own parent.
    pub parents: Vec<Node>,
    /// Most lists are short, and an allocation for each would slow a large tree.
    pub children: Vec<SmallVec<[Node; 4]>>,
    /// Where each node stands among its parent's children.
    positions: Vec<u32>,
}

impl Tree {
    pub fn new(parents: Vec<Node>) -> Tree {
        let mut children = vec![SmallVec::new(); parents.len()];
        let mut positions = vec![0; parents.len()];
        for (node, &parent) in parents.iter().enumerate().filter(|&(node, &parent)| node != parent)
        {
            positions[node] = children[parent].len() as u32;
            children[parent].push(node);
        }
        Tree { parents, children, positions }
    }

    #[inline]
    pub fn set_parent(&mut self, node: Node, parent: Node) {
        let siblings = &mut self.children[std::mem::replace(&mut self.parents[node], parent)];
        let position = self.positions[node];
        self.positions[siblings[siblings.len() - 1]] = position;
        siblings.swap_remove(position as usize);
        self.positions[node] = self.children[parent].len() as u32;
        self.children[parent].push(node);
    }

    #[inline]
    pub fn has_room(&self, problem: &Problem, node: Node) -> bool {
        problem.may_hang(node, self.children[node].len())
    }

    pub fn is_overloaded(&self, problem: &Problem, node: Node) -> bool {
        !problem.may_have(node, self.children[node].len())
    }

    /// `None` for the root.
    #[inline]
    pub fn parent(&self, node: Node) -> Option<Node> {
        Some(self.parents[node]).filter(|&parent| parent != node)
    }

    /// The node, its parent, and so on up to the root.
    #[inline]
    pub fn upwards(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// Every node, each after its parent.
    pub fn top_down(&self) -> Vec<Node> {
        parents_first(self.parents.len(), |node| self.parent(node))
    }

    /// The weight of each node's arc from its parent. `None` if one of those does not exist.
    pub fn weights(&self, problem: &Problem) -> Option<Vec<Ticks>> {
        let mut weights = vec![0; problem.size()];
        // Parents are taken in the order in which their arcs are stored, which spares cache misses.
        for (parent, children) in self.children.iter().enumerate() {
            for &child in children {
                weights[child] = problem.weight(parent, child)?;
            }
        }
        Some(weights)
    }

    /// When each node is reached.
    pub fn times(&self, problem: &Problem) -> Option<Vec<Ticks>> {
        let mut steps = self.weights(problem)?;
        for (parent, family) in self.children.iter().enumerate() {
            let sending = problem.sending(parent, family.len());
            for &child in family {
                steps[child] += sending;
            }
        }
        Some(sum_downwards(steps, |node| self.parent(node)))
    }

    fn is_within_limits(&self, problem: &Problem) -> bool {
        let is_shallow = || {
            let counts = sum_downwards(vec![1; problem.size()], |node| self.parent(node));
            counts.into_iter().all(|with_root| problem.may_reach(with_root - 1))
        };
        !(0..problem.size()).any(|node| self.is_overloaded(problem, node))
            && (problem.depth_limit.is_none() || is_shallow())
    }
}

/// A plan within the limits.
#[derive(Clone)]
pub(crate) struct FeasibleTree {
    pub parents: Vec<Node>,
    pub ticks: Ticks,
}

impl FeasibleTree {
    /// `None` if the tree breaks a limit, or uses an arc that does not exist.
    pub fn measure(problem: &Problem, tree: Tree) -> Option<FeasibleTree> {
        if !tree.is_within_limits(problem) {
            return None;
        }
        let ticks = tree.times(problem)?.into_iter().max()?;
        Some(FeasibleTree { parents: tree.parents, ticks })
    }

    /// The quickest of those that there are; of several, the first.
    pub fn quickest(trees: impl IntoIterator<Item = Option<FeasibleTree>>) -> Option<FeasibleTree> {
        trees.into_iter().flatten().min_by_key(|tree| tree.ticks)
    }

    /// How many nodes other than the head have children.
    pub fn relay_count(&self) -> usize {
        relay_count(&self.parents)
    }
}

/// The root and the head are parents too, but not relays.
pub(crate) fn relay_count(parents: &[Node]) -> usize {
    let mut is_parent = vec![false; parents.len()];
    for &parent in parents {
        is_parent[parent] = true;
    }
    is_parent.iter().filter(|&&is_parent| is_parent).count().saturating_sub(2)
}
