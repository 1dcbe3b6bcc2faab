//! Tests for a student's program. This makes the inputs, compares the answers and shrinks a failure.
//! Running the program is left to the caller.

pub(super) mod case;
mod mistakes;
mod shrink;
mod suite;
mod suspects;
mod ties;

use std::time::Duration;

use case::Case;
use itertools::Itertools;
use mistakes::right_answer;
use suspects::Suspects;

/// Before a mistake is named, the program is tried on so many more inputs on which that mistake shows.
const PROBES_PER_MISTAKE: usize = 30;
const MOST_PROBES_DRAWN: usize = 4000;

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
        output.trim_ascii() == self.answer().to_string()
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

    /// Runs a program that gave a wrong `output` here on more inputs, for as long as some known mistake
    /// would give all its outputs. Those inputs are the `others`, and then some on which each such mistake
    /// shows. The result is for [`ContestTest::describe_mistake`], and no clock decides its length.
    pub fn examine(
        &self,
        output: &str,
        others: &[ContestTest],
        mut run: impl FnMut(&ContestTest) -> String,
    ) -> Vec<(ContestTest, String)> {
        let mut suspects = Suspects::of(&self.case, output);
        let mut outputs = Vec::new();
        let mut try_all = |tests: Vec<ContestTest>, suspects: &mut Suspects| {
            for test in tests {
                if suspects.is_empty() {
                    break;
                }
                let output = run(&test);
                suspects.keep_those_that_give(&test.case, &output);
                outputs.push((test, output));
            }
        };
        try_all(others.to_vec(), &mut suspects);

        let probes = suspects.distinct().flat_map(|suspect| {
            let drawn = suite::probes().take(MOST_PROBES_DRAWN);
            drawn.filter(|case| suspect.is_wrong_on(case)).take(PROBES_PER_MISTAKE)
        });
        let probes = probes.unique().map(|case| ContestTest { name: self.name.clone(), case });
        try_all(probes.collect(), &mut suspects);
        outputs
    }

    /// A sentence on the known mistake that gives this wrong `output` and all the program's `other` outputs.
    /// `None` if no known mistake does, or several do.
    pub fn describe_mistake(
        &self,
        output: &str,
        other: &[(ContestTest, String)],
    ) -> Option<String> {
        let mut suspects = Suspects::of(&self.case, output);
        for (test, output) in other {
            suspects.keep_those_that_give(&test.case, output);
        }

        let mistake = suspects.distinct().exactly_one().ok()?.description;
        Some(format!(
            "A program gives this answer, and every other that yours gave, if it {mistake}. That may be the mistake here."
        ))
    }
}
