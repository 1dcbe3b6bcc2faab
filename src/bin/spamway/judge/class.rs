//! Judging several programs side by side, each on every test.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::thread;

use indicatif::{ProgressBar, ProgressFinish};
use itertools::Itertools;
use spamway::printable;

use super::build::{Build, build};
use super::process::{self, Setback};
use super::programs::Program;
use super::report;
use super::table::{Row, Standing};
use super::trial::{Judge, Trial, Verdict};
use crate::{Result, messages, progress};

/// A program is dropped after so many tests on which it was out of time.
const MOST_TIMEOUTS: usize = 3;

pub fn judge_all(judge: &Judge, programs: &[Program]) -> Result<Vec<Row>> {
    let steps = (programs.len() * judge.tests.len()) as u64;
    let bar = progress::bar(steps, "{msg} {bar:20} {percent}% {elapsed}")
        .with_message(format!("judging {} programs", programs.len()))
        .with_finish(ProgressFinish::AndClear);

    let waiting = Mutex::new(programs.iter().enumerate());
    let next = || waiting.lock().ok()?.next();
    let work = || {
        let rows = std::iter::from_fn(next)
            .map(|(index, program)| Ok((index, row_of(judge, program, &bar)?)));
        rows.collect::<Result<Vec<_>>>()
    };
    let shares = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers = (0..cores.min(programs.len())).map(|_| scope.spawn(work)).collect_vec();
        let joined = workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic)));
        joined.collect::<Result<Vec<_>>>()
    });
    bar.finish_and_clear();

    let in_order = shares?.into_iter().flatten().sorted_by_key(|&(index, _)| index);
    let rows = in_order.map(|(_, row)| row).collect_vec();
    let unsanitized = rows
        .iter()
        .filter(|row| row.lacks_sanitizers)
        .map(|row| printable(&row.program))
        .join(", ");
    if !unsanitized.is_empty() {
        messages::note(report::lacks_sanitizers(&unsanitized));
    }
    Ok(rows)
}

fn row_of(judge: &Judge, program: &Program, bar: &ProgressBar) -> Result<Row> {
    let mut row = Row {
        program: program.name.clone(),
        standing: Standing::Ran(Verdict::Right),
        passed: 0,
        first_failure: None,
        usage: None,
        lacks_sanitizers: false,
    };
    let mut steps_left = judge.tests.len() as u64;
    let step = || {
        steps_left -= 1;
        bar.inc(1);
    };

    match fill_in(&mut row, judge, program, step) {
        Err(Setback::Fatal(failure)) => return Err(failure),
        Err(Setback::NotStarted(_)) if row.first_failure.is_none() => {
            row.standing = Standing::NotStarted
        }
        _ => {}
    }
    bar.inc(steps_left);
    Ok(row)
}

/// `step` is called after each test.
fn fill_in(
    row: &mut Row,
    judge: &Judge,
    program: &Program,
    mut step: impl FnMut(),
) -> process::Result<()> {
    let Build::Ready(built) = build(program, &judge.runner)? else {
        row.standing = Standing::NotCompiled;
        return Ok(());
    };

    let trial = Trial::new(judge, program, &built);
    let mut timeouts = 0;
    for test in &judge.tests {
        let (verdict, run) = trial.attempt(test)?;
        row.usage = Some(row.usage.unwrap_or_default().with(&run));
        row.lacks_sanitizers = trial.lacks_sanitizers.get();
        if verdict == Verdict::Right {
            row.passed += 1;
        } else if row.first_failure.is_none() {
            row.standing = Standing::Ran(verdict);
            row.first_failure = Some(test.name().to_owned());
        }

        step();
        timeouts += usize::from(verdict == Verdict::OutOfTime);
        if timeouts == MOST_TIMEOUTS {
            break;
        }
    }
    Ok(())
}
