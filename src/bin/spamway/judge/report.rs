//! What the judge says of one program.

use std::io::{self, Write};

use spamway::{ContestTest, Input, Request, printable};

use super::languages::CONTEST_MEGABYTES;
use super::sanitizer::Fault;
use super::supervisor::{Ending, Run};
use super::trial::{Judge, Usage, Verdict};

const LINES_SHOWN: usize = 10;
const COMPILER_LINES_SHOWN: usize = 20;
const LONGEST_LINE_SHOWN: usize = 200;

/// `megabytes` is the program's memory limit.
pub fn passed(
    judge: &Judge,
    usage: Usage,
    megabytes: Option<u32>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (seconds, peak) = (usage.time.as_secs_f64(), usage.megabytes());
    let time_limit = judge.time_limit.as_secs_f64();
    let limits = match megabytes {
        Some(megabytes) => format!("The limits are {time_limit} s and {megabytes} MB."),
        None => format!("The limit is {time_limit} s."),
    };

    writeln!(out, "Passed all {} tests.", judge.tests.len())?;
    writeln!(
        out,
        "The slowest run took {seconds:.2} s, and the peak memory was {peak:.1} MB. {limits}"
    )?;
    if megabytes.is_none() && peak > f64::from(CONTEST_MEGABYTES) {
        writeln!(
            out,
            "That memory is over the {CONTEST_MEGABYTES} MB that the statement allows; `--memory-limit` sets a limit."
        )?;
    }
    Ok(())
}

pub fn not_compiled(name: &str, errors: &str, out: &mut dyn Write) -> io::Result<()> {
    let first_errors = excerpt(errors.lines().take(COMPILER_LINES_SHOWN));
    write!(out, "{} does not compile. The first errors are:\n\n{first_errors}", printable(name))
}

pub fn lacks_sanitizers(names: &str) -> String {
    format!(
        "the sanitizers could not be run on {names}, so a fault such as an index past an array's end may go unseen"
    )
}

/// A program's first failure.
pub struct Failed {
    pub verdict: Verdict,
    /// How many tests came before the one that failed.
    pub passed: usize,
    /// The smallest input that was found to fail in the same way, and the run on that input.
    pub smallest: ContestTest,
    pub run: Run,
    pub finding: Option<Finding>,
    /// The program's memory limit.
    pub megabytes: Option<u32>,
}

/// The cause of a failure.
pub enum Finding {
    Hint(String),
    Fault(Fault),
}

impl Failed {
    pub fn write(&self, judge: &Judge, out: &mut dyn Write) -> io::Result<()> {
        let test = &judge.tests[self.passed];
        let input = self.smallest.input();
        writeln!(out, "{}.", self.headline(judge))?;
        writeln!(
            out,
            "It passed {} of {} tests, and then failed {}.",
            self.passed,
            judge.tests.len(),
            test.name()
        )?;
        let which = if input == test.input() {
            "That test's input is"
        } else {
            "It fails in the same way on this input"
        };
        writeln!(out, "{which}:\n\n{input}")?;

        self.write_outputs(out)?;
        if let Some(rule) = self.broken_rule() {
            writeln!(out, "{rule}")?;
        }
        let answer = self.smallest.answer();
        match &self.finding {
            Some(Finding::Fault(Fault { summary, code })) => {
                let lines = [summary].into_iter().chain(code).map(String::as_str);
                return write!(out, "A sanitizer found this fault:\n{}", excerpt(lines));
            }
            Some(Finding::Hint(hint)) => writeln!(out, "The right answer is {answer}.\n{hint}")?,
            None => writeln!(out, "The right answer is {answer}.")?,
        }

        if !matches!(self.verdict, Verdict::Wrong | Verdict::Silent) {
            return Ok(());
        }
        let mut request = Request::default();
        request.networks.push(Input::from_bytes("the failing input", input).into());
        writeln!(out)?;
        request.solve().map_err(io::Error::other)?.solution().write_explanation(out)
    }

