//! Shortest routes of at most D links, by Bellman and Ford's method. Fan-outs and sending are
//! ignored, but for the sending in a star.
//!
//! The longest of them is a lower bound. They need not form a tree, as a relay's own best route may
//! have too many links to serve its children. Giving each node the shortest route that every one of
//! its children allows does form a tree, and for D of 1, or 2 with no send times, that tree meets
//! the bound. The other bounds are up to 8% lower.

use crate::solve::effort::{Effort, Stop};
use crate::solve::search::problem::{FeasibleTree, NEVER, Node, Problem, Ticks, Tree};
use crate::solve::search::tuning::{FAR_NODES_TRIED, HOPS_STEPS};

/// What the routes from every possible head show.
pub(crate) struct HopLimited {
    /// 0 if there was no time to try every head, and `NEVER` if none reaches every node.
    pub bound: Ticks,
    /// The best tree made of such routes that is within all the limits.
    pub tree: Option<FeasibleTree>,
}

pub(crate) fn from_any_head(problem: &Problem, depth: usize, stop: Stop) -> HopLimited {
    let deepest_exact = if problem.has_send_times() { 1 } else { 2 };
    let is_exact = depth <= deepest_exact && !problem.has_fanouts();
    let mut effort = stop.after(if is_exact { u64::MAX } else { HOPS_STEPS });

    let mut found = HopLimited { bound: NEVER, tree: None };
    let mut far_nodes = Vec::new();
    let others = problem.heads().filter(|&head| head != problem.likely_head);
    for head in [problem.likely_head].into_iter().chain(others) {
        let is_ruled_out =
            |&node: &Node| within_two_links(problem, head, node, depth, &mut effort) >= found.bound;
        if depth <= 2
            && far_nodes.iter().rev().take(FAR_NODES_TRIED).any(is_ruled_out)
            && !effort.is_spent()
        {
            continue;
        }

        // Two passes from the first head are the quickest way to a first plan.
        let is_first = is_exact && head == problem.likely_head;
        let effort = if is_first { &mut Stop::NEVER.after(u64::MAX) } else { &mut effort };
        let to_beat = found.tree.as_ref().map_or(NEVER, |tree| tree.ticks);
        let Some(routes) = Routes::from(problem, head, depth, to_beat, effort) else {
            return HopLimited { bound: 0, ..found };
        };

        let sending = problem.sending(head, if depth == 1 { problem.root - 1 } else { 1 });
        let (ticks, last) =
            (0..problem.root).map(|node| (routes.time_of(node), node)).max().unwrap_or_default();
        let ticks = ticks.saturating_add(sending);
        far_nodes.push(last);
        found.bound = found.bound.min(ticks);
        if ticks < to_beat {
            let tree = FeasibleTree::measure(problem, routes.tree(problem));
            found.tree = FeasibleTree::quickest([found.tree, tree]);
        }
    }
    found
}

fn within_two_links(
    problem: &Problem,
    head: Node,
    node: Node,
    depth: usize,
    effort: &mut Effort,
) -> Ticks {
    let direct = if head == node { Some(0) } else { problem.weight(head, node) };
    let through = |relay: Node| Some(problem.weight(head, relay)? + problem.weight(relay, node)?);
    let relays = if depth == 2 {
        // A relay must be in both lists, so the shorter list is enough.
        std::cmp::min_by_key(problem.outgoing(head).children, problem.parents(node), |list| {
            list.len()
        })
    } else {
        &[]
    };
    effort.spend(relays.len());
    relays.iter().filter_map(|&relay| through(relay as Node)).chain(direct).min().unwrap_or(NEVER)
}

/// A route that is quicker than any to its node with fewer links.
#[derive(Clone, Copy)]
struct Label {
    node: Node,
    time: Ticks,
    /// The label of the route without its last link. The head's label points to itself.
    previous: usize,
}

struct Routes {
    /// In the order of their numbers of links.
    labels: Vec<Label>,
    /// Each node's last and quickest label.
    last: Vec<Option<usize>>,
}

impl Routes {
    /// Finds the routes from the head that take less than `to_beat`. `None` if the effort runs out.
    fn from(
        problem: &Problem,
        head: Node,
        depth: usize,
        to_beat: Ticks,
        effort: &mut Effort,
    ) -> Option<Routes> {
        let mut routes = Routes {
            labels: vec![Label { node: head, time: 0, previous: 0 }],
            last: vec![None; problem.size()],
        };
        let mut times = vec![NEVER; problem.size()];
        routes.last[head] = Some(0);
        times[head] = 0;
        effort.spend(problem.size());

        let mut level = 0..1;
        for _ in 0..depth {
            for previous in level.clone() {
                let Label { node: parent, time, .. } = routes.labels[previous];
                effort.spend(8 + problem.outgoing(parent).len());
                if effort.is_spent() {
                    return None;
                }
                for arc in
                    problem.outgoing(parent).iter().take_while(|arc| time + arc.weight < to_beat)
                {
                    if time + arc.weight < times[arc.other] {
                        times[arc.other] = time + arc.weight;
                        let label = Label { node: arc.other, time: time + arc.weight, previous };
                        routes.set(label, level.end);
                    }
                }
            }
            level = level.end..routes.labels.len();
        }
        Some(routes)
    }

    /// Replaces the node's label among those from `first_of_level` on, or adds one.
    fn set(&mut self, label: Label, first_of_level: usize) {
        match self.last[label.node].filter(|&last| last >= first_of_level) {
            Some(last) => self.labels[last] = label,
            None => {
                self.last[label.node] = Some(self.labels.len());
                self.labels.push(label);
            }
        }
    }

    fn time_of(&self, node: Node) -> Ticks {
        self.last[node].map_or(NEVER, |last| self.labels[last].time)
    }

    /// Every node must have a route.
    fn tree(self, problem: &Problem) -> Tree {
        let mut chosen = self.last;
        let mut parents = vec![problem.root; problem.size()];
        for (index, label) in self.labels.iter().enumerate().skip(1).rev() {
            if chosen[label.node] == Some(index) {
                let parent = self.labels[label.previous].node;
                parents[label.node] = parent;
                chosen[parent] = chosen[parent].min(Some(label.previous));
            }
        }
        Tree::new(parents)
    }
}
