//! Plans for hosts at sites, in time and memory that grow with the hosts and not with their pairs.
//!
//! The hosts are sorted into kinds, and `groups` plans for the kinds by counting.

use itertools::Itertools;

use super::groups::{GroupSearch, Outline};
use crate::model::{Plan, Sites, Time};
use crate::solve::search::bounds::sites;
use crate::solve::search::problem::{ChildCost, Groups, Kinds, Offer, Task, Ticks};
use crate::solve::search::tuning::{self, UPPER_CHILDREN_SHARE};
use crate::solve::unlimited::Unlimited;
use crate::support::{Random, Result, check_room};

/// About the most memory that counting takes.
const BYTES_PER_HOST: usize = 200;

/// What the search over kinds of host is to look for.
#[derive(Clone, Copy)]
pub(crate) struct Wishes<'a> {
    pub relay_cost: ChildCost,
    /// How many hosts share the sending to a relay's leaves.
    pub sharing: usize,
    pub relays: RelayWish<'a>,
    /// Whether this is the main search, and no other will go on from its plan.
    pub is_main: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum RelayWish<'a> {
    AnyNumber,
    /// As few relays as can be had without a longer round.
    Few,
    /// Fewer relays may be worth a longer round. The function gives the cost of so many relays.
    FewerAtACost(&'a dyn Fn(usize) -> Time),
}

/// The hosts of one search, sorted into kinds.
pub(crate) struct Hosts<'a, 'n> {
    task: &'a Task<'a>,
    kinds: Kinds<'n>,
    count: usize,
    depth: Option<usize>,
    bound: Ticks,
}

impl<'a, 'n> Hosts<'a, 'n> {
    pub fn new(task: &'a Task<'a>, unlimited: &Unlimited<'n>, sites: &Sites) -> Result<Self> {
        let count = unlimited.plan.network().node_count();
        check_room(BYTES_PER_HOST * count)?;
        let kinds = Kinds::new(unlimited, sites, &task.limits);
        let depth = task.limits.depth().filter(|&depth| depth + 1 < count);
        let bound =
            sites::lower_bound(&kinds, depth, &mut task.stop.part(4).after(tuning::DISTANT_STEPS));
        Ok(Hosts { task, kinds, count, depth, bound })
    }

    /// No plan's round takes less.
    pub fn lower_bound(&self) -> Time {
        self.kinds.time(self.bound)
    }

    pub fn offer_plans(&self, wishes: Wishes, offer: Offer<'_, 'n>) {
        // A leaf's share of a send may be no whole tick, so everything else is made that much longer.
        let scale = wishes.sharing as Ticks;
        let weight = |from, to| Some(self.kinds.weight(from, to)? * scale);
        let relay_cost =
            ChildCost { sends: wishes.relay_cost.sends * wishes.sharing, ..wishes.relay_cost };
        let wishes = Wishes { relay_cost, ..wishes };
        Counting { hosts: self, weight: &weight, bound: self.bound * scale, wishes }
            .offer_plans(offer);
    }
}

struct Counting<'a, 'n> {
    hosts: &'a Hosts<'a, 'n>,
    weight: &'a (dyn Fn(usize, usize) -> Option<Ticks> + Sync),
    bound: Ticks,
    wishes: Wishes<'a>,
}

/// When each kind finishes under an outline, if every relay has at least so many `children`.
struct Choice {
    children: usize,
    times: Vec<Ticks>,
}

impl Choice {
    fn deadline(&self) -> Ticks {
        self.times.iter().copied().max().unwrap_or(0)
    }
}

