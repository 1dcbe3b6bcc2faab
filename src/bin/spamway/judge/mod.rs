//! `spamway judge`: run a program on the tests, and report the smallest input that it fails on.

mod package;
mod process;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::ProgressFinish;
use package::write_tests;
use process::{Ending, Program, Run};
use spamway::{ContestTest, Input, Request, Time, TimeUnit, printable};

use crate::output::{self, Destination};
use crate::{Answer, Failure, Result, progress};

/// Each of these two steps may end with a slow run, and together they still take under 30 s.
const TIME_TO_DIAGNOSE: Duration = Duration::from_secs(1);
const TIME_TO_SHRINK: Duration = Duration::from_secs(18);
const LONGEST_RUN_WHILE_SHRINKING: Duration = Duration::from_secs(3);
const CONTEST_LIMITS: &str = "the contest allows 2 s and 16 MB";
const LINES_SHOWN: usize = 10;

#[derive(Args)]
pub struct JudgeArgs {
    /// Save the failing input in this file
    #[arg(short, long, value_name = "FAILING")]
    output: Option<PathBuf>,
    /// The time that the program has for each input
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    time_limit: Duration,
    /// The same seed gives the same tests
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Write the tests and their answers to `sample/` and `secret/` in this folder, and run nothing
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["output", "time_limit", "program"])]
    write: Option<PathBuf>,
    /// The program and its arguments. It reads one input from standard input, and prints the answer
    #[arg(last = true, required_unless_present = "write")]
    program: Vec<OsString>,
}

fn seconds(text: &str) -> std::result::Result<Duration, spamway::Error> {
    text.parse::<Time>()?.to_duration(TimeUnit::Seconds)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Right,
    Wrong,
    Silent,
    Crashed,
    OutOfTime,
    Flooded,
}

fn verdict(test: &ContestTest, run: &Run) -> Verdict {
    match run.ending {
        Ending::OutOfTime => Verdict::OutOfTime,
        Ending::Flooded => Verdict::Flooded,
        Ending::Exited(status) if !status.success() => Verdict::Crashed,
        _ if test.accepts(&run.output) => Verdict::Right,
        _ if run.output.trim().is_empty() => Verdict::Silent,
        _ => Verdict::Wrong,
    }
}

pub fn judge(args: &JudgeArgs) -> Result<Answer> {
    let tests = ContestTest::suite(args.seed);
    if let Some(folder) = &args.write {
        return write_tests(&tests, folder);
    }

    let destination = match args.output.as_deref() {
        Some(path) => Some(Destination::new(Some(path), args.program.iter().map(Path::new))?),
        None => None,
    };
    let not_started =
        |cause| Failure::WrongCall(format!("cannot start {:?}: {cause}", args.program[0]));
    let program = Program::new(&args.program).map_err(not_started)?;
    let bar = progress::bar(tests.len() as u64, "{msg} {bar:20} {pos}/{len} {elapsed}")
        .with_message("testing")
        .with_finish(ProgressFinish::AndClear);

    let mut outputs = Vec::new();
    let mut slowest = Duration::ZERO;
    let mut peak_bytes = 0;
    for test in &tests {
        let mut run = program.run(&test.input(), args.time_limit).map_err(not_started)?;
        slowest = slowest.max(run.time);
        peak_bytes = peak_bytes.max(run.peak_bytes);
        outputs.push((test.clone(), excerpt(run.output.lines())));
        let found = verdict(test, &run);
        if found == Verdict::Right {
            bar.inc(1);
            continue;
        }

        bar.set_message("shrinking the input that failed");
        let later = &tests[outputs.len()..];
        let mut run_again = |test: &ContestTest| {
            bar.tick();
            let limit = args.time_limit.min(LONGEST_RUN_WHILE_SHRINKING);
            let again = program.run(&test.input(), limit).ok()?;
            outputs.push((test.clone(), excerpt(again.output.lines())));
            Some(again)
        };

        // Several mistakes may give one wrong answer, and the program's other answers tell them apart.
        let started = Instant::now();
        for test in later {
            if found != Verdict::Wrong || started.elapsed() > TIME_TO_DIAGNOSE {
                break;
            }
            run_again(test);
        }

        let still_fails = |smaller: &ContestTest| {
            let Some(again) = run_again(smaller) else { return false };
            let is_same = verdict(smaller, &again) == found;
            if is_same {
                run = again;
            }
            is_same
        };
        let is_quick = !matches!(found, Verdict::OutOfTime | Verdict::Flooded);
        let smallest =
            if is_quick { test.shrink(TIME_TO_SHRINK, still_fails) } else { test.clone() };

        bar.finish_and_clear();
        output::to_stdout(|out| report(&smallest, &run, &outputs, args.time_limit, out))?;
        if let Some(destination) = destination {
            destination.write(false, |out| out.write_all(smallest.input().as_bytes()))?;
        }
        return Ok(Answer::No);
    }

    bar.finish_and_clear();
    let count = tests.len();
    let seconds = slowest.as_secs_f64();
    let megabytes = peak_bytes as f64 / f64::from(1 << 20);
    output::to_stdout(|out| {
        writeln!(out, "Passed all {count} tests.")?;
        writeln!(
            out,
            "The slowest run took {seconds:.2} s, and the peak memory was {megabytes:.1} MB; {CONTEST_LIMITS}."
        )
    })?;
    Ok(Answer::Yes)
}

/// The first few lines, indented, cut short and safe to show.
fn excerpt<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let shown = |line: &str| {
        format!("    {}\n", printable(&line[..line.floor_char_boundary(200)].replace('\t', "    ")))
    };
    lines.take(LINES_SHOWN).map(shown).collect()
}

fn report(
    test: &ContestTest,
    run: &Run,
    outputs: &[(ContestTest, String)],
    limit: Duration,
    out: &mut dyn Write,
) -> io::Result<()> {
    let found = verdict(test, run);
    let input = test.input();
    let headline = match (found, &run.ending) {
        (Verdict::Crashed, Ending::Exited(status)) => {
            format!("Crash: the program ended with {status}")
        }
        (Verdict::OutOfTime, _) => format!(
            "Time limit exceeded: the program was still running after {} s",
            limit.as_secs_f64()
        ),
        (Verdict::Flooded, _) => "Too much output: the program kept printing".to_owned(),
        (Verdict::Silent, _) => "No output: the program printed nothing".to_owned(),
        _ => "Wrong answer".to_owned(),
    };
    writeln!(out, "{headline}, on this input:\n\n{input}")?;

    if !run.output.trim().is_empty() {
        writeln!(out, "The program printed:\n{}", excerpt(run.output.lines()))?;
    }
    let errors: Vec<_> = run.end_of_errors.lines().collect();
    if found != Verdict::Wrong && !errors.is_empty() {
        let last = errors[errors.len().saturating_sub(LINES_SHOWN)..].iter().copied();
        writeln!(out, "Its error output ended with:\n{}", excerpt(last))?;
    }

    writeln!(out, "The right answer is {}.", test.answer())?;
    if found == Verdict::Wrong
        && let Some(hint) = test.describe_mistake(&run.output, outputs)
    {
        writeln!(out, "{hint}")?;
    }

    if matches!(found, Verdict::OutOfTime | Verdict::Flooded) {
        return Ok(());
    }
    let mut request = Request::default();
    request.networks.push(Input::from_bytes("the failing input", input).into());
    writeln!(out)?;
    request.solve().map_err(io::Error::other)?.solution().write_explanation(out)
}
