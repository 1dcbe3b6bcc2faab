//! The best tree that may use a node any number of times, by dynamic programming over time.
//!
//! Each use of a node gains its reward. With `t` left, a node gains its own reward and the best gains
//! of some different children, each with `t` less the sending and its arc's weight left.

use crate::solve::effort::Effort;
use crate::solve::search::problem::{Node, Problem, Ticks};

/// Sums saturate. Rewards are so small that a saturated sum stays above every real one.
pub(super) type Gain = i64;

pub(super) struct RelaxedTrees<'a> {
    problem: &'a Problem,
    /// Each node's arcs, lightest first: the child, and the steps of the grid to it if it is the only one.
    arcs: Vec<Vec<(u32, u32)>>,
    /// For each node, the steps by which 1, 2, 3 and more children delay each other, as far as it may
    /// have so many.
    delays: Vec<Vec<usize>>,
    /// The fewest steps in which each node can be reached.
    earliest: Vec<usize>,
    /// By time left and then by node: the most that a tree from that node can gain.
    gains: Vec<Gain>,
    /// In the same order: how many children the node has in that tree.
    fanouts: Vec<u32>,
    /// For each time left, the most that any node can gain.
    most: Vec<Gain>,
}

impl<'a> RelaxedTrees<'a> {
    /// Covers deadlines up to `last`. `steps` gives a time on the grid; an arc takes at least 1.
    pub fn new(problem: &'a Problem, last: usize, steps: impl Fn(Ticks) -> Ticks) -> Self {
        let arcs_from = |node| {
            let steps_of = |weight| steps(weight + problem.sending(node, 1)).max(1);
            let arcs = problem.outgoing(node).iter();
            let arcs = arcs.take_while(|arc| steps_of(arc.weight) <= last as Ticks);
            arcs.map(|arc| (arc.other as u32, steps_of(arc.weight) as u32)).collect()
        };
        let arcs: Vec<Vec<_>> = (0..problem.root).map(arcs_from).collect();
        let delays_at = |node: Node| {
            let delays = (0..problem.limits[node])
                .map(|others| steps(problem.sending(node, others)) as usize);
            delays.take_while(|&delay| delay <= last).collect()
        };

        let earliest = earliest_times(problem, &arcs, last + 1);
        RelaxedTrees {
            problem,
            arcs,
            delays: (0..problem.root).map(delays_at).collect(),
            earliest,
            gains: vec![0; (last + 1) * problem.root],
            fanouts: vec![0; (last + 1) * problem.root],
            most: vec![0; last + 1],
        }
    }

    /// The first time, up to the last, by which some head's tree gains all the rewards, and that head.
    pub fn first_deadline(
        &mut self,
        rewards: &[Gain],
        effort: &mut Effort,
    ) -> Option<(usize, Node)> {
        let size = self.problem.root;
        let total = rewards.iter().sum();
        let last = self.most.len() - 1;
        let mut children = Vec::new();
        for row in self.gains.chunks_mut(size) {
            row.copy_from_slice(rewards);
        }
        self.fanouts.fill(0);

        for time in 0..=last {
            for (node, &reward) in rewards.iter().enumerate() {
                // No plan reaches this node with more time left.
                let most_left = last.saturating_sub(self.earliest[node]);
                if time > most_left {
                    self.gains[time * size + node] = 0;
                    continue;
                }

                // These children have `time` left if the node sends to one child only. Each further
                // child adds a delay before that time starts.
                let delays = &self.delays[node];
                let most = delays.partition_point(|delay| time + delay <= most_left);
                self.best_children(node, time, most, &mut children, effort);
                let mut sum = reward;
                for ((&(gain, _), delay), fanout) in children.iter().zip(delays).zip(1..) {
                    let cell = (time + delay) * size + node;
                    sum = sum.saturating_add(gain);
                    if sum > self.gains[cell] {
                        self.gains[cell] = sum;
                        self.fanouts[cell] = fanout;
                    }
                }
            }

            let gains = &self.gains[time * size..][..size];
            let before = time.checked_sub(1).map_or(0, |before| self.most[before]);
            self.most[time] = gains.iter().copied().fold(before, Gain::max);
            let head = self.problem.heads().max_by_key(|&head| gains[head])?;
            if gains[head] >= total || time == last {
                return Some((time, head));
            }
            if effort.is_spent() {
                break;
            }
        }
        None
    }

    /// Up to `limit` children that gain the most, best first, each with its gain and the position of its arc.
    #[inline]
    fn best_children(
        &self,
        node: Node,
        time: usize,
        limit: usize,
        best: &mut Vec<(Gain, usize)>,
        effort: &mut Effort,
    ) {
        let size = self.problem.root;
        let mut to_beat = 0;
        let mut tried = 0;
        best.clear();
        for (index, &(child, steps)) in self.arcs[node].iter().enumerate() {
            // The later arcs are heavier and leave less time, so none can beat this arc.
            let Some(left) =
                time.checked_sub(steps as usize).filter(|&left| self.most[left] > to_beat)
            else {
                break;
            };
            let gain = self.gains[left * size + child as usize];
            if gain > to_beat {
                best.truncate(limit - 1);
                best.insert(best.partition_point(|&(other, _)| other >= gain), (gain, index));
                to_beat = if best.len() == limit { best[limit - 1].0 } else { 0 };
                tried += 4;
            }
            tried += 1;
        }
        effort.spend(2 + tried / 4);
    }

    /// How often the best tree from `head` uses each node.
    pub fn count_uses(&self, head: Node, deadline: usize, effort: &mut Effort) -> Vec<f64> {
        let size = self.problem.root;
        let mut children = Vec::new();
        let mut uses = vec![0.0; size];
        let mut by_time = vec![Vec::new(); deadline + 1];
        let mut counts = vec![0.0; size];
        by_time[deadline].push((head, 1.0));

        for time in (0..=deadline).rev() {
            let visits = std::mem::take(&mut by_time[time]);
            for &(node, count) in &visits {
                counts[node] += count;
            }
            for (node, _) in visits {
                let count = std::mem::take(&mut counts[node]);
                if count > 0.0 {
                    uses[node] += count;
                    let fanout = self.fanouts[time * size + node] as usize;
                    let Some(last_child) = fanout.checked_sub(1) else { continue };
                    let time = time - self.delays[node][last_child];
                    self.best_children(node, time, fanout, &mut children, effort);
                    for &(_, index) in &children {
                        let (child, steps) = self.arcs[node][index];
                        by_time[time - steps as usize].push((child as Node, f64::min(count, 1e9)));
                    }
                }
            }
        }
        uses
    }
}

/// The fewest steps to each node from any head, or `times` if it takes that many.
fn earliest_times(problem: &Problem, arcs: &[Vec<(u32, u32)>], times: usize) -> Vec<usize> {
    let mut earliest = vec![times; problem.root];
    for head in problem.heads() {
        earliest[head] = 0;
    }
    for time in 0..times {
        for (node, arcs) in arcs.iter().enumerate() {
            if earliest[node] == time {
                for &(child, steps) in arcs {
                    earliest[child as usize] = earliest[child as usize].min(time + steps as usize);
                }
            }
        }
    }
    earliest
}
