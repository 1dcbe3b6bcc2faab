//! The upper levels of a plan over groups, and when each group would finish under them.

use crate::solve::search::problem::{Group, Groups, NEVER, Step, Ticks};

/// Some nodes of one group that hang side by side, under each node of the parent entry.
///
/// The nodes of an entry with no child entries are *blocks*: each is the top of a branch within its
/// group, and together those share out the rest of the group.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub group: usize,
    /// The head is entry 0, and its own parent.
    pub parent: usize,
    pub count: usize,
}

/// Where an entry's nodes stand.
#[derive(Clone, Copy, Default)]
pub(super) struct Placement {
    pub time: Ticks,
    pub depth: usize,
    /// How many nodes it stands for in all. It is 0 until the entry is placed.
    pub copies: usize,
    /// The slots and the send times that the child entries take from each of its nodes.
    pub children: usize,
    sends: usize,
    /// The next entry of blocks in the same group.
    next_blocks: Option<usize>,
}

/// How one group fares under an outline.
#[derive(Clone, Copy, Default)]
pub(super) struct GroupFinish {
    /// When the group's last node is reached.
    pub time: Ticks,
    /// How many of the group's nodes are left for its blocks, once the entries of relays have theirs.
    pub in_blocks: usize,
    /// How many nodes the blocks have no room for.
    pub missing: usize,
    first_blocks: Option<usize>,
}

/// The result of timing an outline. The memory is used again for the next.
#[derive(Clone, Default)]
pub(super) struct Timing {
    pub placements: Vec<Placement>,
    pub finishes: Vec<GroupFinish>,
    path: Vec<usize>,
    /// For each group, how long its blocks took under the last outline. An edit leaves most groups as
    /// they were, so that time is tried first.
    last_spans: Vec<Ticks>,
}

impl Timing {
    /// `None` if the entries make a cycle, need a missing arc or too many nodes, or break a limit.
    pub fn measure(&mut self, groups: &Groups, entries: &[Entry]) -> Option<()> {
        self.place(groups, entries)?;

        self.finishes.clear();
        let unplaced =
            |group: &Group| GroupFinish { in_blocks: group.size, ..GroupFinish::default() };
        self.finishes.extend(groups.groups.iter().map(unplaced));
        // Each relay takes its standby from its own group. The head is given one that is never listed.
        let per_relay = |entry: &Entry| groups.groups[entry.group].relay_cost.slots;
        self.finishes[entries[0].group].in_blocks += per_relay(&entries[0]) - 1;

        for (index, (entry, placement)) in entries.iter().zip(&mut self.placements).enumerate() {
            let finish = &mut self.finishes[entry.group];
            if placement.children == 0 {
                placement.next_blocks = finish.first_blocks.replace(index);
            } else {
                finish.in_blocks =
                    finish.in_blocks.checked_sub(placement.copies * per_relay(entry))?;
                finish.time = finish.time.max(placement.time);
            }
        }

        self.last_spans.resize(groups.groups.len(), 0);
        for group in 0..groups.groups.len() {
            let first_blocks = self.finishes[group].first_blocks;
            let start = first_blocks.map_or(0, |index| self.placements[index].time);
            let (time, missing) = self.finish(groups, group, start + self.last_spans[group]);
            self.last_spans[group] = time.saturating_sub(start);

            let finish = &mut self.finishes[group];
            finish.time = finish.time.max(time);
            finish.missing = missing;
        }
        Some(())
    }

    pub fn round_time(&self) -> Ticks {
        self.finishes.iter().map(|finish| finish.time).max().unwrap_or(0)
    }

    pub fn missing(&self) -> usize {
        self.finishes.iter().map(|finish| finish.missing).sum()
    }

    fn place(&mut self, groups: &Groups, entries: &[Entry]) -> Option<()> {
        self.placements.clear();
        self.placements.resize(entries.len(), Placement::default());
        self.placements[0].copies = 1;
        for entry in &entries[1..] {
            let parent = &mut self.placements[entry.parent];
            let cost = groups.groups[entry.group].relay_cost;
            parent.children += entry.count * cost.slots;
            parent.sends += entry.count * cost.sends;
        }

        for first in 1..entries.len() {
            let upwards = std::iter::successors(Some(first), |&index| Some(entries[index].parent));
            let unplaced = upwards.take_while(|&index| self.placements[index].copies == 0);
            self.path.clear();
            self.path.extend(unplaced.take(entries.len()));
            for &index in self.path.iter().rev() {
                let Entry { group, parent, count } = entries[index];
                let above = self.placements[parent];
                let sender = &groups.groups[entries[parent].group];
                let is_valid = (1..=sender.size).contains(&above.copies)
                    && above.children <= sender.fanout
                    && groups.depth_limit.is_none_or(|limit| above.depth < limit);
                if !is_valid {
                    return None;
                }

                let weight = (groups.weight)(entries[parent].group, group)?;
                let own = &mut self.placements[index];
                own.time =
                    above.time.checked_add(sender.send.checked_mul(above.sends as Ticks)?)?
                        + weight;
                own.depth = above.depth + 1;
                own.copies = above.copies * count;
            }
        }
        Some(())
    }

    /// The time by which the group's blocks hold its nodes, and how many nodes they cannot hold at all.
    /// The `guess` at that time only saves work.
    fn finish(&self, groups: &Groups, group: usize, guess: Ticks) -> (Ticks, usize) {
        let GroupFinish { in_blocks, first_blocks, .. } = self.finishes[group];
        let indices =
            std::iter::successors(first_blocks, |&index| self.placements[index].next_blocks);
        let blocks = indices.map(|index| &self.placements[index]);
        let capacity = &groups.capacities[group];
        if in_blocks == 0 {
            return (0, 0);
        }
        if let Some(only) = blocks.clone().next().filter(|first| first.next_blocks.is_none())
            && let Some(step) = capacity.step_for(in_blocks.div_ceil(only.copies), only.depth)
        {
            return (only.time + step.time, 0);
        }

        // Gives how many nodes the blocks hold by a deadline, the time at which that count was reached,
        // and the time at which the count next rises.
        let room_by = |deadline: Ticks| {
            blocks.clone().fold((0usize, 0, NEVER), |(room, reached, next), block| {
                let steps = capacity.steps(block.depth);
                let time = |step: &Step| block.time + step.time;
                let (met, later) =
                    steps.split_at(steps.partition_point(|step| time(step) <= deadline));
                let own = met.last().map_or(0, |step| step.size.saturating_mul(block.copies));
                (
                    room.saturating_add(own),
                    reached.max(met.last().map_or(0, time)),
                    next.min(later.first().map_or(NEVER, time)),
                )
            })
        };

        let (mut early, mut late) = match room_by(guess) {
            (room, reached, _) if room >= in_blocks => (0, reached),
            (_, _, next) => match room_by(NEVER) {
                (most, last, _) if most < in_blocks => return (last, in_blocks - most),
                (_, last, _) => (next, last),
            },
        };

        // The first deadline to be tried is the nearest to the guess.
        let mut deadline = guess.max(early).min(late.saturating_sub(1));
        while early < late {
            match room_by(deadline) {
                (room, reached, _) if room >= in_blocks => late = reached,
                (_, _, next) => early = next,
            }
            deadline = early.midpoint(late);
        }
        (late, 0)
    }
}
