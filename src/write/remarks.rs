//! What to say of a plan beside what a door shows of it.

use super::format::PlanFormat;
use crate::result::Solution;

/// What a user is shown of a plan. [`Solution::remarks`] gives the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shown {
    /// Only the round time.
    RoundTime,
    /// The round time and its lower bound, with a drawing of the tree.
    Drawing,
    /// The plan in that format.
    Plan(PlanFormat),
}

impl Solution<'_> {
    /// Lines for people on whatever matters about the plan and is not `shown` already.
    pub fn remarks(&self, shown: Shown) -> Vec<String> {
        let remarks = match shown {
            Shown::RoundTime => vec![
                self.describe_clush(),
                self.describe_gap(),
                self.describe_replays(),
                self.describe_standbys(),
            ],
            Shown::Drawing => vec![
                self.describe_clush(),
                self.describe_standbys(),
                self.describe_replays(),
                Some(self.describe_shape()),
            ],
            // The tree says all these things itself.
            Shown::Plan(PlanFormat::Tree | PlanFormat::ColouredTree) => Vec::new(),
            Shown::Plan(format) => vec![
                self.describe_clush(),
                self.describe_gap(),
                self.describe_replays(),
                // Finding the shape takes a replay of its own, and JSON has the shape in its keys.
                (self.was_shaped() && format != PlanFormat::Json).then(|| self.describe_shape()),
                self.describe_gain(),
            ],
        };
        remarks.into_iter().flatten().collect()
    }

    /// Whether a cost or an option gives the user a reason to care about the relays.
    fn was_shaped(&self) -> bool {
        let rules = self.rules();
        rules.standby
            || rules.depth.is_some()
            || self.claim().is_some_and(|claim| claim.least_relays.is_some())
            || self.plan().network().has_send_times()
    }
}
