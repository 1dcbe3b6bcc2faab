//! The head that gives the shortest round, by bounding eccentricities (Takes and Kosters, 2013).
//! It is exact, and seldom has to try every node.
//!
//! Let `d(u,v)` be the least time for `u` to ask `v` and read its reply. It obeys the triangle
//! inequality, and a head's round time is its greatest `d`. So a search from `s` shows that
//!
//! 1. `round(v) ≥ d(v,s)`, which is strong when `s` is far from the centre, and
//! 2. `round(v) ≥ round(s) − d(s,v)`.
//!
//! Searches alternate between the likeliest heads and their farthest nodes until the bounds rule
//! out every other node. On a ring or a random network few are ruled out, and it is O(n) searches.

use super::hosts::quickest_hosts;
use crate::model::{Graph, LinkRule, NodeId, Time};
use crate::solve::effort::Stop;
use crate::solve::routes::RouteFinder;
use crate::solve::routes::dijkstra::Costs;
use crate::support::{Stage, parallel};

/// Bounds the memory of one batch of searches.
const MOST_BATCH_NODES: usize = 1 << 23;
/// Searches are not stopped until they have visited about this many links, so that a small network
/// always gets its best head.
const LEAST_WORK: usize = 1 << 24;

/// The best head among `anchor` and its peers, which are the nodes that reach just the same nodes
/// as it does. Of several equally good heads, the first. The time is one that no peer's round beats;
/// it is that head's own unless `stop` came first.
pub(crate) fn best_peer_of(
    graph: &Graph,
    anchor: NodeId,
    threads: usize,
    stop: Stop,
) -> (NodeId, Time) {
    let (candidates, work) = match graph.sites() {
        Some(sites) => (quickest_hosts(graph, sites), graph.node_count() + sites.link_count()),
        None => (graph.nodes().collect(), graph.contact_count()),
    };
    let reversed = (graph.rule() == LinkRule::Listed).then(|| graph.reversed());
    let outward = RouteFinder::new(graph);
    let inward = reversed.as_ref().map(RouteFinder::new);
    let mut heads = HeadSearch {
        anchor,
        best: (Time::from_billionths(u128::MAX), anchor),
        candidates: candidates.into_iter().map(|node| (Time::ZERO, node)).collect(),
        is_searched: vec![false; graph.node_count()],
    };

    let mut sources = vec![anchor];
    let mut searches = 0;
    while !sources.is_empty() && (searches * work < LEAST_WORK || !stop.is_due()) {
        searches += sources.len();
        let results = parallel::map(threads, sources, |source| {
            Distances::around(source, graph, &outward, inward.as_ref())
        });
        for distances in &results {
            heads.learn(distances);
        }
        stop.watch.report(Stage::ChoosingHead, searches, searches + heads.candidates.len());

        // The batch grows while pruning fails, to keep every thread busy.
        let batch_size = (searches / 8)
            .clamp(1, 4 * threads)
            .min(MOST_BATCH_NODES.div_ceil(graph.node_count()).max(threads));
        sources = heads.next_sources(results.iter().map(|result| result.farthest), batch_size);
    }

    let bounds = heads.candidates.iter().map(|&(bound, _)| bound);
    (heads.best.1, bounds.fold(heads.best.0, Time::min))
}

/// What one search shows.
struct Distances<'g> {
    source: NodeId,
    from_source: Costs<'g>,
    /// `None` where every link works both ways, as these costs then equal `from_source`.
    to_source: Option<Costs<'g>>,
    round_time: Time,
    farthest: NodeId,
}

impl<'g> Distances<'g> {
    fn around(
        source: NodeId,
        graph: &Graph,
        outward: &RouteFinder<'g>,
        inward: Option<&RouteFinder<'g>>,
    ) -> Distances<'g> {
        let from_source = outward.search(source, || 1);
        let to_source = inward.map(|inward| inward.search(source, || 1));
        let times = graph.nodes().filter_map(|node| Some((from_source.round_time_to(node)?, node)));
        let (round_time, farthest) = times.max().unwrap_or_default();
        Distances { source, from_source, to_source, round_time, farthest }
    }
}

struct HeadSearch {
    anchor: NodeId,
    /// The least round time so far, and its head.
    best: (Time, NodeId),
    /// The nodes that could still beat it, each with the least round time that it could have.
    candidates: Vec<(Time, NodeId)>,
    is_searched: Vec<bool>,
}

impl HeadSearch {
    /// Raises the candidates' bounds, and drops those that are ruled out.
    fn learn(&mut self, distances: &Distances) {
        let Distances { source, ref from_source, round_time, .. } = *distances;
        let to_source = distances.to_source.as_ref().unwrap_or(from_source);
        self.is_searched[source as usize] = true;

        // Every source is within the anchor's reach, so it is a peer if it can get back.
        let is_peer = from_source.round_time_to(self.anchor).is_some();
        if is_peer {
            self.best = self.best.min((round_time, source));
        }

        self.candidates.retain_mut(|(bound, node)| {
            let Some(back) = to_source.round_time_to(*node) else { return false };
            let there = from_source.round_time_to(*node);
            let by_detour = there.map_or(Time::ZERO, |there| round_time.saturating_sub(there));
            *bound = back.max(by_detour).max(*bound);
            (there.is_some() || !is_peer) && (*bound, *node) < self.best
        });
    }

    /// The `farthest` nodes that are new and, if they are fewer than `wanted`, the likeliest heads.
    fn next_sources(
        &mut self,
        farthest: impl Iterator<Item = NodeId>,
        wanted: usize,
    ) -> Vec<NodeId> {
        if self.candidates.is_empty() {
            return Vec::new();
        }

        let mut sources: Vec<_> =
            farthest.filter(|&node| !self.is_searched[node as usize]).collect();
        sources.sort_unstable();
        sources.dedup();
        if sources.len() < wanted {
            if wanted < self.candidates.len() {
                self.candidates.select_nth_unstable(wanted);
            }
            for &(_, node) in self.candidates.iter().take(wanted) {
                if !sources.contains(&node) {
                    sources.push(node);
                }
            }
        }
        sources
    }
}
