//! The verdict on one program for one test.

use std::cell::Cell;
use std::time::Duration;

use spamway::ContestTest;

use super::build::{Built, Sanitized};
use super::process::{Result, Runner, Setback};
use super::programs::Program;
use super::sanitizer::Fault;
use super::supervisor::{Ending, Limits, Run};

const BYTES_PER_MEGABYTE: u64 = 1 << 20;
/// Time is not judged under the sanitizers, so their run may take this many times the limit.
const SANITIZED_SLOWDOWN: u32 = 10;

/// What every program of a call is held to.
pub struct Judge {
    pub runner: Runner,
    pub tests: Vec<ContestTest>,
    pub time_limit: Duration,
    /// The memory limit, if the call gives one.
    pub megabytes: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    /// The right number is in the output, but not alone.
    ExtraText,
    Silent,
    Crashed,
    OutOfTime,
    OutOfMemory,
    Flooded,
    /// The answer is right, but a sanitizer found a fault.
    Unsound,
}

impl Verdict {
    pub fn of(test: &ContestTest, run: &Run) -> Verdict {
        match run.ending {
            Ending::OutOfTime => Verdict::OutOfTime,
            Ending::OutOfMemory => Verdict::OutOfMemory,
            Ending::Flooded => Verdict::Flooded,
            Ending::Failed(_) => Verdict::Crashed,
            Ending::Succeeded if test.accepts(&run.output) => Verdict::Right,
            Ending::Succeeded if run.output.trim_ascii().is_empty() => Verdict::Silent,
            Ending::Succeeded if has_number(&run.output, test.answer()) => Verdict::ExtraText,
            Ending::Succeeded => Verdict::Wrong,
        }
    }
}

fn has_number(output: &str, number: u32) -> bool {
    // In UTF-16 each digit has a NUL beside it.
    let output = output.replace('\0', "");
    let mut numbers = output.split(|character| !matches!(character, '0'..='9' | '.' | '-'));
    numbers.any(|word| word.trim_end_matches('.').parse() == Ok(f64::from(number)))
}

/// The longest time and the most memory of some runs.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub time: Duration,
    peak_bytes: u64,
}

impl Usage {
    pub fn with(self, run: &Run) -> Usage {
        Usage { time: self.time.max(run.time), peak_bytes: self.peak_bytes.max(run.peak_bytes) }
    }

    pub fn megabytes(self) -> f64 {
        self.peak_bytes as f64 / BYTES_PER_MEGABYTE as f64
    }
}

/// One program before the judge.
pub struct Trial<'a> {
    pub judge: &'a Judge,
    pub built: &'a Built,
    pub megabytes: Option<u32>,
    /// Whether the sanitizers could not be built in, or failed to run the program.
    pub lacks_sanitizers: Cell<bool>,
}

impl<'a> Trial<'a> {
    pub fn new(judge: &'a Judge, program: &Program, built: &'a Built) -> Trial<'a> {
        let lacks_sanitizers = Cell::new(matches!(built.sanitized, Some(Sanitized::Unavailable)));
        Trial { judge, built, megabytes: judge.megabytes.or(program.megabytes), lacks_sanitizers }
    }

    pub fn attempt(&self, test: &ContestTest) -> Result<(Verdict, Run)> {
        let run = self.run(test)?;
        let verdict = match Verdict::of(test, &run) {
            Verdict::Right if self.is_unsound_on(test)? => Verdict::Unsound,
            verdict => verdict,
        };
        Ok((verdict, run))
    }

    /// Runs the plain build.
    pub fn run(&self, test: &ContestTest) -> Result<Run> {
        self.judge.runner.run_with_retry(&self.built.plain, &test.input(), self.limits())
    }

    /// Runs the plain build just once, for at most that `time`.
    pub fn run_briefly(&self, test: &ContestTest, time: Duration) -> Result<Run> {
        let limits = Limits { time: time.min(self.judge.time_limit), ..self.limits() };
        self.judge.runner.run(&self.built.plain, &test.input(), limits)
    }

    /// What the sanitizers find on the test, if there are any.
    pub fn fault_on(&self, test: &ContestTest) -> Result<Option<Fault>> {
        Ok(self.sanitize(test)?.and_then(|(_, fault)| fault))
    }

    /// For a test that the plain build has passed. A failure with no report is then the sanitizers' own.
    fn is_unsound_on(&self, test: &ContestTest) -> Result<bool> {
        let Some((run, fault)) = self.sanitize(test)? else { return Ok(false) };
        let is_unsound = fault.is_some_and(|fault| !fault.is_stack_overflow());
        self.lacks_sanitizers.set(!is_unsound && run.ending != Ending::Succeeded);
        Ok(is_unsound)
    }

    fn sanitize(&self, test: &ContestTest) -> Result<Option<(Run, Option<Fault>)>> {
        let (Some(Sanitized::Ready { launch, source }), false) =
            (&self.built.sanitized, self.lacks_sanitizers.get())
        else {
            return Ok(None);
        };

        let limits =
            Limits { time: self.judge.time_limit.saturating_mul(SANITIZED_SLOWDOWN), bytes: None };
        match self.judge.runner.run(launch, &test.input(), limits) {
            Ok(run) => {
                let fault = Fault::in_run(&run, source);
                Ok(Some((run, fault)))
            }
            Err(Setback::NotStarted(_)) => {
                self.lacks_sanitizers.set(true);
                Ok(None)
            }
            Err(fatal) => Err(fatal),
        }
    }

    fn limits(&self) -> Limits {
        let bytes = self.megabytes.map(|megabytes| u64::from(megabytes) * BYTES_PER_MEGABYTE);
        Limits { time: self.judge.time_limit, bytes }
    }
}
