//! Holding a solver to its word before its plan is shown.

use crate::model::{Chosen, Claim, QuickestRoutes, Round, Rules, Time};
use crate::support::{Error, ErrorKind, Result};

/// Plays the plan, and refuses it unless the replay bears out all that the solver claims.
pub(super) fn verified_round<'c>(chosen: &'c Chosen, rules: Rules) -> Result<Round<'c>> {
    let plan = &chosen.plan;
    let network = plan.network();
    Round::check_room(plan)?;

    // The quickest routes follow links by construction, and a pass over all links is slow.
    if !matches!(chosen.claim, Some(Claim { routes: QuickestRoutes::Taken, .. }))
        && let Some(node) = network.graph().first_unlinked(|node| plan.parent_id(node))
    {
        return Err(internal(format!("{} has no link from its parent", network.shown(node))));
    }

    let round = Round::play(plan);
    match false_claim(chosen, rules, &round) {
        Some(fault) => Err(internal(fault)),
        None => Ok(round),
    }
}

fn false_claim(chosen: &Chosen, rules: Rules, round: &Round) -> Option<String> {
    let replayed = round.round_time();
    let solved = chosen.round_time;
    let bound = chosen.claim.as_ref().map_or(Time::ZERO, |claim| claim.lower_bound);
    if replayed != solved || replayed < bound {
        return Some(format!(
            "the solver's round takes {solved} and its bound is {bound}, but the replay takes {replayed}"
        ));
    }

    let expected = round.network().node_count() - chosen.left_out;
    if round.node_count() != expected {
        return Some(format!("the replay reaches {} of {expected} nodes", round.node_count()));
    }

    if rules.standby
        && let Some(relay) = round.relays_without_standby().next()
    {
        return Some(format!("expected a standby for {}, found none", relay.shown()));
    }
    round.breach(rules).or_else(|| round.faulty_standby(rules))
}

fn internal(fault: String) -> Error {
    Error::new(ErrorKind::Internal, format!("internal error: {fault}"))
        .with_help("this is a fault in spamway; please report it with the input")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::NodeSettings;
    use crate::{NetworkBuilder, Plan};

    type Spoiler = fn(&mut Chosen, &mut Rules);

    #[test]
    fn each_false_claim_is_caught() {
        let mut builder = NetworkBuilder::new();
        for link in ["ha", "hb", "hc", "ax", "bx", "cy", "hy"] {
            builder.link(&link[..1], &link[1..], 1.into());
        }
        let (open, mut barred) = (builder.build().unwrap(), builder.build().unwrap());
        barred.set_own_settings(1, NodeSettings::LEAF);
        let fault = |network, spoil: Spoiler| {
            let parents = [("a", "h"), ("b", "h"), ("c", "h"), ("x", "a"), ("y", "h")];
            let mut plan = Plan::new(network, "h", parents).unwrap();
            plan.standbys.insert(1, 2);
            let claim = Claim {
                lower_bound: 4.into(),
                bound_with_standbys: 4.into(),
                least_relays: None,
                any_head: false,
                limits_name: None,
                is_compromise: false,
                routes: QuickestRoutes::Relaxed(plan.clone()),
            };
            let mut chosen = Chosen { plan, round_time: 4.into(), left_out: 0, claim: Some(claim) };
            let mut rules = Rules { standby: true, ..Rules::default() };
            spoil(&mut chosen, &mut rules);
            verified_round(&chosen, rules).err().map(|error| error.to_string())
        };
        assert_eq!(fault(&open, |_, _| ()), None);
        assert!(fault(&barred, |_, _| ()).unwrap().contains("may not relay"));
        let spoilers: [(Spoiler, _); 9] = [
            (|found, _| found.round_time = 3.into(), "the replay takes 4"),
            (|found, _| found.claim.as_mut().unwrap().lower_bound = 5.into(), "its bound is 5"),
            (|found, _| found.left_out = 1, "6 of 5 nodes"),
            (|_, rules| rules.fanout = Some(3), "fan-out of at most 3"),
            (|_, rules| rules.depth = Some(1), "depth of at most 1"),
            (|found, _| found.plan = found.plan.with_parents(|_, _| 0), "x has no link"),
            (|found, _| found.plan.standbys.clear(), "a standby"),
            (|found, _| found.plan.standbys = [(1, 3)].into(), "a standby"),
            (|found, _| found.plan.standbys = [(1, 4)].into(), "a standby"),
        ];
        for (spoil, expected) in spoilers {
            assert!(fault(&open, spoil).is_some_and(|text| text.contains(expected)), "{expected}");
        }
    }
}
