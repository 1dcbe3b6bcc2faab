//! A first plan for a network that falls into tight clusters, such as racks.
//!
//! Its best plans often spread through the head's own cluster first, and then cross to each of the
//! others at once. Single moves seldom find that. So the clusters are planned as groups of nodes that
//! are alike, and annealing then has only the small differences to settle. This gains 9 to 12% on racks.

use itertools::Itertools;

use crate::solve::search::problem::{
    ChildCost, FeasibleTree, Group, Groups, Member, Node, Problem, Ticks, Tree, sum_downwards,
};
use crate::solve::search::tuning::{CLUSTER_GAP, LEAST_MEAN_CLUSTER, MOST_CLUSTERS};

pub(crate) struct Clusters<'p> {
    problem: &'p Problem,
    members: Vec<Vec<Node>>,
    /// A typical weight for each pair of clusters.
    weights: Vec<Vec<Option<Ticks>>>,
}

impl<'p> Clusters<'p> {
    /// `None` unless the network falls into a few clusters.
    pub fn find(problem: &'p Problem) -> Option<Clusters<'p>> {
        let mut members = Vec::new();
        let mut cluster_of = vec![None; problem.root];
        let head = problem.likely_head;
        for first in [head].into_iter().chain(0..problem.root) {
            if cluster_of[first].is_some() {
                continue;
            }
            let near = near_nodes(problem, first).filter(|&node| cluster_of[node].is_none());
            let cluster: Vec<_> = [first].into_iter().chain(near).collect();
            for &node in &cluster {
                cluster_of[node] = Some(members.len());
            }
            members.push(cluster);
            if members.len() > MOST_CLUSTERS.min(problem.root / LEAST_MEAN_CLUSTER) {
                return None;
            }
        }

        let weights_from =
            |from: &Vec<Node>| members.iter().map(|to| typical_weight(problem, from, to)).collect();
        let weights = members.iter().map(weights_from).collect();
        Some(Clusters { problem, members, weights })
    }

    /// `search` plans the groups. `None` if its tree cannot be filled with real nodes.
    pub fn tree(
        &self,
        search: impl FnOnce(&Groups) -> Option<Vec<Member>>,
    ) -> Option<FeasibleTree> {
        let problem = self.problem;
        let group = |nodes: &Vec<Node>| Group {
            size: nodes.len(),
            send: nodes.iter().map(|&node| problem.sending(node, 1)).max().unwrap_or(0),
            fanout: nodes.iter().map(|&node| problem.limits[node]).min().unwrap_or(0),
            least_children: 1,
            relay_cost: ChildCost::PLAIN,
        };
        let head_count = if problem.heads().len() > 1 { self.members.len() } else { 1 };
        let heads = (0..head_count).collect();
        let weight = |from: usize, to: usize| self.weights[from][to];
        let groups = self.members.iter().map(group).collect();
        let groups = Groups::new(groups, &weight, problem.depth_limit, heads);
        self.fill(&search(&groups)?)
    }

    /// Level by level, each place takes the nearest node of its cluster that is still free.
    fn fill(&self, places: &[Member]) -> Option<FeasibleTree> {
        let problem = self.problem;
        let depths =
            sum_downwards(vec![1; places.len()], |place| (place > 0).then(|| places[place].parent));

        let mut nodes = vec![self.members[places[0].group][0]; places.len()];
        let mut parents = vec![problem.root; problem.size()];
        for place in (1..places.len()).sorted_by_key(|&place| depths[place]) {
            let Member { group, parent, .. } = places[place];
            let is_free = |&&node: &&Node| node != nodes[0] && parents[node] == problem.root;
            let offer = |&node: &Node| Some((problem.weight(nodes[parent], node)?, node));
            let (_, nearest) =
                self.members[group].iter().filter(is_free).filter_map(offer).min()?;
            nodes[place] = nearest;
            parents[nearest] = nodes[parent];
        }
        FeasibleTree::measure(problem, Tree::new(parents))
    }
}

/// The nodes before the first wide gap among the trips from `node`, if there is one.
fn near_nodes(problem: &Problem, node: Node) -> impl Iterator<Item = Node> {
    let arcs = problem.outgoing(node);
    let trips = || {
        arcs.iter().map(|arc| (arc.weight - problem.lags[node] - problem.lags[arc.other]) as f64)
    };
    let mut pairs = trips().zip(trips().skip(1)).enumerate().skip(LEAST_MEAN_CLUSTER - 2);
    let last = pairs.find(|&(_, (trip, next))| next > CLUSTER_GAP * trip);
    arcs.iter().take(last.map_or(0, |(index, _)| index + 1)).map(|arc| arc.other)
}

/// The lower quartile of a sample, as a plan can choose among the arcs.
fn typical_weight(problem: &Problem, from: &[Node], to: &[Node]) -> Option<Ticks> {
    const SAMPLE: usize = 5;
    let pairs = from.iter().take(SAMPLE).cartesian_product(to.iter().take(SAMPLE));
    let weights = pairs.filter_map(|(&from, &to)| problem.weight(from, to)).sorted().collect_vec();
    weights.get(weights.len() / 4).copied()
}
