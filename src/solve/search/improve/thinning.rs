//! Fewer relays under an outline, by giving each more children.

use super::groups::{Groups, Member, Outline};
use crate::solve::search::problem::ticks::Ticks;
use crate::solve::search::tuning::UPPER_CHILDREN_SHARE;

/// Gives the groups in which the relays of each have at least so many children.
type WithChildren<'a> = &'a dyn Fn(&dyn Fn(usize) -> usize) -> Groups<'a>;

pub(super) struct Thinning<'a> {
    pub groups: WithChildren<'a>,
    /// As in [`Groups`]. If it is 0, the round may get no longer.
    pub set_up: f64,
}

pub(super) struct Thinned {
    pub places: Vec<Member>,
    /// The round time and the time to set up, and then the relays.
    pub cost: (Ticks, usize),
    /// What the group that finishes last has.
    pub least_children: usize,
}

impl Thinning<'_> {
    /// Tries each deadline that a least count of children would need. Every group then takes the most
    /// that let it finish by that deadline.
    pub fn best(&self, outline: &Outline) -> Option<Thinned> {
        let most =
            (self.groups)(&|_| 1).groups.iter().map(|group| group.fanout.min(group.size)).max()?
                * UPPER_CHILDREN_SHARE;
        let counts = std::iter::successors(Some(1), |&count| {
            (count < most).then(|| most.min(count + 1 + count / 12))
        });
        let timed = |count| Some((count, outline.finishing_times(&(self.groups)(&|_| count))?));
        let choices: Vec<_> = counts.filter_map(timed).collect();
        let by_deadline = |(least_children, times): &(usize, Vec<Ticks>)| {
            let deadline = *times.iter().max()?;
            let children_of = |group: usize| {
                choices
                    .iter()
                    .rfind(|(_, times)| times[group] <= deadline)
                    .map_or(1, |&(count, _)| count)
            };
            let groups = (self.groups)(&children_of);
            let places = outline.members(&groups)?;
            Some(Thinned {
                cost: self.cost(&groups, &places)?,
                places,
                least_children: *least_children,
            })
        };
        let tried = choices.iter().take(if self.set_up > 0.0 { usize::MAX } else { 1 });
        tried.filter_map(by_deadline).min_by_key(|thinned| thinned.cost)
    }

    fn cost(&self, groups: &Groups, places: &[Member]) -> Option<(Ticks, usize)> {
        let (mut children, mut times) = (vec![0; places.len()], vec![0; places.len()]);
        // Backwards, so that a place is known for a relay before it is counted as a child.
        for (index, place) in places.iter().enumerate().skip(1).rev() {
            children[place.parent] += if children[index] > 0 {
                groups.groups[place.group].relay_slots as Ticks
            } else {
                1
            };
        }
        for (index, &Member { group, parent }) in places.iter().enumerate().skip(1) {
            let sender = places[parent].group;
            times[index] = times[parent]
                + groups.groups[sender].send * children[parent]
                + (groups.weight)(sender, group)?;
        }
        let relays = children[1..].iter().filter(|&&count| count > 0).count();
        Some((
            times.into_iter().max()? + (self.set_up * relays as f64 * relays as f64) as Ticks,
            relays,
        ))
    }
}
