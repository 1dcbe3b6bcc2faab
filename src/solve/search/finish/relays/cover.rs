//! Choosing the relays as a covering problem, for networks with no limits and no send times.
//!
//! Given a set of relays, each node can take its quickest route through them. The set *covers* a node
//! if that route meets the deadline. The search drops a few relays at random, covers again greedily,
//! prunes what is then needless, and keeps the result unless it is larger.

use itertools::Itertools;

use crate::solve::effort::Effort;
use crate::solve::search::problem::{FeasibleTree, NEVER, Node, Problem, Ticks, Tree};
use crate::solve::search::tuning::{MOST_NODES_TO_COVER, MOST_RELAYS_DROPPED};
use crate::support::Random;

pub(super) struct Cover<'a> {
    problem: &'a Problem,
    deadline: Ticks,
    /// The routes through the relays last tried. A node that they do not cover is at `NEVER`.
    times: Vec<Ticks>,
    parents: Vec<Node>,
}

impl<'a> Cover<'a> {
    pub fn suits(problem: &Problem) -> bool {
        let has_ideal_arc =
            |node: Node| problem.weight(problem.unlimited[node].other, node).is_some();
        problem.size() <= MOST_NODES_TO_COVER
            && (0..problem.root).all(has_ideal_arc)
            && problem.depth_limit.is_none()
            && !problem.has_send_times()
            && !problem.has_fanouts()
    }

    pub fn new(problem: &'a Problem, deadline: Ticks) -> Cover<'a> {
        Cover {
            problem,
            deadline,
            times: vec![NEVER; problem.size()],
            parents: vec![problem.root; problem.size()],
        }
    }

    /// Finds the routes through `relays` by Dijkstra's method, and says whether they cover every node.
    pub fn covers(&mut self, relays: &[Node], effort: &mut Effort) -> bool {
        let head = self.problem.likely_head;
        let mut covered = 1;
        self.times.fill(NEVER);
        self.times[head] = 0;
        let mut waiting = [&[head], relays].concat();
        effort.spend(16 + self.times.len() / 8 + relays.len() * relays.len() / 2);

        while let Some(next) = (0..waiting.len()).min_by_key(|&index| self.times[waiting[index]]) {
            let relay = waiting.swap_remove(next);
            let Some(left) = self.deadline.checked_sub(self.times[relay]) else { break };
            for arc in self.problem.outgoing(relay).iter().take_while(|arc| arc.weight <= left) {
                let time = self.times[relay] + arc.weight;
                if time < self.times[arc.other] {
                    covered += usize::from(self.times[arc.other] == NEVER);
                    self.times[arc.other] = time;
                    self.parents[arc.other] = relay;
                }
                effort.spend(1);
            }
        }
        covered == self.problem.root
    }

    /// The tree of the routes last found, which must cover every node, if it is within the limits
    /// and meets the deadline with its sending.
    pub fn tree(&self) -> Option<FeasibleTree> {
        let tree = FeasibleTree::measure(self.problem, Tree::new(self.parents.clone()));
        tree.filter(|tree| tree.ticks <= self.deadline)
    }

    pub fn search(
        mut self,
        start: &FeasibleTree,
        effort: &mut Effort,
        random: &mut Random,
    ) -> Option<FeasibleTree> {
        let is_relay = |&node: &Node| node != self.problem.root && node != self.problem.likely_head;
        let mut best =
            start.parents.iter().copied().filter(is_relay).sorted().dedup().collect_vec();
        self.prune(&mut best, effort, random);

        while best.len() > 1 && !effort.is_spent() {
            let mut relays = best.clone();
            for _ in 0..(1 + random.below(MOST_RELAYS_DROPPED)).min(relays.len() as u32) {
                relays.swap_remove(random.below(relays.len() as u32) as usize);
            }
            while !self.covers(&relays, effort) {
                self.add_relay(&mut relays, effort, random);
            }
            self.prune(&mut relays, effort, random);
            if relays.len() <= best.len() {
                best = relays;
            }
        }

        self.covers(&best, effort);
        self.tree()
    }

    /// Adds the node that covers the most others, or else the ideal route to one that is not covered.
    fn add_relay(&self, relays: &mut Vec<Node>, effort: &mut Effort, random: &mut Random) {
        let problem = self.problem;
        let uncovered: Vec<_> =
            (0..problem.root).filter(|&node| self.times[node] == NEVER).collect();
        let gain = |relay: Node| {
            let left = self.deadline.checked_sub(self.times[relay])?;
            let is_in_time =
                |&&node: &&Node| problem.weight(relay, node).is_some_and(|weight| weight <= left);
            Some(uncovered.iter().filter(is_in_time).count()).filter(|&count| count > 0)
        };
        effort.spend(problem.root * (1 + uncovered.len()));
        // Leaving some candidates out keeps the search from choosing what it has just dropped.
        let candidates =
            (0..problem.root).filter_map(|relay| Some((gain(relay)?, random.next(), relay)));
        if let Some((_, _, relay)) = candidates.filter(|&(_, luck, _)| luck % 4 != 0).max() {
            relays.push(relay);
            return;
        }

        let mut node = random.pick(&uncovered).unwrap_or(problem.likely_head);
        while ![problem.likely_head, problem.root].contains(&problem.unlimited[node].other) {
            node = problem.unlimited[node].other;
            if !relays.contains(&node) {
                relays.push(node);
            }
        }
    }

    /// Drops the relays that are needless, trying them in a random order.
    fn prune(&mut self, relays: &mut Vec<Node>, effort: &mut Effort, random: &mut Random) {
        for untried in (1..=relays.len()).rev() {
            if effort.is_spent() {
                return;
            }
            relays.swap(random.below(untried as u32) as usize, untried - 1);
            let relay = relays.swap_remove(untried - 1);
            if !self.covers(relays, effort) {
                relays.push(relay);
            }
        }
    }
}
