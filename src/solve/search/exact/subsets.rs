//! The exact best plan of a small network, by dynamic programming over sets of nodes.
//!
//! `best(v, k, S)` is the least height of a tree below `v` that covers `S` with at most `k`
//! children. One child takes a part of `S`, and the other `k − 1` the rest. That takes about 3^nodes
//! steps for each slot after a node's first, so a chain needs only nodes² × 2^nodes, as in Held and
//! Karp's method (1962). Under a depth limit that is done for each level, from the deepest up. It works on
//! exact times, and not on ticks. A node with a send time takes the `k` with the least `k·send + best`.

use crate::model::set_bits;
use crate::solve::effort::Effort;
use crate::solve::search::problem::{Node, Problem};
use crate::solve::search::tuning::{MOST_NODES_SOLVED, NODES_ALWAYS_SOLVED, SUBSETS_STEPS};

type Set = usize;
const IMPOSSIBLE: u128 = u128::MAX;

pub(crate) enum Optimum {
    /// The parents in the best plan.
    Found(Vec<Node>),
    NoPlan,
    OutOfEffort,
}

/// How many children a node may have.
#[derive(Clone, Copy)]
enum Slots {
    AtMost(usize),
    /// The node may take every child that it has an arc to, and sends at no cost. Two tables are then
    /// enough, in place of one for each slot.
    Any,
}

impl Slots {
    fn of(problem: &Problem, node: Node, limit: usize) -> Slots {
        let takes_all = limit > 2 && limit >= problem.outgoing(node).len();
        if takes_all && !problem.has_send_times() { Slots::Any } else { Slots::AtMost(limit) }
    }

    fn table_count(self) -> usize {
        match self {
            Slots::AtMost(limit) => limit,
            Slots::Any => 2,
        }
    }

    /// The table for the other children, once one has taken its part of a set in `table`.
    fn table_for_rest(self, table: usize) -> usize {
        match self {
            Slots::AtMost(_) => table.saturating_sub(1),
            Slots::Any => table,
        }
    }
}

fn table_counts(problem: &Problem) -> impl Iterator<Item = usize> {
    (0..problem.root).map(|node| Slots::of(problem, node, problem.limits[node]).table_count())
}

pub(crate) fn is_affordable(problem: &Problem) -> bool {
    let steps = || {
        let size = problem.root as u32;
        let splits: u64 = table_counts(problem).map(|count| count.saturating_sub(1) as u64).sum();
        (splits * 3u64.pow(size - 1) / 2 + (u64::from(size * size) << size) / 4)
            * problem.depth_limit.unwrap_or(1) as u64
    };
    problem.root <= NODES_ALWAYS_SOLVED
        || (problem.root <= MOST_NODES_SOLVED && steps() <= SUBSETS_STEPS)
}

/// The most memory that [`solve`] takes.
pub(crate) fn bytes_to_solve(problem: &Problem) -> usize {
    let heights = problem.root * problem.depth_limit.unwrap_or(1);
    (size_of::<u128>() << (problem.root - 1)) * (table_counts(problem).sum::<usize>() + heights)
}

/// `limits` are the nodes' fan-outs, `weight` is an arc's exact weight, and `send_time` a node's.
pub(crate) fn solve(
    problem: &Problem,
    limits: &[usize],
    weight: impl Fn(Node, Node) -> u128,
    send_time: impl Fn(Node) -> u128,
    effort: &mut Effort,
) -> Optimum {
    let size = problem.root;
    let exact_weight = |from, to| problem.weight(from, to).map_or(IMPOSSIBLE, |_| weight(from, to));
    let weights_from = |from| (0..size).map(|to| exact_weight(from, to)).collect();
    let slots: Vec<_> = (0..size).map(|node| Slots::of(problem, node, limits[node])).collect();
    let mut tables = Tables {
        weights: (0..size).map(weights_from).collect(),
        families: slots.iter().map(|slots| new_tables(slots.table_count(), size)).collect(),
        slots,
        send_times: (0..size).map(send_time).collect(),
        depth_limit: problem.depth_limit,
        heights: Vec::new(),
    };

    for layer in 0..problem.depth_limit.unwrap_or(1) {
        if !tables.add_layer(layer, effort) {
            return Optimum::OutOfEffort;
        }
    }

    let all: Set = (1 << size) - 1;
    let top = tables.heights.len().checked_sub(1);
    let heads = problem.heads().map(|head| (tables.height(top, head, all & !(1 << head)), head));
    let Some((_, head)) = heads.min().filter(|&(height, _)| height != IMPOSSIBLE) else {
        return Optimum::NoPlan;
    };

    let mut parents = vec![problem.root; problem.size()];
    let mut waiting = vec![(top, head, all & !(1 << head))];
    while let Some((layer, node, set)) = waiting.pop() {
        let Some(layer) = layer else { continue };
        for (child, branch) in tables.best_family(layer, node, set) {
            parents[child] = node;
            waiting.push((tables.layer_below(layer), child, branch & !(1 << child)));
        }
    }
    Optimum::Found(parents)
}

fn members(set: Set) -> impl Iterator<Item = Node> {
    set_bits(set as u64).map(|member| member as Node)
}

