//! Links that are far quicker than the other measurements allow.
//!
//! A *witness* of a link is a node that is linked to both its ends. By the triangle inequality, the
//! link's trip should be at least the difference between the witness's two trips. One witness may be
//! wrong itself, or have a slow direct link, so the median over the witnesses is what counts.
//!
//! Every sample is drawn by the nodes' names, so that no verdict depends on their order.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::sync::OnceLock;

use itertools::Itertools;

use crate::model::{Graph, LinkList, LinkRule, Links, Network, NodeId, Plan, Time, unordered};
use crate::support::{Random, Warning, WarningKind, counted, parallel};

/// With fewer witnesses there is no verdict.
const FEWEST_WITNESSES: usize = 5;
const MOST_WITNESSES: usize = 256;
/// A link with more witnesses than that is cleared if hardly any of the first few speaks against it.
/// Were half of them all against it, that would happen once in 50,000 times.
const FIRST_WITNESSES: usize = 24;
const MOST_AGAINST: usize = 2;
/// The median trip is taken over about this many contacts.
const MEDIAN_SAMPLE: usize = 1 << 17;
const LINKS_NAMED: usize = 3;

struct Doubt {
    ends: [NodeId; 2],
    trip: Time,
    /// The trip that its witnesses imply. `None` for a ping of 0 that has too few.
    implied: Option<Time>,
}

impl Doubt {
    /// How much quicker the link is than its witnesses imply.
    fn shortfall(&self) -> Time {
        self.implied.unwrap_or_default().saturating_sub(self.trip)
    }
}

/// What one witness says of a link.
#[derive(Clone, Copy)]
struct Testimony {
    /// Between its trips to the two ends.
    difference: Time,
    /// The longer of those trips.
    distance: Time,
}

struct Judge<'n> {
    network: &'n Network,
    graph: &'n Graph,
    /// Found only when some link is suspect.
    median_trip: OnceLock<Time>,
    /// Every node by its rank. Found only for a large, dense network.
    ranked: OnceLock<Vec<NodeId>>,
}

