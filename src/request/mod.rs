//! The one recipe for a run, which the command, Python and the page all follow.

mod earlier;
mod edited;
mod failure;
mod fallback;
pub mod held;
mod inputs;
mod job;
mod note;
mod notes;
mod outcome;
mod planner;
mod record;
mod settings;
mod settle;
mod source;
mod unused;
mod value;
mod variation;
mod words;

use std::sync::Arc;

pub use failure::{Failure, FailureKind};
use inputs::{Inputs, Today};
use job::{Job, Kept};
pub use note::{Note, NoteKind};
use notes::Notes;
use outcome::Done;
pub use outcome::Outcome;
use planner::Planner;
pub use settings::{Setting, Settings};
pub use source::Source;
use unused::Circumstances;
pub use words::Choice;

use crate::contest::one_sided::other_rules_warning;
use crate::read::SavedPlan;
use crate::result::Problem;
use crate::solve::SolveOptions;
use crate::support::{Error, Result, Warning, Watcher};
use crate::write::PlanFormat;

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
    /// An earlier plan to start from. [`Request::solve`] then changes as few parents as will do, and takes the
    /// settings that the plan records.
    pub keep: Option<Source>,
    /// Everything else that the command takes as an option.
    pub settings: Settings,
    /// The format that the plan is to be written in, if that is known. A `topology.conf` implies
    /// [`Tool::Clush`](crate::Tool::Clush) where nothing else gives a link or a node a time.
    pub format: Option<PlanFormat>,
    /// Is told how far long work has come, and may stop it.
    pub watcher: Option<Arc<dyn Watcher>>,
}

impl Request {
    /// Finds the best plan.
    ///
    /// # Errors
    /// If an input or a setting is wrong, or there is no plan.
    pub fn solve(mut self) -> Result<Outcome, Failure> {
        self.settings.check(self.hosts.is_some())?;
        let job = match self.keep.take() {
            Some(plan) => Job::Keep(Kept::open(plan, self.settings.head.as_deref())?),
            None => Job::Solve,
        };
        self.run(job)
    }

    /// Times the user's own `plan`, and does not search for a better one.
    ///
    /// # Errors
    /// If an input or a setting is wrong, or the plan is invalid.
    pub fn replay(self, plan: impl Into<Source>) -> Result<Outcome, Failure> {
        let job = Job::Replay(self.open_own(plan.into())?);
        self.run(job)
    }

    /// Times the user's own `plan`, and compares it with the best.
    ///
    /// # Errors
    /// As [`Request::replay`]. [`Failure::problems`] is the verdict on a plan that is too broken to time.
    pub fn check(self, plan: impl Into<Source>) -> Result<Outcome, Failure> {
        let judged = |failure: Failure, objections: &[String]| Failure {
            problems: Problem::of_failed_check(&failure.error, objections),
            ..failure
        };

        let saved = self.open_own(plan.into()).map_err(|error| judged(error.into(), &[]))?;
        let objections = saved.objections(self.settings.head.as_deref());
        self.run(Job::Check(saved)).map_err(|failure| judged(failure, &objections))
    }

    fn open_own(&self, plan: Source) -> Result<SavedPlan> {
        self.settings.check(self.hosts.is_some())?;
        if self.keep.is_some() {
            let message = "expected one plan, found `--keep` beside the plan to time";
            return Err(Error::setting(message));
        }
        plan.read_plan()
    }

    /// The notes outlive a failure, as they may explain it.
    fn run(self, job: Job) -> Result<Outcome, Failure> {
        let mut notes = Notes::default();
        match self.take_steps(&job, &mut notes) {
            Ok((done, options)) => Ok(Outcome { done, options, notes: notes.into() }),
            Err(error) => Err(Failure { notes: notes.into(), ..error.into() }),
        }
    }

    fn take_steps(self, job: &Job, notes: &mut Notes) -> Result<(Done, SolveOptions)> {
        let Request { networks, hosts, nodes, settings: given, format, watcher, .. } = self;
        let has_no_nodes_table = nodes.is_none();
        let inputs = Inputs { networks, hosts, nodes };

        let record = settle::record_of(job, &given)?;
        let taken = settle::take(&given, record.as_ref(), job, &inputs, notes)?;
        let today = inputs.read(job, &taken, watcher.as_ref())?;
        let settings = settle::finish(taken, record.as_ref(), job, &today, format, notes)?;

        let warnings = warnings_of_inputs(&given, &settings, job, &today);
        notes.of_inputs(&warnings, &today.network, &settings);
        if let Some(watcher) = &watcher {
            watcher.inputs_read(&warnings);
        }

        let planner = Planner::new(today, job, &settings, record.as_ref(), watcher, notes)?;
        let done = planner.carry_out(job)?;
        notes.of_result(&done, &given, &settings);
        if matches!(job, Job::Solve) && has_no_nodes_table && given.are_defaults() {
            let solution = done.solution();
            notes.warn(&other_rules_warning(solution.plan().network(), solution.round_time()));
        }
        Ok((done, planner.into_options()))
    }
}

/// What a user may want to know before a long search.
fn warnings_of_inputs(
    given: &Settings,
    settings: &Settings,
    job: &Job,
    today: &Today,
) -> Vec<Warning> {
    let network = &today.network;
    let has_measurements = today.has_measurements();

    let mut warnings = network.warnings().to_vec();
    warnings.extend(Circumstances { settings, job, network, has_measurements }.warnings(given));
    if let Job::Keep(kept) = job {
        warnings.extend(kept.warning());
    }
    warnings
}
