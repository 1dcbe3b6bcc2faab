//! Judging one program, and finding the smallest input that it fails on.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish};
use spamway::{ContestTest, printable};

use super::advice;
use super::build::{Build, build};
use super::process::{self, Setback};
use super::programs::{Form, Program};
use super::report::{self, Failed, Finding};
use super::supervisor::{Ending, Run};
use super::trial::{Judge, Trial, Usage, Verdict};
use crate::output::{self, Destination};
use crate::{Answer, Failure, Result, messages, progress};

const TIME_TO_SHRINK: Duration = Duration::from_secs(18);
const LONGEST_RUN_WHILE_SHRINKING: Duration = Duration::from_secs(3);

enum Outcome {
    Passed { usage: Usage, megabytes: Option<u32> },
    NotCompiled(String),
    Failed(Box<Failed>),
}

/// A failing input is saved to the `destination`.
pub fn judge_one(
    judge: &Judge,
    program: &Program,
    destination: Option<&Destination>,
) -> Result<Answer> {
    let bar = progress::bar(judge.tests.len() as u64, "{msg} {bar:20} {pos}/{len} {elapsed}")
        .with_finish(ProgressFinish::AndClear);
    let outcome = outcome_of(judge, program, &bar);
    bar.finish_and_clear();

    let failed = match outcome {
        Ok(Outcome::Passed { usage, megabytes }) => {
            output::to_stdout(|out| report::passed(judge, usage, megabytes, out))?;
            return Ok(Answer::Yes);
        }
        Ok(Outcome::NotCompiled(errors)) => {
            output::to_stdout(|out| report::not_compiled(&program.name, &errors, out))?;
            return Ok(Answer::No);
        }
        Ok(Outcome::Failed(failed)) => failed,
        Err(Setback::NotStarted(cause)) => {
            return Err(Failure::WrongCall(advice::for_failed_start(&program.name, &cause)));
        }
        Err(Setback::Fatal(failure)) => return Err(failure),
    };

    output::to_stdout(|out| failed.write(judge, out))?;
    if let Some(destination) = destination {
        destination.write(false, |out| out.write_all(failed.smallest.input().as_bytes()))?;
    }
    Ok(Answer::No)
}

fn outcome_of(judge: &Judge, program: &Program, bar: &ProgressBar) -> process::Result<Outcome> {
    bar.set_message("building");
    let built = match build(program, &judge.runner)? {
        Build::Ready(built) => built,
        Build::Refused(errors) => return Ok(Outcome::NotCompiled(errors)),
    };

    bar.set_message("testing");
    let trial = Trial::new(judge, program, &built);
    let outcome = run_tests(&trial, program, bar);
    if trial.lacks_sanitizers.get() {
        bar.suspend(|| messages::note(report::lacks_sanitizers(&printable(&program.name))));
    }
    outcome
}

fn run_tests(trial: &Trial, program: &Program, bar: &ProgressBar) -> process::Result<Outcome> {
    let mut usage = Usage::default();
    for (passed, test) in trial.judge.tests.iter().enumerate() {
        let (verdict, run) = trial.attempt(test)?;
        usage = usage.with(&run);
        if verdict == Verdict::Right {
            bar.inc(1);
            continue;
        }

        if let (Form::Command(words), Verdict::Crashed, 0) = (&program.form, verdict, passed)
            && let Some(advice) = advice::for_missing_argument(words, &run.errors)
        {
            return Err(Setback::Fatal(Failure::WrongCall(advice)));
        }
        bar.set_message("looking into the failure");
        let inquiry = Inquiry { trial, bar, verdict, outputs: Vec::new() };
        return Ok(Outcome::Failed(Box::new(inquiry.carry_out(passed, run)?)));
    }
    Ok(Outcome::Passed { usage, megabytes: trial.megabytes })
}

/// The runs that follow a failure.
struct Inquiry<'a> {
    trial: &'a Trial<'a>,
    bar: &'a ProgressBar,
    verdict: Verdict,
    /// All that the program has printed. A hint must explain each of these.
    outputs: Vec<(ContestTest, String)>,
}

impl Inquiry<'_> {
    /// `run` is that of the test after those that `passed`.
    fn carry_out(mut self, passed: usize, mut run: Run) -> process::Result<Failed> {
        let test = &self.trial.judge.tests[passed];
        if self.verdict == Verdict::Wrong {
            self.examine(passed, &run);
        }

        let may_have_fault = matches!(
            self.verdict,
            Verdict::Wrong | Verdict::Silent | Verdict::Crashed | Verdict::Unsound
        );
        let mut smallest = test.clone();
        let mut fault = None;
        if may_have_fault {
            smallest = test.shrink(TIME_TO_SHRINK, |smaller| self.fails_alike(smaller, &mut run));
            fault = self.trial.fault_on(&smallest)?;
        }
        self.trial.judge.runner.check()?;

        let finding = match fault {
            Some(fault) => Some(Finding::Fault(fault)),
            None if self.verdict == Verdict::Wrong => {
                smallest.describe_mistake(&run.output, &self.outputs).map(Finding::Hint)
            }
            None => None,
        };
        Ok(Failed {
            verdict: self.verdict,
            passed,
            smallest,
            run,
            finding,
            megabytes: self.trial.megabytes,
        })
    }

    /// Several mistakes may give one wrong answer, and the program's other answers tell them apart.
    fn examine(&mut self, passed: usize, run: &Run) {
        let (earlier, rest) = self.trial.judge.tests.split_at(passed);
        self.outputs.extend(earlier.iter().map(|test| (test.clone(), test.answer().to_string())));
        self.outputs.push((rest[0].clone(), run.output.clone()));

        let output_for = |test: &ContestTest| {
            self.bar.tick();
            self.trial.run(test).map(|run| answer_of(&run)).unwrap_or_default()
        };
        let more = rest[0].examine(&run.output, &rest[1..], output_for);
        self.outputs.extend(more);
    }

    /// If the program fails in the same way on the `smaller` input, that run replaces the `shown` one.
    fn fails_alike(&mut self, smaller: &ContestTest, shown: &mut Run) -> bool {
        self.bar.tick();
        let Ok(run) = self.trial.run_briefly(smaller, LONGEST_RUN_WHILE_SHRINKING) else {
            return false;
        };
        if run.ending != Ending::OutOfTime {
            self.outputs.push((smaller.clone(), answer_of(&run)));
        }

        let is_alike = match (self.verdict, Verdict::of(smaller, &run)) {
            (Verdict::Unsound, Verdict::Right) => {
                matches!(self.trial.fault_on(smaller), Ok(Some(_)))
            }
            (first, now) => first == now,
        };
        if is_alike {
            *shown = run;
        }
        is_alike
    }
}

/// A run that failed has given no answer, whatever it printed.
fn answer_of(run: &Run) -> String {
    if run.ending == Ending::Succeeded { run.output.clone() } else { String::new() }
}
