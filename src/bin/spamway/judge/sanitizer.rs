//! AddressSanitizer and UBSan, which catch the faults that C and C++ let pass.

use super::supervisor::{Ending, Run};

/// These follow a language's own arguments, and so override its optimisation.
pub const ARGUMENTS: [&str; 4] =
    ["-O0", "-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

pub const ENVIRONMENT: [(&str, &str); 2] = [
    ("ASAN_OPTIONS", "detect_leaks=0:allocator_may_return_null=1:print_legend=0:color=never"),
    ("UBSAN_OPTIONS", "print_stacktrace=1:color=never"),
];

const ADDRESS_START: &str = "ERROR: AddressSanitizer: ";
const ADDRESS_SUMMARY: &str = "SUMMARY: AddressSanitizer: ";
const UNDEFINED_START: &str = ": runtime error: ";

/// What a sanitizer found.
pub struct Fault {
    pub summary: String,
    /// The first line of the student's own file that the report names.
    pub line: Option<usize>,
}

impl Fault {
    /// `None` if the run has no report. `source` is the name of the student's file.
    pub fn in_run(run: &Run, source: &str) -> Option<Fault> {
        let Ending::Failed(_) = run.ending else { return None };
        let errors = &run.errors;

        let (summary, start) = match errors.rsplit_once(ADDRESS_SUMMARY) {
            Some((_, rest)) => {
                let kind = rest.split_whitespace().next()?;
                (format!("AddressSanitizer: {kind}"), errors.rfind(ADDRESS_START).unwrap_or(0))
            }
            None => {
                let (before, rest) = errors.rsplit_once(UNDEFINED_START)?;
                let line_start = before.rfind('\n').map_or(0, |at| at + 1);
                (format!("UBSan: {}", rest.lines().next()?), line_start)
            }
        };

        let line_after =
            |rest: &str| rest.split(|digit: char| !digit.is_ascii_digit()).next()?.parse().ok();
        let line = errors[start..].split(&format!("{source}:")).skip(1).find_map(line_after);
        Some(Fault { summary, line })
    }

    /// The sanitizers make each call take more of the stack, so this alone is no fault of the program.
    pub fn is_stack_overflow(&self) -> bool {
        self.summary.ends_with("stack-overflow")
    }
}
