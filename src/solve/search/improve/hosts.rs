//! Plans for hosts at sites, in time and memory that grow with the hosts and not with their pairs.
//!
//! The hosts are sorted into kinds, and `groups` plans for the kinds by counting.

use super::groups::{GroupSearch, Outline};
use crate::model::{Sites, Time};
use crate::solve::effort::Stop;
use crate::solve::search::bounds::sites;
use crate::solve::search::problem::{ChildCost, Groups, Kinds, Offer, Task, Ticks};
use crate::solve::search::tuning::{self, UPPER_CHILDREN_SHARE};
use crate::solve::unlimited::Unlimited;
use crate::support::{Random, Result, check_room};

/// About the most memory that counting takes.
const BYTES_PER_HOST: usize = 200;

/// What the search over kinds of host is to look for.
#[derive(Clone, Copy)]
pub(crate) struct Wishes {
    pub relay_cost: ChildCost,
    /// How many hosts share the sending to a relay's leaves.
    pub sharing: usize,
    pub relays: RelayWish,
    /// Whether this is the main search, and no search over single hosts will follow.
    pub is_main: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RelayWish {
    AnyNumber,
    /// As few relays as can be had without a longer round.
    Few,
    /// Fewer relays may be worth a longer round.
    FewerAtACost,
}

/// Offers the plans that are found, and gives a time that no plan beats.
pub(crate) fn search<'n>(
    task: &Task,
    unlimited: &Unlimited<'n>,
    sites: &Sites,
    wishes: Wishes,
    offer: Offer<'_, 'n>,
) -> Result<Time> {
    let size = unlimited.plan.network().node_count();
    check_room(BYTES_PER_HOST * size)?;
    let kinds = Kinds::new(unlimited, sites, &task.limits);
    let depth = task.limits.depth().filter(|&depth| depth + 1 < size);
    let bound =
        sites::lower_bound(&kinds, depth, &mut task.stop.part(4).after(tuning::DISTANT_STEPS));

    // A leaf's share of a send may be no whole tick, so everything else is made that much longer.
    let scale = wishes.sharing as Ticks;
    let weight = |from, to| Some(kinds.weight(from, to)? * scale);
    let relay_cost =
        ChildCost { sends: wishes.relay_cost.sends * wishes.sharing, ..wishes.relay_cost };
    let wishes = Wishes { relay_cost, ..wishes };
    let counting =
        Counting { task, kinds: &kinds, weight: &weight, depth, bound: bound * scale, wishes };
    counting.offer_plans(offer);
    Ok(kinds.time(bound))
}

struct Counting<'a, 'n> {
    task: &'a Task<'a>,
    kinds: &'a Kinds<'n>,
    weight: &'a (dyn Fn(usize, usize) -> Option<Ticks> + Sync),
    depth: Option<usize>,
    bound: Ticks,
    wishes: Wishes,
}

impl<'n> Counting<'_, 'n> {
    fn offer_plans(&self, offer: Offer<'_, 'n>) -> Option<()> {
        let mut random = Random::new(self.task.options.seed);
        let searches = if self.wishes.relays == RelayWish::FewerAtACost { 2 } else { 1 };
        let groups = self.groups(|_| 1);
        let starts = [
            Outline::nearest_first(&groups, |kind| self.kinds.linked_from(kind)),
            Outline::flat(&groups),
        ];
        let quickest = self.search(&groups, &starts, self.task.stop.part(searches), &mut random)?;
        if self.wishes.relays == RelayWish::AnyNumber {
            offer(self.kinds.plan(&quickest.members(&groups)?)?)?;
            return Some(());
        }

        let least_children = self.offer_with_few_relays(&quickest, offer)?;
        if self.wishes.relays == RelayWish::FewerAtACost && !self.task.stop.is_due() {
            // Relays with more children make larger blocks, which may suit another outline.
            let groups = self.groups(|_| least_children);
            let second =
                self.search(&groups, &[quickest], self.task.stop.share(7, 8), &mut random)?;
            self.offer_with_few_relays(&second, offer);
        }
        Some(())
    }

    /// The groups in which the relays of each kind have at least so many children.
    fn groups(&self, least_children: impl Fn(usize) -> usize) -> Groups<'_> {
        let groups = self.kinds.groups(least_children, self.wishes.relay_cost);
        Groups::new(groups, self.weight, self.depth, self.kinds.heads.clone())
    }

    fn search(
        &self,
        groups: &Groups,
        starts: &[Outline],
        stop: Stop,
        random: &mut Random,
    ) -> Option<Outline> {
        let budget = if self.wishes.is_main { &tuning::HOSTS } else { &tuning::CLUSTERS };
        let steps = budget.steps(groups.groups.len());
        let threads = self.task.options.thread_count();
        let search = GroupSearch { groups, bound: self.bound, steps, threads, stop };
        let mut best = search.run(starts, random)?;

        let is_proved = |outline: &Outline| {
            let times = outline.finishing_times(groups);
            times.is_some_and(|times| times.iter().all(|&time| time <= self.bound))
        };
        while self.wishes.is_main && stop.deadline.is_some() && !stop.is_due() && !is_proved(&best)
        {
            self.task.report(0, 1);
            best = search.run(&[best], random)?;
        }
        Some(best)
    }

    /// Offers plans with ever fewer relays under the outline, until they no longer get better.
    ///
    /// A least count of children for every relay sets a deadline. Each kind then takes the greatest
    /// count with which it still meets that deadline. The result is the best plan's least count.
    fn offer_with_few_relays(&self, outline: &Outline, offer: Offer<'_, 'n>) -> Option<usize> {
        let widest =
            self.kinds.kinds.iter().map(|kind| kind.worst.fanout.min(kind.hosts.len())).max()?;
        let most = (widest * UPPER_CHILDREN_SHARE).min(tuning::MOST_LEAST_CHILDREN);
        let counts = std::iter::successors(Some(1), |&count| {
            (count < most).then(|| most.min(count + 1 + count / 12))
        });
        let timed = |count| Some((count, outline.finishing_times(&self.groups(|_| count))?));
        let choices: Vec<_> = counts.filter_map(timed).collect();

        let mut best = None;
        let mut last_deadline = None;
        for &(count, ref times) in &choices {
            let deadline = *times.iter().max()?;
            if last_deadline.replace(deadline) == Some(deadline) {
                continue;
            }
            let in_time = |kind: usize| choices.iter().rfind(|(_, times)| times[kind] <= deadline);
            let groups = self.groups(|kind| in_time(kind).map_or(1, |&(count, _)| count));
            let score = offer(self.kinds.plan(&outline.members(&groups)?)?);
            best = best.into_iter().chain(score.map(|score| (score, count))).min();

            let is_past_hope = best.is_some_and(|(score, best_count)| {
                self.kinds.time(deadline) > score.times(self.wishes.sharing)
                    && count > 2 * best_count
            });
            if self.wishes.relays == RelayWish::Few || is_past_hope || self.task.stop.is_due() {
                break;
            }
        }
        best.map(|(_, count)| count)
    }
}