impl<'n> Judge<'n> {
    /// `None` if no link can be doubtful, because all are alike.
    fn of(network: &'n Network) -> Option<Judge<'n>> {
        let graph = network.graph();
        let may_doubt = graph
            .uniform_trip()
            .is_none_or(|trip| graph.has_round_trips() && trip.total() == Time::ZERO);
        may_doubt.then(|| Judge {
            network,
            graph,
            median_trip: OnceLock::new(),
            ranked: OnceLock::new(),
        })
    }

    /// Judges the links that `links_of` gives for each node, each of which must be a link of the graph.
    fn find<I: IntoIterator<Item = [NodeId; 2]>>(
        &self,
        links_of: impl Fn(NodeId) -> I + Sync,
    ) -> Vec<Doubt> {
        const NODES_PER_SHARE: usize = 256;
        let graph = self.graph;
        let threads = parallel::threads_for(graph.contact_count());
        let shares = parallel::map(threads, graph.nodes().step_by(NODES_PER_SHARE), |first| {
            let nodes = (first..graph.nodes().end).take(NODES_PER_SHARE);
            self.doubts_among(&nodes.flat_map(&links_of).collect::<Vec<_>>())
        });
        shares.into_iter().flatten().collect()
    }

    /// In a large, sparse network nearly all the time goes on cache misses, so those of a group of
    /// links are made to overlap. That takes an eighth off a run on five million links.
    fn doubts_among(&self, links: &[[NodeId; 2]]) -> Vec<Doubt> {
        const GROUP: usize = 64;
        let mut doubts = Vec::new();
        for group in links.chunks(GROUP) {
            if let Links::Lists(lists) = self.graph.links() {
                for &end in group.as_flattened() {
                    lists.adjacency.view().prefetch_contacts(end);
                }
            }
            doubts.extend(group.iter().filter_map(|&ends| self.doubt(ends)));
        }
        doubts
    }

    fn doubt(&self, ends @ [from, to]: [NodeId; 2]) -> Option<Doubt> {
        let graph = self.graph;
        let is_zero_ping = graph.has_round_trips() && graph.figures(from, to).contains(&Time::ZERO);
        let implied = self.implied_if_far_more(ends);
        if !is_zero_ping && implied.is_none() {
            return None;
        }
        Some(Doubt { ends, trip: graph.single_trip(from, to).total(), implied })
    }

    /// The trip that the link's witnesses imply, if that is far more than its own.
    fn implied_if_far_more(&self, ends @ [from, to]: [NodeId; 2]) -> Option<Time> {
        let graph = self.graph;
        // The receiver comes first, as a plan's links are met in the order of their children.
        let has_few_links = |end| graph.degree(end) < FEWEST_WITNESSES;
        if graph.uniform_trip().is_some() || has_few_links(to) || has_few_links(from) {
            return None;
        }

        if self.most_witnesses(ends) < FEWEST_WITNESSES {
            return None;
        }

        let witnesses = self.witnesses(ends).filter(|found| found.len() >= FEWEST_WITNESSES)?;
        let testimonies = witnesses.iter().map(|&witness| self.ask(witness, ends));
        let (mut differences, mut distances): (Vec<_>, Vec<_>) =
            testimonies.map(|said| (said.difference, said.distance)).unzip();
        let implied = Time::median(&mut differences)?;
        let distance = Time::median(&mut distances)?;

        let trip = graph.single_trip(from, to).total();
        let is_far_more = is_far_more(implied, trip, distance)
            && 10 * implied.saturating_sub(trip).billionths() > self.median_trip().billionths();
        is_far_more.then_some(implied)
    }

    /// An upper bound on the link's witnesses, from the low bits of its ends' contacts. In a sparse
    /// network that rules out nearly every link, with no search.
    fn most_witnesses(&self, ends: [NodeId; 2]) -> usize {
        const WORDS: usize = 16;
        const LONGEST_LIST: usize = 64;
        let Links::Lists(lists) = self.graph.links() else { return usize::MAX };
        let [first, second] = ends.map(|end| lists.adjacency.view().contacts(end));
        if first.len().max(second.len()) > LONGEST_LIST {
            return usize::MAX;
        }

        let place = |&node: &NodeId| (node as usize / 64 % WORDS, node % 64);
        let mut marks = [0u64; WORDS];
        for (word, bit) in first.iter().map(place) {
            marks[word] |= 1 << bit;
        }
        second.iter().map(place).map(|(word, bit)| (marks[word] >> bit & 1) as usize).sum()
    }

    /// The witnesses to ask, or `None` if there are very many and the first few clear the link.
    fn witnesses(&self, ends @ [from, to]: [NodeId; 2]) -> Option<Vec<NodeId>> {
        let graph = self.graph;
        let [fewer, more] =
            if graph.degree(to) <= graph.degree(from) { [to, from] } else { [from, to] };
        if graph.degree(fewer) <= MOST_WITNESSES.max(graph.node_count() / 8) {
            let mut all: Vec<_> =
                graph.contacts(fewer).filter(|&node| graph.has_link(more, node)).collect();
            if all.len() > MOST_WITNESSES {
                all.sort_by_cached_key(|&node| self.rank(node));
                all.truncate(MOST_WITNESSES);
            }
            return Some(all);
        }

        // So many nodes are witnesses that it is quicker to go through all the nodes by rank.
        let is_witness = |&node: &NodeId| ends.iter().all(|&end| graph.has_link(end, node));
        let witnesses = || self.ranked().iter().copied().filter(is_witness);
        let has_more = graph.degree(from) + graph.degree(to) > graph.node_count() + MOST_WITNESSES
            || witnesses().nth(MOST_WITNESSES).is_some();

        let trip = graph.single_trip(from, to).total();
        let first = witnesses().take(FIRST_WITNESSES).map(|witness| self.ask(witness, ends));
        let against = first.filter(|said| is_far_more(said.difference, trip, said.distance));
        if has_more && against.count() <= MOST_AGAINST {
            return None;
        }
        Some(witnesses().take(MOST_WITNESSES).collect())
    }

    #[inline]
    fn ask(&self, witness: NodeId, ends: [NodeId; 2]) -> Testimony {
        let [first, second] = ends.map(|end| self.graph.single_trip(end, witness).total());
        let distance = first.max(second);
        Testimony { difference: distance.saturating_sub(first.min(second)), distance }
    }

    /// A hash of the node's name, which is the same on every machine.
    fn rank(&self, node: NodeId) -> u64 {
        let name = self.network.name(node);
        name.bytes().fold(0, |hash, byte| Random::new(hash ^ u64::from(byte)).next())
    }

    fn ranked(&self) -> &[NodeId] {
        self.ranked.get_or_init(|| {
            let mut nodes: Vec<_> = self.graph.nodes().collect();
            nodes.sort_by_cached_key(|&node| self.rank(node));
            nodes
        })
    }

    fn median_trip(&self) -> Time {
        *self.median_trip.get_or_init(|| {
            let graph = self.graph;
            let one_in = graph.contact_count().div_ceil(MEDIAN_SAMPLE);
            let last_rank = u64::MAX / one_in.clamp(1, graph.node_count() / 64 + 1) as u64;
            let sample = graph.nodes().filter(|&node| self.rank(node) <= last_rank);
            let trips = sample.flat_map(|from| {
                graph.contacts(from).map(move |to| graph.single_trip(from, to).total())
            });
            Time::median(&mut trips.collect::<Vec<_>>()).unwrap_or_default()
        })
    }
}

/// Routes to a distant witness differ by a share of the `distance` even where all is sound, so that
/// much is allowed for.
fn is_far_more(implied: Time, trip: Time, distance: Time) -> bool {
    implied > trip + trip && 8 * implied.saturating_sub(trip).billionths() > distance.billionths()
}

/// Names the doubtful links of `plan`, which the message calls `subject`.
pub(crate) fn doubt_warning(plan: &Plan, subject: &str) -> Option<Warning> {
    let hosts = plan.network();
    let network = hosts.measured();
    if network.origin().dropped_links.is_some() {
        return None;
    }

    let judge = Judge::of(network)?;
    let link_to = |node| plan.parent_id(node).map(|parent| [parent, node]);
    let mut doubts = match hosts.graph().sites() {
        None => judge.find(link_to),
        Some(sites) => judge.find(|site| {
            let links = sites.hosts_at(site).iter().filter_map(|&host| link_to(host));
            let links = links.map(|ends| ends.map(|host| sites.site_of(host)));
            links.filter(|[from, to]| from != to).collect::<BTreeSet<_>>()
        }),
    };
    if doubts.is_empty() {
        return None;
    }
    doubts.sort_by_key(|doubt| Reverse(doubt.shortfall()));

    let unit = network.unit().map_or(String::new(), |unit| format!(" {unit}"));
    let describe = |&Doubt { ends, trip, implied }: &Doubt| {
        let [from, to] = ends.map(|end| network.shown(end));
        match implied {
            Some(implied) => format!(
                "{from} → {to} takes {trip}{unit} there and back, but its witnesses imply about {implied}{unit}"
            ),
            None => format!("{from} → {to} has a ping of 0"),
        }
    };

    let worst = doubts.iter().take(LINKS_NAMED).map(describe).join("; ");
    let count = counted(doubts.len(), "doubtful link");
    let message = format!(
        "{subject} uses {count}, far quicker than the other measurements allow: {worst}; `--drop-doubtful` plans without such links"
    );
    Some(Warning::new(WarningKind::DoubtfulLink, message))
}

/// The network without its doubtful links, in either direction.
pub(super) fn without_doubtful(mut network: Network) -> Network {
    let graph = network.graph();
    let has_one_way_links = graph.rule() == LinkRule::Listed;
    let each_link_once = |from| {
        let is_new = move |&to: &NodeId| to > from || (has_one_way_links && to != from);
        graph.contacts(from).filter(is_new).map(move |to| [from, to])
    };
    let doubts = Judge::of(&network).map_or(Vec::new(), |judge| judge.find(each_link_once));
    let dropped: HashSet<_, foldhash::fast::RandomState> =
        doubts.iter().map(|doubt| unordered(doubt.ends)).collect();

    if !dropped.is_empty() {
        let mut kept = LinkList::default();
        let mut left_out = LinkList::clone(&network.origin().left_out);
        graph.for_each_measurement(|link @ (from, to, _)| {
            if dropped.contains(&unordered([from, to])) {
                left_out.push(link);
            } else {
                kept.push(link);
            }
        });
        network = network.with_links(kept);
        network.origin_mut().left_out = left_out.into();
    }

    network.origin_mut().dropped_links = Some(dropped.len());
    network
}
