//! Giving leaves to relays, so that the last leaf is reached as early as it can be.
//!
//! The leaves of one site are interchangeable, so this is a transportation problem. A maximum flow
//! from the sites to the relays says whether all fit by a deadline, and the deadline is bisected.

use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex};

use super::teams::Team;
use crate::model::{Network, NodeId, Parents, Time};
use crate::solve::search::tuning::MOST_ROUTES_TO_LEAVES;

/// The head or a relay.
#[derive(Clone, Copy)]
pub(super) struct Server {
    pub team: Team,
    /// When its requests leave, if all its `slots` are filled.
    pub sent: Time,
    pub slots: usize,
}

/// The way from a class of servers to the leaves of a site.
struct Route {
    time: Time,
    class: usize,
    site: usize,
}

/// `nearest` has the sites that each site links to, the nearest first. `None` if the leaves do not fit.
pub(super) fn hang_leaves(
    network: &Network,
    nearest: &[Vec<NodeId>],
    mut servers: Vec<Server>,
    leaves: Vec<NodeId>,
    parents: &mut Parents,
) -> Option<()> {
    let site_of = |host| network.measured_as(host) as usize;
    let last_relay = servers.iter().map(|server| server.sent).max()?;
    let class_of = |&Server { team, sent, .. }: &Server| {
        (
            sent + network.lag(team.relay),
            site_of(team.relay),
            site_of(team.standby.unwrap_or(team.relay)),
        )
    };
    servers.retain(|server| server.slots > 0);
    servers.sort_by_cached_key(class_of);
    let mut classes: Vec<_> =
        servers.chunk_by_mut(|one, other| class_of(one) == class_of(other)).collect();

    let mut demands = vec![0; nearest.len()];
    let mut lags = vec![Time::ZERO; nearest.len()];
    // A place is a rack if there are racks, and otherwise a site.
    let mut at_place = vec![Vec::new(); network.site_count()];
    for leaf in leaves.into_iter().rev() {
        demands[site_of(leaf)] += 1;
        lags[site_of(leaf)] = lags[site_of(leaf)].max(network.lag(leaf));
        at_place[network.site_of(leaf)].push(leaf);
    }

    let graph = network.graph();
    let mut routes = Vec::new();
    for (class, servers) in classes.iter().enumerate() {
        let (leaving, own, of_standby) = class_of(&servers[0]);
        let wanted = nearest[own].iter().filter(|&&site| demands[site as usize] > 0);
        for &site in wanted.take(MOST_ROUTES_TO_LEAVES.div_ceil(classes.len())) {
            let trip_from = |from: usize| {
                Some(graph.trip_of(graph.sites()?.between(from as NodeId, site)?).total())
            };
            let Some((by_relay, by_standby)) = trip_from(own).zip(trip_from(of_standby)) else {
                continue;
            };
            let time = leaving + by_relay.max(by_standby) + lags[site as usize];
            routes.push(Route { time, class, site: site as usize });
        }
    }
    routes.sort_by_key(|route| route.time);

    let by = |deadline| &routes[..routes.partition_point(|route| route.time <= deadline)];
    let too_early =
        routes.partition_point(|last| deal(by(last.time), &demands, &classes).is_none());
    let routes = by(routes.get(too_early).map_or(Time::ZERO, |last| last.time).max(last_relay));

    // Leaves stay in their own place wherever the other leaves then still fit.
    let mut shares = deal(routes, &demands, &classes)?;
    let slots: Vec<_> = classes.iter().map(|servers| servers.to_vec()).collect();
    let mut staying = at_place.clone();
    for route in
        routes.iter().filter(|route| route.site == site_of(slots[route.class][0].team.relay))
    {
        for server in classes[route.class].iter_mut() {
            demands[route.site] -=
                fill(server, &mut staying[network.site_of(server.team.relay)], usize::MAX, parents);
        }
    }
    match deal(routes, &demands, &classes) {
        Some(rest) => {
            shares = rest;
            at_place = staying;
        }
        None => {
            for (class, old) in classes.iter_mut().zip(&slots) {
                class.copy_from_slice(old);
            }
        }
    }

    let mut at_site = vec![Vec::new(); nearest.len()];
    for leaf in at_place.into_iter().rev().flatten() {
        at_site[site_of(leaf)].push(leaf);
    }
    for (route, mut share) in routes.iter().zip(shares).filter(|&(_, share)| share > 0) {
        for server in classes[route.class].iter_mut() {
            share -= fill(server, &mut at_site[route.site], share, parents);
        }
    }
    Some(())
}

/// Hangs up to `most` of the last `leaves` under the server, and says how many that was.
fn fill(
    server: &mut Server,
    leaves: &mut Vec<NodeId>,
    most: usize,
    parents: &mut Parents,
) -> usize {
    let count = most.min(server.slots).min(leaves.len());
    for leaf in leaves.drain(leaves.len() - count..) {
        parents.set(leaf, server.team.relay);
    }
    server.slots -= count;
    count
}

/// How many leaves take each route, if the routes can serve every site's demand.
fn deal(routes: &[Route], demands: &[usize], classes: &[&mut [Server]]) -> Option<Vec<usize>> {
    let first_site = classes.len();
    let [source, sink] = [0, 1].map(|end| first_site + demands.len() + end);
    let between =
        routes.iter().map(|route| (route.class, first_site + route.site, demands[route.site]));
    let supplies = classes.iter().map(|servers| servers.iter().map(|server| server.slots).sum());
    let edges = between
        .chain(supplies.enumerate().map(|(class, slots)| (source, class, slots)))
        .chain(demands.iter().enumerate().map(|(site, &demand)| (first_site + site, sink, demand)));
    let graph = DiGraph::<(), usize, usize>::from_edges(edges);
    let (total, flows) = dinics(&graph, NodeIndex::new(source), NodeIndex::new(sink));
    (total == demands.iter().sum::<usize>()).then_some(flows)
}
