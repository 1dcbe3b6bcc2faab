//! From an outline to a tree of single nodes.

use super::outline::{Entry, Timing};
use crate::solve::search::problem::{Groups, Member};

/// The outline must have room for every node.
pub(super) fn members(groups: &Groups, entries: &[Entry], timing: &Timing) -> Option<Vec<Member>> {
    let mut child_entries = vec![Vec::new(); entries.len()];
    for (index, entry) in entries.iter().enumerate().skip(1) {
        child_entries[entry.parent].push(index);
    }
    for siblings in &mut child_entries {
        siblings.sort_by_key(|&index| entries[index].group);
    }

    let mut left: Vec<_> = timing.finishes.iter().map(|finish| finish.in_blocks).collect();
    let mut members = Vec::new();
    // Each item that waits is an entry, how many of that entry's nodes are still to be listed, and
    // their parent.
    let mut waiting = vec![(0, 1, 0)];
    while let Some((index, count, parent)) = waiting.pop() {
        let group = entries[index].group;
        let placement = timing.placements[index];
        let top = members.len();
        let member = Member { group, parent, stands_by: false };
        if placement.children == 0 && left[group] == 0 {
            continue;
        }
        if count > 1 {
            waiting.push((index, count - 1, parent));
        }
        if placement.children > 0 {
            member.list_as_relay(groups.groups[group].relay_cost, &mut members);
            let children = child_entries[index].iter().rev();
            waiting.extend(children.map(|&child| (child, entries[child].count, top)));
            continue;
        }

        let capacity = &groups.capacities[group];
        let in_time = capacity.steps(placement.depth).iter();
        let in_time =
            in_time.take_while(|step| placement.time + step.time <= timing.finishes[group].time);
        let Some(size) = in_time.last().map(|step| step.size.min(left[group])) else { continue };
        left[group] -= size;
        capacity.list_branch(member, size, placement.depth, &mut members)?;
    }
    Some(members)
}
