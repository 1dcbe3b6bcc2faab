//! Holding a solver to its word before its plan is shown.

use super::solution::Solution;
use crate::model::{Claim, QuickestRoutes, Round};
use crate::support::{Error, ErrorKind, Result};

impl Solution<'_> {
    /// Plays the plan, and refuses it unless the replay bears out all that the solver claims.
    pub(crate) fn verified_round(&self) -> Result<Round<'_>> {
        let plan = &self.plan;
        let network = plan.network();
        Round::check_room(plan)?;

        // The quickest routes follow links by construction, and a pass over all links is slow.
        if !matches!(self.claim, Some(Claim { routes: QuickestRoutes::Taken, .. }))
            && let Some(node) = network.graph().first_unlinked(|node| plan.parent_id(node))
        {
            return Err(internal(format!("{} has no link from its parent", network.shown(node))));
        }

        let round = Round::play(plan);
        match self.false_claim(&round) {
            Some(fault) => Err(internal(fault)),
            None => Ok(round),
        }
    }

    fn false_claim(&self, round: &Round) -> Option<String> {
        let replayed = round.round_time();
        let solved = self.round_time;
        let bound = self.lower_bound();
        if replayed != solved || replayed < bound {
            return Some(format!(
                "the solver's round takes {solved} and its bound is {bound}, but the replay takes {replayed}"
            ));
        }

        let expected = self.plan.network().node_count() - self.left_out;
        if round.node_count() != expected {
            return Some(format!("the replay reaches {} of {expected} nodes", round.node_count()));
        }

        if self.rules.standby
            && let Some(relay) = round.relays().find(|relay| relay.standby().is_none())
        {
            return Some(format!("expected a standby for {}, found none", relay.shown()));
        }
        round.breach(self.rules).or_else(|| round.faulty_standby(self.rules))
    }
}

fn internal(fault: String) -> Error {
    Error::new(ErrorKind::Internal, format!("internal error: {fault}"))
        .with_help("this is a fault in spamway; please report it with the input")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{NodeSettings, Rules};
    use crate::{NetworkBuilder, Plan};

    #[test]
    fn each_false_claim_is_caught() {
        let mut builder = NetworkBuilder::new();
        for link in ["ha", "hb", "hc", "ax", "bx", "cy", "hy"] {
            builder.link(&link[..1], &link[1..], 1.into());
        }
        let (open, mut barred) = (builder.build().unwrap(), builder.build().unwrap());
        barred.set_own_settings(1, NodeSettings::LEAF);
        let fault = |network, spoil: fn(&mut Solution)| {
            let parents = [("a", "h"), ("b", "h"), ("c", "h"), ("x", "a"), ("y", "h")];
            let mut plan = Plan::new(network, "h", parents).unwrap();
            plan.standbys.insert(1, 2);
            let rules = Rules { standby: true, ..Rules::default() };
            let mut solution = Solution::new(plan.clone(), 4.into(), 0, rules);
            solution.claim = Some(Claim {
                lower_bound: 4.into(),
                any_head: false,
                has_best_standbys: false,
                has_fewest_relays: None,
                limits_name: None,
                is_compromise: false,
                routes: QuickestRoutes::Relaxed(plan),
            });
            spoil(&mut solution);
            solution.verified_round().err().map(|error| error.to_string())
        };
        assert_eq!(fault(&open, |_| ()), None);
        assert!(fault(&barred, |_| ()).unwrap().contains("may not relay"));
        let spoilers: [(fn(&mut Solution), _); 9] = [
            (|found| found.round_time = 3.into(), "the replay takes 4"),
            (|found| found.claim.as_mut().unwrap().lower_bound = 5.into(), "its bound is 5"),
            (|found| found.left_out = 1, "6 of 5 nodes"),
            (|found| found.rules.fanout = Some(3), "fan-out of at most 3"),
            (|found| found.rules.depth = Some(1), "depth of at most 1"),
            (|found| found.plan = found.plan.with_parents(|_, _| 0), "x has no link"),
            (|found| found.plan.standbys.clear(), "a standby"),
            (|found| found.plan.standbys = [(1, 3)].into(), "a standby"),
            (|found| found.plan.standbys = [(1, 4)].into(), "a standby"),
        ];
        for (spoil, expected) in spoilers {
            assert!(fault(&open, spoil).is_some_and(|text| text.contains(expected)), "{expected}");
        }
    }
}