/// A set that lacks `node`, with the gap closed. A node's tables then take half the room.
fn close_gap(set: Set, node: Node) -> Set {
    let below = (1 << node) - 1;
    set & below | set >> 1 & !below
}

fn open_gap(set: Set, node: Node) -> Set {
    let below = (1 << node) - 1;
    set & below | (set & !below) << 1
}

/// A height for each set of the other nodes, indexed by [`close_gap`].
type Table = Vec<u128>;

fn new_tables(count: usize, size: usize) -> Vec<Table> {
    (0..count).map(|_| vec![0; 1 << (size - 1)]).collect()
}

struct Tables {
    weights: Vec<Vec<u128>>,
    slots: Vec<Slots>,
    send_times: Vec<u128>,
    depth_limit: Option<usize>,
    /// By layer and node. Under a depth limit, layer `d` is for trees of depth `d + 1`.
    heights: Vec<Vec<Table>>,
    /// By node and `k − 1`, for the layer that was filled last.
    families: Vec<Vec<Table>>,
}

impl Tables {
    /// False if the effort ran out.
    fn add_layer(&mut self, layer: usize, effort: &mut Effort) -> bool {
        let size = self.slots.len();
        self.heights.push(self.heights.last().map_or_else(|| new_tables(size, size), Vec::clone));

        // A smaller set has no use for one more level, and a larger one leaves too few nodes above it.
        let sizes = layer + 1..=layer + size - self.depth_limit.unwrap_or(1);
        let all: Set = (1 << size) - 1;
        for set in (1..all).filter(|set| sizes.contains(&(set.count_ones() as usize))) {
            for node in members(all & !set) {
                self.heights[layer][node][close_gap(set, node)] = self.fill(layer, node, set).0;
            }
            effort.spend(size * size);
            if effort.is_spent() {
                return false;
            }
        }
        true
    }

    /// Fills in the node's families for `set` from those for its parts. Gives the least height, and
    /// the table that has it.
    fn fill(&mut self, layer: usize, node: Node, set: Set) -> (u128, usize) {
        let index = close_gap(set, node);
        let size = set.count_ones() as usize;
        let count = self.slots[node].table_count();
        let send_time = self.send_times[node];
        // With no send time, each slot that is used up has taken a node outside the set, so the tables
        // for fewer slots are never read.
        let first_needed = match send_time {
            0 => (count + size).saturating_sub(self.slots.len()).min(size - 1),
            _ => 0,
        };

        let mut height = IMPOSSIBLE;
        let mut best = (IMPOSSIBLE, 0);
        for table in 0..count {
            if table == 0 {
                height = self.best_child(layer, node, set).0;
            } else if (first_needed..size).contains(&table) {
                height = self.best_split(node, table, index).0;
            }
            self.families[node][table][index] = height;
            let with_sending = height.saturating_add(send_time * (table as u128 + 1));
            if with_sending < best.0 || send_time == 0 {
                best = (with_sending, table);
            }
        }
        best
    }

    /// The node's children in its best tree over `set`, each with the nodes of its branch.
    fn best_family(&mut self, layer: usize, node: Node, mut set: Set) -> Vec<(Node, Set)> {
        let mut family = Vec::new();
        let mut table = 0;
        // The parts come in rising order and end with the whole set, so each is filled before it is
        // needed.
        for part in (1..=set).filter(|part| part & !set == 0) {
            table = self.fill(layer, node, part).1;
        }

        while set != 0 {
            let branch = match table {
                0 => set,
                _ => open_gap(self.best_split(node, table, close_gap(set, node)).1, node),
            };
            family.push((self.best_child(layer, node, branch).1, branch));
            set &= !branch;
            table = self.slots[node].table_for_rest(table);
        }
        family
    }

    /// The layer for the children's own trees. `None` if they must be leaves.
    fn layer_below(&self, layer: usize) -> Option<usize> {
        layer.checked_sub(usize::from(self.depth_limit.is_some()))
    }

    fn height(&self, layer: Option<usize>, node: Node, set: Set) -> u128 {
        match layer {
            _ if set == 0 => 0,
            Some(layer) => self.heights[layer][node][close_gap(set, node)],
            None => IMPOSSIBLE,
        }
    }

    /// The member of `set` that best serves the rest, as a child of `node`.
    fn best_child(&self, layer: usize, node: Node, set: Set) -> (u128, Node) {
        let below = |child: Node| self.height(self.layer_below(layer), child, set & !(1 << child));
        let through = |child: Node| (self.weights[node][child].saturating_add(below(child)), child);
        members(set).map(through).min().unwrap_or((IMPOSSIBLE, node))
    }

    /// The best part of `set` to give one child; both are by [`close_gap`]. The order of the children
    /// does not matter, so only the parts that hold the first member of `set` are tried.
    fn best_split(&self, node: Node, table: usize, set: Set) -> (u128, Set) {
        let tables = &self.families[node];
        let (one, others) = (&tables[0], &tables[self.slots[node].table_for_rest(table)]);
        let optional = set & (set - 1);
        let mut best = (one[set], set);
        let mut rest = optional;
        while rest != 0 {
            if others[rest] < best.0 && one[set & !rest] < best.0 {
                best = (one[set & !rest].max(others[rest]), set & !rest);
            }
            rest = (rest - 1) & optional;
        }
        best
    }
}
