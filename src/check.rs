//! Judging a user's own plan.

use crate::error::{Error, ErrorKind};
use crate::plan::Plan;
use crate::round::Round;
use crate::solution::Comparison;
use crate::solve::{Head, SolveOptions, best_plan};
use crate::text::route;

/// Replays `plan` and compares it with the best that has its head, or any head under [`Head::Best`].
///
/// # Errors
/// [`ErrorKind::InvalidPlan`] if the plan leaves out nodes without `skip_unreachable`, breaks a
/// fan-out limit, or has another head than the one that `options` names.
pub fn check(plan: &Plan, options: &SolveOptions) -> Result<Comparison, Error> {
    let network = plan.network;
    if let Head::Named(name) = &options.head
        && let named = network.find_by_name_or_label(name)?
        && named != plan.head
    {
        let (expected, found) = (network.shown(named), network.shown(plan.head));
        return Err(Error::new(
            ErrorKind::InvalidPlan,
            format!("expected {expected} as the plan's head, found {found}"),
        ));
    }
    let mut warnings = Vec::new();
    if plan.left_out().next().is_some() {
        if !options.skip_unreachable {
            let help = "the head cannot reach them; `--skip-unreachable` checks the rest";
            return Err(plan.missing_nodes_error().with_help(help));
        }
        warnings.push(plan.left_out_warning());
    }
    warnings.extend(plan.one_sided_warning());

    let round = Round::play(plan);
    let round_time = round.round_time();
    let best = best_plan(network, (options.head != Head::Best).then_some(plan.head), options)?;
    Ok(Comparison {
        round_time,
        best_known: best.round_time.min(round_time),
        lower_bound: best.lower_bound,
        critical_path: route(&round.critical_path().collect::<Vec<_>>(), |node| node.shown()),
        unit: network.unit,
        warnings,
    })
}
