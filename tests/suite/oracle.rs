//! The model, written again from its definition with none of the library's code or cleverness.

use std::collections::BTreeMap;

use fastrand::Rng;
use spamway::{Costs, LinkRule, Network, ReadOptions};

use crate::support::{read, with};

pub const RULES: [LinkRule; 3] = [LinkRule::Listed, LinkRule::Mutual, LinkRule::Either];

#[derive(Clone, Debug)]
pub struct Model {
    pub lags: Vec<u64>,
    /// Empty if all are 0.
    pub send_times: Vec<u64>,
    pub trips: u64,
    /// For each node, the latency to each node that it lists.
    pub listed: Vec<BTreeMap<usize, u64>>,
    pub rule: LinkRule,
    pub limits: Vec<usize>,
    pub depth: Option<usize>,
}

impl Model {
    /// Lags and latencies are drawn from small ranges, so that ties and near-ties are common.
    pub fn random(
        rng: &mut Rng,
        size: usize,
        rule: LinkRule,
        latencies: std::ops::RangeInclusive<u64>,
    ) -> Model {
        let (longest_lag, density) = (rng.choice([0, 3, 12, 35]).unwrap(), rng.u8(30..=100));
        let lags = (0..size).map(|_| rng.u64(0..=longest_lag)).collect();
        let mut listed = vec![BTreeMap::new(); size];
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            if rng.u8(0..100) < density {
                listed[from].insert(to, rng.u64(latencies.clone()));
            }
        }
        Model::new(lags, listed, rule)
    }

    /// With no limits and no costs but the lags.
    pub fn new(lags: Vec<u64>, listed: Vec<BTreeMap<usize, u64>>, rule: LinkRule) -> Model {
        let limits = vec![lags.len(); lags.len()];
        Model { lags, send_times: Vec::new(), trips: 1, listed, rule, limits, depth: None }
    }

    fn send_time(&self, node: usize) -> u64 {
        self.send_times.get(node).copied().unwrap_or(0)
    }

    pub fn from_contest(text: &str) -> Model {
        let rows = text
            .lines()
            .skip(1)
            .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<usize>>());
        let (lags, listed): (Vec<_>, _) = rows
            .map(|row| {
                (row[0] as u64, row[2..].iter().map(|&to| (to, 10)).collect::<BTreeMap<_, _>>())
            })
            .unzip();
        Model::new(lags, listed, LinkRule::Listed)
    }

    pub fn to_contest(&self) -> String {
        let mut text = format!("{}\n", self.size() - 1);
        for (lag, contacts) in self.lags.iter().zip(&self.listed) {
            let list: String = contacts.keys().map(|to| format!(" {to}")).collect();
            text += &format!("{lag} {}{list}\n", contacts.len());
        }
        text
    }

    /// Each node is named by its index. The rule for links and the trips are left out.
    pub fn to_json(&self) -> String {
        let (mut nodes, mut links) = (Vec::new(), Vec::new());
        for (id, (lag, limit)) in self.lags.iter().zip(&self.limits).enumerate() {
            let fanout = if *limit < self.size() { limit.to_string() } else { "null".to_owned() };
            let send_time = self.send_time(id);
            nodes.push(format!(
                r#"{{"id": {id}, "lag": {lag}, "send_time": {send_time}, "fanout": {fanout}}}"#
            ));
            links.extend(self.listed[id].iter().map(|(to, latency)| {
                format!(r#"{{"source": {id}, "target": {to}, "latency": {latency}}}"#)
            }));
        }
        format!(r#"{{"nodes": [{}], "links": [{}]}}"#, nodes.join(","), links.join(","))
    }

    /// The library's network.
    pub fn network(&self) -> Network {
        let network = read(
            self.to_json(),
            &with(|options: &mut ReadOptions| options.links = Some(self.rule)),
        );
        network
            .unwrap()
            .with_costs(&with(|costs: &mut Costs| costs.trips = Some(self.trips as u32)))
            .unwrap()
    }

    pub fn to_links(&self) -> String {
        let rows = self.listed.iter().enumerate().flat_map(|(from, contacts)| {
            contacts.iter().map(move |(to, latency)| format!("{from},{to},{latency}\n"))
        });
        rows.collect()
    }

    pub fn size(&self) -> usize {
        self.lags.len()
    }

    /// The latencies there and back, if `parent` may be `child`'s parent.
    pub fn link(&self, parent: usize, child: usize) -> Option<(u64, u64)> {
        let (there, back) = (self.listed[parent].get(&child), self.listed[child].get(&parent));
        let allowed = match self.rule {
            LinkRule::Listed => there.is_some(),
            LinkRule::Mutual => there.is_some() && back.is_some(),
            _ => true,
        };
        (allowed && parent != child).then_some((*there.or(back)?, *back.or(there)?))
    }

    /// The nodes that `head` can reach, in order.
    pub fn reach(&self, head: usize) -> Vec<usize> {
        let mut reached = vec![head];
        for index in 0..self.size() {
            let Some(&from) = reached.get(index) else { break };
            let is_new = |&to: &usize| self.link(from, to).is_some() && !reached.contains(&to);
            reached.extend((0..self.size()).filter(is_new).collect::<Vec<_>>());
        }
        reached.sort_unstable();
        reached
    }

    /// The model of just these `nodes`, numbered by their positions.
    pub fn part(&self, nodes: &[usize]) -> Model {
        let listed_by = |&from: &usize| {
            let latency = |(index, to)| Some((index, *self.listed[from].get(to)?));
            nodes.iter().enumerate().filter_map(latency).collect()
        };
        Model {
            lags: nodes.iter().map(|&node| self.lags[node]).collect(),
            send_times: nodes.iter().map(|&node| self.send_time(node)).collect(),
            listed: nodes.iter().map(listed_by).collect(),
            limits: nodes.iter().map(|&node| self.limits[node]).collect(),
            ..*self
        }
    }

    /// The round time of a plan, if it is a tree within the limits. The head is its own parent.
    /// `delay` is a node that replies late, and by how much.
    pub fn play(&self, parents: &[usize], head: usize, delay: (usize, u64)) -> Option<u64> {
        let mut answered = 0;
        let end = self.reply_time(parents, head, 0, delay, &mut answered)?;
        let depth_of = |node| {
            std::iter::successors(Some(node), |&node| Some(parents[node]))
                .take_while(|&node| node != head)
                .count()
        };
        let is_shallow =
            || self.depth.is_none_or(|depth| (0..self.size()).all(|node| depth_of(node) <= depth));
        (answered == self.size() && is_shallow()).then_some(end)
    }

    fn reply_time(
        &self,
        parents: &[usize],
        node: usize,
        asks_at: u64,
        delay: (usize, u64),
        answered: &mut usize,
    ) -> Option<u64> {
        let mut ready = asks_at;
        let children = (0..self.size()).filter(|&child| parents[child] == node && child != node);
        let asks_at = asks_at + children.clone().count() as u64 * self.send_time(node);
        for (older_siblings, child) in children.enumerate() {
            let (there, back) =
                self.link(node, child).filter(|_| older_siblings < self.limits[node])?;
            let reply = self.reply_time(
                parents,
                child,
                asks_at + self.trips * there + self.lags[child],
                delay,
                answered,
            )?;
            ready = ready.max(reply + self.trips * back + self.lags[node]);
        }
        *answered += 1;
        Some(ready + if delay.0 == node { delay.1 } else { 0 })
    }

    /// The least round time over every tree.
    pub fn brute_force(&self, head: usize) -> Option<u64> {
        self.best_with_fewest_relays(head).map(|(time, _)| time)
    }

    /// That time, and the fewest relays of any tree that takes it.
    pub fn best_with_fewest_relays(&self, head: usize) -> Option<(u64, usize)> {
        self.least_over_trees(&mut Vec::new(), head, &|parents| {
            Some((self.play(parents, head, (head, 0))?, relay_count(parents, head)))
        })
    }

    /// Over every tree and every choice of standbys, the least that the longer of the round and the
    /// round after a loss can be.
    pub fn best_with_standbys(&self, head: usize) -> Option<u64> {
        self.least_over_trees(&mut Vec::new(), head, &|parents| {
            let relays: Vec<_> = relays_of(parents, head).collect();
            // Each relay needs a leaf of its own as its standby.
            if 2 * relays.len() >= self.size() {
                return None;
            }
            let time = self.play(parents, head, (head, 0))?;
            Some(time.max(self.least_worst_loss(parents, head, &relays, &[])?))
        })
    }

    fn least_worst_loss(
        &self,
        parents: &[usize],
        head: usize,
        relays: &[usize],
        taken: &[usize],
    ) -> Option<u64> {
        let Some((&relay, rest)) = relays.split_first() else { return Some(0) };
        let with = |standby| {
            let own = self.play_without(parents, head, relay, standby)?;
            Some(own.max(self.least_worst_loss(
                parents,
                head,
                rest,
                &[taken, &[standby]].concat(),
            )?))
        };
        (0..self.size()).filter(|standby| !taken.contains(standby)).filter_map(with).min()
    }

    /// The round when `relay` is out of the network and `standby` has its children, if that may be.
    pub fn play_without(
        &self,
        parents: &[usize],
        head: usize,
        relay: usize,
        standby: usize,
    ) -> Option<u64> {
        if parents[standby] != parents[relay] || parents.contains(&standby) {
            return None;
        }
        let left: Vec<_> = (0..self.size()).filter(|&other| other != relay).collect();
        let position =
            |node| left.binary_search(&if node == relay { standby } else { node }).unwrap();
        let after: Vec<_> = left.iter().map(|&node| position(parents[node])).collect();
        self.part(&left).play(&after, position(head), (0, 0))
    }

    /// Of the trees that `is_quick_enough` passes, the fewest nodes that leave the parents that they had
    /// `before`. The head is node 0, and a node with no earlier parent is free to go anywhere.
    pub fn fewest_moves(
        &self,
        before: &[Option<usize>],
        is_quick_enough: impl Fn(u64) -> bool,
    ) -> Option<usize> {
        self.least_over_trees(&mut Vec::new(), 0, &|parents| {
            is_quick_enough(self.play(parents, 0, (0, 0))?).then(|| moves(before, parents))
        })
    }

    fn least_over_trees<T: Ord>(
        &self,
        parents: &mut Vec<usize>,
        head: usize,
        value: &dyn Fn(&[usize]) -> Option<T>,
    ) -> Option<T> {
        let node = parents.len();
        if node == self.size() {
            return value(parents);
        }
        let choices = (0..self.size()).filter(|&parent| {
            if node == head { parent == head } else { self.link(parent, node).is_some() }
        });
        let values = choices.filter_map(|parent| {
            parents.push(parent);
            let least = self.least_over_trees(parents, head, value);
            parents.pop();
            least
        });
        values.min()
    }

    /// The model's formula, with costs relaxed until no link improves one: the condition for
    /// optimality, at any size. Every link must be listed both ways.
    pub fn by_relaxation(&self, head: usize, lags_per_relay: u64) -> u64 {
        let mut costs = vec![u64::MAX; self.size()];
        costs[head] = 0;
        let mut changed = std::collections::VecDeque::from([head]);
        while let Some(from) = changed.pop_front() {
            let leaving =
                costs[from] + if from == head { 0 } else { lags_per_relay * self.lags[from] };
            for (&to, there) in &self.listed[from] {
                let offer = leaving + there + self.listed[to][&from];
                if offer < costs[to] {
                    costs[to] = offer;
                    changed.push_back(to);
                }
            }
        }
        let others = (0..self.size()).filter(|&node| node != head);
        others.map(|node| self.lags[head] + costs[node] + self.lags[node]).max().unwrap()
    }
}

fn relays_of(parents: &[usize], head: usize) -> impl Iterator<Item = usize> {
    (0..parents.len()).filter(move |node| *node != head && parents.contains(node))
}

pub fn relay_count(parents: &[usize], head: usize) -> usize {
    relays_of(parents, head).count()
}

pub fn moves(before: &[Option<usize>], parents: &[usize]) -> usize {
    before.iter().zip(parents).filter(|(old, new)| old.is_some_and(|old| old != **new)).count()
}
