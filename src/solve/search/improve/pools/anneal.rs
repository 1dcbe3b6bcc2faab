//! One run of the annealing.
//!
//! An edit is judged by the goal's cost, plus a *price* for each doubling of the energy, which is a soft
//! maximum of the nodes' times. With no deadline, the price rises as the run cools. With one, the price
//! rises while the plan is late, and falls while the plan is in time.

use super::branch::{Branch, Surveyor};
use super::classes::rough;
use super::edits::Editor;
use super::goal::{Goal, Rank};
use super::guide::{Guide, draw_by};
use super::timed::{Standing, TimedTree};
use super::tree::{Tree, Unit, UnitId};
use crate::model::Time;
use crate::solve::effort::{Effort, Stop};
use crate::solve::search::improve::energy::{Scale, falling, power_of_two};
use crate::solve::search::tuning::{self, PRICE_FACTOR};
use crate::support::Random;

/// The true time of a tree, unless the tree is no valid plan.
pub(super) type Judge<'a> = &'a (dyn Fn(&Tree) -> Option<Time> + Sync);

#[derive(Clone)]
pub(super) struct Found {
    pub rank: Rank,
    pub units: Vec<Unit>,
    /// A later run goes on with this.
    pace: Pace,
}

/// How hard a run presses for time.
#[derive(Clone, Copy)]
struct Pace {
    price: f64,
    /// The deadline by the annealing's own clock, which is only an estimate. It is 0 if there is none.
    aim: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Annealing<'a> {
    pub surveyor: Surveyor<'a>,
    pub goal: Goal,
    pub judge: Judge<'a>,
    pub may_change_head: bool,
    pub steps: u64,
    pub stages: u32,
}

struct Run<'a> {
    annealing: Annealing<'a>,
    guide: Guide<'a>,
    random: Random,
    pace: Pace,
}

impl Annealing<'_> {
    /// `None` if the tree needs a link that does not exist.
    pub fn start_at(self, tree: Tree) -> Option<Found> {
        let timed = TimedTree::new(tree, self.surveyor, &mut Stop::NEVER.after(0))?;
        let pace = Pace { price: 1.0, aim: self.goal.deadline().map_or(0.0, rough) };
        let rank = self.goal.rank(timed.standing(), pace.aim);
        Some(Found { rank, units: timed.tree.units, pace })
    }

    /// The best tree that was met. The run starts `from` so far through the cooling.
    pub fn run(self, start: &Found, from: f64, seed: u64, stop: Stop) -> Option<Found> {
        let mut run = Run {
            annealing: self,
            guide: Guide::new(self.surveyor.classes),
            random: Random::new(seed),
            pace: start.pace,
        };

        let mut tree = Tree::new(start.units.clone());
        let mut time = start.rank.time;
        let mut best: Option<Found> = None;
        for stage in (0..self.stages).take_while(|&stage| stage == 0 || !stop.is_due()) {
            let progress = from + (1.0 - from) * f64::from(stage) / f64::from(self.stages - 1);
            let mut effort =
                stop.part(self.stages - stage).after(self.steps / u64::from(self.stages));
            let smoothing = falling(tuning::POOL_SMOOTHING, progress) * time;
            let scale = Scale::of_rough(time, smoothing);

            let mut timed = TimedTree::new(tree, Surveyor { scale, ..self.surveyor }, &mut effort)?;
            let found = run.stage(&mut timed, progress, &mut effort);
            time = timed.standing().span.time;
            tree = timed.tree;

            if best.as_ref().is_none_or(|best| found.rank < best.rank) {
                let found = run.vetted(found);
                best = best.filter(|best| best.rank <= found.rank).or(Some(found));
            }
        }
        best
    }
}

