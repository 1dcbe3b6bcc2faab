//! Falling back on what failed too often, where no plan is found without it.

use super::outcome::OwnedSolution;
use crate::model::Chosen;
use crate::support::{Detail, ErrorKind, Result};
use crate::{LinkRule, Network, Solution, SolveOptions, measure};

/// Finds a plan over a network. Each network that it is given has the same nodes.
pub(super) type Search<'s> = dyn Fn(&Network) -> Result<Chosen> + 's;

/// Links that were left out as failing are used after all if that gives a plan, or reaches more nodes.
/// The result owns the network that its plan was found on.
pub(super) fn best_with_fallback(
    network: &Network,
    options: &SolveOptions,
    search: &Search,
) -> Result<OwnedSolution> {
    let solve_on = |network| {
        OwnedSolution::try_new(network, |network| Solution::new(search(network)?, options))
    };
    let left_out = |found: &OwnedSolution| found.borrow_dependent().left_out();

    // Links that join parts of the network are never left out, which is enough unless some
    // links are one-way or some sites have no hosts.
    let may_reach_more =
        network.graph().rule() != LinkRule::Either || network.graph().sites().is_some();
    let is_stopped = || options.watcher.as_ref().is_some_and(|watcher| watcher.should_stop());

    match solve_on(network.clone()) {
        Ok(first) if may_reach_more && left_out(&first) > 0 => {
            let second = measure::with_failing_links(network).and_then(|all| solve_on(all).ok());
            Ok(second.filter(|second| left_out(second) < left_out(&first)).unwrap_or(first))
        }
        Ok(found) => Ok(found),
        Err(error) => match error.kind() {
            ErrorKind::NoPlanFound if is_stopped() => Err(error.with_detail(Detail::Stopped)),
            ErrorKind::Unreachable | ErrorKind::NoPlanExists | ErrorKind::NoPlanFound => {
                solve_on(measure::with_failing_links(network).ok_or(error)?)
            }
            _ => Err(error),
        },
    }
}
