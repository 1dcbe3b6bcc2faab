//! The upper levels of a plan over groups, and when each group would finish under them.

use crate::solve::search::problem::capacity::Step;
use crate::solve::search::problem::groups::Groups;
use crate::solve::search::problem::ticks::{NEVER, Ticks};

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
    /// The children of each, by the child entries.
    pub children: usize,
    /// The next entry of blocks in the same group.
    next_blocks: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Outcome {
    /// When the group's last node is reached.
    pub time: Ticks,
    /// Its nodes that no entry of relays has taken.
    pub in_blocks: usize,
    /// Those of them that its blocks have no room for.
    pub missing: usize,
    first_blocks: Option<usize>,
}

/// The result of timing an outline. The memory is used again for the next.
#[derive(Clone, Default)]
pub(super) struct Timing {
    pub placements: Vec<Placement>,
    pub outcomes: Vec<Outcome>,
    /// The time to set the plan up, from an estimate of its relays.
    pub set_up: Ticks,
    path: Vec<usize>,
}

impl Timing {
    /// `None` if the entries make a cycle, need a missing arc or too many nodes, or break a limit.
    pub fn measure(&mut self, groups: &Groups, entries: &[Entry]) -> Option<()> {
        self.place(groups, entries)?;
        self.outcomes.clear();
        self.outcomes.extend(
            groups
                .groups
                .iter()
                .map(|group| Outcome { in_blocks: group.size, ..Outcome::default() }),
        );
        for (index, (entry, placement)) in entries.iter().zip(&mut self.placements).enumerate() {
            let outcome = &mut self.outcomes[entry.group];
            if placement.children == 0 {
                placement.next_blocks = outcome.first_blocks.replace(index);
            } else {
                outcome.in_blocks = outcome.in_blocks.checked_sub(placement.copies)?;
                outcome.time = outcome.time.max(placement.time);
            }
        }
        for group in 0..groups.groups.len() {
            let (time, missing) = self.finish(groups, group);
            let outcome = &mut self.outcomes[group];
            (outcome.time, outcome.missing) = (outcome.time.max(time), missing);
        }
        if groups.set_up > 0.0 {
            let relays = self.likely_relays(groups, entries);
            self.set_up = (groups.set_up * relays * relays) as Ticks;
        }
        Some(())
    }

    fn likely_relays(&self, groups: &Groups, entries: &[Entry]) -> f64 {
        let per_leaf = |group: usize| {
            1.0 / groups.groups[group].least_children.min(groups.groups[group].fanout.max(1)) as f64
        };
        let in_blocks = self
            .outcomes
            .iter()
            .enumerate()
            .map(|(group, outcome)| outcome.in_blocks as f64 * per_leaf(group));
        let in_entries =
            entries.iter().zip(&self.placements).filter(|(_, placement)| placement.children > 0);
        in_blocks.chain(in_entries.map(|(_, placement)| placement.copies as f64)).sum()
    }

    /// With the time to set up.
    pub fn round_time(&self) -> Ticks {
        self.outcomes.iter().map(|outcome| outcome.time).max().unwrap_or(0) + self.set_up
    }

    pub fn missing(&self) -> usize {
        self.outcomes.iter().map(|outcome| outcome.missing).sum()
    }

    fn place(&mut self, groups: &Groups, entries: &[Entry]) -> Option<()> {
        self.placements.clear();
        self.placements.resize(entries.len(), Placement::default());
        self.placements[0].copies = 1;
        for entry in &entries[1..] {
            self.placements[entry.parent].children +=
                entry.count * groups.groups[entry.group].relay_slots;
        }
        for first in 1..entries.len() {
            let upwards = std::iter::successors(Some(first), |&index| Some(entries[index].parent));
            let unplaced = upwards.take_while(|&index| self.placements[index].copies == 0);
            self.path.clear();
            self.path.extend(unplaced.take(entries.len()));
            for &index in self.path.iter().rev() {
                let Entry { group, parent, count } = entries[index];
                let (above, sender) =
                    (self.placements[parent], &groups.groups[entries[parent].group]);
                let is_valid = (1..=sender.size).contains(&above.copies)
                    && above.children <= sender.fanout
                    && groups.depth_limit.is_none_or(|limit| above.depth < limit);
                let weight = (groups.weight)(entries[parent].group, group).filter(|_| is_valid)?;
                let own = &mut self.placements[index];
                own.time =
                    above.time.checked_add(sender.send.checked_mul(above.children as Ticks)?)?
                        + weight;
                (own.depth, own.copies) = (above.depth + 1, above.copies * count);
            }
        }
        Some(())
    }

    /// When the group's blocks have room for its nodes, or else how many they never will.
    fn finish(&self, groups: &Groups, group: usize) -> (Ticks, usize) {
        let Outcome { in_blocks, first_blocks, .. } = self.outcomes[group];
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

        // The room by a deadline, the time when it was reached, and the next at which it rises.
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
        let (most, mut late, _) = room_by(NEVER);
        let mut early = 0;
        while most >= in_blocks && early < late {
            match room_by(early.midpoint(late)) {
                (room, reached, _) if room >= in_blocks => late = reached,
                (_, _, next) => early = next,
            }
        }
        (late, in_blocks.saturating_sub(most))
    }
}
