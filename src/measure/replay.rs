//! Replaying a plan, and the star, on each of the inputs that its network was combined from.

use crate::model::{Network, NodeId, Plan, Replay, Replays, Round, Snapshot, Time, Trip};

const NO_TRIP: Trip = Trip { there: Time::ZERO, back: Time::ZERO };

pub(super) fn replays(plan: &Plan) -> Replays {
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
    let trip = |parent, child| trip_in(snapshot, network, parent, child);
    let missing = plan.links().filter(|&(child, parent)| trip(parent, child).is_none());
    let round =
        Round::play_with(plan, |parent, child| trip(parent, child).unwrap_or(NO_TRIP), true);
    let critical_links =
        round.critical_path().filter_map(|node| Some([node.parent()?.id, node.id]));
    let costs = critical_links.filter_map(|ends| Some((trip(ends[0], ends[1])?.total(), ends)));
    let has_star = star.links().all(|(child, head)| trip(head, child).is_some());
    let play_star =
        || Round::play_with(star, |head, child| trip(head, child).unwrap_or(NO_TRIP), true);
    Replay {
        file: snapshot.name.clone(),
        time: round.round_time(),
        missing_links: missing.map(|(child, parent)| names([parent, child])).collect(),
        costliest_link: costs.max().map(|(cost, ends)| (names(ends), cost)),
        star_time: has_star.then(|| play_star().round_time()),
    }
}

/// The trip that the link would have if the `snapshot` were the only input.
fn trip_in(snapshot: &Snapshot, network: &Network, parent: NodeId, child: NodeId) -> Option<Trip> {
    let (origin, percentile) = (network.origin(), network.origin().percentile?);
    let [from, to] = [parent, child].map(|end| network.measured_as(end));
    let figure = |from, to| {
        let mut figures = snapshot.figures(from, to);
        figures.nth(percentile.as_rank_among(figures.len()))
    };
    let figures = if from == to {
        let all = &snapshot.own_figures;
        let own =
            &all[all.partition_point(|own| own.0 < from)..all.partition_point(|own| own.0 <= from)];
        [origin.within_sites.measured(own, percentile).unwrap_or(origin.within_sites.default); 2]
    } else {
        snapshot.rule.both_ways(figure(from, to), figure(to, from))?
    };
    Some(Trip::of_figures(figures, snapshot.round_trips).times(network.graph().trips()))
}
