//! From a network that is ready to its plans: the best one, a kept one, or the user's own.

use super::earlier;
use super::outcome::{OwnedPlans, Plans};
use super::unused::Job;
use crate::support::{Detail, ErrorKind, Result};
use crate::{
    Comparison, LinkRule, Network, Plan, SavedPlan, Solution, SolveOptions, Time, measure, solve,
};

pub(super) struct Planner {
    pub job: Job,
    pub options: SolveOptions,
    /// How many percent slower than the best a kept plan may be.
    pub within: Time,
}

impl Planner {
    /// The best plan, or the one nearest to the `kept` plan that is good enough.
    /// Links that were left out as failing are used after all if that gives a plan, or reaches more nodes.
    pub fn find_best(&self, network: Network, kept: Option<&Plan>) -> Result<OwnedPlans> {
        let search = |network| OwnedPlans::try_new(network, |network| self.search(network, kept));
        let left_out = |plans: &OwnedPlans| plans.borrow_dependent().solution.left_out();
        // Links that join parts of the network are never left out, which is enough unless some
        // links are one-way or some sites have no hosts.
        let may_reach_more =
            network.graph().rule() != LinkRule::Either || network.graph().sites().is_some();
        let is_stopped =
            || self.options.watcher.as_ref().is_some_and(|watcher| watcher.should_stop());
        match search(network.clone()) {
            Ok(plans) if may_reach_more && left_out(&plans) > 0 => {
                let second =
                    measure::with_failing_links(&network).and_then(|network| search(network).ok());
                Ok(second.filter(|second| left_out(second) < left_out(&plans)).unwrap_or(plans))
            }
            Ok(plans) => Ok(plans),
            Err(error) => match error.kind() {
                ErrorKind::NoPlanFound if is_stopped() => Err(error.with_detail(Detail::Stopped)),
                ErrorKind::Unreachable | ErrorKind::NoPlanExists | ErrorKind::NoPlanFound => {
                    search(measure::with_failing_links(&network).ok_or(error)?)
                }
                _ => Err(error),
            },
        }
    }

    fn search<'n>(&self, network: &'n Network, kept: Option<&Plan>) -> Result<Plans<'n>> {
        let mut chosen = solve::solve(network, &self.options)?;
        let mut changes = None;
        if let Some(kept) = kept {
            let earlier = SavedPlan::matched(kept.clone(), network);
            chosen = solve::keep(&earlier, chosen, &self.options, self.within);
            changes = Some(earlier::describe_changes(&earlier, &chosen.plan));
        }
        Ok(Plans { solution: Solution::new(chosen, &self.options)?, checked: None, changes })
    }

    /// Times the `saved` plan, even if a link of it was left out as failing or doubtful. Where the network
    /// is a list of hosts, a plan that is checked may have other hosts.
    pub fn time_own(
        &self,
        network: Network,
        saved: &SavedPlan,
        head: Option<&str>,
        has_hosts: bool,
    ) -> Result<OwnedPlans> {
        let read =
            if has_hosts && self.job == Job::Check { earlier::over_hosts } else { SavedPlan::on };
        let restored = match network.with_left_out(|_| true) {
            Some(whole) => measure::with_links_of(&network, &read(saved, &whole, head)?),
            None => None,
        };
        OwnedPlans::try_new(restored.unwrap_or(network), |network| {
            let own = solve::Replayed::new(read(saved, network, head)?, &self.options)?;
            let checked = (self.job == Job::Check)
                .then(|| Comparison::new(&own, &self.options))
                .transpose()?;
            let solution = Solution::new(own.into_chosen(), &self.options)?;
            Ok(Plans { solution, checked, changes: None })
        })
    }
}
