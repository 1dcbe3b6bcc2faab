//! The bounds of `bounds/distant.rs` and `bounds/slots.rs`, worked out over sites.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::distant::of_excesses;
use super::slots::{self, Senders};
use crate::solve::effort::Effort;
use crate::solve::search::problem::{Alike, Capacity, Kind, Kinds, NEVER, Ticks};

pub(crate) fn lower_bound(kinds: &Kinds, depth: Option<usize>, effort: &mut Effort) -> Ticks {
    let all = || kinds.kinds.iter();
    let count = all().map(|kind| kind.hosts.len()).sum();
    let mut least_lags = vec![NEVER; kinds.trips.len()];
    for kind in all() {
        least_lags[kind.site as usize] = kind.best.lag.min(least_lags[kind.site as usize]);
    }

    let senders = || all().filter(|kind| kind.best.fanout > 0);
    let lightest_arc = |kind| lightest_arc_from(kinds, kind, &least_lags);
    let level = senders().filter_map(lightest_arc).min().unwrap_or(0);
    let send = senders().map(|kind| kind.best.send).min().unwrap_or(0);
    let fanout = senders().map(|kind| kind.best.fanout).max().unwrap_or(0);
    let capacity = Capacity::new(Alike::plain(level, send, fanout, depth), count);

    let links: usize = kinds.trips.iter().map(Vec::len).sum();
    let from_head = |&head: &usize| {
        if effort.is_spent() {
            return None;
        }
        effort.spend(2 * links + 16 * kinds.kinds.len());
        let arrivals = excesses_on_arrival(kinds, &kinds.kinds[head], &least_lags, level);
        let excess = |(index, kind): (usize, &Kind)| {
            let arrival = arrivals[kind.site as usize];
            let excess = arrival.saturating_add(kind.best.lag).saturating_sub(level);
            // A head that cannot reach every host gives no plan.
            (excess.min(NEVER / 2), kind.hosts.len() - usize::from(index == head))
        };
        let excesses = all().enumerate().map(excess).filter(|&(_, count)| count > 0);
        let by_distance = of_excesses(&capacity, excesses.sorted_unstable().rev());
        Some(by_slots(kinds, head, &least_lags, by_distance))
    };

    // `None` sorts first. So if any head was not tried, the bound rests on the count of the hosts
    // alone.
    kinds.heads.iter().map(from_head).min().flatten().or(capacity.time_for(count)).unwrap_or(0)
}

fn lightest_arc_from(kinds: &Kinds, kind: &Kind, least_lags: &[Ticks]) -> Option<Ticks> {
    let trips = kinds.trips[kind.site as usize].iter();
    trips.map(|&(to, trip)| kind.best.lag + trip + least_lags[to as usize]).min()
}

/// The greater of the `known` bound and the one from counting slots, for a head of that kind.
fn by_slots(kinds: &Kinds, head: usize, least_lags: &[Ticks], known: Ticks) -> Ticks {
    let senders = |kind: &Kind, count, reached: Ticks| Senders {
        count,
        lightest_route: reached
            .saturating_add(lightest_arc_from(kinds, kind, least_lags).unwrap_or(NEVER)),
        send: kind.best.send,
        fanout: kind.best.fanout,
    };

    // With a level of 0, a route's excess is its whole weight.
    let arrivals = excesses_on_arrival(kinds, &kinds.kinds[head], least_lags, 0);
    let besides_head = |(index, kind): (usize, &Kind)| {
        let reached = arrivals[kind.site as usize].saturating_add(kind.best.lag);
        senders(kind, kind.hosts.len() - usize::from(index == head), reached)
    };
    let others = kinds.kinds.iter().enumerate().map(besides_head).collect_vec();
    let count = others.iter().map(|kind| kind.count).sum();
    slots::lower_bound(senders(&kinds.kinds[head], 1, 0), &others, count, known)
}

/// For each site, the least excess of a route to that site. The caller must still add the lag of the
/// route's last host, and take off the `level` of its last link.
fn excesses_on_arrival(
    kinds: &Kinds,
    head: &Kind,
    least_lags: &[Ticks],
    level: Ticks,
) -> Vec<Ticks> {
    let mut arrivals = vec![NEVER; least_lags.len()];
    let mut waiting = BinaryHeap::from([Reverse((head.best.lag, head.site))]);
    let mut least_leaving = vec![NEVER; least_lags.len()];
    while let Some(Reverse((leaving, site))) = waiting.pop() {
        if leaving >= least_leaving[site as usize] {
            continue;
        }
        least_leaving[site as usize] = leaving;
        for &(to, trip) in &kinds.trips[site as usize] {
            if leaving + trip < arrivals[to as usize] {
                arrivals[to as usize] = leaving + trip;
                let lag = least_lags[to as usize];
                waiting.push(Reverse(((leaving + trip + lag).saturating_sub(level) + lag, to)));
            }
        }
    }
    arrivals
}
