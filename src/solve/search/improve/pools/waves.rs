//! Runs of the annealing, two at a time, for as long as they gain.

use std::cmp::Ordering;

use itertools::Itertools;

use super::anneal::{Annealing, Found};
use crate::solve::search::problem::Task;
use crate::solve::search::tuning;
use crate::support::{Random, parallel};

/// The best trees that the runs end with, the best first. `None` if there are no `starts`.
///
/// The first wave has a run from the first start and one from the last. In each later wave, one run heats
/// the best tree again. The other refines the most hopeful tree, which would be the best if it were in time.
pub(super) fn in_waves(
    task: &Task,
    annealing: Annealing,
    starts: Vec<Found>,
) -> Option<Vec<Found>> {
    let Task { options, stop, .. } = *task;
    let mut random = Random::new(options.seed);
    let mut leaders = Leaders::among(starts.iter())?;
    let mut runs = [starts.first()?, starts.last()?].map(|start| (start.clone(), 0.0));
    let mut found: Vec<Found> = Vec::new();

    let most_waves = tuning::pool_waves(annealing.surveyor.classes.class_of.len());
    let patience = if task.is_brief { 1 } else { 2 };
    let mut fruitless = 0;
    for wave in 1.. {
        let seeded = runs.iter().map(|run| (run, random.next()));
        let ends = parallel::map(options.thread_count(), seeded, |((start, from), seed)| {
            annealing.run(start, *from, seed, stop)
        });
        let ends = ends.into_iter().flatten().collect_vec();
        found.extend(ends.iter().cloned());
        found.sort_by(|one, other| in_order(one.rank, other.rank));
        found.truncate(tuning::POOL_PLANS_KEPT);

        let after = Leaders::among(ends.iter().chain(found.first()))?;
        let before = std::mem::replace(&mut leaders, after);

        let may_gain = leaders.gain_on(&before) || !leaders.best.rank.is_acceptable(annealing.goal);
        fruitless = if may_gain { 0 } else { fruitless + 1 };
        let has_work_left = match (stop.deadline, annealing.goal.deadline()) {
            (Some(_), None) => true,
            _ => fruitless < patience && wave < most_waves,
        };
        if stop.is_due() || !has_work_left {
            break;
        }
        task.report(0, 1);
        let [hot, warm] = tuning::REHEATED_FROM;
        runs = [(leaders.best.clone(), hot), (leaders.hopeful.clone(), warm)];
    }
    Some(found)
}

struct Leaders {
    best: Found,
    hopeful: Found,
}

impl Leaders {
    fn among<'a>(found: impl Iterator<Item = &'a Found> + Clone) -> Option<Leaders> {
        let best = found.clone().min_by(|one, other| in_order(one.rank, other.rank))?;
        let hopeful = found.min_by(|one, other| in_order(one.rank.hope(), other.rank.hope()))?;
        Some(Leaders { best: best.clone(), hopeful: hopeful.clone() })
    }

    fn gain_on(&self, before: &Leaders) -> bool {
        self.best.rank.gains_on(before.best.rank) || self.hopeful.rank.gains_on(before.hopeful.rank)
    }
}

/// No time or cost is ever NaN.
fn in_order<T: PartialOrd>(one: T, other: T) -> Ordering {
    one.partial_cmp(&other).unwrap_or(Ordering::Equal)
}
