//! `spamway judge`: run programs on the tests.
//!
//! | file | holds |
//! | --- | --- |
//! | `programs`, `advice` | what the call names, and the call that would work |
//! | `languages`, `build`, `java` | from a source file to a command |
//! | `process`, `supervisor` | one run, of which nothing is left afterwards |
//! | `trial`, `sanitizer` | the verdict on one test |
//! | `single`, `report` | one program, with the smallest input that it fails on |
//! | `class`, `table` | a row for each of several programs |

pub mod advice;
mod build;
mod class;
mod java;
mod languages;
mod package;
mod process;
mod programs;
mod report;
mod sanitizer;
mod single;
pub mod supervisor;
mod table;
mod trial;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use process::Runner;
use programs::Program;
use spamway::{ContestTest, Time, TimeUnit};
use trial::Judge;

use crate::output::Destination;
use crate::{Answer, Failure, Result};

#[derive(Args)]
pub struct JudgeArgs {
    /// Source files in C, C++, Java, Python or Rust; executables; or folders of those. A program reads
    /// one input from standard input, and prints the answer
    #[arg(value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// Save the failing input in this file. Where there is a table, save the table
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// `csv` gives the table for a gradebook, even of one program [default: by OUT's extension, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// The time that a program has for each input
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    time_limit: Duration,
    /// The memory that a program may take [default: 16 for native code, 256 for Java and Python, and no
    /// limit for a script or a COMMAND]
    #[arg(long, value_name = "MB", value_parser = megabytes)]
    memory_limit: Option<u32>,
    /// The same seed gives the same tests
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Write the tests and their answers to `sample/` and `secret/` in this folder, and run nothing
    #[arg(long, value_name = "FOLDER")]
    #[arg(conflicts_with_all = ["programs", "output", "format", "time_limit", "memory_limit", "command"])]
    write: Option<PathBuf>,
    /// A command that runs the program, with its arguments
    #[arg(last = true)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Csv,
}

fn seconds(text: &str) -> std::result::Result<Duration, spamway::Error> {
    text.parse::<Time>()?.to_duration(TimeUnit::Seconds)
}

fn megabytes(text: &str) -> std::result::Result<u32, &'static str> {
    let megabytes = text.parse().ok().filter(|&megabytes| megabytes > 0);
    megabytes.ok_or("expected a whole number above 0, with no unit")
}

pub fn judge(args: &JudgeArgs) -> Result<Answer> {
    let tests = ContestTest::suite(args.seed);
    if let Some(folder) = &args.write {
        return package::write_tests(&tests, folder);
    }

    let programs = match (&args.programs[..], &args.command[..]) {
        ([], []) => return Err(Failure::WrongCall(advice::for_no_program())),
        ([], command) => vec![Program::of_command(command)?],
        (paths, []) => Program::all_in(paths)?,
        (_, _) => return Err(Failure::WrongCall(advice::for_program_and_command())),
    };
    if let Some(advice) = args.output.as_deref().and_then(advice::for_source_as_output) {
        return Err(Failure::WrongCall(advice));
    }
    let destination =
        Destination::new(args.output.as_deref(), programs.iter().flat_map(Program::files))?;
    let judge = Judge {
        runner: Runner::new()?,
        tests,
        time_limit: args.time_limit,
        megabytes: args.memory_limit,
    };

    let wants_table =
        args.format == Some(Format::Csv) || args.programs.iter().any(|path| path.is_dir());
    if let ([program], false) = (&programs[..], wants_table) {
        return single::judge_one(&judge, program, args.output.is_some().then_some(&destination));
    }

    let rows = class::judge_all(&judge, &programs)?;
    let is_csv = match args.format {
        Some(format) => format == Format::Csv,
        None => args
            .output
            .as_deref()
            .and_then(Path::extension)
            .is_some_and(|ending| ending.eq_ignore_ascii_case("csv")),
    };
    table::save(&rows, judge.tests.len(), is_csv, &destination)
}
