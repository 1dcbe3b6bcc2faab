//! Annealing a plan as a tree of pools. A pool is a relay with its standby, and moves as one thing along
//! links that both have. Leaves that are alike are counted, so the work grows with the relays and not
//! with the hosts.
//!
//! | file | holds |
//! | --- | --- |
//! | `classes`, `tree`, `convert` | the plan, with the nodes that are alike counted |
//! | `clock`, `branch`, `timed` | its time, and what else a goal counts |
//! | `guide`, `edits` | the random changes |
//! | `goal`, `anneal` | which changes are taken |
//! | `waves` | where each run starts, and when the search ends |

mod anneal;
mod branch;
mod classes;
mod clock;
mod convert;
mod edits;
mod goal;
mod guide;
mod timed;
mod tree;
mod waves;

use anneal::Annealing;
use branch::Surveyor;
use classes::Classes;
pub(crate) use clock::{Clock, ClushCosts};
use convert::{as_plan, as_tree};
pub(crate) use goal::Goal;
use itertools::Itertools;
use tree::Tree;
use waves::in_waves;

use super::energy::Scale;
use crate::model::{Homes, Plan, Time};
use crate::solve::search::problem::Task;
use crate::solve::search::tuning;
use crate::support::{Result, check_room};

/// About the most memory that the search takes, where no two nodes are alike.
const BYTES_PER_NODE: usize = 2000;
const BYTES_PER_HOST: usize = 64;

pub(crate) struct PoolSearch<'a, 'n> {
    pub task: &'a Task<'a>,
    pub clock: &'a Clock<'a>,
    pub goal: Goal,
    /// The true time of a plan, unless the plan is not valid.
    pub judge: &'a (dyn Fn(Plan<'n>) -> Option<Time> + Sync),
    pub homes: Option<&'a Homes>,
}

impl<'n> PoolSearch<'_, 'n> {
    /// The valid plans that the runs end with, the best first. The `starts` may break limits and lack
    /// standbys, but each standby that they name must be able to serve.
    pub fn run(&self, starts: &[Plan<'n>]) -> Result<Vec<Plan<'n>>> {
        let Some(first) = starts.first() else { return Ok(Vec::new()) };
        check_room(BYTES_PER_HOST * first.network().node_count())?;
        let classes = Classes::new(first, &self.task.limits, self.homes);
        check_room(BYTES_PER_NODE * classes.all.len())?;

        let starts = starts.iter().map(|start| as_tree(start, &classes)).collect_vec();
        let units = starts[0].units.len();
        let depth_limit = self.task.limits.depth().unwrap_or(usize::MAX);
        let judge = |tree: &Tree| (self.judge)(as_plan(tree, &classes)?);
        let annealing = Annealing {
            surveyor: Surveyor {
                classes: &classes,
                clock: self.clock,
                depth_limit,
                guards_racks: matches!(self.goal, Goal::QuickestSafe),
                scale: Scale::default(),
            },
            goal: self.goal,
            judge: &judge,
            may_change_head: self.task.limits.has_free_head(),
            steps: tuning::POOLS.steps(units),
            stages: tuning::pool_stages(first.network().node_count(), units),
        };

        let starts = starts.into_iter().filter_map(|start| annealing.start_at(start)).collect();
        let found = in_waves(self.task, annealing, starts).unwrap_or_default();
        Ok(found
            .into_iter()
            .filter(|found| found.rank.is_acceptable(self.goal))
            .filter_map(|found| as_plan(&Tree::new(found.units), &classes))
            .collect())
    }
}
