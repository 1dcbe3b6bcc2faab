//! The time that clush takes to run a plan, by replaying what its router does. `docs/clusters.md` has
//! the formula. This shares no logic with the search.
//!
//! Unless only some are asked, every host but the head is a target. A process deals the targets
//! below each pool among the pool's members, and launches one ssh for each gateway that it opens and
//! each target that it reaches itself.

use std::borrow::Cow;
use std::sync::OnceLock;

use itertools::Itertools;

use super::costs::Clush;
use super::losses::{Loss, losses_to_try};
use super::names::sorting_key;
use crate::model::{Nesting, Network, NodeId, Plan, Pool, Time};

/// A plan whose targets would pass through more processes than this in all gets no estimate.
const MOST_HANDOVERS: usize = 1 << 26;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClushTimes {
    pub plan: Option<Time>,
    pub star: Option<Time>,
    /// The time once the member of a pool whose loss costs most is gone from the file.
    pub after_a_loss: Option<Time>,
    /// About how many targets a command needs for the tree to be quicker than the star.
    pub pays_from: Option<usize>,
}

pub(crate) struct Router<'n> {
    pub clush: Clush,
    network: &'n Network,
    /// Each node's place in ClusterShell's order of names. It decides which member of a pool gets which
    /// target, so it is worked out only for a plan that has a pool of several hosts.
    ranks: OnceLock<Vec<u32>>,
}

/// What a process is given to do.
struct Task {
    host: NodeId,
    /// The pool that the host serves as a member of.
    pool: usize,
    targets: Vec<NodeId>,
}

/// clush on the head, or a gateway.
struct Process {
    host: NodeId,
    /// The process that opened this one, and how long that launch took.
    opener: usize,
    opening: Time,
    /// The time from the host's last send until the last of this process's launches ends.
    waiting: Time,
    /// The least time that the window allows.
    by_window: Time,
}

/// A plan as ClusterShell holds it: a tree of pools, of which the first is the head's.
struct PoolTree<'p> {
    plan: &'p Plan<'p>,
    pools: Cow<'p, [Pool]>,
    /// Each pool's number in preorder, in which the pools below a pool come straight after that pool.
    preorder: Vec<usize>,
    below: Vec<Vec<usize>>,
    /// The pool that each node is a child of.
    pool_of: Vec<usize>,
}

