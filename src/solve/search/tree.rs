//! A tree whose nodes can change parent in O(1).

use smallvec::SmallVec;

use super::problem::{Node, Problem, Ticks};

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

    /// The node, its parent, and so on up to the root.
    #[inline]
    pub fn upwards(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |&node| {
            Some(self.parents[node]).filter(|&parent| parent != node)
        })
    }

    /// Every node, each after its parent.
    pub fn top_down(&self) -> Vec<Node> {
        let mut order = vec![self.parents.len() - 1];
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            order.extend(&self.children[node]);
            next += 1;
        }
        order
    }

    /// When each node is reached. `None` if the tree uses an arc that does not exist.
    pub fn times(&self, problem: &Problem) -> Option<Vec<Ticks>> {
        let mut times = vec![0; problem.size()];
        // Parents are taken in the order in which their arcs are stored, which spares cache misses.
        for (parent, children) in self.children.iter().enumerate() {
            for &child in children {
                times[child] = problem.weight(parent, child)?;
            }
        }
        for node in self.top_down().into_iter().skip(1) {
            times[node] += times[self.parents[node]];
        }
        Some(times)
    }

    fn is_within_limits(&self, problem: &Problem) -> bool {
        let (mut level, mut nodes) = (0, vec![problem.root]);
        while problem.depth_limit.is_some() && problem.may_reach(level) && !nodes.is_empty() {
            (level, nodes) =
                (level + 1, nodes.iter().flat_map(|&node| &self.children[node]).copied().collect());
        }
        (problem.depth_limit.is_none() || nodes.is_empty())
            && !(0..problem.size()).any(|node| self.is_overloaded(problem, node))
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
        let ticks =
            tree.is_within_limits(problem).then(|| tree.times(problem))??.into_iter().max()?;
        Some(FeasibleTree { parents: tree.parents, ticks })
    }

    /// How many nodes other than the head have children.
    pub fn relay_count(&self) -> usize {
        relay_count(&self.parents)
    }
}

/// The root and the head are parents too, but not relays.
pub(crate) fn relay_count(parents: &[Node]) -> usize {
    let mut is_parent = vec![false; parents.len()];
    parents
        .iter()
        .filter(|&&parent| !std::mem::replace(&mut is_parent[parent], true))
        .count()
        .saturating_sub(2)
}
