//! A Lagrangian bound: a price on using each node, adjusted by subgradient steps.
//!
//! Let a tree use a node any number of times, and gain that node's reward each time. The most that
//! such a tree can gain by each deadline is found in `relaxed.rs`. A real plan gains
//! every reward exactly once, so it cannot meet a deadline by which no tree gains that much.
//!
//! That holds for any rewards. Floats choose them, but they are then whole numbers, and weights are
//! rounded down to the grid of times, so the bound is exact. A node's reward is 1 less its price. The
//! price rises where the best tree uses the node more than once, and falls where it does not use it.
//!
//! The other bounds are up to 50% lower.

use super::relaxed::{Gain, RelaxedTrees};
use crate::solve::effort::{Effort, Stop};
use crate::solve::search::problem::{Problem, Ticks};
use crate::solve::search::tuning::{
    COARSE_GRID, FINEST_GRID, FIRST_PRICE, GRID, MOST_GRID_CELLS, PRICES_PATIENCE, price_rate,
};

/// A reward of 1, as a whole number.
const UNIT: f64 = 65536.0;
const HIGHEST_PRICE: f64 = 1e6;

pub(crate) struct Prices<'a> {
    problem: &'a Problem,
    prices: Vec<Price>,
    rounds: u32,
}

/// A price, with running means of its subgradient and of its square, as in Adam (Kingma and Ba, 2015).
#[derive(Clone, Copy)]
struct Price {
    value: f64,
    mean: f64,
    square: f64,
}

impl<'a> Prices<'a> {
    pub fn new(problem: &'a Problem) -> Prices<'a> {
        Prices { problem, prices: Vec::new(), rounds: 0 }
    }

    /// The best bound found in about that many `steps`, up to `known`, the time of some plan. It is 0
    /// where the grid would have to be too fine or too large.
    pub fn raise(&mut self, known: Ticks, mut steps: u64, stop: Stop) -> Ticks {
        let problem = self.problem;

        // No arc may be rounded down to no time, or a tree could gain without end.
        let lightest_from =
            |node| Some(problem.outgoing(node).get(0)?.weight + problem.sending(node, 1));
        let lightest = (0..problem.root).filter_map(lightest_from).min().unwrap_or(0);
        let step = lightest.min(known / GRID + 1);
        let Some(last) = known.checked_div(step).filter(|&last| last <= FINEST_GRID) else {
            return 0;
        };
        let arc_count: usize = (0..problem.root).map(|node| problem.outgoing(node).len()).sum();
        if (last as usize + 1) * problem.root > MOST_GRID_CELLS || arc_count > MOST_GRID_CELLS {
            return 0;
        }
        self.prices.resize(problem.root, Price { value: FIRST_PRICE, mean: 0.0, square: 0.0 });

        // Very light arcs make for very high prices, which take many rounds to reach.
        let coarse_step = known / COARSE_GRID + 1;
        if lightest < coarse_step {
            steps /= 2;
            let nearest = |weight: Ticks| (weight + coarse_step / 2) / coarse_step;
            let trees = RelaxedTrees::new(problem, COARSE_GRID as usize, nearest);
            self.adjust_on(trees, &mut stop.after(steps));
        }

        let trees = RelaxedTrees::new(problem, last as usize, |weight| weight / step);
        self.adjust_on(trees, &mut stop.after(steps)) as Ticks * step
    }

    /// Adjusts the prices round by round, and gives the highest bound that any round proves.
    fn adjust_on(&mut self, mut trees: RelaxedTrees, effort: &mut Effort) -> usize {
        let mut latest = 0;
        let mut last_gain = self.rounds;
        while self.rounds - last_gain < PRICES_PATIENCE && !effort.is_spent() {
            let rewards: Vec<_> =
                self.prices.iter().map(|price| ((1.0 - price.value) * UNIT) as Gain).collect();
            let Some((deadline, head)) = trees.first_deadline(&rewards, effort) else { break };
            if deadline > latest {
                latest = deadline;
                last_gain = self.rounds;
            }
            self.adjust(&trees.count_uses(head, deadline, effort));
        }
        latest
    }

    fn adjust(&mut self, uses: &[f64]) {
        self.rounds += 1;
        let rate = price_rate(self.rounds);
        let share = |least: f64| least.max(1.0 / f64::from(self.rounds));
        for (price, &uses) in self.prices.iter_mut().zip(uses) {
            let excess = uses - 1.0;
            price.mean += share(0.5) * (excess - price.mean);
            price.square += share(0.2) * (excess * excess - price.square);
            // Prices span orders of magnitude, so each moves by a share of itself.
            let change = rate * (price.value + 0.1) * price.mean / (price.square.sqrt() + 1e-9);
            price.value = (price.value + change).clamp(0.0, HIGHEST_PRICE);
        }
    }
}
