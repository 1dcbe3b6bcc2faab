//! Finds the request-and-reply tree with the shortest round.
//!
//! A head asks every node of a network for an answer. Requests go down a tree and replies come back
//! up it; each link has a latency and each node a lag. A [`Request`] takes the inputs and the options
//! of the `spamway` command, and gives an [`Outcome`]. This plans a cluster for ClusterShell:
//!
//! ```
//! use spamway::{Input, PlanFormat, Request, Tool};
//!
//! let mut request = Request::default();
//! request.hosts = Some(Input::from_bytes("hosts", "admin,n[1-300]").into());
//! request.settings.tool = Some(Tool::Clush);
//! let outcome = request.solve()?;
//! assert!(outcome.solution().clush_time() < outcome.solution().clush_star_time());
//! outcome.solution().write_plan(PlanFormat::ClusterShell, std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The steps of a request are public too. [`solve`] finds the best [`Plan`] over a [`Network`], and a
//! [`Round`] plays any plan message by message:
//!
//! ```
//! use spamway::{NetworkBuilder, Plan, Round, SolveOptions, check, solve};
//!
//! let network = NetworkBuilder::new()
//!     .link("head", "relay", 2.into())
//!     .link("relay", "leaf", "1.5".parse()?)
//!     .link("head", "leaf", 9.into())
//!     .node("relay", 1.into())
//!     .build()?;
//!
//! let solution = solve(&network, &SolveOptions::default())?;
//! assert_eq!(solution.round_time(), 9.into());
//! let round = Round::play(solution.plan());
//! let path: Vec<_> = round.critical_path().map(|node| node.name()).collect();
//! assert_eq!(path, ["head", "relay", "leaf"]);
//!
//! let star = Plan::new(&network, "head", [("relay", "head"), ("leaf", "head")])?;
//! assert_eq!(check(&star, &SolveOptions::default())?.round_time(), 18.into());
//! # Ok::<(), spamway::Error>(())
//! ```
//!
//! The library prints nothing: errors and warnings are values. Text for people may be reworded in
//! any release. Turn off the default `cli` feature to leave out the command's dependencies.
//! The `save` feature, which `cli` includes, has `OutputFile`.

#![deny(clippy::print_stdout, clippy::print_stderr, clippy::dbg_macro, clippy::exit)]

mod clustershell;
mod contest;
mod measure;
mod model;
mod read;
mod request;
mod result;
#[cfg(feature = "save")]
mod save;
mod solve;
mod support;
mod write;

use model::Chosen;
use result::Demands;

pub use clustershell::fold as node_set;
pub use contest::generate::{Shape, generate};
pub use contest::judge::ContestTest;
pub use contest::validate::{Finding, validate};
pub use measure::{MeasureOptions, Measurements};
pub use model::{
    Costs, Link, LinkRule, Network, NetworkBuilder, NetworkNode, Plan, PlanNode, Round, Time,
    TimeUnit,
};
pub use read::{Format, Input, ReadOptions, SavedPlan};
#[doc(hidden)]
pub use request::held;
pub use request::{
    Choice, Failure, FailureKind, Note, NoteKind, Outcome, Request, Setting, Settings, Source,
};
pub use result::{Comparison, Problem, ProblemKind, Solution};
#[cfg(feature = "save")]
pub use save::OutputFile;
pub use solve::{Head, SolveOptions, Tool};
pub use support::formula_guard::for_spreadsheet;
pub use support::{Error, ErrorKind, Place, Stage, Warning, WarningKind, Watcher, printable};
pub use write::{Event, EventKind, PlanFormat, Shown};

/// Finds the plan with the shortest round. With send times, or limits on fan-out or depth, it is the best found: see
/// [`Solution::is_optimal`].
///
/// # Errors
/// [`ErrorKind::Unreachable`] if the head cannot reach every node, [`ErrorKind::Input`] if the
/// named head is unknown, and [`ErrorKind::NoPlanExists`] or [`ErrorKind::NoPlanFound`] if there
/// is no plan within the limits.
pub fn solve<'n>(network: &'n Network, options: &SolveOptions) -> Result<Solution<'n>, Error> {
    Solution::new(solve::solve(network, options)?, options)
}

/// Replays `plan` and compares it with the best plan for the same nodes. That has the same head,
/// or any head under [`Head::Best`].
///
/// # Errors
/// [`ErrorKind::InvalidPlan`] if the plan leaves out nodes without `skip_unreachable`, breaks a
/// limit, or has another head than the one that `options` names.
pub fn check(plan: &Plan, options: &SolveOptions) -> Result<Comparison, Error> {
    // The user's plan is timed even if a relay of it failed too often.
    let trusting = measure::trusting_every_host(plan.network());
    let own = solve::Replayed::new(plan.as_written_on(&trusting), options)?;
    own.require_standbys()?;
    let timed = Solution::new(own.as_chosen(), options)?;

    let best = match own.search(plan.network(), options) {
        Err(error) if error.is_lack_of_plan() => own.as_chosen(),
        found => found?,
    };
    let solve::Ranking { better, standing } = own.rank(&best.plan, options)?;
    let best = Chosen { claim: best.claim.clone(), ..better.unwrap_or(best) };

    let best = Solution::new(best, options)?;
    Ok(Comparison::new(&own, &timed, &best, standing, options, Demands::default()))
}
