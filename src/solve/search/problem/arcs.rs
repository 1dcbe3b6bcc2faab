//! Every node's arcs, lightest first, in about 12 bytes an arc.

use std::ops::Range;

use super::ticks::{NEVER, Node, Ticks};
use crate::support::{parallel, prefetch};

/// Nodes are kept in blocks of this many, so that threads can build them apart and nothing is copied.
const BLOCK_NODES: usize = 64;
/// A longer list is searched by halving, and not from end to end.
const LONGEST_SCAN: usize = 48;
/// Up to this many nodes, or where one pair in eight is linked, the weights are also kept in a table.
const MOST_TABLE_NODES: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arc {
    pub weight: Ticks,
    pub other: Node,
}

/// Weights in 32 bits each, as long as they all fit.
enum Weights {
    Narrow(Vec<u32>),
    Wide(Vec<Ticks>),
}

impl Weights {
    fn of(weights: Vec<Ticks>) -> Weights {
        if weights.iter().any(|&weight| weight != NEVER && weight >= u32::MAX.into()) {
            return Weights::Wide(weights);
        }
        Weights::Narrow(weights.iter().map(|&weight| weight as u32).collect())
    }

    #[inline]
    fn get(&self, index: usize) -> Option<Ticks> {
        match self {
            Weights::Narrow(weights) => {
                Some(weights[index]).filter(|&weight| weight != u32::MAX).map(Ticks::from)
            }
            Weights::Wide(weights) => Some(weights[index]).filter(|&weight| weight != NEVER),
        }
    }
}

/// One list of nodes for each node of a block.
struct Lists {
    /// Where each list starts, and where the last ends. Kept in place, which spares a cache miss.
    starts: [u32; BLOCK_NODES + 1],
    count: usize,
    nodes: Vec<u32>,
}

impl Lists {
    fn with_capacity(nodes: usize) -> Lists {
        Lists { starts: [0; BLOCK_NODES + 1], count: 0, nodes: Vec::with_capacity(nodes) }
    }

    fn push(&mut self, arcs: &[Arc]) {
        self.nodes.extend(arcs.iter().map(|arc| arc.other as u32));
        self.count += 1;
        self.starts[self.count] = self.nodes.len() as u32;
    }

    #[inline]
    fn range(&self, node: Node) -> Range<usize> {
        let index = node % BLOCK_NODES;
        self.starts[index] as usize..self.starts[index + 1] as usize
    }
}

struct Block {
    children: Lists,
    weights: Weights,
    parents: Lists,
    lookup: Lookup,
}

/// How the arc to a given child is found.
enum Lookup {
    Scan,
    /// The positions of each node's arcs, in the order of their children.
    Sorted(Vec<u32>),
    /// A weight for each node of the block and each child.
    Table(Weights),
}

pub(crate) struct Arcs {
    blocks: Vec<Block>,
    size: usize,
}

impl Arcs {
    /// `list` fills in a node's outgoing and incoming arcs, in order. There are about `count` in all.
    pub fn new(
        size: usize,
        count: usize,
        threads: usize,
        list: impl Fn(Node, &mut Vec<Arc>, &mut Vec<Arc>) + Sync,
    ) -> Arcs {
        let has_table = size <= MOST_TABLE_NODES || 8 * count >= size * size;
        let likely_arcs = (count / size + 2) * BLOCK_NODES;
        let block = |first: Node| {
            let mut children = Lists::with_capacity(likely_arcs);
            let mut parents = Lists::with_capacity(likely_arcs);
            let mut weights = Vec::with_capacity(likely_arcs);
            let mut outgoing = Vec::new();
            let mut incoming = Vec::new();
            for node in (first..size).take(BLOCK_NODES) {
                list(node, &mut outgoing, &mut incoming);
                children.push(&outgoing);
                parents.push(&incoming);
                weights.extend(outgoing.iter().map(|arc| arc.weight));
            }

            children.nodes.shrink_to_fit();
            parents.nodes.shrink_to_fit();
            let lookup = if has_table {
                Lookup::table(&children, &weights, size)
            } else {
                Lookup::lists(&children)
            };
            Block { children, weights: Weights::of(weights), parents, lookup }
        };
        Arcs { blocks: parallel::map(threads, (0..size).step_by(BLOCK_NODES), block), size }
    }

    /// The arcs to the node's possible children, lightest first.
    #[inline]
    pub fn outgoing(&self, node: Node) -> Outgoing<'_> {
        let block = &self.blocks[node / BLOCK_NODES];
        let range = block.children.range(node);
        Outgoing {
            first: range.start,
            children: &block.children.nodes[range],
            weights: &block.weights,
        }
    }

    /// The node's possible parents: the lightest arc first, but the root last.
    #[inline]
    pub fn parents(&self, node: Node) -> &[u32] {
        let parents = &self.blocks[node / BLOCK_NODES].parents;
        &parents.nodes[parents.range(node)]
    }

    #[inline]
    pub fn weight(&self, parent: Node, child: Node) -> Option<Ticks> {
        let block = &self.blocks[parent / BLOCK_NODES];
        let children = &block.children.nodes;
        let range = || block.children.range(parent);
        let position = match &block.lookup {
            Lookup::Table(table) => return table.get(parent % BLOCK_NODES * self.size + child),
            Lookup::Scan => {
                range().start
                    + children[range()].iter().position(|&other| other as Node == child)?
            }
            Lookup::Sorted(positions) => {
                let positions = &positions[range()];
                let child_at = |&at: &u32| children[at as usize] as Node;
                positions[positions.binary_search_by_key(&child, child_at).ok()?] as usize
            }
        };
        block.weights.get(position)
    }
}

impl Lookup {
    fn table(children: &Lists, weights: &[Ticks], size: usize) -> Lookup {
        let mut table = vec![NEVER; children.count * size];
        for (node, row) in table.chunks_mut(size).enumerate() {
            for at in children.range(node) {
                row[children.nodes[at] as usize] = weights[at];
            }
        }
        Lookup::Table(Weights::of(table))
    }

    fn lists(children: &Lists) -> Lookup {
        let ranges = || (0..children.count).map(|node| children.range(node));
        if ranges().all(|range| range.len() <= LONGEST_SCAN) {
            return Lookup::Scan;
        }
        let mut positions: Vec<_> = (0..children.nodes.len() as u32).collect();
        for range in ranges() {
            positions[range].sort_unstable_by_key(|&at| children.nodes[at as usize]);
        }
        Lookup::Sorted(positions)
    }
}

/// One node's outgoing arcs.
#[derive(Clone, Copy)]
pub(crate) struct Outgoing<'a> {
    pub children: &'a [u32],
    weights: &'a Weights,
    first: usize,
}

impl<'a> Outgoing<'a> {
    #[inline]
    pub fn len(self) -> usize {
        self.children.len()
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<Arc> {
        Some(Arc {
            other: *self.children.get(index)? as Node,
            weight: self.weights.get(self.first + index)?,
        })
    }

    #[inline]
    pub fn prefetch(self) {
        prefetch(self.children, 0);
        match self.weights {
            Weights::Narrow(weights) => prefetch(weights, self.first),
            Weights::Wide(weights) => prefetch(weights, self.first),
        }
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Arc> + 'a {
        (0..self.len()).map_while(move |index| self.get(index))
    }
}
