//! The table of a class, for people and as CSV.

use std::io::{self, Write};

use spamway::{for_spreadsheet, printable};
use unicode_width::UnicodeWidthStr;

use super::trial::{Usage, Verdict};
use crate::output::Destination;
use crate::{Answer, Result, messages};

const COLUMNS: usize = 7;
const HEADINGS: [&str; COLUMNS] =
    ["program", "verdict", "passed", "tests", "first_failure", "seconds", "megabytes"];
const IS_NUMBER: [bool; COLUMNS] = [false, false, true, true, false, true, true];

pub struct Row {
    pub program: String,
    pub standing: Standing,
    pub passed: usize,
    pub first_failure: Option<String>,
    /// `None` if the program never ran.
    pub usage: Option<Usage>,
    pub lacks_sanitizers: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// With the first verdict that was a failure, if any was.
    Ran(Verdict),
    NotCompiled,
    NotStarted,
}

impl Standing {
    /// Gradebooks rely on these words, so they must stay as they are.
    fn word(self) -> &'static str {
        match self {
            Standing::Ran(Verdict::Right) => "passed",
            Standing::Ran(Verdict::Wrong) => "wrong_answer",
            Standing::Ran(Verdict::ExtraText) => "extra_text",
            Standing::Ran(Verdict::Silent) => "no_output",
            Standing::Ran(Verdict::Crashed) => "crash",
            Standing::Ran(Verdict::OutOfTime) => "time_limit",
            Standing::Ran(Verdict::OutOfMemory) => "memory_limit",
            Standing::Ran(Verdict::Flooded) => "too_much_output",
            Standing::Ran(Verdict::Unsound) => "undefined_behaviour",
            Standing::NotCompiled => "compile_error",
            Standing::NotStarted => "cannot_start",
        }
    }
}

impl Row {
    /// `program` is the name, made safe for the table's format.
    fn cells(&self, program: &str, tests: usize) -> [String; COLUMNS] {
        [
            program.to_owned(),
            self.standing.word().to_owned(),
            self.passed.to_string(),
            tests.to_string(),
            self.first_failure.clone().unwrap_or_default(),
            self.usage.map_or(String::new(), |usage| format!("{:.2}", usage.time.as_secs_f64())),
            self.usage.map_or(String::new(), |usage| format!("{:.1}", usage.megabytes())),
        ]
    }
}

/// The answer is whether every program passed.
pub fn save(rows: &[Row], tests: usize, is_csv: bool, destination: &Destination) -> Result<Answer> {
    let write = if is_csv { write_csv } else { write_text };
    destination.write(is_csv, |out| write(rows, tests, out))?;

    let passed = rows.iter().filter(|row| row.standing == Standing::Ran(Verdict::Right)).count();
    let have_all_passed = passed == rows.len();
    let way_on = if have_all_passed { "" } else { "; judge one program alone to see why it fails" };
    messages::note(format_args!("{passed} of {} passed{way_on}", rows.len()));
    Ok(if have_all_passed { Answer::Yes } else { Answer::No })
}

fn write_csv(rows: &[Row], tests: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(HEADINGS)?;
    for row in rows {
        table.write_record(row.cells(&for_spreadsheet(&row.program), tests))?;
    }
    out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

fn write_text(rows: &[Row], tests: usize, out: &mut dyn Write) -> io::Result<()> {
    let cells = rows.iter().map(|row| row.cells(&printable(&row.program), tests));
    let lines: Vec<_> = [HEADINGS.map(String::from)].into_iter().chain(cells).collect();
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].width()).max().unwrap_or(0)
    });

    for line in &lines {
        let padded: [String; COLUMNS] = std::array::from_fn(|column| {
            let (cell, padding) =
                (&line[column], " ".repeat(widths[column] - line[column].width()));
            if IS_NUMBER[column] { format!("{padding}{cell}") } else { format!("{cell}{padding}") }
        });
        writeln!(out, "{}", padded.join("  ").trim_end())?;
    }
    Ok(())
}