impl<'n> Counting<'_, 'n> {
    fn offer_plans(&self, offer: Offer<'_, 'n>) -> Option<()> {
        let kinds = &self.hosts.kinds;
        let groups = self.groups(|_| 1);
        let starts = [
            Outline::nearest_first(&groups, |kind| kinds.linked_from(kind)),
            Outline::flat(&groups),
        ];
        let outline = self.search(&groups, &starts)?;

        match self.wishes.relays {
            RelayWish::AnyNumber => {
                offer(kinds.plan(&outline.members(&groups)?)?);
            }
            RelayWish::Few => {
                let choices = self.choices(&outline);
                offer(self.plan_by(choices.first()?.deadline(), &outline, &choices)?);
            }
            RelayWish::FewerAtACost(cost) => {
                let choices = self.choices(&outline);
                for choice in self.likeliest(&choices, cost) {
                    offer(self.plan_by(choice.deadline(), &outline, &choices)?);
                    self.hosts.task.stop.check()?;
                }
            }
        }
        Some(())
    }

    /// The groups in which the relays of each kind have at least so many children.
    fn groups(&self, least_children: impl Fn(usize) -> usize) -> Groups<'_> {
        let Hosts { kinds, depth, .. } = self.hosts;
        let groups = kinds.groups(least_children, self.wishes.relay_cost);
        Groups::new(groups, self.weight, *depth, kinds.heads.clone())
    }

    fn search(&self, groups: &Groups, starts: &[Outline]) -> Option<Outline> {
        let task = self.hosts.task;
        let stop = task.stop;
        let budget = if self.wishes.is_main { &tuning::HOSTS } else { &tuning::HOSTS_FOR_A_START };
        let steps = budget.steps(groups.groups.len());
        let threads = task.options.thread_count();
        let search = GroupSearch { groups, bound: self.bound, steps, threads, stop };
        let mut random = Random::new(task.options.seed);
        let mut best = search.run(starts, &mut random)?;

        let is_proved = |outline: &Outline| {
            let times = outline.finishing_times(groups);
            times.is_some_and(|times| times.iter().all(|&time| time <= self.bound))
        };
        while self.wishes.is_main && stop.deadline.is_some() && !stop.is_due() && !is_proved(&best)
        {
            task.report(0, 1);
            best = search.run(&[best], &mut random)?;
        }
        Some(best)
    }

    /// The choices that the outline has room for, by rising counts of children.
    fn choices(&self, outline: &Outline) -> Vec<Choice> {
        let kinds = self.hosts.kinds.kinds.iter();
        let widest = kinds.map(|kind| kind.worst.fanout.min(kind.hosts.len())).max().unwrap_or(0);
        let most = (widest * UPPER_CHILDREN_SHARE).min(tuning::MOST_LEAST_CHILDREN);
        let counts = std::iter::successors(Some(1), |&count| {
            (count < most).then(|| most.min(count + 1 + count / 12))
        });
        let choice = |children| {
            Some(Choice { children, times: outline.finishing_times(&self.groups(|_| children))? })
        };
        counts.filter_map(choice).collect()
    }

    /// The choices that promise the least time, with the `cost` of their relays. Listing a plan takes a
    /// visit to each host, so a large network gets only a few.
    fn likeliest<'c>(
        &self,
        choices: &'c [Choice],
        cost: &dyn Fn(usize) -> Time,
    ) -> impl Iterator<Item = &'c Choice> {
        let Hosts { kinds, count, .. } = self.hosts;
        let able = kinds.kinds.iter().filter(|kind| kind.worst.fanout > 0);
        let most_relays: usize = able.map(|kind| kind.hosts.len()).sum();
        let estimate = |choice: &&Choice| {
            let relays = most_relays.min(count / choice.children);
            kinds.time(choice.deadline()) + cost(relays).times(self.wishes.sharing)
        };

        let likeliest = choices.iter().sorted_by_cached_key(estimate);
        likeliest
            .unique_by(|choice| choice.deadline())
            .take((tuning::CHOICES_VISITS / count).max(1))
    }

    /// Each kind takes the greatest count of children with which it still meets the `deadline`.
    fn plan_by(&self, deadline: Ticks, outline: &Outline, choices: &[Choice]) -> Option<Plan<'n>> {
        let in_time = |kind: usize| choices.iter().rfind(|choice| choice.times[kind] <= deadline);
        let groups = self.groups(|kind| in_time(kind).map_or(1, |choice| choice.children));
        self.hosts.kinds.plan(&outline.members(&groups)?)
    }
}
