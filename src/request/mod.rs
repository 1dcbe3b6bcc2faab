//! The one recipe for a run, which the command, Python and the page all follow.

mod earlier;
mod failure;
mod inputs;
mod note;
mod outcome;
mod planner;
mod record;
mod settings;
mod source;
mod unused;
mod words;

use std::sync::Arc;

pub use failure::{Failure, FailureKind};
use inputs::Inputs;
pub use note::{Note, NoteKind};
pub use outcome::Outcome;
use outcome::Plans;
use planner::Planner;
pub use settings::{Setting, Settings};
pub use source::Source;
use unused::Job;
pub use words::Choice;

use crate::clustershell::fold;
use crate::support::{Error, Result, counted, quoted};
use crate::{
    Comparison, Costs, Network, SavedPlan, Solution, SolveOptions, Time, Warning, WarningKind,
    Watcher,
};

/// How much slower than the best a kept plan may be, unless the settings say.
const USUAL_PERCENT: u32 = 5;

/// The inputs and the settings of one run. Start from `Request::default()` and set what you need.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The network, or several measurements of it. With `hosts`, it is the network of their sites.
    pub networks: Vec<Source>,
    /// The hosts to plan for: a list, a table or Slurm's `topology.conf`.
    pub hosts: Option<Source>,
    /// A table with a `name` column and any of `lag`, `send_time` and `fanout`.
    pub nodes: Option<Source>,
    /// An earlier plan to start from. [`Request::solve`] then changes as few parents as will do.
    pub keep: Option<Source>,
    /// Everything else that the command takes as an option.
    pub settings: Settings,
    /// Is told how far long work has come, and may stop it.
    pub watcher: Option<Arc<dyn Watcher>>,
}

impl Request {
    /// Finds the best plan.
    ///
    /// # Errors
    /// If an input or a setting is wrong, or there is no plan.
    pub fn solve(self) -> Result<Outcome, Failure> {
        self.run(Job::Solve, None)
    }

    /// Times the user's own `plan`, and does not search for a better one.
    ///
    /// # Errors
    /// If an input or a setting is wrong, or the plan is invalid.
    pub fn replay(self, plan: impl Into<Source>) -> Result<Outcome, Failure> {
        self.run(Job::Replay, Some(plan.into()))
    }

    /// Times the user's own `plan`, and compares it with the best.
    ///
    /// # Errors
    /// As [`Request::replay`].
    pub fn check(self, plan: impl Into<Source>) -> Result<Outcome, Failure> {
        self.run(Job::Check, Some(plan.into()))
    }

    fn run(self, job: Job, plan: Option<Source>) -> Result<Outcome, Failure> {
        let mut notes = Vec::new();
        match self.run_noting(job, plan, &mut notes) {
            Ok(outcome) => Ok(Outcome { notes, ..outcome }),
            Err(error) => Err(Failure { error, notes }),
        }
    }