    fn headline(&self, judge: &Judge) -> String {
        match (self.verdict, &self.run.ending) {
            (_, Ending::Failed(status)) => format!("Crash: the program ended with {status}"),
            (Verdict::OutOfTime, _) => {
                let seconds = judge.time_limit.as_secs_f64();
                format!(
                    "Time limit exceeded: in two tries, the program was still running after {seconds} s"
                )
            }
            (Verdict::OutOfMemory, _) => {
                let (peak, limit) =
                    (Usage::default().with(&self.run).megabytes(), self.megabytes.unwrap_or(0));
                format!(
                    "Memory limit exceeded: the program took at least {peak:.1} MB, and the limit is {limit} MB"
                )
            }
            (Verdict::Flooded, _) => "Too much output: the program kept printing".to_owned(),
            (Verdict::Silent, _) => "No output: the program printed nothing".to_owned(),
            (Verdict::ExtraText, _) => {
                "Extra text: the right number is in the output, beside other text".to_owned()
            }
            (Verdict::Unsound, _) => {
                "Undefined behaviour: the answer was right, but a sanitizer found a fault"
                    .to_owned()
            }
            _ => "Wrong answer".to_owned(),
        }
    }

    fn write_outputs(&self, out: &mut dyn Write) -> io::Result<()> {
        let Run { output, errors, .. } = &self.run;
        if !output.trim_ascii().is_empty() {
            writeln!(out, "The program printed:\n{}", first_and_last(output.trim_ascii()))?;
        }
        if output.contains('\u{feff}') {
            writeln!(out, "\\u{{feff}} is a byte-order mark, which cannot be seen on the screen.")?;
        }

        let errors: Vec<_> = errors.lines().collect();
        if matches!(
            self.verdict,
            Verdict::Crashed | Verdict::Silent | Verdict::OutOfTime | Verdict::Flooded
        ) && !errors.is_empty()
        {
            let last = errors[errors.len().saturating_sub(LINES_SHOWN)..].iter().copied();
            writeln!(out, "Its error output ended with:\n{}", excerpt(last))?;
        }
        Ok(())
    }

    /// The rule of the judge that a beginner may not know.
    fn broken_rule(&self) -> Option<&'static str> {
        Some(match self.verdict {
            Verdict::ExtraText => {
                "The output must be the number alone, with no prompt, decimal point or other text. Traces may go to standard error."
            }
            Verdict::Silent => {
                "A program must read standard input and print to standard output, and use no files."
            }
            Verdict::Crashed if self.smallest.accepts(&self.run.output) => {
                "That output is right, but a program must also end with the status 0, as by `return 0` from `int main`."
            }
            Verdict::Crashed if self.run.errors.contains("No module named") => {
                "A source file is run without the files beside it. `spamway judge -- python3 FILE` runs it in its place."
            }
            _ => return None,
        })
    }
}

/// A long output loses its middle, as the answer tends to come after the traces.
fn first_and_last(output: &str) -> String {
    let lines: Vec<_> = output.lines().collect();
    let half = LINES_SHOWN / 2;
    match lines.len().checked_sub(LINES_SHOWN + 2) {
        None => excerpt(lines.into_iter()),
        Some(_) => {
            let ends = [&lines[..half], &["…"], &lines[lines.len() - half..]];
            excerpt(ends.into_iter().flatten().copied())
        }
    }
}

/// The lines, indented and cut short, with each character that cannot be seen spelled out.
fn excerpt<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let mut shown = String::new();
    for line in lines {
        shown += "    ";
        for character in line.chars().take(LONGEST_LINE_SHOWN) {
            match character {
                '\t' => shown += "    ",
                ' '..='~' => shown.push(character),
                _ => shown.extend(character.escape_debug()),
            }
        }
        shown.push('\n');
    }
    shown
}
