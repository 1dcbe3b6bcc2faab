//! Timing another tree beside an outcome's, with no need to read the inputs again.

use super::outcome::Outcome;
use crate::Solution;
use crate::model::{Chosen, NodeId, Plan, PlanBuilder, invalid_plan};
use crate::solve::Replayed;
use crate::support::Result;

impl Outcome {
    /// Times another tree over the same network, under the same costs and limits. `parents` has the position
    /// of each node's parent. The head has its own position there, and a node that is out of reach has `None`.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidPlan`](crate::ErrorKind::InvalidPlan) if that is no tree, or breaks a limit.
    pub fn with_parents(&self, parents: &[Option<usize>]) -> Result<Solution<'_>> {
        let plan = self.plan_of(parents)?;

        // The outcome's standbys stay if they can all still serve. Otherwise each relay gets a new one.
        let standbys = &self.solution().plan().standbys;
        let mut with_standbys = plan.clone();
        with_standbys.standbys.clone_from(standbys);
        let own = match Replayed::new(with_standbys, &self.options) {
            Err(_) if !standbys.is_empty() => Replayed::new(plan, &self.options),
            replayed => replayed,
        }?;
        own.require_standbys()?;

        let chosen = Chosen { plan: own.completed.clone(), ..own.as_chosen() };
        Solution::new(chosen, &self.options)
    }

    fn plan_of(&self, parents: &[Option<usize>]) -> Result<Plan<'_>> {
        let count = self.network().node_count();
        if parents.len() != count || parents.iter().flatten().any(|&parent| parent >= count) {
            return Err(invalid_plan(format!("expected a tree of {count} nodes, found another")));
        }

        let mut builder = PlanBuilder::new(self.network());
        for (node, parent) in (0..).zip(parents) {
            if let Some(parent) = parent.map(|parent| parent as NodeId) {
                builder.add(node, (parent != node).then_some(parent))?;
            }
        }
        builder.finish().map_err(|defect| defect.error)
    }
}
