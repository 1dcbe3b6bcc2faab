//! Tests for a student's program. This makes the inputs, compares the answers and shrinks a failure.
//! Running the program is left to the caller.

pub(super) mod case;
mod mistakes;
mod shrink;
mod suite;

use std::time::Duration;

use case::Case;
use mistakes::{LARGE_ANSWER, MISTAKES, Mistake, right_answer};

/// An input within the contest's limits, with mutual contacts only, and its answer.
#[derive(Clone, Debug)]
pub struct ContestTest {
    name: String,
    case: Case,
}

impl ContestTest {
    /// The samples, then small inputs that are made to catch mistakes, then the largest. The same seed
    /// gives the same tests within a release.
    pub fn suite(seed: u64) -> Vec<ContestTest> {
        let mut tests = Vec::new();
        for (number, case) in (1..).zip(suite::samples()) {
            tests.push(ContestTest { name: format!("sample/{number}"), case });
        }
        for (number, (name, case)) in (1..).zip(suite::secret(seed)) {
            tests.push(ContestTest { name: format!("secret/{number:02}-{name}"), case });
        }
        tests
    }

    /// Its path in the `data/` folder of an ICPC problem package, without the `.in` or `.ans`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that the program reads.
    pub fn input(&self) -> String {
        self.case.to_string()
    }

    /// The best round time.
    pub fn answer(&self) -> u32 {
        right_answer(&self.case)
    }

    /// Whether the output is the answer, with any white space around it.
    pub fn accepts(&self, output: &str) -> bool {
        is_number(output, self.answer())
    }

    /// A smaller input on which the program still `fails`. No input is tried once the `time` is up.
    pub fn shrink(
        &self,
        time: Duration,
        mut fails: impl FnMut(&ContestTest) -> bool,
    ) -> ContestTest {
        let test = |case| ContestTest { name: self.name.clone(), case };
        test(shrink::shrink(self.case.clone(), time, &mut |case| fails(&test(case.clone()))))
    }

    /// A sentence on the known mistake that gives this wrong `output`, if there is one. Of several,
    /// it takes the one that agrees with most of the program's `other` outputs.
    pub fn describe_mistake(
        &self,
        output: &str,
        other: &[(ContestTest, String)],
    ) -> Option<String> {
        let gives = |mistake: &Mistake, test: &ContestTest, output| {
            is_number(output, (mistake.answer)(&test.case))
        };
        let agreement = |mistake: &&Mistake| {
            other.iter().filter(|(test, output)| gives(mistake, test, output)).count()
        };
        let likeliest = MISTAKES
            .iter()
            .rev()
            .filter(|mistake| gives(mistake, self, output))
            .max_by_key(agreement);

        match likeliest {
            Some(mistake) => Some(format!("A program gives this answer if it {}. That may be the mistake here.", mistake.description)),
            None if self.answer() >= LARGE_ANSWER => Some("An answer can reach 198,783. The program's numbers, or its \"infinity\", may be too small for that.".to_owned()),
            None => None,
        }
    }
}

fn is_number(output: &str, number: u32) -> bool {
    output.split_ascii_whitespace().eq([number.to_string()])
}