impl<'p> PoolTree<'p> {
    fn of(plan: &'p Plan) -> PoolTree<'p> {
        let pools = plan.pools();
        let Nesting { pool_of, below } = Nesting::of(&pools, plan.network().node_count());

        let mut preorder = vec![0; pools.len()];
        let mut waiting = vec![0];
        let mut visited = 0;
        while let Some(pool) = waiting.pop() {
            preorder[pool] = visited;
            visited += 1;
            waiting.extend(below[pool].iter().rev());
        }

        PoolTree { plan, pools, preorder, below, pool_of }
    }

    /// Which of the pools just below `pool` leads to the target. `None` if the target is a child of `pool`.
    fn next_hop(&self, pool: usize, target: NodeId) -> Option<usize> {
        let wanted = self.preorder[self.pool_of[target as usize]];
        self.below[pool].partition_point(|&next| self.preorder[next] <= wanted).checked_sub(1)
    }
}

fn targets_of(plan: &Plan) -> Vec<NodeId> {
    plan.links().map(|(host, _)| host).collect()
}

/// Each of the `targets` once, without the head and the hosts that the plan leaves out.
fn asked_among(plan: &Plan, targets: &[NodeId]) -> Vec<NodeId> {
    let asked = targets.iter().copied().filter(|&host| plan.parent_id(host).is_some());
    asked.sorted_unstable().dedup().collect()
}

fn is_quicker(time: Option<Time>, other: Option<Time>) -> bool {
    matches!((time, other), (Some(time), Some(other)) if time < other)
}

impl<'n> Router<'n> {
    pub fn new(network: &'n Network, clush: Clush) -> Router<'n> {
        Router { clush, network, ranks: OnceLock::new() }
    }

    /// The times for every host, and from how many targets the tree pays.
    pub fn times(&self, plan: &Plan, has_standbys: bool) -> ClushTimes {
        let targets = targets_of(plan);
        let star_plan = plan.star();
        let tree = PoolTree::of(plan);
        let star = star_plan.as_ref().map(PoolTree::of);

        let tree_time = self.replay(&tree, targets.clone());
        let star_time = star.as_ref().and_then(|star| self.replay(star, targets.clone()));
        let pays_from = match &star {
            Some(star) if is_quicker(tree_time, star_time) => {
                Some(self.break_even(&tree, star, &targets))
            }
            _ => None,
        };
        let after_a_loss = if has_standbys { self.time_after_a_loss(plan, &targets) } else { None };
        ClushTimes { plan: tree_time, star: star_time, after_a_loss, pays_from }
    }

    /// From how many targets the `tree` is quicker than the `star`. The tree must be quicker when
    /// all the `targets` are asked.
    fn break_even(&self, tree: &PoolTree, star: &PoolTree, targets: &[NodeId]) -> usize {
        // Evenly spread targets open the most gateways, so they are the worst case for the tree.
        let pays = |count: usize| {
            let spread =
                (0..count).map(|index| targets[index * targets.len() / count]).collect_vec();
            is_quicker(self.replay(tree, spread.clone()), self.replay(star, spread))
        };

        let mut doubling = (0..).map(|power| targets.len().min(1 << power));
        let enough = doubling.find(|&count| pays(count)).unwrap_or(0);
        let candidates = Vec::from_iter(enough / 2..enough);
        enough / 2 + candidates.partition_point(|&count| !pays(count))
    }

    /// The times when only the `targets` are asked.
    pub fn times_for(&self, plan: &Plan, targets: &[NodeId]) -> ClushTimes {
        let targets = asked_among(plan, targets);
        let time = |plan: &Plan| self.replay(&PoolTree::of(plan), targets.clone());
        let star = plan.star().as_ref().and_then(time);
        ClushTimes { plan: time(plan), star, after_a_loss: None, pays_from: None }
    }

    /// The longest time that the plan takes without one member of a pool. With no pool to lose a member,
    /// the result is the plan's own time.
    pub fn time_after_a_loss(&self, plan: &Plan, targets: &[NodeId]) -> Option<Time> {
        let mut tree = PoolTree::of(plan);
        let mut targets = asked_among(plan, targets);
        let losses = losses_to_try(plan, &tree.pools);
        if losses.is_empty() {
            return self.replay(&tree, targets);
        }

        // Each replay sorts the targets, which is quick once they are in order.
        self.sort(&mut targets);
        let mut worst = Time::ZERO;
        for Loss { pool, position } in losses {
            let lost = tree.pools.to_mut()[pool].members.remove(position);
            let others = targets.iter().copied().filter(|&host| host != lost).collect();
            worst = worst.max(self.replay(&tree, others)?);
            tree.pools.to_mut()[pool].members.insert(position, lost);
        }
        Some(worst)
    }

    /// `None` if a member of a pool lacks a link that it would need, or the plan is vastly deep.
    pub fn time(&self, plan: &Plan) -> Option<Time> {
        self.replay(&PoolTree::of(plan), targets_of(plan))
    }

    fn replay(&self, tree: &PoolTree, mut targets: Vec<NodeId>) -> Option<Time> {
        let PoolTree { plan, pools, .. } = tree;
        let start_up = self.clush.start_up(pools.len() - 1, targets.len());
        if pools.iter().any(|pool| pool.members.len() > 1) {
            self.sort(&mut targets);
        }

        let mut processes = Vec::new();
        let mut launches = vec![0; self.network.node_count()];
        let mut handovers = 0;
        // Each task comes with the process that opened it, and the time of that launch.
        let mut waiting = vec![(Task { host: plan.head_id(), pool: 0, targets }, 0, Time::ZERO)];
        while let Some((task, opener, opening)) = waiting.pop() {
            handovers += task.targets.len() + tree.below[task.pool].len();
            if handovers > MOST_HANDOVERS {
                return None;
            }

            let host = task.host;
            let (mut gateways, mut direct) = self.deal(tree, task);
            // If the only direct target is also a gateway, clush hands the target to that gateway and
            // launches no ssh of its own for it.
            if let [only] = direct[..]
                && let Some(gateway) = gateways.iter_mut().find(|gateway| gateway.host == only)
            {
                gateway.targets.append(&mut direct);
            }
            launches[host as usize] += gateways.len() + direct.len();

            let mut longest = Time::ZERO;
            let mut sum = Time::ZERO;
            for &target in &direct {
                let time = self.launch_time(plan, host, target)?;
                longest = longest.max(time);
                sum += time;
            }
            for gateway in gateways {
                let time = self.launch_time(plan, host, gateway.host)?;
                waiting.push((gateway, processes.len(), time));
            }

            let by_window = self.time_by_window(host, direct.len(), sum);
            processes.push(Process { host, opener, opening, waiting: longest, by_window });
        }

        // A process is listed after its opener. Going backwards therefore times each gateway before the
        // process that waits for it.
        let mut time = Time::ZERO;
        while let Some(Process { host, opener, opening, waiting, by_window }) = processes.pop() {
            let sending = self.network.send_time(host).times(launches[host as usize]);
            time = by_window.max(sending + waiting);
            if let Some(opener) = processes.get_mut(opener) {
                opener.waiting = opener.waiting.max(opening + time);
            }
        }
        Some(start_up + time)
    }

    /// The time of one ssh, or `None` if there is no link for it. The members of a pool share their
    /// children, so a member may need a link that is not in the plan.
    fn launch_time(&self, plan: &Plan, from: NodeId, to: NodeId) -> Option<Time> {
        let network = self.network;
        if from == to {
            return Some(network.lag(from).times(2));
        }
        if plan.parent_id(to) != Some(from) && !network.graph().has_link(from, to) {
            return None;
        }
        Some(network.lag(from) + network.graph().trip(from, to).total() + network.lag(to))
    }

    /// Splits a task into those of the gateways that its process opens, and the direct targets.
    fn deal(&self, tree: &PoolTree, task: Task) -> (Vec<Task>, Vec<NodeId>) {
        let Task { host, pool, targets } = task;

        let mut shares = vec![Vec::new(); tree.below[pool].len()];
        let mut direct = Vec::new();
        for target in targets {
            match tree.next_hop(pool, target) {
                Some(hop) if target != host => shares[hop].push(target),
                _ => direct.push(target),
            }
        }

        let mut gateways = Vec::new();
        for (&next, share) in tree.below[pool].iter().zip(shares) {
            let mut members = Cow::Borrowed(&tree.pools[next].members[..]);
            if members.len() > 1 {
                self.sort(members.to_mut());
            }
            for (turn, &member) in members.iter().enumerate().take(share.len()) {
                let targets = share[turn..].iter().copied().step_by(members.len()).collect();
                gateways.push(Task { host: member, pool: next, targets });
            }
        }
        (gateways, direct)
    }

    /// Direct targets past the window go in waves. `sum` is the time of all their launches.
    fn time_by_window(&self, host: NodeId, direct: usize, sum: Time) -> Time {
        let window = self.clush.window;
        if direct <= window {
            return Time::ZERO;
        }
        let waves = sum.billionths() / direct as u128 * direct.div_ceil(window) as u128;
        Time::from_billionths(waves) + self.network.send_time(host).times(window)
    }

    fn sort(&self, nodes: &mut [NodeId]) {
        let ranks = self.ranks.get_or_init(|| {
            let mut sorted = self.network.node_ids().collect_vec();
            sorted.sort_by_cached_key(|&node| sorting_key(&self.network.name(node)));

            let mut ranks = vec![0; sorted.len()];
            for (rank, node) in (0..).zip(sorted) {
                ranks[node as usize] = rank;
            }
            ranks
        });
        nodes.sort_by_key(|&node| ranks[node as usize]);
    }
}
