//! Replaying a plan on each of the inputs that its network was combined from.

use crate::model::network::{LinkRule, NodeId, Snapshot, Trip};
use crate::model::plan::Plan;
use crate::model::round::Round;
use crate::model::time::Time;

/// The plan's round time on each input, or `None` where the input lacks one of its links.
pub(crate) fn replays(plan: &Plan) -> Vec<Option<Time>> {
    plan.network().origin().snapshots.iter().map(|snapshot| replay(plan, snapshot)).collect()
}

fn replay(plan: &Plan, snapshot: &Snapshot) -> Option<Time> {
    let (network, mut trips) = (plan.network(), Vec::new());
    for node in network.node_ids() {
        trips.push(
            match plan
                .parent_id(node)
                .map(|parent| (parent, [parent, node].map(|end| network.measured_as(end))))
            {
                // The latency within a site is taken as it was planned with.
                Some((parent, [from, to])) if from == to => network.graph().trip(parent, node),
                Some((_, [from, to])) => {
                    trip(snapshot, network.graph().rule(), from, to)?.times(network.graph().trips())
                }
                None => Trip { there: Time::ZERO, back: Time::ZERO },
            },
        );
    }
    Some(Round::play_with(plan, |_, child| trips[child as usize], true).round_time())
}

fn trip(snapshot: &Snapshot, rule: LinkRule, parent: NodeId, child: NodeId) -> Option<Trip> {
    let figure = |from, to| {
        let mut figures = snapshot.figures(from, to);
        figures.nth(snapshot.percentile.as_rank_among(figures.len()))
    };
    let figures = rule.both_ways(figure(parent, child), figure(child, parent))?;
    Some(Trip::of_figures(figures, snapshot.round_trips))
}
