//! Replaying a plan, and the star, on each of the inputs that its network was combined from.

use crate::model::{Network, NodeId, Plan, Replay, Replays, Round, Snapshot, Time, Trip};

const NO_TRIP: Trip = Trip { there: Time::ZERO, back: Time::ZERO };

pub(crate) fn replays(plan: &Plan) -> Replays {
    let snapshots = &plan.network().origin().snapshots;
    if snapshots.is_empty() {
        return Replays::default();
    }
    let star = plan.with_parents(|_, _| plan.head_id());
    Replays::new(snapshots.iter().map(|snapshot| replay(plan, &star, snapshot)).collect())
}

fn replay(plan: &Plan, star: &Plan, snapshot: &Snapshot) -> Replay {
    let network = plan.network();
    let names = |ends: [NodeId; 2]| ends.map(|end| network.name(end).into_owned());
    let (trips, missing_links) = trips_of(plan, snapshot);
    let round = Round::play_with(plan, |_, child| trips[child as usize], true);

    let critical_costs = round.critical_path().filter_map(|node| {
        let parent = node.parent()?.id;
        let trip = trip_in(snapshot, network, parent, node.id)?;
        Some((trip.total(), [parent, node.id]))
    });

    Replay {
        file: snapshot.name.clone(),
        time: round.round_time(),
        missing_links: missing_links.into_iter().map(names).collect(),
        costliest_link: critical_costs.max().map(|(cost, ends)| (names(ends), cost)),
        star_time: star_time(star, snapshot),
    }
}

/// `None` if the `snapshot` lacks a link of the star.
fn star_time(star: &Plan, snapshot: &Snapshot) -> Option<Time> {
    let mut trips = vec![NO_TRIP; star.network().node_count()];
    for (child, head) in star.links() {
        trips[child as usize] = trip_in(snapshot, star.network(), head, child)?;
    }
    Some(Round::play_with(star, |_, child| trips[child as usize], true).round_time())
}

/// The trip to each node from its parent, and the links that the `snapshot` lacks. Each is looked up
/// only once, as that is most of a replay's work.
fn trips_of(plan: &Plan, snapshot: &Snapshot) -> (Vec<Trip>, Vec<[NodeId; 2]>) {
    let mut trips = vec![NO_TRIP; plan.network().node_count()];
    let mut missing = Vec::new();
    for (child, parent) in plan.links() {
        match trip_in(snapshot, plan.network(), parent, child) {
            Some(trip) => trips[child as usize] = trip,
            None => missing.push([parent, child]),
        }
    }
    (trips, missing)
}

/// The trip that the link would have if the `snapshot` were the only input.
fn trip_in(snapshot: &Snapshot, network: &Network, parent: NodeId, child: NodeId) -> Option<Trip> {
    let origin = network.origin();
    let percentile = origin.percentile?;
    let [from, to] = [parent, child].map(|end| network.measured_as(end));
    let figure = |from, to| {
        let mut figures = snapshot.figures(from, to);
        figures.nth(percentile.as_rank_among(figures.len()))
    };

    let figures = if from == to {
        let all = &snapshot.own_figures;
        let start = all.partition_point(|&(site, _)| site < from);
        let end = all.partition_point(|&(site, _)| site <= from);
        let own = &all[start..end];
        [origin.within_sites.measured(own, percentile).unwrap_or(origin.within_sites.default); 2]
    } else {
        snapshot.rule.both_ways(figure(from, to), figure(to, from))?
    };
    Some(Trip::of_figures(figures, snapshot.round_trips).times(network.graph().trips()))
}
