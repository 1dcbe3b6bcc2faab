//! A first outline: one block for each group, each hung where it is reached soonest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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

/// Groups that cannot be hung within the limits are left out. O(groups² × log(groups)).
pub(super) fn outline(groups: &Groups, head: usize) -> Vec<Entry> {
    let mut entries = vec![Entry { group: head, parent: 0, count: 1 }];
    let mut spare: Vec<_> = groups.groups.iter().map(|group| group.size).collect();
    spare[head] -= 1;
    let mut is_hung = vec![false; spare.len()];
    is_hung[head] = true;

    let mut senders = vec![Sender { entry: 0, time: 0, depth: 0, children: 0 }];
    let mut offers = BinaryHeap::from([Reverse((0, 0, None))]);
    // An offer is a time, a sender and the group that it would reach, which is `None` until it is looked for.
    while let Some(Reverse((time, index, group))) = offers.pop() {
        let Sender { entry, depth, children, .. } = senders[index];
        let own = entries[entry].group;
        let limits = &groups.groups[own];
        let room = limits.fanout / limits.relay_cost.slots;
        if children == room || groups.depth_limit == Some(depth) {
            continue;
        }
        let next_departure =
            |sender: &Sender| sender.time + limits.send * (sender.children as Ticks + 1);

        // A node that gets children must leave a block for the rest of its own group.
        let wanted = group.filter(|&group: &usize| !is_hung[group]);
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

        let open = (0..spare.len()).filter(|&group| !is_hung[group]);
        if let Some((weight, group)) =
            open.filter_map(|group| Some(((groups.weight)(own, group)?, group))).min()
        {
            let arrival = next_departure(&senders[index]) + weight;
            offers.push(Reverse((time.max(arrival), index, Some(group))));
        }
    }
    entries
}
