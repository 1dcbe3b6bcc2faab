//! Random changes to an outline. They need not leave a valid one.
//!
//! Recounting gains 1%. Each other edit gains less, but is the only way to make its kind of change.

use super::outline::{Entry, Timing};
use crate::solve::search::problem::{Group, Groups};
use crate::support::Random;

pub(super) struct Editor<'a> {
    pub groups: &'a Groups<'a>,
    pub entries: &'a mut Vec<Entry>,
    /// The timing of the entries before this edit.
    pub timing: &'a Timing,
    pub random: &'a mut Random,
}

impl Editor<'_> {
    /// `None` if the edit that was drawn does not apply.
    pub fn edit(&mut self) -> Option<()> {
        let (entry, other) = (self.any_entry(), self.any_entry());
        match self.random.below(7) {
            0 | 1 => self.rehang(entry, other),
            2 => self.recount(entry),
            3 => self.remove(entry),
            4 => self.add_block(other),
            5 => self.add_relay(entry),
            _ => self.regroup(entry, other),
        }
    }

    fn rehang(&mut self, entry: usize, parent: usize) -> Option<()> {
        if entry == 0 || self.entries[entry].parent == parent {
            return None;
        }
        self.open(parent);
        self.entries[entry].parent = parent;
        Some(())
    }

    /// Changes how many nodes the entry has: mostly by one, but a large count may change by a share of itself.
    fn recount(&mut self, entry: usize) -> Option<()> {
        let count = self.entries[entry].count;
        let group = self.entries[entry].group;
        let step = self.random.small_up_to(count);
        let count = if self.random.below(2) == 0 { count + step } else { count - step };
        if entry == 0 || !(1..=self.groups.groups[group].size).contains(&count) {
            return None;
        }
        self.entries[entry].count = count;
        Some(())
    }

    /// Removes the entry, and hangs its children under its parent.
    fn remove(&mut self, entry: usize) -> Option<()> {
        if entry == 0 {
            return None;
        }
        let gone = self.entries.swap_remove(entry);
        let last = self.entries.len();
        for other in &mut self.entries[1..] {
            if other.parent == entry {
                other.parent = gone.parent;
                other.count *= gone.count;
            }
            if other.parent == last {
                other.parent = entry;
            }
        }
        Some(())
    }

    /// Draws a few groups, and gives one more block to the group that finishes last.
    fn add_block(&mut self, parent: usize) -> Option<()> {
        let finishes = &self.timing.finishes;
        let drawn = (0..4).map(|_| self.random.below(finishes.len() as u32) as usize);
        let group = drawn.max_by_key(|&group| (finishes[group].missing, finishes[group].time))?;
        self.open(parent);
        self.entries.push(Entry { group, parent, count: 1 });
        Some(())
    }

    /// Puts a relay of the parent's group above the entry: several that share out its nodes, or one that
    /// takes some of its siblings too.
    fn add_relay(&mut self, entry: usize) -> Option<()> {
        if entry == 0 {
            return None;
        }
        let Entry { parent, count, .. } = self.entries[entry];
        let relay = self.entries.len();
        let relays = self.random.small_up_to(count);
        if relays == 1 {
            let siblings = self.timing.placements[parent].children;
            let taken = self.random.small_up_to(siblings) - 1;
            for sibling in self.entries[1..].iter_mut().filter(|other| other.parent == parent) {
                if (self.random.below(siblings as u32) as usize) < taken {
                    sibling.parent = relay;
                }
            }
        }

        self.entries[entry] =
            Entry { parent: relay, count: count.div_ceil(relays), ..self.entries[entry] };
        self.entries.push(Entry { group: self.entries[parent].group, parent, count: relays });
        Some(())
    }

    /// Takes a relay, or the head, from another group.
    fn regroup(&mut self, entry: usize, other: usize) -> Option<()> {
        let group = match entry {
            0 => self.random.pick(&self.groups.heads)?,
            _ => self.entries[other].group,
        };
        let old = std::mem::replace(&mut self.entries[entry].group, group);
        // The relays in the head's group are there because the head is, so they may follow the head.
        if entry == 0 && self.random.below(2) == 0 {
            for (own, placement) in self.entries.iter_mut().zip(&self.timing.placements) {
                if own.group == old && placement.children > 0 {
                    own.group = group;
                }
            }
        }
        (old != group && self.timing.placements[entry].children > 0).then_some(())
    }

    /// Prepares an entry to get a child entry. An entry of blocks stops being one then, so the children
    /// that its blocks had within their group become an entry of their own.
    fn open(&mut self, parent: usize) {
        let placement = self.timing.placements[parent];
        let group = self.entries[parent].group;
        let size = self.timing.finishes[group].in_blocks.div_ceil(placement.copies);
        let Group { fanout, relay_cost, .. } = self.groups.groups[group];
        if placement.children == 0
            && size > relay_cost.slots
            && let Some(step) = self.groups.capacities[group].step_for(size, placement.depth)
        {
            let room = (fanout / relay_cost.slots).saturating_sub(1);
            let count = (size - relay_cost.slots).div_ceil(step.child_size).min(room);
            if count > 0 {
                self.entries.push(Entry { group, parent, count });
            }
        }
    }

    /// The head is drawn more often, as it has the most children.
    fn any_entry(&mut self) -> usize {
        let entry = self.random.below(self.entries.len() as u32) as usize;
        if self.random.below(4) == 0 { self.entries[entry].parent } else { entry }
    }
}