    fn run_noting(self, job: Job, plan: Option<Source>, notes: &mut Vec<Note>) -> Result<Outcome> {
        let Request { networks, hosts, nodes, keep, settings: mut given, watcher } = self;
        given.check(hosts.is_some())?;
        if keep.is_some() && plan.is_some() {
            return Err(Error::setting(
                "expected one plan, found `--keep` beside the plan to time",
            ));
        }
        let job = if keep.is_some() { Job::Keep } else { job };
        let saved = plan.or(keep).map(|plan| SavedPlan::read(plan.open()?)).transpose()?;
        // The plan's own names say who has gone, and `--relays` may still name those.
        let own = match &saved {
            Some(saved) if job == Job::Keep || given.relays.is_some() => {
                Some(saved.own_network(given.head.as_deref())?)
            }
            _ => None,
        };
        let kept = match (&saved, &own, job) {
            (Some(saved), Some(own), Job::Keep) => Some(saved.on_own(own)?),
            _ => None,
        };

        let (has_measurements, has_hosts) =
            (!networks.is_empty(), hosts.is_some() || given.exclude.is_some());
        // The kept plan's head stays the head, and is added to a list of hosts that lacks it.
        let inherits_head = given.head.is_none() && !given.best_head;
        if inherits_head {
            given.head = kept.as_ref().map(|plan| plan.head().name().into_owned());
        }
        let network =
            Inputs { networks, hosts, nodes }.read(saved.as_ref(), &given, watcher.as_ref())?;
        given.head.take_if(|head| inherits_head && network.node(head).is_none());
        let mut network = inputs::narrow(network, &mut given, own.as_ref())?;
        let mut warnings = unused::before_solving(&given, job, &network, has_measurements);
        warnings
            .extend(kept.iter().filter_map(|plan| earlier::warning(plan, saved.as_ref(), &given)));
        network.origin_mut().warnings.extend(warnings);
        note_what_was_read(&network, &given, notes);
        if let Some(watcher) = &watcher {
            watcher.inputs_read(network.warnings());
        }

        let (costs, options) = costs_and_options(&network, &given, notes)?;
        let in_effect = record::in_effect(&given, &costs, &network);
        let recorded = saved.as_ref().and_then(SavedPlan::settings);
        let differences = recorded.and_then(|then| record::differences(&then, &in_effect, &given));
        notes.extend(differences.iter().map(Note::of_warning));
        let network = network.with_costs(&costs).map_err(Error::of_setting)?;
        let options =
            SolveOptions { watcher, recorded: Some(record::to_json(&in_effect)), ..options };
        let within = given.within.unwrap_or(USUAL_PERCENT.into());
        let planner = Planner { job, options, within };
        let plans = match (&saved, &kept) {
            (Some(saved), None) => {
                planner.time_own(network, saved, given.head.as_deref(), has_hosts)
            }
            _ => planner.find_best(network, kept.as_ref()),
        }?;

        let Plans { solution, checked, changes } = plans.borrow_dependent();
        let (warnings, best) = match checked {
            Some((comparison, best)) => (comparison.warnings(), best),
            None => (solution.warnings(), solution),
        };
        let (unused, down) = (unused::after_solving(&given, best), down_head(solution));
        notes.extend(warnings.iter().chain(&unused).chain(&down).map(Note::of_warning));
        notes.extend(changes.clone().map(|message| Note { kind: NoteKind::Kept, message }));
        let is_topology = saved.as_ref().is_some_and(SavedPlan::is_topology);
        let has_passed =
            checked.as_ref().is_none_or(|(found, _)| passes(found, &given, is_topology));
        let unwritable =
            saved.and_then(|saved| if job == Job::Keep { saved.unwritable() } else { None });
        Ok(Outcome { plans, notes: Vec::new(), has_passed, unwritable })
    }
}

fn note_what_was_read(network: &Network, given: &Settings, notes: &mut Vec<Note>) {
    notes.extend(network.warnings().iter().map(Note::of_warning));
    let (mut changes, down) = (network.notes().to_vec(), &network.origin().down_hosts);
    if !down.is_empty() {
        let (hosts, names) = (counted(down.len(), "host"), quoted(&fold(down.iter())));
        let verb = if down.len() == 1 { "is" } else { "are" };
        changes.push(format!("{hosts} {verb} down or drained, and will not relay: {names}"));
    }
    changes.extend(network.describe_measurements());
    // Beside the costs of a tool, the latency within a site is too small to speak of.
    if given.tool.is_none() || given.verbose {
        changes.extend(network.describe_sites());
    }
    notes.extend(changes.into_iter().map(|message| Note { kind: NoteKind::Change, message }));
}

/// Fills in the costs of any tool, and notes those.
fn costs_and_options(
    network: &Network,
    given: &Settings,
    notes: &mut Vec<Note>,
) -> Result<(Costs, SolveOptions)> {
    let (mut costs, mut options) = (given.costs(), given.solve_options());
    if let Some(tool) = given.tool {
        let [lag, send_time, _] = network.takes_common_settings();
        let message = tool.assume(&mut costs, &mut options, network.unit(), [lag, send_time]);
        notes.push(Note { kind: NoteKind::Assumption, message });
        let only = given.only.as_ref().map(|set| network.find_set(set, |_| false)).transpose();
        options.only = only.map_err(|error| error.of_setting().in_file("--only"))?;
    }
    Ok((costs, options))
}

fn down_head(solution: &Solution) -> Option<Warning> {
    let (network, head) = (solution.plan().network(), solution.plan().head().name());
    let message = format!("the head {} is down or drained, but stays the head", quoted(&head));
    let is_down = network.origin().down_hosts.iter().any(|host| *host == head);
    is_down.then(|| Warning::new(WarningKind::Tool, message))
}

/// clush runs a `topology.conf` that lacks some hosts, so only `--within` fails that.
fn passes(found: &Comparison, given: &Settings, is_topology: bool) -> bool {
    let has_the_hosts = found.gone.is_empty()
        && (found.added.is_empty() || (is_topology && given.within.is_none()));
    let allowed = if given.optimal { Some(Time::ZERO) } else { given.within };
    has_the_hosts
        && allowed.is_none_or(|percent| found.own_score <= found.best_score.plus_percent(percent))
}