impl Run<'_> {
    /// Gives the best tree of the stage.
    fn stage(&mut self, timed: &mut TimedTree, progress: f64, effort: &mut Effort) -> Found {
        let goal = self.annealing.goal;
        let mut now = timed.standing();
        let mut best = Found {
            rank: goal.rank(now, self.pace.aim),
            units: timed.tree.units.clone(),
            pace: self.pace,
        };

        let temperature = if goal.deadline().is_some() {
            falling(tuning::POOL_TEMPERATURE, progress)
        } else {
            let share = falling(tuning::POOL_ENERGY_SHARE, progress) / now.tally.units as f64;
            self.pace.price = tuning::FIXED_POOL_TEMPERATURE / share;
            tuning::FIXED_POOL_TEMPERATURE
        };

        let units = timed.tree.units.len();
        for edits in 0usize.. {
            if effort.is_spent() {
                break;
            }
            // Refreshing the guide takes a pass over the units.
            if edits % (units + tuning::EDITS_PER_PRICE) == 0 {
                self.guide.refresh(&timed.tree);
            }
            if edits % tuning::EDITS_PER_PRICE == 0 && goal.deadline().is_some() {
                self.adjust_price(now);
            }

            effort.spend(tuning::STEPS_TO_DRAW_AN_EDIT);
            let edited = self.edit(timed, now, effort).and_then(|()| timed.update(effort));
            match edited
                .map(|()| timed.standing())
                .filter(|&new| self.accepts(now, new, temperature))
            {
                Some(new) => {
                    now = new;
                    timed.keep();
                }
                None => timed.undo(),
            }

            if edits % (1 + units / tuning::UNITS_PER_SNAPSHOT) == 0
                && goal.rank(now, self.pace.aim) < best.rank
            {
                best.rank = goal.rank(now, self.pace.aim);
                best.pace = self.pace;
                best.units.clone_from(&timed.tree.units);
            }
        }
        best
    }

    fn adjust_price(&mut self, now: Standing) {
        let factor = if now.span.time > self.pace.aim { PRICE_FACTOR } else { 1.0 / PRICE_FACTOR };
        let [least, most] = tuning::PRICE_RANGE;
        self.pace.price = (self.pace.price * factor).clamp(least, most);
    }

    fn edit(&mut self, timed: &mut TimedTree, now: Standing, effort: &mut Effort) -> Option<()> {
        let id = self.draw(timed, now, effort)?;
        let Annealing { surveyor, may_change_head, .. } = self.annealing;
        let mut editor = Editor {
            tree: &mut timed.tree,
            classes: surveyor.classes,
            guide: &self.guide,
            random: &mut self.random,
            has_standbys: surveyor.clock.has_standbys,
            may_change_head,
        };
        editor.edit(id)
    }

    /// Draws a unit that has a fault, is late or is costly, or else any unit.
    fn draw(&mut self, timed: &TimedTree, now: Standing, effort: &mut Effort) -> Option<UnitId> {
        let weight: fn(&Branch) -> f64 = match self.random.below(4) {
            0..=2 if now.tally.faults > 0 && self.random.below(4) > 0 => {
                |branch| branch.tally.faults as f64
            }
            0 if self.annealing.goal.deadline().is_some() => {
                |branch| (branch.tally.moves + branch.tally.strays) as f64
            }
            0 | 1 => |branch| branch.spans[0].energy,
            _ => return self.guide.any(&timed.tree, &mut self.random),
        };
        draw_by(weight, &timed.tree, &timed.branches, &mut self.random, effort)
    }

    fn accepts(&mut self, old: Standing, new: Standing, temperature: f64) -> bool {
        if new.tally.faults != old.tally.faults {
            return new.tally.faults < old.tally.faults;
        }
        let goal = self.annealing.goal;
        let saving = goal.cost(old.tally) - goal.cost(new.tally);
        let allowance = temperature * self.random.exponential() + saving;
        let is_worth_its_price =
            new.span.energy <= old.span.energy * power_of_two(allowance / self.pace.price);

        // A plan that stays in time gains nothing by being quicker, whatever the price.
        if old.span.time.max(new.span.time) <= self.pace.aim {
            return saving > 0.0 || (is_worth_its_price && allowance >= 0.0);
        }
        is_worth_its_price
    }

    /// Under a deadline, the judge has the last word, and the aim is corrected by what the judge says.
    fn vetted(&mut self, mut found: Found) -> Found {
        let is_promising = |_: &Time| found.rank.is_acceptable(self.annealing.goal);
        let Some(deadline) = self.annealing.goal.deadline().filter(is_promising) else {
            return found;
        };

        match (self.annealing.judge)(&Tree::new(found.units.clone())) {
            Some(time) if time == Time::ZERO => {}
            Some(time) => {
                self.pace.aim = found.rank.time / rough(time) * rough(deadline) * (1.0 + 1e-12);
                found.pace.aim = self.pace.aim;
                found.rank.lateness = rough(time.saturating_sub(deadline));
            }
            None => found.rank.faults += 1,
        }
        found
    }
}
