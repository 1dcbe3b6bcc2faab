//! Planning for groups of nodes that are alike, by counting them.
//!
//! Within a group, `capacity` says how many nodes a branch holds by any time. So only an *outline* of
//! the upper levels is searched, and the work does not grow with the groups' sizes. It is annealed on
//! a soft maximum of the times at which the groups finish.

mod edits;
mod expand;
mod first;
mod outline;

use edits::Editor;
use outline::{Entry, Timing};

use super::energy::{Scale, falling};
use crate::solve::effort::Stop;
use crate::solve::search::problem::{Groups, Member, Ticks};
use crate::solve::search::tuning;
use crate::support::{Random, parallel};

pub(super) struct GroupSearch<'a> {
    pub groups: &'a Groups<'a>,
    /// A plan this quick ends the search.
    pub bound: Ticks,
    pub steps: u64,
    pub threads: usize,
    pub stop: Stop<'a>,
}

/// The upper levels of a plan.
#[derive(Clone)]
pub(super) struct Outline(Vec<Entry>);

impl Outline {
    /// One block for each group, each hung where it is reached soonest.
    pub fn nearest_first<I: Iterator<Item = usize>>(
        groups: &Groups,
        linked_from: impl Fn(usize) -> I,
    ) -> Outline {
        Outline(first::outline(groups, groups.heads[0], linked_from))
    }

    /// One block for each group, all under the head, as a person would lay it out.
    pub fn flat(groups: &Groups) -> Outline {
        let head = Entry { group: groups.heads[0], parent: 0, count: 1 };
        let has_others =
            |&group: &usize| groups.groups[group].size > usize::from(group == head.group);
        let blocks =
            (0..groups.groups.len()).filter(has_others).map(|group| Entry { group, ..head });
        Outline([head].into_iter().chain(blocks).collect())
    }

    fn timed(&self, groups: &Groups) -> Option<Candidate> {
        let mut timing = Timing::default();
        timing.measure(groups, &self.0)?;
        Some(Candidate { entries: self.0.clone(), timing })
    }

    /// When each group's last node is reached, unless there is no room for every node.
    pub fn finishing_times(&self, groups: &Groups) -> Option<Vec<Ticks>> {
        let timing = self.timed(groups).filter(|timed| timed.timing.missing() == 0)?.timing;
        Some(timing.finishes.iter().map(|finish| finish.time).collect())
    }

    /// The whole tree, unless there is no room for every node.
    pub fn members(&self, groups: &Groups) -> Option<Vec<Member>> {
        let timing = self.timed(groups).filter(|timed| timed.timing.missing() == 0)?.timing;
        expand::members(groups, &self.0, &timing)
    }
}

#[derive(Clone)]
struct Candidate {
    entries: Vec<Entry>,
    timing: Timing,
}

impl Candidate {
    /// The better candidate has the lesser rank.
    fn rank(&self) -> (usize, Ticks, usize) {
        (self.timing.missing(), self.timing.round_time(), self.entries.len())
    }

    fn energy(&self, scale: Scale) -> f64 {
        self.timing.finishes.iter().map(|finish| scale.energy_at(finish.time)).sum()
    }
}

impl GroupSearch<'_> {
    /// The best outline found, from the best of `starts`. `None` if none of those is within the limits.
    pub fn run(&self, starts: &[Outline], random: &mut Random) -> Option<Outline> {
        let starts = starts.iter().filter_map(|start| start.timed(self.groups));
        let mut best = starts.min_by_key(Candidate::rank)?;

        // The first runs start afresh, and the last ones refine the best of those.
        let runs = tuning::OUTLINE_RUNS;
        let mut turns_left =
            runs.iter().map(|&(count, _)| count.div_ceil(self.threads) as u32).sum::<u32>();
        let steps = self.steps / runs.iter().map(|&(count, _)| count as u64).sum::<u64>();
        for (count, progress) in runs {
            let seeds =
                (0..count).map(|index| (turns_left - (index / self.threads) as u32, random.next()));
            let found = parallel::map(self.threads, seeds, |(turns_left, seed)| {
                self.anneal(&best, progress, steps, self.stop.part(turns_left), Random::new(seed))
            });
            best = found.into_iter().min_by_key(Candidate::rank)?;
            turns_left -= count.div_ceil(self.threads) as u32;
        }
        Some(Outline(best.entries))
    }

    /// `from` is how far through the cooling schedule the run starts.
    fn anneal(
        &self,
        start: &Candidate,
        from: f64,
        steps: u64,
        stop: Stop,
        mut random: Random,
    ) -> Candidate {
        let mut best = start.clone();
        let mut current = start.clone();
        let mut trial = start.clone();
        let stages = tuning::OUTLINE_STAGES;
        let group_count = self.groups.groups.len();
        for stage in 0..stages {
            let progress = from + (1.0 - from) * f64::from(stage) / f64::from(stages - 1);
            let round_time = current.timing.round_time();
            let smoothing = falling(tuning::OUTLINE_SMOOTHING, progress) * round_time as f64;
            let scale = Scale::new(round_time, smoothing);
            let temperature = falling(tuning::OUTLINE_TEMPERATURE, progress) / group_count as f64;

            let mut energy = current.energy(scale);
            let mut effort = stop.part(stages - stage).after(steps / u64::from(stages));
            while !effort.is_spent()
                && (best.timing.missing(), best.timing.round_time()) > (0, self.bound)
            {
                effort.spend(16);
                trial.entries.clone_from(&current.entries);
                let mut editor = Editor {
                    groups: self.groups,
                    entries: &mut trial.entries,
                    timing: &current.timing,
                    random: &mut random,
                };
                if editor.edit().is_none() {
                    continue;
                }
                effort.spend(2 * trial.entries.len() + 2 * group_count);
                if trial.timing.measure(self.groups, &trial.entries).is_none() {
                    continue;
                }

                let missing = trial.timing.missing().cmp(&current.timing.missing());
                let new_energy = trial.energy(scale);
                // Each entry adds a little to the cost, as needless entries would otherwise pile up.
                let added = trial.entries.len() as f64 - current.entries.len() as f64;
                let allowance = temperature * (random.exponential() - tuning::ENTRY_COST * added);
                let is_accepted = new_energy <= energy * (1.0 + allowance);
                if missing.is_lt() || (missing.is_eq() && is_accepted) {
                    std::mem::swap(&mut current, &mut trial);
                    energy = new_energy;
                    if current.rank() < best.rank() {
                        best.clone_from(&current);
                    }
                }
            }
        }
        best
    }
}
