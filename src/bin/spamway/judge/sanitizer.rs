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

/// The student's file, as it was built.
pub struct Source {
    pub name: String,
    pub text: String,
}

/// What a sanitizer found.
pub struct Fault {
    /// This starts with the first line of the student's own file that the report names.
    pub summary: String,
    /// The text of that line.
    pub code: Option<String>,
}

impl Fault {
    /// `None` if the run has no report.
    pub fn in_run(run: &Run, Source { name, text }: &Source) -> Option<Fault> {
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
        let line: Option<usize> =
            errors[start..].split(&format!("{name}:")).skip(1).find_map(line_after);

        let place = line.map_or(String::new(), |line| format!(":{line}"));
        let code = line.and_then(|line| text.lines().nth(line.checked_sub(1)?));
        Some(Fault {
            summary: format!("{name}{place}: {summary}"),
            code: code.map(|code| code.trim().to_owned()),
        })
    }

    /// The sanitizers make each call take more of the stack, so this alone is no fault of the program.
    pub fn is_stack_overflow(&self) -> bool {
        self.summary.ends_with("stack-overflow")
    }
}
