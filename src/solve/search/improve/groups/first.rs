//! A first outline: one block for each group, each hung where it is reached soonest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::outline::Entry;
use crate::solve::search::problem::{Groups, Ticks};

/// A node that may get children.
#[derive(Clone, Copy)]
struct Sender {
    entry: usize,
    time: Ticks,
    depth: usize,
    children: usize,
}

/// Groups that cannot be hung within the limits are left out. `linked_from` has at least the groups that
/// a group has an arc to.
pub(super) fn outline<I: Iterator<Item = usize>>(
    groups: &Groups,
    head: usize,
    linked_from: impl Fn(usize) -> I,
) -> Vec<Entry> {
    let mut entries = vec![Entry { group: head, parent: 0, count: 1 }];
    let mut spare: Vec<_> = groups.groups.iter().map(|group| group.size).collect();
    spare[head] -= 1;
    let mut is_hung = vec![false; spare.len()];
    is_hung[head] = true;

    // For each group, its arcs to the groups that may not be hung yet, with the lightest last.
    let arcs_from = |own| {
        let arcs = linked_from(own).filter_map(|group| Some(((groups.weight)(own, group)?, group)));
        arcs.sorted_unstable().rev().collect_vec()
    };
    let mut arcs = (0..spare.len()).map(arcs_from).collect_vec();

    let mut senders = vec![Sender { entry: 0, time: 0, depth: 0, children: 0 }];
    let mut offers = BinaryHeap::from([Reverse((0, 0, None))]);
    // An offer is a time, a sender and the group that it would reach, which is `None` until it is looked for.
    while let Some(Reverse((time, index, group))) = offers.pop() {
        let Sender { entry, depth, children, .. } = senders[index];
        let own = entries[entry].group;
        let limits = &groups.groups[own];
        let room = limits.fanout / limits.relay_cost.slots;
        let standbys = if children == 0 && depth > 0 { limits.relay_cost.slots - 1 } else { 0 };
        if children == room || groups.depth_limit == Some(depth) || spare[own] < standbys {
            continue;
        }
        let next_departure =
            |sender: &Sender| sender.time + limits.send * (sender.children as Ticks + 1);

        // A node that gets children needs its standby, and must leave a block for the rest of its group.
        let wanted = group.filter(|&group: &usize| !is_hung[group]);
        if wanted.is_some() {
            spare[own] -= standbys;
        }
        let rest = (wanted.is_some() && children == 0 && spare[own] > 0).then_some(own);
        for group in rest.into_iter().chain(wanted).take(room - children) {
            let departure = next_departure(&senders[index]);
            let Some(weight) = (groups.weight)(own, group) else { continue };
            is_hung[group] = true;
            spare[group] -= 1;
            senders[index].children += 1;
            offers.push(Reverse((departure + weight, senders.len(), None)));
            senders.push(Sender {
                entry: entries.len(),
                time: departure + weight,
                depth: depth + 1,
                children: 0,
            });
            entries.push(Entry { group, parent: entry, count: 1 });
        }

        while arcs[own].pop_if(|(_, group)| is_hung[*group]).is_some() {}
        if let Some(&(weight, group)) = arcs[own].last() {
            let arrival = next_departure(&senders[index]) + weight;
            offers.push(Reverse((time.max(arrival), index, Some(group))));
        }
    }
    entries
}
